"""The bar to scrub along, with its ticks."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from ..control.bench import Bench

_INSET = 9


class Timeline(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._state, self._playback = bench.state, bench.playback
        self.setAccessibleName("Timeline")
        self.setToolTip("Drag to move through the run")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMinimumSize(60, 28)
        self._state.moved.connect(self.update)

    def paintEvent(self, _event: QPaintEvent) -> None:
        state, track, style = self._state, self._state.track, self._state.style
        scale, middle = (self.width() - 2 * _INSET) / (track.length or 1), self.height() / 2
        now = scale * track.position(state.cursor)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for colour, length in ((style.faint, scale * track.length), (style.strong, now)):
                painter.setBrush(QColor(colour))
                painter.drawRoundedRect(QRectF(_INSET, middle - 2, length, 4), 2, 2)
            for ticks, colour, reach in zip(
                track.ticks(), (style.muted, style.accent), (6, 9), strict=True
            ):
                xs = _INSET + np.unique(np.round(ticks * scale / 2)) * 2
                painter.setPen(QPen(QColor(colour), reach / 4))
                painter.drawLines(
                    [QLineF(x, middle - reach, x, middle + reach) for x in xs.tolist()]
                )
            painter.setPen(QPen(QColor(style.strong), 2))
            painter.setBrush(QColor(style.background))
            painter.drawEllipse(QPointF(_INSET + now, middle), 6, 6)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._playback.seek((event.position().x() - _INSET) / (self.width() - 2 * _INSET))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
