"""The table of actions. Each is declared once, and menus, buttons and help read it."""

from ..control.bench import Bench
from ..desk import Desk
from .declaration import Action, Hooks
from .documents import edit_actions, file_actions
from .teaching import chart_actions, teaching_actions
from .viewing import play_actions, view_actions

__all__ = ["Action", "Hooks", "all_actions"]


def all_actions(bench: Bench, desk: Desk, hooks: Hooks) -> list[Action]:
    return [
        *file_actions(bench, desk, hooks),
        *edit_actions(bench, desk, hooks),
        *play_actions(bench),
        *view_actions(bench, hooks),
        *chart_actions(bench),
        *teaching_actions(bench, desk, hooks),
    ]
