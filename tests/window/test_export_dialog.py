"""The export dialog writes what its preview shows."""

import re

import numpy as np
import pytest
from PIL import Image
from programs import call
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from moran_engine import Labelled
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
    image = dialog.preview.pixmap().toImage().convertToFormat(QImage.Format.Format_RGB888)
    size, data = image.size().toTuple(), bytes(image.constBits())
    return Image.frombytes("RGB", size, data, "raw", "RGB", image.bytesPerLine())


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
