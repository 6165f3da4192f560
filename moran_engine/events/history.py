"""What each line holds over time. With checkpoints, looking up any moment costs O(N)."""

from functools import cached_property

import numpy as np

from ..compiled import Array, frozen, kernel


@kernel
def _checkpoints(
    initial: Array, position: Array, value: Array, entries: Array, stride: int
) -> Array:
    rows = np.empty((len(entries) // stride + 1, len(initial)), initial.dtype)
    state = initial.copy()
    for row in range(len(rows)):
        for line in range(len(state)):
            rows[row, line] = state[line]
        for entry in entries[row * stride : (row + 1) * stride]:
            state[np.uint16(position[np.uint32(entry)] - 1)] = value[np.uint32(entry)]
    return rows


@kernel
def _replay(
    rows: Array, position: Array, value: Array, entries: Array, stride: int, ends: Array
) -> None:
    """Bring each row on from its checkpoint, or from the row before if that is nearer."""
    for row in range(len(rows)):
        first = ends[row] - ends[row] % stride
        state = rows[row]
        if row and first < ends[row - 1] <= ends[row]:
            first = ends[row - 1]
            before = rows[row - 1]
            for line in range(len(state)):
                state[line] = before[line]
        for entry in entries[first : ends[row]]:
            state[np.uint16(position[np.uint32(entry)] - 1)] = value[np.uint32(entry)]


class History:
    """Values on the lines: `initial`, and then `value` at `position` from arrow `arrow` on.

    With `by_arrow`, the last two have an entry for every arrow of the run, and aren't copied.
    Only a `wide` one holds values past 32,767.
    """

    def __init__(
        self,
        initial: Array,
        arrow: Array,
        position: Array,
        value: Array,
        by_arrow: bool = False,
        wide: bool = False,
    ) -> None:
        self.initial = frozen(initial, np.int32 if wide else np.int16)
        self.arrow = frozen(arrow, np.int32)
        self._position = frozen(position, np.int16)
        self._value = frozen(value, self.initial.dtype)
        self._entries = self.arrow if by_arrow else frozen(np.arange(len(arrow)), np.int32)
        self._stride = max(64, 2 * len(initial))

    @property
    def position(self) -> Array:
        return frozen(self._position[self._entries])

    @property
    def value(self) -> Array:
        return frozen(self._value[self._entries])

    @cached_property
    def _checkpoints(self) -> Array:
        return _checkpoints(self.initial, self._position, self._value, self._entries, self._stride)

    def changes_before(self, counts: Array) -> Array:
        # Matching the type keeps numpy from converting the whole column.
        return np.searchsorted(self.arrow, counts.astype(np.int32))

    def states(self, counts: Array) -> Array:
        """One row of values for each number of arrows passed."""
        ends = self.changes_before(counts)
        rows: Array = self._checkpoints[ends // self._stride]
        _replay(rows, self._position, self._value, self._entries, self._stride, ends)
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
        entries = self._entries[part]
        position = np.concatenate([np.arange(1, size + 1, dtype=np.int16), self._position[entries]])
        order = np.argsort(position, kind="stable")
        value = np.concatenate([self.state(first), self._value[entries]])[order]
        begin = np.concatenate([np.full(size, -1), self.arrow[part]])[order]
        return position[order], value, begin, np.append(begin[1:], -1)
