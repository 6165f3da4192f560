"""Reflection and cyclic shift, and the ledger of what each does to a run's weight."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..checks import MoranError, whole_number
from ..compiled import Array, frozen, kernel
from ..events import MERGED, Arrows
from ..models.catalogue import Lookdown, Reduced
from ..realisation import Realisation, checked_realisation
from ..roles import DEFINING, LOST, REGAINED, Roles

# The ledger keeps a subtotal after each page of arrows, so that any moment is quick.
_PAGE = 2**16
_SWAP = str.maketrans("AB", "BA")


def shifted(positions: Array, distance: int, size: int) -> Array:
    return frozen((positions + distance % size - 1) % size + 1)


def checked_shift(distance: int, size: int) -> int:
    return whole_number(distance, "The shift", -(10**9), 10**9) % size


def _merged_acting_arrows(run: Realisation) -> Arrows:
    acting = run.arrows.take(run.used)
    return replace(acting, kind=np.full(len(acting), MERGED, np.uint8))


def reflect(run: Realisation) -> Realisation:
    """Swap A and B at the top of a run, and keep its acting arrows.

    Args:
        run: A run of the two-type or the reduced model.

    Returns:
        A run of the reduced model at the same times, in which the other type wins. Its arrows are
        merged: neutral and selective ones are no longer told apart.

    Example:
        >>> run = simulate(TwoType(8, 0.25, k=5), seed=1)
        >>> run.winner, reflect(run).winner
        ('A', 'B')
    """
    run = checked_realisation(run)
    if run.types is None:
        raise MoranError(
            "A labelled run has no types to swap, so it can't be reflected; "
            "reflection needs the two-type or the reduced model."
        )
    if isinstance(run.model, Lookdown):
        raise MoranError("Reflection needs the two-type or the reduced model, not the lookdown.")
    size, selection = run.size, run.model.selection
    reduced = Realisation(Reduced(size, selection, types=run.types), run.arrows)
    model = Reduced(size, selection, types=run.types.translate(_SWAP))
    origin = replace(run.origin, how="transformed", condition=None)
    return Realisation(model, _merged_acting_arrows(reduced), origin)


def shift(run: Realisation, distance: int) -> Realisation:
    """Move each acting arrow of a run to the right, cyclically, and leave the labels at the top.

    Args:
        run: A run of the labelled model.
        distance: By how many lines; negative for the left.

    Returns:
        A run at the same times, whose ancestor has moved by as much. Its arrows are merged, so it
        has no targets.

    Example:
        >>> run = simulate(Labelled(8, 0.25), seed=1)
        >>> run.ancestor, shift(run, 3).ancestor
        (3, 6)
    """
    run = checked_realisation(run)
    if run.types is not None:
        raise MoranError(f"A cyclic shift needs the labelled model, not the {run.model.name} one.")
    distance = checked_shift(distance, run.size)
    time, tail, head, kind = _merged_acting_arrows(run).columns
    arrows = Arrows(
        time, shifted(tail, distance, run.size), shifted(head, distance, run.size), kind
    )
    return Realisation(run.model, arrows, replace(run.origin, how="transformed", condition=None))


@kernel
def _weight_change(used: Array, parent: Array, replaced: Array, before: Array, after: Array) -> int:
    """The power of 1+s by which these arrows weigh more after than before."""
    exponent = 0
    for index in range(len(used)):
        tail, head = np.uint16(parent[index] - 1), np.uint16(replaced[index] - 1)
        change = int(after[tail] < after[head]) - int(before[tail] < before[head])
        exponent += used[index] * change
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
        used, parent, replaced = (column[part] for column in self.run.reading[:3])
        exponent = _weight_change(used, parent, replaced, self.run.rank, self.rank_after)
        codes = self.roles.codes[part] if self.roles else used[:0]
        counts = [np.count_nonzero(codes == code) for code in (DEFINING, LOST, REGAINED)]
        return np.array([*counts, exponent])

    @cached_property
    def _subtotals(self) -> Array:
        starts = range(0, len(self.run.arrows) + 1 - _PAGE, _PAGE)
        pages = [self._entries(slice(start, start + _PAGE)) for start in starts]
        return np.cumsum([np.zeros(4, int), *pages], axis=0)

    def ledger(self, count: int | None = None) -> Ledger:
        """Count the first `count` arrows, by their weights on the left and on the right."""
        count = len(self.run.arrows) if count is None else count
        totals = self._subtotals[count // _PAGE] + self._entries(
            slice(count - count % _PAGE, count)
        )
        defining, lost, regained, exponent = totals.tolist()
        return Ledger(defining, regained, lost - regained, exponent)
