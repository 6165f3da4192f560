"""A chart as it is exported: its figure, its scene and what it says of itself."""

from dataclasses import dataclass, replace

from moran_engine import MoranError, __version__

from ..charts.drawing import ChartPage, ChartWords
from ..charts.plot import Figure
from ..charts.statistics import Chart, ChartRequest, K, Source
from ..diagram.details import Detail
from ..diagram.narration import parameters, parameters_markup, provenance
from ..scene.markup import counted
from ..scene.shapes import Scene
from .fitting import Economy, TooSmallError, Trial, at_size, best_trial, check_text, finished
from .pages import Pages
from .settings import Metadata, Settings
from .whole_slide import is_whole_slide, on_slides, picture_size_cm

_FULL_MERIT = 40.0


@dataclass(frozen=True)
class ChartSource:
    """`title` is the user's own, and stands over the chart."""

    chart: Chart
    request: ChartRequest
    title: str = ""

    @property
    def metadata(self) -> Metadata:
        tally, run = self.request.tally, self.request.run
        origin = f"{parameters(tally.model)}, seed {tally.seed}"
        if self.chart.source is Source.RUN and run:
            origin = provenance(run)
        elif self.chart.source is not Source.NOTHING:
            origin += f", {tally.runs} runs"
        return Metadata(self.title or self.chart.title, f"moran-animator {__version__}: {origin}.")

    def as_set(self, settings: Settings) -> "ChartSource":
        return self if settings.title is None else replace(self, title=settings.title)

    def figure(self, settings: Settings) -> Figure:
        """The run on show is marked, and distances are given, only on request."""
        keeps_run = settings.this_run or self.chart.source is Source.RUN
        run = self.request.run if keeps_run else None
        hidden = self.request.hidden | (set() if settings.verdict else {Detail.EXPLANATION})
        request = replace(self.request, style=settings.look, run=run, hidden=hidden)
        figure = self.chart.build(request)
        if settings.plot is None:
            return figure
        if settings.plot > len(figure.plots):
            has = counted(len(figure.plots), "plot")
            raise MoranError(f"The chart {self.chart.name} has {has}, so no plot {settings.plot}.")
        return replace(figure, plots=[figure.plots[settings.plot - 1]])

    def _parameters(self, figure: Figure) -> str:
        request = self.request
        sliders = (
            f"${one.label.strip('$')} = {one.value(request.model, request.parameters)}$"
            for one in self.chart.parameters
            if one.label.startswith("$") and not (request.model.has_types and one is K)
        )
        text = figure.parameters or ", ".join([parameters_markup(request.model), *sliders])
        runs = f"; {counted(request.tally.runs, 'run')}" if self.chart.source.counts_runs else ""
        return text + runs

    def words(self, figure: Figure, settings: Settings) -> ChartWords:
        return ChartWords(
            self.title,
            self._parameters(figure) if settings.parameters else "",
            self.metadata.description if settings.caption else "",
            figure.remark if settings.verdict else "",
        )

    def pages(self, settings: Settings) -> Pages:
        """Raises `MoranError`, with a size that would do, if the chart can't be legible."""
        figure = self.figure(settings)
        words = self.words(figure, settings)
        words = words._replace(title="") if is_whole_slide(settings) else words

        def fitted(width_cm: float, height_cm: float | None) -> Pages:
            width_cm, height_cm = picture_size_cm(settings, width_cm, height_cm)
            scenes: dict[Economy, Scene] = {}

            def attempt(economy: Economy) -> Trial:
                units = settings.units_per_cm / economy.scale
                size = width_cm * units, height_cm and height_cm * units
                room = economy.without, economy.least_text(settings)
                page = ChartPage(figure, settings.look, size, words, settings.legend, *room)
                if not page.fits:
                    raise TooSmallError("the plot would be too small for its axes")
                check_text(page.scene)
                scenes[economy] = page.scene
                return Trial(economy, _FULL_MERIT * page.roominess, frozenset(page.omitted))

            economy, _, omitted = best_trial(attempt, settings, may_move=False)
            return Pages.of(finished(scenes[economy], economy), omitted)

        several = len(figure.plots) > 1
        advice = " Or choose one of its plots." if several else ""
        pages = at_size(fitted, settings, 17 if several else 11, advice)
        return (
            on_slides(pages, self.metadata.title, settings) if is_whole_slide(settings) else pages
        )
