"""The step of a lesson: its text, its task and the reason, and the way on and back."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from ...lessons.course import course
from ...lessons.glossary import Term
from ...lessons.lesson import Lesson
from ...lessons.step import Step
from ...scene.formula import formula_svg
from ...scene.markup import as_html
from ..control.collector import Collector
from ..control.lessons import LessonController, Phase
from ..control.tasks import TaskController
from ..state import ChartState, CurrentPicture, PointerState, watch
from .parts import (
    STRETCH,
    Formula,
    MarkupLabel,
    button,
    column,
    holder,
    row,
    scrolling_on_card,
    set_role,
)
from .prose import Prose
from .task_controls import TaskControls


class LessonPanel(QFrame):
    def __init__(
        self,
        current: CurrentPicture,
        charts: ChartState,
        pointer: PointerState,
        lessons: LessonController,
        tasks: TaskController,
        collector: Collector,
        show_course: QAction,
    ) -> None:
        super().__init__()
        self._current = current
        self._lessons = lessons
        self.setObjectName("card")
        self.place = MarkupLabel(role="hint")
        self._progress = QProgressBar(textVisible=False)
        self._progress.setFixedHeight(4)
        self._progress.setAccessibleName("Progress in this lesson")
        self.title = MarkupLabel(role="title")
        self.goal, self.text, self.question, self.feedback = prose = [
            Prose(current, pointer, role) for role in ("goal", "prose", "heading", "remark")
        ]
        for one in prose:
            one.asked.connect(self._explain)
        self.formula, self.conclusion = Formula(), Formula()
        self.task = TaskControls(current, lessons, tasks, collector)
        self.meaning = MarkupLabel(role="meaning")
        self._explained: Term | None = None
        self.resume = button("Return to this step", lambda: lessons.go_to(lessons.number))
        self.back = button("Back", lessons.go_back, "Page Up")
        self.next = button("Next", lessons.go_on, "Page Down")
        self.leave = button("Leave", lessons.close, "Close the lesson, and explore freely")
        self.course = button("Course", show_course.trigger, "All the lessons")
        words = (self.goal, self.title, self.text, self.formula, self.question, self.task)
        content = holder(column(*words, self.feedback, self.conclusion, STRETCH, spacing=9))
        self._area = scrolling_on_card(content)
        self._buttons = holder(row(self.course, self.leave, STRETCH, self.back, self.next))
        parts = (self.place, self._progress, self._area, self.meaning, self.resume, self._buttons)
        self.setLayout(column(*parts, margin=12))
        self._shown: object = None
        lessons.changed.connect(self._show)
        lessons.changed.connect(self._scroll_to_feedback)
        current.watch_look(self._show)
        watch(self._show, charts)

    def _explain(self, term: Term | None) -> None:
        """A second click closes the meaning again."""
        same = term and self._explained and term.name == self._explained.name
        self._explained = term = None if same else term
        if term:
            self.meaning.markup = term.meaning
            self.meaning.setText(f"<b>{as_html(term.title)}.</b> {as_html(term.meaning)}")
        self.meaning.setVisible(term is not None)

    def _scroll_to_feedback(self) -> None:
        last: QWidget = self.conclusion if self.conclusion.isVisible() else self.feedback
        if last.isVisible():
            # By then the new words have been laid out.
            QTimer.singleShot(30, self, lambda: self._area.ensureWidgetVisible(last, 0, 4))

    def _show_formula(self, widget: Formula, tex: str) -> None:
        style = self._current.style
        widget.show_formula(tex, formula_svg(tex), style.ink, 1.05 * style.zoom)
        widget.setVisible(bool(tex))

    def _show_words(self, lesson: Lesson, step: Step) -> None:
        lessons, terms = self._lessons, lesson.terms
        over = lessons.phase is Phase.RECAP
        task = step.question.text if step.question else ""
        task = f"Challenge: {step.challenge.task}" if step.challenge else task
        texts = {
            self.goal: lesson.goal if over or lessons.number == 0 else "",
            self.text: lesson.recap if over else step.text,
            self.question: "" if over else task,
            self.feedback: "" if over else f"{lessons.verdict}\n\n{lessons.reason}".strip(),
        }
        for widget, text in texts.items():
            widget.show_text(text, terms)
        otherwise = "wrong" if lessons.phase is Phase.WORKING else "remark"
        set_role(self.feedback, "right" if lessons.succeeded else otherwise)
        self.title.say("To take away" if over else terms.unlinked(step.title))
        first, last = step.setting.formula, step.revealed.formula
        self._show_formula(self.formula, "" if over else first)
        concluded = lessons.phase is Phase.DONE and last != first
        self._show_formula(self.conclusion, last if concluded else "")

    def _show(self) -> None:
        lessons, step, lesson = self._lessons, self._lessons.step, self._lessons.lesson
        if step is None or lesson is None:
            return
        total, over = len(lesson), lessons.phase is Phase.RECAP
        if (lesson, lessons.number, over) != self._shown:
            self._shown = lesson, lessons.number, over
            self.task.entry.clear()
            self._explain(None)
            self._area.verticalScrollBar().setValue(0)
        place = "done" if over else f"step {lessons.number + 1} of {total}"
        names = [one.name for one in course()] if lessons.course_name else []
        number = f"Lesson {names.index(lessons.course_name) + 1}: " if names else ""
        self.place.say(f"{number}{lesson.title} · {place}")
        self._progress.setRange(0, total + bool(lesson.recap))
        self._progress.setValue(lessons.number + 1 + over)
        self._show_words(lesson, step)
        self.task.refresh()
        self.resume.setVisible(not lessons.on_step and not over)
        self._buttons.setVisible(not self._current.presenting)
        self.back.setEnabled(lessons.number > 0 or over)
        is_last = over or (lessons.number + 1 == total and not lesson.recap)
        onward = (
            ("Next lesson" if lessons.course_name in names[:-1] else "Finish")
            if is_last
            else "Next"
        )
        working = lessons.phase is Phase.WORKING
        revealing = lessons.phase is Phase.REVEALING
        self.next.setText("Skip" if working else "Playing…" if revealing else onward)
        # The reason comes when the answer has played out, and must not be clicked past.
        self.next.setEnabled(not revealing)
        self.next.setAccessibleName(self.next.text())
        set_role(self.next, "" if working else "primary")
