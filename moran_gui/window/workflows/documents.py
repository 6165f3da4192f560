"""Opening and saving runs, with the questions that go with them."""

from pathlib import Path

from moran_engine.files import Document, FileKind, is_saved_as_table, kind_of, save_document
from moran_engine.models import Model

from ...examples import example_paths
from ...export.formats.base import Progress
from ...views import load_with_view
from ..control.controllers import Controllers
from ..control.preparing import prepared
from ..dialogs import forms, prompts
from ..state import together
from .desktop import add_to_desktop
from .file_tasks import FileTasks
from .lesson_files import LessonFiles

_OPENABLE = "Runs and lessons (*.moran *.csv *.tsv *.txt *.svg *.png *.html *.toml);;All files (*)"


class DocumentController:
    def __init__(self, tasks: FileTasks, controllers: Controllers, lessons: LessonFiles) -> None:
        self._tasks = tasks
        self._controllers = controllers
        self._state = controllers.state
        self._lessons = lessons

    def may_discard(self) -> bool:
        if not self._state.document.unsaved:
            return True
        self._controllers.playback.pause()
        answer = prompts.ask_about_unsaved(self._tasks.window)
        return self.save() if answer == "save" else answer == "discard"

    def _load(self, path: Path, model: Model | None = None) -> Document:
        def work(_progress: Progress) -> Document:
            document = load_with_view(path, model)
            prepared(document.run)
            return document

        return self._tasks.wait("Opening…", work)

    def show(self, document: Document, path: Path) -> None:
        self._controllers.runs.open(document, play=True)
        if path.suffix.lower() == ".moran" and kind_of(path) is FileKind.RUN:
            self._state.document.path = path
        self._controllers.storage.remember(path)
        self._controllers.storage.put("folder", str(path.absolute().parent))

    def open(self, path: Path | None = None) -> None:
        """The open run stays unless the file is good and the user lets the run go."""
        chosen = path or self._tasks.source("Open", _OPENABLE)
        if chosen is None:
            return

        def open_as(model: Model | None = None) -> None:
            document = self._load(chosen, model)
            if self.may_discard():
                self.show(document, chosen)

        kind = kind_of(chosen)
        if kind is FileKind.LESSON:
            self._lessons.open(chosen)
        elif kind is FileKind.TABLE:
            forms.table_form(self._tasks.window, self._state.document.model, open_as).open()
        else:
            self._tasks.succeeds(open_as)

    def add_to_desktop(self) -> None:
        self._tasks.succeeds(lambda: self._state.notices.quote(add_to_desktop()))

    def open_example(self, name: str) -> None:
        if self.may_discard():
            document = load_with_view(example_paths()[name])
            self._controllers.runs.open(document)
            self._state.notices.say(f"{document.notes} Press Space to play it.")

    def restore(self, orphan: Path) -> None:
        def restore() -> None:
            document = self._load(orphan)
            if self.may_discard():
                self._controllers.runs.open(document)
                self._state.document.mark_unsaved()
                self._controllers.recovery.discard(orphan)

        self._tasks.succeeds(restore)

    def save(self, choose: bool = False) -> bool:
        tasks, work = self._tasks, self._state.document
        known = None if choose else work.path
        path = known or tasks.target("Save", f"{tasks.stem}.moran", "Runs (*.moran)")
        if path is None:
            return False
        document = self._state.current.source.document
        warnings: list[str] = []

        def write() -> None:
            warnings.extend(tasks.wait("Saving…", lambda _: save_document(document, path)))

        if not tasks.succeeds(write):
            return False
        if work.run is document.run and not is_saved_as_table(path):
            with together():
                work.mark_saved()
                work.path = path
        self._controllers.storage.remember(path)
        self._state.notices.quote(" ".join([f"Saved {path.name}.", *warnings]))
        return True
