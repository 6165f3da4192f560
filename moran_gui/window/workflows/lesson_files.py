"""Opening lessons, and adding steps to the user's own."""

from functools import partial
from pathlib import Path
from typing import Any

from moran_engine.files import LESSON_SUFFIX

from ...charts import CHARTS
from ...lessons.lesson import append_step, load_lesson, shipped_lessons
from ...views import view_fields
from ..control.controllers import Controllers
from ..dialogs import forms
from .file_tasks import FileTasks

_FILTER = f"Lessons (*{LESSON_SUFFIX})"


class LessonFiles:
    def __init__(self, tasks: FileTasks, controllers: Controllers) -> None:
        self._tasks = tasks
        self._controllers = controllers
        self._open_path: Path | None = None
        self._own_path: Path | None = None

    def open(self, path: Path | None = None) -> None:
        chosen = path or self._tasks.source("Open a lesson", _FILTER)
        if chosen is None:
            return

        def start() -> None:
            lesson = self._tasks.wait("Opening…", lambda _: load_lesson(chosen))
            self._controllers.lessons.go_to(0, lesson)
            self._open_path = chosen

        self._tasks.succeeds(start)

    def open_next(self) -> None:
        """Go on to the following lesson of the course, or leave the last."""
        course = list(shipped_lessons())
        if self._open_path in course[:-1]:
            self.open(course[course.index(self._open_path) + 1])
        else:
            self._controllers.lessons.close()

    def add_step(self, choose: bool = False) -> None:
        if choose or self._own_path is None:
            title = "A new lesson file, or one to add to"
            self._own_path = self._tasks.target(
                title, f"my-lesson{LESSON_SUFFIX}", _FILTER, adds=True
            )
        if path := self._own_path:
            self._controllers.playback.pause()
            forms.step_form(self._tasks.window, path, partial(self._append_step, path)).open()

    def _append_step(self, path: Path, texts: dict[str, Any]) -> None:
        """Save what is on show as a step, with the texts from the form."""
        state, current = self._controllers.state, self._controllers.state.current
        step = texts | {"view": view_fields(current.options, current.cursor)}
        axis, selected = current.playback_path.axis, state.selection.arrow
        if selected is not None and selected in axis.shown:
            step["highlight"] = axis.passed(selected + 1)
        if name := state.charts.enlarged:
            step["chart"] = name
            step["sliders"] = {
                parameter.name: parameter.value(current.run.model, state.charts.parameters)
                for parameter in CHARTS[name].parameters
            }
        number = append_step(path, current.run, step)
        state.notices.quote(f"Saved as step {number} of {path.name}.")
