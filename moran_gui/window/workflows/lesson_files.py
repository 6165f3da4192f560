"""Opening lessons and the course, and writing the user's own."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from shiboken6 import isValid

from moran_engine.files import LESSON_SUFFIX

from ...charts import CHARTS
from ...diagram.options import END
from ...lessons.authoring import LessonDraft, fields_of_run
from ...lessons.course import CourseLesson, course
from ...lessons.lesson import Lesson, load_lesson
from ...lessons.schema import Fields
from ...views import view_fields
from ..control.controllers import Controllers
from ..dialogs.lesson_editor import LessonEditor
from ..dialogs.lesson_forms import step_form, without_line
from ..state import watch
from .exports import ExportController
from .file_tasks import FileTasks

_FILTER = f"Lessons (*{LESSON_SUFFIX})"
_OPENABLE = f"Lessons (*{LESSON_SUFFIX} *.html)"


class LessonFiles:
    def __init__(
        self, tasks: FileTasks, controllers: Controllers, exports: ExportController
    ) -> None:
        self._tasks = tasks
        self._exports = exports
        self._controllers = controllers
        self._draft: LessonDraft | None = None
        self._editor: LessonEditor | None = None
        watch(self._return_to_editor, controllers.state.lesson)
        controllers.lessons.wants_next_lesson.connect(self._open_next)

    def open(self, path: Path | None = None, step: int = 0, course_name: str = "") -> None:
        chosen = path or self._tasks.source("Open a lesson", _OPENABLE)
        if chosen is None:
            return

        def start() -> None:
            lesson = self._tasks.wait("Opening…", lambda _: load_lesson(chosen))
            self._controllers.lessons.start(lesson, step, course_name)

        self._tasks.succeeds(start)

    def open_from_course(self, lesson: CourseLesson, step: int) -> None:
        self.open(lesson.path, step, lesson.name)

    def with_lesson(self, use: Callable[[Lesson, str], object]) -> None:
        """Pass on the lesson on show, or else the user's own or another, with a name for it."""
        lessons = self._controllers.lessons
        if lessons.lesson:
            use(
                lessons.lesson,
                lessons.course_name or (self._draft.path.stem if self._draft else "lesson"),
            )
        elif (
            path := self._draft.path
            if self._draft
            else self._tasks.source("Which lesson?", _FILTER)
        ):
            self._tasks.succeeds(lambda: use(load_lesson(path), path.stem))

    def show_course(self) -> None:
        self._controllers.playback.pause()
        self._controllers.state.lesson.course_shown = True

    def leave_course(self) -> None:
        self._controllers.lessons.close()
        self._controllers.state.lesson.course_shown = False

    def _open_next(self) -> None:
        """The following lesson of the course; after the last, the course's page."""
        lessons, names = self._controllers.lessons, [lesson.name for lesson in course()]
        if lessons.course_name in names[:-1]:
            self.open_from_course(course()[names.index(lessons.course_name) + 1], 0)
            return
        lessons.close()
        if lessons.course_name:
            self.show_course()

    def _own_lesson(self, choose: bool) -> LessonDraft | None:
        if self._draft and not choose:
            self._draft.read()
            return self._draft
        title = "A new lesson file, or one to change"
        path = self._tasks.target(title, f"my-lesson{LESSON_SUFFIX}", _FILTER, adds=True)
        if path is None:
            return None
        self._draft = LessonDraft(path)
        return self._draft

    def _picture(self) -> Fields:
        """The fields of a step that shows what is on show now."""
        self._controllers.playback.pause()
        state, current = self._controllers.state, self._controllers.state.current
        at_end = current.playback_path.at_end(current.cursor)
        step: Fields = {"view": view_fields(current.options, END if at_end else current.cursor)}
        axis, selected = current.playback_path.axis, state.selection.arrow
        if selected is not None and selected in axis.shown:
            step["highlight"] = axis.passed(selected + 1)
        if name := state.charts.enlarged:
            step["chart"] = name
            step["sliders"] = {
                parameter.name: parameter.value(current.run.model, state.charts.parameters)
                for parameter in CHARTS[name].parameters
            }
        return step | {"run": fields_of_run(current.run)}

    def add_step(self) -> None:
        if (draft := self._own_lesson(choose=False)) is None:
            return

        def save(fields: Fields) -> None:
            draft.append(fields)
            if self._editor and isValid(self._editor):
                self._editor.list_steps(len(draft.steps) - 1)
            notices = self._controllers.state.notices
            saved = f"Saved as step {len(draft.steps)} of {draft.path.name}."
            warnings = map(without_line, draft.warnings(len(draft.steps) - 1))
            notices.quote(" ".join([saved, *warnings]))

        title, current = f"Add a step to {draft.path.name}", self._controllers.state.current
        step_form(self._tasks.window, title, self._picture(), current.request, save).open()

    def _preview(self, draft: LessonDraft, step: int) -> None:
        """The editor would cover the picture, so it waits until the lesson is left."""
        self.open(draft.path, step)
        if self._editor and self._controllers.state.lesson.active:
            # Once moved by the program, it comes back in the same place.
            self._editor.move(self._editor.pos())
            self._editor.hide()
            self._controllers.state.notices.say("Leave the lesson to return to the editor.")

    def _save_page(self, path: Path) -> None:
        self._exports.export_lessons(load_lesson(path), path.stem)

    def _return_to_editor(self) -> None:
        editor = self._editor
        if editor and isValid(editor) and not self._controllers.state.lesson.active:
            editor.show()

    def edit(self, choose: bool = False) -> None:
        if (draft := self._own_lesson(choose)) is None:
            return
        if self._editor and isValid(self._editor):
            self._editor.close()
        preview, current = partial(self._preview, draft), self._controllers.state.current
        save_page = partial(self._save_page, draft.path)
        self._editor = LessonEditor(
            self._tasks.window, draft, self._picture, current, preview, save_page
        )
        self._editor.show()
        if not draft.path.exists():
            self._editor.ask_about_lesson()
