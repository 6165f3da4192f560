"""What the workflows share: asking for a file, waiting for the work, and reporting a failure."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from moran_engine import MoranError

from ...export.formats.base import Progress
from ..control.jobs import Jobs
from ..control.storage import Storage
from ..dialogs import prompts
from ..state.app_state import AppState

_Result = TypeVar("_Result")


class FileTasks:
    def __init__(self, window: QWidget, state: AppState, storage: Storage, jobs: Jobs) -> None:
        self.window = window
        self._state = state
        self._storage = storage
        self._jobs = jobs

    def wait(
        self, text: str, work: Callable[[Progress], _Result], stoppable: bool = False
    ) -> _Result:
        return prompts.wait_for(self.window, self._jobs, text, work, stoppable)

    def succeeds(self, action: Callable[[], object]) -> bool:
        try:
            action()
        except MoranError as error:
            prompts.show_problem(self.window, str(error))
        except prompts.Cancelled:
            self._state.notices.say("Cancelled. Nothing was written.")
        else:
            return True
        return False

    def _folder(self) -> Path:
        return Path(self._storage.text("folder") or Path.cwd())

    def source(self, title: str, filters: str) -> Path | None:
        return prompts.path_to_open(self.window, title, self._folder(), filters)

    def target(self, title: str, name: str, filters: str, adds: bool = False) -> Path | None:
        path = prompts.path_to_save(self.window, title, self._folder() / name, filters, adds)
        if path:
            self._storage.put("folder", str(path.parent))
        return path

    @property
    def stem(self) -> str:
        """The name to suggest for a file of the run on show, without a suffix."""
        path, current = self._state.document.path, self._state.current
        return path.stem if path else f"moran-N{current.run.size}-{current.options.name}"
