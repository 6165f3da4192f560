"""What the benchmarks share: timing, peak memory, and a real window to drive."""

import contextlib
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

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
    """Run Python code; return its seconds and its peak megabytes, children included. Linux only."""
    # getrusage would not do: a child inherits the peak of its parent.
    code += "\nimport os; os.write(1, b'\\n' + open('/proc/self/status', 'rb').read()); os._exit(0)"
    start, children = time.perf_counter(), 0
    with tempfile.TemporaryFile() as output:
        here = {"cwd": Path(__file__).parent, "stdout": output, "stderr": subprocess.DEVNULL}
        process = psutil.Popen([sys.executable, "-c", code], **here)
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                children = max(children, sum(one.memory_info().rss for one in process.children()))
            time.sleep(0.02)
        took = time.perf_counter() - start
        output.seek(0)
        peak = int(re.search(rb"VmHWM:\s*(\d+)", output.read())[1])
    return took, peak / 2**10 + children / 2**20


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
