"""The mouse on the diagram: it becomes pointing, clicks, pans and dragged arrows."""

import math
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QMouseEvent, QNativeGestureEvent, QWheelEvent

from moran_engine import Arrow

from ...diagram.pointer import Hit, Part
from ...diagram.request import VisibleRange
from ..control.clicks import Clicks
from ..control.editor import Editor
from ..control.jobs import Jobs
from ..control.zoom import Zoom
from ..state import CurrentPicture, Notices, PointerState, SelectionState
from .diagram_view import DiagramView

_DRAG_PIXELS = 5
_END_PIXELS = 22
_WHEEL_NOTCH = 120
_WHEEL_PAN = 0.12


class _Press(NamedTuple):
    point: QPointF
    hit: Hit | None
    visible: VisibleRange | None


class InteractiveDiagram(DiagramView):
    """`wants_menu` gives the place on the screen, and whether an arrow is there."""

    wants_menu = Signal(QPoint, bool)

    def __init__(
        self,
        current: CurrentPicture,
        pointer: PointerState,
        selection: SelectionState,
        zoom: Zoom,
        jobs: Jobs,
        clicks: Clicks,
        editor: Editor,
        notices: Notices,
    ) -> None:
        super().__init__(current, pointer, selection, zoom, jobs)
        self._clicks = clicks
        self._editor = editor
        self._notices = notices
        self._press: _Press | None = None

    def _place(self, point: QPointF) -> tuple[float, float]:
        """Across the lines, and along them."""
        x, y = point.x() / self.scale, point.y() / self.scale
        return (y, x) if self._current.options.time_right else (x, y)

    def _hit(self, point: QPointF) -> Hit | None:
        return self.picture.hit(*self._place(point))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._press = _Press(
                event.position(), self._hit(event.position()), self._current.visible
            )

    def _point_at(self, point: QPointF) -> None:
        self._pointer.hover = hit = self._hit(point)
        shapes = Qt.CursorShape
        shape = shapes.CrossCursor if self._current.editing else shapes.PointingHandCursor
        self.setCursor(shape if hit else shapes.ArrowCursor)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        press, point = self._press, event.position()
        if press is None:
            self._point_at(point)
            return
        self.dragging |= (point - press.point).manhattanLength() > _DRAG_PIXELS
        if not self.dragging:
            return
        self._pointer.hover = None
        if self._current.editing and press.hit and press.hit.part in (Part.LINE, Part.ARROW):
            self.draft = self._drafted(press, press.hit, point)
            self.ask_for_frame()
        elif press.visible:
            panel, (across, down) = self.picture.panels[0], self._place(press.point - point)
            self._zoom.pan_from(press.visible, down / panel.row, across / panel.rect.width)

    def _drafted(self, press: _Press, hit: Hit, point: QPointF) -> tuple[float, float, float]:
        """A new arrow from a line; or an arrow moved by its head, its tail or its shaft."""
        panel = self.picture.panels[hit.panel]
        x, y = self._place(point)
        line = panel.position_at(min(max(x, panel.rect.x + 0.01), panel.rect.right - 0.01))
        if hit.part == Part.LINE:
            return hit.position, line, hit.moment
        _, tail, head, _ = panel.run.events[hit.item]
        if panel.run.is_mark(hit.item):
            return line, line, panel.axis.moment_at(panel.level_at(y))
        start, _ = self._place(press.point)
        reach = min(_END_PIXELS, abs(panel.x(head) - panel.x(tail)) / 3)
        if abs(start - panel.x(head)) <= reach:
            return tail, line, hit.item + 1.0
        if abs(start - panel.x(tail)) <= reach:
            return line, head, hit.item + 1.0
        return tail, head, panel.axis.moment_at(panel.level_at(y))

    def _drop(self, hit: Hit, draft: tuple[float, float, float], selective: bool) -> None:
        tail, head = int(draft[0]), int(draft[1])
        time = self.picture.axis.time_at(draft[2])
        if hit.part == Part.LINE:
            self._editor.add(Arrow(time, tail, head, "selective" if selective else "neutral"))
        else:
            kind = self._current.run.events[hit.item].kind
            self._editor.change(hit.item, Arrow(time, tail, head, kind))

    def _takes_mark(self, hit: Hit) -> bool:
        return self._current.editing and self._current.run.model.mutates and hit.part == Part.LINE

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press, draft, dragged = self._press, self.draft, self.dragging
        self._press = None
        self.draft = None
        self.dragging = False
        shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if press and press.hit and draft:
            self._notices.attempt(self._drop, press.hit, draft, shifted)
        elif press and press.hit and not dragged and self._takes_mark(press.hit):
            self._notices.attempt(self._editor.add_mark, press.hit.position, press.hit.moment)
        elif press and not dragged:
            self._notices.attempt(self._clicks.click, press.hit, shifted)
        self.ask_for_frame()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        hit = self._hit(event.position())
        if self._current.editing and hit and hit.part == Part.ARROW:
            self._selection.arrow = hit.item
            self._notices.attempt(self._editor.flip)
        else:
            self.mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        hit = self._hit(QPointF(event.pos()))
        on_arrow = hit is not None and hit.part == Part.ARROW
        if hit and on_arrow:
            self._selection.arrow = hit.item
        self.wants_menu.emit(event.globalPos(), on_arrow)

    def _zoom_at(self, point: QPointF, factor: float, only_across: bool) -> None:
        x, y = self._place(point)
        panel = min(self.picture.panels, key=lambda one: abs(one.rect.centre - x))
        self._pointer.hover = None
        across = (panel.within(x) - panel.rect.x) / panel.rect.width
        if only_across:
            self._zoom.zoom_across(factor, across)
        else:
            self._zoom.zoom(factor, panel.level_at(y), across)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Windows reports a pinch as Ctrl with the wheel."""
        sideways, upwards = (
            event.angleDelta().x() / _WHEEL_NOTCH,
            event.angleDelta().y() / _WHEEL_NOTCH,
        )
        shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        self._pointer.hover = None
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._zoom_at(event.position(), 1.3 ** (upwards or sideways), shifted)
        elif shifted:
            self._zoom.pan(0, -_WHEEL_PAN * (upwards or sideways))
        elif self._current.options.time_right:
            # A mouse has only one wheel, which goes through time until there are lines to go over.
            crosses = not self.picture.panels[0].shows_all_lines
            along, across = (sideways, upwards) if crosses else (sideways or upwards, 0.0)
            self._zoom.pan(-_WHEEL_PAN * along, -_WHEEL_PAN * across)
        else:
            self._zoom.pan(-_WHEEL_PAN * upwards, -_WHEEL_PAN * sideways)

    def pinch(self, event: QNativeGestureEvent) -> None:
        shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        point = self.mapFromGlobal(event.globalPosition())
        self._zoom_at(point, math.exp(event.value()), shifted)

    def leaveEvent(self, _event: QEvent) -> None:
        self._pointer.hover = None
