"""One timed scene gives, at each moment, the picture that is drawn for that moment alone."""

import dataclasses
import enum
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import runs
from viewing import request_of

from moran_engine import Labelled, simulate
from moran_gui.diagram.options import Cursor, ViewOptions
from moran_gui.diagram.pointer import Hit
from moran_gui.diagram.request import VisibleRange
from moran_gui.scene.shapes import Layer, Lines, Polygons, Raster
from moran_gui.views import VIEWS
from moran_gui.views.individual import INDIVIDUAL
from moran_gui.views.player import Player

WHOLE = (0.0, math.inf)
options = st.builds(
    ViewOptions,
    name=st.sampled_from(list(VIEWS)),
    even=st.booleans(),
    unused=st.booleans(),
    no_spoilers=st.booleans(),
)


def rounded(value):
    if isinstance(value, Raster):
        return rounded(value.rect), value.pixels.tobytes()
    if isinstance(value, tuple | list):
        return tuple(map(rounded, value))
    # The offset keeps round numbers from lying just where the rounding flips.
    return round(float(value) + 1.234567e-6, 5) if isinstance(value, int | float) else value


def strip_pieces(shape):
    """A strip of states as its stretches of one colour, be it lines or a row of an image."""
    if isinstance(shape, Lines):
        return [(shape.stroke.colour, ends) for ends in shape.segments]
    (row,), rect = shape.pixels, shape.rect
    edges = np.flatnonzero(np.diff(row.astype(int), prepend=-1, append=-1))
    xs = rect.x + edges * rect.width / len(row)
    return [
        (f"#{row[edge] & 0xFFFFFF:06x}", (left, rect.middle, right, rect.middle))
        for edge, left, right in zip(edges, xs, xs[1:], strict=False)
    ]


def content(scene, layers=Layer):
    """What a still shows, however its shapes are ordered and grouped."""
    shown = set()
    for layer in layers:
        for shape in scene.layers[layer]:
            pieces = [shape]
            if layer is Layer.STATES and isinstance(shape, Lines | Raster):
                pieces = strip_pieces(shape)
            elif isinstance(shape, Lines):
                long = [ends for ends in shape.segments if math.dist(ends[:2], ends[2:]) > 1e-4]
                pieces = [(shape.stroke, ends) for ends in long]
            elif isinstance(shape, Polygons):
                pieces = [(shape.fill, outline) for outline in shape.outlines]
            shown |= {(layer.name, rounded(piece)) for piece in pieces}
    return shown


def cursors(view, request, parts):
    path = view.playback_path(request)
    return [path.cursor(part * path.length, Cursor()) for part in parts]


@settings(max_examples=150)
@given(
    runs(), options, st.lists(st.floats(0, 1), min_size=3, max_size=6), st.booleans(), st.booleans()
)
def test_a_player_shows_what_each_moment_shows_alone(run, chosen, parts, flying, lit):
    if lit:
        chosen = chosen.with_value(INDIVIDUAL, (1, len(run.arrows) // 2))
    view, player = VIEWS[chosen.name], Player()
    request = request_of(run, chosen, flying=flying)
    for cursor in cursors(view, request, parts):
        now = replace(request, cursor=cursor)
        assert content(player.picture(view, now).scene) == content(view.draw(now).scene)


@pytest.fixture
def builds(monkeypatch):
    """The scenes that views build from now on."""
    built = []
    for view in VIEWS.values():

        def build(request, usual=view.build):
            built.append(usual(request))
            return built[-1]

        monkeypatch.setattr(view, "build", build)
    return built


@pytest.mark.parametrize("name", VIEWS)
def test_a_class_size_run_plays_from_one_scene_for_each_stage(builds, name):
    view, player = VIEWS[name], Player()
    request = request_of(simulate(Labelled(6, 0.6), 797), ViewOptions(name))
    path = cursors(view, request, np.linspace(0, 1, 200))
    for cursor in path:
        player.picture(view, replace(request, cursor=cursor, hover=Hit("line", 2, 1.0)))
    # Each stage first gets a scene of just one moment, in case its look keeps changing.
    assert len(builds) <= 2 * len({int(cursor.stage) for cursor in path})


@pytest.mark.parametrize("size", [20, 70])
@pytest.mark.parametrize("name", [name for name in VIEWS if VIEWS[name].shows_run])
def test_a_scrolling_picture_is_that_of_its_visible_range(builds, name, size):
    view, player = VIEWS[name], Player()
    request = request_of(simulate(Labelled(size, 0.1), 3), ViewOptions(name), legend=False)
    axis, frames = view.axis(request), []
    for level in np.arange(15.05, 75, 0.3):
        cursor, visible = Cursor(axis.moment_at(level), 1), VisibleRange(level - 15, 20)
        now = replace(request, cursor=cursor, visible=visible)
        frames.append((now, player.picture(view, now)))
    assert len(builds) <= 8
    # The ruler's steps and the tree's crown suit the whole stretch, and are left aside here.
    layers = [Layer.ARROWS, Layer.MARKS, Layer.STATES]
    layers += [] if name == "genealogy" else [Layer.LINES, Layer.TRACED]
    for now, picture in frames[::7]:
        assert content(picture.scene, layers) == content(view.draw(now).scene, layers)


def test_a_long_run_costs_only_what_is_in_view(builds):
    run, view, player = simulate(Labelled(100, 0), 1), VIEWS["defining"], Player()
    request = request_of(run, ViewOptions("defining"), visible=VisibleRange(2000, 30))
    for moment in (2010, 2011):
        player.picture(view, replace(request, cursor=Cursor(moment)))
    arrows = [shape.id[2] for shape in builds[-1].timed.shapes if shape.id[0] == "arrow"]
    assert len(run.arrows) > 4000
    assert 30 <= len(arrows) <= view.arrows_per_scene + 31
    assert len(builds[-1].timed.shapes) < 3 * view.arrows_per_scene


def test_a_dense_run_keeps_its_image_from_frame_to_frame():
    request = request_of(simulate(Labelled(300, 0.01), 1), ViewOptions())
    view, player = VIEWS["plain"], Player()
    early, late = (
        player.picture(view, replace(request, cursor=cursor)).scene.layers[Layer.MAP][0].pixels
        for cursor in cursors(view, request, [0.3, 0.6])
    )
    assert len(late) == pytest.approx(2 * len(early), abs=2)
    assert np.shares_memory(early, late)


def leaves(value):
    if dataclasses.is_dataclass(value):
        value = [getattr(value, field.name) for field in dataclasses.fields(value)]
    if isinstance(value, tuple | list):
        for inner in value:
            yield from leaves(inner)
    else:
        yield value


@pytest.mark.parametrize("name", VIEWS)
def test_a_timed_scene_is_plain_data_in_which_no_id_shows_twice(name):
    run = simulate(Labelled(6, 0.6), 797)
    request = request_of(run, ViewOptions(name), moments=WHOLE, cursor=Cursor(0, 2))
    timed = VIEWS[name].build(request).timed
    assert all(isinstance(one, str | int | float | enum.Enum | None) for one in leaves(timed))
    for moment in range(len(run.arrows) + 2):
        ids = [shape.id for shape in timed.shapes if shape.start <= moment < shape.end]
        assert len(ids) == len(set(ids))


@pytest.mark.parametrize("name", [name for name in VIEWS if VIEWS[name].shows_run])
def test_a_hotspot_says_what_the_view_explains_at_that_moment(name):
    view, run = VIEWS[name], simulate(Labelled(6, 0.6), 797)
    request = request_of(run, ViewOptions(name), moments=WHOLE, cursor=Cursor(0, 1))
    diagram = view.build(request)
    # The coalescent's hotspots are its mutations, which come later.
    for moment in (len(request.run.events) + 1.0,) if view.needs_alleles else (3.4, 9.4):
        picture = diagram.picture(request.at(moment))
        assert picture.hotspots
        for spot in picture.hotspots:
            part, panel, item = spot.id
            hit = Hit(part, item=item, panel=panel)
            assert picture.says(hit) == view.explain(request.at(moment), hit)
            if part == "arrow":
                found = picture.hit(spot.rect.centre, spot.rect.middle)
                assert (found.part, found.item, found.panel) == (part, item, panel)
