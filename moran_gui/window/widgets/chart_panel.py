"""The side panel of charts, under the controls of the count."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QMenu, QToolButton, QWidget

from ...charts import CHARTS
from ...scene.markup import counted
from ..control.bench import Bench
from .chart_card import ChartCard
from .parts import STRETCH, MarkupLabel, button, column, holder, row, scrolling


class CountBar(QWidget):
    """How many runs there are, and which; add, pause and reset."""

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._sampler = sampler = bench.sampler
        self.total, self.source = MarkupLabel(role="heading", wrap=False), QComboBox()
        self.source.setAccessibleName("Which runs to count")
        self.source.addItems(["in the background", "watched"])
        self.source.currentIndexChanged.connect(lambda index: sampler.set_watched_only(bool(index)))
        self.pause = button("Pause", lambda: sampler.set_paused(sampler.running))
        self.reset = button("Reset", sampler.reset, "Start the count again")
        self.adders = {
            runs: button(f"+{runs:,}", bench.slot(sampler.add, runs), f"Count {runs:,} more runs")
            for runs in (10, 100, 1000)
        }
        buttons = (*self.adders.values(), self.pause, self.reset)
        for one in buttons:
            one.setStyleSheet("padding: 3px 4px")
        self.setLayout(
            column(row(self.total, STRETCH, self.source), row(*buttons, spacing=3), spacing=4)
        )
        sampler.progressed.connect(self._show)
        self._show()

    def _show(self) -> None:
        sampler = self._sampler
        self.total.say(counted(sampler.count.runs, "run"))
        with QSignalBlocker(self.source):
            self.source.setCurrentIndex(sampler.watched_only)
        self.pause.setEnabled(not sampler.watched_only)
        self.pause.setText("Pause" if sampler.running else "Go on")
        self.pause.setToolTip(
            "Stop counting" if sampler.running else "Count more runs in the background"
        )


class ChartPanel(QWidget):
    wants_export = Signal(str)

    def __init__(self, bench: Bench, chart_actions: list[QAction]) -> None:
        super().__init__()
        self._bench, self._state = bench, bench.state
        self.cards: dict[str, ChartCard] = {}
        self.count_bar, self._stack = CountBar(bench), column(STRETCH)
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
        self._state.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        state, names = self._state, self._state.preferences.charts
        on_show = (
            *(names if state.preferences.show_charts else ()),
            *filter(None, [state.enlarged]),
        )
        self._bench.sampler.set_sources(frozenset(CHARTS[name].source for name in on_show))
        if names == self._order:
            return
        self._order = names
        for name in names:
            if name not in self.cards:
                self.cards[name] = ChartCard(self._bench, name, large=False)
                self.cards[name].wants_export.connect(self.wants_export)
        for place, name in enumerate(names):
            self._stack.insertWidget(place, self.cards[name])
        for name, card in self.cards.items():
            card.setVisible(name in names)
        self._area.verticalScrollBar().setValue(0)
