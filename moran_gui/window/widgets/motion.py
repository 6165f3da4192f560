"""Smooth changes of what is shown. The states themselves always jump."""

import math
import time

from ...diagram.options import Cursor
from ...diagram.request import RunCache, VisibleRange
from ...views import Tick, View
from ..state import CurrentPicture

_GLIDE_SECONDS = 0.4
_ZOOM_SECONDS = 0.09
_FIRST_FRAME_SECONDS, _LONGEST_FRAME_SECONDS = 0.016, 0.05


def _approach(value: float, target: float, part: float, close: float) -> float:
    return target if abs(target - value) <= close else value + (target - value) * part


class Motion:
    """`advance` moves it on to this instant. `moving` then says whether another frame is due."""

    def __init__(self, current: CurrentPicture) -> None:
        self._current = current
        self._time = 0.0
        self._run: RunCache | None = None
        self._view: View | None = None
        # The progress that a step set out from, and when.
        self._glide: tuple[float, float] | None = None
        self._animation_start = -math.inf
        self.cursor = current.cursor
        self.visible: VisibleRange | None = None
        self.slide: float | None = None
        self.moving = False

    def glide_from(self, cursor: Cursor) -> None:
        self._notice_new_picture()
        self._glide = self._current.playback_path.progress(cursor), time.perf_counter()

    def replay(self) -> None:
        """Start the view's own animation again."""
        self._animation_start = time.perf_counter()

    def _notice_new_picture(self) -> None:
        run, view = self._current.request.cache, self._current.view
        if (run, view) != (self._run, self._view):
            self.visible = None
            self._glide = None
        if view is not self._view:
            self.replay()
            self.slide = None
        self._run, self._view = run, view

    def advance(self, dragging: bool) -> None:
        current = self._current
        self._notice_new_picture()
        now = time.perf_counter()
        seconds = _FIRST_FRAME_SECONDS
        if self.moving or current.playing:
            seconds = min(now - self._time, _LONGEST_FRAME_SECONDS)
        self._time = now
        reduced = current.preferences.reduced_motion
        tick = Tick(self.slide, now - self._animation_start, seconds, reduced)
        self.slide, self.moving = current.view.animate(current.request, tick)
        self.cursor = self._resting_cursor() if reduced else self._gliding_cursor()
        self._ease_visible(1.0 if reduced or dragging else 1 - math.exp(-seconds / _ZOOM_SECONDS))

    def _resting_cursor(self) -> Cursor:
        """With reduced motion, playback shows one arrow after another."""
        current = self._current
        if not (current.playing and current.view.editable):
            return current.cursor
        axis = current.playback_path.axis
        return Cursor(axis.rest_after(axis.passed(current.cursor.moment)))

    def _gliding_cursor(self) -> Cursor:
        current = self._current
        if self._glide is None or not current.view.shows_run:
            return current.cursor
        start, start_time = self._glide
        part = max(0.0, (self._time - start_time) / _GLIDE_SECONDS)
        if part >= 1 or current.playing:
            self._glide = None
            return current.cursor
        self.moving = True
        path = current.playback_path
        return path.cursor(start + (path.progress(current.cursor) - start) * part, current.cursor)

    def _ease_visible(self, part: float) -> None:
        shown, target = self.visible, self._current.visible_at(self.cursor)
        if shown is None or target is None or part == 1:
            self.visible = target
            return
        close = 0.001 * target.span
        self.visible = VisibleRange(
            _approach(shown.top, target.top, part, close),
            _approach(shown.span, target.span, part, close),
            _approach(shown.left, target.left, part, 0.005 * target.part),
            _approach(shown.part, target.part, part, 0.005 * target.part),
        )
        self.moving |= self.visible != target
