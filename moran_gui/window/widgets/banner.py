"""An offer at the top of the window that blocks nothing."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame

from .parts import MarkupLabel, button, row

Choice = tuple[str, Callable[[], object]]


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._choices: tuple[Choice, ...] = ()
        self.text = MarkupLabel()
        self.accept = button("Yes", lambda: self._choose(0))
        self.decline = button("No", lambda: self._choose(1))
        layout = row(self.text, self.accept, self.decline, margin=4)
        layout.setContentsMargins(10, 4, 4, 4)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()

    def offer(self, text: str, accept: Choice, decline: Choice) -> None:
        self._choices = accept, decline
        self.text.say(text)
        for widget, (title, _) in zip((self.accept, self.decline), self._choices, strict=True):
            widget.setText(title)
            widget.setAccessibleName(title)
        self.show()

    def _choose(self, index: int) -> None:
        self.hide()
        self._choices[index][1]()
