"""The bar to scrub along, with its ticks."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QSlider

from ..control.playback import Playback
from ..state import CurrentPicture

_INSET = 9


class Timeline(QSlider):
    """It paints itself. To a screen reader it is a slider, whose value is the percentage played."""

    def __init__(self, current: CurrentPicture, playback: Playback) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._current = current
        self._playback = playback
        self.setAccessibleName("Timeline")
        self.setToolTip("Drag to move through the run")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMinimumSize(60, 28)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setRange(0, 100)
        self.valueChanged.connect(lambda percent: self._playback.seek(percent / 100))
        current.watch_frames(self._show)
        self._show()

    def _show(self) -> None:
        path = self._current.playback_path
        with QSignalBlocker(self):
            self.setValue(round(100 * path.progress(self._current.cursor) / (path.length or 1)))
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        playback_path, style = self._current.playback_path, self._current.style
        scale = (self.width() - 2 * _INSET) / (playback_path.length or 1)
        middle = self.height() / 2
        now = scale * playback_path.progress(self._current.cursor)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for colour, length in (
                (style.faint, scale * playback_path.length),
                (style.strong, now),
            ):
                painter.setBrush(QColor(colour))
                painter.drawRoundedRect(QRectF(_INSET, middle - 2, length, 4), 2, 2)
            for ticks, colour, reach in zip(
                playback_path.ticks(), (style.muted, style.accent), (6, 9), strict=True
            ):
                xs = _INSET + np.unique(np.round(ticks * scale / 2)) * 2
                painter.setPen(QPen(QColor(colour), reach / 4))
                painter.drawLines(
                    [QLineF(x, middle - reach, x, middle + reach) for x in xs.tolist()]
                )
            painter.setPen(QPen(QColor(style.strong), 2))
            painter.setBrush(QColor(style.strong if self.hasFocus() else style.background))
            painter.drawEllipse(QPointF(_INSET + now, middle), 6, 6)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._playback.seek((event.position().x() - _INSET) / (self.width() - 2 * _INSET))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons():
            self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
