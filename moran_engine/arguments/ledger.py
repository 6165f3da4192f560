"""What a reflection or a shift does to a run's weight, arrow by arrow."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..compiled import Array, frozen, kernel
from ..events import DEFINING, LOST, REGAINED, Roles
from ..realisation import Realisation
from .transforms import shifted

# The ledger keeps a subtotal after each page of arrows, so that any moment is quick.
_PAGE = 2**16


@kernel
def _weight_change(used: Array, parent: Array, replaced: Array, before: Array, after: Array) -> int:
    """The power of 1+s by which these arrows weigh more after than before."""
    exponent = 0
    for index in range(len(used)):
        tail, head = np.uint16(parent[index] - 1), np.uint16(replaced[index] - 1)
        change = int(after[tail] < after[head]) - int(before[tail] < before[head])
        exponent += change if used[index] else 0
    return exponent


@dataclass(frozen=True)
class Ledger:
    """The arrows across the sides so far. The weight has changed by (1+s)^`exponent`."""

    defining: int
    cancelled_pairs: int
    open_pairs: int
    exponent: int


@dataclass(frozen=True, eq=False)
class Transformation:
    """A run seen beside its image, in which each founder has the rank `rank_after`."""

    run: Realisation
    rank_after: Array
    roles: Roles | None

    @classmethod
    def reflection(cls, run: Realisation) -> "Transformation":
        return cls(run, frozen(1 - run.rank), run.defining_roles)

    @classmethod
    def cyclic_shift(cls, run: Realisation, distance: int) -> "Transformation":
        rank_after = frozen(shifted(run.rank + 1, distance, run.size) - 1)
        return cls(run, rank_after, run.roles_between(rank_after >= distance % run.size))

    def _entries(self, part: slice) -> Array:
        """Among some arrows: the defining, losing and regaining ones, and the exponent."""
        used, parent, replaced = (column[part] for column in self.run.reading[:3])
        exponent = _weight_change(used, parent, replaced, self.run.rank, self.rank_after)
        if self.roles is None:
            return np.array([0, 0, 0, exponent])
        codes = self.roles.codes[part]
        counts = [np.count_nonzero(codes == code) for code in (DEFINING, LOST, REGAINED)]
        return np.array([*counts, exponent])

    @cached_property
    def _subtotals(self) -> Array:
        starts = range(0, len(self.run.events) + 1 - _PAGE, _PAGE)
        pages = [self._entries(slice(start, start + _PAGE)) for start in starts]
        return np.cumsum([np.zeros(4, int), *pages], axis=0)

    def ledger(self, count: int | None = None) -> Ledger:
        """Count the first `count` arrows, by their weights on the left and on the right."""
        count = len(self.run.events) if count is None else count
        pages, rest = divmod(count, _PAGE)
        totals = self._subtotals[pages] + self._entries(slice(count - rest, count))
        defining, lost, regained, exponent = totals.tolist()
        return Ledger(defining, regained, lost - regained, exponent)
