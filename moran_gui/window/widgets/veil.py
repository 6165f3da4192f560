"""The veil over the part of a plot that is still to come."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QWidget

from ...scene.style import Style

_EDGE = 2
_ALPHA = 184


class Veil(QWidget):
    """It shows a picture of the plot beneath, so that moving its edge doesn't redraw the plot."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.hide()
        self.edge = 0
        self.opaque = False
        self._picture = QPixmap()
        self._colours = QColor(), QColor()

    def cover(self, area: QRect, picture: QPixmap, style: Style) -> None:
        self._picture = picture
        self._colours = QColor(style.background), QColor(style.ink)
        self.setGeometry(area)
        self.show()
        self.update()

    def move_edge(self, part: float, opaque: bool) -> None:
        edge = round(min(max(part, 0.0), 1.0) * (self.width() - _EDGE))
        if opaque != self.opaque:
            self.update()
        elif edge != self.edge:
            self.update(min(edge, self.edge), 0, abs(edge - self.edge) + _EDGE, self.height())
        self.edge, self.opaque = edge, opaque

    def paintEvent(self, _event: QPaintEvent) -> None:
        veil, ink = self._colours
        veil.setAlpha(255 if self.opaque else _ALPHA)
        with QPainter(self) as painter:
            painter.drawPixmap(-self.pos(), self._picture)
            painter.fillRect(self.edge, 0, self.width(), self.height(), veil)
            painter.fillRect(self.edge, 0, _EDGE, self.height(), ink)
