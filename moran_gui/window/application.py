"""Starting the application, and keeping it alive when something unexpected happens."""

import ctypes
import gc
import signal
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QAbstractEventDispatcher, QEventLoop, Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox, QProgressDialog
from shiboken6 import isValid

from moran_engine import Realisation, __version__, simulate
from moran_engine.files import Document
from moran_engine.models import Model
from moran_engine.simulation import demonstration_run

from ..lessons.lesson import Lesson
from ..paths import RESOURCES
from .control.preparing import prepared
from .control.warming import load_kernels
from .dialogs.prompts import show_fault
from .main_window import MainWindow

# A longer run may be drawn as an image, which is too slow as plain Python.
_MOST_UNCOMPILED_ARROWS = 100
# The parameters of mallopt, from malloc.h.
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _MOST_ARENAS = -1, -3, -8


@dataclass(frozen=True)
class Start:
    """What to open on. Without a `run` number, one is picked that is worth watching.

    A `path` without a `document` or a `lesson` is a table, whose model is still to be asked for.
    """

    model: Model
    seed: int
    run: int | None = None
    document: Document | None = None
    path: Path | None = None
    lesson: Lesson | None = None
    warnings: tuple[str, ...] = ()


def _first_run(start: Start) -> Realisation:
    if start.document:
        run = start.document.run
    elif start.run is None:
        run = demonstration_run(start.model, start.seed)
    else:
        run = simulate(start.model, start.seed, start.run)
    if len(run.events) > _MOST_UNCOMPILED_ARROWS:
        load_kernels()
    return prepared(run)


def _wait_for_first_run(start: Start) -> Realisation:
    """On the very first start a large run has to wait for the compiler, so a window says so."""
    with ThreadPoolExecutor(1, "moran-start") as thread:
        future = thread.submit(_first_run, start)
        if not wait([future], timeout=1.2).done:
            notice = QProgressDialog("Compiling the simulator. This happens only once.", "", 0, 0)
            notice.setWindowTitle("moran-animator")
            notice.setCancelButton(None)
            notice.show()
            while not future.done():
                loop = QEventLoop()
                QTimer.singleShot(50, loop.quit)
                loop.exec()
            notice.hide()
        return future.result()


def open_window(start: Start) -> MainWindow:
    run = _wait_for_first_run(start)
    window = MainWindow(run, start.seed if run.seed is None else run.seed)
    state, controllers = window.state, window.controllers
    if start.document and start.path:
        window.documents.show(start.document, start.path)
    elif start.lesson is not None:
        controllers.lessons.start(start.lesson)
    else:
        state.document.countable = True
        state.document.next_run = run.origin.run + 1
        controllers.playback.play()
    window.make_offers()
    window.show()
    if start.path and start.document is None and start.lesson is None:
        window.documents.open(start.path)
    if start.warnings:
        state.notices.quote(" ".join(start.warnings))
    window.centre.diagram.first_painted.connect(controllers.begin_background_work)
    return window


class FaultReporter:
    """Shows an unexpected error, one at a time, and lets the program go on."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._seen: set[str] = set()
        self.box: QMessageBox | None = None

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        # A fault in painting comes back with every frame.
        if details in self._seen or (self.box and isValid(self.box) and self.box.isVisible()):
            return
        self._seen.add(details)
        if sys.stderr:
            sys.stderr.write(details)
        self._window.controllers.playback.pause()
        about = f"moran-animator {__version__}, Python {sys.version.split()[0]}, {sys.platform}"
        self.box = show_fault(
            self._window, f"{about}\n{self._window.state.current.source.description}\n\n{details}"
        )


def _collect_garbage() -> None:
    counts, limits = gc.get_count(), gc.get_threshold()
    due = [generation for generation in range(3) if counts[generation] > (limits[generation] or 10)]
    if due:
        gc.collect(due[-1])


def _return_large_blocks() -> None:
    """Left alone, glibc keeps the freed columns of a long run: hundreds of megabytes."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_MMAP_THRESHOLD, 8 * 2**20)
        mallopt(_TRIM_THRESHOLD, 16 * 2**20)
        mallopt(_MOST_ARENAS, 2)


def prepare_application() -> QApplication:
    application = QApplication(["moran-animator"])
    application.setApplicationName("moran-animator")
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
    # A collection on a worker thread could destroy Qt objects there, so only this thread collects.
    gc.disable()
    QAbstractEventDispatcher.instance().aboutToBlock.connect(_collect_garbage)
    # Workers give way quickly, so that they cost no frames.
    sys.setswitchinterval(0.0005)
    _return_large_blocks()
    return application


def show_start_failure(message: str) -> None:
    if QApplication.instance() is None:
        prepare_application()
    box = QMessageBox(QMessageBox.Icon.Warning, "moran-animator", message)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.exec()


def run_application(start: Start) -> int:
    application = prepare_application()
    window = open_window(start)
    sys.excepthook = FaultReporter(window)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # What has been loaded by now lives for good, and needn't be searched for garbage again.
    gc.freeze()
    return application.exec()
