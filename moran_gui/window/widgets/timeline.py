"""The bar to scrub along, with its ticks."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSignalBlocker, Qt
from PySide6.QtGui import (
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QSizePolicy, QSlider

from ...diagram.playback_path import PlaybackPath
from ...export.qt.painter import qt_colour
from ..control.playback import Playback
from ..state import CurrentPicture

_INSET = 9


class Timeline(QSlider):
    """It paints itself. To a screen reader it is a slider, whose value is the percentage played."""

    def __init__(self, current: CurrentPicture, playback: Playback) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._current = current
        self._playback = playback
        self._path: PlaybackPath | None = None
        self._handle = float(_INSET)
        self._ticks: tuple[object, QPixmap] | None = None
        self.setAccessibleName("Timeline")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMinimumSize(60, 28)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setRange(0, 100)
        self.valueChanged.connect(lambda percent: self._playback.seek(percent / 100))
        current.watch_playhead(self._show)
        self._show()

    def _x(self, progress: float) -> float:
        return _INSET + progress * (self.width() - 2 * _INSET) / (
            self._current.playback_path.length or 1
        )

    def _show(self) -> None:
        path = self._current.playback_path
        progress = path.progress(self._current.cursor)
        percent = round(100 * progress / (path.length or 1))
        # A new value repaints the whole bar, so during playback it is set only now and then.
        if abs(percent - self.value()) > (4 if self._current.playing else 0):
            with QSignalBlocker(self):
                self.setValue(percent)
        x = round(2 * self._x(progress)) / 2
        if path is not self._path:
            self._path = path
            self.setToolTip(
                f"Drag to move through the run. {self._current.view.tick_words}".strip()
            )
            self.update()
        elif x != self._handle:
            left, right = sorted((x, self._handle))
            self.update(int(left) - _INSET, 0, int(right - left) + 2 * _INSET + 2, self.height())
        self._handle = x

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._show()

    def _drawn_ticks(self) -> QPixmap:
        path, style = self._current.playback_path, self._current.style
        if not any(map(len, path.ticks())):
            return QPixmap()
        scale, middle = (self.width() - 2 * _INSET) / (path.length or 1), self.height() / 2
        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(Qt.GlobalColor.transparent)
        looks = (style.muted, 6), (style.accent if path.ticks_targets else style.ink, 9)
        with QPainter(picture) as painter:
            painter.setPen(Qt.PenStyle.NoPen)
            for ticks, (colour, reach) in zip(path.ticks(), looks, strict=True):
                xs = (_INSET + np.unique(np.round(ticks * scale / 2)) * 2).tolist()
                painter.setBrush(qt_colour(colour))
                painter.drawRects(
                    [QRectF(x - reach / 8, middle - reach, reach / 4, 2 * reach) for x in xs]
                )
        return picture

    def paintEvent(self, event: QPaintEvent) -> None:
        style, middle = self._current.style, self.height() / 2
        look = self._path, style, self.size(), self.devicePixelRatioF()
        if self._ticks is None or self._ticks[0] != look:
            self._ticks = look, self._drawn_ticks()
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), qt_colour(style.background))
            for colour, end in ((style.faint, self.width() - _INSET), (style.strong, self._handle)):
                painter.fillRect(QRectF(_INSET, middle - 2, end - _INSET, 4), qt_colour(colour))
            painter.drawPixmap(0, 0, self._ticks[1])
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(qt_colour(style.strong), 2))
            painter.setBrush(qt_colour(style.strong if self.hasFocus() else style.background))
            painter.drawEllipse(QPointF(self._handle, middle), 6, 6)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._playback.seek((event.position().x() - _INSET) / (self.width() - 2 * _INSET))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons():
            self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
