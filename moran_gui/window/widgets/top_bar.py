"""The bar along the top: a new run, a menu for each group of views, and the main buttons."""

from collections.abc import Mapping

from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QLayout, QWidget

from ...views import VIEWS, Group
from ..state import ViewState, watch
from .parts import STRETCH, menu_button, row, set_role, show_words, tool

_ROOMY_LETTERS = 135
_WORDED = ("course", "present", "export")


class TopBar(QWidget):
    def __init__(self, viewing: ViewState, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._viewing = viewing
        self.groups = {group: menu_button(f"Views: {group.value}") for group in Group}
        for name, view in VIEWS.items():
            self.groups[view.group].menu().addAction(actions[f"view_{name}"])
            self.groups[view.group].menu().setToolTipsVisible(True)
        self.tools = {name: tool(actions[name], True) for name in ("new", *_WORDED)}
        self.tools |= {name: tool(actions[name]) for name in ("show_controls", "show_charts")}
        self.tools["new"].setObjectName("primary")
        new, *others = self.tools.values()
        layout = row(new, *self.groups.values(), STRETCH, *others, spacing=3)
        layout.insertSpacing(1, 14)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setLayout(layout)
        watch(self._show, viewing)
        self._show()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        """In a narrow window the buttons lose their words."""
        roomy = self.width() >= self.fontMetrics().horizontalAdvance("x" * _ROOMY_LETTERS)
        show_words((self.tools[name] for name in _WORDED), roomy)

    def _show(self) -> None:
        view = VIEWS[self._viewing.options.name]
        for group, button in self.groups.items():
            chosen = group is view.group
            button.setText(f"{group.value}: {view.title} ▾" if chosen else f"{group.value} ▾")
            set_role(button, "chosen-group" if chosen else "group")
