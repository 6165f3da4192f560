"""Films, of the playback or of a chart as its runs come in: the scene of each frame."""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import lru_cache

from moran_engine import MoranError

from ..charts.collecting import statistics_on_the_way
from ..charts.drawing import ChartPage
from ..diagram.options import Cursor
from ..diagram.request import PictureRequest
from ..diagram.viewport import Viewport, lines_height
from ..scene.shapes import Scene
from ..views import VIEWS, Player
from .chart_source import ChartSource
from .settings import FRAME_RATE, Settings
from .source import ExportSource

_HEIGHT_IN_UNITS, _CHART_HEIGHT_IN_UNITS = 600.0, 380.0
_MOST_COUNTS = 120


class Film(ABC):
    """It rests on its last picture: for `end_pause` more seconds, or else within its length."""

    def __init__(self, settings: Settings, description: str) -> None:
        width, height = (side - side % 2 for side in settings.film_size)
        self.size = width, height
        self.description = description
        self.loops = not settings.once
        self.frames = max(2, round(settings.seconds * FRAME_RATE))
        self._moving_frames = self.frames - min(FRAME_RATE, self.frames // 8)
        if settings.end_pause is not None:
            self._moving_frames = self.frames
            self.frames += round(settings.end_pause * FRAME_RATE)

    def part(self, frame: int) -> float:
        """How far it has come, from 0 to 1."""
        return min(1.0, frame / max(1, self._moving_frames - 1))

    def size_in_units(self, height: float) -> tuple[float, float]:
        return height * self.size[0] / self.size[1], height

    @abstractmethod
    def scene(self, frame: int) -> Scene: ...


class RunFilm(Film):
    def __init__(self, source: ExportSource, settings: Settings) -> None:
        super().__init__(settings, source.description)
        self._view = VIEWS[source.options.name]
        self._player = Player()
        width, height = self.size_in_units(_HEIGHT_IN_UNITS / settings.look.zoom)
        self._request = replace(source.request(settings), width=width, height=height)
        self._path = self._view.playback_path(self._request)
        self._first, self._last = source.progress_range(self._path, settings)

    def request(self, frame: int) -> PictureRequest:
        part = self.part(frame)
        cursor = self._path.cursor(self._first + part * (self._last - self._first), Cursor())
        request = replace(self._request, cursor=cursor, flying=part < 1)
        if request.visible is None and self._view.shows_run:
            height = lines_height(request.width, request.height, request.options.time_right)
            return replace(request, visible=Viewport().visible(self._path, cursor, height))
        return request

    def scene(self, frame: int) -> Scene:
        return self._player.picture(self._view, self.request(frame)).scene


def check_converges(chart: ChartSource) -> None:
    if not chart.chart.source.counts_runs:
        raise MoranError(f"The chart {chart.chart.name} counts no runs, so it makes no film.")
    if chart.request.tally.runs < 2:
        raise MoranError("A film of a chart needs at least 2 runs.")


def chart_frame(chart: ChartSource, settings: Settings, last: ChartSource | None = None) -> Scene:
    """One frame of a chart's film, on the axes of the `last`. It always says how many runs."""
    figure, (across, down) = chart.figure(settings), settings.film_size
    if last is not None:
        pairs = zip(figure.plots, last.figure(settings).plots, strict=True)
        figure = replace(figure, plots=[replace(one, x=end.x, y=end.y) for one, end in pairs])
    words = chart.words(figure, replace(settings, parameters=True))
    height = _CHART_HEIGHT_IN_UNITS * len(figure.plots) ** 0.25 / settings.look.zoom
    size = height * across / down, height
    return ChartPage(figure, settings.look, size, words, settings.legend).scene


class ChartFilm(Film):
    """The seed's first runs are counted afresh, from 1 up, by a constant factor a second."""

    def __init__(self, chart: ChartSource, settings: Settings) -> None:
        check_converges(chart)
        super().__init__(settings, chart.metadata.description)
        tally, count = chart.request.tally, min(_MOST_COUNTS, self._moving_frames)
        wanted = [round(tally.runs ** (step / (count - 1))) for step in range(count)]
        charts = [
            replace(chart, request=replace(chart.request, statistics=statistics))
            for statistics in statistics_on_the_way(
                tally.model, tally.seed, wanted, chart.chart.source
            )
        ]
        self._count = count
        self._scene = lru_cache(1)(lambda step: chart_frame(charts[step], settings, charts[-1]))

    def scene(self, frame: int) -> Scene:
        return self._scene(int(self.part(frame) * (self._count - 1)))
