"""The window: it puts the parts together, and shows or hides them."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import (
    QCloseEvent,
    QDragEnterEvent,
    QDragMoveEvent,
    QDropEvent,
    QGuiApplication,
    QKeyEvent,
    QMoveEvent,
)
from PySide6.QtWidgets import (
    QAbstractButton,
    QComboBox,
    QLineEdit,
    QMainWindow,
    QSplitter,
    QStackedWidget,
)

from moran_engine import Realisation

from ..lessons.lesson import shipped_lessons
from ..scene.style import Style
from . import assembly
from .actions import all_actions
from .actions.declaration import ActionTargets
from .control.controllers import Controllers
from .dialogs.help import ABOUT, NOTATION, help_dialog, key_table
from .menus import Menus
from .state import together, watch
from .widgets.banner import Banner
from .widgets.fields import Field
from .widgets.keyboard import Keyboard
from .widgets.lesson_panel import LessonPanel
from .widgets.parts import column, holder, resize_within_screen, row
from .widgets.status_line import StatusLine
from .widgets.theme import apply_palette, style_sheet
from .widgets.top_bar import TopBar
from .workflows.documents import DocumentController
from .workflows.exports import ExportController
from .workflows.file_tasks import FileTasks
from .workflows.lesson_files import LessonFiles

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
        self.controllers = controllers = Controllers(
            run, seed, lambda: self.documents.may_discard()
        )
        self.state = state = controllers.state
        tasks = FileTasks(self, state, controllers.storage, controllers.jobs)
        self.lesson_files = LessonFiles(tasks, controllers)
        self.documents = DocumentController(tasks, controllers, self.lesson_files)
        exports = ExportController(tasks, controllers)
        self._styled: Style | None = None
        self._presenting = False
        self._follow_system_theme()
        targets = ActionTargets(
            controllers,
            self.documents,
            exports,
            self.lesson_files,
            self,
            self._picture_size,
            self._show_help,
            self._show_conditions,
        )
        self.menus = Menus(
            self,
            all_actions(targets),
            state.current,
            state.notices,
            controllers.storage,
            self.documents.open,
        )
        actions = self.menus.actions
        self._keyboard = Keyboard(self, actions.values())
        self.top_bar = TopBar(state.viewing, actions)
        self.banner = Banner()
        self.controls = assembly.control_panel(controllers, actions)
        self.centre = assembly.central_panel(controllers, exports, actions)
        self.charts = assembly.chart_panel(controllers, exports, actions)
        self.lesson = LessonPanel(state.current, state.charts, controllers.lessons)
        self._lay_out()
        self.centre.diagram.wants_menu.connect(self.menus.show_context_menu)
        self.lesson.wants_next_lesson.connect(self.lesson_files.open_next)
        controllers.lessons.changed.connect(self._show)
        watch(self._show, state.appearance)
        watch(self._show_title, state.document)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)
        self.setAcceptDrops(True)
        self.setFocusProxy(self.centre)
        self._show()
        self._show_title()
        self.centre.setFocus()

    def _lay_out(self) -> None:
        self._side = QStackedWidget()
        self._splitter = QSplitter()
        self._side.addWidget(self.charts)
        self._side.addWidget(self.lesson)
        self._side.setMinimumWidth(_LEAST_SIDE_WIDTH)
        self._splitter.addWidget(self.centre)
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
        central.setFocusProxy(self.centre)
        self.setStatusBar(StatusLine(self.state.document))
        storage = self.controllers.storage
        resize_within_screen(self, *_USUAL_SIZE)
        narrow = self.width() < _NARROW_WIDTH
        self._splitter.setSizes([10**4, _LEAST_SIDE_WIDTH if narrow else _SIDE_WIDTH])
        self.restoreGeometry(storage.data("geometry"))
        self._splitter.restoreState(storage.data("splitter"))

    def _follow_system_theme(self) -> None:
        scheme = QGuiApplication.styleHints().colorScheme()
        self.state.appearance.system_is_dark = scheme == Qt.ColorScheme.Dark

    def _show(self) -> None:
        appearance, preferences = self.state.appearance, self.state.appearance.preferences
        presenting = appearance.presenting
        in_lesson = self.controllers.lessons.lesson is not None
        if appearance.style != self._styled:
            self._styled = appearance.style
            apply_palette(appearance.style)
            self.setStyleSheet(style_sheet(appearance.style))
        for part in (self.menuBar(), self.top_bar, self.statusBar()):
            part.setVisible(not presenting)
        self.controls.setVisible(preferences.show_controls and not presenting)
        self._side.setVisible(in_lesson or (preferences.show_charts and not presenting))
        self._side.setCurrentWidget(self.lesson if in_lesson else self.charts)
        if in_lesson or presenting:
            self.banner.hide()
        if presenting != self._presenting:
            self._set_full_screen(presenting)

    def _set_full_screen(self, presenting: bool) -> None:
        self._presenting = presenting
        full = Qt.WindowState.WindowFullScreen
        usual = self.windowState() & ~full
        self.setWindowState(usual | full if presenting else usual)
        screen_width = self.screen().size().width()
        self._side.setMinimumWidth(screen_width * 3 // 10 if presenting else _LEAST_SIDE_WIDTH)
        self.centre.setFocus()
        if presenting:
            self.state.notices.say(
                "Space plays, Page Down steps, Esc leaves. Right-click for more."
            )

    def _show_title(self) -> None:
        document = self.state.document
        name = document.path.name if document.path else document.title
        title = f"{name} – moran-animator" if name else "moran-animator"
        self.setWindowTitle(f"{title} •" if document.unsaved else title)

    def make_offers(self) -> None:
        """Offer back what a crash left; or, on the first start, the first lesson."""
        storage, recovery = self.controllers.storage, self.controllers.recovery
        if orphan := recovery.orphan():
            text = "The program stopped with unsaved edits last time."
            self.banner.offer(
                text,
                ("Restore them", lambda: self.documents.restore(orphan)),
                ("Discard them", lambda: recovery.discard(orphan)),
            )
        elif not storage.text("welcomed") and self.controllers.lessons.lesson is None:
            storage.put("welcomed", "yes")
            first = next(iter(shipped_lessons()))
            text = (
                "New here? The lessons explain this picture from the beginning, a few minutes each."
            )
            self.banner.offer(
                text,
                ("Start the first lesson", lambda: self.lesson_files.open(first)),
                ("Not now", lambda: None),
            )

    def _picture_size(self) -> tuple[int, int]:
        diagram = self.centre.diagram
        size = diagram.size() / min(1.0, diagram.scale)
        return size.width(), size.height()

    def _show_help(self, title: str) -> None:
        pages = {"Notation": NOTATION, "About": ABOUT}
        help_dialog(self, title, pages.get(title) or key_table(self.menus.actions.values())).show()

    def _show_conditions(self) -> None:
        appearance = self.state.appearance
        with together():
            appearance.presenting = False
            appearance.preferences = replace(appearance.preferences, show_controls=True)
        self.controls.reveal_conditions()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            focus = self.focusWidget() or self
            kept = isinstance(focus, _KEEPS_KEY.get(event.key(), ()))
            if kept or self._keyboard.claims(event, focus):
                event.accept()
                return True
        return super().event(event)

    def moveEvent(self, _event: QMoveEvent) -> None:
        self.controllers.playback.follow_screen(self.screen())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        _accept_as_copy(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        _accept_as_copy(event)

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _accept_as_copy(event):
            # The program that the file came from waits until this returns.
            QTimer.singleShot(0, self, lambda: self._open_first(paths))

    def _open_first(self, paths: list[Path]) -> None:
        self.documents.open(paths[0])
        if len(paths) > 1:
            self.state.notices.quote(
                f"Of the {len(paths)} files, only the first is opened: {paths[0].name}."
            )

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.controllers.jobs.closed:
            return
        if not self.documents.may_discard():
            event.ignore()
            return
        if not self.state.appearance.presenting:
            self.controllers.storage.put("geometry", self.saveGeometry())
            self.controllers.storage.put("splitter", self._splitter.saveState())
        self.controllers.close()
