"""A field for numbers that takes a point or a comma, rounds nothing, and hides no refusal."""

import contextlib
from collections.abc import Callable

from PySide6.QtCore import Property, Qt, QTimer, Signal
from PySide6.QtGui import QAccessible, QAccessibleValueChangeEvent, QKeyEvent
from PySide6.QtWidgets import QAbstractSpinBox

from moran_engine import MoranError
from moran_engine.checks import MAX_SEED

from ...scene.markup import escaped
from .parts import ENTER_KEYS

_TYPING_PAUSE = 900


class Field(QAbstractSpinBox):
    """`apply` gets the text, and may raise. `step` turns a text and a direction into the next text.

    A text applies on Enter, on leaving the field and, while `eager` says so, on a pause in typing.
    """

    judged = Signal(str)

    def __init__(
        self,
        name: str,
        apply: Callable[[str], object],
        step: Callable[[str, int], str] | None = None,
        eager: Callable[[], bool] = lambda: True,
    ) -> None:
        super().__init__()
        self._apply = apply
        self._step = step
        self._eager = eager
        self._shown = ""
        self._typed = False
        self.setAccessibleName(name)
        self.setToolTip(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumWidth(56)
        if step is None:
            self.setButtonSymbols(QAbstractSpinBox.ButtonSymbols.NoButtons)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._pause.timeout.connect(self._typing_paused)
        self.lineEdit().textEdited.connect(self._typing)
        self.editingFinished.connect(self._commit)

    def _number(self) -> float:
        with contextlib.suppress(ValueError):
            return float(self._shown)
        return 0.0

    def _set_number(self, number: float) -> None:
        self._try(f"{number:.17g}" if number.is_integer() else repr(number))

    # Qt tells screen readers about a spin box through the properties of these names.
    value = Property(float, _number, _set_number)
    minimum = Property(float, lambda _: 0.0)
    maximum = Property(float, lambda _: float(MAX_SEED))

    def hint(self, text: str) -> None:
        self.lineEdit().setPlaceholderText(text)

    def show_text(self, text: str) -> None:
        """Show the present value, unless that would disturb someone who is typing."""
        self._shown = text
        if not self._typed and text != self.text():
            self.lineEdit().setText(text)
            self.lineEdit().setCursorPosition(0)
            QAccessible.updateAccessibility(QAccessibleValueChangeEvent(self, text))

    def _typing(self) -> None:
        self._typed = True
        self._pause.start()

    def _typing_paused(self) -> None:
        if self.text().strip() and self._eager():
            self._try(self.text())

    def _try(self, text: str) -> None:
        try:
            if text != self._shown:
                self._apply(text)
        except MoranError as error:
            self.judged.emit(escaped(str(error)))
        else:
            self.judged.emit("")

    def _commit(self) -> None:
        self._pause.stop()
        if self._typed:
            self._typed = False
            self._try(self.text())
            self.show_text(self._shown)

    def stepEnabled(self) -> QAbstractSpinBox.StepEnabledFlag:
        flags = QAbstractSpinBox.StepEnabledFlag
        return flags.StepUpEnabled | flags.StepDownEnabled if self._step else flags.StepNone

    def stepBy(self, steps: int) -> None:
        self._commit()
        if self._step:
            self._try(self._step(self._shown, steps))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() in ENTER_KEYS:
            # Hand the keys back to the picture.
            self.window().setFocus()
            event.accept()


def value_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.12g}"
    return "" if value is None else str(value)


def step_whole(text: str, steps: int) -> str:
    if text.isdecimal():
        return str(max(0, int(text) + steps))
    return "1" if steps > 0 else ""


def step_real(text: str, steps: int) -> str:
    """Move along 0, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 2, 5, ..."""
    rungs = [0.0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5]
    rungs += [factor * 10**power for power in range(1, 7) for factor in (1, 2, 5)]
    value = float(text)
    if steps > 0:
        return f"{next((rung for rung in rungs if rung > value), value):g}"
    return f"{next((rung for rung in reversed(rungs) if rung < value), 0):g}"
