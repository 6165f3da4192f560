"""New runs, responsiveness and memory, in the real window."""

import gc
import sys
import time

import numpy as np
from measuring import idle, in_fresh_process, report, seconds, spin, window_on
from PySide6.QtCore import QTimer

from moran_engine import Labelled, simulate
from moran_engine.models import cancel_flag
from moran_gui.diagram.pointer import Hit
from moran_gui.lessons.course import course
from moran_gui.views import VIEWS

window = window_on(Labelled(8, 0.25))
state, controllers, diagram = window.state, window.controllers, window.centre.diagram
spin(lambda: controllers.sampler.count.runs)
idle(1)
gc.freeze()


def settle():
    spin(lambda: not state.document.busy)
    controllers.playback.pause()
    controllers.sampler.set_paused(True)
    spin(lambda: controllers.jobs.idle)
    idle(0.1)


def stall_of(action):
    """The longest that the window's thread is held, by an action and by all that follows."""
    QTimer.singleShot(5, action)
    end = time.perf_counter() + 0.5
    return spin(lambda: time.perf_counter() > end and controllers.jobs.idle)


def large_runs():
    for run in (0, longest_run()):
        controllers.runs.fresh(Labelled(2000, 0), run)
        settle()
        count, stalls = len(state.current.run.arrows), {}
        for name in sorted(VIEWS, key=lambda name: name == "reflection"):
            actions = {
                "": lambda name=name: controllers.views.set_view(name),
                ", seeking": lambda: controllers.playback.seek(0.6),
                ", clicking": lambda: controllers.clicks.click(Hit("line", 700, 1e5)),
                ", clearing": controllers.clicks.clear,
                ", zooming": lambda: controllers.zoom.zoom(3000),
                ", fitting": controllers.zoom.fit,
                ", true time": lambda: controllers.views.toggle_layer("even"),
            }
            for what, action in actions.items():
                stalls[name + what] = stall_of(action)
                controllers.playback.pause()
        controllers.views.set_view("plain")
        settle()
        worst = sorted(stalls, key=stalls.get, reverse=True)[:6]
        figures = ", ".join(f"{what} {1000 * stalls[what]:.0f}" for what in worst)
        report(f"Longest stalls of {len(stalls)} actions on {count:,} arrows, ms:", figures)


def longest_run():
    """The mean at N = 2,000 and s = 0 is four million arrows; one of these has three times that."""
    return int(Labelled(2000, 0).play(1, range(11), cancel_flag()).arrows.argmax())


def new_runs():
    model = Labelled(1000, 0)
    controllers.runs.set_model(model)
    for number in [
        run
        for run in range(40)
        if 0.9e6 < len(simulate(model, state.document.seed, run).arrows) < 1.1e6
    ][:3]:
        settle()
        start = time.perf_counter()
        controllers.runs.fresh(run=number)
        stall = spin(lambda: not state.document.busy)
        diagram.repaint()
        took = time.perf_counter() - start
        report(
            f"New run of {len(state.current.run.arrows):,} arrows",
            f"{took:.3f} s; longest stall {1000 * stall:.0f} ms",
        )


def lessons():
    times = []
    for lesson in course():
        window.lesson_files.open(lesson.path)
        spin(lambda: not state.document.busy)
        for number in range(lesson.steps):
            start = time.perf_counter()
            controllers.lessons.go_to(number)
            spin(
                lambda: (
                    not state.charts.enlarged or window.centre.cards[state.charts.enlarged].figure
                )
            )
            window.repaint()
            times.append(time.perf_counter() - start)
    controllers.lessons.close()
    state.charts.enlarged = None
    state.document.seed = 1
    report(
        "A lesson's step, with its chart",
        f"median {1000 * np.median(times):.0f} ms, slowest {1000 * max(times):.0f} ms",
    )


def answers():
    for what, action in (
        ("Pausing the count", lambda: controllers.sampler.set_paused(True)),
        ("Changing s", lambda: controllers.runs.set_model(Labelled(2000, 0.001))),
        ("Closing", window.close),
    ):
        controllers.sampler.set_paused(False)
        controllers.runs.set_model(Labelled(2000, 0))
        spin(lambda: not state.document.busy)
        idle(1)
        took = seconds(action)
        stall = spin(lambda: not state.document.busy)
        report(
            f"{what} at N = 2,000", f"{1000 * took:.0f} ms; then a stall of {1000 * stall:.0f} ms"
        )


def memory():
    code = """
from measuring import *
from moran_engine import Labelled
window = window_on(Labelled(8, 0))
spin(lambda: window.controllers.sampler.count.runs)
for run in [*range(11), *range(11)]:
    window.controllers.runs.fresh(Labelled(2000, 0), run)
    spin(lambda: not window.state.document.busy)
    idle(0.5)
"""
    report("Peak memory over 22 runs at N = 2,000 and s = 0", f"{in_fresh_process(code)[1]:.0f} MB")


def paused():
    controllers.runs.fresh(Labelled(8, 0.25), 0)
    settle()
    idle(1)
    before = time.process_time()
    idle(10)
    report("Processor time in 10 s, paused", f"{1000 * (time.process_time() - before):.1f} ms")


for benchmark in (lessons, new_runs, large_runs, paused, answers, memory):
    if benchmark.__name__ in sys.argv or len(sys.argv) == 1:
        benchmark()
window.close()
