"""The panel on the left: the parameters, the chosen outcome, and the layers."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QWidget

from .condition_panel import ConditionPanel
from .model_panel import ModelPanel
from .parts import STRETCH, Section, column, holder, scrolling

_SWITCHES = (
    "even",
    "time_right",
    "unused",
    "marks",
    "merged",
    "gather",
    "no_spoilers",
    "ahead",
    "auto_next",
)


def _check_box(action: QAction) -> QCheckBox:
    box = QCheckBox(action.iconText())
    box.setToolTip(action.toolTip())
    box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    box.setChecked(action.isChecked())
    box.setEnabled(action.isEnabled())
    box.clicked.connect(action.trigger)
    action.toggled.connect(box.setChecked)
    action.enabledChanged.connect(box.setEnabled)
    return box


class ControlPanel(QWidget):
    def __init__(
        self, parameters: ModelPanel, conditions: ConditionPanel, actions: Mapping[str, QAction]
    ) -> None:
        super().__init__()
        self.parameters = parameters
        self.conditions = conditions
        self.layers = {name: _check_box(actions[name]) for name in _SWITCHES}
        self.condition_section = Section("Show me a run where…", self.conditions)
        self.layer_section = Section("Layers", holder(column(*self.layers.values(), spacing=4)))
        content = holder(
            column(
                self.parameters,
                self.condition_section,
                self.layer_section,
                STRETCH,
                margin=2,
                spacing=10,
            )
        )
        self.setLayout(column(scrolling(content)))
        self.setFixedWidth(max(206, self.fontMetrics().horizontalAdvance("x" * 28)))

    def reveal_conditions(self) -> None:
        self.condition_section.header.setChecked(True)
        self.conditions.ancestor.setFocus()
