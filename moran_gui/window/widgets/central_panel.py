"""The middle of the window: the diagram or an enlarged chart, the transport and the sentence."""

import math
from collections.abc import Mapping

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QStackedLayout

from ...diagram.request import Hit
from ...scene.markup import as_plain
from ..control.bench import Bench
from ..control.playback import SPEEDS
from .chart_card import ChartCard
from .diagram_view import DiagramView
from .parts import FittedLabel, MarkupLabel, Slider, column, holder, row, scrolling, tool
from .timeline import Timeline
from .view_bar import ViewBar

_SPEED_STEPS = 2


class CentralPanel(QFrame):
    wants_export = Signal(str)

    def __init__(self, bench: Bench, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._bench, self._state = bench, bench.state
        self.setObjectName("stage")
        self.view_bar, self.diagram, self.timeline = (
            ViewBar(bench, actions),
            DiagramView(bench),
            Timeline(bench),
        )
        self.speed, self._speed_label = (
            Slider("Speed", self._set_speed),
            MarkupLabel(role="hint", wrap=False),
        )
        self.speed.setFixedWidth(70)
        self._speed_label.setFixedWidth(40)
        self.buttons = {
            name: tool(actions[name]) for name in ("start", "back", "play", "forward", "end")
        }
        self._transport = holder(
            row(*self.buttons.values(), self.timeline, self.speed, self._speed_label, spacing=2)
        )
        self._pages = QStackedLayout()
        self._pages.addWidget(
            holder(column(self.view_bar, self.diagram, self._transport, spacing=0))
        )
        self.cards: dict[str, ChartCard] = {}
        self._chart_pages: dict[str, QScrollArea] = {}
        self.sentence = FittedLabel()
        self.setLayout(column(self._pages, self.sentence, margin=5, spacing=0))
        self.toast = MarkupLabel(role="toast")
        self.toast.setParent(self)
        self.setFocusProxy(self.diagram)
        self.toast.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.toast.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.toast.hide()
        self._toast_timer = QTimer(self, singleShot=True)
        self._toast_timer.timeout.connect(self.toast.hide)
        self._state.changed.connect(self._show)
        self._state.moved.connect(self._narrate)
        self._state.noticed.connect(self._notice)
        self._state.glided.connect(self.toast.hide)
        self._show()

    def _set_speed(self, value: int) -> None:
        self._state.set_preferences(speed=2 ** (value / _SPEED_STEPS))

    def _show(self) -> None:
        state, speed = self._state, self._state.preferences.speed
        self.speed.show_value(
            *(round(_SPEED_STEPS * math.log2(value)) for value in (speed, *SPEEDS))
        )
        self._speed_label.say(f"{speed:.2g}×")
        self.view_bar.setVisible(not state.presenting)
        self._transport.setVisible(not state.presenting)
        pixels = 21 if state.presenting else self.fontInfo().pixelSize() + 1
        self.sentence.make_room(pixels, 2 if state.enlarged else 3)
        name = state.enlarged
        if name and name not in self.cards:
            self.cards[name] = ChartCard(self._bench, name, large=True)
            self.cards[name].wants_export.connect(self.wants_export)
            self.cards[name].setFocusPolicy(Qt.FocusPolicy.ClickFocus)
            area = self._chart_pages[name] = scrolling(self.cards[name])
            self.cards[name].setAutoFillBackground(False)
            area.viewport().setAutoFillBackground(False)
            self._pages.addWidget(area)
        page = self._pages.indexOf(self._chart_pages[name]) if name else 0
        if page != self._pages.currentIndex():
            # Left alone, Qt would give the focus, and so the space bar, to the page's first button.
            self.setFocusProxy(self.cards[name] if name else self.diagram)
            self._pages.setCurrentIndex(page)
            self.toast.raise_()
            self.setFocus()
        self._narrate()

    def _narrate(self) -> None:
        state = self._state
        request, view = state.request, state.view
        running = view.sentence(request)
        self.diagram.setAccessibleDescription(as_plain(running))
        if state.chart_pointer or state.enlarged:
            hint = "" if state.presenting else "Point at the chart for its numbers."
            self.sentence.say(state.chart_pointer or hint)
        elif state.hover:
            self.sentence.say(view.explain(request, state.hover))
        elif state.selected is not None and view.shows_run and not state.playing:
            self.sentence.say(view.explain(request, Hit("arrow", item=state.selected)))
        else:
            self.sentence.say(running)

    def _notice(self, text: str) -> None:
        self.toast.say(text)
        self.toast.setAccessibleName(as_plain(text))
        self._place_toast()
        self.toast.show()
        self.toast.raise_()
        self._toast_timer.start(2500 + 45 * len(text))

    def _place_toast(self) -> None:
        if self._state.presenting:
            # In front of a class the picture stays clear, and the notice covers the sentence.
            self.toast.setGeometry(self.sentence.geometry())
            return
        self.toast.setWordWrap(False)
        width = min(self.toast.sizeHint().width() + 4, self.width() - 40)
        self.toast.setWordWrap(True)
        height, bottom = (
            self.toast.heightForWidth(width),
            self.sentence.y() - self._transport.height(),
        )
        self.toast.setGeometry((self.width() - width) // 2, bottom - height, width, height)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._place_toast()
