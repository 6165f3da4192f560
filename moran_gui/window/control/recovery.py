"""A copy of unsaved work, against a crash."""

import secrets
from concurrent.futures import Future
from pathlib import Path

from PySide6.QtCore import QLockFile

from moran_engine.files import save_document

from ..state import watch
from ..state.app_state import AppState
from .jobs import Jobs
from .storage import home_folder


class Recovery:
    """Keeps a copy of unsaved work. A copy whose lock no living process holds is from a crash."""

    def __init__(self, state: AppState, jobs: Jobs) -> None:
        self._state = state
        self._jobs = jobs
        self._folder = home_folder() / "recovery"
        self._path = self._folder / f"{secrets.token_hex(8)}.moran"
        self._lock = self._lock_of(self._path)
        self._kept: object = None
        watch(self._keep, state.document)

    @staticmethod
    def _lock_of(path: Path) -> QLockFile:
        lock = QLockFile(str(path.with_suffix(".lock")))
        lock.setStaleLockTime(0)
        return lock

    def _keep(self) -> None:
        state, path = self._state, self._path
        work = state.document
        mark = (work.run, work.title, work.notes) if work.unsaved else None
        if mark == self._kept:
            return
        self._kept = mark
        if mark is None:
            self._jobs.submit("recovery", lambda: path.unlink(missing_ok=True), lambda _: None)
            return
        document = state.current.source.document
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            state.notices.say(f"No copy can be kept against a crash: {error.strerror}.")
            return
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        self._jobs.submit("recovery", lambda: save_document(document, path), Future.result)

    def orphan(self) -> Path | None:
        """The newest copy that a crash has left."""
        for path in sorted(self._folder.glob("*.moran"), key=lambda some: -some.stat().st_mtime):
            lock = self._lock_of(path)
            if path != self._path and lock.tryLock(0):
                lock.unlock()
                return path
        return None

    def discard(self, orphan: Path) -> None:
        """Remove it only after this window's own copy, if any, has been written."""
        self._jobs.submit("recovery", lambda: orphan.unlink(missing_ok=True), lambda _: None)

    def close(self) -> None:
        if self._lock.isLocked():
            self.discard(self._path)
            self._lock.unlock()
