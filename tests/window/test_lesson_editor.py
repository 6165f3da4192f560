"""A teacher writes a lesson from the window."""

from PySide6.QtWidgets import QDialogButtonBox
from support import AWKWARD_TEXT
from viewing import texts_of

from moran_engine import TwoType
from moran_gui.diagram.details import Detail
from moran_gui.lessons.course import course
from moran_gui.lessons.lesson import load_lesson
from moran_gui.lessons.schema import Controls, Means
from moran_gui.window.dialogs.forms import Form
from moran_gui.window.dialogs.lesson_editor import LessonEditor
from moran_gui.window.widgets.scene_preview import ScenePreview


def open_form(app):
    return next(one for one in app.window.findChildren(Form) if one.isVisible())


def fill_in(app, **values):
    """A key names a field, with "_" for a space. Returns the form's complaint, if any."""
    form = open_form(app)
    for label, kind in (("Question", "answers a question"), ("Task", "meets a challenge")):
        if label in values:
            app.choose(form.fields["The student"], kind)
    for label, value in values.items():
        field = form.fields[label.replace("_", " ")]
        setters = ("setChecked", "setPlainText", "setCurrentText", "setText")
        next(getattr(field, name) for name in setters if hasattr(field, name))(value)
    app.press(form.buttons.button(QDialogButtonBox.StandardButton.Ok))
    return form.problem.markup if form.isVisible() else ""


def open_editor(app):
    app.menu("edit_lesson")
    for form in app.window.findChildren(Form):
        if form.isVisible():
            fill_in(app, Title="Mine")
    return app.window.findChild(LessonEditor)


def steps_of(folder):
    lesson = load_lesson(folder / "my-lesson.toml")
    return [lesson.step(index) for index in range(len(lesson))]


def test_a_step_is_what_was_on_show(app, tmp_path):
    states = []
    for keys in (("2", "Right", "Right"), ("Del", "4")):
        app.activate()
        app.key(*keys)
        states.append((app.run, app.state.current.options, app.state.current.cursor))
        app.key("Ctrl+L")
        assert fill_in(app, Title="<img src='x'>", Text=AWKWARD_TEXT + '\n[step]\n"""') == ""
    steps = steps_of(tmp_path)
    assert [(step.run, step.setting.options, step.setting.cursor) for step in steps] == states
    app.about_unsaved, app.to_open = "discard", tmp_path / "my-lesson.toml"
    app.menu("open_lesson")
    assert app.window.lesson.title.text().startswith("&lt;img")


def test_steps_are_added_edited_reordered_previewed_and_deleted(app, tmp_path):
    app.menu("example_figure-6")
    editor = open_editor(app)

    def press(name):
        app.press(editor.buttons[name])

    press("Add what is on show…")
    asked = {"Question": "Who?", "Answer": "ancestor", "Because": "So.", "Show_the_legend": False}
    assert "lacks its =>" in fill_in(app, Title="one", Likely_mistakes="1 no", **asked)
    assert fill_in(app, Likely_mistakes="1 => Not the fittest.", Offer_editing=False) == ""
    press("Add what is on show…")
    fill_in(app, Title="two", Task="Make 1 win.", By="adding an arrow", To_reach="ancestor = 1")
    press("Title, goal and recap…")
    fill_in(app, Goal="Why?", Own_terms="allele => A form.")
    press("Move up")
    press("Edit…")
    fill_in(app, Title="first")
    first, second = steps_of(tmp_path)
    assert (first.title, first.challenge.means) == ("first", Means.ADD)
    assert (second.question.hint_for("1"), second.because) == ("Not the fittest.", "So.")
    assert second.setting.options.hidden == {Detail.LEGEND}
    assert second.controls == set(Controls) - {Controls.EDITING}
    press("Preview")
    assert (app.window.lesson.title.markup, app.window.lesson.goal.markup) == ("first", "Why?")
    assert not editor.isVisible()
    app.press(app.window.lesson.leave)
    press("Delete")
    assert [step.title for step in steps_of(tmp_path)] == ["one"]
    press("Undo")
    assert editor.steps.count() == len(steps_of(tmp_path)) == 2


def test_a_step_that_goes_through_the_form_unchanged_is_the_same_step(app, tmp_path):
    (tmp_path / "my-lesson.toml").write_bytes(course()[8].path.read_bytes())
    before, editor = steps_of(tmp_path), open_editor(app)
    for index in range(len(before)):
        editor.steps.setCurrentRow(index)
        app.press(editor.buttons["Edit…"])
        assert fill_in(app) == ""
    for old, new in zip(before, steps_of(tmp_path), strict=True):
        assert (new.setting, new.revealed, new.controls) == (
            old.setting,
            old.revealed,
            old.controls,
        )
        assert (new.text, new.because) == (old.text, old.because.strip())
        assert (new.question and new.question.answer) == (old.question and old.question.answer)


def test_a_teacher_sets_where_playback_pauses_and_the_picture_after_the_answer(app, tmp_path):
    app.menu("example_figure-6")
    app.key("Home", "Right", "V")
    editor = open_editor(app)
    app.press(editor.buttons["Add what is on show…"])
    asked = {"Question": "Who?", "Answer": "ancestor", "Play_from_this_moment": True}
    assert fill_in(app, Title="one", Pause_at="0.25", **asked) == ""
    app.activate()
    app.key("V", "2", "End")
    app.controllers.charts.enlarge("series")
    wanted = app.state.current.options
    app.press(editor.buttons["Use the picture after the answer"])
    app.press(editor.buttons["Edit…"])
    assert fill_in(app, Then_only_plot="2") == ""
    (step,) = steps_of(tmp_path)
    after = step.revealed
    assert (step.setting.until, step.setting.chart) == (0.25, None)
    assert step.setting.options.even != wanted.even
    assert (after.options, after.chart, after.plot, after.play) == (wanted, "series", 2, False)
    assert after.cursor.moment > len(step.run.arrows)
    app.menu("example_figure-3")
    app.press(editor.buttons["Use the picture after the answer"])
    assert "keeps its run" in editor.problem.markup
    app.press(editor.buttons["Edit…"])
    fill_in(app, Then_show_the_picture_that_was_set_for_this=False, Then_only_plot="")
    assert steps_of(tmp_path)[0].revealed.chart is None


def test_a_new_question_hides_its_outcome_unless_told_otherwise(app, tmp_path):
    for hides in ({}, {"Hide_the_outcome_until_it_is_answered": False}):
        app.activate()
        app.key("End", "Ctrl+L")
        assert fill_in(app, Title="a", Text="b", Question="Who?", Answer="ancestor", **hides) == ""
    hidden, shown = steps_of(tmp_path)
    assert (hidden.setting.cursor.moment, hidden.setting.options.no_spoilers) == (0, True)
    assert hidden.revealed.play and not shown.setting.options.no_spoilers


def test_the_editor_saves_the_lesson_as_a_page(app, tmp_path):
    app.menu("example_figure-6")
    editor = open_editor(app)
    assert not editor.buttons["Save as a web page…"].isEnabled()
    app.press(editor.buttons["Add what is on show…"])
    fill_in(app, Title="one")
    app.press(editor.buttons["Save as a web page…"])
    assert load_lesson(tmp_path / "my-lesson.html").title == "Mine"


def test_a_number_for_a_letter_is_explained(app):
    app.key("Ctrl+L")
    problem = fill_in(app, Title="a", Text="b", Task="Win.", To_reach="winner = 3")
    assert "winner is a letter" in problem and "ancestor" in problem


def test_a_new_lesson_asks_for_its_title_first(app, tmp_path):
    app.menu("edit_lesson")
    assert fill_in(app, Title="Drift", Goal="Who wins?") == ""
    app.press(app.window.findChild(LessonEditor).buttons["Add what is on show…"])
    assert fill_in(app, Title="One") == ""
    lesson = load_lesson(tmp_path / "my-lesson.toml")
    assert (lesson.title, lesson.goal, len(lesson)) == ("Drift", "Who wins?", 1)


def pick_fact(app, label, name):
    box = open_form(app).fields[label]
    box.activated.emit(box.findData(name))


def test_the_form_lists_the_runs_facts_with_their_values(app, tmp_path):
    app.menu("example_figure-6")
    app.press(open_editor(app).buttons["Add what is on show…"])
    box = open_form(app).fields["Facts"]
    listed = box.itemText(box.findData("ancestor"))
    assert listed == f"ancestor: the label that fixes, now {app.run.ancestor}"
    assert box.findData("allele_count") == box.findData("ancestor_type") == -1
    pick_fact(app, "Facts", "ancestor")
    assert fill_in(app, Title="Who?", Question="Which label fixes?") == ""
    assert steps_of(tmp_path)[0].question.answer.value == app.run.ancestor


def test_the_editor_warns_of_a_challenge_that_cannot_be_met(app):
    app.menu("example_figure-6")
    app.menu("view_cyclic")
    editor = open_editor(app)
    app.press(editor.buttons["Add what is on show…"])
    fields = {"Title": "Shift", "Task": "Make label 1 fix.", "By": "changing the shift"}
    assert fill_in(app, **fields, To_reach="I' = 1").startswith("Step 1: ")
    assert fill_in(app, To_reach="ancestor = 1") == ""
    assert "no way to meet it" in editor.problem.markup
    app.press(editor.buttons["Preview"])
    app.press(app.window.lesson.leave)
    assert "no way to meet it" in editor.problem.markup
    app.press(editor.buttons["Edit…"])
    assert fill_in(app, To_reach="shifted_ancestor = 4") == ""
    assert editor.problem.markup == ""


def test_a_run_with_marks_takes_a_picture_after_the_answer(launch, tmp_path):
    app = launch(TwoType(4, 1, k=2, mutation=1))
    assert app.run.marks
    editor = open_editor(app)
    app.press(editor.buttons["Add what is on show…"])
    assert fill_in(app, Title="Who?", Question="Whose?", Answer="common_ancestor") == ""
    app.menu("view_pruned")
    app.press(editor.buttons["Use the picture after the answer"])
    assert editor.problem.markup == ""
    assert steps_of(tmp_path)[0].revealed.options.name == "pruned"


def test_the_form_shows_only_the_fields_that_matter(app):
    def shown(tab):
        form.tabs.setCurrentIndex(tab)
        return {label for label, field in form.fields.items() if field.isVisible()}

    app.key("4", "Ctrl+L")
    form = open_form(app)
    assert (form.tabs.count(), shown(1)) == (4, {"The student"})
    app.choose(form.fields["The student"], "meets a challenge")
    assert {"Task", "To reach", "Hint"} <= shown(1) and "Answer" not in shown(1)
    assert "Show the ledger" in shown(2) and not {"Show targets and Y", "Only this plot"} & shown(2)
    form.fields["Show the ledger"].click()
    assert [label for label in shown(3) if "also" in label] == ["Then also show the ledger"]


def test_the_form_shows_the_picture_of_its_own_step(app):
    app.menu("example_figure-6")
    editor = open_editor(app)
    app.press(editor.buttons["Add what is on show…"])
    fill_in(app, Title="one")
    app.menu("example_figure-2")
    app.press(editor.buttons["Edit…"])
    assert "$J_{2}$" in texts_of(open_form(app).findChild(ScenePreview).scene)
