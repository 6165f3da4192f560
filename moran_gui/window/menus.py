"""The table of actions as Qt actions and menus, kept in step with the state."""

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from ..scene.style import legible_on
from .actions import Action
from .control.bench import Bench
from .desk import Desk
from .dialogs.help import key_names
from .widgets.icons import icon


class Menus:
    def __init__(self, window: QMainWindow, bench: Bench, desk: Desk, table: list[Action]) -> None:
        self._window, self._bench, self._desk, self._table = window, bench, desk, table
        self.actions: dict[str, QAction] = {}
        self.menus: dict[str, QMenu] = {}
        self._dressed: tuple[bool, bool] | None = None
        for entry in table:
            self._add(entry)
            if entry.name == "open":
                self.recent = self._menu("&File/Open &recent")
                self.recent.aboutToShow.connect(self._list_recent)

    def _menu(self, path: str, separated: bool = False) -> QMenu:
        above, _, title = path.rpartition("/")
        if path not in self.menus:
            if above and separated:
                self._menu(above).addSeparator()
            self.menus[path] = (self._menu(above) if above else self._window.menuBar()).addMenu(
                title
            )
        elif separated:
            self.menus[path].addSeparator()
        return self.menus[path]

    def _add(self, entry: Action) -> None:
        action = self.actions[entry.name] = QAction(entry.title, self._window)
        action.setShortcuts([QKeySequence(key) for key in entry.keys])
        action.setCheckable(entry.checked is not None)
        action.setIconVisibleInMenu(False)
        action.setShortcutVisibleInContextMenu(True)
        keys = f" ({key_names(action)})" if entry.keys else ""
        action.setToolTip((entry.tip or action.iconText()) + keys)
        if entry.short:
            action.setIconText(entry.short)
        action.triggered.connect(self._bench.slot(entry.run))
        action.triggered.connect(self.refresh)
        self._menu(entry.menu.rstrip("-"), entry.menu.endswith("-")).addAction(action)
        # On the window too, so that the keys work while the menus are out of sight.
        self._window.addAction(action)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._bench.storage.recent:
            self.recent.addAction(
                path.name.replace("&", "&&"), self._bench.slot(self._desk.open, path)
            )
        if self.recent.isEmpty():
            self.recent.addAction("Nothing yet").setEnabled(False)

    def refresh(self) -> None:
        state = self._bench.state
        for entry in self._table:
            action = self.actions[entry.name]
            if entry.checked:
                action.setChecked(entry.checked())
            if entry.enabled:
                action.setEnabled(entry.enabled())
            if entry.icon and (self._dressed is None or self._dressed[0] != state.dark):
                colour = legible_on(state.style.strong) if entry.name == "new" else state.style.ink
                action.setIcon(
                    icon(entry.icon, state.style.accent if entry.name == "continue" else colour)
                )
        if self._dressed != (state.dark, state.playing):
            self._dressed = state.dark, state.playing
            self.actions["play"].setIcon(
                icon("pause" if state.playing else "play", state.style.strong)
            )

    def refresh_follow(self) -> None:
        """The one action that depends on the viewport, which changes too often for `refresh`."""
        self.actions["follow"].setChecked(self._bench.state.viewport.follow)
