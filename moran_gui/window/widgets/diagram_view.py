"""The diagram: it paints the present scene, and turns the mouse into hits and drags."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from moran_engine import Arrow

from ...diagram.panel import Panel
from ...diagram.picture import Picture
from ...diagram.request import Hit, VisibleRange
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
    visible: VisibleRange | None


class DiagramView(QWidget):
    wants_menu = Signal(QPoint, bool)

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._state = bench, bench.state
        self.motion, self._screen = Motion(bench.state), ScreenPainter()
        self._builder: Picture | None = None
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

    def lay_out(self) -> Picture:
        """Build the scene of this instant."""
        state, motion, zoom = self._state, self.motion, self.zoom
        motion.tick()
        request = replace(state.request, width=self.width() / zoom, height=self.height() / zoom)
        request = replace(request, cursor=motion.cursor())
        flying = (state.playing or motion.moving) and not state.preferences.reduced_motion
        if state.view.shows_run:
            around = (
                self._builder.scene.height - self._builder.panels[0].rect.height
                if self._builder
                else 110
            )
            state.visible = state.viewport.visible(
                state.view, request, max(40.0, request.height - around)
            )
            request = replace(request, visible=motion.visible(state.visible, exact=self._dragging))
        request = replace(
            request, flying=flying, slide=motion.slide(), hover=state.hover, draft=self._draft
        )
        self._builder = state.view.draw(
            replace(request, selected=state.selected, picked=state.picked or ())
        )
        return self._builder

    @property
    def builder(self) -> Picture:
        """What is on the screen, or will be as soon as it is painted."""
        builder, state = self._builder, self._state
        if (
            builder is None
            or builder.request.options != state.options
            or builder.request.cache is not state.cache
        ):
            return self.lay_out()
        return builder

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
        return self.builder.hit(*self._place(point))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._press = _Press(event.position(), self._hit(event.position()), self._state.visible)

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
        elif press.visible and press.visible.span < self.builder.axis.extent:
            rows = (press.point.y() - point.y()) / self.zoom / self.builder.panels[0].row
            state.update(viewport=panned(press.visible, rows), hover=None)

    def _line_under(self, panel: Panel, x: float) -> int:
        inside = min(max(x, panel.rect.x + 0.01), panel.rect.right - 0.01)
        return panel.position_at(inside)

    def _drafted(self, press: _Press, hit: Hit, point: QPointF) -> tuple[float, float, float]:
        """A new arrow from a line; or an arrow moved by its head, its tail or its shaft."""
        panel, (x, y), (start, _) = (
            self.builder.panels[hit.panel],
            self._place(point),
            self._place(press.point),
        )
        line = self._line_under(panel, x)
        if hit.part == "line":
            return hit.position, line, hit.moment
        _, tail, head, _ = panel.run.arrows[hit.item]
        reach = min(_END_PIXELS, abs(panel.x(head) - panel.x(tail)) / 3)
        if abs(start - panel.x(head)) <= reach:
            return tail, line, hit.item + 1.0
        if abs(start - panel.x(tail)) <= reach:
            return line, head, hit.item + 1.0
        return tail, head, panel.axis.moment_at(panel.level_at(y))

    def _drop(self, hit: Hit, draft: tuple[float, float, float], selective: bool) -> None:
        tail, head, editor = int(draft[0]), int(draft[1]), self._bench.editor
        time = self.builder.axis.time_at(draft[2])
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
                1.3**turn, self.builder.panels[0].level_at(self._place(event.position())[1])
            )
        else:
            playback.pan(-0.12 * turn)

    def leaveEvent(self, _event: QEvent) -> None:
        self._state.update(hover=None)
