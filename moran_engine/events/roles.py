"""The role of each acting arrow, once the initial positions are split into two sides."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..compiled import Array, frozen, indices_by_pages, kernel

# An external pair is a position that the losers take (LOST) and the winners take back (REGAINED).
NO_ROLE, WITHIN, DEFINING, LOST, REGAINED = range(5)
ROLE_NAMES = (None, "within", "defining", "external", "external")


@kernel
def _classify(head: Array, used: Array, parent: Array, replaced: Array, winning: Array) -> Array:
    codes = np.empty(len(head), np.uint8)
    reached = winning.copy()
    for index in range(len(head)):
        # Unsigned indices spare the checks for negative ones.
        gives, had = winning[np.uint16(parent[index] - 1)], winning[np.uint16(replaced[index] - 1)]
        across = REGAINED if gives else LOST
        acting = WITHIN if gives == had else across
        code = acting if used[index] else NO_ROLE
        if not reached[np.uint16(head[index] - 1)] and code == REGAINED:
            reached[head[index] - 1] = True
            code = DEFINING
        codes[index] = code
    return codes


@dataclass(frozen=True, eq=False)
class Roles:
    """`codes` holds each arrow's role; `winning` marks the initial positions of the winners."""

    codes: Array
    head: Array
    winning: Array

    @classmethod
    def of(
        cls, head: Array, used: Array, parent: Array, replaced: Array, winning: Array
    ) -> "Roles":
        winning = frozen(winning, np.bool_)
        return cls(frozen(_classify(head, used, parent, replaced, winning)), head, winning)

    @cached_property
    def defining(self) -> Array:
        """The indices of the defining arrows."""
        return indices_by_pages(len(self.codes), lambda page: self.codes[page] == DEFINING)

    def partner(self, index: int) -> int | None:
        """The other arrow of an external pair."""
        if self.codes[index] < LOST:
            return None
        external = np.flatnonzero((self.head == self.head[index]) & (self.codes >= LOST))
        place = int(np.searchsorted(external, index))
        # On one position, losses and regains take turns.
        return int(external[place + 1 if self.codes[index] == LOST else place - 1])
