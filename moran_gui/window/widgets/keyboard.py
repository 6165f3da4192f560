"""Shortcuts on any keyboard layout: by the character typed, or else by the place of the key."""

import sys
from collections.abc import Iterable

from PySide6.QtCore import QEvent, QKeyCombination, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

_Modifier = Qt.KeyboardModifier
# A place is named by its character on a US keyboard.
_ROWS = ("1234567890-=", "QWERTYUIOP[]", "ASDFGHJKL;'", "ZXCVBNM,./")
_PC_PLACES = {
    code: place
    for first, places in zip((2, 16, 30, 44), _ROWS, strict=True)
    for code, place in enumerate(places, first)
}
_MAC_CODES = (
    (18, 19, 20, 21, 23, 22, 26, 28, 25, 29, 27, 24),
    (12, 13, 14, 15, 17, 16, 32, 34, 31, 35, 33, 30),
    (0, 1, 2, 3, 5, 4, 38, 40, 37, 41, 39),
    (6, 7, 8, 9, 11, 45, 46, 43, 47, 44),
)
_MAC_PLACES = {
    code: place
    for codes, places in zip(_MAC_CODES, _ROWS, strict=True)
    for code, place in zip(codes, places, strict=True)
}
# X11 and Wayland number a PC's keys from 8.
_LINUX_OFFSET = 8
_FIRST_NON_LATIN = 0x370
# Hebrew has punctuation in the places of two letters.
_HEBREW_PUNCTUATION = {"Q": "/", "W": "'"}
SYSTEM = sys.platform


def _place(event: QKeyEvent) -> str:
    if SYSTEM == "darwin":
        return _MAC_PLACES.get(event.nativeVirtualKey(), "")
    offset = 0 if SYSTEM == "win32" else _LINUX_OFFSET
    return _PC_PLACES.get(event.nativeScanCode() - offset, "")


def _character(event: QKeyEvent) -> str:
    """What the key types; empty for a key such as Space or Home."""
    if Qt.Key.Key_Dead_Grave <= event.key() <= Qt.Key.Key_Dead_Longsolidusoverlay:
        return "´"
    return chr(event.key()) if Qt.Key.Key_Space < event.key() <= sys.maxunicode else ""


def _meanings(event: QKeyEvent) -> list[tuple[_Modifier, str]]:
    """The shortcuts that a key press may stand for, the likeliest first."""
    typed, place, held = _character(event), _place(event), event.modifiers()
    if not typed or held & ~(_Modifier.ShiftModifier | _Modifier.ControlModifier):
        return []
    if typed.isascii() and typed.isalpha():
        return [(held, typed)]
    # Shift may have been needed just to type the character.
    meanings = [(held, typed), (held & ~_Modifier.ShiftModifier, typed)]
    if not place or (typed.isascii() and typed.isdigit()):
        return meanings
    if place.isdigit() and held == _Modifier.NoModifier:
        # The French 6 types a minus, and the Czech 1 a plus, but the row of views comes first.
        return [(held, place)]
    has_no_latin_letter = ord(typed) >= _FIRST_NON_LATIN or _HEBREW_PUNCTUATION.get(place) == typed
    if has_no_latin_letter or not place.isalpha():
        meanings.append((held, place))
    return meanings


class Keyboard(QObject):
    """Picks one action for a character key, where Qt would find none, the wrong one, or two."""

    def __init__(self, window: QWidget, actions: Iterable[QAction]) -> None:
        super().__init__(window)
        self._watched: list[QWidget] = []
        self._actions = {
            keys[0].toCombined(): action  # type: ignore[index]
            for action in actions
            for keys in action.shortcuts()
        }

    def _action(self, event: QKeyEvent) -> QAction | None:
        for held, character in _meanings(event):
            shortcut = QKeyCombination(held, Qt.Key(ord(character))).toCombined()
            if shortcut in self._actions:
                return self._actions[shortcut]
        return None

    def claims(self, event: QKeyEvent, focus: QWidget) -> bool:
        """Whether the press that this event announces is ours, and so to be kept from `focus`."""
        if self._action(event) is None:
            return False
        # A key that another program sends may go to the window instead of its focus.
        self._watched = [focus, focus.window()]
        for widget in self._watched:
            widget.installEventFilter(self)
        return True

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        for widget in filter(isValid, self._watched):
            widget.removeEventFilter(self)
        action = self._action(event)
        if action is not None:
            action.trigger()
        return action is not None
