"""Smooth changes of what is shown. The state itself always jumps."""

import math
import time

from ...diagram.options import Cursor
from ...diagram.request import VisibleRange
from ..control.state import State

_GLIDE_SECONDS, _SWAP_SECONDS = 0.4, 1.1


def _approach(value: float, target: float, part: float, close: float) -> float:
    return target if abs(target - value) <= close else value + (target - value) * part


class Motion:
    """Call `tick` before each frame; `moving` then says whether another frame is due."""

    def __init__(self, state: State) -> None:
        self._state, self._time, self._source = state, 0.0, (0, "")
        self._glide: tuple[float, float] | None = None
        self._swap_start, self._shift = -math.inf, 0.0
        self._visible: VisibleRange | None = None
        self.moving = False

    def glide_from(self, cursor: Cursor) -> None:
        self._glide = self._state.playback_path.position(cursor), time.perf_counter()

    def swap_again(self) -> None:
        self._swap_start = time.perf_counter()

    def tick(self) -> None:
        state, now = self._state, time.perf_counter()
        self._seconds = min(now - self._time, 0.05) if self.moving or state.playing else 0.016
        self._time, self.moving = now, False
        source = id(state.cache), state.options.name
        if source != self._source:
            self._visible = self._glide = None
            if source[1] != self._source[1]:
                self._swap_start, self._shift = now, 0.0
            self._source = source

    def _part(self, seconds: float) -> float:
        still = self._state.preferences.reduced_motion
        return 1.0 if still else 1 - math.exp(-self._seconds / seconds)

    def cursor(self) -> Cursor:
        state = self._state
        if state.preferences.reduced_motion and state.playing and state.view.editable:
            axis = state.playback_path.axis
            return Cursor(axis.rest_after(axis.passed(state.cursor.moment)))
        if self._glide is None or state.preferences.reduced_motion or not state.view.shows_run:
            return state.cursor
        start, part = self._glide[0], (self._time - self._glide[1]) / _GLIDE_SECONDS
        if part >= 1 or state.playing:
            self._glide = None
            return state.cursor
        self.moving, playback_path = True, state.playback_path
        return playback_path.cursor(
            start + (playback_path.position(state.cursor) - start) * max(0, part), state.cursor
        )

    def visible(self, target: VisibleRange, exact: bool) -> VisibleRange:
        shown, part = target if exact else self._visible or target, self._part(0.09)
        close = 0.001 * target.span
        self._visible = VisibleRange(
            *(_approach(*pair, part, close) for pair in zip(shown, target, strict=True))
        )
        self.moving |= self._visible != target
        return self._visible

    def slide(self) -> float | None:
        state = self._state
        if state.options.name == "cyclic":
            self._shift = _approach(self._shift, state.options.shift, self._part(0.16), 0.01)
            self.moving |= self._shift != state.options.shift
            return self._shift
        part = (self._time - self._swap_start) / _SWAP_SECONDS
        if state.options.name != "reflection" or part >= 1 or state.preferences.reduced_motion:
            return None
        self.moving = True
        return (1 - math.cos(math.pi * max(0.0, 1.3 * part - 0.3))) / 2
