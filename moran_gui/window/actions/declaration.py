"""What an action is: its title, menu, keys and tip, what it does, and when it is on."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtWidgets import QWidget

from ..control.bench import Bench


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
class Hooks:
    """What only the window itself can do."""

    window: QWidget
    picture_size: Callable[[], tuple[int, int]]
    swap_again: Callable[[], None]
    show_help: Callable[[str], None]
    show_wishes: Callable[[], None]


def preference(
    bench: Bench, name: str, menu: str, title: str, keys: tuple[str, ...] = (), **more: Any
) -> Action:
    def value() -> bool:
        return bool(getattr(bench.state.preferences, name))

    return Action(
        name,
        menu,
        title,
        lambda: bench.state.set_preferences(**{name: not value()}),
        keys,
        checked=value,
        **more,
    )
