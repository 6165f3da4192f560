"""The icons of the buttons: line drawings on a grid of 24 units, in any colour and size."""

from functools import cache

from PySide6.QtCore import QByteArray, QRect, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from ...paths import RESOURCES

_DISABLED_ALPHA = 96


class _Engine(QIconEngine):
    """It draws for the very pixels that are asked for, so an icon is sharp at any scale."""

    def __init__(self, svg: bytes) -> None:
        super().__init__()
        self._svg = svg
        self._pixmaps: dict[tuple[int, int, bool], QPixmap] = {}

    def clone(self) -> QIconEngine:
        return _Engine(self._svg)

    def pixmap(self, size: QSize, mode: QIcon.Mode, _state: QIcon.State) -> QPixmap:
        disabled = mode == QIcon.Mode.Disabled
        key = size.width(), size.height(), disabled
        if key not in self._pixmaps:
            drawing = self._pixmaps[key] = QPixmap(size)
            drawing.fill(Qt.GlobalColor.transparent)
            with QPainter(drawing) as painter:
                QSvgRenderer(QByteArray(self._svg)).render(painter)
                if disabled:
                    painter.setCompositionMode(
                        QPainter.CompositionMode.CompositionMode_DestinationIn
                    )
                    painter.fillRect(drawing.rect(), QColor(0, 0, 0, _DISABLED_ALPHA))
        return self._pixmaps[key]

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        size = rect.size() * painter.device().devicePixelRatioF()
        painter.drawPixmap(rect, self.pixmap(size, mode, state))


@cache
def _drawing(name: str) -> bytes:
    return (RESOURCES / "icons" / f"{name}.svg").read_bytes()


def icon(name: str, colour: str) -> QIcon:
    return QIcon(_Engine(_drawing(name).replace(b"currentColor", colour.encode())))
