"""Moving the cursor: playing, stepping and jumping. And the viewport that follows it."""

import math
import time
from dataclasses import replace

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from ...diagram.options import END
from ...diagram.viewport import Viewport, panned
from .state import State

FRAME_MILLISECONDS = 16
SPEEDS = (2.0**-3, 2.0**5)
_PAUSE_BETWEEN_RUNS = 1.6


class Playback(QObject):
    wants_next_run = Signal()

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state, self._last_tick = state, 0.0
        self._timer = QTimer(self, interval=FRAME_MILLISECONDS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self._next = QTimer(self, singleShot=True)
        self._next.timeout.connect(self._start_next)

    def play(self) -> None:
        state = self._state
        if state.playback_path.at_end(state.cursor):
            state.move_to(state.playback_path.cursor(0, state.cursor))
        self._last_tick = time.perf_counter()
        self._timer.start()
        state.update(playing=True, editing=False)

    def pause(self) -> None:
        self._timer.stop()
        self._next.stop()
        self._state.update(playing=False)

    def toggle(self) -> None:
        if self._state.playing:
            self.pause()
        else:
            self.play()

    def _tick(self) -> None:
        now = time.perf_counter()
        seconds, self._last_tick = min(now - self._last_tick, 0.1), now
        self.advance(seconds)

    def advance(self, seconds: float) -> None:
        state, playback_path = self._state, self._state.playback_path
        position = (
            playback_path.position(state.cursor)
            + seconds * playback_path.pace * state.preferences.speed
        )
        state.move_to(playback_path.cursor(min(position, playback_path.length), state.cursor))
        if position >= playback_path.length:
            self.pause()
            if state.preferences.auto_next:
                self._next.start(
                    int(1000 * _PAUSE_BETWEEN_RUNS / max(1.0, state.preferences.speed))
                )

    def _start_next(self) -> None:
        if self._state.preferences.auto_next and not self._state.unsaved:
            self.wants_next_run.emit()

    def step(self, direction: int) -> None:
        self.pause()
        self._state.update(selected=None, hover=None)
        self._state.move_to(
            self._state.playback_path.stepped(self._state.cursor, direction), glide=True
        )

    def jump(self, direction: int) -> None:
        self.pause()
        self._state.update(selected=None, hover=None)
        self._state.move_to(
            self._state.playback_path.jumped(self._state.cursor, direction), glide=True
        )

    def seek(self, part: float) -> None:
        """Go to this part of the whole track."""
        self.pause()
        state, playback_path = self._state, self._state.playback_path
        state.move_to(
            END
            if part >= 1
            else playback_path.cursor(max(0.0, part) * playback_path.length, state.cursor)
        )

    def skip(self, part: float) -> None:
        playback_path = self._state.playback_path
        self.seek(playback_path.position(self._state.cursor) / (playback_path.length or 1) + part)

    def change_speed(self, factor: float) -> None:
        speed = self._state.preferences.speed * factor
        self._state.set_preferences(speed=min(max(speed, SPEEDS[0]), SPEEDS[1]))

    def zoom(self, factor: float, anchor: float | None = None) -> None:
        state = self._state
        if state.visible:
            state.update(viewport=state.viewport.zoomed(state.visible, factor, anchor))

    def pan(self, part: float) -> None:
        """Move down by this part of what is in view."""
        state = self._state
        if state.visible and state.visible.span < state.playback_path.axis.extent:
            state.update(viewport=panned(state.visible, part * state.visible.span))

    def fit(self) -> None:
        self._state.update(viewport=Viewport(math.inf))

    def follow(self, follow: bool) -> None:
        state = self._state
        if follow:
            span = None if state.viewport.span == math.inf else state.viewport.span
            state.update(viewport=replace(state.viewport, span=span, follow=True))
        elif state.visible:
            state.update(viewport=panned(state.visible, 0))
