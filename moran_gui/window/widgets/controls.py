"""The bars and the panel around the stage: views, parameters, layers and the status line."""

import contextlib
from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QStatusBar, QTabBar, QWidget

from moran_engine import MoranError

from ...diagram.narration import probability_sentence, provenance
from ...views import VIEWS
from ..control.bench import Bench
from .condition_panel import ConditionPanel
from .model_panel import ModelPanel
from .parts import STRETCH, MarkupLabel, Section, column, holder, row, scrolling, show_words, tool

LAYERS = ("even", "unused", "marks", "merged", "gather", "no_spoilers", "auto_next")
_ROOMY_LETTERS = 155


class TopBar(QWidget):
    def __init__(self, bench: Bench, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._bench, self._state = bench, bench.state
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
        self._state.changed.connect(self._show)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        """In a narrow window the tabs close up and the buttons lose their words."""
        narrow = self.width() < self.fontMetrics().horizontalAdvance("x" * _ROOMY_LETTERS)
        show_words((self.tools["present"], self.tools["export"]), not narrow)
        look = "QTabBar::tab { padding: 8px 3px; }" if narrow else ""
        if look != self.tabs.styleSheet():
            self.tabs.setStyleSheet(look)

    def _choose(self, index: int) -> None:
        if index >= 0:
            self._bench.attempt(self._bench.runs.set_view, list(VIEWS)[index])

    def _show(self) -> None:
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(list(VIEWS).index(self._state.options.name))


def _check_box(action: QAction) -> QCheckBox:
    box = QCheckBox(action.iconText())
    box.setToolTip(action.toolTip())
    box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    box.clicked.connect(action.trigger)
    action.toggled.connect(box.setChecked)
    action.enabledChanged.connect(box.setEnabled)
    return box


class ControlPanel(QWidget):
    def __init__(self, bench: Bench, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.parameters, self.conditions = ModelPanel(bench), ConditionPanel(bench)
        self.layers = {name: _check_box(actions[name]) for name in LAYERS}
        self.wish_section = Section("Show me a run where…", self.conditions)
        self.layer_section = Section("Layers", holder(column(*self.layers.values(), spacing=4)))
        content = holder(
            column(
                self.parameters,
                self.wish_section,
                self.layer_section,
                STRETCH,
                margin=2,
                spacing=10,
            )
        )
        self.setLayout(column(scrolling(content)))
        self.setFixedWidth(max(206, self.fontMetrics().horizontalAdvance("x" * 28)))

    def reveal_wishes(self) -> None:
        self.wish_section.header.setChecked(True)
        self.conditions.ancestor.setFocus()


class StatusLine(QStatusBar):
    """Where the run on show came from."""

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._state, self.words = bench.state, MarkupLabel(wrap=False)
        self.words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.words.setIndent(6)
        self.addWidget(self.words, 1)
        self.setSizeGripEnabled(False)
        self._state.changed.connect(self._show)

    def _show(self) -> None:
        run, state = self._state.run, self._state
        text = provenance(run)
        text = f"{text[0].upper()}{text[1:]}."
        if run.origin.condition and run.origin.how in ("conditioned", "picked"):
            # Read in another model, the run no longer has that outcome.
            with contextlib.suppress(MoranError):
                text += f" {probability_sentence(run.model, run.origin.condition)}"
        self.words.say("Simulating…" if state.busy else text)
