"""The window: it puts the parts together, and shows or hides them."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, Qt, QTimer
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

from ..lessons.course import course
from ..lessons.schema import Controls
from ..scene.style import Style
from . import assembly
from .actions import all_actions
from .actions.declaration import ActionTargets
from .actions.teaching import SIDE_CHARTS_MENU
from .control.controllers import Controllers
from .dialogs.help import ABOUT, NOTATION, help_dialog, key_table
from .menus import Menus
from .state import together, watch
from .widgets.banner import Banner
from .widgets.blank_screen import BlankScreen, asks_for_blank
from .widgets.course_page import CoursePage
from .widgets.fields import Field
from .widgets.keyboard import Keyboard
from .widgets.parts import Bay, column, holder, resize_within_screen, row
from .widgets.status_line import StatusLine
from .widgets.theme import apply_palette, style_sheet
from .widgets.top_bar import TopBar
from .workflows.documents import DocumentController
from .workflows.exports import ExportController
from .workflows.file_tasks import FileTasks
from .workflows.lesson_files import LessonFiles

_SIDE_WIDTH, _LEAST_SIDE_WIDTH = 330, 280
_LESSON_WIDTH = 430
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
        exports = ExportController(tasks, controllers)
        self.lesson_files = LessonFiles(tasks, controllers, exports)
        self.documents = DocumentController(tasks, controllers, self.lesson_files)
        self._styled: Style | None = None
        self._presenting = False
        # The widths of the splitter's parts, while a lesson has widened the side.
        self._usual_widths: QByteArray | None = None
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
        choices = self.menus.menus[SIDE_CHARTS_MENU].actions()
        self.charts = assembly.chart_panel(controllers, exports, choices)
        self.lesson = assembly.lesson_panel(controllers, actions)
        files = self.lesson_files
        self.course = CoursePage(
            controllers.storage.progress, files.open_from_course, files.leave_course
        )
        self.blank_screen = BlankScreen(self)
        self._lay_out()
        self.centre.diagram.wants_menu.connect(self.menus.show_context_menu)
        watch(self._show, state.appearance, state.lesson)
        watch(self._hide_course, state.document, state.viewing)
        watch(self.menus.refresh, state.charts)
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
        self._panels = holder(row(self.controls, self._splitter))
        self._top_bay = Bay(self.top_bar)
        layout = column(self._top_bay, self.banner, self._panels, self.course, spacing=4)
        layout.setContentsMargins(6, 2, 6, 2)
        layout.setStretch(2, 1)
        layout.setStretch(3, 1)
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
        in_lesson, course_shown = self.state.lesson.active, self.state.lesson.course_shown
        offers = self.state.current.offers
        if appearance.style != self._styled:
            self._styled = appearance.style
            apply_palette(appearance.style)
            self.setStyleSheet(style_sheet(appearance.style))
            self._top_bay.setFixedHeight(self.top_bar.sizeHint().height())
        self.menuBar().setVisible(not presenting)
        self._top_bay.setVisible(offers(Controls.VIEWS) and not (presenting or course_shown))
        with_model = offers(Controls.MODEL) and not (presenting or course_shown)
        self.statusBar().setVisible(with_model)
        self.controls.setVisible(preferences.show_controls and with_model)
        self._show_course(course_shown)
        self._side.setVisible(in_lesson or (preferences.show_charts and not presenting))
        self._side.setCurrentWidget(self.lesson if in_lesson else self.charts)
        self._make_room_for_lesson(in_lesson)
        if in_lesson or presenting or course_shown:
            self.banner.hide()
        if presenting != self._presenting:
            self._set_full_screen(presenting)

    def _show_course(self, shown: bool) -> None:
        if shown == self.course.isHidden():
            self._panels.setVisible(not shown)
            self.course.setVisible(shown)
            (self.course if shown else self.centre).setFocus()

    def _hide_course(self) -> None:
        """A command from a menu or a key is about the picture, which must then be seen."""
        self.state.lesson.course_shown = False

    def _make_room_for_lesson(self, in_lesson: bool) -> None:
        if in_lesson and self._usual_widths is None:
            self._usual_widths = self._splitter.saveState()
            width = max(self._side.width(), min(_LESSON_WIDTH, self.width() // 3))
            self._splitter.setSizes([10**4, width])
        elif not in_lesson and self._usual_widths is not None:
            self._splitter.restoreState(self._usual_widths)
            self._usual_widths = None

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
                "Space plays, Page Down steps, B blanks, Esc leaves. Right-click for more."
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
            text = (
                "New here? The lessons explain this picture from the beginning, a few minutes each."
            )
            self.banner.offer(
                text,
                (
                    "Start the first lesson",
                    lambda: self.lesson_files.open_from_course(course()[0], 0),
                ),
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
            if (
                kept
                or self._blanks(event)
                or self.lesson.task.wants_key(event)
                or self._keyboard.claims(event, focus)
            ):
                event.accept()
                return True
        return super().event(event)

    def _blanks(self, event: QKeyEvent) -> bool:
        return self.state.appearance.presenting and asks_for_blank(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._blanks(event):
            self.controllers.playback.pause()
            self.blank_screen.cover()
        elif self.lesson.task.wants_key(event):
            self.lesson.task.take_key(event)
        else:
            super().keyPressEvent(event)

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
            self.controllers.storage.put(
                "splitter", self._usual_widths or self._splitter.saveState()
            )
        self.controllers.close()
