"""What playback moves along: its *progress* runs from 0 to `length`, and stands for a cursor."""

import numpy as np

from moran_engine.compiled import Array

from .axis import TimeAxis
from .options import Cursor

ROWS_PER_SECOND = 2.2
_LONGEST_SECONDS = 25.0


class PlaybackPath:
    """Downwards through the run. `notable` arrows get a tick, and `special` ones a strong tick."""

    # Whether the strong ticks are those of targets, and so have their colour.
    ticks_targets = True
    # Whether the picture is read as a whole, so that it is followed closely only on request.
    stays_whole = False

    def __init__(
        self, axis: TimeAxis, notable: Array | None = None, special: Array | None = None
    ) -> None:
        self.axis, self.length = axis, axis.extent
        self.notable = np.zeros(0, np.int64) if notable is None else notable
        self.special = np.zeros(0, np.int64) if special is None else special

    @property
    def pace(self) -> float:
        """Progress a second at normal speed."""
        return max(ROWS_PER_SECOND, self.length / _LONGEST_SECONDS)

    def progress(self, cursor: Cursor) -> float:
        return self.axis.level_at(cursor.moment)

    def cursor(self, progress: float, _previous: Cursor) -> Cursor:
        return Cursor(self.axis.moment_at(progress))

    def stepped(self, cursor: Cursor, direction: int) -> Cursor:
        return Cursor(self.axis.rest_after(self.axis.passed(cursor.moment) + direction))

    def newest_arrow(self, cursor: Cursor) -> int | None:
        """The index of the arrow that playback has just passed."""
        return self.axis.last_arrow(cursor.moment)

    def _levels(self, most: int) -> Array:
        """Those of the shown arrows, or of at most so many."""
        numbers = np.unique(np.linspace(1, self.axis.total, min(most, self.axis.total)).round())
        return self.axis.levels(self.axis.indices(numbers))

    def breaks(self, most: int) -> list[float]:
        """The progress at which the picture changes, with both ends. Between them it only moves."""
        return sorted({0.0, *self._levels(most).tolist(), self.length})

    def ticks(self) -> tuple[Array, Array]:
        """The progress at the plain and at the strong ticks."""
        return self.axis.levels(self.notable), self.axis.levels(self.special)

    def jumped(self, cursor: Cursor, direction: int) -> Cursor:
        """The cursor just past the next or the previous notable arrow; else the end or start."""
        numbers = self.axis.numbers(self.notable)
        now = self.axis.passed(cursor.moment)
        if direction > 0:
            return Cursor(self.axis.rest_after(int(numbers[numbers > now].min(initial=2**40))))
        return Cursor(self.axis.rest_after(int(numbers[numbers < now].max(initial=0))))

    def lead(self, _cursor: Cursor) -> float:
        """How far down the picture the present is held while it is followed."""
        return 0.75

    def at_end(self, cursor: Cursor) -> bool:
        return self.progress(cursor) >= self.length - 1e-9 * self.length
