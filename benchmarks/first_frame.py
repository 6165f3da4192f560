"""Open the window as `moran` does, and print the time at which its picture has first moved."""

import os
import time

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication, QWidget

from moran_gui.cli import main


class Paints(QObject):
    count = 0

    def eventFilter(self, _watched, event):
        self.count += event.type() == QEvent.Type.Paint
        if self.count == 3:
            print(time.time(), flush=True)
            os._exit(0)
        return False


def watch_and_run(_application=None, usual=QApplication.exec):
    paints = Paints()
    for widget in QApplication.allWidgets():
        if isinstance(widget, QWidget) and widget.accessibleName() == "Diagram of the run":
            widget.installEventFilter(paints)
    return usual()


QApplication.exec = watch_and_run
main([])
