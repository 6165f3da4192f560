"""The table of actions as Qt actions and menus, kept in step with the state."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from ..scene.style import Style, legible_on
from ..views import VIEWS
from .actions import Action
from .control.storage import Storage
from .dialogs.help import key_names
from .state import CurrentPicture, Notices
from .widgets.icons import icon


class Menus:
    """`open_file` opens one of the recent files, which `storage` remembers."""

    def __init__(
        self,
        window: QMainWindow,
        table: list[Action],
        current: CurrentPicture,
        notices: Notices,
        storage: Storage,
        open_file: Callable[[Path], object],
    ) -> None:
        self._window = window
        self._table = table
        self._current = current
        self._notices = notices
        self._storage = storage
        self._open_file = open_file
        self.actions: dict[str, QAction] = {}
        self.menus: dict[str, QMenu] = {}
        self._changing = [entry for entry in table if entry.checked or entry.enabled]
        # Whether each of those is ticked, and enabled.
        self._states: dict[str, tuple[bool, bool]] = {}
        self._icon_style: Style | None = None
        self._shows_pause: bool | None = None
        for entry in table:
            self._add(entry)
            if entry.name == "open":
                self.recent = self._menu("&File/Open &recent")
                self.recent.aboutToShow.connect(self._list_recent)
        self._follows = next(entry.checked for entry in table if entry.name == "follow")
        current.watch_look(self.refresh)
        current.watch_playhead(self._refresh_playback)
        self.refresh()

    def _menu(self, path: str, separated: bool = False) -> QMenu:
        above, _, title = path.rpartition("/")
        if path not in self.menus:
            if above and separated:
                self._menu(above).addSeparator()
            parent = self._menu(above) if above else self._window.menuBar()
            self.menus[path] = parent.addMenu(title)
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
        action.triggered.connect(self._notices.slot(entry.run))
        if is_on := entry.checked:
            # Qt has ticked it already, whether or not the action came about.
            action.triggered.connect(lambda: action.setChecked(is_on()))
        self._menu(entry.menu.rstrip("-"), entry.menu.endswith("-")).addAction(action)
        # On the window too, so that the keys work while the menus are out of sight.
        self._window.addAction(action)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._storage.recent:
            self.recent.addAction(
                path.name.replace("&", "&&"), self._notices.slot(self._open_file, path)
            )
        if self.recent.isEmpty():
            self.recent.addAction("Nothing yet").setEnabled(False)

    def refresh(self) -> None:
        for entry in self._changing:
            state = bool(entry.checked and entry.checked()), not entry.enabled or entry.enabled()
            if state != self._states.get(entry.name):
                self._states[entry.name] = state
                self.actions[entry.name].setChecked(state[0])
                self.actions[entry.name].setEnabled(state[1])
        if self._icon_style != self._current.style:
            self._set_icons(self._current.style)

    def _set_icons(self, style: Style) -> None:
        self._icon_style = style
        colours = {"new": legible_on(style.strong), "continue": style.accent}
        for entry in self._table:
            if entry.icon:
                self.actions[entry.name].setIcon(
                    icon(entry.icon, colours.get(entry.name, style.ink))
                )
        self._shows_pause = None
        self._refresh_playback()

    def _refresh_playback(self) -> None:
        """The two actions that may change with any frame, which is too often for `refresh`."""
        current = self._current
        self.actions["follow"].setChecked(bool(self._follows and self._follows()))
        if self._shows_pause != current.playing:
            self._shows_pause = current.playing
            name = "pause" if current.playing else "play"
            self.actions["play"].setIcon(icon(name, current.style.strong))

    def show_context_menu(self, point: QPoint, on_arrow: bool) -> None:
        """It is also the way to the controls while presenting."""
        groups = [["delete", "flip", "change_arrow"]]
        if not on_arrow:
            commands = [one for view in VIEWS.values() for one in view.commands]
            groups = [
                ["play", "new", "undo", "no_spoilers"],
                [f"view_{name}" for name in VIEWS],
                [*(one.name for one in commands if one.keys and not one.checked), "next_defining"],
                ["present", "long_sentences", "keys"],
            ]
        menu = QMenu(self._window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for names in groups:
            menu.addActions([self.actions[name] for name in names])
            menu.addSeparator()
        menu.popup(point)
