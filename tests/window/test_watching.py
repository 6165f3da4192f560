import oracle
import pytest
from pictures import lettering, read_scene
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSlider,
    QAbstractSpinBox,
    QComboBox,
    QScrollBar,
)

from moran_engine import Labelled, Lookdown, TwoType, simulate
from moran_gui.views.individual import INDIVIDUAL


def test_it_opens_playing_and_the_space_bar_pauses(launch):
    app = launch(paused=False)
    app.until(lambda: app.state.current.cursor.moment > 0.3)
    app.key("Space")
    assert not app.state.current.playing
    assert app.run == simulate(Labelled(8, 0.25), 1)


def test_a_step_by_key_or_by_button_is_exactly_one_arrow(app):
    buttons, (states, used) = app.window.centre.transport.buttons, oracle.replay(app.run)
    acting = [index for index, acts in enumerate(used) if acts]

    def check(count):
        tail, head, kind = oracle.rows_of(app.run)[acting[count - 1]]
        before, after = states[acting[count - 1] :][:2]
        assert app.whole_sentence == app.diagram.accessibleDescription()
        assert app.whole_sentence == (
            f"Arrow {count} of {len(acting)}: label {before[tail - 1]} replaces label "
            f"{before[head - 1]} at position {head}. "
            f"The parent is at position {tail}, and the birth is {kind}."
        )
        assert len(read_scene(app).arrows()) == count
        assert lettering(app, "states") == [str(label) for label in states[0] + after]

    for count, key in ((1, "Right"), (2, "Right"), (1, "Left")):
        app.key(key)
        check(count)
    for count, button in ((2, "forward"), (3, "forward"), (2, "back")):
        app.press(buttons[button])
        check(count)
    app.key("End")
    assert "Label 3 has fixed" in app.sentence
    app.press(buttons["start"])
    assert app.sentence.startswith("At the start")


def test_skipping_moves_a_tenth_from_the_present(app):
    for key, part in (("Ctrl+Right", 0.1), ("Ctrl+Right", 0.2), ("Ctrl+Left", 0.1)):
        app.key(key)
        playback_path = app.state.current.playback_path
        assert playback_path.progress(app.state.current.cursor) == pytest.approx(
            part * playback_path.length
        )


def test_the_timeline_scrubs(app):
    timeline = app.window.centre.transport.timeline
    app.click(QPoint(timeline.width() // 2, 10), widget=timeline)
    playback_path = app.state.current.playback_path
    assert playback_path.progress(app.state.current.cursor) == pytest.approx(
        playback_path.length / 2, rel=0.02
    )


def test_new_runs_follow_the_seed_and_can_start_by_themselves(app):
    app.press(app.window.top_bar.tools["new"])
    assert app.run == simulate(Labelled(8, 0.25), 1, run=1)
    app.key("R", *["Up"] * 5)
    assert app.state.current.preferences.speed == 32
    app.until(lambda: app.run.origin.run >= 3)


@pytest.mark.parametrize("locale", ["de_DE", "en_US"])
def test_numbers_apply_at_once_under_any_locale(launch, locale):
    QLocale.setDefault(QLocale(locale))
    app = launch()
    form = app.window.controls.parameters
    for text, value in (("0,5", 0.5), ("0.75", 0.75), ("0.0001", 0.0001), ("0", 0)):
        app.type(form.fields["selection"], text)
        assert app.run.model.selection == value == float(form.fields["selection"].text())
    app.type(form.fields["sigma"], "4")
    app.type(form.seed, "77")
    app.type(form.run, "3")
    assert app.run == simulate(Labelled(8, 0.5), 77, 3)
    app.type(form.fields["size"], "1")
    assert "fixed from the start" in app.sentence


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("selection", "-1", "negative"),
        ("selection", "inf", "finite"),
        ("sigma", "abc", "number"),
        ("size", "2001", "2,000"),
        ("size", "0", "between 1"),
        ("k", "9", "between 0 and 8"),
    ],
)
def test_bad_input_names_the_cause_and_keeps_the_run(launch, field, text, cause):
    app = launch(TwoType(8, 0.25, k=3))
    before, form = app.run, app.window.controls.parameters
    app.type((form.fields | {"seed": form.seed})[field], text)
    assert cause in form.problem.markup
    assert app.run is before


def test_switching_models_keeps_the_arrows_and_the_moment(app):
    app.key("Right", "Right")
    before, moment = app.run, app.state.current.cursor.moment
    app.choose(app.window.controls.parameters.model, "lookdown")
    assert app.run.model == Lookdown(8, 0.25, k=3)
    assert (app.run.field_arrows[0], app.state.current.cursor.moment) == (before.arrows[0], moment)
    app.choose(app.window.controls.parameters.model, "labelled")
    assert app.run == before


def test_a_click_on_a_top_flips_its_type(launch):
    app = launch(TwoType(5, 0.25, k=2))
    app.click(app.top(4))
    assert app.run == simulate(TwoType(5, 0.25, types="AABAB"), 1)


def test_pointing_explains_and_clicking_traces(app):
    app.key("End")
    app.hover(app.arrow(0))
    assert f"position {app.run.arrows[0].tail}" in app.whole_sentence
    app.click(app.line(3, 4.5))
    assert app.state.current.options[INDIVIDUAL][0] == 3
    assert "its ancestors and descendants" in app.texts
    app.key("Esc", "]", "]", "Return")
    assert app.state.current.options[INDIVIDUAL][0] == 2


def test_layers_change_the_picture_and_its_legend(app):
    app.key("End")
    controls = app.window.controls
    app.press(controls.layer_section.header)
    assert "unused" not in app.texts
    app.press(controls.layers["unused"])
    assert "unused" in app.texts
    app.key("M")
    assert controls.layers["merged"].isChecked()
    assert "$1+s$" in app.texts
    even = app.arrow(5)
    app.key("V")
    assert app.arrow(5) != even


def test_zoom_pan_fit_and_follow(app):
    def window():
        return app.diagram.prepare_frame().panels[0].visible

    whole = window()
    app.key("+")
    assert window().span == pytest.approx(whole.span / 1.6)
    app.key("End")
    assert window().bottom == pytest.approx(whole.span)
    top = window().top
    app.drag(QPoint(300, 200), QPoint(300, 260))
    assert (window().top < top, app.state.playhead.viewport.follow) == (True, False)
    app.key("0")
    assert window() == whole


def test_a_large_run_is_made_off_the_windows_thread_and_the_last_request_wins(app):
    form = app.window.controls.parameters
    app.type(form.fields["size"], "900")
    assert (app.state.document.busy, app.run.size) == (True, 8)
    app.type(form.fields["size"], "400")
    app.until(lambda: not app.state.document.busy)
    app.key("End")
    assert app.run.size == 400
    assert app.diagram.prepare_frame().scene.has_raster


def test_every_control_has_a_name_and_no_key_has_two_meanings(app):
    for kind in (QAbstractButton, QAbstractSlider, QAbstractSpinBox, QComboBox):
        for widget in app.window.centralWidget().findChildren(kind):
            named = widget.accessibleName() or getattr(widget, "text", str)()
            assert named or isinstance(widget, QScrollBar), widget
    keys = [key.toString() for action in app.window.actions() for key in action.shortcuts()]
    assert len(keys) == len(set(keys))


def test_the_window_fits_a_small_projector(app):
    assert app.window.minimumSizeHint().width() <= 1000
    assert app.first_width <= max(1000, app.window.screen().availableSize().width())


def test_space_works_a_button_that_was_reached_with_tab(app):
    header = app.window.controls.layer_section.header
    header.setFocus(Qt.FocusReason.TabFocusReason)
    app.key("Space")
    assert (header.isChecked(), app.state.current.playing) == (True, False)


def test_every_box_of_a_layer_starts_as_its_action(app):
    boxes, actions = app.window.controls.layers, app.window.menus.actions
    states = {name: (box.isChecked(), box.isEnabled()) for name, box in boxes.items()}
    for name, state in states.items():
        assert state == (actions[name].isChecked(), actions[name].isEnabled()), name
    assert states["even"] == (True, True)
