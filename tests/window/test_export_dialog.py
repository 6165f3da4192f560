"""The export dialog writes what its preview shows."""

import re
from pathlib import Path

import numpy as np
import pytest
from pictures import pillow_of
from PIL import Image
from programs import call
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from moran_engine import Labelled, TwoType
from moran_engine.files import load_document


@pytest.fixture
def dialog(launch):
    app = launch(Labelled(5, 0.5))
    app.press(app.window.top_bar.tools["export"])

    def choose(*names):
        for name in names:
            app.press(app.dialog.choices[name])

    return app, app.dialog, choose


def preview_of(dialog):
    return pillow_of(dialog.preview.pixmap())


def test_a_journal_figure_takes_six_clicks_and_is_as_previewed(dialog, tmp_path):
    app, dialog, choose = dialog
    choose(".png", "paper", "column", "right")
    assert dialog.note.markup.startswith("8.5 × ")
    shown = preview_of(dialog)
    app.press(dialog.save)
    with Image.open(next(tmp_path.glob("*.png"))) as written:
        assert written.width / written.height == pytest.approx(shown.width / shown.height, 0.01)
        coarse = [np.asarray(one.convert("L").resize((60, 40)), float) for one in (written, shown)]
    assert np.abs(coarse[0] - coarse[1]).mean() < 2


def test_each_step_can_be_previewed_and_becomes_a_page(dialog, tmp_path):
    app, dialog, choose = dialog
    assert not dialog.step.isVisible()
    choose("wide-slide", "arrows")
    steps, last = dialog.step.maximum() + 1, preview_of(dialog)
    QTest.keyClick(dialog.step, Qt.Key.Key_Left)
    assert preview_of(dialog) != last
    app.press(dialog.save)
    assert steps == app.run.used.sum() + 1
    assert re.search(rf"Pages: +{steps}\n", call("pdfinfo", next(tmp_path.glob("*.pdf"))))


def test_a_size_that_is_too_small_is_refused_until_it_is_mended(dialog):
    app, dialog, choose = dialog
    app.press(dialog.more.header)
    app.type(dialog.title, "A title of very many words, " * 3)
    app.press(dialog.boxes["caption"])
    app.type(dialog.fields["width_cm"], "4")
    app.type(dialog.fields["height_cm"], "4")
    assert "It would fit at" in dialog.note.markup and not dialog.save.isEnabled()
    choose("page")
    assert dialog.note.markup.startswith("17.0 × ") and dialog.save.isEnabled()


def test_the_next_export_starts_from_the_last(dialog):
    app, first, choose = dialog
    chosen = (".svg", "slides", "wide-slide", "right")
    choose(*chosen)
    settings = first.settings
    app.press(first.save)
    app.press(app.window.top_bar.tools["export"])
    assert app.dialog.settings == settings
    assert all(app.dialog.choices[name].isChecked() for name in chosen)


def test_time_can_be_put_to_scale(dialog, tmp_path):
    app, dialog, choose = dialog
    choose(".svg")
    dialog.boxes["true_time"].click()
    app.press(dialog.save)
    assert load_document(next(tmp_path.glob("*.svg"))).view["even"] is False


def test_the_copied_code_writes_the_same_figure(launch, tmp_path, monkeypatch):
    app = launch(TwoType(5, 1, k=2, mutation=0.3))
    app.menu("view_pruned")
    app.press(app.window.centre.view_bar.tools["find_pruning"])
    app.key("Ctrl+E")
    for name in (".tex", "paper", "column", "right"):
        app.press(app.dialog.choices[name])
    app.press(app.dialog.code)
    assert app.dialog.note.markup == "Copied the code. Paste it into a notebook."
    app.press(app.dialog.save)
    (saved,) = tmp_path.glob("*.tex")
    (tmp_path / "notebook").mkdir()
    monkeypatch.chdir(tmp_path / "notebook")
    exec(QApplication.clipboard().text(), {})
    QApplication.clipboard().clear()
    # Only the window knows that the run was picked, and says so in the first line.
    ours, theirs = (one.read_text("utf-8").split("\n", 1)[1] for one in (saved, Path(saved.name)))
    assert ours == theirs


def test_a_slide_that_lacks_room_offers_a_shorter_run_with_the_same_winner(launch):
    app = launch(Labelled(8, 0.5), seed=2)
    long = app.run
    app.key("4", "Ctrl+E")
    for name in ("slides", "whole-slide", "arrows"):
        app.press(app.dialog.choices[name])
    settings = app.dialog.settings
    app.press(app.dialog.shorten)
    assert (app.run.ancestor, app.state.current.options.name) == (long.ancestor, "cyclic")
    assert len(app.run.arrows) < len(long.arrows) / 2
    assert app.dialog.settings == settings and not app.dialog.shorten.isVisible()
    assert app.dialog.step.maximum() == app.run.used.sum() + 1
