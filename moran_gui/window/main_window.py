"""The window: it puts the parts together, and shows or hides them."""

from pathlib import Path

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import (
    QCloseEvent,
    QDragEnterEvent,
    QDragMoveEvent,
    QDropEvent,
    QGuiApplication,
    QKeyEvent,
)
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QLineEdit,
    QMainWindow,
    QMenu,
    QSplitter,
    QStackedWidget,
)

from moran_engine import Realisation

from ..lessons.lesson import shipped_lessons
from ..scene.markup import escaped
from ..scene.style import Style
from ..views import VIEWS
from .actions import Hooks, all_actions
from .control.bench import Bench
from .desk import Desk
from .dialogs.help import ABOUT, NOTATION, help_dialog, key_table
from .menus import Menus
from .widgets.banner import Banner
from .widgets.central_panel import CentralPanel
from .widgets.chart_panel import ChartPanel
from .widgets.controls import ControlPanel, StatusLine, TopBar
from .widgets.fields import Field
from .widgets.keyboard import Keyboard
from .widgets.lesson_panel import LessonPanel
from .widgets.parts import column, holder, resize_within_screen, row
from .widgets.theme import apply_palette, style_sheet

_SIDE_WIDTH, _LEAST_SIDE_WIDTH = 330, 280
_USUAL_SIZE = 1500, 940
_NARROW_WIDTH = 1100
# A control that has the focus keeps the keys that work it from the window's shortcuts.
_KEEPS_KEY: dict[int, tuple[type, ...]] = {
    Qt.Key.Key_Space: (QAbstractButton, QComboBox),
    Qt.Key.Key_Up: (QComboBox, Field),
    Qt.Key.Key_Down: (QComboBox, Field),
    Qt.Key.Key_Return: (QComboBox, Field, QLineEdit),
    Qt.Key.Key_Enter: (QComboBox, Field, QLineEdit),
}


def _accept_as_copy(event: QDropEvent) -> list[Path]:
    """The files on offer. After a move, as Shift proposes, a file manager would delete them."""
    paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
    if not paths or not event.possibleActions() & Qt.DropAction.CopyAction:
        event.ignore()
        return []
    event.setDropAction(Qt.DropAction.CopyAction)
    event.accept()
    return paths


class MainWindow(QMainWindow):
    def __init__(self, run: Realisation, seed: int) -> None:
        super().__init__()
        self.bench = bench = Bench(run, seed, lambda: self.desk.may_discard())
        self.state, self.desk = bench.state, Desk(self, bench)
        self._styled: Style | None = None
        self._presenting = False
        hooks = Hooks(
            self, self._picture_size, self._swap_again, self._show_help, self._show_wishes
        )
        self.menus = Menus(self, bench, self.desk, all_actions(bench, self.desk, hooks))
        actions = self.menus.actions
        self._keyboard = Keyboard(self, actions.values())
        self.top_bar, self.controls = TopBar(bench, actions), ControlPanel(bench, actions)
        self.stage, self.banner, self.lesson = (
            CentralPanel(bench, actions),
            Banner(),
            LessonPanel(bench),
        )
        self.charts = ChartPanel(
            bench, [one for name, one in actions.items() if name.startswith("chart_")]
        )
        self._lay_out()
        self.stage.diagram.wants_menu.connect(self._show_menu)
        self.lesson.wants_next_lesson.connect(self.desk.next_lesson)
        for source in (self.stage, self.charts):
            source.wants_export.connect(lambda name: bench.attempt(self.desk.export_chart, name))
        bench.tutor.changed.connect(self._show)
        self.state.changed.connect(self._show)
        self.state.replaced.connect(self.menus.refresh)
        self.state.moved.connect(self.menus.refresh_follow)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._show)
        self.setAcceptDrops(True)
        self.setFocusProxy(self.stage)
        self.state.changed.emit()
        self.stage.setFocus()

    def _lay_out(self) -> None:
        self._side, self._splitter = QStackedWidget(), QSplitter()
        self._side.addWidget(self.charts)
        self._side.addWidget(self.lesson)
        self._side.setMinimumWidth(_LEAST_SIDE_WIDTH)
        self._splitter.addWidget(self.stage)
        self._splitter.addWidget(self._side)
        self._splitter.setStretchFactor(0, 1)
        self._splitter.setChildrenCollapsible(False)
        self._splitter.setHandleWidth(6)
        # Before it is first shown, Qt overrates the room needed, and would overflow a small screen.
        self._splitter.setMinimumWidth(670)
        layout = column(self.top_bar, self.banner, row(self.controls, self._splitter), spacing=4)
        layout.setContentsMargins(6, 2, 6, 0)
        layout.setStretch(2, 1)
        self.setCentralWidget(central := holder(layout))
        # A click anywhere but in a field gives the keys back to the picture.
        central.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        central.setFocusProxy(self.stage)
        self.setStatusBar(StatusLine(self.bench))
        storage = self.bench.storage
        resize_within_screen(self, *_USUAL_SIZE)
        narrow = self.width() < _NARROW_WIDTH
        self._splitter.setSizes([10**4, _LEAST_SIDE_WIDTH if narrow else _SIDE_WIDTH])
        self.restoreGeometry(storage.data("geometry"))
        self._splitter.restoreState(storage.data("splitter"))

    def _show(self) -> None:
        state, preferences, lesson = self.state, self.state.preferences, self.bench.tutor.lesson
        system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        state.update(
            dark=system_dark if preferences.theme == "system" else preferences.theme == "dark"
        )
        if state.style != self._styled:
            self._styled = state.style
            apply_palette(state.style)
            self.setStyleSheet(style_sheet(state.style))
        for part in (self.menuBar(), self.top_bar, self.statusBar()):
            part.setVisible(not state.presenting)
        self.controls.setVisible(preferences.show_controls and not state.presenting)
        self._side.setVisible(
            lesson is not None or (preferences.show_charts and not state.presenting)
        )
        self._side.setCurrentWidget(self.charts if lesson is None else self.lesson)
        if lesson is not None or state.presenting:
            self.banner.hide()
        if state.presenting != self._presenting:
            self._presenting = state.presenting
            full = Qt.WindowState.WindowFullScreen
            usual = self.windowState() & ~full
            self.setWindowState(usual | full if state.presenting else usual)
            self._side.setMinimumWidth(
                self.screen().size().width() * 3 // 10 if state.presenting else _LEAST_SIDE_WIDTH
            )
            self.stage.setFocus()
            if state.presenting:
                state.noticed.emit(
                    "Space plays, Page Down steps, Esc leaves. Right-click for more."
                )
        name = state.path.name if state.path else state.title
        self.setWindowTitle(
            " – ".join(filter(None, [name, "moran-animator"])) + " •" * state.unsaved
        )
        self.menus.refresh()

    def make_offers(self) -> None:
        """Offer back what a crash left; or, on the first start, the first lesson."""
        storage, desk, recovery = self.bench.storage, self.desk, self.bench.recovery
        if orphan := recovery.orphan():
            text = "The program stopped with unsaved edits last time."
            self.banner.offer(
                text,
                ("Restore them", lambda: desk.restore(orphan)),
                ("Discard them", lambda: recovery.discard(orphan)),
            )
        elif not storage.text("welcomed") and self.bench.tutor.lesson is None:
            storage.put("welcomed", "yes")
            first = next(iter(shipped_lessons()))
            text = (
                "New here? The lessons explain this picture from the beginning, a few minutes each."
            )
            self.banner.offer(
                text,
                ("Start the first lesson", lambda: desk.open_lesson(first)),
                ("Not now", lambda: None),
            )

    def _picture_size(self) -> tuple[int, int]:
        diagram = self.stage.diagram
        size = diagram.size() / min(1.0, diagram.zoom)
        return size.width(), size.height()

    def _swap_again(self) -> None:
        self.stage.diagram.motion.swap_again()
        self.stage.diagram.update()

    def _show_help(self, title: str) -> None:
        pages = {"Notation": NOTATION, "About": ABOUT}
        help_dialog(self, title, pages.get(title) or key_table(self.menus.actions.values())).show()

    def _show_wishes(self) -> None:
        self.state.update(presenting=False)
        self.state.set_preferences(show_controls=True)
        self.controls.reveal_wishes()

    def _show_menu(self, point: QPoint, on_arrow: bool) -> None:
        """It is also the way to the controls while presenting."""
        groups = [["delete", "flip", "change_arrow"]]
        if not on_arrow:
            groups = [
                ["play", "new", "undo", "no_spoilers"],
                [f"view_{name}" for name in VIEWS],
                ["swap", "shift_right", "shift_left", "next_defining"],
                ["present", "keys"],
            ]
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for names in groups:
            menu.addActions([self.menus.actions[name] for name in names])
            menu.addSeparator()
        menu.popup(point)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            focus = self.focusWidget() or self
            kept = isinstance(focus, _KEEPS_KEY.get(event.key(), ()))
            if kept or self._keyboard.claims(event, focus):
                event.accept()
                return True
        return super().event(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        _accept_as_copy(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        _accept_as_copy(event)

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _accept_as_copy(event):
            # The program that the file came from waits until this returns.
            QTimer.singleShot(0, self, lambda: self._open_first(paths))

    def _open_first(self, paths: list[Path]) -> None:
        self.desk.open(paths[0])
        if len(paths) > 1:
            self.state.noticed.emit(
                escaped(f"Of the {len(paths)} files, only the first is opened: {paths[0].name}.")
            )

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.bench.jobs.closed:
            return
        if not self.desk.may_discard():
            event.ignore()
            return
        if not self.state.presenting:
            self.bench.storage.put("geometry", self.saveGeometry())
            self.bench.storage.put("splitter", self._splitter.saveState())
        self.bench.close()
