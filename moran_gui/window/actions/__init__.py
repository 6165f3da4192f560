"""The table of actions. Each is declared once, and menus, buttons and help read it."""

from .declaration import Action, ActionTargets
from .documents import edit_actions, file_actions
from .teaching import chart_actions, teaching_actions
from .viewing import play_actions, view_actions

__all__ = ["Action", "ActionTargets", "all_actions"]


def all_actions(targets: ActionTargets) -> list[Action]:
    return [
        *file_actions(targets),
        *edit_actions(targets),
        *play_actions(targets.controllers),
        *view_actions(targets.controllers),
        *chart_actions(targets.controllers),
        *teaching_actions(targets),
    ]
