"""The side panel of charts, under the controls of the count."""

import time
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QMenu, QToolButton, QWidget

from ...scene.markup import counted
from ..control.charts import ChartController
from ..control.sampler import Sampler
from ..state import CurrentPicture
from .chart_card import ChartCard
from .parts import STRETCH, MarkupLabel, button, column, holder, row, scrolling

_LEAST_GAP_SECONDS = 0.3


class CountBar(QWidget):
    """How many runs there are, and which; add, pause and reset."""

    def __init__(self, sampler: Sampler) -> None:
        super().__init__()
        self._sampler = sampler
        self.total = MarkupLabel(role="heading", wrap=False)
        self.source = QComboBox()
        self.source.setAccessibleName("Which runs to count")
        self.source.addItems(["in the background", "watched"])
        self.source.currentIndexChanged.connect(lambda index: sampler.set_watched_only(bool(index)))
        self.pause = button("Pause", lambda: sampler.set_paused(sampler.running))
        self.reset = button("Reset", sampler.reset, "Start the count again")
        self.adders = {
            runs: button(f"+{runs:,}", partial(sampler.add, runs), f"Count {runs:,} more runs")
            for runs in (10, 100, 1000)
        }
        buttons = (*self.adders.values(), self.pause, self.reset)
        for one in buttons:
            one.setStyleSheet("padding: 3px 4px")
        self.setLayout(
            column(row(self.total, STRETCH, self.source), row(*buttons, spacing=3), spacing=4)
        )
        self._was_running, self._shown_time = False, 0.0
        sampler.progressed.connect(self._show)
        sampler.restarted.connect(self._show_now)
        self._show()

    def _show(self) -> None:
        """A running count is shown a few times a second, since each change costs a layout."""
        steady = self._sampler.running and self._was_running
        if not steady or time.perf_counter() - self._shown_time > _LEAST_GAP_SECONDS:
            self._show_now()

    def _show_now(self) -> None:
        sampler = self._sampler
        self._was_running, self._shown_time = sampler.running, time.perf_counter()
        self.total.say(counted(sampler.count.runs, "run"))
        with QSignalBlocker(self.source):
            self.source.setCurrentIndex(sampler.watched_only)
        self.pause.setEnabled(not sampler.watched_only)
        self.pause.setText("Pause" if sampler.running else "Go on")
        self.pause.setToolTip(
            "Stop counting" if sampler.running else "Count more runs in the background"
        )


class ChartPanel(QWidget):
    """`make_card` makes the small chart of a name."""

    def __init__(
        self,
        current: CurrentPicture,
        controller: ChartController,
        count_bar: CountBar,
        make_card: Callable[[str], ChartCard],
        chart_actions: list[QAction],
    ) -> None:
        super().__init__()
        self._controller = controller
        self._make_card = make_card
        self.cards: dict[str, ChartCard] = {}
        self.count_bar = count_bar
        self._stack = column(STRETCH)
        self.more = QToolButton()
        self.more.setText("More charts ▾")
        self.more.setAccessibleName("Choose charts")
        self.more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.more.setMenu(QMenu(self.more))
        self.more.menu().addActions(chart_actions)
        self._area = scrolling(holder(self._stack))
        self.setLayout(
            column(self.count_bar, self._area, row(STRETCH, self.more, STRETCH), spacing=4)
        )
        self._order: tuple[str, ...] = ()
        current.watch_look(self._show)
        self._show()

    def _show(self) -> None:
        names = self._controller.side_charts
        if names == self._order:
            return
        self._order = names
        for name in names:
            if name not in self.cards:
                self.cards[name] = self._make_card(name)
        for place, name in enumerate(names):
            self._stack.insertWidget(place, self.cards[name])
        for name, card in self.cards.items():
            card.setVisible(name in names)
        self._area.verticalScrollBar().setValue(0)
