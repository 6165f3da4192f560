"""The alleles model in the window, by clicks and keys."""

from itertools import pairwise

import oracle
import pytest
from driving import set_preferences
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QSlider
from viewing import texts_of

from moran_engine import Alleles, Labelled, Realisation, TwoType, simulate
from moran_gui.diagram.coalescent_tree import Coalescent, UntanglingTree
from moran_gui.diagram.options import ViewOptions
from moran_gui.diagram.pointer import Hit, Part
from moran_gui.diagram.request import PictureRequest, RunCache
from moran_gui.scene.shapes import Box, Layer, Lines, Polygons, Rect, Text
from moran_gui.views import SAMPLE, VIEWS
from moran_gui.window.dialogs import prompts


@pytest.fixture
def tree(launch):
    app = launch(Alleles(8, 0.25), seed=596)
    app.menu("view_coalescent")
    app.key("End")
    return app


def middle(app, spot):
    return QPoint(*(round(app.diagram.scale * at) for at in (spot.rect.centre, spot.rect.middle)))


def test_the_view_brings_its_model_and_another_view_brings_selection_back(app):
    app.menu("view_coalescent")
    assert app.run == simulate(Alleles(8, 0.25), 1)
    fields = app.window.controls.parameters.fields
    assert [name for name, one in fields.items() if one.isVisible()] == [
        "size",
        "mutation",
        "theta",
    ]
    app.key("2")
    assert (app.run.model.name, app.run.model.selection) == ("labelled", 0.25)
    assert app.state.current.options.name == "defining"


@pytest.mark.parametrize("place", [(Part.MUTATION, 0), (Part.SITE, 0), (Part.SITE, 1)])
def test_pointing_at_a_mutation_lights_its_carriers_and_its_bar(tree, place):
    tree.window.controllers.sampler.add(10)
    tree.until(lambda: "spectrum" in tree.window.charts.cards)
    card = tree.window.charts.cards["spectrum"]
    tree.until(lambda: card.figure)
    spots = [one for one in tree.diagram.picture.hotspots if one.id[:2] == place]
    for spot, (allele, carriers) in zip(spots, oracle.carriers(tree.run).items(), strict=True):
        tree.hover(middle(tree, spot))
        assert tree.whole_sentence.startswith(f"Mutation {allele}: {len(carriers)} of the 8")
        picture = tree.diagram.picture
        panel, coalescent = picture.panels[0], Coalescent.of(tree.run, tuple(range(1, 9)))
        halos = [one for one in picture.overlay.layers[Layer.HIGHLIGHTS] if isinstance(one, Box)]
        lit = {
            round(one.rect.centre) for one in halos if abs(one.rect.middle - panel.bottom_row) < 1
        }
        places = UntanglingTree(coalescent, panel, 1)
        assert lit == {round(places.x(position - 1)) for position in carriers}
        glow = card.plots[0].glow
        assert (glow.isVisible(), glow.rect().center().x()) == (True, len(carriers))
    tree.hover(QPoint(1, 1))
    assert not card.plots[0].glow.isVisible()


def test_lineages_merge_going_up_and_mutations_fall_going_down(tree):
    tree.key("Home")
    said = []
    for _ in range(40):
        tree.key("Right")
        said += [tree.whole_sentence] * (said[-1:] != [tree.whole_sentence])
    left = [text.split()[5] for text in said if text.startswith("Two lineages merge")]
    assert left == [f"{count}." for count in range(7, 0, -1)]
    fallen = [text.split()[1] for text in said if text.startswith("Mutation")]
    assert fallen == [f"{allele}:" for allele in oracle.carriers(tree.run)]
    assert said[-1].startswith(f"The sample of 8 has {len(set(tree.run.final))} alleles")


def test_the_tree_slides_out_of_the_lines(tree):
    tree.key("Shift+C")
    assert tree.diagram.picture.request.slide == 0
    set_preferences(tree.state, reduced_motion=False)
    tree.key("Shift+C")
    slides = set()
    tree.until(lambda: slides.add(tree.diagram.picture.request.slide) or 1 in slides)
    assert any(0 < slide < 1 for slide in slides)


def test_a_click_while_editing_makes_a_new_allele(launch):
    app = launch(Alleles(4, 0))
    app.menu("edit")
    app.click(app.line(2, len(app.run.events) + 0.5))
    assert app.run.final == (0, 1, 0, 0)


@pytest.mark.parametrize("joins", [True, False])
def test_several_trees_are_joined_if_the_user_agrees(tree, tmp_path, monkeypatch, joins):
    monkeypatch.setattr(prompts, "ask_to_join", lambda *_: joins)
    tree.type(tree.window.controls.parameters.duration, "0.5")
    tree.menu("export_tree")
    (path,) = tmp_path.glob("*.nwk")
    assert (path.read_text().count(";") == 1) == joins


def test_leaving_the_alleles_model_takes_up_the_parameters_from_before(launch):
    model = TwoType(5, 1, k=2, mutation=0.4)
    app = launch(model)
    app.menu("view_coalescent")
    app.window.controls.parameters.model.setCurrentText("two-type")
    assert app.run.model == model
    app.menu("view_coalescent")
    app.menu("view_defining")
    assert app.run.model == Labelled(5, 1)


def test_a_chart_with_a_slider_outlives_a_model_without_its_law(launch):
    app = launch(Labelled(5, 1))
    app.menu("enlarge_series")
    card = app.window.centre.cards["series"]
    app.controllers.runs.set_model(Alleles(5, 0.2))
    app.state.charts.enlarged = "series"
    assert not any(slider.isVisible() for slider in card.findChildren(QSlider))


def test_of_marks_that_overlap_each_can_be_pointed_at():
    rows = [(0, 1, 2, "neutral"), (5, 1, 1, "mutation"), (5.1, 1, 1, "mutation")]
    run = Realisation(Alleles(2, 1), [*rows, (10, 2, 2, "mutation")])
    picture = VIEWS["coalescent"].draw(PictureRequest(RunCache(run), ViewOptions("coalescent")))
    first, second = (spot.rect for spot in picture.hotspots[:2])
    assert first.bottom <= second.y + 1e-9


@pytest.mark.parametrize("view", ["coalescent", "genealogy"])
def test_a_click_leaves_the_last_line_in_the_sample(launch, view):
    app = launch(Alleles(4, 0.2))
    app.menu(f"view_{view}")
    for position in (1, 2, 3, 4):
        app.controllers.clicks.click(Hit("line", position, 0.0), extend=True)
    assert app.state.current.options[SAMPLE] == (4,)
    assert "this one stays" in app.notice


def test_a_click_on_a_leaf_takes_it_out_of_the_sample(tree):
    panel = tree.diagram.prepare_frame().panels[0]
    place = panel.slot_x(2), panel.bottom_row
    tree.click(QPoint(*(round(tree.diagram.scale * at) for at in place)))
    assert set(range(1, 9)) - set(tree.state.current.options[SAMPLE]) == {panel.leaves[2]}


def test_close_marks_stand_apart_on_an_untangled_branch_and_in_order():
    marks = [(5 + n / 1000, 2, 2, "mutation") for n in range(4)]
    run = Realisation(Alleles(2, 1), [(0, 1, 2, "neutral"), *marks, (10, 1, 1, "mutation")])
    picture = VIEWS["coalescent"].draw(PictureRequest(RunCache(run), ViewOptions("coalescent")))
    tree = UntanglingTree(Coalescent.of(run, (1, 2)), picture.panels[0], 1.0)
    ys = [tree.mark_place(index)[1] for index in range(1, 5)]
    assert [after - before for before, after in pairwise(ys)] == pytest.approx([15] * 3)
    assert sum(ys) / 4 == pytest.approx(picture.panels[0].arrow_y(2), abs=0.5)


def test_marks_on_a_very_short_branch_shrink_apart_and_share_a_note():
    marks = [(5.1 + n / 100, 2, 2, "mutation") for n in range(3)]
    rows = [(0, 1, 4, "neutral"), (5, 1, 2, "neutral"), *marks, (5.4, 2, 3, "neutral")]
    cache = RunCache(Realisation(Alleles(4, 1), [*rows, (10, 4, 4, "mutation")]))
    request = PictureRequest(cache, ViewOptions("coalescent", even=False))
    scene = VIEWS["coalescent"].draw(request).scene
    drawn = [one for one in scene.layers[Layer.MARKS] if isinstance(one, Polygons)]
    diamonds = [own for one in drawn if one.fill != scene.background for own in one.outlines]
    crowd = sorted(diamonds, key=lambda corners: corners[2][1] - corners[0][1])[:3]
    crowd.sort(key=lambda corners: corners[0][1])
    assert all(upper[2][1] <= lower[0][1] for upper, lower in pairwise(crowd))
    assert "1, 2, 3" in texts_of(scene)


@pytest.mark.parametrize("line", [1, 2])
def test_the_number_of_a_mark_on_a_very_short_branch_touches_no_fork(line):
    rows = [(0, 1, 4, "neutral"), (5, 1, 2, "neutral"), (5.05, line, line, "mutation")]
    rows += [(5.1, line, 3, "neutral"), (10, 4, 4, "mutation")]
    cache = RunCache(Realisation(Alleles(4, 1), rows))
    scene = VIEWS["coalescent"].draw(PictureRequest(cache, ViewOptions("coalescent", even=False)))
    layers = scene.scene.layers
    (box,) = [one.box for one in layers[Layer.MARKS] if isinstance(one, Text) and one.text == "1"]
    branches = [one for one in layers[Layer.TRACED] if isinstance(one, Lines)]
    assert branches
    for x, y, other_x, other_y in (ends for one in branches for ends in one.segments):
        line_box = Rect(min(x, other_x) - 1, y - 1, abs(other_x - x) + 2, other_y - y + 2)
        assert not box.overlaps(line_box)
