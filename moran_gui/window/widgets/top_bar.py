"""The bar along the top: a new run, the tabs of the views, and the main buttons."""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QTabBar, QWidget

from ...views import VIEWS
from ..state import ViewState, watch
from .parts import STRETCH, row, show_words, tool

_ROOMY_LETTERS = 155


class TopBar(QWidget):
    def __init__(self, viewing: ViewState, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._viewing = viewing
        self._view_actions = [actions[f"view_{name}"] for name in VIEWS]
        self.tabs = QTabBar()
        self.tabs.setAccessibleName("View")
        self.tabs.setDrawBase(False)
        self.tabs.setExpanding(False)
        self.tabs.setUsesScrollButtons(True)
        self.tabs.setElideMode(Qt.TextElideMode.ElideRight)
        self.tabs.setMinimumWidth(240)
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for index, (name, view) in enumerate(VIEWS.items()):
            self.tabs.addTab(view.title)
            self.tabs.setTabToolTip(index, actions[f"view_{name}"].toolTip())
        self.tabs.tabBarClicked.connect(self._choose)
        self.tabs.currentChanged.connect(self._choose)
        self.tools = {name: tool(actions[name], True) for name in ("new", "present", "export")}
        self.tools |= {name: tool(actions[name]) for name in ("show_controls", "show_charts")}
        self.tools["new"].setObjectName("primary")
        new, *others = self.tools.values()
        layout = row(new, self.tabs, STRETCH, *others, spacing=3)
        layout.insertSpacing(1, 14)
        self.setLayout(layout)
        watch(self._show, viewing)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        """In a narrow window the tabs close up and the buttons lose their words."""
        narrow = self.width() < self.fontMetrics().horizontalAdvance("x" * _ROOMY_LETTERS)
        show_words((self.tools["present"], self.tools["export"]), not narrow)
        look = "QTabBar::tab { padding: 8px 3px; }" if narrow else ""
        if look != self.tabs.styleSheet():
            self.tabs.setStyleSheet(look)

    def _choose(self, index: int) -> None:
        if index >= 0:
            self._view_actions[index].trigger()

    def _show(self) -> None:
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(list(VIEWS).index(self._viewing.options.name))
