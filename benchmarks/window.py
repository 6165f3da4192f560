"""Frames, new runs, start-up and responsiveness, in the real window with a 1600x1000 diagram."""

import contextlib
import gc
import sys
import time

import numpy as np
from driving import set_preferences
from measuring import idle, in_fresh_process, report, seconds, spin, window_on

from moran_engine import Labelled, simulate
from moran_gui.diagram.viewport import Viewport
from moran_gui.lessons.lesson import shipped_lessons
from moran_gui.views import VIEWS

window = window_on(Labelled(8, 0.25))
state, controllers, diagram = window.state, window.controllers, window.centre.diagram
diagram.setFixedSize(1600, 1000)
idle(2)
gc.freeze()


def settle():
    spin(lambda: not state.document.busy)
    controllers.playback.pause()
    spin(lambda: controllers.jobs.idle)
    idle(0.1)


@contextlib.contextmanager
def timed_paints():
    """Collect the seconds of each painting of the diagram, the building of its scene included."""
    paints, paint = [], diagram.paintEvent
    diagram.paintEvent = lambda event: paints.append(seconds(lambda: paint(event)))
    yield paints
    del diagram.paintEvent


def frames(change, count=80):
    """The 95th percentile, in ms, of the frames that follow changes at random."""
    with timed_paints() as paints:
        for part in np.random.default_rng(1).random(count):
            change(part)
            diagram.repaint()
    return 1000 * np.percentile(paints, 95)


def frame_times():
    controllers.sampler.set_paused(True)
    set_preferences(state, reduced_motion=True)
    for size in (8, 20, 50, 1000):
        controllers.runs.set_model(Labelled(size, 2 / size))
        settle()
        run, results = state.current.run, {}
        for name in VIEWS:
            controllers.views.set_view(name)
            settle()
            spans = (np.inf, None) if size < 1000 else (np.inf,)
            for span in spans:
                state.update(viewport=Viewport(span))
                results[name] = max(results.get(name, 0), frames(controllers.playback.seek))
        controllers.views.set_view("cyclic")
        controllers.playback.seek(1)
        results["slider"] = frames(
            lambda part, size=size: state.set_options(shift=int(part * size))
        )
        names = [name for name in VIEWS if name != "reflection"]
        results["switching"] = frames(
            lambda part, n=names: controllers.views.set_view(n[int(part * len(n))])
        )
        figures = ", ".join(f"{name} {value:.1f}" for name, value in results.items())
        report(f"N = {size} ({len(run.arrows):,} arrows), ms a frame:", figures)
        controllers.views.set_view("plain")
    set_preferences(state, reduced_motion=False)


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


def sampling():
    controllers.runs.set_model(Labelled(8, 0.25))
    settle()
    set_preferences(state, auto_next=True)
    controllers.playback.play()
    controllers.sampler.reset()
    controllers.sampler.set_paused(False)
    with timed_paints() as paints:
        took = seconds(lambda: spin(lambda: not controllers.sampler.running))
    frame = 1000 * np.percentile(paints, 95)
    report(
        f"{controllers.sampler.count.runs:,} runs at N = 8 while playing",
        f"{took:.2f} s; {frame:.1f} ms a frame",
    )


def lessons():
    times = []
    for path in shipped_lessons():
        window.lesson_files.open(path)
        for number in range(len(controllers.lessons.lesson)):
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
    state.update(enlarged=None)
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


def start_and_memory():
    code = "from measuring import *; import moran_gui.cli; from moran_engine import Labelled\n"
    first = code + "window_on(Labelled(8, 0.25)).stage.diagram.repaint()"
    report(
        "Launch to first frame",
        f"{np.median([in_fresh_process(first)[0] for _ in range(5)]):.2f} s",
    )
    # The mean at s = 0 is four million arrows; a rare run has three times that.
    lengths = [len(simulate(Labelled(2000, 0), 1, run).arrows) for run in range(11)]
    for runs in ([run for run in range(11) if lengths[run] < 6e6], range(11)):
        many = code + f"w = window_on(Labelled(8, 0))\nfor run in {list(runs)}:\n"
        many += " w.controllers.runs.fresh(Labelled(2000, 0), run); "
        many += "spin(lambda: not w.state.document.busy); idle(.5)"
        what = (
            f"{len(runs)} runs at N = 2,000 of up to {max(lengths[run] for run in runs):,} arrows"
        )
        report(f"Peak memory over {what}", f"{in_fresh_process(many)[1]:.0f} MB")


for benchmark in (lessons, frame_times, new_runs, sampling, answers, start_and_memory):
    if benchmark.__name__ in sys.argv or len(sys.argv) == 1:
        benchmark()
