"""One chart with its controls and explanation: small in the side panel, or enlarged."""

import math
from concurrent.futures import Future
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QSizePolicy
from shiboken6 import isValid

from moran_engine import Labelled

from ...charts import CHARTS
from ...charts.drawing import named_series
from ...charts.plot import Dots, Figure, HitRegion, Line, Marker, Whiskers, colour_of
from ...charts.statistics import ChartParameter
from ...scene.formula import formula_svg
from ...scene.markup import as_html, as_plain
from ..control.bench import Bench
from .icons import icon
from .parts import Formula, MarkupLabel, Slider, button, column, holder, row, show_words, tool

if TYPE_CHECKING:
    from .plot_view import PlotView

_REFRESH_MILLISECONDS = 160
_LOG_STEPS = 200
_LEAST_PLOT_WIDTH, _LEAST_PLOT_HEIGHT = 280, 190
_GLYPHS = {Dots: "●", Line: "━", Marker: "▼", Whiskers: "I"}


class _ParameterRow:
    def __init__(self, bench: Bench, parameter: ChartParameter) -> None:
        self._state, self._parameter, self.label = (
            bench.state,
            parameter,
            MarkupLabel(role="prose", wrap=False),
        )
        self.slider = Slider(as_plain(parameter.label), self._moved)
        self.label.setMinimumWidth(64)
        self.widget = holder(row(self.label, self.slider))

    def _moved(self, value: int) -> None:
        least, _, most = self._parameter.span(self._state.model)
        value = (
            round(least * (most / least) ** (value / _LOG_STEPS)) if self._parameter.log else value
        )
        self._state.update(parameters=self._state.parameters | {self._parameter.name: value})

    def show(self) -> None:
        parameter, state = self._parameter, self._state
        (least, _, most), value = (
            parameter.span(state.model),
            parameter.value(state.model, state.parameters),
        )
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

    def __init__(self, bench: Bench, name: str, large: bool) -> None:
        super().__init__()
        self._bench, self._state, self.chart, self._large = bench, bench.state, CHARTS[name], large
        self.figure: Figure | None = None
        self.plots: list[PlotView] = []
        self._built: object = None
        self._arranged = 0, 0
        self._dressed: bool | None = None
        self._building, self._era = False, 0
        self.setObjectName("" if large else "card")
        self.log = self._action("Log scale", "Log scale, for the tails", self._toggle_log)
        self.log.setCheckable(True)
        self.export = self._action(
            "Export", "Export this chart", lambda: self.wants_export.emit(name)
        )
        self.resize_action = self._action(
            "Back to the diagram" if large else "Enlarge", "", self._resize
        )
        self._grid, self._key = QGridLayout(), QLabel()
        self._key.setTextFormat(Qt.TextFormat.RichText)
        self._key.setWordWrap(True)
        self._key.setObjectName("prose" if large else "hint")
        self._key.setAlignment(
            Qt.AlignmentFlag.AlignCenter if large else Qt.AlignmentFlag.AlignLeft
        )
        self.remark, self._formula = MarkupLabel(role="prose" if large else ""), Formula()
        self._parameters = [_ParameterRow(bench, parameter) for parameter in self.chart.parameters]
        self.switch = button("Switch to the labelled model", bench.slot(self._switch_model))
        self._sentence = MarkupLabel("", "prose" if large else "hint")
        tools = [tool(self.log)] if self.chart.has_tails else []
        self._resize_tool = tool(self.resize_action, large)
        tools += [tool(self.export), self._resize_tool]
        self._tools = holder(row(*tools, spacing=0))
        title = MarkupLabel(self.chart.title, "heading")
        title.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        parameters = (row if large else column)(
            *(parameter.widget for parameter in self._parameters), spacing=14 * large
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
        self._state.changed.connect(self._show_controls)
        self._state.moved.connect(self._moved)
        bench.sampler.progressed.connect(self._progressed)
        bench.sampler.restarted.connect(self._restarted)

    def _action(self, title: str, tip: str, triggered: object) -> QAction:
        action = QAction(title, self, toolTip=tip or title)
        action.triggered.connect(triggered)
        return action

    def _toggle_log(self) -> None:
        self._state.update(log_charts=self._state.log_charts ^ {self.chart.name})

    def _resize(self) -> None:
        self._state.update(enlarged=None if self._large else self.chart.name)

    def _switch_model(self) -> None:
        self._bench.runs.set_model(Labelled(self._state.model.size, self._state.model.selection))

    def showEvent(self, _event: QShowEvent) -> None:
        self._show_controls()

    def _show_controls(self) -> None:
        state = self._state
        if not self.isVisible():
            return
        fits = self.chart.fits(state.model)
        self.switch.setVisible(not fits)
        self._sentence.say(self.chart.explanation(state.model)[0])
        self._tools.setVisible(not state.presenting)
        self.export.setEnabled(fits)
        self.log.setChecked(self.chart.name in state.log_charts)
        for parameter in self._parameters:
            parameter.show()
        if self._dressed is not state.dark:
            self._dressed = state.dark
            self.log.setIcon(icon("logarithm", state.style.muted))
            self.export.setIcon(icon("export", state.style.muted))
            self.resize_action.setIcon(
                icon("shrink" if self._large else "enlarge", state.style.muted)
            )
        if fits:
            self._timer.start(0)
        else:
            self._display(None)
            self.remark.say(self.chart.refusal(state.model) or "")

    def _progressed(self) -> None:
        if self.isVisible() and not self._timer.isActive():
            self._timer.start(_REFRESH_MILLISECONDS)

    def _restarted(self) -> None:
        """Nothing that was counted before may stay on show, or arrive late."""
        if self.chart.source != "run":
            self._era += 1
            self._built = None
            self._display(None)

    def _moved(self) -> None:
        state = self._state
        if not self.isVisible():
            return
        if self.chart.source == "run" and self.plots:
            moment = min(state.cursor.moment, len(state.run.arrows) + 1)
            time = state.cache.axis(state.options.even, state.options.unused).time_at(moment)
            self.plots[0].show_present(time, state.style, state.request.secret)
        elif state.options.no_spoilers:
            self._progressed()

    def _build(self) -> None:
        chart, era = self.chart, self._era
        if self._building or not self.isVisible() or not chart.fits(self._state.model):
            return
        request = self._bench.chart_request(chart)
        tally, formula = request.tally, chart.explanation(request.model)[1]
        source = (
            id(request.statistics) if chart.source not in ("", "run") else (tally.model, tally.seed)
        )
        key = source, tally.runs, request.style, request.run, request.log, request.parameters
        if key == self._built:
            return

        def finished(future: Future[tuple[Figure, bytes]]) -> None:
            if not isValid(self):
                return
            self._building = False
            if era == self._era:
                self._built, (figure, svg) = key, future.result()
                zoom = request.style.zoom * (1.1 if self._large else 0.85)
                self._formula.show_formula(formula, svg, request.style.ink, zoom)
                self._display(figure)
            self._progressed()

        self._building = True
        self._bench.jobs.submit(
            "chart", lambda: (chart.build(request), formula_svg(formula)), finished
        )

    def _display(self, figure: Figure | None) -> None:
        self.figure, style = figure, self._state.style
        plots = list(figure.plots) if figure else []
        while len(self.plots) < len(plots):
            self._add_plot()
        for index, view in enumerate(self.plots):
            view.setVisible(self.chart.fits(self._state.model))
            view.show_plot(plots[index] if plots else None, style)
        entries = {series.name: series for plot in plots for series in named_series(plot)}
        self._key.setText(
            " &nbsp; ".join(
                f'<b style="color:{colour_of(series)}">{_GLYPHS.get(type(series), "■")}</b>&nbsp;'
                + as_html(name).replace(" ", "&nbsp;")
                for name, series in entries.items()
            )
        )
        self._key.setVisible(self.chart.source != "run")
        self.remark.say(figure.remark if figure else "Counting…")
        self.remark.setVisible(self.chart.source != "run")
        QTimer.singleShot(0, self, self._moved)

    def _add_plot(self) -> None:
        # pyqtgraph takes a while to load, so the first frame doesn't wait for it.
        from .plot_view import PlotView

        view = PlotView()
        view.setAccessibleName(f"Chart: {self.chart.title}")
        view.pointed.connect(self._point)
        view.chosen.connect(self._choose)
        if self._large:
            view.setMinimumHeight(_LEAST_PLOT_HEIGHT)
            view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        else:
            view.setFixedHeight(132 if self.chart.source == "run" else 165)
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

    def _point(self, region: HitRegion | None) -> None:
        if region is None or (self.chart.source == "run" and self._state.request.secret):
            self._state.update(chart_pointer="")
        else:
            advice = " Click to see such a run." if region.run_request else ""
            self._state.update(chart_pointer=f"{region.text}.{advice}")

    def _choose(self, region: HitRegion) -> None:
        state = self._state
        if region.run_request:
            self._bench.attempt(self._bench.runs.grant, region.run_request)
        elif self.chart.source == "run" and state.view.shows_run:
            self._bench.playback.pause()
            state.move_to(
                state.cursor._replace(moment=state.playback_path.axis.moment_at_time(region.left))
            )
