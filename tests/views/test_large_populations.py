"""Pictures of many lines: zoomed across, gathered by descent, and untangled."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from viewing import run_shown_in

from moran_engine import Labelled, TwoType, simulate
from moran_engine.lineages import MOVES
from moran_gui.diagram.options import Cursor, ViewOptions
from moran_gui.diagram.request import PictureRequest, RunCache, VisibleRange
from moran_gui.scene.shapes import Box, Layer, Lines, Raster, Text
from moran_gui.views import VIEWS, Player
from moran_gui.views.untangling import UNTANGLED

LARGE = simulate(Labelled(300, 8 / 300), 3)


def picture_of(run, name="plain", options=None, **more):
    options = replace(options or ViewOptions(), name=name).fitted(run)
    return VIEWS[name].draw(PictureRequest(RunCache(run_shown_in(options, run)), options, **more))


def shapes(picture, kind, *layers):
    every = [shape for layer in layers or Layer for shape in picture.scene.layers[layer]]
    return [shape for shape in every if isinstance(shape, kind)]


def test_zoomed_across_it_draws_the_lines_in_view_and_the_arrows_that_touch_them():
    picture = picture_of(LARGE, visible=VisibleRange(1000, 200, left=100 / 300, part=20 / 300))
    panel = picture.panels[0]
    upright = {ends[0] for lines in shapes(picture, Lines, Layer.LINES) for ends in lines.segments}
    assert sorted(upright) == pytest.approx([panel.x(position) for position in range(101, 121)])
    touching = [
        index
        for index in picture.axis.between(1000, 1200).tolist()
        if any(101 <= end <= 120 for end in LARGE.arrows[index][1:3])
    ]
    drawn = [shape.id[2] for shape in picture.diagram.timed.shapes if shape.id[0] == "arrow"]
    assert drawn == touching != []
    labels = [text.text for text in shapes(picture, Text, Layer.STATES) if text.y == panel.top_row]
    assert labels == list(map(str, LARGE.descent.state(panel.count_above(1000))[100:120]))
    assert picture.hit(panel.x(107), panel.top_row).position == 107


@settings(max_examples=60)
@given(
    st.sampled_from(list(VIEWS)),
    st.floats(0, 1),
    st.floats(0.01, 1),
    st.floats(1, 4.4),
    st.floats(0, 1),
)
def test_at_any_zoom_everything_stays_on_the_page(name, left, part, digits, down):
    span = 10**digits
    visible = VisibleRange(down * (26_000 - span), span, left * (1 - part), part)
    picture = picture_of(LARGE, name, visible=visible)
    xs = [text.x for text in shapes(picture, Text)] + [box.rect.x for box in shapes(picture, Box)]
    xs += [x for lines in shapes(picture, Lines) for ends in lines.segments for x in ends[::2]]
    assert 0 <= min(xs) <= max(xs) <= picture.scene.width


def test_gathered_the_ancestor_marks_its_family_and_a_target_its_time():
    picture = picture_of(LARGE, "defining")
    panel, texts = picture.panels[0], {text.text: text for text in shapes(picture, Text)}
    assert panel.gathered
    assert LARGE.targets
    assert not {"$I$", "$J_{1}$"} & set(texts)
    assert picture.hit(texts[f"$I = {LARGE.ancestor}$"].x, panel.top_row).position == LARGE.ancestor
    ticks = [ends[1] for lines in shapes(picture, Lines, Layer.TRACED) for ends in lines.segments]
    assert ticks == pytest.approx(panel.ys(LARGE.target_arrows))
    first = int(LARGE.arrows.head[LARGE.target_arrows[0]])
    assert f"$J_{{{LARGE.targets.index(first) + 1}}} = {first}$" in texts


def test_a_click_on_the_top_of_gathered_types_finds_the_type_that_is_drawn_there():
    picture = picture_of(simulate(TwoType(600, 0, types="BA" * 300), 1))
    panel = picture.panels[0]
    assert panel.gathered
    left, right = (
        picture.hit(panel.rect.x + part * panel.rect.width, panel.top_row) for part in (0.3, 0.7)
    )
    assert (left.position % 2, right.position % 2) == (0, 1)


@pytest.mark.parametrize("size", [20, 35, 50])
def test_a_whole_run_of_some_dozen_lines_is_drawn_as_lines_of_descent(size):
    run = simulate(Labelled(size, 0), 2)
    printed = picture_of(run, for_print=True)
    panel = printed.panels[0]
    segments = [ends for lines in shapes(printed, Lines, Layer.LINES) for ends in lines.segments]
    assert len(segments) == size * (len(panel.pedigree_levels) - 1)
    # Every line hangs from the top, or from the end of one above it.
    ends = {(round(x), round(y)) for _, _, x, y in segments}
    assert all(round(y) == panel.rect.y or (round(x), round(y)) in ends for x, y, _, _ in segments)
    (image,) = shapes(picture_of(run), Raster)
    assert 0.5 < np.mean(image.pixels == 0xFFFFFFFF) < 0.95


def test_the_graph_of_a_long_run_is_untangled_into_its_branchings_and_mergers():
    picture = picture_of(LARGE, "asg", cursor=Cursor(0, 0))
    graph = VIEWS["asg"].graph(picture.request)
    drawn = {shape.id[2] for shape in picture.diagram.timed.shapes if shape.id[0] == "arrow"}
    assert drawn == set(np.flatnonzero(graph.events > MOVES))
    assert picture.panels[0].spacing > 30
    assert shapes(picture, Raster) == []
    tangled = picture_of(
        LARGE, "asg", ViewOptions().with_value(UNTANGLED, False), cursor=Cursor(0, 0)
    )
    assert shapes(tangled, Raster) != []


def test_an_approximate_scene_gives_way_to_an_exact_one_at_rest():
    view, player = VIEWS["cyclic"], Player()
    request = PictureRequest(RunCache(LARGE), ViewOptions("cyclic"))
    moving = [player.picture(view, request.at(moment)) for moment in (9000, 9100, 9217)][-1]
    resting = player.picture(view, request.at(9217))
    assert (moving.diagram.approximate, resting.diagram.approximate) == (True, False)
    assert shapes(resting, Text) == shapes(view.draw(request.at(9217)), Text)
