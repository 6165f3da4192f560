"""A run seen at a few moments, with the individuals sorted so that no lines of descent cross."""

from dataclasses import dataclass

import numpy as np

from ..compiled import Array, frozen, kernel
from ..realisation import Realisation


@kernel
def _sort_by_descent(
    tail: Array, head: Array, used: Array, counts: Array, position: Array, parent: Array
) -> None:
    """Fill all rows but the first. Offspring are sorted by counting, under their parents' slots."""
    size = position.shape[1]
    slot_above, first_free = np.empty(size, np.int64), np.empty(size + 1, np.int64)
    for row in range(1, len(counts)):
        for slot in range(size):
            slot_above[position[row - 1, slot] - 1] = slot
        for index in range(counts[row - 1], counts[row]):
            if used[index]:
                slot_above[head[index] - 1] = slot_above[tail[index] - 1]
        first_free[:] = 0
        for line in range(size):
            first_free[slot_above[line] + 1] += 1
        for slot in range(size):
            first_free[slot + 1] += first_free[slot]
        for line in range(size):
            slot = first_free[slot_above[line]]
            first_free[slot_above[line]] += 1
            position[row, slot] = line + 1
            parent[row, slot] = slot_above[line]


@dataclass(frozen=True, eq=False)
class Pedigree:
    """Row r is the population after `counts[r]` arrows, in slots from left to right.

    For each slot, `position` says who stands there, and `parent` the slot of its ancestor in the
    row above.
    """

    counts: Array
    position: Array
    parent: Array

    @classmethod
    def of(cls, run: Realisation, counts: Array, first_row: Array) -> "Pedigree":
        """`counts` rise from 0, and `first_row` lists the initial positions from left to right."""
        position, parent = np.zeros((2, len(counts), run.size), np.int64)
        position[0] = first_row
        counts = frozen(counts, np.int64)
        _sort_by_descent(run.events.tail, run.events.head, run.acts, counts, position, parent)
        return cls(counts, position, parent)
