"""What the benchmarks share: timing, peak memory, and a real window to drive."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
_HOME = tempfile.TemporaryDirectory()
os.environ["MORAN_HOME"] = _HOME.name


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def report(what, figure):
    print(f"{what:<72} {figure}", flush=True)


def in_fresh_process(code):
    """Run Python code; return its seconds and its peak megabytes, with those of its children."""
    peak = "print(sum(r.getrusage(w).ru_maxrss for w in (r.RUSAGE_SELF, r.RUSAGE_CHILDREN)))"
    code += f"\nimport os, sys, resource as r\n{peak}\nsys.stdout.flush(); os._exit(0)"
    start = time.perf_counter()
    here = {"cwd": Path(__file__).parent, "stderr": subprocess.DEVNULL}
    output = subprocess.check_output([sys.executable, "-c", code], **here)
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return time.perf_counter() - start, int(output.split()[-1]) / unit


def spin(until):
    """Run the event loop until the condition holds. Return the longest stall in seconds."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    loop, timer = QEventLoop(), QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    last, longest = time.perf_counter(), 0.0

    def tick():
        nonlocal last, longest
        now = time.perf_counter()
        last, longest = now, max(longest, now - last)
        if until():
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return longest


def idle(duration):
    from PySide6.QtCore import QEventLoop, QTimer

    loop = QEventLoop()
    QTimer.singleShot(int(1000 * duration), loop.quit)
    loop.exec()


def window_on(model, seed=1):
    from PySide6.QtWidgets import QApplication

    from moran_gui.window.application import Start, open_window, prepare_application

    if QApplication.instance() is None:
        prepare_application()
    return open_window(Start(model, seed, 0))
