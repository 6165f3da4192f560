"""A run as it is being looked at, and what its exports say of it."""

from dataclasses import dataclass, replace
from functools import cached_property

from moran_engine import Realisation, __version__
from moran_engine.files import Document, payload

from ..diagram.narration import parameters_markup, provenance
from ..diagram.options import END, Cursor, ViewOptions
from ..diagram.playback_path import PlaybackPath
from ..diagram.request import PictureRequest, RunCache, VisibleRange
from ..views import VIEWS, view_fields
from .keywords import as_typed
from .settings import Metadata, Settings

DENSE_NOTE = "Too dense for vector lines: they are an image, as on the screen."
_LONGEST_IN_CAPTION = 30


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

    @cached_property
    def flag_values(self) -> dict[str, object]:
        request = PictureRequest(RunCache(self.run), self.options)
        return VIEWS[self.options.name].flag_values(request)

    @property
    def caption(self) -> str:
        """With the view, and what it was given, such as the sample."""
        given = [
            f"{'sample' if name == 'of' else name} {text}"
            for name, value in self.flag_values.items()
            if len(text := as_typed(value)) <= _LONGEST_IN_CAPTION
        ]
        return f"{self.description} {', '.join([f'View {self.options.name}', *given])}."

    def metadata(self, with_run: bool, dense: bool = False) -> Metadata:
        description = f"{self.caption} {DENSE_NOTE}" if dense else self.caption
        return Metadata(
            self.title, description, self.notes, payload(self.document) if with_run else ""
        )

    def as_set(self, settings: Settings) -> "ExportSource":
        """With the title, and the direction and scale of time, as far as the settings give them."""
        time_right = settings.time == "right" if settings.time else self.options.time_right
        title = self.title if settings.title is None else settings.title
        even = self.options.even and not settings.true_time
        options = replace(self.options, time_right=time_right, even=even)
        # The visible range is in rows, which move with the scale.
        visible = self.visible if even == self.options.even else None
        return replace(self, options=options, title=title, visible=visible)

    def request(self, settings: Settings, cache: RunCache | None = None) -> PictureRequest:
        return PictureRequest(
            cache or RunCache(self.run),
            self.options,
            END if settings.extent == "whole" else self.cursor,
            settings.look,
            visible=self.visible if settings.extent == "visible" else None,
            title=self.title,
            subtitle=parameters_markup(self.run.model) if settings.parameters else "",
            caption=self.caption if settings.caption else "",
            legend=settings.legend,
            for_print=True,
        )

    def progress_range(self, path: PlaybackPath, settings: Settings) -> tuple[float, float]:
        """The part of the playback that a film or a series of steps shows."""
        if settings.extent == "whole":
            return 0.0, path.length
        if settings.extent == "visible" and self.visible:
            moments = map(path.axis.moment_at, (self.visible.top, self.visible.bottom))
            ends = [path.progress(self.cursor._replace(moment=moment)) for moment in moments]
            return min(ends), max(ends)
        return 0.0, path.progress(self.cursor)
