"""What the window says of a run stays true after every change, and nothing is dropped unsaid."""

import json
import sys

import pytest
from driving import Driver
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox
from support import DATA

from moran_engine import Labelled, Lookdown, TwoType, load, sample, simulate
from moran_gui.cli import main_window
from moran_gui.scene.markup import as_plain
from moran_gui.window import application

LESSON = """format = "moran-animator-lesson"
format_version = 1
title = "T"
[[step]]
title = "a"
text = "b"
run = { model = { name = "labelled", size = %d, selection = 0.01 }, seed = 5 }
question = "Which?"
answer = "%s"
"""


def status(app):
    return as_plain(app.window.statusBar().words.markup)


def test_undo_after_a_change_of_s_brings_back_the_arrows_and_s(app):
    original = app.run
    app.key("Right", "Del")
    app.type(app.window.controls.parameters.fields["selection"], "2")
    edited = app.run
    app.key("Ctrl+Z")
    assert app.run == original
    assert app.window.controls.parameters.fields["selection"].text() == "0.25"
    app.key("Ctrl+Y")
    assert (app.run, app.run.model.selection) == (edited, 2)


def test_a_condition_is_not_claimed_after_k_has_changed(launch):
    app = launch(TwoType(8, 0.25, k=3))
    app.key("W")
    app.press(app.window.controls.conditions.winners["B"])
    assert "B wins" in status(app)
    app.type(app.window.controls.parameters.fields["k"], "7")
    assert "B wins" not in status(app)
    assert "conditioned" not in status(app)
    app.key("Ctrl+S")
    saved = json.loads(app.state.document.path.read_bytes())
    assert (saved["made"], "condition" in saved) == ("given", False)


def test_a_lookdown_from_given_types_has_no_exact_value_to_point_at(launch):
    app = launch(Lookdown(8, 0.25, types="ABBBBBBB"))
    app.press(app.window.charts.count_bar.adders[100])
    app.menu("enlarge_fixation")
    card = app.window.centre.cards["fixation"]
    app.until(lambda: card.figure and card.figure.table["count"][0] >= 100)
    app.hover(*app.bar(card, 1))
    assert app.sentence.startswith("A fixes from k = 1")
    assert "exact" not in app.sentence


def test_the_notice_of_a_switch_admits_further_arrows(launch):
    app = launch(TwoType(8, 0.25, k=5))
    before = len(app.run.arrows)
    app.key("2")
    assert f"{before} arrows and {len(app.run.arrows) - before} more" in app.notice


def test_new_run_after_a_lesson_is_another(app):
    app.menu("lesson_1")
    app.activate()
    arrows = app.run.arrows
    app.key("N")
    assert app.run.arrows != arrows


def test_no_watched_run_counts_twice(app):
    bar, sampler = app.window.charts.count_bar, app.controllers.sampler
    app.choose(bar.source, "watched")
    app.press(bar.adders[10])
    app.type(app.window.controls.parameters.seed, "01")
    app.key("End", "N", "End")
    app.press(bar.adders[10])
    app.until(lambda: sampler.count.runs >= 21 and app.controllers.jobs.idle)
    assert sampler.statistics.tally == sample(app.run.model, 21, 1)


def open_lesson(app, tmp_path, size, fact):
    app.to_open = tmp_path / "lesson.toml.txt"
    app.to_open.write_text(LESSON % (size, fact), "utf-8")
    app.key("Ctrl+O")
    app.activate()


def test_a_question_is_never_judged_against_a_run_that_is_not_on_screen(app, tmp_path):
    open_lesson(app, tmp_path, 8, "ancestor")
    own, panel = app.run, app.window.lesson
    while app.run.ancestor == own.ancestor:
        app.key("N")
    app.type(panel.task.entry, str(app.run.ancestor))
    assert "answer for this one" in panel.feedback.markup
    assert app.run == own
    app.type(panel.task.entry, str(own.ancestor))
    assert panel.feedback.markup.startswith("Right")


def test_a_question_that_holds_for_any_run_is_judged_at_once(app, tmp_path):
    open_lesson(app, tmp_path, 8, "size")
    app.key("N")
    other = app.run
    app.type(app.window.lesson.task.entry, "8")
    assert (app.window.lesson.feedback.markup[:5], app.run) == ("Right", other)


def test_a_large_step_is_made_off_the_windows_thread(app, tmp_path):
    open_lesson(app, tmp_path, 300, "ancestor")
    app.until(lambda: app.controllers.lessons.on_step)
    assert app.run.arrows == simulate(Labelled(300, 0.01), 5).arrows


def test_a_fault_in_a_large_step_is_named_when_it_is_shown(app, tmp_path):
    run = app.run
    open_lesson(app, tmp_path, 300, "target 299")
    app.until(lambda: "Step 1: Field answer" in app.notice)
    assert (app.run, app.state.document.busy, app.state.current.model) == (run, False, run.model)


def test_a_notice_names_a_file_and_its_unused_field_as_typed(app, tmp_path):
    app.to_open = tmp_path / "$a_b$.moran"
    app.to_open.write_bytes((DATA / "format-1.moran").read_bytes().replace(b'"notes"', b'"note"'))
    app.key("Ctrl+O")
    assert app.notice == "$a_b$.moran: Not used: there is no field 'note'; is it notes?"
    app.key("Ctrl+S")
    assert app.notice == "Saved $a_b$.moran."


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "no such file"), ('{"format": "moran-animator", "format_version": 9}', "newer")],
)
def test_without_a_console_a_bad_file_gets_a_dialog(qapp, tmp_path, monkeypatch, content, cause):
    def read_and_close():
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            shown.append(box.text())
            box.accept()

    shown, path = [], tmp_path / "a.moran"
    if content:
        path.write_text(content, "utf-8")
    for name, value in (("argv", ["moran-gui", str(path)]), ("stdout", None), ("stderr", None)):
        monkeypatch.setattr(sys, name, value)
    timer = QTimer(interval=10, timeout=read_and_close)
    timer.start()
    status = main_window()
    timer.stop()
    assert status == 2
    assert cause in shown[0]


def test_without_a_console_a_table_gets_the_form(launch, qtbot, monkeypatch):
    def answer_the_form(start):
        app = Driver(qtbot, application.open_window(start))
        app.type(app.dialog.fields["Size N"], "5")
        runs.append(app.run)
        app.window.close()
        app.window.deleteLater()
        return 0

    runs, path = [], DATA / "cases" / "targets.csv"
    monkeypatch.setattr(application, "run_application", answer_the_form)
    monkeypatch.setattr(sys, "argv", ["moran-gui", str(path)])
    assert main_window() == 0
    assert runs == [load(path, Labelled(5, 0.25))]
