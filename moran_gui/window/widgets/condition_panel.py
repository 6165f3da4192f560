"""The form that asks for a run with a chosen outcome."""

from PySide6.QtWidgets import QFormLayout, QWidget

from moran_engine import MoranError
from moran_engine.checks import parse_positions, parse_whole_number
from moran_engine.origin import Condition

from ...diagram.narration import probability_sentence
from ...scene.markup import escaped
from ..control.runs import Runs
from ..state import DocumentState, Notices, SelectionState, watch
from .fields import Field, step_whole
from .parts import MarkupLabel, button, column, holder, row


class ConditionPanel(QWidget):
    def __init__(
        self, document: DocumentState, selection: SelectionState, runs: Runs, notices: Notices
    ) -> None:
        super().__init__()
        self._document = document
        self._selection = selection
        self._runs = runs
        self._notices = notices
        self.ancestor = self._field("The label that fixes", True)
        self.targets = self._field('Exactly these targets, such as 3, 5, or "none"', False)
        self.count = self._field("The number Y of selective defining events", True)
        self.pick = button(
            "Pick", self._toggle_picking, "Choose the targets by clicking their lines"
        )
        self.pick.setCheckable(True)
        form = QFormLayout()
        form.setContentsMargins(0, 0, 0, 0)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(MarkupLabel("Ancestor $I$", wrap=False), self.ancestor)
        form.addRow(MarkupLabel("Targets", wrap=False), row(self.targets, self.pick, spacing=3))
        form.addRow(MarkupLabel("or only $Y$", wrap=False), self.count)
        self.typical = button(
            "Show one", lambda: self._ask(False), "A typical run with this outcome"
        )
        self.short = button(
            "A short one, for a slide", lambda: self._ask(True), "Picked for its few arrows"
        )
        self.winners = {
            winner: button(f"{winner} wins", notices.slot(runs.ask_for, Condition(winner=winner)))
            for winner in "AB"
        }
        self._for_labels, self._for_types = holder(form), holder(row(*self.winners.values()))
        self.remark = MarkupLabel(role="hint")
        self.setLayout(
            column(self._for_labels, self._for_types, self.typical, self.short, self.remark)
        )
        watch(self._show, document, selection)
        self._show()

    def _field(self, name: str, stepped: bool) -> Field:
        def apply(text: str) -> None:
            field.show_text(text)
            if field is self.targets:
                self._selection.picked = None
            self._show()

        field = Field(name, apply, step_whole if stepped else None)
        field.hint("any")
        return field

    def condition(self) -> Condition:
        if not self._document.model.has_labels:
            return Condition()
        ancestor, targets, count = (
            field.text().strip() for field in (self.ancestor, self.targets, self.count)
        )
        return Condition(
            parse_whole_number(ancestor, "The ancestor") if ancestor else None,
            parse_positions(targets, "A target") if targets else None,
            parse_whole_number(count, "Y") if count else None,
        )

    def _toggle_picking(self) -> None:
        self._selection.picked = () if self.pick.isChecked() else None

    def _ask(self, short: bool) -> None:
        self._notices.attempt(lambda: self._runs.ask_for(self.condition(), short))
        self._selection.picked = None

    def _show(self) -> None:
        model, picked = self._document.model, self._selection.picked
        typed = model.has_types
        self._for_labels.setVisible(model.has_labels)
        self.typical.setVisible(model.has_labels)
        self._for_types.setVisible(typed)
        for one in (self._for_types, self.short):
            one.setEnabled(not model.mutates)
        self.pick.setChecked(picked is not None)
        if picked is not None:
            self.targets.show_text(", ".join(map(str, picked)))
        if model.mutates:
            self.remark.say(
                "With mutation nothing fixes, so no outcome can be chosen. Try New run."
            )
            return
        try:
            condition = Condition(winner="A") if typed else self.condition()
            remark = (
                "Fill in any of these."
                if condition == Condition()
                else probability_sentence(model, condition)
            )
        except MoranError as error:
            remark = escaped(f"Not possible. {error}")
        self.remark.say("Click the lines to be targets." if picked == () else remark)
