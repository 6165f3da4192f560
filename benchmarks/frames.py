"""Measure the frames of the whole window, by keys and widgets that every release has.

Usage: frames.py N SECONDS [CASE ...]. It prints JSON. playback.py runs it. MORAN_MODEL, as JSON,
names another model than the labelled one, for the cases of later releases.
"""

import gc
import json
import os
import sys
import time

import numpy as np
from measuring import idle, spin, window_on
from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton, QWidget

from moran_engine import Labelled

# The key of each view. Reflection changes the model, so it comes last.
VIEWS = {"plain": "1", "defining": "2", "cyclic": "4", "construction": "5", "asg": "6"}
VIEWS |= {"genealogy": "7", "comparison": "8", "reflection": "3"}
LATE_SECONDS = 1.5 / 60

size, duration, cases = int(sys.argv[1]), float(sys.argv[2]), sys.argv[3:]
model = Labelled(size, 2 / size)
if "MORAN_MODEL" in os.environ:
    from moran_engine.files import model_from

    model = model_from(json.loads(os.environ["MORAN_MODEL"]))
window = window_on(model)
window.setGeometry(0, 0, 1440, 900)
window.activateWindow()


def named(name):
    return next(one for one in window.findChildren(QWidget) if one.accessibleName() == name)


def press(*names):
    for name in names:
        combination = QKeySequence(name)[0]
        QTest.keyClick(diagram, combination.key(), combination.keyboardModifiers())


def seek(percent):
    place = QPoint(9 + (timeline.width() - 18) * percent // 100, 14)
    QTest.mouseClick(timeline, Qt.MouseButton.LeftButton, pos=place)


def keep_counting():
    if count_button.text() == "Go on":
        count_button.click()


class Paints(QObject):
    def __init__(self):
        super().__init__()
        self.times, self.busy = [], []

    def count(self):
        self.times.append(time.perf_counter())
        self.busy.append(time.thread_time())

    def eventFilter(self, _watched, event):
        if event.type() == QEvent.Type.Paint:
            self.count()
        return False


def frames_during(wait):
    keep_counting()
    paints.times.clear()
    paints.busy.clear()
    start = time.thread_time()
    wait()
    gaps = np.diff(paints.times) if len(paints.times) > 1 else np.array([duration])
    return {
        # A short run ends early, and what follows its last frame is no frame's cost.
        "ms": 1000 * (paints.busy[-1] - start) / len(paints.times),
        "busy": (time.thread_time() - start) / duration,
        "fps": 1 / gaps.mean(),
        "on_time": float(np.mean(gaps <= LATE_SECONDS)),
        "longest_ms": 1000 * gaps.max(),
    }


def playing(*keys, view=None):
    """From three tenths of the way, where a picture that follows the present is scrolling."""
    press(*keys)
    if view:
        window.controllers.views.set_view(view)
    idle(1.5)
    seek(30)
    press("Space")
    idle(0.7)
    figures = frames_during(lambda: idle(duration))
    press("Home")
    return figures


def changing(change, milliseconds):
    """One change after another, as fast as a hand makes them."""
    seek(70)
    idle(1)
    steps = iter(range(10**6))
    timer = QTimer(interval=milliseconds, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: change(next(steps)))
    timer.start()
    figures = frames_during(lambda: idle(duration))
    timer.stop()
    return figures


def to_and_fro(step, most):
    return abs(step % (2 * most) - most)


def scrubbing():
    press("1")
    return changing(lambda step: seek(to_and_fro(3 * step, 100)), 16)


def shifting():
    press("4")
    slider = named("Shift d")
    return changing(lambda step: slider.setValue(to_and_fro(step * (1 + size // 50), size)), 100)


def switching():
    keys = "125678"
    return changing(lambda step: press(keys[step % len(keys)]), 50)


def constructing():
    """Between two steps the picture stands still, so count the frames that are prepared."""
    prepare = getattr(diagram, "prepare_frame", None)
    if prepare is None:
        return playing(VIEWS["construction"])
    diagram.removeEventFilter(paints)
    diagram.prepare_frame = lambda: paints.count() or prepare()
    figures = playing(VIEWS["construction"])
    del diagram.prepare_frame
    diagram.installEventFilter(paints)
    return figures


def zoomed():
    figures = playing("1", *"+++")
    press("0", "F")
    return figures


diagram, timeline, paints = named("Diagram of the run"), named("Timeline"), Paints()
count_button = named("Pause")
assert isinstance(count_button, QPushButton)
diagram.installEventFilter(paints)
diagram.setFocus()
spin(lambda: any(one.accessibleName().startswith("Chart:") for one in QApplication.allWidgets()))
idle(3)
gc.freeze()
CASES = {name: lambda key=key: playing(key) for name, key in VIEWS.items()}
CASES["construction"] = constructing
last = {"reflection": CASES.pop("reflection")}
CASES |= {"scrubbing": scrubbing, "slider": shifting, "switching": switching} | last
CASES["zoomed"] = zoomed
CASES |= {name: lambda name=name: playing(view=name) for name in cases if name not in CASES}
print(json.dumps({name: case() for name, case in CASES.items() if name in cases or not cases}))
window.close()
