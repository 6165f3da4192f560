"""Mutation in the window, through clicks and keys."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from moran_engine import Realisation, TwoType
from moran_engine.files import Document
from moran_engine.lineages import PRUNES, pruned_graph_after
from moran_gui.views import SAMPLE
from moran_gui.window.widgets.model_panel import ModelPanel


@pytest.fixture
def form(app):
    panel = app.window.findChild(ModelPanel)
    app.choose(panel.model, "two-type")
    app.until(lambda: app.run.model.has_types)
    return panel


def switch_on(app, form):
    app.type(form.fields["mutation"], "0.5")
    app.until(lambda: app.run.model.mutates)
    app.diagram.setFocus()


def test_mutation_has_one_field_until_it_is_set_and_then_keeps_the_arrows(app, form):
    before, others = app.run, (form.fields["theta"], form.fields["beneficial"], form.duration)
    assert not any(field.isVisible() for field in others)
    switch_on(app, form)
    assert all(field.isVisible() for field in others)
    assert app.run.marks and app.run.common_ancestor
    shared = min(len(before.arrows), len(app.run.arrows))
    assert app.run.arrows[:shared] == before.arrows[:shared]
    app.type(form.fields["mutation"], "0")
    app.until(lambda: app.run == before)


def test_an_empty_k_starts_in_equilibrium_and_a_duration_lasts_for_new_runs(app, form):
    switch_on(app, form)
    app.type(form.fields["k"], "")
    app.until(lambda: app.run.model.k is None)
    app.type(form.duration, "2.5")
    app.until(lambda: app.run.duration == 2.5)
    number = app.run.origin.run
    app.diagram.setFocus()
    app.key("N")
    app.until(lambda: app.run.origin.run != number)
    assert app.run.duration == 2.5
    app.type(form.duration, "1e12")
    assert "past the limit" in form.problem.markup and app.run.duration == 2.5


@pytest.mark.parametrize(
    ("title", "nearest"),
    [("Cyclic shift", "pruned"), ("Reflection", "plain"), ("Selection graph", "killed")],
)
def test_a_view_without_meaning_says_why_and_gives_way_to_the_nearest(app, form, title, nearest):
    switch_on(app, form)
    run = app.run
    app.choose_view(title)
    app.until(lambda: app.state.current.options.name == nearest)
    assert "no meaning with mutation" in app.notice and app.run == run
    chosen = [name for name, one in app.window.menus.actions.items() if one.isChecked()]
    assert [name for name in chosen if name.startswith("view_")] == [f"view_{nearest}"]


def test_a_mark_is_added_moved_flipped_and_deleted_by_hand(app):
    run = Realisation(TwoType(3, 1, types="AAB", mutation=1), [(1.0, 1, 2, "neutral")])
    app.controllers.runs.open(Document(run))
    app.menu("edit")
    app.click(app.line(1, 0.5))
    assert app.run.final == ("B", "B", "B")
    app.drag(app.line(1, 1), app.line(2, 2.5))
    assert (app.run.final, app.run.marks[0].line) == (("A", "B", "B"), 2)
    QTest.mouseDClick(app.diagram, Qt.MouseButton.LeftButton, pos=app.line(2, 2))
    assert app.run.marks[0][2:] == ("beneficial", True) and "silent" in app.notice
    app.key("Delete")
    assert app.run.events == run.events


def test_stepping_up_the_pruned_graph_explains_each_pruning(app):
    rows = [(1, 1, 2, "selective"), (2, 3, 3, "deleterious"), (3, 3, 2, "selective")]
    run = Realisation(TwoType(3, 1, types="ABA", mutation=1), rows)
    app.controllers.runs.open(Document(run, view={"name": "pruned", "sample": [2], "moment": 4}))
    said = []
    for _ in range(3):
        app.key("Right")
        said.append(app.whole_sentence)
    assert "gets level 1" in said[0] and "so it is pruned" in said[1]
    app.key("End")
    assert app.whole_sentence == "The ancestor is position 1: on level 1, it is the lowest A."


def test_a_chart_of_mutation_offers_to_switch_it_on(app):
    app.menu("enlarge_levels")
    card = app.window.centre.cards["levels"]
    app.until(lambda: "u above 0" in card.remark.markup)
    assert card.switch.text() == "Switch mutation on"
    app.press(card.switch)
    app.until(lambda: card.figure)
    assert (app.run.model.name, app.run.model.mutation) == ("two-type", 1 / 8)
    assert not card.switch.isVisible()


def test_a_button_finds_a_run_whose_graph_is_pruned_and_the_picture_marks_that(launch):
    app, seen = launch(TwoType(6, 1, k=2, mutation=0.3)), set()
    app.menu("view_pruned")
    for _ in range(2):
        app.press(app.window.centre.view_bar.tools["find_pruning"])
        (position,) = app.state.current.options[SAMPLE]
        assert PRUNES in pruned_graph_after(app.run, position, len(app.run.events)).events
        assert app.run.origin.how == "picked"
        seen.add(app.run.origin.run)
        app.key("End")
        assert "pruned" in app.diagram.picture.keys
    assert len(seen) == 2


def test_asking_for_a_run_with_pruning_switches_mutation_on(app):
    app.menu("view_pruned")
    app.press(app.window.centre.view_bar.tools["find_pruning"])
    (position,) = app.state.current.options[SAMPLE]
    assert app.run.model.mutation == 2 / 8
    assert PRUNES in pruned_graph_after(app.run, position, len(app.run.events)).events
