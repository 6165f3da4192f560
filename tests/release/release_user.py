"""A user of the real window, who sees it only through plain Qt. Run as a program:

    python release_user.py TASK [the arguments of moran]

It does the task in the current folder, and writes what it saw to seen.json. A task is a generator,
and the window runs for a moment at each `yield`.
"""

import json
import os
import re
import sys
import time
import traceback
from functools import partial
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QTimer
from PySide6.QtGui import QAction, QKeySequence, QPalette, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QFileDialog,
    QLabel,
    QLineEdit,
    QMainWindow,
    QMenu,
    QTextEdit,
    QWidget,
)

from moran_gui.cli import main

# Only a window that never does what is awaited takes this long.
PATIENCE_SECONDS = 120


def on_show(kind):
    return [
        widget
        for widget in QApplication.allWidgets()
        if isinstance(widget, kind) and widget.isVisible()
    ]


def window():
    return next(iter(on_show(QMainWindow)), None)


def words():
    """All that can be read on the screen, or that a screen reader would say."""
    texts = [window().windowTitle()]
    for widget in on_show(QWidget):
        texts += [widget.accessibleName(), widget.accessibleDescription()]
        if isinstance(widget, QLabel):
            texts.append(QTextDocumentFragment.fromHtml(widget.text()).toPlainText())
        elif isinstance(widget, QTextEdit):
            texts.append(widget.toPlainText())
        elif isinstance(widget, QAbstractButton | QLineEdit):
            texts.append(widget.text())
    return [" ".join(text.split()) for text in texts if text]


def shows(text):
    """Whether these words are on show, whatever their case, spacing and punctuation."""

    def letters(some):
        return re.sub(r"[\W_]", "", some).lower()

    return any(letters(text) in letters(line) for line in words())


def matching(things, pattern):
    return [one for one in things if re.search(pattern, one.text().replace("&", ""), re.I)]


def actions(pattern):
    return matching(window().findChildren(QAction), pattern)


def until(condition, what):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited in vain for {what}. On show: {window() and words()}")
        yield
    return found


def do(step):
    """Take a step from the event loop, since it may open a dialog that blocks its caller."""
    QTimer.singleShot(0, step)
    yield


def press(keys):
    # A dialog that has closed leaves no window active where there is no window manager.
    window().activateWindow()
    yield from until(lambda: window().isActiveWindow(), "the keyboard")
    yield from do(lambda: QTest.keySequence(window(), QKeySequence(keys)))


def choose_file(name):
    dialog, *_ = yield from until(lambda: on_show(QFileDialog), "a file dialog")
    # A file that is selected in the list would win over the name typed.
    for files in dialog.findChildren(QAbstractItemView):
        files.clearSelection()
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(Path(name).absolute()))
    yield from do(dialog.accept)


def save_as(name):
    yield from press("Ctrl+Shift+S")
    yield from choose_file(name)
    yield from until(lambda: shows(name) and Path(name).exists(), f"{name} to be saved")
    yield from until(lambda: not QApplication.activeModalWidget(), "the dialogs to close")


def save_the_run(_seen):
    yield from save_as("saved.moran")


def look_at_preferences(seen):
    seen["lightness"] = window().palette().color(QPalette.ColorRole.Window).lightness()
    seen["checked"] = [one.text().replace("&", "") for one in actions("") if one.isChecked()]
    seen["words"] = words()
    for menu in window().findChildren(QMenu):
        if "recent" in menu.title().replace("&", "").lower():
            menu.popup(window().pos())
            yield
            entries = matching(menu.actions(), r"\.moran")
            seen["recent"] = [entry.text() for entry in entries]
            menu.close()
            yield from do(entries[-1].trigger)
    yield from until(lambda: "two-type" in window().windowTitle(), "the recent file to open")


def restore_after_a_crash(_seen):
    offers = yield from until(
        lambda: matching(on_show(QAbstractButton), "restore|recover"), "an offer to restore"
    )
    yield from do(offers[0].click)
    yield from until(lambda: shows("Work in progress"), "the title of the restored run")
    yield from save_as("saved.moran")


def follow_the_lesson(seen):
    """Page Down answers a step's question, and then leads on. Each step's run is saved."""
    seen["steps"] = []
    for number, step in enumerate(json.loads(Path("steps.json").read_text("utf-8"))):
        for text in step["texts"]:
            yield from until(partial(shows, text), text)
        seen["steps"].append(words())
        yield from save_as(f"step-{number}.moran")
        for _ in range(step["presses"]):
            yield from press("PgDown")


def _visit(task):
    seen = {}
    yield from until(window, "the window")
    yield
    yield from task(seen)
    Path("seen.json").write_text(json.dumps(seen), "utf-8")
    yield from press("Ctrl+Q")


class User(QObject):
    def __init__(self, task):
        super().__init__()
        self._visit = _visit(task)
        # The event waits until the program has made its application and runs its loop.
        QCoreApplication.postEvent(self, QEvent(QEvent.Type.User))

    def customEvent(self, _event):
        self._go_on()

    def _go_on(self):
        try:
            next(self._visit)
        except StopIteration:
            return
        except Exception:
            traceback.print_exc()
            sys.stderr.flush()
            os._exit(1)
        QTimer.singleShot(20, self._go_on)


TASKS = (save_the_run, look_at_preferences, restore_after_a_crash, follow_the_lesson)

if __name__ == "__main__":
    user = User({task.__name__: task for task in TASKS}[sys.argv[1]])
    sys.exit(main(sys.argv[2:]))
