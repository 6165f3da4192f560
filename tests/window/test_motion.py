"""Animations, frame by frame, under a clock that moves only when it is told to."""

import sys
import time
from dataclasses import replace
from itertools import pairwise
from types import SimpleNamespace

import pytest
from pictures import read_scene, rises, screenshot

from moran_engine import Labelled, Reduced

FRAME = 0.02
TIMERS = ("monotonic", "perf_counter")


@pytest.fixture
def clock(monkeypatch):
    """Stands in for the application's clock alone: pytest and Qt keep the true one."""
    clock = SimpleNamespace(now=1000.0)
    timers = dict.fromkeys(TIMERS, lambda: clock.now)
    for name, module in list(sys.modules.items()):
        if name.startswith("moran_gui"):
            if getattr(module, "time", None) is time:
                monkeypatch.setattr(module, "time", SimpleNamespace(**vars(time) | timers))
            for timer in timers.keys() & vars(module).keys():
                monkeypatch.setattr(module, timer, timers[timer])
    return clock


@pytest.fixture
def start(clock, launch):
    def start(model=None, reduced=False):
        app = launch(model)
        app.key("K", "0")
        read_scene(app)
        if not reduced:
            app.menu("reduced_motion")
        return app

    return start


def sampled(clock, measure, seconds=2):
    """What is measured in each frame, from this instant on."""
    values = [measure()]
    for _ in range(round(seconds / FRAME)):
        clock.now += FRAME
        values.append(measure())
    return values


def swap_widths(app, clock):
    """The top of an A's line and of a B's line in the reflection, and of that A in the run."""

    def measure():
        run, image = read_scene(app), read_scene(app, 1)
        top = min(line.y1 for line in run.lines)
        return image.line_width(1, top), image.line_width(4, top), run.line_width(1, top)

    return zip(*sampled(clock, measure), strict=True)


def test_the_reflection_starts_as_the_run_and_swaps_its_weights(start, clock):
    app = start(Reduced(4, 0.5, k=2))
    for keys in (("End", "3"), ("X",)):
        app.key(*keys)
        once_a, once_b, unchanged = swap_widths(app, clock)
        (bold,), thin = set(unchanged), once_b[0]
        assert bold > 2 * thin
        assert (once_a[0], once_a[-1], once_b[-1]) == pytest.approx((bold, thin, bold))
        assert rises(once_a[::-1], 15)
        assert rises(once_b, 15)


def test_with_reduced_motion_the_reflection_is_swapped_at_once(start, clock):
    app = start(Reduced(4, 0.5, k=2), reduced=True)
    for keys in (("End", "3"), ("X",)):
        app.key(*keys)
        (once_a,), (once_b,), (bold,) = map(set, swap_widths(app, clock))
        assert 2 * once_a < once_b == pytest.approx(bold)


def shifts(app, clock):
    """By how many lines the first arrow's tail lies further right in the second picture."""

    def measure():
        run, image = read_scene(app), read_scene(app, 1)
        spacing = run.columns[1] - run.columns[0]
        return (image.arrows()[0].tail - run.arrows()[0].tail) / spacing

    return sampled(clock, measure)


def shifting(start, reduced):
    """A window, and the distance in lines from one picture to the other."""
    app = start(Labelled(5, 0.5), reduced)
    app.key("End")
    app.state.set_options(replace(app.state.current.options, name="cyclic"))
    left, right = (app.top(1, panel).x() for panel in (0, 1))
    return app, (right - left) / (app.top(2).x() - left)


def test_the_cyclic_shift_slides_to_each_new_distance(start, clock):
    app, apart = shifting(start, reduced=False)
    for distance in (1, 2):
        moved = [(lines - apart + 0.1) % 5 - 0.1 for lines in shifts(app, clock)]
        assert distance - 1.05 < moved[0] < distance - 0.7
        assert moved[-1] == pytest.approx(distance, abs=0.05)
        assert rises(moved, 15)
        app.key("Shift+Right")


def test_with_reduced_motion_the_shift_jumps(start, clock):
    app, apart = shifting(start, reduced=True)
    for distance in (1, 2):
        (lines,) = set(shifts(app, clock))
        assert (lines - apart) % 5 == pytest.approx(distance, abs=0.05)
        app.key("Shift+Right")


def test_a_step_glides_down_and_back_up(start, clock):
    app = start()
    app.key("Right")
    before = sampled(clock, lambda: read_scene(app).front)[-1]
    app.key("Right")
    down = sampled(clock, lambda: read_scene(app).front)
    first, second = read_scene(app).arrows()
    assert (down[0], down[-1]) == pytest.approx((before, before + second.y - first.y))
    assert rises(down, 10)
    app.key("Left")
    up = sampled(clock, lambda: read_scene(app).front)
    assert (up[0], up[-1]) == pytest.approx((down[-1], before))
    assert rises(up[::-1], 10)


def test_with_reduced_motion_a_step_jumps(start, clock):
    app = start(reduced=True)
    app.key("Right")
    before = read_scene(app).front
    app.key("Right")
    (after,) = set(sampled(clock, lambda: read_scene(app).front))
    assert after > before


def played(app, clock, frames):
    """The drawing after each frame of playback."""
    app.key("Space")
    drawings = []
    for _ in range(frames):
        before = app.state.current.cursor
        clock.now += 2 * FRAME
        app.until(lambda before=before: app.state.current.cursor != before)
        drawings.append(read_scene(app))
    app.key("Space")
    return drawings


def first_arrows_progress(app, drawings):
    """How much of the way to its head the first arrow has come, in the frames that show it."""
    _, tail, head, _ = app.run.arrows[0]
    showing = [(drawing, drawing.arrows()[0]) for drawing in drawings if drawing.shafts]
    start, end = (showing[-1][0].columns[position - 1] for position in (tail, head))
    assert {arrow.tail for _, arrow in showing} == {start}
    assert all(arrow.y <= drawing.front + 1e-9 for drawing, arrow in showing)
    return [(arrow.head - start) / (end - start) for _, arrow in showing]


def test_an_arrow_flies_from_its_tail_to_its_head(start, clock):
    app = start()
    parts = first_arrows_progress(app, played(app, clock, 15))
    assert parts[0] < 0.3
    assert parts[-1] == pytest.approx(1, abs=0.02)
    assert rises(parts, 5)


def test_with_reduced_motion_playback_shows_whole_arrows_and_rests_between_them(start, clock):
    app = start(reduced=True)
    drawings = played(app, clock, 21)
    (part,) = set(first_arrows_progress(app, drawings))
    assert part == pytest.approx(1, abs=0.02)
    assert len({drawing.front for drawing in drawings if drawing.lines}) == 1


def test_faster_and_slower_double_and_halve_the_pace(start, clock):
    app, paces = start(), []
    for keys in ((), ("Up",), ("Down", "Down")):
        app.key(*keys)
        first, second = played(app, clock, 2)
        paces.append(second.front - first.front)
    assert paces == pytest.approx([paces[0], 2 * paces[0], paces[0] / 2])
    assert paces[0] > 0


def row_height(app):
    first, second = read_scene(app).arrows()[-2:]
    return second.y - first.y


@pytest.mark.parametrize(("reduced", "sizes"), [(False, range(10, 102)), (True, [1])])
def test_zoom_eases_in_unless_motion_is_reduced(start, clock, reduced, sizes):
    app = start(reduced=reduced)
    app.key("End")
    before = row_height(app)
    app.key("+")
    heights = [round(height, 6) for height in sampled(clock, lambda: row_height(app))]
    assert rises([round(before, 6), *heights], 2)
    assert len(set(heights)) in sizes
    assert heights[-1] == pytest.approx(1.6 * before)


@pytest.mark.parametrize("key", ["Left", "+", "3", "4"])
def test_a_movement_asks_for_its_own_frames_and_they_differ(start, clock, key):
    app, frames = start(Reduced(4, 0.5, k=2) if key == "3" else None), {}
    app.key("End")
    read_scene(app)
    app.key(key)

    def count_frames():
        frames[id(app.diagram.picture)] = app.diagram.picture
        return len(frames)

    app.until(lambda: count_frames() >= 8)

    def next_picture():
        app.diagram.prepare_frame()
        return screenshot(app.diagram).tobytes()

    pictures = sampled(clock, next_picture, 0.6)
    assert len(set(pictures)) >= 6


def test_the_selection_graph_untangles_by_degrees(start, clock):
    app = start(Labelled(8, 1))
    app.key("6", "End")
    top = app.state.current.view.graph(app.state.current.request).top[0]

    def place():
        return app.diagram.prepare_frame().panels[0].x_after(top, 0)

    before = place()
    app.press(app.window.centre.view_bar.tools["untangle"])
    xs = sampled(clock, place)
    steps = [abs(after - earlier) for earlier, after in pairwise([before, *xs])]
    assert len(set(xs)) > 20
    assert max(steps) < abs(xs[-1] - before) / 10
    app.key("Shift+U")
    assert sampled(clock, place)[-1] == before
