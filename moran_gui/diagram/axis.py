"""The vertical axis: where each arrow and each moment lies.

A *level* is a height in rows, such that the n shown arrows take up n + 1 rows in all. Evenly
spaced, arrow number i lies at level i; in true time the level is in proportion to the time.
"""

import math
from functools import cached_property

import numpy as np

from moran_engine import Realisation
from moran_engine.compiled import Array, count_below, indices_by_pages
from moran_engine.events import BENEFICIAL

# A step comes to rest this far past an arrow, so that the line below it shows its new state.
REST = 0.4


class TimeAxis:
    def __init__(self, run: Realisation, even: bool, unused: bool) -> None:
        arrows = run.events

        def is_hidden(page: slice) -> Array:
            is_loop = (arrows.tail[page] == arrows.head[page]) & (arrows.kind[page] < BENEFICIAL)
            hidden: Array = is_loop | ~(run.acts[page] | unused)
            return hidden

        self._time = arrows.time
        self._last_gap = 0, 0, 0
        # Few arrows are hidden, as a rule, so those are what it keeps.
        self._hidden = indices_by_pages(len(arrows), is_hidden)
        self._shown_before = self._hidden - np.arange(len(self._hidden), dtype=np.int32)
        self.total = len(arrows) - len(self._hidden)
        self.extent = self.total + 1.0
        last = self._time_of(self.total)
        self.even = even or last < 1e-200
        self._row_time = last / self.total if last >= 1e-200 else 1 / run.model.arrow_rate
        self._end_time = last + self._row_time
        if duration := run.stated_duration:
            self._end_time, self._row_time = duration, duration / self.extent

    def indices(self, numbers: Array) -> Array:
        """The indices in the run of shown arrows, which are numbered from 1."""
        before = (numbers - 1).astype(np.int32)
        indices: Array = before + self._shown_before.searchsorted(before, "right").astype(np.int32)
        return indices

    def numbers(self, indices: Array) -> Array:
        """The reverse of `indices`. A hidden arrow has the number of the next that is shown."""
        numbers: Array = indices - self._hidden.searchsorted(indices.astype(np.int32)) + 1
        return numbers

    @cached_property
    def shown(self) -> Array:
        """The indices of all shown arrows."""
        return self.indices(np.arange(1, self.total + 1))

    def _time_of(self, number: int) -> float:
        if number > self.total:
            return self._end_time
        return float(self._time[self._count_of(number) - 1]) if number else 0.0

    def _count_of(self, number: int) -> int:
        if number > self.total:
            return len(self._time) + 1
        return number + count_below(self._shown_before, number)

    def passed(self, moment: float) -> int:
        """How many shown arrows have happened."""
        count = int(min(moment, len(self._time)))
        return count - count_below(self._hidden, count)

    def last_arrow(self, moment: float) -> int | None:
        """The index of the shown arrow that happened last."""
        passed = self.passed(moment)
        return self._count_of(passed) - 1 if passed else None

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
        number = self.passed(count_below(self._time, math.nextafter(time, math.inf)))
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
            return self.numbers(indices).astype(float)
        levels: Array = self._time[indices] / self._row_time
        return levels

    def counts(self, levels: Array) -> Array:
        """How many of the run's arrows lie above each level."""
        if not self.even:
            return np.searchsorted(self._time, levels * self._row_time, side="right")
        numbers = np.clip(levels.astype(np.int64), 0, self.total)
        return self.indices(numbers) + 1

    def numbers_between(self, top: float, bottom: float) -> range:
        """The numbers of the shown arrows between two levels."""
        first, last = self.counts(np.array([top, bottom]))
        return range(self.passed(first if top > 0 else 0) + 1, self.passed(last) + 1)

    def between(self, top: float, bottom: float) -> Array:
        """Their indices."""
        numbers = self.numbers_between(top, bottom)
        return self.indices(np.arange(numbers.start, numbers.stop))
