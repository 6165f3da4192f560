"""A teacher's list of steps. It stays open beside the window, where the pictures are set up."""

import contextlib
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtWidgets import QDialog, QListWidget, QWidget

from moran_engine import MoranError

from ...diagram.request import PictureRequest, RunCache
from ...lessons.authoring import PICTURE_FIELDS, LessonDraft
from ...lessons.schema import Fields
from ...scene.markup import as_plain, escaped
from ..state import CurrentPicture
from ..widgets.parts import STRETCH, MarkupLabel, button, column, resize_within_screen, row
from .lesson_forms import lesson_form, step_form, without_line

_TASK_FIELDS = {"question", "challenge", "collect"}
_MARGIN = 12
_NOTE = "Set up a picture in the main window, and add it as a step. Each change is saved at once."


class LessonEditor(QDialog):
    """`picture` gives the fields of what is on show. `preview` plays the lesson from a step."""

    def __init__(
        self,
        parent: QWidget,
        draft: LessonDraft,
        picture: Callable[[], Fields],
        current: CurrentPicture,
        preview: Callable[[int], object],
        save_page: Callable[[], object],
    ) -> None:
        super().__init__(parent)
        self._draft = draft
        self._picture = picture
        self._current = current
        self.setWindowTitle(f"Edit {draft.path.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.steps = QListWidget()
        self.steps.setAccessibleName("Steps")
        self.problem = MarkupLabel(role="problem")
        actions: dict[str, Callable[[], object]] = {
            "Add what is on show…": self._add,
            "Edit…": self._edit,
            "Preview": lambda: preview(self._index),
            "Use the picture on show": self._take_picture,
            "Use the picture after the answer": self._take_revealed_picture,
            "Move up": partial(self._move, -1),
            "Move down": partial(self._move, 1),
            "Delete": lambda: draft.delete(self._index),
            "Undo": draft.undo,
            "Title, goal and recap…": self.ask_about_lesson,
            "Save as a web page…": save_page,
        }
        self.buttons = {name: button(name, partial(self._do, act)) for name, act in actions.items()}
        side = column(*self.buttons.values(), STRETCH, button("Close", self.close))
        self.setLayout(
            column(MarkupLabel(_NOTE, "hint"), row(self.steps, side), self.problem, margin=12)
        )
        self.steps.currentRowChanged.connect(self._enable_buttons)
        self.steps.currentRowChanged.connect(self._show_warnings)
        self.steps.itemActivated.connect(lambda: self._do(self._edit))
        resize_within_screen(self, 400, 420)
        # At the window's edge, clear of the picture that is being set up.
        corner = parent.mapToGlobal(parent.rect().bottomRight())
        self.move(corner - QPoint(self.width() + _MARGIN, self.height() + 3 * _MARGIN))
        self.list_steps(0)

    @property
    def _index(self) -> int:
        return self.steps.currentRow()

    def _do(self, action: Callable[[], object]) -> None:
        try:
            action()
        except MoranError as error:
            self.list_steps(self._index)
            self.problem.say(escaped(str(error)))
        else:
            self.list_steps(self._index)

    def _show_warnings(self) -> None:
        """They stay for as long as their step is chosen."""
        try:
            warnings = self._draft.warnings(self._index) if self._index >= 0 else []
        except MoranError as error:
            warnings = [str(error)]
        self.problem.say(escaped(" ".join(map(without_line, warnings))))

    def list_steps(self, chosen: int) -> None:
        with QSignalBlocker(self.steps):
            self.steps.clear()
        self.problem.say("")
        for number, fields in enumerate(self._draft.steps, 1):
            self.steps.addItem(f"{number}. {as_plain(fields['title'])}")
        self.steps.setCurrentRow(min(max(chosen, 0), self.steps.count() - 1))
        self._enable_buttons()

    def _enable_buttons(self) -> None:
        index, count = self._index, self.steps.count()
        enabled = dict.fromkeys(
            ("Edit…", "Preview", "Use the picture on show", "Delete"), index >= 0
        )
        has_task = index >= 0 and bool(self._draft.steps[index].keys() & _TASK_FIELDS)
        enabled |= {"Use the picture after the answer": has_task}
        enabled |= {
            "Save as a web page…": count > 0,
            "Move up": index > 0,
            "Move down": 0 <= index < count - 1,
        }
        for name, is_enabled in (enabled | {"Undo": self._draft.can_undo}).items():
            self.buttons[name].setEnabled(is_enabled)

    def ask_about_lesson(self) -> None:
        lesson_form(self, self._draft.header, self._describe).open()

    def _describe(self, fields: Fields) -> None:
        self._draft.describe(fields)
        self.list_steps(self._index)

    def _save_step(self, change: Callable[[int, Fields], None], index: int, fields: Fields) -> None:
        change(index, fields)
        self.list_steps(index)

    def _add(self) -> None:
        save = partial(self._save_step, self._draft.insert, self._index + 1)
        title = f"New step {self._index + 2}"
        step_form(self, title, self._picture(), self._current.request, save).open()

    def _edit(self) -> None:
        save = partial(self._save_step, self._draft.replace, self._index)
        fields, request = self._draft.steps[self._index], self._current.request
        # A step with a fault can be edited too, beside the picture on show.
        with contextlib.suppress(MoranError):
            step = self._draft.step(self._index)
            options, cursor = step.setting.options, step.setting.cursor
            request = PictureRequest(RunCache(step.run), options, cursor, request.style)
        step_form(self, f"Step {self._index + 1}", fields, request, save).open()

    def _take_picture(self) -> None:
        old = self._draft.steps[self._index]
        words = {name: value for name, value in old.items() if name not in PICTURE_FIELDS}
        self._draft.replace(self._index, words | self._picture())

    def _take_revealed_picture(self) -> None:
        self._draft.set_revealed(self._index, self._picture())

    def _move(self, direction: int) -> None:
        index = self._index
        self._draft.swap_with_next(min(index, index + direction))
        self.steps.setCurrentRow(index + direction)
