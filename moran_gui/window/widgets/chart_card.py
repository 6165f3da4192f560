"""One chart with its controls and explanation: small in the side panel, or enlarged."""

import math
import time
from concurrent.futures import Future
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QSizePolicy
from shiboken6 import isValid

from ...charts import CHARTS
from ...charts.drawing import named_series
from ...charts.plot import Dots, Figure, Line, Marker, Whiskers, colour_of
from ...charts.statistics import ChartParameter, Source
from ...scene.formula import formula_svg
from ...scene.markup import as_html, as_plain
from ..control.charts import ChartController
from ..control.jobs import Jobs
from ..control.sampler import Sampler
from ..state import ChartState, CurrentPicture, watch
from .icons import icon
from .parts import Formula, MarkupLabel, Slider, button, column, holder, row, show_words, tool

if TYPE_CHECKING:
    from .plot_view import PlotView

_REFRESH_MILLISECONDS = 160
# While the diagram moves, a chart is redrawn when its count has grown by so much, or after so long.
_GROWTH, _LONGEST_WAIT_SECONDS = 2.0, 3.0
# A chart that is drawn this soon after a frame is done before the next.
_AFTER_FRAME_MILLISECONDS = 3
_STILL_SECONDS = 0.3
_LOG_STEPS = 200
_LEAST_PLOT_WIDTH, _LEAST_PLOT_HEIGHT = 280, 190
_GLYPHS = {Dots: "●", Line: "━", Marker: "▼", Whiskers: "I"}


class _ParameterRow:
    def __init__(
        self, current: CurrentPicture, charts: ChartState, parameter: ChartParameter
    ) -> None:
        self._current = current
        self._charts = charts
        self._parameter = parameter
        self.label = MarkupLabel(role="prose", wrap=False)
        self.label.setMinimumWidth(64)
        self.slider = Slider(as_plain(parameter.label), self._moved)
        self.widget = holder(row(self.label, self.slider))

    def _moved(self, value: int) -> None:
        if self._parameter.log:
            least, _, most = self._parameter.span(self._current.model)
            value = round(least * (most / least) ** (value / _LOG_STEPS))
        self._charts.parameters = self._charts.parameters | {self._parameter.name: value}

    def show(self) -> None:
        parameter, model = self._parameter, self._current.model
        least, _, most = parameter.span(model)
        value = parameter.value(model, self._charts.parameters)
        self.widget.setVisible(most > least)
        self.label.say(f"{parameter.label} = {value}")
        if not parameter.log:
            self.slider.show_value(value, least, most)
        elif most > least and not self.slider.hasFocus():
            place = _LOG_STEPS * math.log(value / least) / math.log(most / least)
            self.slider.show_value(round(place), 0, _LOG_STEPS)
        else:
            self.slider.setMaximum(_LOG_STEPS)


class ChartCard(QFrame):
    wants_export = Signal(str)

    def __init__(
        self,
        name: str,
        large: bool,
        current: CurrentPicture,
        charts: ChartState,
        controller: ChartController,
        sampler: Sampler,
        jobs: Jobs,
    ) -> None:
        super().__init__()
        self.chart = CHARTS[name]
        self._large = large
        self._current = current
        self._charts = charts
        self._controller = controller
        self._jobs = jobs
        self._sampler = sampler
        self.figure: Figure | None = None
        self.plots: list[PlotView] = []
        self._built: tuple[object, ...] | None = None
        self._arranged = 0, 0
        self._icon_colour = ""
        self._building = False
        self._built_runs, self._built_time = 0, 0.0
        self._moved_time = 0.0
        self._waiting: Figure | None = None
        # It goes up when the count starts again, so that a late figure is dropped.
        self._count_number = 0
        self.setObjectName("" if large else "card")
        self.log = self._action("Log scale", "Log scale, for the tails", self._toggle_log)
        self.log.setCheckable(True)
        self.export = self._action(
            "Export", "Export this chart", lambda: self.wants_export.emit(name)
        )
        self.resize_action = self._action(
            "Back to the diagram" if large else "Enlarge", "", self._resize
        )
        self._grid = QGridLayout()
        self._key = QLabel()
        self._key.setTextFormat(Qt.TextFormat.RichText)
        self._key.setWordWrap(True)
        self._key.setObjectName("prose" if large else "hint")
        self._key.setAlignment(
            Qt.AlignmentFlag.AlignCenter if large else Qt.AlignmentFlag.AlignLeft
        )
        self.remark = MarkupLabel(role="prose" if large else "")
        self._formula = Formula()
        self._parameters = [_ParameterRow(current, charts, one) for one in self.chart.parameters]
        self.switch = button("Switch to the labelled model", controller.switch_to_labels)
        self._sentence = MarkupLabel("", "prose" if large else "hint")
        tools = [tool(self.log)] if self.chart.has_tails else []
        self._resize_tool = tool(self.resize_action, large)
        tools += [tool(self.export), self._resize_tool]
        self._tools = holder(row(*tools, spacing=0))
        title = MarkupLabel(self.chart.title, "heading")
        title.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        parameters = (row if large else column)(
            *(parameter.widget for parameter in self._parameters), spacing=14 if large else 0
        )
        parts = (
            self._grid,
            self._key,
            parameters,
            self.remark,
            self.switch,
            self._sentence,
            self._formula,
        )
        layout = column(row(title, self._tools), *parts, margin=12 if large else 8, spacing=4)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._build)
        self._after_frame = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._after_frame.timeout.connect(self._display_waiting)
        current.watch_look(self._show_controls)
        watch(self._show_controls, charts)
        current.watch_playhead(self._note_movement)
        current.watch_playhead(self._moved)
        sampler.progressed.connect(self._progressed)
        sampler.restarted.connect(self._restarted)

    def _action(self, title: str, tip: str, triggered: object) -> QAction:
        action = QAction(title, self, toolTip=tip or title)
        action.triggered.connect(triggered)
        return action

    def _toggle_log(self) -> None:
        self._charts.log_scales ^= {self.chart.name}

    def _resize(self) -> None:
        self._controller.enlarge(None if self._large else self.chart.name)

    def showEvent(self, _event: QShowEvent) -> None:
        self._show_controls()

    def _show_controls(self) -> None:
        current = self._current
        if not self.isVisible():
            return
        fits = self.chart.fits(current.model)
        self.switch.setVisible(not fits)
        self._sentence.say(self.chart.explanation(current.model)[0])
        self._tools.setVisible(not current.presenting)
        self.export.setEnabled(fits)
        self.log.setChecked(self.chart.name in self._charts.log_scales)
        for parameter in self._parameters:
            parameter.show()
        if self._icon_colour != current.style.muted:
            self._icon_colour = current.style.muted
            self.log.setIcon(icon("logarithm", current.style.muted))
            self.export.setIcon(icon("export", current.style.muted))
            self.resize_action.setIcon(
                icon("shrink" if self._large else "enlarge", current.style.muted)
            )
        if fits:
            self._timer.start(0)
        else:
            self._display(None)
            self.remark.say(self.chart.refusal(current.model) or "")

    def _progressed(self) -> None:
        if self.isVisible() and not self._timer.isActive():
            self._timer.start(_REFRESH_MILLISECONDS)

    def _restarted(self) -> None:
        """Nothing that was counted before may stay on show, or arrive late."""
        if self.chart.source is not Source.RUN:
            self._count_number += 1
            self._built = None
            self._built_runs = 0
            self._display(None)

    def _note_movement(self) -> None:
        self._moved_time = time.perf_counter()

    def _moved(self) -> None:
        current = self._current
        if self._waiting:
            self._after_frame.start(_AFTER_FRAME_MILLISECONDS)
        if not self.isVisible():
            return
        if self.chart.source is Source.RUN and self.plots:
            moment = min(current.cursor.moment, len(current.run.arrows) + 1)
            axis = current.request.cache.axis(current.options.even, current.options.unused)
            self.plots[0].show_present(axis.time_at(moment), current.style, current.request.secret)
        elif current.options.no_spoilers:
            self._progressed()

    def _can_wait(self, runs: int) -> bool:
        recent = time.perf_counter() - self._built_time < _LONGEST_WAIT_SECONDS
        grown = runs >= _GROWTH * self._built_runs
        moving = time.perf_counter() - self._moved_time < _STILL_SECONDS
        return moving and self._sampler.running and recent and not grown

    def _display_waiting(self) -> None:
        if self._waiting:
            self._display(self._waiting)

    def _build(self) -> None:
        chart, count_number = self.chart, self._count_number
        if self._building or not self.isVisible() or not chart.fits(self._current.model):
            return
        request = self._controller.request(chart)
        tally, formula = request.tally, chart.explanation(request.model)[1]
        source = id(request.statistics) if chart.source.counts_runs else (tally.model, tally.seed)
        key = source, tally.runs, request.style, request.run, request.log, request.parameters
        if key == self._built:
            return
        if self._built and key[2:] == self._built[2:] and self._can_wait(tally.runs):
            self._progressed()
            return

        def finished(future: Future[tuple[Figure, bytes]]) -> None:
            if not isValid(self):
                return
            self._building = False
            if count_number == self._count_number:
                figure, svg = future.result()
                self._built = key
                self._built_runs, self._built_time = tally.runs, time.perf_counter()
                zoom = request.style.zoom * (1.1 if self._large else 0.85)
                self._formula.show_formula(formula, svg, request.style.ink, zoom)
                self._waiting = figure
                if not (self._current.playing and self.figure):
                    self._display_waiting()
            self._progressed()

        def work() -> tuple[Figure, bytes]:
            # It takes a while to load, which is better spent on this thread.
            import pyqtgraph  # noqa: F401

            return chart.build(request), formula_svg(formula)

        self._building = True
        self._jobs.submit("chart", work, finished)

    def _display(self, figure: Figure | None) -> None:
        self.figure = figure
        self._waiting = None
        style = self._current.style
        plots = list(figure.plots) if figure else []
        while len(self.plots) < len(plots):
            self._add_plot()
        for index, view in enumerate(self.plots):
            view.setVisible(self.chart.fits(self._current.model))
            view.show_plot(plots[index] if plots else None, style)
        entries = {series.name: series for plot in plots for series in named_series(plot)}
        self._key.setText(
            " &nbsp; ".join(
                f'<b style="color:{colour_of(series)}">{_GLYPHS.get(type(series), "■")}</b>&nbsp;'
                + as_html(name).replace(" ", "&nbsp;")
                for name, series in entries.items()
            )
        )
        self._key.setVisible(self.chart.source is not Source.RUN)
        self.remark.say(figure.remark if figure else "Counting…")
        self.remark.setVisible(self.chart.source is not Source.RUN)
        QTimer.singleShot(0, self, self._moved)

    def _add_plot(self) -> None:
        # The first frame doesn't wait for pyqtgraph.
        from .plot_view import PlotView

        view = PlotView()
        view.setAccessibleName(f"Chart: {self.chart.title}")
        view.resized.connect(self._moved, Qt.ConnectionType.QueuedConnection)
        view.pointed.connect(partial(self._controller.point, self.chart))
        view.chosen.connect(partial(self._controller.click, self.chart))
        if self._large:
            view.setMinimumHeight(_LEAST_PLOT_HEIGHT)
            view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        else:
            view.setFixedHeight(132 if self.chart.source is Source.RUN else 165)
        self.plots.append(view)
        self._arrange()

    def _arrange(self) -> None:
        """Two plots stand side by side only where both can be read."""
        wide = self._large and self.width() >= 2 * _LEAST_PLOT_WIDTH
        show_words([self._resize_tool], wide)
        columns = 2 if wide else 1
        if (columns, len(self.plots)) == self._arranged:
            return
        self._arranged = columns, len(self.plots)
        for index, view in enumerate(self.plots):
            self._grid.removeWidget(view)
            self._grid.addWidget(view, *divmod(index, columns))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._arrange()
