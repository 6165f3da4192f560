"""The views that carry the paper's arguments, runs on demand, and editing by hand."""

import oracle
import pytest
import showcase
from driving import LEFT
from pictures import Pixels, lettering, read_scene, screenshot
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from moran_engine import Labelled, Lookdown, Reduced, TwoType
from moran_gui.scene.shapes import Layer
from moran_gui.views import VIEWS
from moran_gui.views.cyclic import SHIFT
from moran_gui.views.sampling import SAMPLE, SAMPLE_AFTER

SHIFT_KEY = Qt.KeyboardModifier.ShiftModifier


def words(app):
    return " ".join(app.texts)


def glows(app):
    return sum(
        len(lines.segments) for lines in app.diagram.prepare_frame().scene.layers[Layer.HIGHLIGHTS]
    )


def test_switching_views_keeps_the_run_and_the_moment(app):
    app.key("Right", "Right", "Right")
    run, moment = app.run, app.state.current.cursor.moment
    for view in [*(one for one in VIEWS.values() if not one.about_mutation), VIEWS["plain"]]:
        app.choose_view(view.title)
        assert (app.state.current.options.name, app.state.current.cursor.moment) == (
            view.name,
            moment,
        )
        assert app.run.arrows[2] == run.arrows[2]
    assert app.run == run


def test_a_view_switches_to_the_model_that_it_needs_and_says_so(launch):
    app = launch(TwoType(8, 0.25, k=5))
    app.choose_view("Reflection")
    assert app.run.model == Reduced(8, 0.25, k=5)
    assert "reduced model" in app.notice


def test_the_key_jumps_to_each_defining_event(app):
    app.key("2")
    for number, index in enumerate(app.run.defining_roles.defining, 1):
        app.key("D")
        assert (
            app.state.current.playback_path.axis.last_arrow(app.state.current.cursor.moment)
            == index
        )
        assert f"defining events: {number} of" in words(app)


def test_no_spoilers_until_fixation(app):
    app.key("2", "H", "Right")
    assert "$I$" not in words(app)
    assert "efining" not in app.sentence
    assert len(app.state.current.playback_path.ticks()[0]) == 0
    app.key("End")
    assert "$I = 3$" in words(app)


def test_an_external_arrow_lights_its_partner_and_its_twin(app):
    app.menu("example_figure-2")
    app.hover(app.arrow(app.run.roles.index("external")))
    assert "external" in app.whole_sentence
    assert glows(app) == 4
    assert "(1+s)^{−3} = 0.2963" in words(app)


def test_a_click_on_a_label_makes_it_fix(app):
    app.key("4", "End")
    for panel, label in ((0, 7), (1, 2)):
        app.click(app.top(label, panel))
        assert f"$I′ = {label}$" in words(app)
    app.press(app.window.centre.view_bar.tools["paper_case"])
    assert (app.run.ancestor, app.state.current.options[SHIFT]) == (8, 5)
    QTest.keyClick(app.control("Shift d"), Qt.Key.Key_Right)
    assert "$I′ = 6$" in words(app)


def test_a_run_on_demand_with_targets_picked_by_clicking(app):
    conditions = app.window.controls.conditions
    app.press(app.window.controls.condition_section.header)
    app.type(conditions.ancestor, "2")
    app.press(conditions.pick)
    for position in (5, 3, 7, 7):
        app.click(app.top(position))
    assert "probability $0.00315$" in conditions.remark.markup
    app.press(conditions.typical)
    assert (app.run.ancestor, app.run.targets, app.state.current.options.name) == (
        2,
        (3, 5),
        "defining",
    )
    app.press(conditions.short)
    assert (app.run.targets, app.run.origin.how) == ((3, 5), "picked")
    assert "picked, not typical" in app.window.statusBar().words.markup
    app.type(conditions.ancestor, "4")
    assert "right of the ancestor" in conditions.remark.markup


def test_a_click_on_a_button_takes_the_keys_back_from_a_field(app):
    app.key("W")
    QTest.keyClicks(app.window.controls.conditions.ancestor, "2")
    button = app.window.controls.conditions.short
    QApplication.processEvents()
    QTest.mouseClick(
        app.window.windowHandle(), LEFT, pos=button.mapTo(app.window, button.rect().center())
    )
    app.key("4")
    assert (app.run.ancestor, app.state.current.options.name) == (2, "cyclic")


def test_algorithm_1_first_rebuilds_the_run_on_show(app):
    app.menu("example_figure-6")
    app.key("5", "End")
    assert app.sentence.endswith("Done: I = 2; targets: 3 and 5.")


def test_either_type_wins_on_demand(launch):
    app = launch(TwoType(30, 1, k=25))
    app.key("W")
    app.press(app.window.controls.conditions.winners["B"])
    app.until(lambda: app.run.winner == "B")


def test_drawing_moving_flipping_and_deleting_with_undo(launch):
    app = launch(Labelled(3, 0.5))
    app.key("Ctrl+Shift+N")
    app.drag(app.line(2, 0.3), app.line(3, 0.3), SHIFT_KEY)
    app.drag(app.line(2, 1.6), app.line(1, 1.6))
    assert (app.run.ancestor, app.run.targets) == (2, (3,))
    drawn = app.run
    app.key("S")
    assert "unused, because label 2 at its tail is not below label 1" in app.notice
    assert "no longer fixes" in app.notice
    app.key("Ctrl+Z")
    assert app.run == drawn
    app.drag(app.arrow(1), app.line(2, 0.4))
    assert [arrow.head for arrow in app.run.arrows] == [1, 3]
    app.drag(app.arrow(1, 0.93), app.line(1, 2))
    assert [arrow.head for arrow in app.run.arrows] == [1, 1]
    app.key("Del")
    assert (len(app.run.arrows), app.run.fixed) == (1, False)
    app.key("Ctrl+Z", "Ctrl+Y")
    app.press(app.window.centre.view_bar.tools["continue"])
    assert app.run.fixed


def test_an_arrow_can_be_added_through_a_form(app):
    count = len(app.run.arrows)
    app.key("A")
    form = app.dialog
    app.type(form.fields["Head"], "9")
    assert "between 1 and 8" in form.problem.markup
    app.type(form.fields["Head"], "8")
    assert (len(app.run.arrows), app.run.arrows[0]) == (count + 1, (0, 1, 8, "neutral"))


@pytest.mark.parametrize("action", ["new", "blank", "example_figure-1", "lesson_1", "quit"])
def test_unsaved_edits_are_never_dropped_without_asking(app, action):
    app.key("Right", "Del", "3", "2")
    edited = app.run
    app.menu(action)
    assert (app.times_asked, app.run, app.window.isVisible()) == (1, edited, True)


def test_changing_the_size_asks_but_changing_s_keeps_the_edits(app):
    app.key("Right", "Del")
    arrows, form = app.run.arrows, app.window.controls.parameters
    app.type(form.fields["selection"], "2")
    app.type(form.fields["size"], "5")
    assert (app.times_asked, app.run.model, app.run.arrows) == (1, Labelled(8, 2), arrows)
    assert form.fields["size"].text() == "8"


def test_clicks_choose_the_draws_of_algorithm_1(app):
    app.key("5", "Home")
    for position in (6, 8, 3):
        app.click(app.top(position))
    assert "Case (b): 3 lies left of 6" in app.whole_sentence
    app.key("Left")
    assert "Case (a): 8" in app.whole_sentence
    app.click(app.top(6))
    assert "drawn already" in app.notice


def test_the_graph_grows_up_and_the_labels_flow_down(app):
    app.key("6")
    app.click(app.line(2, 15.5))
    assert (app.state.current.options[SAMPLE], app.state.current.options[SAMPLE_AFTER]) == (
        (2,),
        15,
    )
    app.key("Home")
    moments = []
    while not app.state.current.playback_path.at_end(app.state.current.cursor):
        app.key("Right")
        moments.append(app.state.current.playback_path.progress(app.state.current.cursor))
        assert len(moments) < 60
    assert moments == sorted(moments)
    assert "true ancestry" in app.sentence
    for text, cause in (("", "empty"), ("9", "between 1 and 8")):
        app.type(app.control("sampled"), text)
        assert cause in app.notice


def test_pointing_at_a_branch_lights_its_path(app):
    app.key("7", "End")
    rect = app.diagram.prepare_frame().hotspots[0].rect
    app.hover(app._point(rect.centre, rect.bottom - 2))
    assert app.sentence == "This branch leads to 1 sampled position: 1."
    assert glows(app) >= 2


def test_the_screen_shows_each_arrows_dashes_heads_and_weight(app, tmp_path):
    app.to_open = showcase.saved(tmp_path)
    app.menu("theme_light")
    app.menu("open")
    app.key("2", "K", "End")
    QApplication.processEvents()
    showcase.check_pixels(Pixels(screenshot(app.diagram)))


def test_merged_arrows_weigh_more_only_from_a_to_b(launch):
    app = launch(TwoType(4, 0.5, k=2), seed=2)
    app.key("M", "End")
    states, used = oracle.replay(app.run)
    steps = zip(oracle.rows_of(app.run), states, used, strict=False)
    ends = [(state[tail - 1], state[head - 1]) for (tail, head, _), state, acts in steps if acts]
    assert any(parent == replaced for parent, replaced in ends)
    weights = [mark for mark in lettering(app, "marks") if mark in ("1", "$1+s$")]
    assert weights == ["$1+s$" for parent, replaced in ends if parent < replaced]


def bold_lines(app, panel=0):
    """The positions that are bold, at the top and below each arrow on show."""
    drawing = read_scene(app, panel)
    heights = [min(line.y1 for line in drawing.lines), *(a.y + 1 for a in drawing.arrows())]
    positions = range(1, app.run.size + 1)
    return [{p for p in positions if drawing.line_width(p, y) > 3} for y in heights]


def lines_of_a(model, start, run):
    states, used = oracle.play(model, start, oracle.rows_of(run))
    shown = [states[0], *(state for state, acts in zip(states[1:], used, strict=True) if acts)]
    return [{p for p, held in enumerate(state, 1) if held == "A"} for state in shown]


def test_labels_up_to_k_are_bold_where_the_two_type_model_has_a(app):
    app.key("B", "End")
    states, used = oracle.replay(app.run)
    shown = [states[0], *(state for state, acts in zip(states[1:], used, strict=True) if acts)]
    assert bold_lines(app) == [{p for p in range(1, 9) if state[p - 1] <= 3} for state in shown]


def test_each_of_the_three_models_plays_the_arrows_by_its_own_rule(app):
    app.key("8", "End")
    assert bold_lines(app, 0) == lines_of_a("two-type", "AAABBBBB", app.run)
    start = oracle.first_state(Lookdown(8, 0.25, k=3), 1, 0)
    assert bold_lines(app, 2) == lines_of_a("lookdown", start, app.run)
    assert bold_lines(app, 1)[0] == {1, 2, 3}


def test_the_reflections_headings_name_opposite_winners(app):
    app.menu("example_figure-2")
    assert "Reduced model, $k = 5$: A wins" in words(app)
    assert "Reflection, $N − k = 3$: B wins" in words(app)


def test_a_new_edit_leaves_nothing_to_redo(app):
    app.key("Right", "Del", "Ctrl+Z", "End", "Del")
    edited = app.run
    app.key("Ctrl+Y")
    assert app.run == edited


def test_a_click_on_a_positions_number_samples_its_line(app):
    app.key("6", "End")
    panel = app.diagram.picture.panels[0]
    position = 1 if app.state.current.options[SAMPLE] != (1,) else 2
    app.click(app._point(panel.x(position), panel.bottom_row + panel.state_reach + 11))
    assert app.state.current.options[SAMPLE] == (position,)
