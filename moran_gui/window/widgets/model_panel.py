"""The parameters: model, N, s or σ, k, seed and run."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from moran_engine import Labelled
from moran_engine.checks import MAX_REALISATION_SIZE, parse_number, parse_whole_number, size_within
from moran_engine.models.catalogue import MODELS, TypedModel, make_model

from ..control.bench import Bench
from .fields import Field, step_real, step_whole
from .parts import MarkupLabel, column


class ModelPanel(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._state = bench, bench.state
        self._form, self.problem = QFormLayout(), MarkupLabel(role="problem")
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.model = QComboBox()
        self.model.setAccessibleName("Model")
        self.model.addItems(list(MODELS))
        self.model.currentTextChanged.connect(self._set_name)
        self._form.addRow(MarkupLabel("Model", wrap=False), self.model)
        self.population = self._field("Size $N$", "Population size N", self._set_size, step_whole)
        self.selection = self._field(
            "Selection $s$", "Selection strength s", self._set_s, step_real
        )
        self.sigma = self._field(
            "$σ = Ns$", "Scaled selection strength σ", self._set_sigma, step_real
        )
        self.k = self._field("A's, $k$", "Number k of A's at the start", self._set_k, step_whole)
        self.seed = self._field("Seed", "Seed; empty for a random one", self._set_seed, step_whole)
        self.run = self._field("Run", "Which run of the seed, from 0", self._set_run, step_whole)
        self.setLayout(column(self._form, self.problem))
        self._state.changed.connect(self._show)
        self._complain("")
        self._show()

    def _field(
        self, label: str, name: str, apply: Callable[[str], None], step: Callable[[str, int], str]
    ) -> Field:
        field = Field(name, apply, step, lambda: not self._state.unsaved)
        field.judged.connect(self._complain)
        self._form.addRow(MarkupLabel(label, wrap=False), field)
        return field

    def _complain(self, message: str) -> None:
        self.problem.say(message)
        self.problem.setVisible(bool(message))

    def _show(self) -> None:
        state, model = self._state, self._state.model
        with QSignalBlocker(self.model):
            self.model.setCurrentText(model.name)
        self.population.show_text(str(model.size))
        self.selection.show_text(f"{model.selection:.12g}")
        self.sigma.show_text(f"{model.sigma:.12g}")
        self._form.setRowVisible(self.k, isinstance(model, TypedModel))
        self.k.show_text(str(state.options.k))
        self.seed.show_text(str(state.seed))
        self.run.show_text(str(state.run.origin.run))

    def _change(
        self, name: str = "", size: int = 0, selection: float | None = None, k: int | None = None
    ) -> None:
        old, run = self._state.model, self._state.run
        name, size, types = name or old.name, size or old.size, None
        if MODELS[name] is Labelled:
            k = None
        elif k is None:
            k = old.fit_count if isinstance(old, TypedModel) else min(self._state.options.k, size)
            if size != old.size:
                k = min(max(round(k * size / old.size), k > 0), size - (k < old.size and size > 1))
            elif isinstance(old, TypedModel) and old.types and run.types:
                # A pattern that was clicked together is kept; positions 1..k are just "k".
                plain = old.types == "".join(sorted(old.types)) and name != old.name
                types = None if plain else old.types
        model = make_model(name, size, old.selection if selection is None else selection, k, types)
        self._bench.runs.set_model(model)

    def _set_name(self, name: str) -> None:
        self._bench.attempt(self._change, name)
        self._complain("")
        self._show()

    def _set_size(self, text: str) -> None:
        size = parse_whole_number(text, "N")
        size_within(size, MAX_REALISATION_SIZE, "a realisation")
        self._change(size=Labelled(size, 0).size)

    def _set_s(self, text: str) -> None:
        self._change(selection=parse_number(text, "s"))

    def _set_sigma(self, text: str) -> None:
        self._change(selection=parse_number(text, "σ") / self._state.model.size)

    def _set_k(self, text: str) -> None:
        self._change(k=parse_whole_number(text, "k"))

    def _set_seed(self, text: str) -> None:
        self._bench.runs.set_seed(parse_whole_number(text, "The seed") if text.strip() else None)

    def _set_run(self, text: str) -> None:
        self._bench.runs.fresh(run=parse_whole_number(text, "The run"))
