"""The diagram: it paints the present scene, and turns the mouse into hits and drags."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from moran_engine import Arrow

from ...diagram.frame import Frame
from ...diagram.sheet import Sheet
from ...diagram.shot import Hit, Window
from ...diagram.viewport import panned
from ..control.bench import Bench
from ..control.playback import FRAME_MILLISECONDS
from .motion import Motion
from .screen import ScreenPainter

_DRAG_PIXELS = 5
_END_PIXELS = 22
# The room that the fullest view needs, and how small its text may get to give it that.
_NEEDED_WIDTH, _NEEDED_HEIGHT, _LEAST_ZOOM = 560, 400, 2 / 3


class _Press(NamedTuple):
    point: QPointF
    hit: Hit | None
    window: Window | None


class DiagramView(QWidget):
    wants_menu = Signal(QPoint, bool)

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._state = bench, bench.state
        self.motion, self._screen = Motion(bench.state), ScreenPainter()
        self._sheet: Sheet | None = None
        self._press: _Press | None = None
        self._dragging = False
        self._draft: tuple[float, float, float] | None = None
        self._next_frame = QTimer(self, singleShot=True, interval=FRAME_MILLISECONDS)
        self._next_frame.timeout.connect(self.update)
        self.setAccessibleName("Diagram of the run")
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(320, 180)
        self._state.moved.connect(self.update)
        self._state.glided.connect(self.motion.glide_from)

    @property
    def zoom(self) -> float:
        """Points to a unit of the scene. In a small room the picture shrinks as a whole."""
        fitting = min(self.width() / _NEEDED_WIDTH, self.height() / _NEEDED_HEIGHT)
        return min(self._state.style.zoom, max(_LEAST_ZOOM, fitting))

    def lay_out(self) -> Sheet:
        """Build the scene of this instant."""
        state, motion, zoom = self._state, self.motion, self.zoom
        motion.tick()
        shot = replace(state.shot, width=self.width() / zoom, height=self.height() / zoom)
        shot = replace(shot, cursor=motion.cursor())
        flying = (state.playing or motion.moving) and not state.preferences.reduced_motion
        if state.view.shows_run:
            around = (
                self._sheet.scene.height - self._sheet.frames[0].rect.height if self._sheet else 110
            )
            state.window = state.viewport.window(state.view, shot, max(40.0, shot.height - around))
            shot = replace(shot, window=motion.window(state.window, exact=self._dragging))
        shot = replace(
            shot, flying=flying, slide=motion.slide(), hover=state.hover, draft=self._draft
        )
        self._sheet = state.view.draw(
            replace(shot, selected=state.selected, picked=state.picked or ())
        )
        return self._sheet

    @property
    def sheet(self) -> Sheet:
        """What is on the screen, or will be as soon as it is painted."""
        sheet, state = self._sheet, self._state
        if (
            sheet is None
            or sheet.shot.options != state.options
            or sheet.shot.study is not state.study
        ):
            return self.lay_out()
        return sheet

    def paintEvent(self, _event: QPaintEvent) -> None:
        scene = self.lay_out().scene
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(scene.background))
            self._screen.paint(painter, scene, self.zoom, self.devicePixelRatioF())
        if self.motion.moving and not self._state.playing:
            self._next_frame.start()

    def _place(self, point: QPointF) -> tuple[float, float]:
        return point.x() / self.zoom, point.y() / self.zoom

    def _hit(self, point: QPointF) -> Hit | None:
        return self.sheet.hit(*self._place(point))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._press = _Press(event.position(), self._hit(event.position()), self._state.window)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        state, press, point = self._state, self._press, event.position()
        if press is None:
            state.update(hover=self._hit(point))
            shape = (
                Qt.CursorShape.CrossCursor if state.editing else Qt.CursorShape.PointingHandCursor
            )
            self.setCursor(shape if state.hover else Qt.CursorShape.ArrowCursor)
            return
        self._dragging |= (point - press.point).manhattanLength() > _DRAG_PIXELS
        if not self._dragging:
            return
        if state.editing and press.hit and press.hit.part in ("line", "arrow"):
            self._draft = self._drafted(press, press.hit, point)
            state.update(hover=None)
            self.update()
        elif press.window and press.window.span < self.sheet.axis.extent:
            rows = (press.point.y() - point.y()) / self.zoom / self.sheet.frames[0].row
            state.update(viewport=panned(press.window, rows), hover=None)

    def _line_under(self, frame: Frame, x: float) -> int:
        inside = min(max(x, frame.rect.x + 0.01), frame.rect.right - 0.01)
        return min(frame.run.size, int(frame.place_at(inside) + 0.5))

    def _drafted(self, press: _Press, hit: Hit, point: QPointF) -> tuple[float, float, float]:
        """A new arrow from a line; or an arrow moved by its head, its tail or its shaft."""
        frame, (x, y), (start, _) = (
            self.sheet.frames[hit.panel],
            self._place(point),
            self._place(press.point),
        )
        line = self._line_under(frame, x)
        if hit.part == "line":
            return hit.position, line, hit.moment
        _, tail, head, _ = frame.run.arrows[hit.item]
        reach = min(_END_PIXELS, abs(frame.x(head) - frame.x(tail)) / 3)
        if abs(start - frame.x(head)) <= reach:
            return tail, line, hit.item + 1.0
        if abs(start - frame.x(tail)) <= reach:
            return line, head, hit.item + 1.0
        return tail, head, frame.axis.moment_at(frame.level_at(y))

    def _drop(self, hit: Hit, draft: tuple[float, float, float], selective: bool) -> None:
        tail, head, editor = int(draft[0]), int(draft[1]), self._bench.editor
        time = self.sheet.axis.time_at(draft[2])
        if hit.part == "line":
            editor.add(Arrow(time, tail, head, "selective" if selective else "neutral"))
        else:
            editor.change(hit.item, Arrow(time, tail, head, self._state.run.arrows[hit.item].kind))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press, draft, dragged = self._press, self._draft, self._dragging
        self._press, self._draft, self._dragging = None, None, False
        shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if press and press.hit and draft:
            self._bench.attempt(self._drop, press.hit, draft, shifted)
        elif press and not dragged:
            self._bench.attempt(self._bench.clicks.click, press.hit, shifted)
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        hit = self._hit(event.position())
        if self._state.editing and hit and hit.part == "arrow":
            self._state.update(selected=hit.item)
            self._bench.attempt(self._bench.editor.flip)
        else:
            self.mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        hit = self._hit(QPointF(event.pos()))
        on_arrow = hit is not None and hit.part == "arrow" and self._state.view.shows_run
        if hit and on_arrow:
            self._state.update(selected=hit.item)
        self.wants_menu.emit(event.globalPos(), on_arrow)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn, playback = (
            (event.angleDelta().y() or event.angleDelta().x()) / 120,
            self._bench.playback,
        )
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            playback.zoom(
                1.3**turn, self.sheet.frames[0].level_at(self._place(event.position())[1])
            )
        else:
            playback.pan(-0.12 * turn)

    def leaveEvent(self, _event: QEvent) -> None:
        self._state.update(hover=None)
