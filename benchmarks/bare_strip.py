"""The least that a frame can cost: a cached picture, of which one moving strip is repainted.

Usage: bare_strip.py [HEIGHT]. With the picture's own height, it is the least cost of scrolling.
"""

import sys
import time

from measuring import idle
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QApplication, QWidget

HEIGHT = int(sys.argv[1]) if len(sys.argv) > 1 else 40


class Strip(QWidget):
    def __init__(self):
        super().__init__()
        self.frames = 0
        self.resize(940, 750)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.picture = QPixmap(self.size() * self.devicePixelRatioF())
        self.picture.setDevicePixelRatio(self.devicePixelRatioF())
        self.picture.fill(Qt.GlobalColor.white)

    def advance(self):
        self.frames += 1
        self.update(0, self.frames % (740 - HEIGHT), self.width(), HEIGHT)

    def paintEvent(self, _event):
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self.picture)
            painter.drawLine(100, self.frames % 700 + 20, 800, self.frames % 700 + 20)


application, strip = QApplication([]), Strip()
strip.show()
idle(0.5)
timer = QTimer(interval=16, timerType=Qt.TimerType.PreciseTimer)
timer.timeout.connect(strip.advance)
timer.start()
start = time.thread_time()
idle(3)
print(1000 * (time.thread_time() - start) / strip.frames)
