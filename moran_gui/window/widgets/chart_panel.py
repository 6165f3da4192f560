"""The side panel of charts, under the controls of the count."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QWidget

from ...charts import CHARTS
from ...scene.markup import counted
from ..control.charts import ChartController
from ..control.figures import Figures
from ..control.sampler import Sampler
from ..state import ChartState, CurrentPicture, watch
from .chart_card import ChartCard
from .parts import STRETCH, MarkupLabel, button, column, holder, menu_button, row, scrolling
from .turns import TURNS


class CountBar(QWidget):
    """How many runs there are, and which; add, pause and reset."""

    def __init__(self, sampler: Sampler, figures: Figures) -> None:
        super().__init__()
        self._figures = figures
        self._sampler = sampler
        self._shown: object = None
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
        sampler.progressed.connect(self._show)
        figures.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        """The total is that of the charts on show, which the count may have run ahead of."""
        sampler = self._sampler
        differ = any(CHARTS[name].source.may_count_fewer for name in self._figures.shown)
        shown = self._figures.runs, differ, sampler.watched_only, sampler.running
        if shown == self._shown:
            return
        self._shown = shown
        differ &= self._figures.runs > 30
        self.total.say("Counted runs" if differ else counted(self._figures.runs, "run"))
        self.total.setToolTip("These charts take longer, so each gives its own number." * differ)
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
        charts: ChartState,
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
        self._stack = column()
        self.more = menu_button("Choose charts")
        self.more.setText("More charts ▾")
        self.more.menu().addActions(chart_actions)
        self._area = scrolling(holder(self._stack))
        self.setLayout(
            column(self.count_bar, self._area, row(STRETCH, self.more, STRETCH), spacing=4)
        )
        self._order: tuple[str, ...] = ()
        current.watch_look(self._show)
        watch(self._show, charts)
        self.cards |= {name: make_card(name) for name in controller.side_charts}
        self.draw()

    def _show(self) -> None:
        """Other cards come in a turn of their own, after the view that has called for them."""
        if self._controller.side_charts != self._order:
            TURNS.take(self)

    def draw(self) -> None:
        names = self._controller.side_charts
        if lacking := [name for name in names if name not in self.cards]:
            self.cards[lacking[0]] = self._make_card(lacking[0])
            self.cards[lacking[0]].setParent(self._area.widget())
            TURNS.take(self)
        elif names != self._order:
            self._arrange(names)

    def _arrange(self, names: tuple[str, ...]) -> None:
        self._order = names
        for place, name in enumerate(names):
            self._stack.insertWidget(place, self.cards[name], 1)
        for name, card in self.cards.items():
            card.setVisible(name in names)
        self._area.verticalScrollBar().setValue(0)
