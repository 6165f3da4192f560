"""A film of the playback: the scene of each of its frames."""

from dataclasses import replace

from ..diagram.options import Cursor
from ..diagram.request import PictureRequest
from ..diagram.viewport import Viewport, lines_height
from ..scene.shapes import Scene
from ..views import VIEWS, Player
from .settings import FRAME_RATE, Settings
from .source import ExportSource

_HEIGHT_IN_UNITS = 600.0


class Film:
    """The playback from the start, with a pause on the last picture."""

    def __init__(self, source: ExportSource, settings: Settings) -> None:
        width, height = (side - side % 2 for side in settings.film_size)
        self.size = width, height
        self.frames = max(2, round(settings.seconds * FRAME_RATE))
        self.description = source.description
        self._view = VIEWS[source.options.name]
        self._player = Player()
        units = _HEIGHT_IN_UNITS / settings.look.zoom
        self._request = replace(
            source.request(settings), width=units * width / height, height=units
        )
        self._path = self._view.playback_path(self._request)
        self._first, self._last = self._progress_range(source, settings)

    def _progress_range(self, source: ExportSource, settings: Settings) -> tuple[float, float]:
        path = self._path
        if settings.extent == "whole":
            return 0.0, path.length
        if settings.extent == "visible" and source.visible:
            moments = map(path.axis.moment_at, (source.visible.top, source.visible.bottom))
            ends = [path.progress(source.cursor._replace(moment=moment)) for moment in moments]
            return min(ends), max(ends)
        return 0.0, path.progress(source.cursor)

    def request(self, frame: int) -> PictureRequest:
        resting_frames = min(FRAME_RATE, self.frames // 8)
        part = min(1.0, frame / max(1, self.frames - 1 - resting_frames))
        cursor = self._path.cursor(self._first + part * (self._last - self._first), Cursor())
        request = replace(self._request, cursor=cursor, flying=part < 1)
        if request.visible is None and self._view.shows_run:
            height = lines_height(request.width, request.height, request.options.time_right)
            return replace(request, visible=Viewport().visible(self._path, cursor, height))
        return request

    def scene(self, frame: int) -> Scene:
        return self._player.picture(self._view, self.request(frame)).scene
