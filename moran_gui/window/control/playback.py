"""Moving the cursor: playing, stepping and jumping."""

import time
from dataclasses import replace

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QScreen

from ...diagram.options import Cursor
from ...diagram.playback_path import ROWS_PER_SECOND
from ..state import together
from ..state.app_state import AppState

SPEEDS = (2.0**-3, 2.0**5)
_PAUSE_BETWEEN_RUNS = 1.6
# After a stall, playback goes on from where it was rather than leaping.
_LONGEST_FRAME = 0.1
_LEAST_RATE, _MOST_RATE = 60.0, 240.0
# Zoomed in by the user, playback takes at least this long to cross the picture.
_SECONDS_TO_CROSS = 2.5


def frame_milliseconds(screen: QScreen) -> int:
    """The time between frames: that of the screen, where it shows more than sixty a second."""
    return int(1000 / min(max(screen.refreshRate(), _LEAST_RATE), _MOST_RATE))


class Playback(QObject):
    """`stepped` carries the cursor that a step or a jump is about to leave."""

    wants_next_run = Signal()
    stepped = Signal(object)

    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self._current = state.current
        self._last_tick = 0.0
        self._until = 1.0
        self._timer = QTimer(
            self, interval=int(1000 / _LEAST_RATE), timerType=Qt.TimerType.PreciseTimer
        )
        self._timer.timeout.connect(self._tick)
        self._next = QTimer(self, singleShot=True)
        self._next.timeout.connect(self._start_next)

    def follow_screen(self, screen: QScreen) -> None:
        self._timer.setInterval(frame_milliseconds(screen))

    def play(self, until: float = 1.0) -> None:
        """It pauses at that part of the whole path."""
        self._until = until
        path, cursor = self._current.playback_path, self._current.cursor
        self._last_tick = time.perf_counter()
        self._timer.start()
        with together():
            if path.at_end(cursor):
                self._state.move_to(path.cursor(0, cursor))
            self._state.playback.playing = True
            self._state.viewing.editing = False

    def pause(self) -> None:
        self._timer.stop()
        self._next.stop()
        self._state.playback.playing = False

    def toggle(self) -> None:
        if self._current.playing:
            self.pause()
        else:
            self.play()

    def restart(self) -> None:
        with together():
            self.seek(0)
            self.play()

    def _tick(self) -> None:
        now = time.perf_counter()
        seconds = min(now - self._last_tick, _LONGEST_FRAME)
        self._last_tick = now
        self.advance(seconds)

    def advance(self, seconds: float) -> None:
        path, cursor = self._current.playback_path, self._current.cursor
        preferences = self._current.preferences
        pace, span = path.pace, self._state.playhead.viewport.span
        if span is not None and self._current.view.shows_run and span < path.axis.extent:
            pace = min(pace, max(ROWS_PER_SECOND, span / _SECONDS_TO_CROSS))
        progress = path.progress(cursor) + seconds * pace * self._current.speed
        self._state.move_to(path.cursor(min(progress, self._until * path.length), cursor))
        if progress >= self._until * path.length:
            self.pause()
            if preferences.auto_next and not self._current.in_lesson:
                self._next.start(int(1000 * _PAUSE_BETWEEN_RUNS / max(1.0, preferences.speed)))

    def finish(self) -> None:
        """Go at once to where playback would have paused."""
        if self._current.playing:
            self.seek(self._until)

    def _start_next(self) -> None:
        if self._current.preferences.auto_next and not self._state.document.unsaved:
            self.wants_next_run.emit()

    def _glide_to(self, cursor: Cursor) -> None:
        with together():
            self.pause()
            self._state.selection.arrow = None
            self._state.pointer.hover = None
            self.stepped.emit(self._current.cursor)
            self._state.move_to(cursor)

    def step(self, direction: int) -> None:
        self._glide_to(self._current.playback_path.stepped(self._current.cursor, direction))

    def jump(self, direction: int) -> None:
        self._glide_to(self._current.playback_path.jumped(self._current.cursor, direction))

    def seek(self, part: float) -> None:
        """Go to this part of the whole path."""
        path = self._current.playback_path
        with together():
            self.pause()
            progress = min(max(part, 0.0), 1.0) * path.length
            self._state.move_to(path.cursor(progress, self._current.cursor))

    def seek_time(self, time: float) -> None:
        moment = self._current.playback_path.axis.moment_at_time(time)
        with together():
            self.pause()
            self._state.move_to(self._current.cursor._replace(moment=moment))

    def skip(self, part: float) -> None:
        path = self._current.playback_path
        self.seek(path.progress(self._current.cursor) / (path.length or 1) + part)

    def set_speed(self, speed: float) -> None:
        appearance = self._state.appearance
        speed = min(max(speed, SPEEDS[0]), SPEEDS[1])
        if self._current.in_lesson:
            self._state.lesson.speed = speed
        else:
            appearance.preferences = replace(appearance.preferences, speed=speed)

    def change_speed(self, factor: float) -> None:
        self.set_speed(self._current.speed * factor)
