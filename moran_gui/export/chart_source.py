"""A chart as it is exported: its figure, its scene and what it says of itself."""

from dataclasses import dataclass, replace

from moran_engine import __version__

from ..charts.drawing import chart_scene
from ..charts.plot import Figure
from ..charts.statistics import Chart, ChartRequest, Source
from ..diagram.narration import parameters, provenance
from ..scene.shapes import Scene
from .settings import Metadata, Settings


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

    def figure(self, settings: Settings) -> Figure:
        return self.chart.build(replace(self.request, style=settings.look))

    def scene(self, settings: Settings) -> Scene:
        figure, units = self.figure(settings), settings.units_per_cm
        width = settings.width_cm or (11 if len(figure.plots) == 1 else 17) * settings.look.zoom
        height = None if settings.height_cm is None else settings.height_cm * units
        caption = self.metadata.description if settings.caption else ""
        size = width * units, height
        return chart_scene(figure, settings.look, size, settings.legend, caption, self.title)
