"""What each line holds over time. With checkpoints, looking up any moment costs O(N)."""

from functools import cached_property

import numpy as np

from ..compiled import Array, frozen, kernel


@kernel
def _checkpoints(initial: Array, position: Array, value: Array, stride: int) -> Array:
    rows = np.empty((len(value) // stride + 1, len(initial)), np.int16)
    state = initial.copy()
    for row in range(len(rows)):
        for line in range(len(state)):
            rows[row, line] = state[line]
        for change in range(row * stride, min((row + 1) * stride, len(value))):
            state[position[change] - 1] = value[change]
    return rows


@kernel
def _replay(rows: Array, position: Array, value: Array, stride: int, ends: Array) -> None:
    for row in range(len(rows)):
        first = ends[row] - ends[row] % stride
        state = rows[row]
        lines, values = position[first : ends[row]], value[first : ends[row]]
        for change in range(len(lines)):
            state[np.uint16(lines[change] - 1)] = values[change]


class History:
    """Values on the lines: `initial`, and then `value` at `position` from arrow `arrow` on."""

    def __init__(self, initial: Array, arrow: Array, position: Array, value: Array) -> None:
        self.initial = frozen(initial, np.int16)
        self.arrow = frozen(arrow, np.int32)
        self.position = frozen(position, np.int16)
        self.value = frozen(value, np.int16)
        self._stride = max(64, len(initial) // 2)

    @cached_property
    def _checkpoints(self) -> Array:
        return _checkpoints(self.initial, self.position, self.value, self._stride)

    def changes_before(self, counts: Array) -> Array:
        # Matching the type keeps numpy from converting the whole column.
        return np.searchsorted(self.arrow, counts.astype(np.int32))

    def states(self, counts: Array) -> Array:
        """One row of values for each number of arrows passed."""
        ends = self.changes_before(counts)
        rows: Array = self._checkpoints[ends // self._stride]
        _replay(rows, self.position, self.value, self._stride, ends)
        return rows

    def state(self, count: int) -> Array:
        """The values after the first `count` arrows."""
        row: Array = self.states(np.array([count]))[0]
        return row

    def stretches(self, first: int, last: int) -> tuple[Array, Array, Array, Array]:
        """The stretches of constant value among arrows first..last-1.

        Each has a position, a value, the arrow at which it begins (-1: before `first`) and the
        arrow at which it ends (-1: not before `last`).
        """
        size = len(self.initial)
        part = slice(*self.changes_before(np.array([first, last])))
        position = np.concatenate([np.arange(1, size + 1, dtype=np.int16), self.position[part]])
        order = np.argsort(position, kind="stable")
        value = np.concatenate([self.state(first), self.value[part]])[order]
        begin = np.concatenate([np.full(size, -1), self.arrow[part]])[order]
        return position[order], value, begin, np.append(begin[1:], -1)
