"""What is on show, worked out from the states. Nothing can be changed through it."""

import time

from moran_engine import Realisation
from moran_engine.models import Model

from ...diagram.options import Cursor, ViewOptions
from ...diagram.playback_path import PlaybackPath
from ...diagram.request import PictureRequest, VisibleRange
from ...export.source import ExportSource
from ...lessons.schema import Controls
from ...scene.style import Style
from ...views import VIEWS, View
from .appearance import AppearanceState, Preferences
from .document import DocumentState
from .observable import Event, Watcher, watch
from .viewing import CursorState, LessonState, PlaybackState, ViewState

_LEAST_GAP_SECONDS = 0.04


class CurrentPicture:
    def __init__(
        self,
        document: DocumentState,
        viewing: ViewState,
        playhead: CursorState,
        playback: PlaybackState,
        appearance: AppearanceState,
        lesson: LessonState,
    ) -> None:
        self._document = document
        self._viewing = viewing
        self._playhead = playhead
        self._playback = playback
        self._appearance = appearance
        self._lesson = lesson
        self._request: PictureRequest | None = None
        self._moved = Event[[]]()
        self._moved_time = 0.0
        watch(self._pass_on_movement, playhead)

    def watch_look(self, watcher: Watcher) -> None:
        """Call it when the run, the view, the style or what a lesson offers changes."""
        watch(watcher, self._document, self._viewing, self._appearance, self._lesson)

    def watch_frames(self, watcher: Watcher) -> None:
        """Call it then too, and whenever playback moves."""
        self.watch_look(watcher)
        watch(watcher, self._playhead, self._playback)

    def watch_playhead(self, watcher: Watcher) -> None:
        """As `watch_frames`, but during playback at most some twenty times a second."""
        self.watch_look(watcher)
        watch(watcher, self._playback)
        self._moved.connect(watcher)

    def _pass_on_movement(self) -> None:
        now = time.perf_counter()
        if not self.playing or now - self._moved_time >= _LEAST_GAP_SECONDS:
            self._moved_time = now
            self._moved.emit()

    @property
    def run(self) -> Realisation:
        return self._document.run

    @property
    def model(self) -> Model:
        """The model asked for, which the run may still have to catch up with."""
        return self._document.model

    @property
    def options(self) -> ViewOptions:
        return self._viewing.options

    @property
    def view(self) -> View:
        return VIEWS[self.options.name]

    @property
    def editing(self) -> bool:
        return self._viewing.editing

    @property
    def cursor(self) -> Cursor:
        return self._playhead.cursor

    @property
    def playing(self) -> bool:
        return self._playback.playing

    @property
    def style(self) -> Style:
        return self._appearance.style

    @property
    def presenting(self) -> bool:
        return self._appearance.presenting

    @property
    def preferences(self) -> Preferences:
        return self._appearance.preferences

    @property
    def speed(self) -> float:
        return self._lesson.speed if self._lesson.active else self.preferences.speed

    @property
    def in_lesson(self) -> bool:
        return self._lesson.active

    def offers(self, controls: Controls) -> bool:
        return self._lesson.controls is None or controls in self._lesson.controls

    @property
    def request(self) -> PictureRequest:
        cache, title, last = self._document.cache, self._document.title, self._request
        options, cursor, style = self._viewing.options, self._playhead.cursor, self.style
        look = cache, options, style, title
        if last is None or look != (last.cache, last.options, last.style, last.title):
            last = self._request = PictureRequest(cache, options, cursor, style, title=title)
        elif cursor != last.cursor:
            last = self._request = last.changed(cursor=cursor)
        return last

    @property
    def playback_path(self) -> PlaybackPath:
        """Several widgets ask for it in every frame."""
        request = self.request
        key = request.options, request.secret, int(min(request.cursor.stage, request.run.size))
        return request.cache.keep("playback path", key, lambda: self.view.playback_path(request))

    @property
    def visible(self) -> VisibleRange | None:
        return self.visible_at(self.cursor)

    def visible_at(self, cursor: Cursor) -> VisibleRange | None:
        """The levels in view, once any zoom has settled. None if the picture is not of the run."""
        if not self.view.shows_run:
            return None
        playhead = self._playhead
        return playhead.viewport.visible(self.playback_path, cursor, playhead.lines_height)

    @property
    def source(self) -> ExportSource:
        texts = self._document.title, self._document.notes
        return ExportSource(self.run, self.options, self.cursor, self.visible, *texts)
