"""What outlives the window: preferences, recent files, and edits after a crash."""

import os
import secrets
from concurrent.futures import Future
from dataclasses import asdict, fields
from pathlib import Path

from PySide6.QtCore import QByteArray, QLockFile, QObject, QSettings, QStandardPaths

from moran_engine.files import save_document

from ...charts import CHARTS
from .jobs import Jobs
from .playback import SPEEDS
from .state import Preferences, State

_MOST_RECENT = 10


def home_folder() -> Path:
    """MORAN_HOME, or the platform's place for an application's data."""
    usual = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("MORAN_HOME") or Path(usual) / "moran-animator")


class Storage:
    def __init__(self) -> None:
        self._settings = QSettings(str(home_folder() / "settings.ini"), QSettings.Format.IniFormat)

    def text(self, key: str) -> str:
        return str(self._settings.value(key, "", str))

    def data(self, key: str) -> QByteArray:
        value = self._settings.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def put(self, key: str, value: object) -> None:
        self._settings.setValue(key, value)
        self._settings.sync()

    @property
    def preferences(self) -> Preferences:
        usual = Preferences()
        switches = {
            field.name: self.text(field.name) == "true"
            for field in fields(Preferences)
            if field.type is bool and self._settings.contains(field.name)
        }
        try:
            speed = min(max(SPEEDS[0], float(self.text("speed"))), SPEEDS[1])
        except ValueError:
            speed = usual.speed
        charts = tuple(name for name in self.text("charts").split() if name in CHARTS)
        theme = self.text("theme") if self.text("theme") in ("light", "dark") else usual.theme
        return Preferences(theme, speed=speed, charts=charts or usual.charts, **switches)

    def keep_preferences(self, preferences: Preferences) -> None:
        for name, value in asdict(preferences).items():
            self._settings.setValue(name, " ".join(value) if name == "charts" else value)
        self._settings.sync()

    @property
    def recent(self) -> list[Path]:
        return [Path(line) for line in self.text("recent").split("\n") if line]

    def remember(self, path: Path) -> None:
        path = path.absolute()
        paths = [path, *(other for other in self.recent if other != path)]
        self.put("recent", "\n".join(map(str, paths[:_MOST_RECENT])))


class Recovery(QObject):
    """Keeps a copy of unsaved work. A copy whose lock no living process holds is from a crash."""

    def __init__(self, state: State, jobs: Jobs) -> None:
        super().__init__()
        self._state, self._jobs, self._folder = state, jobs, home_folder() / "recovery"
        self._path = self._folder / f"{secrets.token_hex(8)}.moran"
        self._lock = self._lock_of(self._path)
        self._kept: object = None
        state.changed.connect(self._keep)

    @staticmethod
    def _lock_of(path: Path) -> QLockFile:
        lock = QLockFile(str(path.with_suffix(".lock")))
        lock.setStaleLockTime(0)
        return lock

    def _keep(self) -> None:
        state, path = self._state, self._path
        mark = (state.run, state.title, state.notes) if state.unsaved else None
        if mark == self._kept:
            return
        self._kept = mark
        if mark is None:
            self._jobs.submit("recovery", lambda: path.unlink(missing_ok=True), lambda _: None)
            return
        document = state.source.document
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            state.noticed.emit(f"No copy can be kept against a crash: {error.strerror}.")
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
