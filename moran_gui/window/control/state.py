"""The one application state, which every widget observes."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from moran_engine import Realisation
from moran_engine.models.catalogue import TypedModel

from ...diagram.options import END, Cursor, ViewOptions, usual_k
from ...diagram.playback_path import PlaybackPath
from ...diagram.request import Hit, PictureRequest, RunCache, VisibleRange
from ...diagram.viewport import Viewport
from ...export.source import ExportSource
from ...scene.style import DARK, LIGHT, Style
from ...views import VIEWS, View


@dataclass(frozen=True)
class Preferences:
    """What is kept between starts."""

    theme: str = "system"
    reduced_motion: bool = False
    auto_next: bool = False
    speed: float = 1.0
    show_controls: bool = True
    show_charts: bool = True
    charts: tuple[str, ...] = ("ancestor", "run")


class State(QObject):
    """`moved` is for the cursor, the viewport and the pointer; `changed` is for all else.

    `model` and `seed` are those asked for, which a large run takes a moment to catch up with.
    """

    changed = Signal()
    moved = Signal()
    replaced = Signal()
    glided = Signal(object)
    noticed = Signal(str)

    def __init__(self, run: Realisation, seed: int, preferences: Preferences) -> None:
        super().__init__()
        self.cache, self.model, self.seed = RunCache(run), run.model, seed
        k = run.model.fit_count if isinstance(run.model, TypedModel) else usual_k(run.size)
        self.options, self.cursor, self.viewport = (
            ViewOptions(k=k).fitted(run),
            Cursor(),
            Viewport(),
        )
        self.visible: VisibleRange | None = None
        self.title = self.notes = ""
        self.path: Path | None = None
        self.hover: Hit | None = None
        self.chart_pointer = ""
        self.selected: int | None = None
        self.picked: tuple[int, ...] | None = None
        self.playing = self.editing = self.presenting = self.busy = self.dark = False
        # Only a fresh, ordinary run may enter the tally of runs watched.
        self.countable = False
        self.next_run = 0
        self.enlarged: str | None = None
        self.parameters: dict[str, int] = {}
        self.log_charts: frozenset[str] = frozenset()
        self.preferences = preferences
        self.mark_saved()

    @property
    def run(self) -> Realisation:
        return self.cache.run

    @property
    def view(self) -> View:
        return VIEWS[self.options.name]

    @property
    def style(self) -> Style:
        style = DARK if self.dark else LIGHT
        return style.for_slides() if self.presenting else style

    @property
    def request(self) -> PictureRequest:
        return PictureRequest(self.cache, self.options, self.cursor, self.style, title=self.title)

    @property
    def playback_path(self) -> PlaybackPath:
        return self.view.playback_path(self.request)

    @property
    def source(self) -> ExportSource:
        return ExportSource(
            self.run, self.options, self.cursor, self.visible, self.title, self.notes
        )

    @property
    def unsaved(self) -> bool:
        """Whether there is work that no seed or file could bring back."""
        arrows, texts = self._saved
        edited = self.run.origin.how == "edited" and self.run.field_arrows is not arrows
        return edited or (self.title, self.notes) != texts

    def position_as_shown(self, hit: Hit) -> int:
        """The line's number in the picture that was hit, which may be the shifted one."""
        shift = self.options.shift if self.options.name == "cyclic" and hit.panel else 0
        return (hit.position + shift - 1) % self.run.size + 1

    def mark_saved(self) -> None:
        self._saved: tuple[object, object] = self.run.field_arrows, (self.title, self.notes)

    def mark_unsaved(self) -> None:
        self._saved = None, None

    def update(self, **values: Any) -> None:
        """Set attributes, and tell the observers if any has changed."""
        different = [name for name, value in values.items() if getattr(self, name) != value]
        for name in different:
            setattr(self, name, values[name])
        if set(different) - {"cursor", "viewport", "hover", "chart_pointer"}:
            self.changed.emit()
        if different:
            self.moved.emit()

    def set_options(self, **changes: Any) -> None:
        options = replace(self.options, **changes).fitted(self.run)
        selected = self.selected if options.unused >= self.options.unused else None
        self.update(options=options, hover=None, selected=selected)

    def set_preferences(self, **changes: Any) -> None:
        self.update(preferences=replace(self.preferences, **changes))

    def move_to(self, cursor: Cursor, glide: bool = False) -> None:
        before = self.cursor
        if cursor == END:
            cursor = self.playback_path.cursor(self.playback_path.length, before)
        if glide:
            self.glided.emit(before)
        self.update(cursor=cursor)

    def show_run(self, run: Realisation, options: ViewOptions, cursor: Cursor) -> None:
        """Put another realisation in place: other arrows, or the same in another model."""
        if isinstance(run.model, TypedModel):
            options = replace(options, k=run.model.fit_count)
        if run.size != self.run.size and self.picked:
            self.picked = ()
        if run is not self.run:
            self.cache.forget()
            self.cache = RunCache(run)
        self.model, self.options = run.model, options.fitted(run)
        self.hover = self.selected = self.visible = None
        self.busy, self.editing = False, self.editing and self.view.editable
        self.cursor = Cursor(min(cursor.moment, len(run.arrows) + 1.0), min(cursor.stage, run.size))
        if cursor == END:
            self.cursor = self.playback_path.cursor(self.playback_path.length, self.cursor)
        self.changed.emit()
        self.moved.emit()

    def begin(
        self,
        run: Realisation,
        options: ViewOptions,
        cursor: Cursor,
        texts: tuple[str, str] = ("", ""),
    ) -> None:
        """Start on another document. Whoever calls this has asked about unsaved work."""
        self.title, self.notes = texts
        self.path, self.viewport, self.editing = None, Viewport(), False
        if run.seed is not None and run.seed != self.seed:
            self.seed, self.next_run = run.seed, 0
        if run.seed is not None:
            self.next_run = max(self.next_run, run.origin.run + 1)
        self._saved = run.field_arrows, texts
        self.show_run(run, options, cursor)
        self.replaced.emit()
