"""The rules by which a timed scene gives a still, on scenes made by hand."""

import numpy as np
import pytest

from moran_gui.scene.arrow_shapes import ArrowOutline
from moran_gui.scene.playing import still
from moran_gui.scene.recording import Recorder
from moran_gui.scene.shapes import Layer, Raster, Rect, Stroke, Text
from moran_gui.scene.timed import (
    Clock,
    Cropped,
    FliesIn,
    Keyframes,
    Pinned,
    RidesPresent,
    Side,
    Steps,
    TimedScene,
)

INK = Stroke("#000000")


def scene_of(recorder):
    """The band is from 100 to 200, and the present is at 100 + 10 × the moment."""
    present = Keyframes((0, 20), (100, 300))
    edges = Steps((30,), (0, 3)), Steps((), (10,))
    return TimedScene(400, 400, "#ffffff", (100, 200), present, *edges, recorder.shapes(), [])


def words(text, y=0):
    return Layer.LABELS, Text(0, y, text, 10, "#000000")


def texts(scene):
    return [(text.text, text.y) for text in scene.layers[Layer.LABELS]]


def segments(scene):
    return [ends for lines in scene.layers[Layer.LINES] for ends in lines.segments]


def test_a_shape_shows_from_its_start_to_just_before_its_end():
    recorder = Recorder()
    recorder.shape(("a",), start=2, end=4).add(*words("a"))
    shown = [bool(texts(still(scene_of(recorder), moment))) for moment in (1.99, 2, 3.99, 4)]
    assert shown == [False, True, True, False]


@pytest.mark.parametrize(
    ("side", "moment", "scroll", "expected"),
    [
        (Side.PAST, 1, 0, []),
        (Side.PAST, 5, 0, [(7, 120, 7, 150)]),
        (Side.PAST, 15, 0, [(7, 120, 7, 200)]),
        (Side.PAST, 15, 60, [(7, 100, 7, 190)]),
        (Side.FUTURE, 5, 0, [(7, 150, 7, 200)]),
        (Side.WHOLE, 0, 90, [(7, 100, 7, 170)]),
    ],
)
def test_a_cropped_line_is_cut_at_the_present_and_at_the_band(side, moment, scroll, expected):
    recorder = Recorder()
    recorder.shape(("line",), Cropped(side)).line(Layer.LINES, INK, (7, 120, 7, 260))
    assert segments(still(scene_of(recorder), moment, scroll)) == expected


def test_an_image_is_cut_between_its_rows():
    recorder, pixels = Recorder(), np.arange(25, dtype=np.uint32).reshape(25, 1)
    recorder.shape(("map",), Cropped(Side.PAST, 4)).add(
        Layer.MAP, Raster(Rect(0, 100, 9, 100), pixels)
    )
    (image,) = still(scene_of(recorder), 1.1).layers[Layer.MAP]
    assert (image.rect, image.pixels.ravel().tolist()) == (Rect(0, 100, 9, 12), [0, 1, 2])


def test_pinned_shapes_scroll_out_whole_and_riding_ones_follow_the_present():
    recorder = Recorder()
    recorder.shape(("pinned",), Pinned(110)).add(*words("pinned", 90))
    recorder.shape(("riding",), RidesPresent(drop=12)).add(*words("riding"))
    recorder.add(*words("fixed", 5))
    timed = scene_of(recorder)
    assert texts(still(timed, 3, 10)) == [("pinned", 80), ("riding", 120), ("fixed", 5)]
    assert texts(still(timed, 11.1, 11)) == [("riding", 212), ("fixed", 5)]
    assert texts(still(timed, 15, 11)) == [("fixed", 5)]


def test_an_arrow_grows_towards_its_head_only_while_flying():
    recorder, outline = Recorder(), ArrowOutline(Layer.LINES, INK, False, 0, 100, room=0)
    outline.draw(recorder.shape(("arrow",), FliesIn(150, outline, 10), start=5), 150)
    timed = scene_of(recorder)
    flight = [segments(still(timed, moment, flying=True)) for moment in (3.9, 4.5, 5)]
    assert flight == [
        [],
        [(0, 145, pytest.approx(100 * (1 - 0.5**1.6)), 145)],
        [(0, 150, 100, 150)],
    ]
    assert segments(still(timed, 4.5)) == []


def test_an_edges_clock_follows_the_scroll_but_never_passes_the_present():
    recorder = Recorder()
    for moment in recorder.intervals(("row",), (0, 20), range(1, 9), Clock.TOP_EDGE):
        recorder.add(*words(str(moment)))
    timed = scene_of(recorder)
    shown = [texts(still(timed, *instant))[0][0] for instant in ((9, 29), (9, 30), (2, 30))]
    assert shown == ["0", "3", "2"]


def test_a_shape_that_stays_alike_over_intervals_stands_once():
    recorder = Recorder()
    for moment in recorder.intervals(("counter",), (0, 20), [2, 4, 6, 30]):
        recorder.add(*words("late" if moment >= 4 else "early"))
    lifetimes = [(shape.start, shape.end) for shape in recorder.shapes()]
    assert lifetimes == [(-np.inf, 4), (4, np.inf)]
