"""The form of the model: a field for each parameter that it declares, the seed and the run."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from moran_engine.checks import parse_number, parse_whole_number
from moran_engine.models import FIT_COUNT, MODELS, Parameter, all_parameters

from ...scene.markup import readable
from ..control.runs import Runs
from ..state import DocumentState, Notices, watch
from .fields import Field, step_real, step_whole, value_text
from .parts import MarkupLabel, column

_STEPS: dict[type, Callable[[str, int], str]] = {int: step_whole, float: step_real}
_WITH_MUTATION_ONLY = {"theta", "beneficial"}


class ModelPanel(QWidget):
    """`fields` has those of the parameters and of their scaled forms, by name."""

    def __init__(self, document: DocumentState, runs: Runs, notices: Notices) -> None:
        super().__init__()
        self._document = document
        self._runs = runs
        self._notices = notices
        self._form = QFormLayout()
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.problem = MarkupLabel(role="problem")
        self.model = QComboBox()
        self.model.setAccessibleName("Model")
        self.model.addItems(list(MODELS))
        self.model.currentTextChanged.connect(self._set_name)
        self._form.addRow(MarkupLabel("Model", wrap=False), self.model)
        self.fields: dict[str, Field] = {}
        for parameter in all_parameters().values():
            if parameter.label:
                self._add_parameter(parameter)
        self.duration = self._field(
            "Duration", "Duration; empty to end at the common ancestor", self._set_duration, float
        )
        self.duration.hint("to the ancestor")
        self.seed = self._field("Seed", "Seed; empty for a random one", self._set_seed, int)
        self.run = self._field("Run", "Which run of the seed, from 0", self._set_run, int)
        self.setLayout(column(self._form, self.problem))
        watch(self._show, document)
        self._complain("")
        self._show()

    def _field(self, label: str, name: str, apply: Callable[[str], None], kind: type) -> Field:
        field = Field(name, apply, _STEPS.get(kind), lambda: not self._document.unsaved)
        field.judged.connect(self._complain)
        self._form.addRow(MarkupLabel(label, wrap=False), field)
        return field

    def _add_parameter(self, parameter: Parameter) -> None:
        def set_value(value: object) -> None:
            self._runs.change_model(self._document.model.name, {parameter.name: value})

        def set_text(text: str) -> None:
            if parameter is FIT_COUNT and self._document.model.mutates and not text.strip():
                set_value(None)
            else:
                set_value(parameter.parse(text, parameter.symbol or parameter.name))

        self.fields[parameter.name] = self._field(
            parameter.label, parameter.tip, set_text, parameter.kind
        )
        if scaled := parameter.scaled:
            self.fields[scaled.name] = self._field(
                f"${scaled.symbol} = N{parameter.symbol}$",
                f"Scaled {parameter.noun} {scaled.symbol}",
                lambda text: set_value(
                    parse_number(text, scaled.symbol) / self._document.model.size
                ),
                float,
            )

    def _complain(self, message: str) -> None:
        self.problem.say(message)
        self.problem.setVisible(bool(message))

    def _show(self) -> None:
        document, model = self._document, self._document.model
        with QSignalBlocker(self.model):
            self.model.setCurrentText(model.name)
        values = model.values
        for parameter in model.parameters:
            if parameter.scaled:
                values[parameter.scaled.name] = model.size * values[parameter.name]
        if not model.mutates:
            # Until u is set, its one field is all that shows of mutation.
            values = {name: values[name] for name in values.keys() - _WITH_MUTATION_ONLY}
        self.fields[FIT_COUNT.name].hint("equilibrium" if model.mutates else "")
        for name, field in self.fields.items():
            self._form.setRowVisible(field, name in values)
            value = values.get(name)
            field.show_text(readable(value) if isinstance(value, float) else value_text(value))
        duration = document.run.chosen_duration
        self._form.setRowVisible(self.duration, model.mutates or duration is not None)
        self.duration.show_text(readable(duration) if duration else "")
        self.seed.show_text(str(document.seed))
        self.run.show_text(str(document.run.origin.run))

    def _set_name(self, name: str) -> None:
        self._notices.attempt(self._runs.change_model, name, {})
        self._complain("")
        self._show()

    def _set_seed(self, text: str) -> None:
        self._runs.set_seed(parse_whole_number(text, "The seed") if text.strip() else None)

    def _set_duration(self, text: str) -> None:
        self._runs.set_duration(parse_number(text, "The duration") if text.strip() else None)

    def _set_run(self, text: str) -> None:
        self._runs.fresh(run=parse_whole_number(text, "The run"))
