"""Widgets that are costly to draw take turns, so that the window answers between them."""

from typing import Protocol

from PySide6.QtCore import QTimer
from shiboken6 import isValid

# Long enough for a frame or a key to come in.
_FIRST_MILLISECONDS, _GAP_MILLISECONDS = 1, 8


class Drawn(Protocol):
    def draw(self) -> None: ...


class Turns:
    def __init__(self) -> None:
        self._waiting: dict[Drawn, None] = {}
        self._is_due = False

    def take(self, widget: Drawn) -> None:
        """Draw the widget once what is now under way has been painted, and those before it."""
        self._waiting[widget] = None
        self._serve_after(_FIRST_MILLISECONDS)

    def is_waiting(self, widget: Drawn) -> bool:
        return widget in self._waiting

    def _serve_after(self, milliseconds: int) -> None:
        if not self._is_due:
            self._is_due = True
            # The wait begins only when the event loop has come round, and so has painted.
            QTimer.singleShot(0, lambda: QTimer.singleShot(milliseconds, self._serve))

    def _serve(self) -> None:
        self._is_due = False
        self._waiting = {one: None for one in self._waiting if isValid(one)}
        if self._waiting:
            widget = next(iter(self._waiting))
            del self._waiting[widget]
            self._serve_after(_GAP_MILLISECONDS)
            widget.draw()


TURNS = Turns()
