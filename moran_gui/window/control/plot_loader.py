"""Loading pyqtgraph behind an open window.

PySide sets a class up when it is first used, and crashes if one thread meets a class that another
is still setting up. pyqtgraph uses them all, so it must load on the window's thread.
"""

import importlib
import time
from collections.abc import Iterator

from PySide6 import QtCore, QtGui, QtWidgets
from PySide6.QtCore import QObject, QTimer, Signal

# It works for so long at a time, and leaves the rest of a frame to the picture.
_WORK_SECONDS, _PAUSE_MILLISECONDS = 0.006, 6
# numba loads meanwhile, on another thread. An import can fail if one thread enters a package at its
# top while another enters it at a module, as pyqtgraph does. So these come first, by their tops.
SHARED_WITH_NUMBA = ("colorama", "importlib.resources", "pydoc", "multiprocessing")


def _pieces_of_work() -> Iterator[object]:
    for module in (QtCore, QtGui, QtWidgets):
        yield from (getattr(module, name) for name in dir(module))
    for name in (*SHARED_WITH_NUMBA, "PySide6.QtOpenGL", "PySide6.QtTest", "pyqtgraph"):
        yield importlib.import_module(name)


class PlotLoader(QObject):
    finished = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._pieces = _pieces_of_work()
        self.timer = QTimer(self, interval=_PAUSE_MILLISECONDS)
        self.timer.timeout.connect(self._work)

    def _work(self) -> None:
        end = time.perf_counter() + _WORK_SECONDS
        for _ in self._pieces:
            if time.perf_counter() > end:
                return
        self.timer.stop()
        self.finished.emit()
