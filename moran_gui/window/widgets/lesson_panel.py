"""The step of a lesson: its text, its question, and the way on and back."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLineEdit

from ...scene.formula import formula_svg
from ..control.lessons import LessonController
from ..state import ChartState, CurrentPicture, watch
from .parts import STRETCH, Formula, MarkupLabel, button, column, holder, row, scrolling

_HOW_TO_ANSWER = {
    "arrow": "Click it, or count from the top",
    "position": "Click it, or type it",
    "letter": "Type a letter",
    "number": "Type a number",
}


class LessonPanel(QFrame):
    wants_next_lesson = Signal()

    def __init__(
        self, current: CurrentPicture, charts: ChartState, lessons: LessonController
    ) -> None:
        super().__init__()
        self._current = current
        self._lessons = lessons
        self.setObjectName("card")
        self.place = MarkupLabel(role="hint")
        self.title = MarkupLabel(role="heading")
        self.text = MarkupLabel(role="prose")
        self.formula = Formula()
        self.question = MarkupLabel(role="heading")
        self.feedback = MarkupLabel(role="prose")
        self.entry = QLineEdit()
        self.entry.setAccessibleName("Your answer")
        self.entry.returnPressed.connect(self._check)
        self.check = button("Check", self._check)
        self.reveal = button("Show me", lambda: lessons.answer(None), "Show the answer")
        self._answering = holder(column(self.entry, row(self.check, self.reveal)))
        self.resume = button("Return to this step", lambda: lessons.go_to(lessons.number))
        self.back = button("Back", lambda: lessons.go_to(lessons.number - 1), "Page Up")
        self.next = button("Next", self._next, "Page Down")
        self.next.setObjectName("primary")
        self.leave = button("Leave", lessons.close, "Close the lesson")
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
        lessons.changed.connect(self._show)
        current.watch_look(self._show)
        watch(self._show, charts)

    def _check(self) -> None:
        if self.entry.text().strip():
            self._lessons.answer(self.entry.text())

    def _next(self) -> None:
        lessons = self._lessons
        if lessons.lesson is not None and lessons.number + 1 < len(lessons.lesson):
            lessons.go_to(lessons.number + 1)
        else:
            self.wants_next_lesson.emit()

    def _show(self) -> None:
        lessons, step, style = self._lessons, self._lessons.step, self._current.style
        if step is None or lessons.lesson is None:
            return
        total = len(lessons.lesson)
        if (lessons.lesson, lessons.number, style) != self._shown:
            self._shown = lessons.lesson, lessons.number, style
            self.entry.clear()
            self._area.verticalScrollBar().setValue(0)
            svg = formula_svg(step.formula)
            self.formula.show_formula(step.formula, svg, style.ink, 1.05 * style.zoom)
        self.place.say(f"{lessons.lesson.title}: step {lessons.number + 1} of {total}")
        self.title.say(step.title)
        self.text.say(step.text)
        self.question.say(step.question)
        self.feedback.say(lessons.feedback)
        asking = step.answer is not None and not lessons.answered and not self._current.presenting
        if not asking and self.entry.hasFocus():
            self.window().setFocus()
        self._answering.setVisible(asking)
        self.entry.setPlaceholderText(_HOW_TO_ANSWER[step.answer.kind] if step.answer else "")
        self.resume.setVisible(not lessons.on_step)
        self._buttons.setVisible(not self._current.presenting)
        self.back.setEnabled(lessons.number > 0)
        self.next.setText("Next" if lessons.number + 1 < total else "Next lesson")
