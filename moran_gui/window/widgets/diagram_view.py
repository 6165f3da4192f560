"""The diagram: it prepares a picture for each frame, and paints it."""

import contextlib
import math
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future

from PySide6.QtCore import QRect, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget
from shiboken6 import isValid

from ...diagram.picture import Picture
from ...diagram.request import PictureRequest
from ...export.qt.painter import qt_colour
from ...scene.shapes import Rect
from ...views import Player, Stretch
from ..control.jobs import Jobs
from ..control.playback import frame_milliseconds
from ..control.zoom import Zoom
from ..state import CurrentPicture, PointerState, SelectionState, watch
from .canvas import Canvas
from .motion import Motion

_SETTLE_MILLISECONDS = 150
# The room that the fullest view needs, and how small its text may get to give it that.
_NEEDED_WIDTH, _NEEDED_HEIGHT, _LEAST_ZOOM = 560, 400, 2 / 3
# A lesson's tiny populations are drawn larger.
_FEW_LINES, _WIDTH_FOR_FEW_LINES, _ZOOM_FOR_FEW_LINES = 6, 360, 1.35


@contextlib.contextmanager
def _faults_reported() -> Iterator[None]:
    """PySide can crash on an exception that leaves an event which our own call has caused."""
    try:
        yield
    except Exception as error:
        sys.excepthook(type(error), error, error.__traceback__)


class DiagramView(QWidget):
    """`prepare_frame` does all the work that has effects. Painting only shows its result."""

    first_painted = Signal()
    _frame_wanted = Signal()

    def __init__(
        self,
        current: CurrentPicture,
        pointer: PointerState,
        selection: SelectionState,
        zoom: Zoom,
        jobs: Jobs,
    ) -> None:
        super().__init__()
        self._current = current
        self._pointer = pointer
        self._selection = selection
        self._zoom = zoom
        self.motion = Motion(current)
        self._jobs = jobs
        self._player = Player(self._build_elsewhere)
        self._canvas = Canvas()
        self._painted = False
        self._picture: Picture | None = None
        self._stale = True
        self.dragging = False
        # An arrow that is being dragged: its tail, its head and its moment.
        self.draft: tuple[float, float, float] | None = None
        self._next_frame = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._next_frame.timeout.connect(self._prepare_if_visible)
        # Unlike a timer, this comes before Qt repaints, so controls and diagram share one turn.
        self._frame_wanted.connect(self._prepare_if_stale, Qt.ConnectionType.QueuedConnection)
        self.setAccessibleName("Diagram of the run")
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(240, 180)
        current.watch_look(self._fit_zoom)
        current.watch_frames(self.ask_for_frame)
        watch(self.ask_for_frame, pointer, selection)

    @property
    def scale(self) -> float:
        """Points to a unit of the scene. In a small room the picture shrinks as a whole."""
        current = self._current
        needed_width, most = _NEEDED_WIDTH, current.style.zoom
        if current.in_lesson and current.run.size <= _FEW_LINES:
            needed_width = min(needed_width, round(_WIDTH_FOR_FEW_LINES * current.view.breadth))
            most = max(most, _ZOOM_FOR_FEW_LINES)
        fitting = min(self.width() / needed_width, self.height() / _NEEDED_HEIGHT)
        return min(most, max(_LEAST_ZOOM, fitting))

    def ask_for_frame(self) -> None:
        self._stale = True
        self._frame_wanted.emit()

    def replay_animation(self) -> None:
        self.motion.replay()
        self.ask_for_frame()

    def _request(self) -> PictureRequest:
        current, motion, scale = self._current, self.motion, self.scale
        return current.request.changed(
            width=self.width() / scale,
            height=self.height() / scale,
            pixels_per_unit=scale * self.devicePixelRatioF(),
            cursor=motion.cursor,
            visible=motion.visible,
            flying=(current.playing or motion.moving) and not current.preferences.reduced_motion,
            slide=motion.slide,
            hover=self._pointer.hover,
            lit=self._pointer.lit,
            selected=self._selection.arrow,
            picked=self._selection.picked or (),
            draft=self.draft,
            with_words=False,
        )

    def _build_elsewhere(self, build: Callable[[], Stretch]) -> None:
        def work() -> Stretch:
            stretch = build()
            _ = stretch.diagram.index.overhang
            return stretch

        def finished(future: Future[Stretch]) -> None:
            if isValid(self):
                self._player.receive(None if future.exception() else future.result())
                future.result()

        self._jobs.submit("scene", work, finished)

    def prepare_frame(self) -> Picture:
        """Make the picture of this instant, and have what has changed in it painted."""
        self._next_frame.stop()
        self.motion.advance(self.dragging)
        self._stale = False
        picture = self._picture = self._player.picture(self._current.view, self._request())
        if self.motion.moving and not self._current.playing:
            self._next_frame.start(frame_milliseconds(self.screen()))
        elif picture.diagram.approximate and not self._current.playing:
            self._next_frame.start(_SETTLE_MILLISECONDS)
        scale = self.scale
        for rect in self._canvas.show(picture, picture.request.pixels_per_unit):
            left, top = math.floor(scale * rect.x), math.floor(scale * rect.y)
            right, bottom = math.ceil(scale * rect.right), math.ceil(scale * rect.bottom)
            self.update(left, top, right - left, bottom - top)
        return picture

    def _prepare_if_visible(self) -> None:
        if self.isVisible():
            self.prepare_frame()

    def _prepare_if_stale(self) -> None:
        if self._stale:
            self._prepare_if_visible()

    @property
    def picture(self) -> Picture:
        """What is on the screen, or will be as soon as it is painted."""
        return self.prepare_frame() if self._stale or self._picture is None else self._picture

    def _fit_zoom(self) -> None:
        """The usual zoom follows the room at once."""
        if self._zoom.set_size(self.width() / self.scale, self.height() / self.scale):
            self.motion.visible = None

    def showEvent(self, _event: QShowEvent) -> None:
        with _faults_reported():
            self.prepare_frame()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._stale = True
        with _faults_reported():
            self._fit_zoom()
            self._prepare_if_visible()

    def paintEvent(self, event: QPaintEvent) -> None:
        scale, ratio = self.scale, self.devicePixelRatioF()
        region: list[QRect] = list(event.region())  # type: ignore[call-overload]
        rects = [
            Rect(one.x() / scale, one.y() / scale, one.width() / scale, one.height() / scale)
            for one in region
        ]
        background = qt_colour(self._current.style.background)
        with QPainter(self) as painter:
            for rect in region:
                painter.fillRect(rect, background)
            painter.scale(1 / ratio, 1 / ratio)
            self._canvas.paint(painter, None if region == [self.rect()] else rects)
        if not self._painted:
            self._painted = True
            QTimer.singleShot(0, self, self.first_painted.emit)
