"""The row under the diagram: play and step, the timeline, and the speed."""

import math
from collections.abc import Mapping
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from ..control.playback import SPEEDS, Playback
from ..state import CurrentPicture
from .parts import menu_button, row, tool
from .timeline import Timeline


def _speed_text(speed: float) -> str:
    return {0.125: "⅛×", 0.25: "¼×", 0.5: "½×"}.get(speed, f"{speed:.2g}×")


class Transport(QWidget):
    def __init__(
        self, current: CurrentPicture, playback: Playback, actions: Mapping[str, QAction]
    ) -> None:
        super().__init__()
        self._current = current
        self.buttons = {
            name: tool(actions[name]) for name in ("start", "back", "play", "forward", "end")
        }
        self.timeline = Timeline(current, playback)
        self.speed = menu_button("Speed")
        self.speed.setToolTip("The speed of playback (↑ and ↓)")
        slowest, fastest = (round(math.log2(speed)) for speed in SPEEDS)
        self._speeds = {}
        for speed in (2.0**power for power in range(fastest, slowest - 1, -1)):
            action = self.speed.menu().addAction(
                _speed_text(speed), partial(playback.set_speed, speed)
            )
            action.setCheckable(True)
            action.triggered.connect(self._show)
            self._speeds[speed] = action
        self.setLayout(row(*self.buttons.values(), self.timeline, self.speed, spacing=2))
        current.watch_look(self._show)
        self._show()

    def _show(self) -> None:
        self.speed.setText(f"Speed {_speed_text(self._current.speed)} ▾")
        for speed, action in self._speeds.items():
            action.setChecked(speed == self._current.speed)
