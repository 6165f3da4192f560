"""The standard questions: which file, whether to save, and what went wrong."""

import os
import re
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QPagedPaintDevice
from PySide6.QtWidgets import (
    QApplication,
    QFileDialog,
    QMessageBox,
    QProgressBar,
    QProgressDialog,
    QWidget,
)

from ...export.formats.base import Progress
from ...export.formats.registry import FORMATS
from ..control.jobs import Jobs

_Result = TypeVar("_Result")
_Button = QMessageBox.StandardButton
_SHORT_SCREEN = 700
_OTHER_SUFFIXES = {".moran": (".csv", ".tsv"), ".toml": ()}


class Cancelled(Exception):
    """The user stopped a long job."""


def _box(
    parent: QWidget | None, icon: QMessageBox.Icon, text: str, buttons: _Button
) -> QMessageBox:
    box = QMessageBox(icon, "moran-animator", text, buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def show_problem(parent: QWidget, text: str) -> None:
    _box(parent, QMessageBox.Icon.Warning, text, _Button.Ok).open()


def show_fault(parent: QWidget | None, details: str) -> QMessageBox:
    text = (
        "Something unexpected went wrong. Your run and your edits are still here, and can be saved."
    )
    box = _box(parent, QMessageBox.Icon.Critical, text, _Button.Close)
    box.setDetailedText(details)
    copy = box.addButton("Copy the details", QMessageBox.ButtonRole.ActionRole)
    copy.clicked.connect(lambda: QApplication.clipboard().setText(details))
    box.open()
    return box


def ask_to_join(parent: QWidget, trees: int) -> bool:
    text = (
        f"The sample has no common ancestor in this run, so there are {trees} trees. Some programs "
        "read only the first tree of a file. Join them into one, at the top?"
    )
    box = _box(parent, QMessageBox.Icon.Question, text, _Button.Yes | _Button.No)
    return _Button(box.exec()) == _Button.Yes


def ask_about_unsaved(parent: QWidget) -> str:
    """Return "save", "discard" or "cancel"."""
    buttons = _Button.Save | _Button.Discard | _Button.Cancel
    box = _box(parent, QMessageBox.Icon.Question, "Save your changes to this run first?", buttons)
    return {_Button.Save: "save", _Button.Discard: "discard"}.get(_Button(box.exec()), "cancel")


def path_to_open(parent: QWidget, title: str, folder: Path, filters: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder), filters)
    return Path(name) if name else None


def _with_suffix(path: Path, name_filter: str) -> Path:
    """Add the filter's suffix, unless the name ends in a format that may be written here."""
    own = re.findall(r"\*(\.\w+)", name_filter)[0]
    exported = tuple(suffix for one in FORMATS.values() for suffix in one.suffixes)
    if path.suffix.lower() in (own, *_OTHER_SUFFIXES.get(own, exported)):
        return path
    return path.with_name(path.name.rstrip(".") + own)


def _may_replace(parent: QWidget, path: Path) -> bool:
    text = f"{path.name} already exists. Replace it?"
    box = _box(parent, QMessageBox.Icon.Warning, text, _Button.Yes | _Button.No)
    box.setDefaultButton(_Button.No)
    return box.exec() == _Button.Yes


def path_to_save(
    parent: QWidget, title: str, suggestion: Path, filters: str, adds: bool = False
) -> Path | None:
    """If the file is only added to, there is no need to warn that it exists."""
    # Qt's default suffix is not used, since it takes the "25" of "s=0.25" for one.
    dialog = QFileDialog(parent, title, str(suggestion.parent), filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setOption(QFileDialog.Option.DontConfirmOverwrite, adds)
    dialog.selectFile(suggestion.name)
    try:
        while dialog.exec():
            typed = Path(dialog.selectedFiles()[0])
            path = _with_suffix(typed, dialog.selectedNameFilter() or filters)
            # The dialog has asked only about the name as it was typed.
            if adds or path == typed or not os.path.lexists(path) or _may_replace(parent, path):
                return path
        return None
    finally:
        dialog.deleteLater()


def printer(parent: QWidget) -> QPagedPaintDevice | None:
    from PySide6.QtPrintSupport import QPrintDialog, QPrinter

    device = QPrinter(QPrinter.PrinterMode.HighResolution)
    dialog = QPrintDialog(device, parent)
    room = parent.screen().availableGeometry()
    if room.height() < _SHORT_SCREEN:
        # Qt's own dialog grows downwards when its options open, and would lose its buttons.
        dialog.move(room.center().x() - dialog.sizeHint().width() // 2, room.top())
    chosen = dialog.exec()
    dialog.setParent(None)
    return device if chosen else None


@dataclass
class _SharedProgress:
    """The worker reports into it, and the window's thread reads it and may cancel."""

    done: int = 0
    total: int = 0
    cancelled: bool = False

    def report(self, done: int, total: int) -> None:
        self.done, self.total = done, total
        if self.cancelled:
            raise Cancelled


def wait_for(
    parent: QWidget,
    jobs: Jobs,
    text: str,
    work: Callable[[Progress], _Result],
    stoppable: bool = False,
) -> _Result:
    """Do the work on another thread while the window keeps painting. May raise `Cancelled`."""
    dialog = QProgressDialog(text, "Cancel", 0, 0, parent)
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    dialog.setWindowTitle("moran-animator")
    dialog.setBar(QProgressBar(dialog, maximum=0, textVisible=False))
    dialog.setMinimumWidth(320)
    dialog.reset()
    if not stoppable:
        dialog.setCancelButton(None)
    shared = _SharedProgress()
    outcome: list[Future[_Result]] = []
    loop = QEventLoop()
    timer = QTimer(dialog, interval=150)

    def report() -> None:
        if stoppable and dialog.wasCanceled():
            shared.cancelled = True
        if not shared.cancelled:
            dialog.show()
            # At its maximum the dialog would close itself.
            dialog.setMaximum(shared.total + 1 if shared.total else 0)
            dialog.setValue(shared.done)
        loop.quit()

    def finished(future: Future[_Result]) -> None:
        outcome.append(future)
        loop.quit()

    timer.timeout.connect(report)
    timer.start()
    jobs.submit("file", lambda: work(shared.report), finished)
    while not outcome and not jobs.closed:
        # Until the dialog is up to catch them, clicks and keys wait.
        flags = QEventLoop.ProcessEventsFlag
        loop.exec(flags.AllEvents if dialog.isVisible() else flags.ExcludeUserInputEvents)
    timer.stop()
    dialog.hide()
    dialog.deleteLater()
    if not outcome:
        shared.cancelled = True
        raise Cancelled
    return outcome[0].result()
