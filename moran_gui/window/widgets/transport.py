"""The row under the diagram: play and step, the timeline, and the speed."""

import math
from collections.abc import Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from ..control.playback import SPEEDS, Playback
from ..state import CurrentPicture
from .parts import MarkupLabel, Slider, row, tool
from .timeline import Timeline

_STEPS_PER_DOUBLING = 2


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
        self.speed = Slider(
            "Speed", lambda step: playback.set_speed(2 ** (step / _STEPS_PER_DOUBLING))
        )
        self.speed.setFixedWidth(70)
        self._speed_label = MarkupLabel(role="hint", wrap=False)
        self._speed_label.setFixedWidth(40)
        self.setLayout(
            row(*self.buttons.values(), self.timeline, self.speed, self._speed_label, spacing=2)
        )
        current.watch_look(self._show)
        self._show()

    def _show(self) -> None:
        speed = self._current.preferences.speed
        self.speed.show_value(
            *(round(_STEPS_PER_DOUBLING * math.log2(one)) for one in (speed, *SPEEDS))
        )
        self._speed_label.say(f"{speed:.2g}×")
