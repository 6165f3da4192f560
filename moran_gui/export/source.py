"""A run as it is being looked at, and the scenes that its exports show."""

from dataclasses import dataclass, replace

from moran_engine import Realisation, __version__
from moran_engine.files import Document, payload

from ..diagram.narration import provenance
from ..diagram.options import END, Cursor, ViewOptions
from ..diagram.request import PictureRequest, RunCache, VisibleRange
from ..scene.shapes import Scene
from ..views import VIEWS, view_fields
from .settings import Metadata, Settings

_ROW = 21.0
_WIDEST_CM, _TALLEST_CM = 17.0, 21.0
DENSE_NOTE = "Too dense for vector lines: they are an image, as on the screen."


@dataclass(frozen=True)
class ExportSource:
    run: Realisation
    options: ViewOptions
    cursor: Cursor = END
    visible: VisibleRange | None = None
    title: str = ""
    notes: str = ""

    @property
    def document(self) -> Document:
        return Document(self.run, self.title, self.notes, view_fields(self.options, self.cursor))

    @property
    def description(self) -> str:
        return f"moran-animator {__version__}: {provenance(self.run, rounded=False)}."

    def metadata(self, with_run: bool, dense: bool = False) -> Metadata:
        description = f"{self.description} {DENSE_NOTE}" if dense else self.description
        return Metadata(
            self.title, description, self.notes, payload(self.document) if with_run else ""
        )

    def request(self, settings: Settings, cache: RunCache | None = None) -> PictureRequest:
        return PictureRequest(
            cache or RunCache(self.run),
            self.options,
            END if settings.extent == "whole" else self.cursor,
            settings.look,
            visible=self.visible if settings.extent == "visible" else None,
            title=self.title,
            caption=self.description if settings.caption else "",
            legend=settings.legend,
            for_print=True,
        )

    def usual_width_cm(self, settings: Settings) -> float:
        natural = 2 + VIEWS[self.options.name].breadth * max(7.0, 1.15 * self.run.size)
        return round(2 * min(natural, _WIDEST_CM) * settings.look.zoom) / 2


def picture_scene(source: ExportSource, settings: Settings, cache: RunCache | None = None) -> Scene:
    """Without a height, the picture is as tall as its arrows need, up to a page."""
    view, units = VIEWS[source.options.name], settings.units_per_cm
    width = (settings.width_cm or source.usual_width_cm(settings)) * units
    request = replace(source.request(settings, cache), width=width, height=1000)
    request = replace(request, legend_keys=frozenset(view.draw(request).keys))
    if settings.height_cm:
        return view.draw(replace(request, height=settings.height_cm * units)).scene
    panel = view.draw(request).panels[0]
    around = request.height - panel.rect.height
    tallest = max(0.6 * width, _TALLEST_CM * units - around)
    tallest = 0.45 * width if settings.style == "slides" else tallest
    lines = max(110.0, _ROW * panel.visible.span)
    lines = 0.6 * width if lines > 8 * tallest else min(lines, tallest)
    return view.draw(replace(request, height=round(around + lines))).scene
