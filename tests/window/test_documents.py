import shutil
import sys

import pytest
from PIL import Image
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox, QProgressDialog, QPushButton
from support import AWKWARD_TEXT, DATA

from moran_engine import load
from moran_gui.window.application import FaultReporter
from moran_gui.window.dialogs.prompts import ask_about_unsaved


def test_a_file_restores_the_view_the_moment_and_the_notes(app):
    app.menu("notes")
    app.dialog.fields["Notes"].setPlainText(AWKWARD_TEXT)
    app.type(app.dialog.fields["Title"], "<i>x</i> & y")
    app.activate()
    app.key("4", "U", "Shift+Right", "Right", "Right", "Ctrl+S")
    saved, app.to_open = app.state.current.source.document, app.state.document.path
    app.key("1", "N", "Ctrl+O")
    assert app.state.current.source.document == saved
    assert (saved.notes, app.times_asked, app.state.current.playing) == (AWKWARD_TEXT, 0, False)
    assert app.controllers.storage.recent == [app.to_open]


def test_a_bad_file_is_named_and_the_run_stays(app, tmp_path):
    run, app.to_open = app.run, tmp_path / "cut.moran"
    app.to_open.write_bytes((DATA / "format-1.moran").read_bytes()[:-30])
    app.key("Ctrl+O")
    assert "cut.moran: The file is truncated" in app.dialog.text()
    assert app.run is run


def test_a_table_asks_for_its_model(app):
    app.to_open = DATA / "cases" / "targets.csv"
    app.key("Ctrl+O")
    form = app.dialog
    app.type(form.fields["Size N"], "4")
    assert "Row 6, column tail" in form.problem.markup
    app.type(form.fields["Size N"], "5")
    assert app.run.targets == (3, 5)


@pytest.mark.parametrize("suffix", [".svg", ".png"])
def test_an_exported_picture_reopens_when_dropped(app, tmp_path, suffix):
    run = app.run
    app.press(app.window.top_bar.tools["export"])
    dialog = app.dialog
    colour = dialog.preview.pixmap().toImage()
    app.press(dialog.choices["paper"])
    assert dialog.preview.pixmap().toImage() != colour
    app.press(dialog.choices[suffix])
    app.press(dialog.save)
    app.activate()
    app.key("N")
    app.drop(tmp_path.glob(f"*{suffix}"))
    app.until(lambda: app.run == run)


def test_snapshot_and_clipboard(app, tmp_path):
    app.key("Ctrl+Shift+E", "Ctrl+C")
    with Image.open(next(tmp_path.glob("*.png"))) as image:
        assert image.width == 2 * app.diagram.width() == QApplication.clipboard().image().width()
    QApplication.clipboard().clear()


def test_a_cancelled_film_leaves_no_file(app, tmp_path):
    def cancel():
        for progress in app.window.findChildren(QProgressDialog):
            if progress.isVisible():
                app.press(progress.findChild(QPushButton))

    app.key("Ctrl+E")
    dialog, timer = app.dialog, QTimer(interval=50, timeout=cancel)
    app.press(dialog.choices[".gif"])
    app.type(dialog.fields["seconds"], "600")
    timer.start()
    app.press(dialog.save)
    timer.stop()
    assert "Cancelled" in app.notice
    assert [path.name for path in tmp_path.iterdir()] == ["home"]


def test_without_the_video_extra_the_dialog_says_how_to_get_it(app, monkeypatch):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    app.key("Ctrl+E")
    app.press(app.dialog.choices[".mp4"])
    assert 'pip install ".[video]"' in app.dialog.note.markup
    assert not app.dialog.save.isEnabled()


def test_edits_are_offered_back_after_a_crash_but_not_while_their_window_lives(launch, tmp_path):
    first, folder = launch(), tmp_path / "home" / "recovery"
    first.key("Right", "Del")
    first.until(lambda: list(folder.glob("*.moran")))
    assert not launch().window.banner.isVisible()
    # A crash leaves the copy with no living owner.
    shutil.copy(next(folder.glob("*.moran")), folder / "left.moran")
    second = launch()
    second.press(second.window.banner.accept)
    assert (second.run, second.state.document.unsaved) == (first.run, True)
    second.until(lambda: not (folder / "left.moran").exists())


def test_preferences_and_size_are_kept_between_starts(launch):
    first = launch()
    first.menu("theme_dark")
    first.menu("chart_targets")
    first.window.close()
    second = launch()
    assert (second.state.appearance.dark, second.state.current.preferences.charts[0]) == (
        True,
        "targets",
    )


def test_an_unexpected_error_shows_details_and_the_work_survives(app, tmp_path):
    app.key("Right", "Del")
    edited, reporter = app.run, FaultReporter(app.window)
    reporter(ZeroDivisionError, ZeroDivisionError("planted"), None)
    assert "ZeroDivisionError: planted" in reporter.box.detailedText()
    app.close_dialogs()
    app.activate()
    app.key("Ctrl+S")
    assert load(app.state.document.path) == edited


@pytest.mark.parametrize("answer", ["save", "discard", "cancel"])
def test_the_question_about_saving(app, answer):
    button = getattr(QMessageBox.StandardButton, answer.capitalize())
    QTimer.singleShot(0, lambda: app.dialog.button(button).click())
    assert ask_about_unsaved(app.window) == answer
