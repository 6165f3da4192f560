"""A run as it is being looked at, and the scenes that its exports show."""

from dataclasses import dataclass, replace

from moran_engine import Realisation, __version__
from moran_engine.files.document import Document
from moran_engine.files.embedded import payload

from ..diagram.narration import provenance
from ..diagram.options import END, Cursor, ViewOptions, view_fields
from ..diagram.scene import Scene
from ..diagram.shot import Shot, Study, Window
from ..diagram.views import VIEWS
from .settings import Settings, Stamp

_ROW = 21.0
_WIDEST_CM, _TALLEST_CM = 17.0, 21.0
DENSE_NOTE = "Too dense for vector lines: they are an image, as on the screen."


@dataclass(frozen=True)
class Subject:
    run: Realisation
    options: ViewOptions
    cursor: Cursor = END
    window: Window | None = None
    title: str = ""
    notes: str = ""

    @property
    def document(self) -> Document:
        return Document(self.run, self.title, self.notes, view_fields(self.options, self.cursor))

    @property
    def description(self) -> str:
        return f"moran-animator {__version__}: {provenance(self.run)}."

    def stamp(self, with_run: bool, dense: bool = False) -> Stamp:
        description = f"{self.description} {DENSE_NOTE}" if dense else self.description
        return Stamp(
            self.title, description, self.notes, payload(self.document) if with_run else ""
        )

    def shot(self, settings: Settings, study: Study | None = None) -> Shot:
        return Shot(
            study or Study(self.run),
            self.options,
            END if settings.extent == "whole" else self.cursor,
            settings.look,
            window=self.window if settings.extent == "visible" else None,
            title=self.title,
            caption=self.description if settings.caption else "",
            legend=settings.legend,
            for_print=True,
        )

    def usual_width_cm(self, settings: Settings) -> float:
        natural = 2 + VIEWS[self.options.name].breadth * max(7.0, 1.15 * self.run.size)
        return round(2 * min(natural, _WIDEST_CM) * settings.look.zoom) / 2


def picture_scene(subject: Subject, settings: Settings, study: Study | None = None) -> Scene:
    """Without a height, the picture is as tall as its arrows need, up to a page."""
    view, units = VIEWS[subject.options.name], settings.units_per_cm
    width = (settings.width_cm or subject.usual_width_cm(settings)) * units
    shot = replace(subject.shot(settings, study), width=width, height=1000)
    shot = replace(shot, legend_keys=frozenset(view.draw(shot).keys))
    if settings.height_cm:
        return view.draw(replace(shot, height=settings.height_cm * units)).scene
    frame = view.draw(shot).frames[0]
    around = shot.height - frame.rect.height
    tallest = max(0.6 * width, _TALLEST_CM * units - around)
    tallest = 0.45 * width if settings.style == "slides" else tallest
    lines = max(110.0, _ROW * frame.window.span)
    lines = 0.6 * width if lines > 8 * tallest else min(lines, tallest)
    return view.draw(replace(shot, height=round(around + lines))).scene
