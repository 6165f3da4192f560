"""The step of a lesson: its text, its question, and the way on and back."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLineEdit

from ...scene.formula import formula_svg
from ..control.bench import Bench
from .parts import STRETCH, Formula, MarkupLabel, button, column, holder, row, scrolling

_HOW_TO_ANSWER = {
    "arrow": "Click it, or count from the top",
    "position": "Click it, or type it",
    "letter": "Type a letter",
    "number": "Type a number",
}


class LessonPanel(QFrame):
    wants_next_lesson = Signal()

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._state, self._tutor = bench.state, bench.tutor
        tutor = bench.tutor
        self.setObjectName("card")
        self.place, self.title, self.text = (
            MarkupLabel(role="hint"),
            MarkupLabel(role="heading"),
            MarkupLabel(role="prose"),
        )
        self.question, self.feedback, self.formula = (
            MarkupLabel(role="heading"),
            MarkupLabel(role="prose"),
            Formula(),
        )
        self.entry = QLineEdit()
        self.entry.setAccessibleName("Your answer")
        self.entry.returnPressed.connect(self._check)
        self.check = button("Check", self._check)
        self.reveal = button("Show me", lambda: tutor.answer(None), "Show the answer")
        self._answering = holder(column(self.entry, row(self.check, self.reveal)))
        self.resume = button("Return to this step", lambda: tutor.go_to(tutor.number))
        self.back = button("Back", lambda: tutor.go_to(tutor.number - 1), "Page Up")
        self.next = button("Next", self._next, "Page Down")
        self.next.setObjectName("primary")
        self.leave = button("Leave", tutor.close, "Close the lesson")
        words = (
            self.place,
            self.title,
            self.text,
            self.formula,
            self.question,
            self._answering,
            self.feedback,
        )
        content = holder(column(*words, STRETCH, spacing=10))
        self._area = scrolling(content)
        content.setAutoFillBackground(False)
        self._area.viewport().setAutoFillBackground(False)
        self._buttons = holder(row(self.leave, STRETCH, self.back, self.next))
        self.setLayout(column(self._area, self.resume, self._buttons, margin=12))
        self._shown: object = None
        tutor.changed.connect(self._show)
        self._state.changed.connect(self._show)

    def _check(self) -> None:
        if self.entry.text().strip():
            self._tutor.answer(self.entry.text())

    def _next(self) -> None:
        tutor = self._tutor
        if tutor.lesson is not None and tutor.number + 1 < len(tutor.lesson):
            tutor.go_to(tutor.number + 1)
        else:
            self.wants_next_lesson.emit()

    def _show(self) -> None:
        tutor, step, style = self._tutor, self._tutor.step, self._state.style
        if step is None or tutor.lesson is None:
            return
        total = len(tutor.lesson)
        if (tutor.lesson, tutor.number, style) != self._shown:
            self._shown = tutor.lesson, tutor.number, style
            self.entry.clear()
            self._area.verticalScrollBar().setValue(0)
            svg = formula_svg(step.formula)
            self.formula.show_formula(step.formula, svg, style.ink, 1.05 * style.zoom)
        self.place.say(f"{tutor.lesson.title}: step {tutor.number + 1} of {total}")
        self.title.say(step.title)
        self.text.say(step.text)
        self.question.say(step.question)
        self.feedback.say(tutor.feedback)
        asking = step.answer is not None and not tutor.answered and not self._state.presenting
        if not asking and self.entry.hasFocus():
            self.window().setFocus()
        self._answering.setVisible(asking)
        self.entry.setPlaceholderText(_HOW_TO_ANSWER[step.answer.kind] if step.answer else "")
        self.resume.setVisible(not tutor.on_step)
        self._buttons.setVisible(not self._state.presenting)
        self.back.setEnabled(tutor.number > 0)
        self.next.setText("Next" if tutor.number + 1 < total else "Next lesson")
