"""All the states, and the changes that have to keep several of them in step.

Controllers get this. A widget gets only the states that it uses.
"""

from dataclasses import replace

from moran_engine import Realisation

from ...diagram.options import END, Cursor, ViewOptions, usual_k
from ...diagram.request import RunCache
from ...diagram.viewport import Viewport
from .appearance import AppearanceState, Preferences
from .current import CurrentPicture
from .document import DocumentState
from .notices import Notices
from .observable import together
from .viewing import (
    ChartState,
    CursorState,
    LessonState,
    PlaybackState,
    PointerState,
    SelectionState,
    ViewState,
)


class AppState:
    def __init__(self, run: Realisation, seed: int, preferences: Preferences) -> None:
        k = run.model.fit_count if run.model.has_types else usual_k(run.size)
        self.document = DocumentState(RunCache(run), run.model, seed)
        self.document.mark_saved()
        self.viewing = ViewState(ViewOptions(k=k).fitted(run))
        self.playhead = CursorState()
        self.playback = PlaybackState()
        self.pointer = PointerState()
        self.selection = SelectionState()
        self.charts = ChartState()
        self.appearance = AppearanceState(preferences)
        self.lesson = LessonState()
        self.notices = Notices()
        # What has been worked out elsewhere about the run that is about to be shown.
        self.prepared: RunCache | None = None
        self.current = CurrentPicture(
            self.document, self.viewing, self.playhead, self.playback, self.appearance, self.lesson
        )

    def set_options(self, options: ViewOptions) -> None:
        with together():
            if self.viewing.options.unused and not options.unused:
                # The selected arrow may be one that is no longer drawn.
                self.selection.arrow = None
            self.viewing.options = options.fitted(self.document.run)
            self.pointer.hover = None

    def move_to(self, cursor: Cursor) -> None:
        if cursor == END:
            path = self.current.playback_path
            cursor = path.cursor(path.length, self.playhead.cursor)
        self.playhead.cursor = cursor

    def show_run(self, run: Realisation, options: ViewOptions, cursor: Cursor) -> None:
        """Put another realisation in place: other arrows, or the same in another model."""
        document = self.document
        if run.model.has_types:
            options = replace(options, k=(run.types or "").count("A"))
        with together():
            if run.size != document.run.size and self.selection.picked:
                self.selection.picked = ()
            if run is not document.run:
                document.cache.forget()
                ready, self.prepared = self.prepared, None
                document.cache = ready if ready and ready.run is run else RunCache(run)
            document.model = run.model
            document.busy = False
            self.viewing.options = options.fitted(run)
            self.viewing.editing &= self.current.view.editable
            self.pointer.hover = None
            self.selection.arrow = None
            self.move_to(
                Cursor(min(cursor.moment, len(run.events) + 1.0), min(cursor.stage, run.size))
            )
            if cursor == END:
                self.move_to(END)

    def begin(
        self,
        run: Realisation,
        options: ViewOptions,
        cursor: Cursor,
        title: str = "",
        notes: str = "",
        countable: bool = False,
    ) -> None:
        """Start on another document. Whoever calls this has asked about unsaved work."""
        document = self.document
        with together():
            document.title = title
            document.notes = notes
            document.path = None
            document.countable = countable
            if run.seed is not None:
                first_unused = document.next_run if run.seed == document.seed else 0
                document.seed = run.seed
                document.next_run = max(first_unused, run.origin.run + 1)
            self.playhead.viewport = Viewport()
            self.viewing.editing = False
            self.show_run(run, options, cursor)
            document.mark_saved()
            document.replaced.emit()
