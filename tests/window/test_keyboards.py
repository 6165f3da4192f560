"""Keys as other layouts and systems report them."""

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from moran_gui.window.widgets import keyboard

Held = Qt.KeyboardModifier
PLAIN, SHIFT, CONTROL = Held.NoModifier, Held.ShiftModifier, Held.ControlModifier
# The key in each place of a US keyboard: X11's code, Windows' scan code and the Mac's key code.
CODES = {
    "1": (10, 0x02, 0x12),
    "2": (11, 0x03, 0x13),
    "6": (15, 0x07, 0x16),
    "8": (17, 0x09, 0x1C),
    "0": (19, 0x0B, 0x1D),
    "-": (20, 0x0C, 0x1B),
    "W": (25, 0x11, 0x0D),
    "[": (34, 0x1A, 0x21),
    "D": (40, 0x20, 0x02),
    "Z": (52, 0x2C, 0x06),
    "N": (57, 0x31, 0x2D),
    ".": (60, 0x34, 0x2F),
}
PRESSES = {
    "French": [
        ("1", "&", PLAIN, "view_plain"),
        ("2", "É", PLAIN, "view_defining"),
        ("6", "-", PLAIN, "view_asg"),
        ("8", "_", PLAIN, "view_comparison"),
        ("2", "2", SHIFT, "view_defining"),
        ("0", "À", PLAIN, "fit"),
        ("6", "-", CONTROL, "zoom_out"),
        ("-", ")", PLAIN, "zoom_out"),
        (".", ":", PLAIN, "point_right"),
        ("Z", "W", PLAIN, "condition"),
        ("W", "Z", PLAIN, None),
    ],
    "Czech": [
        ("1", "+", PLAIN, "view_plain"),
        ("2", "Ě", PLAIN, "view_defining"),
        ("-", "=", PLAIN, "zoom_in"),
        ("[", "Ú", PLAIN, "point_left"),
    ],
    "Hebrew": [
        ("D", "ג", PLAIN, "next_defining"),
        ("D", "D", SHIFT, "previous_defining"),
        ("W", "'", PLAIN, "condition"),
    ],
    "Russian": [
        ("N", "Т", PLAIN, "new"),
        ("N", "Т", CONTROL, "new"),
        ("D", "В", SHIFT, "previous_defining"),
        (".", "Ю", PLAIN, "point_right"),
    ],
    "Dvorak": [("Z", ";", CONTROL, None), ("D", "E", PLAIN, "edit")],
    "US": [("1", "!", SHIFT, None), ("2", "2", Held.AltModifier, None)],
}


def strike(app, system, place, character, held):
    x11, windows, mac = CODES[place]
    native = {"linux": (x11, 0, 0), "win32": (windows, 0, 0), "darwin": (0, mac, 0)}[system]
    target = app.window.focusWidget()
    for kind in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
        event = QKeyEvent(kind, ord(character), held, *native, character)
        QApplication.sendEvent(target, event)


@pytest.fixture
def fired(app):
    """The names of the actions that keys ask for. They are only noted, so the focus stays."""
    names = []
    for name, action in app.window.menus.actions.items():
        action.triggered.disconnect()
        action.triggered.connect(lambda *_, name=name: names.append(name))
    return names


@pytest.mark.parametrize("system", ["linux", "win32", "darwin"])
def test_each_press_asks_for_its_one_action(app, fired, monkeypatch, system):
    monkeypatch.setattr(keyboard, "SYSTEM", system)
    for layout, presses in PRESSES.items():
        for *press, name in presses:
            fired.clear()
            strike(app, system, *press)
            assert fired == ([name] if name else []), (layout, press)


def test_a_field_keeps_what_is_typed_into_it(app, fired, monkeypatch):
    monkeypatch.setattr(keyboard, "SYSTEM", "linux")
    field = app.window.controls.parameters.fields["selection"]
    field.setFocus()
    field.selectAll()
    strike(app, "linux", "6", "-", PLAIN)
    assert (field.text(), fired) == ("-", [])


def test_the_keypad_works_like_the_other_keys(app, fired):
    app.key("Num+Enter", "Shift+Num+Enter", "Num+2", "Num+0", "Num++", "Num+-")
    assert fired == ["click_line", "add_line", "view_defining", "fit", "zoom_in", "zoom_out"]


def test_the_keypads_enter_applies_a_field(app):
    field = app.window.controls.parameters.fields["size"]
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, "5")
    app.key("Num+Enter")
    assert (app.run.size, app.diagram.hasFocus()) == (5, True)


def test_the_keypads_enter_clicks_a_bar(app):
    card = app.window.charts.cards["ancestor"]
    app.until(lambda: card.figure)
    assert app.run.ancestor != 2
    card.plots[0].setFocus()
    app.key("Right", "Right", "Num+Enter")
    app.until(lambda: app.run.ancestor == 2)
