"""How the selection graph plays: up from the sample, and down again."""

from typing import NamedTuple

import numpy as np

from moran_engine.compiled import Array

from ..diagram.axis import TimeAxis
from ..diagram.options import Cursor
from ..diagram.playback_path import PlaybackPath


def flows_down(cursor: Cursor) -> bool:
    return cursor.stage >= 1


class GraphEvents(NamedTuple):
    """The arrows that touch a graph, of which `turns` do more than move a line."""

    arrows: Array
    turns: Array
    branchings: Array


class UpAndDown(PlaybackPath):
    """Up from the sample to the top, and down again. Steps stop at the graph's own arrows."""

    ticks_targets = False

    def __init__(self, axis: TimeAxis, events: GraphEvents, start: float) -> None:
        super().__init__(axis, events.arrows, events.branchings)
        self.start = start
        self.height = axis.level_at(start)
        self.length = 2 * self.height

    def progress(self, cursor: Cursor) -> float:
        level = min(self.axis.level_at(cursor.moment), self.height)
        return self.height + (level if flows_down(cursor) else -level)

    def cursor(self, progress: float, _previous: Cursor) -> Cursor:
        level = abs(progress - self.height)
        moment = self.start if level >= self.height else self.axis.moment_at(level)
        return Cursor(moment, 1.0 if progress >= self.height else 0.0)

    def stepped(self, cursor: Cursor, direction: int) -> Cursor:
        moment, down = min(cursor.moment, self.start), flows_down(cursor)
        moves_down = down == (direction > 0)
        if moment == 0 and not moves_down:
            # At the top, playback turns round.
            return Cursor(0.0, 0.0 if down else 1.0)
        # Going up, a step ends just above an arrow; going down, just below one.
        stops = self.axis.numbers(self.notable) - (0 if down else 1)
        passed = self.axis.passed(moment)
        if moves_down:
            later = stops[stops > passed] if moment > 0 or down else stops
            moment = self.axis.moment_after(int(later[0])) if len(later) else self.start
        else:
            earlier = stops[stops < passed]
            moment = self.axis.moment_after(int(earlier[-1])) if len(earlier) else 0.0
        return Cursor(min(moment, self.start), 1.0 if down else 0.0)

    jumped = stepped

    def newest_arrow(self, cursor: Cursor) -> int | None:
        if not 0 < cursor.moment < self.start:
            return None
        number = self.axis.passed(cursor.moment) + (0 if flows_down(cursor) else 1)
        return self.axis.last_arrow(self.axis.rest_after(number))

    def breaks(self, most: int) -> list[float]:
        levels = self._levels(most // 2)
        levels = np.append(levels[levels < self.height], [0, self.height])
        return sorted({*(self.height - levels).tolist(), *(self.height + levels).tolist()})

    def lead(self, cursor: Cursor) -> float:
        return 0.7 if flows_down(cursor) else 0.3

    def ticks(self) -> tuple[Array, Array]:
        levels = self.axis.levels(self.special[:: 1 + len(self.special) // 500])
        return np.append(self.height - levels, self.height + levels), np.array([self.height])
