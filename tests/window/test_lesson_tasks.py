"""A student's clicks and keys: predictions, challenges, runs by hand, terms, and the course."""

import numpy as np
import pytest
from driving import set_preferences
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from support import DATA

from moran_engine import Labelled, sample
from moran_gui.diagram.details import Detail
from moran_gui.lessons.course import course
from moran_gui.scene.shapes import Layer
from moran_gui.window.control.lessons import Phase


@pytest.fixture
def student(app):
    app.to_open = DATA / "lesson-format-2.toml"
    app.menu("open_lesson")
    app.activate()
    return app


def go_to(app, title):
    app.until(lambda: not app.state.document.busy)
    while app.controllers.lessons.step.title != title:
        app.press(app.window.lesson.next)
        app.until(lambda: not app.state.document.busy)
    return app.window.lesson


def series_names(app):
    card = app.window.centre.cards[app.state.charts.enlarged]
    return {series.name for series in card.figure.plots[0].series} if card.figure else set()


def test_the_run_waits_for_the_answer_plays_out_and_only_then_gives_the_reason(student):
    panel, current = student.window.lesson, student.state.current
    assert (current.cursor.moment, current.playing, student.sentence) == (0, False, "")
    for typed, reply in (
        ("1", "Not quite. Label 1 is replaced at once."),
        ("3", "Not quite. Go arrow by arrow."),
    ):
        student.type(panel.task.entry, typed)
        assert (panel.feedback.markup, current.playing) == (reply, False)
    student.click(student.top(2))
    assert (panel.feedback.markup, current.playing) == ("Right: 2.", True)
    student.until(lambda: not current.playing)
    assert panel.feedback.markup == "Right: 2.\n\nThe second arrow is unused."
    assert (student.sentence, panel.conclusion.accessibleName()) == ("Label 2 has fixed.", "I = 2")


def test_typing_goes_to_the_answer_and_never_to_a_shortcut(student):
    for key in "4/2":
        QTest.keyClick(student.window.focusWidget(), key)
    student.key("Return")
    assert student.window.lesson.feedback.markup == "Right: 2."
    QTest.keyClick(student.window.focusWidget(), "2")
    assert student.controllers.lessons.on_step


def test_next_never_skips_the_reason_and_back_keeps_the_answer(student):
    panel = student.window.lesson
    student.type(panel.task.entry, "2")
    assert (panel.next.isEnabled(), panel.next.text()) == (False, "Playing…")
    student.key("PgDown")
    explained = "Right: 2.\n\nThe second arrow is unused."
    assert (panel.title.markup, panel.feedback.markup) == ("Predict", explained)
    student.press(panel.next)
    student.press(panel.back)
    assert (panel.feedback.markup, student.sentence) == (explained, "Label 2 has fixed.")


def test_a_list_of_arrows_weighs_each_against_the_top_row(app):
    app.menu("lesson_3")
    panel = go_to(app, "Another draw")
    app.press(panel.task.reveal)
    picture = app.diagram.prepare_frame()
    rows = [picture.panels[0].level_at(mark.y) for mark in picture.scene.layers[Layer.MARKS]]
    # From A A B, the second and the fourth lead from A to B.
    assert rows == pytest.approx([2, 4])


def test_a_step_offers_only_its_own_controls_and_gives_all_back(student):
    window, centre = student.window, student.window.centre
    parts = (window.top_bar, window.controls, centre.view_bar, centre.transport)
    assert not any(part.isVisible() for part in parts)
    student.menu("view_defining")
    assert all(part.isVisible() for part in parts)
    student.press(window.lesson.resume)
    assert not any(part.isVisible() for part in parts)
    student.press(window.lesson.leave)
    assert all(part.isVisible() for part in parts)
    assert (student.state.current.options.hidden, student.state.current.speed) == (frozenset(), 1)


def test_a_step_inherits_nothing(app):
    set_preferences(app.state, speed=32.0, auto_next=True)
    app.type(app.window.controls.parameters.seed, "99")
    app.key("V", "K", "E")
    app.state.charts.log_scales = frozenset({"ancestor"})
    app.to_open = DATA / "lesson-format-2.toml"
    app.menu("open_lesson")
    state, options = app.state, app.state.current.options
    assert (state.document.seed, state.current.speed, state.current.editing) == (1, 4, False)
    assert (options.even, options.marks, state.charts.log_scales) == (True, True, frozenset())
    assert options.hidden == set(Detail) - {Detail.LEGEND}


def point_at_link(app, prose, number):
    links = []
    prose.linkHovered.connect(links.append)
    for y in range(6, prose.height(), 8):
        for x in range(2, prose.width(), 6):
            app.hover(QPoint(x, y), prose)
            if links[-1:] == [str(number)]:
                return QPoint(x + 2, y)
    raise AssertionError("no such link")


def test_a_word_has_the_look_of_its_thing_lights_it_and_opens_its_meaning(student):
    panel = student.window.lesson
    assert student.state.current.style.on_ramp(0.5) in panel.text.text()
    point_at_link(student, panel.text, 2)
    (glow,) = student.diagram.prepare_frame().overlay.layers[Layer.HIGHLIGHTS]
    assert glow.segments[0][1] * student.diagram.scale == pytest.approx(student.arrow(2).y(), abs=1)
    student.click(point_at_link(student, panel.text, 1), widget=panel.text)
    assert (panel.meaning.isVisible(), panel.meaning.markup) == (True, "One form of a gene.")
    assert student.diagram.prepare_frame().overlay.layers[Layer.HIGHLIGHTS] == []


def test_any_guess_is_taken_and_a_choice_stays_text(student):
    panel = go_to(student, "Choose")
    student.until(lambda: not student.state.current.playing)
    path = student.state.current.playback_path
    assert path.progress(student.state.current.cursor) == pytest.approx(path.length / 4)
    assert "&lt;b&gt;" in panel.task.choices[1].words.text()
    student.press(panel.task.choices[1])
    guess = student.controllers.lessons.step.question.choices[1]
    assert panel.feedback.markup == f"Your guess: {guess}. The answer: Yes."


def test_each_try_at_a_challenge_is_judged_and_replaces_the_last(student):
    panel = go_to(student, "Change")
    student.drag(student.line(1, 0.5), student.line(3, 0.5))
    assert panel.feedback.markup == "Not yet: the label that fixes is 1. Aim at line 2."
    student.drag(student.arrow(2), student.line(1, 4.5))
    assert panel.feedback.markup.startswith("Here you may only add arrows")
    student.drag(student.line(3, 0.4), student.line(2, 0.4))
    assert panel.feedback.markup == "You did it.\n\nLabel 2 is gone."
    assert (len(student.run.arrows), student.run.ancestor) == (5, 3)
    student.press(panel.next)
    assert student.times_asked == 0


def test_a_try_whose_arrow_is_unused_is_told_why(app):
    app.menu("lesson_8")
    panel = go_to(app, "Make a target")
    app.click(app.arrow(3))
    assert "Your arrow is unused, because" in panel.feedback.markup


def test_work_on_another_run_during_a_challenge_is_the_students_own(student):
    panel = go_to(student, "Change")
    student.menu("blank")
    student.drag(student.line(1, 0.5), student.line(3, 0.5))
    assert (panel.feedback.markup, student.state.document.unsaved) == ("", True)


def test_runs_land_by_hand_and_the_law_comes_last(student):
    panel, figures = go_to(student, "Count"), student.controllers.figures
    task, total = panel.task, 0
    for runs in (1, 10, 100):
        assert not task.law.isVisible()
        student.press(task.adders[runs])
        assert student.state.current.playing == (runs == 1)
        total += runs
        student.until(lambda total=total: figures.runs == total)
        assert student.run.origin.run == total - 1
    assert student.diagram.isVisible()
    assert "exact" not in series_names(student)
    counted = student.controllers.sampler.statistics.tally.ancestor
    assert np.array_equal(counted, sample(Labelled(3, 1), 111, seed=7).ancestor)
    student.press(task.law)
    student.until(lambda: "exact" in series_names(student))
    student.press(panel.next)
    assert (panel.title.markup, panel.text.markup) == ("To take away", "One allele fixes.")


@pytest.mark.parametrize(
    ("arrow", "words"),
    [
        (0, "same side"),
        (1, "number 1 of them. Look further down"),
        (2, "the losing side that takes position 3"),
        (4, "only takes it back"),
        (6, "number 3 of them. Look further up"),
    ],
)
def test_a_click_on_the_wrong_arrow_says_why_it_is_wrong(app, arrow, words):
    app.menu("lesson_6")
    panel = go_to(app, "Find one yourself")
    app.click(app.arrow(arrow, 0.4))
    assert words in panel.feedback.markup


def test_the_course_remembers_what_is_done_and_where_to_go_on(launch):
    app = launch()
    app.press(app.window.top_bar.tools["course"])
    first, second = course()[:2]
    app.press(app.window.course.buttons[first.name])
    for _ in range(first.steps + 3):
        app.press(app.window.lesson.next)
    app.window.close()
    app = launch()
    app.key("L")
    page = app.window.course
    assert [page.states[one.name].markup for one in course()[:3]] == [
        "✓ done",
        f"step 3 of {second.steps}",
        "",
    ]
    assert [name for name, one in page.buttons.items() if one.objectName()] == [second.name]
    app.press(page.buttons[second.name])
    lessons = app.controllers.lessons
    assert (lessons.lesson.title, lessons.number, page.isVisible()) == (second.title, 2, False)


def test_a_remote_takes_a_class_through_every_kind_of_task(student):
    student.key("F5")
    lessons, presses = student.controllers.lessons, 0
    while lessons.phase is not Phase.RECAP:
        student.key("PgDown")
        QTest.qWait(20)
        presses += 1
        assert presses <= 14
    assert student.controllers.collector.asked_for == 111


def test_a_challenge_by_deleting_takes_a_click_on_an_arrow(app):
    app.menu("lesson_11")
    panel = go_to(app, "Undo the rescue")
    app.click(app.arrow(1))
    assert panel.feedback.markup.startswith("Not yet: the winner is A.")
    app.click(app.arrow(0))
    assert panel.feedback.markup.startswith("You did it.")


def test_back_from_the_recap_shows_the_last_step_as_it_was_left(student):
    student.key("F5")
    lessons = student.controllers.lessons
    for _ in range(14):
        last = lessons.number, student.run, student.controllers.collector.asked_for
        student.key("PgDown")
        QTest.qWait(20)
        if lessons.phase is Phase.RECAP:
            break
    student.key("PgUp")
    assert lessons.phase is Phase.DONE
    assert (lessons.number, student.run, student.controllers.collector.asked_for) == last
