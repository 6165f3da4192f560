"""One plot, drawn by pyqtgraph."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QGraphicsPathItem, QGraphicsRectItem

from ...charts.plot import Band, Bars, Dots, HitRegion, Line, Marker, Plot, Series, Whiskers
from ...scene.markup import as_html, spans
from ...scene.style import LIGHT, Style
from .parts import ENTER_KEYS, claims_key
from .turns import TURNS
from .veil import Veil

_DASHES = {"": Qt.PenStyle.SolidLine, "dashed": Qt.PenStyle.DashLine, "dotted": Qt.PenStyle.DotLine}
_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def _tick_text(markup: str) -> str:
    return "".join(
        span.text.translate(_RAISED) if span.script else span.text for span in spans(markup)
    )


def _pointer() -> QPainterPath:
    """A triangle that hovers over the point that it marks."""
    path = QPainterPath(QPointF(0, -0.2))
    path.lineTo(-0.18, -0.5)
    path.lineTo(0.18, -0.5)
    path.closeSubpath()
    return path


_POINTER = _pointer()


def _item(plot: Plot, series: Series, style: Style) -> Any:
    across, up, zoom = plot.x.place, plot.y.place, style.zoom
    match series:
        case Bars(_, left, right, bottom, top, colours):
            fills = {"brushes": list(colours)} if len(set(colours)) > 1 else {"brush": colours[0]}
            corners = {"x0": across(left), "x1": across(right), "y0": up(bottom), "y1": up(top)}
            return pg.BarGraphItem(**corners, pen=pg.mkPen(None), **fills)
        case Whiskers(_, x, low, high, colour):
            beam = (plot.x.ends[1] - plot.x.ends[0]) / max(60, 2 * len(x))
            reach = {"top": up(high) - up(low), "bottom": 0 * x}
            return pg.ErrorBarItem(x=across(x), y=up(low), beam=beam, pen=pg.mkPen(colour), **reach)
        case Dots(_, x, y, colours, rim, size):
            fill = list(colours) if len(set(colours)) != 1 else colours[0]
            return pg.ScatterPlotItem(
                across(x), up(y), size=size * zoom, brush=fill, pen=rim, antialias=True
            )
        case Line(_, x, y, colour, dash, weight):
            pen = pg.mkPen(colour, width=weight * zoom, style=_DASHES[dash])
            return pg.PlotCurveItem(across(x), up(y), pen=pen, antialias=True)
        case Band(_, x, low, high, colour):
            outline = pg.arrayToQPath(across(np.append(x, x[::-1])), up(np.append(low, high[::-1])))
            band = QGraphicsPathItem(outline)
            band.setBrush(QColor(colour))
            band.setPen(pg.mkPen(None))
            return band
        case Marker(_, at, height, colour):
            look = {"symbol": _POINTER, "size": 30 * zoom, "brush": colour, "pen": None}
            return pg.ScatterPlotItem(across([at]), up([height]), antialias=True, **look)


class PlotView(pg.PlotWidget):  # type: ignore[misc]
    """The arrow keys point at one bar after another, and Enter clicks it.

    pyqtgraph is slow, and repaints at once on every change of layout. So it works only in the
    plot's own turns, one to set the items up and one to paint them, and the screen gets a copy.
    """

    pointed = Signal(object)
    chosen = Signal(object)
    changed = Signal()

    def __init__(self) -> None:
        super().__init__(background=None, enableMenu=False)
        self.plot_shown: Plot | None = None
        self._items: list[Any] = []
        self._look: object = None
        self._style = LIGHT
        self._picture: QPixmap | None = None
        self._has_new_series = self._has_new_size = False
        self._region = -1
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.setViewportUpdateMode(self.ViewportUpdateMode.NoViewportUpdate)
        self.disableAutoRange()
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.plotItem.layout.setContentsMargins(0, 6, 17, 3)
        self.glow = QGraphicsRectItem()
        self.glow.setPen(pg.mkPen(None))
        self.glow.hide()
        self.getViewBox().addItem(self.glow, ignoreBounds=True)
        self.glow.setZValue(-1)
        self.veil = Veil(self)

    def sizeHint(self) -> QSize:
        """A card scrolls if it is short of this, so a plot asks for no more than it needs."""
        return QSize(0, self.minimumHeight())

    def show_plot(self, plot: Plot | None, style: Style) -> None:
        self.plot_shown, self._style, self._has_new_series = plot, style, True
        if plot is None:
            self._show_picture(None)
        TURNS.take(self)

    def _show_picture(self, picture: QPixmap | None) -> None:
        self._picture = picture
        self.veil.hide()
        self.viewport().update()

    def draw(self) -> None:
        if self._has_new_series or self._has_new_size:
            self._set_up()
            TURNS.take(self)
        elif self.isVisible():
            self._paint_picture()

    def _set_up(self) -> None:
        if self._has_new_size:
            super().resizeEvent(None)
        if self._has_new_series:
            self._replace_series(self.plot_shown, self._style)
        look = (
            self._style,
            self.plot_shown and (self.plot_shown.x, self.plot_shown.y, self.plot_shown.title),
        )
        if look != self._look:
            self._dress(self.plot_shown, self._style)
        if look != self._look or self._has_new_size:
            self._set_ticks()
        self._look, self._has_new_series, self._has_new_size = look, False, False

    def _replace_series(self, plot: Plot | None, style: Style) -> None:
        box = self.getViewBox()
        for item in self._items:
            box.removeItem(item)
        self._items = [] if plot is None else [_item(plot, series, style) for series in plot.series]
        for depth, item in enumerate(self._items):
            box.addItem(item, ignoreBounds=True)
            item.setZValue(depth)
        if plot:
            self.setRange(xRange=plot.x.ends, yRange=plot.y.ends, padding=0)

    def _paint_picture(self) -> None:
        area, ratio = self.viewport().rect(), self.devicePixelRatioF()
        picture = QPixmap(area.size() * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(QColor(self._style.background))
        with QPainter(picture) as painter:
            self.render(painter, QRectF(area), area)
        self._show_picture(picture)
        self.changed.emit()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            if self._picture is None:
                painter.fillRect(self.viewport().rect(), QColor(self._style.background))
            else:
                painter.drawPixmap(self.viewport().rect(), self._picture)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        TURNS.take(self)

    def hideEvent(self, _event: QHideEvent) -> None:
        self._show_picture(None)

    def _dress(self, plot: Plot | None, style: Style) -> None:
        font = self.font()
        font.setPixelSize(round(11 * style.zoom))
        text = {"color": style.ink, "font-size": f"{round(12 * style.zoom)}px"}
        for side, axis in (("bottom", plot and plot.x), ("left", plot and plot.y)):
            item = self.getAxis(side)
            item.setPen(style.muted)
            item.setTextPen(style.muted)
            item.setStyle(tickFont=font, tickLength=4, hideOverlappingLabels=False)
            item.enableAutoSIPrefix(False)
            item.setLabel(as_html(axis.label) if axis else " ", **text)
            # A new label stays where the old one was, until the axis is resized.
            item.resizeEvent()
        self.getAxis("bottom").setHeight(39 * style.zoom)
        title = plot and plot.title and as_html(plot.title)
        self.plotItem.setTitle(title or None, color=style.ink, size=text["font-size"])

    def _set_ticks(self) -> None:
        plot, zoom = self.plot_shown, self._style.zoom
        for side, axis, most in (
            (
                "bottom",
                plot and plot.x,
                (self.width() - 60) / (24 if plot and plot.x.whole and plot.x.high < 100 else 36),
            ),
            ("left", plot and plot.y, (self.height() - 40) / 26),
        ):
            most = min(most / zoom, 16 if axis and axis.whole and axis.high < 100 else 8)
            ticks = (
                [(place, _tick_text(text)) for place, text in axis.ticks(int(most))] if axis else []
            )
            self.getAxis(side).setTicks([ticks])
        self.getAxis("left").setWidth(
            zoom * (28 + 6.5 * max((len(text) for _, text in ticks), default=2))
        )

    def light(self, x: float | None, colour: str) -> None:
        """Put a glow behind the bar at x, if there is one."""
        region = self.plot_shown and x is not None and self.plot_shown.region_at(x, 0)
        if region or self.glow.isVisible():
            TURNS.take(self)
        self.glow.setVisible(bool(region))
        if region and self.plot_shown:
            low, high = self.plot_shown.y.ends
            self.glow.setRect(region.left, low, region.right - region.left, high - low)
            self.glow.setBrush(QColor(colour))

    def show_present(self, x: float, style: Style, opaque: bool) -> None:
        """Veil what lies after x."""
        if self.plot_shown is None or self._picture is None or TURNS.is_waiting(self):
            return
        if self.veil.isHidden():
            area = self.mapFromScene(self.getViewBox().sceneBoundingRect()).boundingRect()
            area.adjust(0, -1, 1, -2)
            self.veil.cover(area, self._picture, style)
        low, high = self.plot_shown.x.ends
        self.veil.move_edge((x - low) / (high - low), opaque)

    def _region_at(self, event: QMouseEvent) -> HitRegion | None:
        point, box = self.mapToScene(event.position().toPoint()), self.getViewBox()
        if self.plot_shown is None or not box.sceneBoundingRect().contains(point):
            return None
        return self.plot_shown.region_at(*box.mapSceneToView(point).toTuple())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        region = self._region_at(event)
        self.setCursor(
            Qt.CursorShape.PointingHandCursor
            if region and region.run_request
            else Qt.CursorShape.ArrowCursor
        )
        self.pointed.emit(region)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (region := self._region_at(event)):
            self.chosen.emit(region)

    def leaveEvent(self, _event: QEvent) -> None:
        self.pointed.emit(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def resizeEvent(self, event: QResizeEvent) -> None:
        # pyqtgraph calls this before the constructor is through.
        if "veil" not in vars(self):
            super().resizeEvent(event)
            return
        self._has_new_size = True
        # Stretched and unveiled, the old picture would give a secret away.
        self._show_picture(None if self.veil.opaque else self._picture)
        TURNS.take(self)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.DevicePixelRatioChange:
            TURNS.take(self)
        return claims_key(event, *ENTER_KEYS) or bool(super().event(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        regions = self.plot_shown.regions if self.plot_shown else ()
        way = {Qt.Key.Key_Right: 1, Qt.Key.Key_Left: -1}.get(Qt.Key(event.key()))
        if regions and way:
            self._region = (self._region + way) % len(regions)
            self.pointed.emit(regions[self._region])
        elif event.key() in ENTER_KEYS and 0 <= self._region < len(regions):
            self.chosen.emit(regions[self._region])
        else:
            event.ignore()
