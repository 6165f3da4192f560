"""Widgets that are costly to draw take turns, so that the window answers between them."""

import time
from typing import Protocol

from PySide6.QtCore import QTimer
from shiboken6 import isValid

# Long enough for Qt to paint the one widget, and for a frame or a key to come in.
_GAP_MILLISECONDS = 12


class Drawn(Protocol):
    def draw(self) -> None: ...


class Turns:
    def __init__(self) -> None:
        self._waiting: dict[Drawn, None] = {}
        self._free_from = 0.0
        self._is_due = False

    def take(self, widget: Drawn) -> None:
        """Draw the widget now, or else once those before it have had their turns."""
        self._waiting[widget] = None
        if not self._is_due:
            self._serve()

    def leave(self, widget: Drawn) -> None:
        self._waiting.pop(widget, None)

    def is_waiting(self, widget: Drawn) -> bool:
        return widget in self._waiting

    def _serve(self) -> None:
        self._is_due = False
        self._waiting = {one: None for one in self._waiting if isValid(one)}
        if self._waiting and time.perf_counter() >= self._free_from:
            widget = next(iter(self._waiting))
            self.leave(widget)
            widget.draw()
            self._free_from = time.perf_counter() + _GAP_MILLISECONDS / 1000
        if self._waiting:
            self._is_due = True
            QTimer.singleShot(_GAP_MILLISECONDS + 1, self._serve)
