"""Geometry as structure: what each view draws, with no painting."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import models, runs
from viewing import request_of

from moran_engine import Alleles, Labelled, Realisation, TwoType, load, shift, simulate
from moran_engine.simulation import editing
from moran_gui.charts import CHARTS
from moran_gui.charts.collecting import collect_statistics
from moran_gui.charts.drawing import ChartPage, ChartWords
from moran_gui.charts.statistics import ChartRequest
from moran_gui.diagram.options import END, Cursor, ViewOptions
from moran_gui.diagram.request import PictureRequest, RunCache
from moran_gui.examples import example_paths
from moran_gui.scene.markup import as_html, width
from moran_gui.scene.shapes import Layer, Lines, Raster, Text
from moran_gui.scene.style import LIGHT, PAPER
from moran_gui.views import SAMPLE, VIEWS, shows_as_it_is
from moran_gui.views.cyclic import SHIFT
from moran_gui.views.plain import SPLIT

options = st.builds(
    ViewOptions,
    name=st.sampled_from(list(VIEWS)),
    even=st.booleans(),
    unused=st.booleans(),
    merged=st.booleans(),
    no_spoilers=st.booleans(),
    own=st.integers(0, 9).map(lambda shift: ((SHIFT, shift),)),
    k=st.integers(0, 9),
)


def extent_of(text):
    reach = width(text.text, text.size, text.literal)
    left = text.x - reach * {"start": 0, "middle": 0.5, "end": 1}[text.anchor]
    return left, left + reach, text.y - 0.38 * text.size, text.y + 0.38 * text.size


@settings(max_examples=250)
@given(runs(), options, st.floats(0, 1), st.booleans(), st.sampled_from([LIGHT, PAPER]))
def test_text_stays_inside_the_picture_and_never_collides(run, chosen, part, cut, style):
    if cut and len(run.arrows):
        run = editing.without_arrow(run, len(run.arrows) - 1)
    request, view = request_of(run, chosen, style=style), VIEWS[chosen.name]
    playback_path = view.playback_path(request)
    request = replace(request, cursor=playback_path.cursor(part * playback_path.length, Cursor()))
    scene = view.draw(request).scene
    assert view.sentence(request).endswith((".", "?"))
    fixed = (Layer.MARKS, Layer.LABELS, Layer.LEGEND)
    texts = [
        shape
        for layer in fixed
        for shape in scene.layers[layer]
        if isinstance(shape, Text) and shape.text
    ]
    for text in texts:
        left, right, top, bottom = extent_of(text)
        assert 0 <= left <= right <= scene.width and 0 <= top <= bottom <= scene.height, text
    for first, second in itertools.combinations(texts, 2):
        a, b = extent_of(first), extent_of(second)
        assert a[1] <= b[0] or b[1] <= a[0] or a[3] <= b[2] or b[3] <= a[2], (first, second)


@given(runs(), options)
def test_stepping_visits_each_stop_once_in_both_directions(run, chosen):
    playback_path = VIEWS[chosen.name].playback_path(request_of(run, chosen))
    path = [playback_path.cursor(0, Cursor())]
    while not playback_path.at_end(path[-1]):
        path.append(playback_path.stepped(path[-1], 1))
        assert len(path) <= 2 * len(run.arrows) + 2000
    places = [playback_path.progress(cursor) for cursor in path]
    assert places == sorted(places)
    cursor = path[-1]
    for _ in path:
        cursor = playback_path.stepped(cursor, -1)
    assert playback_path.progress(cursor) == pytest.approx(0)


@given(runs("two-type", "lookdown"))
def test_a_line_is_bold_exactly_where_it_holds_a(run):
    builder = VIEWS["plain"].draw(request_of(run, ViewOptions(), height=3000))
    panel, length = builder.panels[0], 0.0
    for stroke, segments in builder.scene.layers[Layer.LINES]:
        for x, top, _, bottom in segments:
            count = int(panel.axis.counts(np.array([panel.level_at((top + bottom) / 2)]))[0])
            state = run.state_at(run.time_after(count))[panel.position_at(x) - 1]
            assert (stroke.width > 3) == (state == "A")
            length += bottom - top
    assert panel.mapped or length == pytest.approx(run.size * panel.rect.height)


@given(runs("labelled"), st.integers(0, 9))
def test_the_shifted_picture_is_the_picture_of_the_shifted_run(run, distance):
    request = request_of(run, ViewOptions("cyclic").with_value(SHIFT, distance))
    panel, image = VIEWS["cyclic"].draw(request).panels[1], shift(run, request.options[SHIFT])
    columns = (panel.xs(run.arrows.head[run.used]) - panel.rect.x) / panel.spacing + 0.5
    assert columns == pytest.approx(image.arrows.head)


def test_in_print_only_arrows_across_the_sides_are_marked_and_twins_swap_their_marks():
    run = load(example_paths()["figure-2"])
    builder = VIEWS["reflection"].draw(
        request_of(run, ViewOptions("reflection"), width=1400, style=PAPER)
    )
    marks = [
        [
            text.text
            for text in builder.scene.layers[Layer.MARKS]
            if panel.rect.holds(text.x, text.y)
        ]
        for panel in builder.panels
    ]
    parents = [
        run.state_on(p, 0)
        for p, role in zip(run.reading.parent, run.roles, strict=True)
        if role != "within"
    ]
    assert marks == [["$1+s$" if parent == fit else "1" for parent in parents] for fit in "AB"]


def test_short_arrows_among_close_rows_keep_their_weights():
    request = request_of(
        load(example_paths()["figure-4"]),
        ViewOptions("cyclic").with_value(SHIFT, 5),
        width=720,
        height=440,
        style=PAPER,
    )
    builder = VIEWS["cyclic"].draw(request)
    assert builder.panels[0].row < 17
    assert (
        sorted(text.text for text in builder.scene.layers[Layer.MARKS]) == ["$1+s$"] * 5 + ["1"] * 5
    )


@pytest.mark.parametrize("height", range(260, 400, 20))
def test_a_weight_beyond_an_arrows_head_takes_the_place_of_its_label(height):
    rows = [(1, 2), (4, 3), (2, 4), (3, 1), (1, 4), (4, 2)]
    run = Realisation(Labelled(4, 1), [(time, *ends, "neutral") for time, ends in enumerate(rows)])
    options = ViewOptions("cyclic").with_value(SHIFT, 1)
    scene = VIEWS["cyclic"].draw(request_of(run, options, width=400, height=height)).scene
    pairs = itertools.combinations(scene.layers[Layer.MARKS], 2)
    assert [(a, b) for a, b in pairs if a.y == b.y and a.box.overlaps(b.box)] == []


def test_dashes_say_the_role_without_colour():
    run = simulate(Labelled(6, 0.6), 797)
    scene = (
        VIEWS["defining"]
        .draw(request_of(run, ViewOptions("defining", marks=False), style=PAPER))
        .scene
    )
    shafts = [
        shape
        for layer in (Layer.ARROWS, Layer.TRACED)
        for shape in scene.layers[layer]
        if isinstance(shape, Lines)
    ]
    for dash, role in (("dashed", "defining"), ("dotted", "external"), ("", "within")):
        assert sum(
            len(lines.segments) for lines in shafts if lines.stroke.dash == dash
        ) == run.roles.count(role)


def test_a_dense_map_shows_each_family_at_its_true_width():
    run = simulate(Labelled(300, 0.01), 1)
    builder = VIEWS["plain"].draw(
        request_of(run, ViewOptions(k=100).with_value(SPLIT, True), cursor=END)
    )
    panel = builder.panels[0]
    (raster,) = (shape for shape in builder.scene.shapes() if isinstance(shape, Raster))
    assert len(builder.scene.shapes()) < 100
    for row in (60, 200, 400):
        count = panel.axis.counts(np.array([(row + 0.5) / panel.row]))[0]
        share = np.mean(raster.pixels[row] == 0xFF000000 | int(LIGHT.strong[1:], 16))
        assert share == pytest.approx(np.mean(run.descent.state(count) <= 100), abs=0.03)


@settings(max_examples=200)
@given(
    models(largest=60),
    st.sampled_from(list(CHARTS.values())),
    st.sampled_from([0, 1, 300]),
    st.booleans(),
)
def test_every_chart_of_every_model_is_finite(model, chart, count, log):
    if chart.fits(model):
        request = ChartRequest(
            collect_statistics(model, 1, count, chart.source), LIGHT, simulate(model, 1), log
        )
        figure = chart.build(request)
        assert "nan" not in figure.remark
        for shape in ChartPage(figure, LIGHT, (600, None), ChartWords()).scene.shapes():
            assert "nan" not in repr(shape).replace("nant", "")
        assert all(math.isfinite(end) for plot in figure.plots for end in plot.x.ends + plot.y.ends)


def test_markup_escapes_all_that_is_not_its_own():
    assert as_html("<b> & $a_{n} < 1$ for $5") == (
        "&lt;b&gt; &amp; <i>a</i><sub><i>n</i></sub>&nbsp;&lt;&nbsp;1 for $5"
    )


def test_the_tree_and_the_levels_show_the_marks_and_types_of_the_ancestry():
    rows = [(1, 1, 2, "selective"), (2, 2, 2, "deleterious"), (3, 3, 3, "deleterious")]
    run = Realisation(TwoType(3, 1, types="ABB", mutation=1), rows)

    def shapes(options):
        diagram = VIEWS[options.name].build(PictureRequest(RunCache(run), options))
        return {shape.id: shape for shape in diagram.timed.shapes}

    assert [key[1] for key in shapes(ViewOptions("genealogy")) if key[0] == "tree mark"] == [1]
    levels = shapes(ViewOptions("pruned").with_value(SAMPLE, (2,)))
    names = [part.text for _, part in levels["level names",].parts if isinstance(part, Text)]
    assert names == ["A", "B"]
    assert len(levels["ancestral level",].parts) == 3


SWITCHES = sorted(
    {option for view in VIEWS.values() for option in view.options if option.default is False},
    key=lambda option: option.name,
)


@pytest.mark.parametrize("switch", SWITCHES, ids=lambda option: option.name)
@pytest.mark.parametrize("model", [TwoType(4, 1, k=1, mutation=0.4), Alleles(4, 0.4)], ids=str)
def test_a_switch_left_on_does_no_harm_to_a_run_with_marks(model, switch):
    run = simulate(model, 1, duration=2)
    for name, view in VIEWS.items():
        chosen = ViewOptions(name).with_value(switch, True).fitted(run)
        if shows_as_it_is(chosen, run):
            assert view.draw(PictureRequest(RunCache(run), chosen)).scene.layers[Layer.LEGEND]


def test_on_the_levels_a_line_splits_at_its_arrow_and_no_earlier():
    run = Realisation(TwoType(2, 1, types="BB"), [(1, 1, 2, "neutral"), (2, 1, 2, "selective")])
    picture = VIEWS["pruned"].draw(request_of(run, ViewOptions("pruned").with_value(SAMPLE, (2,))))
    panel = picture.panels[0]
    drawn = [one for one in picture.scene.layers[Layer.LINES] if isinstance(one, Lines)]
    segments = [ends for lines in drawn for ends in lines.segments]
    slanted = [(top, bottom) for x, top, other_x, bottom in segments if x != other_x]
    assert min(top for top, _ in slanted) == pytest.approx(panel.arrow_y(0))
    assert max(bottom for _, bottom in slanted) == pytest.approx(panel.arrow_y(1))
