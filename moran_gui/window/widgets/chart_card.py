"""One chart with its controls and explanation: small in the side panel, or enlarged."""

import math
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QSizePolicy

from ...charts import CHARTS
from ...charts.drawing import named_series
from ...charts.plot import Dots, Figure, Line, Marker, Series, Whiskers, key_colours
from ...charts.statistics import ChartParameter, Source
from ...diagram.details import Detail
from ...lessons.schema import Controls
from ...scene.markup import as_html, as_plain
from ..control.charts import ChartController
from ..control.figures import Built, Figures
from ..state import ChartState, CurrentPicture, watch
from .icons import icon
from .parts import Formula, MarkupLabel, Slider, button, column, holder, row, show_words, tool
from .turns import TURNS

if TYPE_CHECKING:
    from .plot_view import PlotView

_LOG_STEPS = 200
_LEAST_PLOT_WIDTH, _LEAST_PLOT_HEIGHT = 280, 190
_LEAST_SIDE_PLOT_HEIGHT = 124
_LESSON_ZOOM = 1.25
# In a lower window, the side charts need the room of their formulas.
_LEAST_WINDOW_FOR_FORMULAS = 860
_GLYPHS = {Dots: "●", Line: "━", Marker: "▼", Whiskers: "I"}


def _key_entry(series: Series) -> str:
    colours = key_colours(series)
    glyph = _GLYPHS.get(type(series), "■" if len(colours) == 1 else "▮")
    swatch = "".join(f'<b style="color:{colour}">{glyph}</b>' for colour in colours)
    return f"{swatch}&nbsp;{as_html(series.name).replace(' ', '&nbsp;')}"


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
        # A lesson that holds controls back offers only the sliders that it sets.
        chosen = parameter.name in self._charts.parameters or self._current.offers(Controls.VIEWS)
        self.widget.setVisible(most > least and chosen and self._current.offers(Controls.CHART))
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
        figures: Figures,
    ) -> None:
        super().__init__()
        self.chart = CHARTS[name]
        self._large = large
        self._current = current
        self._charts = charts
        self._controller = controller
        self._figures = figures
        self.figure: Figure | None = None
        self.plots: list[PlotView] = []
        self._displayed: tuple[Built | None, int | None] | None = None
        self._arranged = 0, 0
        self._icon_colour = ""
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
        self.switch = button("Switch the model", partial(controller.apply_remedy, self.chart))
        self._sentence = MarkupLabel("", "prose" if large else "hint")
        tools = [tool(self.log)] if self.chart.has_tails else []
        self._resize_tool = tool(self.resize_action, large)
        tools += [tool(self.export), self._resize_tool]
        self._tools = holder(row(*tools, spacing=0))
        title = self._title = MarkupLabel(self.chart.title, "heading")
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
        current.watch_look(self._show_controls)
        watch(self._show_controls, charts)
        current.watch_playhead(self._moved)
        controller.watch_pointer(self._light_bar)
        figures.changed.connect(self._display)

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
        remedy = self._controller.remedy(self.chart)
        self.switch.setVisible(remedy is not None)
        if remedy:
            self.switch.setText(remedy[0])
            self.switch.setAccessibleName(remedy[0])
        self._title.say(self.chart.heading(current.options.hidden))
        self._sentence.say(self.chart.explanation(current.model)[0])
        explained = current.request.shows(Detail.EXPLANATION)
        self._sentence.setVisible(explained)
        self._show_formula_if_room()
        self._tools.setVisible(not current.presenting and current.offers(Controls.VIEWS))
        self.export.setEnabled(fits)
        self.log.setChecked(self.chart.name in self._charts.log_scales)
        for parameter in self._parameters:
            if fits:
                parameter.show()
            else:
                parameter.widget.hide()
        if self._icon_colour != current.style.muted:
            self._icon_colour = current.style.muted
            self.log.setIcon(icon("logarithm", current.style.muted))
            self.export.setIcon(icon("export", current.style.muted))
            self.resize_action.setIcon(
                icon("shrink" if self._large else "enlarge", current.style.muted)
            )
        self._display()
        if not fits:
            self.remark.say(self.chart.refusal(current.model) or "")

    def _show_formula_if_room(self) -> None:
        roomy = self._large or self.window().height() >= _LEAST_WINDOW_FOR_FORMULAS
        shows = self._current.request.shows
        self._formula.setVisible(roomy and shows(Detail.EXPLANATION) and shows(Detail.LAW))

    def _moved(self) -> None:
        current = self._current
        if self.isVisible() and self.chart.source is Source.RUN and self.plots:
            moment = min(current.cursor.moment, len(current.run.events) + 1)
            even = current.playback_path.axis.even
            axis = current.request.cache.axis(even, current.options.unused)
            self.plots[0].show_present(axis.time_at(moment), current.style, current.request.secret)

    def _light_bar(self) -> None:
        if self.isVisible() and self.plots:
            self.plots[0].light(self._controller.pointed_bar(self.chart), self._current.style.glow)

    def _display(self) -> None:
        fits, style = self.chart.fits(self._current.model), self._current.style
        if self._current.in_lesson:
            style = replace(style, zoom=max(style.zoom, _LESSON_ZOOM))
        built = self._figures.shown.get(self.chart.name) if fits else None
        only = self._charts.plot if self._large else None
        last = self._displayed
        if not self.isVisible() or (last and last[0] is built and last[1] == only and built):
            return
        figure = built.figure if built else None
        plots = list(figure.plots) if figure else []
        plots = plots[only - 1 : only] or plots if only else plots
        if len(self.plots) < len(plots):
            TURNS.take(self)
            return
        self._displayed, self.figure = (built, only), figure
        for index, view in enumerate(self.plots):
            view.setVisible(fits and index < (len(plots) or (1 if only else len(self.plots))))
            view.show_plot(plots[index] if index < len(plots) else None, style)
        if built:
            zoom = style.zoom * (1.1 if self._large else 0.85)
            self._formula.show_formula(built.formula, built.formula_svg, style.ink, zoom)
        entries = {series.name: series for plot in plots for series in named_series(plot)}
        self._key.setText(" &nbsp; ".join(map(_key_entry, entries.values())))
        self._key.setVisible(self.chart.source is not Source.RUN)
        if fits:
            self.remark.say(figure.remark if figure else "Counting…")
        self.remark.setVisible(self.chart.source is not Source.RUN)

    def draw(self) -> None:
        """Add a plot. That takes most of a frame, so each gets a turn of its own."""
        # The first frame doesn't wait for pyqtgraph.
        from .plot_view import PlotView

        view = PlotView()
        view.setAccessibleName(f"Chart: {self.chart.title}")
        view.changed.connect(self._moved)
        view.pointed.connect(partial(self._controller.point, self.chart))
        view.chosen.connect(partial(self._controller.click, self.chart))
        if self._large:
            view.setMinimumHeight(_LEAST_PLOT_HEIGHT)
        else:
            view.setMinimumHeight(_LEAST_SIDE_PLOT_HEIGHT)
        view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        self.plots.append(view)
        self._arrange()
        self._display()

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
        self._show_formula_if_room()
        self._arrange()
