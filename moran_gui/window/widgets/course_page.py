"""The course: each lesson with its question, what is done, and where to go on."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton

from ...lessons.course import CourseLesson, course
from ...lessons.links import Terms
from ..control.storage import Progress
from .parts import STRETCH, MarkupLabel, button, column, holder, row, scrolling_on_card, set_role

_WIDEST = 980
_INTRODUCTION = (
    "Will a beneficial mutant take over? These lessons answer that with pictures, "
    "in five to ten minutes each. You need only a first course in probability."
)
_FAREWELL = (
    "You have finished the course. Now ask your own questions: make the population large, turn "
    "selection up, or draw a run by hand and see which view explains it best."
)


class CoursePage(QFrame):
    """`open_lesson` gets a lesson and the step to open it on. It is filled when first shown."""

    def __init__(
        self,
        progress_of: Callable[[str], Progress],
        open_lesson: Callable[[CourseLesson, int], object],
        leave: Callable[[], object],
    ) -> None:
        super().__init__()
        self._progress_of = progress_of
        self._open_lesson = open_lesson
        self.setObjectName("card")
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.introduction = MarkupLabel(role="prose")
        self.leave = button("Explore freely", leave, "Esc")
        self.states: dict[str, MarkupLabel] = {}
        self.buttons: dict[str, QPushButton] = {}
        self._grid = QGridLayout()
        self._grid.setColumnStretch(1, 1)
        self._grid.setHorizontalSpacing(16)
        self._grid.setVerticalSpacing(9)
        heading = row(MarkupLabel("The course", "title", wrap=False), STRETCH, self.leave)
        page = holder(
            column(heading, self.introduction, self._grid, STRETCH, margin=14, spacing=12)
        )
        page.setMaximumWidth(_WIDEST)
        area = scrolling_on_card(page)
        area.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self.setLayout(column(area, margin=2))

    def _fill(self) -> None:
        for number, lesson in enumerate(course()):
            goal = MarkupLabel(Terms({}).unlinked(lesson.goal), "hint")
            self.states[lesson.name] = MarkupLabel(role="prose", wrap=False)
            self.buttons[lesson.name] = button("Start", partial(self._open, lesson))
            self._grid.addWidget(MarkupLabel(str(number + 1), "title", wrap=False), number, 0)
            self._grid.addLayout(
                column(MarkupLabel(lesson.title, "heading"), goal, spacing=0), number, 1
            )
            self._grid.addWidget(self.states[lesson.name], number, 2)
            self._grid.addWidget(self.buttons[lesson.name], number, 3)

    def _open(self, lesson: CourseLesson) -> None:
        self._open_lesson(lesson, min(self._progress_of(lesson.name).step, lesson.steps - 1))

    def showEvent(self, _event: QShowEvent) -> None:
        if not self.buttons:
            self._fill()
        progress = {lesson: self._progress_of(lesson.name) for lesson in course()}
        upcoming = next((lesson for lesson in course() if not progress[lesson].done), None)
        self.introduction.say(_INTRODUCTION if upcoming else _FAREWELL)
        for lesson, (step, done) in progress.items():
            state = f"step {min(step + 1, lesson.steps)} of {lesson.steps}" if step else ""
            self.states[lesson.name].say("✓ done" if done else state)
            opener = self.buttons[lesson.name]
            opener.setText("Continue" if step else "Again" if done else "Start")
            opener.setAccessibleName(f"{opener.text()}: {lesson.title}")
            set_role(opener, "primary" if lesson is upcoming else "")
