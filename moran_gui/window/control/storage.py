"""What outlives the window: preferences, recent files, and how far the course has come."""

import os
from dataclasses import asdict, fields
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QByteArray, QSettings, QStandardPaths

from ...charts import CHARTS
from ..state import Preferences
from .playback import SPEEDS

_MOST_RECENT = 10


def home_folder() -> Path:
    """MORAN_HOME, or the platform's place for an application's data."""
    usual = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("MORAN_HOME") or Path(usual) / "moran-animator")


def _chart_names(text: str) -> tuple[str, ...]:
    return tuple(name for name in text.split() if name in CHARTS)


class Progress(NamedTuple):
    """The step of a lesson that was last on show, from 0, and whether its end was ever reached."""

    step: int = 0
    done: bool = False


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
        charts = _chart_names(self.text("charts")) or usual.charts
        choices = (choice.partition(":") for choice in self.text("view_charts").split(";"))
        view_charts = tuple((view, _chart_names(names)) for view, colon, names in choices if colon)
        theme = self.text("theme") if self.text("theme") in ("light", "dark") else usual.theme
        return Preferences(theme, speed=speed, charts=charts, view_charts=view_charts, **switches)

    def keep_preferences(self, preferences: Preferences) -> None:
        choices = (f"{view}:{' '.join(names)}" for view, names in preferences.view_charts)
        texts = {"charts": " ".join(preferences.charts), "view_charts": ";".join(choices)}
        for name, value in (asdict(preferences) | texts).items():
            self._settings.setValue(name, value)
        self._settings.sync()

    def progress(self, lesson: str) -> Progress:
        step = self.text(f"course/{lesson}-step")
        is_number = step.isascii() and step.isdecimal() and len(step) < 6
        return Progress(int(step) if is_number else 0, self.text(f"course/{lesson}-done") == "true")

    def keep_progress(self, lesson: str, progress: Progress) -> None:
        self._settings.setValue(f"course/{lesson}-step", progress.step)
        self.put(f"course/{lesson}-done", progress.done)

    @property
    def recent(self) -> list[Path]:
        return [Path(line) for line in self.text("recent").split("\n") if line]

    def remember(self, path: Path) -> None:
        path = path.absolute()
        paths = [path, *(other for other in self.recent if other != path)]
        self.put("recent", "\n".join(map(str, paths[:_MOST_RECENT])))
