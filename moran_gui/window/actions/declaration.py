"""What an action is: its title, menu, keys and tip, what it does, and when it is on."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtWidgets import QWidget

from ..control.controllers import Controllers
from ..state import AppearanceState
from ..workflows.documents import DocumentController
from ..workflows.exports import ExportController
from ..workflows.lesson_files import LessonFiles


@dataclass(frozen=True)
class Action:
    """`menu` is a path such as "&View/&Layers"; a trailing "-" puts a separator first."""

    name: str
    menu: str
    title: str
    run: Callable[[], object]
    keys: tuple[str, ...] = ()
    icon: str = ""
    tip: str = ""
    short: str = ""
    checked: Callable[[], bool] | None = None
    enabled: Callable[[], bool] | None = None


@dataclass(frozen=True)
class ActionTargets:
    """What actions act on: the controllers, the workflows, and what only the window can do."""

    controllers: Controllers
    documents: DocumentController
    exports: ExportController
    lesson_files: LessonFiles
    window: QWidget
    picture_size: Callable[[], tuple[int, int]]
    show_help: Callable[[str], None]
    show_conditions: Callable[[], None]


def preference(
    appearance: AppearanceState, name: str, menu: str, title: str, key: str = "", icon: str = ""
) -> Action:
    """The action that switches one of the preferences on and off."""

    def value() -> bool:
        return bool(getattr(appearance.preferences, name))

    def toggle() -> None:
        flipped: dict[str, Any] = {name: not value()}
        appearance.preferences = replace(appearance.preferences, **flipped)

    return Action(name, menu, title, toggle, (key,) if key else (), icon, checked=value)
