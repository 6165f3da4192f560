"""What a student does a step's task with: a field, choices, a slider, or buttons that add runs."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QPushButton, QSizePolicy, QWidget

from ...lessons.challenge import SELECTIONS
from ...lessons.question import Question
from ...lessons.schema import MAX_CHOICES, Controls, Means
from ...lessons.step import Step
from ...scene.markup import as_plain
from ..control.collector import AMOUNTS, ENOUGH_RUNS, Collector
from ..control.lessons import LessonController, Phase
from ..control.tasks import TaskController
from ..state import CurrentPicture
from .parts import STRETCH, MarkupLabel, Slider, button, column, holder, row, set_role

_HOW_TO_ANSWER = {
    "arrow": "Click it in the picture, or type its number",
    "position": "Click the line in the picture, or type its number",
    "letter": "Type a letter",
    "number": "Type a number, a fraction or a product",
}
_HOW_TO_CHANGE = {
    Means.ADD: "Drag from one line to another.",
    Means.DELETE: "Click what you want to delete.",
    Means.FLIP: "Click an arrow to switch it between neutral and selective.",
}


class Choice(QPushButton):
    """A button whose words may hold mathematics, and wrap."""

    def __init__(self) -> None:
        super().__init__()
        self.words = MarkupLabel(role="prose")
        self.words.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._layout = row(self.words)
        self._layout.setContentsMargins(10, 5, 10, 5)
        self.setLayout(self._layout)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def sizeHint(self) -> QSize:
        return self._layout.sizeHint()


class TaskControls(QWidget):
    def __init__(
        self,
        current: CurrentPicture,
        lessons: LessonController,
        tasks: TaskController,
        collector: Collector,
    ) -> None:
        super().__init__()
        self._current = current
        self._lessons = lessons
        self._tasks = tasks
        self._collector = collector
        self.advice = MarkupLabel(role="hint")
        self.entry = QLineEdit()
        self.entry.setAccessibleName("Your answer")
        self.entry.returnPressed.connect(self._check)
        self.choices = [Choice() for _ in range(MAX_CHOICES)]
        for number, choice in enumerate(self.choices):
            choice.setAccessibleName(f"Choice {number + 1}")
            choice.clicked.connect(partial(self._choose, number))
        self.slider = Slider("Selection s", lambda step: tasks.set_selection(SELECTIONS[step]))
        self._selection = MarkupLabel(role="prose", wrap=False)
        self._selection.setMinimumWidth(64)
        nudges = [button(text, partial(self._nudge, by)) for text, by in (("−", -1), ("+", 1))]
        self._slider_row = holder(row(self._selection, self.slider, *nudges))
        self.adders = {runs: button(f"+{runs:,}", partial(collector.add, runs)) for runs in AMOUNTS}
        self.adders[1].setText("+1 run")
        self._adder_row = holder(row(*self.adders.values()))
        self.check = button("Check", self._check)
        self.reveal = button("Show me", tasks.show_solution, "Show the answer")
        self.again = button("Start again", lambda: lessons.go_to(lessons.number))
        self.law = button("Show the exact values", tasks.show_solution)
        self.law.setObjectName("primary")
        self._buttons = holder(row(self.check, self.law, self.reveal, self.again, STRETCH))
        parts = (self.entry, *self.choices, self._slider_row, self._adder_row, self._buttons)
        self.setLayout(column(*parts, self.advice, spacing=5))
        collector.changed.connect(self.refresh)

    def _check(self) -> None:
        if self._lessons.step and self._lessons.step.challenge:
            self._tasks.check_challenge()
        elif self.entry.text().strip():
            self._tasks.answer(self.entry.text())
            self.entry.selectAll()

    def wants_key(self, event: QKeyEvent) -> bool:
        """In a step that offers no other views, typing is an answer, and never a shortcut."""
        modifiers = Qt.KeyboardModifier
        commands = modifiers.ControlModifier | modifiers.AltModifier | modifiers.MetaModifier
        text = event.text()
        if self._current.offers(Controls.VIEWS) or event.modifiers() & commands:
            return False
        if self.entry.isVisible():
            # The brackets stay for pointing at a line, and Enter then clicks it.
            return text.isprintable() and text.strip() not in ("", "[", "]")
        return text.isdecimal()

    def take_key(self, event: QKeyEvent) -> None:
        if self.entry.isVisible():
            self.entry.setFocus()
            self.entry.insert(event.text())

    def _choose(self, number: int) -> None:
        if self._lessons.step and (question := self._lessons.step.question):
            self._tasks.answer(question.choices[number])

    def _nudge(self, by: int) -> None:
        self.slider.setValue(self.slider.value() + by)

    def _show_choices(self, question: Question | None, working: bool) -> None:
        """Once the question is answered, the verdict names the right one."""
        texts = question.choices if question and working else ()
        for number, choice in enumerate(self.choices):
            choice.setVisible(number < len(texts))
            if number < len(texts):
                choice.words.say(texts[number])
                choice.setAccessibleName(as_plain(texts[number]))
                choice.setEnabled(texts[number] not in self._lessons.wrong_choices)

    def _advice(self, step: Step) -> str:
        if step.collect and self._collector.landed < ENOUGH_RUNS:
            return f"The exact values can be shown after {ENOUGH_RUNS} runs."
        if step.challenge and step.challenge.means.edits:
            anew = " Each try replaces the last." if step.challenge.changes == 1 else ""
            selective = step.challenge.means is Means.ADD and step.run.model.selection > 0
            selective &= not step.setting.options.merged
            shift = " Hold Shift for a selective arrow." if selective else ""
            return _HOW_TO_CHANGE[step.challenge.means] + shift + anew
        return ""

    def refresh(self) -> None:
        lessons, step = self._lessons, self._lessons.step
        if step is None:
            return
        question, means = step.question, step.challenge.means if step.challenge else None
        working, here = lessons.phase is Phase.WORKING, lessons.on_step
        typing = (
            working and bool(question and not question.choices) and not self._current.presenting
        )
        by_hand = means is not None and means.edits
        focus = self.window().focusWidget()
        if not working and focus and self.isAncestorOf(focus) and not step.collect:
            self.window().setFocus()
        self.entry.setVisible(typing)
        self.entry.setPlaceholderText(
            _HOW_TO_ANSWER.get(question.answer.kind, "") if question else ""
        )
        self._show_choices(question, working)
        self._slider_row.setVisible(means is Means.SELECTION and here)
        selection = self._current.model.selection
        self.slider.show_value(round(selection / SELECTIONS[1]), 0, len(SELECTIONS) - 1)
        self._selection.say(f"$s = {selection:.2f}$")
        self._adder_row.setVisible(step.collect and here)
        landed = self._collector.landed
        self.adders[AMOUNTS[-1]].setVisible(not working)
        suggested = next((runs for runs in AMOUNTS[:-1] if runs > landed), 0) if working else 0
        for runs, adder in self.adders.items():
            set_role(adder, "primary" if runs == suggested else "")
        self.check.setVisible(typing or (means is not None and not by_hand and here))
        self.law.setVisible(step.collect and landed >= ENOUGH_RUNS)
        self.reveal.setVisible(not step.collect and not (question and question.guess))
        self.again.setVisible(by_hand and here)
        self._buttons.setVisible(working)
        self.advice.say(self._advice(step) if working else "")
        self.advice.setVisible(bool(self.advice.markup))
        self.setVisible(
            lessons.phase is not Phase.RECAP
            and step.has_task
            and (working or step.collect or means is Means.SELECTION)
        )
