"""The vertical axis: where each arrow and each moment lies.

A *level* is a height in rows, such that the n shown arrows take up n + 1 rows in all. Evenly
spaced, arrow number i lies at level i; in true time the level is in proportion to the time.
"""

import numpy as np

from moran_engine import Realisation
from moran_engine.compiled import Array, indices_where

# A step comes to rest this far past an arrow, so that the line below it shows its new state.
REST = 0.4


class TimeAxis:
    def __init__(self, run: Realisation, even: bool, unused: bool) -> None:
        arrows = run.arrows
        self.shown = indices_where(arrows.tail != arrows.head) if unused else run.births
        self.total = len(self.shown)
        self.extent = self.total + 1.0
        self._time = arrows.time
        self._last_gap = 0, 0, 0
        last = float(arrows.time[self.shown[-1]]) if self.total else 0.0
        self.even = even or last < 1e-200
        self._row_time = last / self.total if last >= 1e-200 else 1 / run.model.arrow_rate

    def _time_of(self, number: int) -> float:
        if number > self.total:
            return self._time_of(self.total) + self._row_time
        return float(self._time[self.shown[number - 1]]) if number else 0.0

    def _count_of(self, number: int) -> int:
        if number > self.total:
            return len(self._time) + 1
        return int(self.shown[number - 1]) + 1 if number else 0

    def passed(self, moment: float) -> int:
        """How many shown arrows have happened."""
        return int(self.shown.searchsorted(np.int32(min(moment, len(self._time)))))

    def last_arrow(self, moment: float) -> int | None:
        """The index of the shown arrow that happened last."""
        passed = self.passed(moment)
        return int(self.shown[passed - 1]) if passed else None

    def _place(self, moment: float) -> tuple[int, float]:
        # Each frame asks about one moment many times, and most frames lie between the same arrows.
        number, before, after = self._last_gap
        if not before <= moment < after:
            number = self.passed(moment)
            before, after = self._count_of(number), self._count_of(number + 1)
            self._last_gap = number, before, after
        return number, min(1.0, (moment - before) / (after - before))

    def moment_after(self, number: int, part: float = REST) -> float:
        """The moment `part` of the way from shown arrow `number` (from 1) to the next."""
        before = self._count_of(number)
        return before + part * (self._count_of(number + 1) - before)

    def rest_after(self, number: int) -> float:
        """Where a step stops: the start, just past an arrow, or the end."""
        if number >= self.total:
            return len(self._time) + 1.0
        return self.moment_after(number) if number > 0 else 0.0

    def time_at(self, moment: float) -> float:
        number, part = self._place(moment)
        return self._time_of(number) + part * (self._time_of(number + 1) - self._time_of(number))

    def moment_at_time(self, time: float) -> float:
        number = self.passed(int(np.searchsorted(self._time, time, side="right")))
        before, after = self._time_of(number), self._time_of(number + 1)
        return self.moment_after(number, min(1, max(0, time - before) / ((after - before) or 1)))

    def level_at(self, moment: float) -> float:
        return sum(self._place(moment)) if self.even else self.time_at(moment) / self._row_time

    def moment_at(self, level: float) -> float:
        if level >= self.extent - 1e-9:
            return len(self._time) + 1.0
        if level <= 0:
            return 0.0
        if self.even:
            return self.moment_after(int(level), level % 1)
        return self.moment_at_time(level * self._row_time)

    def levels(self, indices: Array) -> Array:
        """The levels of arrows, given by their indices in the run."""
        if self.even:
            return np.searchsorted(self.shown, indices.astype(np.int32)) + 1.0
        levels: Array = self._time[indices] / self._row_time
        return levels

    def counts(self, levels: Array) -> Array:
        """How many of the run's arrows lie above each level."""
        if not self.even:
            return np.searchsorted(self._time, levels * self._row_time, side="right")
        numbers = np.clip(levels.astype(np.int64), 0, self.total)
        return np.where(numbers > 0, self.shown[numbers - 1] + 1, 0) if self.total else numbers

    def between(self, top: float, bottom: float) -> Array:
        """The indices of the shown arrows between two levels."""
        first, last = self.counts(np.array([top, bottom]))
        return self.shown[self.passed(first if top > 0 else 0) : self.passed(last)]
