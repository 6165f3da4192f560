"""What the desktop asks of the window: drops, file names, printing, screen readers and icons."""

import time
from functools import partial

import pytest
from programs import call
from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QAccessible, QIcon
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QToolButton,
)

from moran_engine import Labelled, load, save, simulate
from moran_gui.window.dialogs import prompts
from moran_gui.window.dialogs.prompts import path_to_save

COPY, MOVE = Qt.DropAction.CopyAction, Qt.DropAction.MoveAction
YES, NO = QMessageBox.StandardButton.Yes, QMessageBox.StandardButton.No


def test_a_drop_is_a_copy_and_of_several_files_the_first_opens(app, tmp_path):
    paths = [tmp_path / "a.moran", tmp_path / "b.moran"]
    for size, path in enumerate(paths, 3):
        save(simulate(Labelled(size, 1), 1), path)
    assert app.drop(paths, MOVE) == [None] * 3
    assert app.drop(paths, COPY | MOVE) == [COPY] * 3
    app.until(lambda: "only the first is opened: a.moran" in app.notice)
    assert app.run.size == 3


def type_name(dialog, text):
    # Qt selects the suggested file once it has read the folder, and that would win over the text.
    for files in dialog.findChildren(QAbstractItemView):
        files.clearSelection()
    name = dialog.findChild(QLineEdit, "fileNameEdit")
    name.setFocus()
    name.selectAll()
    QTest.keyClicks(name, text)
    dialog.accept()


@pytest.fixture
def save_as(app, tmp_path, monkeypatch):
    """Uses Qt's real file dialog. Each answer is a name to type, or a button to press."""
    monkeypatch.setattr(prompts, "path_to_save", path_to_save)
    app.controllers.storage.put("folder", str(tmp_path))
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)

    def save_as(action, *answers):
        waiting = list(answers)

        def answer():
            dialog = QApplication.activeModalWidget()
            if isinstance(dialog, QFileDialog) and waiting and isinstance(waiting[0], str):
                QTimer.singleShot(0, dialog, partial(type_name, dialog, waiting.pop(0)))
            elif isinstance(dialog, QMessageBox) and waiting and waiting[0] in (YES, NO):
                dialog.button(waiting.pop(0)).click()
            elif isinstance(dialog, QFileDialog | QMessageBox):
                dialog.reject()

        timer = QTimer(interval=20, timeout=answer)
        timer.start()
        app.menu(action)
        timer.stop()
        assert waiting == []
        return sorted(path.name for path in tmp_path.iterdir() if path.is_file())

    yield save_as
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs, False)


@pytest.mark.parametrize(
    ("action", "typed", "name"),
    [
        ("save_as", "drift s=0.25", "drift s=0.25.moran"),
        ("save_as", "drift", "drift.moran"),
        ("save_as", "drift.MORAN", "drift.MORAN"),
        ("save_as", "drift.png", "drift.png.moran"),
        ("save_as", "drift.csv", "drift.csv"),
        ("snapshot", "fig. 2", "fig. 2.png"),
        ("worksheet", "week 1.2", "week 1.2.pdf"),
        ("export_table", "s=0.25", "s=0.25.csv"),
        ("export_tree", "s=0.25", "s=0.25.nwk"),
        ("export_tree", "a.trees", "a.trees"),
    ],
)
def test_a_name_gets_the_dialogs_suffix(save_as, action, typed, name):
    assert save_as(action, typed) == [name]


def test_the_completed_name_replaces_a_file_only_if_the_user_agrees(app, save_as, tmp_path):
    old = tmp_path / "s=0.25.moran"
    old.write_bytes(b"old")
    assert save_as("save_as", "s=0.25", NO, "t") == ["s=0.25.moran", "t.moran"]
    assert old.read_bytes() == b"old"
    save_as("save_as", "s=0.25", YES)
    assert load(old) == app.run


@pytest.fixture
def printer(app, tmp_path, monkeypatch):
    device = QPrinter()
    device.setOutputFileName(str(tmp_path / "printed.pdf"))
    monkeypatch.setattr(prompts, "printer", lambda _parent: device)
    return device


@pytest.mark.parametrize(
    ("span", "backwards", "copies", "collated", "pages"),
    [
        ((1, 1), False, 1, True, [1]),
        ((2, 9), False, 1, True, [2]),
        ((1, 2), True, 1, True, [2, 1]),
        ((1, 2), False, 2, True, [1, 2, 1, 2]),
        ((1, 2), False, 2, False, [1, 1, 2, 2]),
    ],
)
def test_printing_follows_the_dialog(
    app, printer, tmp_path, span, backwards, copies, collated, pages
):
    printer.setPrintRange(QPrinter.PrintRange.PageRange)
    printer.setFromTo(*span)
    printer.setCopyCount(copies)
    printer.setCollateCopies(collated)
    if backwards:
        printer.setPageOrder(QPrinter.PageOrder.LastPageFirst)
    app.key("Ctrl+P")
    assert b"/Count %d" % len(pages) in (tmp_path / "printed.pdf").read_bytes()
    texts = call("pdftotext", tmp_path / "printed.pdf", "-").split("\f")[:-1]
    assert [2 if "has fixed" in text else 1 for text in texts] == pages


def test_printing_a_worksheet_gives_two_pages(app, printer, tmp_path):
    app.key("Ctrl+P")
    assert b"/Count 2" in (tmp_path / "printed.pdf").read_bytes()


def test_a_range_without_pages_prints_nothing(app, printer, tmp_path):
    printer.setPrintRange(QPrinter.PrintRange.PageRange)
    printer.setFromTo(3, 4)
    app.key("Ctrl+P")
    assert "the pages are 1 to 2" in app.notice
    assert not (tmp_path / "printed.pdf").exists()


def test_a_screen_reader_reads_and_sets_a_number_field(app):
    form = app.window.controls.parameters
    selection, sigma = map(
        QAccessible.queryAccessibleInterface, (form.fields["selection"], form.fields["sigma"])
    )
    assert selection.valueInterface().currentValue() == 0.25
    selection.valueInterface().setCurrentValue(0.5)
    assert app.run.model.selection == 0.5
    assert (sigma.valueInterface().currentValue(), sigma.text(QAccessible.Text.Value)) == (4, "4")


def test_a_screen_reader_reads_and_moves_the_timeline(app):
    interface = QAccessible.queryAccessibleInterface(app.window.centre.transport.timeline)
    value, playback_path = interface.valueInterface(), app.state.current.playback_path
    assert (interface.role(), value.currentValue()) == (QAccessible.Role.Slider, 0)
    app.key("End")
    assert value.currentValue() == 100
    value.setCurrentValue(40)
    assert playback_path.progress(app.state.current.cursor) == pytest.approx(
        0.4 * playback_path.length
    )


def test_playback_does_not_depend_on_the_coarse_clock(app, monkeypatch):
    start = app.state.current.cursor
    with monkeypatch.context() as patch:
        patch.setattr(time, "monotonic", lambda: 0.0)
        app.key("Space")
        app.qtbot.wait(200)
    assert app.state.current.cursor.moment > start.moment


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_icons_are_sharp_and_follow_the_theme(app, theme):
    def strongest(icon, mode):
        image = icon.pixmap(QSize(20, 20), 2.0, mode).toImage()
        assert image.size() == QSize(40, 40)
        pixels = (image.pixelColor(x, y) for x in range(40) for y in range(40))
        return max(pixels, key=lambda colour: colour.alpha())

    app.menu(f"theme_{theme}")
    buttons = [one for one in app.window.findChildren(QToolButton) if one.defaultAction()]
    icons = [one.icon() for one in buttons if not one.icon().isNull()]
    assert len(icons) > 25
    assert {strongest(icon, QIcon.Mode.Normal).alpha() for icon in icons} == {255}
    assert max(strongest(icon, QIcon.Mode.Disabled).alpha() for icon in icons) < 128
    undo = app.window.menus.actions["undo"].icon()
    assert strongest(undo, QIcon.Mode.Normal).name() == app.state.current.style.ink
