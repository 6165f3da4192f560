"""1366×768 at 150%, less the title bar and the task bar."""

import contextlib
from itertools import combinations

import pytest
from charting import model_for
from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtGui import QScreen
from PySide6.QtWidgets import QAbstractButton, QApplication, QScrollArea, QWidget

from moran_gui.charts import CHARTS
from moran_gui.lessons.course import course
from moran_gui.views import VIEWS
from moran_gui.views.cyclic import SHIFT

ROOM = QSize(910, 450)


@pytest.fixture
def small(launch, monkeypatch):
    monkeypatch.setattr(QScreen, "availableSize", lambda _screen: QSize(910, 480))
    app = launch()
    assert app.first_width <= ROOM.width()
    app.window.resize(ROOM)
    return app


def assert_fits(window, room=ROOM):
    """Nested layouts take a few turns of the event loop to settle."""
    for _ in range(20):
        QApplication.processEvents()
        with contextlib.suppress(AssertionError):
            return assert_fits_now(window, room)
    return assert_fits_now(window, room)


def assert_fits_now(window, room):
    """It is within the room, and no part covers another, sticks out, or is a squeezed button."""
    assert window.size().expandedTo(window.minimumSizeHint()).expandedTo(room) == room
    for parent in (window, *window.findChildren(QWidget)):
        if not parent.isVisible() or parent.layout() is None:
            continue
        parts = [
            child
            for child in parent.children()
            if isinstance(child, QWidget) and child.isVisible() and not child.isWindow()
            if child.objectName() != "toast" and child.width() > 0
        ]
        for part in parts:
            assert parent.rect().contains(part.geometry()), part
            if isinstance(part, QAbstractButton):
                assert part.width() >= part.minimumSizeHint().width(), part.text()
        for first, second in combinations(parts, 2):
            assert not first.geometry().intersects(second.geometry()), (first, second)
    for area in window.findChildren(QScrollArea):
        if area.isVisible():
            assert area.widget().width() <= area.viewport().width(), area.widget()


@pytest.mark.parametrize("width", [910, 1024])
def test_every_view_fits_even_with_all_its_buttons(small, width):
    room = QSize(width, ROOM.height())
    small.window.resize(room)
    for edited in (False, True):
        if edited:
            small.key("1", "End", "Del")
            assert not small.run.fixed
        for name in VIEWS:
            small.menu(f"view_{name}")
            assert_fits(small.window, room)


def test_the_shrunken_picture_has_room_for_its_arrows_and_takes_clicks(small):
    small.press(small.window.banner.decline)
    small.key("4", "End")
    small.click(small.top(6))
    assert small.state.current.options[SHIFT] == (6 - small.run.ancestor) % 8
    assert small.diagram.picture.panels[0].rect.height > 80


def test_every_enlarged_chart_fits(small):
    small.menu("example_figure-6")
    for name in CHARTS:
        if not CHARTS[name].fits(small.run.model):
            small.controllers.runs.set_model(model_for(name, 8, 0.5))
        small.menu(f"enlarge_{name}")
        card = small.window.centre.cards[name]
        small.until(lambda card=card: card.figure)
        assert_fits(small.window)
        assert min(plot.height() for plot in card.plots) >= 150


@pytest.mark.parametrize("lesson", range(1, len(course()) + 1))
def test_every_step_of_a_lesson_fits(small, lesson):
    small.menu(f"lesson_{lesson}")
    small.until(lambda: small.controllers.lessons.lesson)
    for _ in range(len(small.controllers.lessons.lesson) - 1):
        assert_fits(small.window)
        small.press(small.window.lesson.next)
    assert_fits(small.window)


def test_the_export_dialog_fits_in_every_format(small):
    small.key("Ctrl+E")
    dialog = small.dialog
    for suffix in (".pdf", ".svg", ".png", ".tex", ".pptx", ".gif", ".mp4"):
        small.press(dialog.more.header)
        small.press(dialog.choices[suffix])
        assert_fits(dialog)
        assert dialog.rect().contains(
            QRect(dialog.save.mapTo(dialog, QPoint()), dialog.save.size())
        )


@pytest.mark.parametrize("name", ["notes", "add_arrow", "add_step", "notation", "keys", "about"])
def test_the_other_dialogs_fit(small, name):
    small.menu(name)
    assert_fits(small.dialog)
