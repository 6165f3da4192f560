"""With time to the right, the pointer and the keys still act on what is seen."""

import pytest
from PySide6.QtCore import QPoint

from moran_gui.scene.markup import as_plain
from moran_gui.scene.shapes import Layer, Lines
from moran_gui.views import VIEWS


@pytest.fixture
def turned(app):
    app.key("Shift+T", "End")
    return app


def test_the_lines_lie_level_with_position_1_on_top(turned):
    shapes = turned.diagram.picture.scene.layers[Layer.LINES]
    segments = [ends for one in shapes if isinstance(one, Lines) for ends in one.segments]
    assert all(y == other_y and x < other_x for x, y, other_x, other_y in segments)
    assert len({y for _, y, _, _ in segments}) == 8
    assert turned.top(1).y() < turned.top(8).y() and turned.top(1).x() == turned.top(8).x()


def test_pointing_at_an_arrow_explains_it(turned):
    index = int(turned.diagram.picture.axis.shown[2])
    turned.hover(turned.arrow(index))
    assert turned.sentence.startswith("Arrow 3 of")


def test_dragging_between_lines_adds_that_arrow(turned):
    count = len(turned.run.arrows)
    turned.key("E")
    turned.drag(turned.line(2, 0.5), turned.line(5, 0.5))
    assert len(turned.run.arrows) == count + 1
    assert (2, 5) in [arrow[1:3] for arrow in list(turned.run.arrows)[:2]]


def test_panning_follows_the_screen(turned):
    turned.key("+", "+")
    before = turned.state.current.visible.top
    turned.key("Shift+Up")
    assert turned.state.current.visible.top == before
    turned.key("Alt+Left")
    assert (after := turned.state.current.visible.top) < before
    turned.drag(QPoint(300, 200), QPoint(340, 200))
    assert turned.state.current.visible.top < after


@pytest.mark.parametrize("name", VIEWS)
def test_no_summary_speaks_of_the_other_direction(turned, name):
    turned.menu(f"view_{name}")
    turned.until(lambda: turned.state.current.options.name == name)
    current = turned.state.current
    words = as_plain(current.view.summary(current.request) + current.view.sentence(current.request))
    stale = ("runs down", "at the top", "at the bottom", "on the left", "right of", "leftmost")
    assert [phrase for phrase in stale if phrase in words.lower()] == []
