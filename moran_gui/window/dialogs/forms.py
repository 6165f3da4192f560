"""The small forms: an arrow, a title and notes, a table's model, a lesson's step."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from moran_engine import Arrow, MoranError
from moran_engine.checks import parse_number, parse_whole_number, whole_number
from moran_engine.events import KINDS
from moran_engine.models.catalogue import MODELS, Model, make_model

from ...charts import CHARTS
from ...diagram.options import view_fields
from ...lessons.facts import FACTS
from ...lessons.lesson import append_step
from ...scene.markup import escaped
from ..control.bench import Bench
from ..widgets.parts import MarkupLabel, column


class Form(QDialog):
    """It stays open, with what was typed and the cause, until `apply` takes its values."""

    def __init__(self, parent: QWidget, title: str, note: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(420)
        self.fields: dict[str, QWidget] = {}
        self.apply: Callable[[], object] = lambda: None
        self._form, self.problem, hint = (
            QFormLayout(),
            MarkupLabel(role="problem"),
            MarkupLabel(note, "hint"),
        )
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        kinds = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.setLayout(column(hint, self._form, self.problem, self.buttons, margin=12))
        hint.setVisible(bool(note))

    def add(self, label: str, widget: QWidget) -> None:
        self.fields[label] = widget
        widget.setAccessibleName(label)
        self._form.addRow(label, widget)

    def line(self, label: str, text: str = "", hint: str = "") -> Callable[[], str]:
        widget = QLineEdit(text)
        widget.setPlaceholderText(hint)
        self.add(label, widget)
        return widget.text

    def paragraph(self, label: str, text: str = "") -> Callable[[], str]:
        widget = QPlainTextEdit()
        widget.setPlainText(text)
        widget.setTabChangesFocus(True)
        self.add(label, widget)
        return widget.toPlainText

    def choice(
        self, label: str, choices: list[str], chosen: str, editable: bool = False
    ) -> Callable[[], str]:
        widget = QComboBox()
        widget.setEditable(editable)
        widget.addItems(choices)
        widget.setCurrentText(chosen)
        self.add(label, widget)
        return widget.currentText

    def accept(self) -> None:
        try:
            self.apply()
        except MoranError as error:
            self.problem.say(escaped(str(error)))
        else:
            super().accept()


def arrow_form(parent: QWidget, bench: Bench, index: int | None) -> Form:
    """Add an arrow at the present moment, or change the one with this index."""
    state, run = bench.state, bench.state.run
    bench.playback.pause()
    now = float(f"{state.playback_path.axis.time_at(state.cursor.moment):.6g}")
    old = Arrow(now, 1, min(2, run.size), "neutral") if index is None else run.arrows[index]
    form = Form(parent, "Add an arrow" if index is None else "Change the arrow")
    tail, head = form.line("Tail (the parent)", str(old.tail)), form.line("Head", str(old.head))
    kind = form.choice("Kind", list(KINDS[: 2 + run.merged]), old.kind)
    time = form.line("Time", repr(old.time))

    def apply() -> None:
        ends = [
            whole_number(parse_whole_number(text(), name), name, 1, run.size)
            for name, text in (("The tail", tail), ("The head", head))
        ]
        arrow = Arrow(parse_number(time(), "The time"), ends[0], ends[1], kind())
        if state.run is not run:
            raise MoranError("The run has changed meanwhile. Please cancel, and try again.")
        if index is None:
            bench.editor.add(arrow)
        else:
            bench.editor.change(index, arrow)

    form.apply = apply
    return form


def notes_form(parent: QWidget, bench: Bench) -> Form:
    state, form = bench.state, Form(parent, "Title and notes", "The title stands over the picture.")
    title, notes = form.line("Title", state.title), form.paragraph("Notes", state.notes)
    form.apply = lambda: state.update(title=title(), notes=notes())
    return form


def table_form(parent: QWidget, model: Model, open_as: Callable[[Model], object]) -> Form:
    form = Form(
        parent,
        "Open a table of arrows",
        "A table holds only arrows. Which model do they belong to?",
    )
    name = form.choice("Model", list(MODELS), model.name)
    size, selection = (
        form.line("Size N", str(model.size)),
        form.line("Selection s", f"{model.selection:.12g}"),
    )
    start = form.line("k, or the types", hint="3, or AABAB; not for labels")

    def apply() -> None:
        text = start().strip()
        k = parse_whole_number(text, "k") if text[:1].isdecimal() else None
        types = text if text and k is None else None
        numbers = parse_whole_number(size(), "N"), parse_number(selection(), "s")
        open_as(make_model(name(), *numbers, k, types))

    form.apply = apply
    return form


def step_form(parent: QWidget, bench: Bench, path: Path) -> Form:
    state = bench.state
    bench.playback.pause()
    note = (
        "The step will show this run, view, moment and chart. Put mathematics between dollar signs."
    )
    form = Form(parent, f"Add a step to {path.name}", note)
    texts = {"title": form.line("Title"), "text": form.paragraph("Text")}
    optional = {
        "formula": form.line("Formula", hint="in TeX; optional"),
        "question": form.line("Question", hint="optional"),
        "answer": form.choice("Its answer is the", ["", *FACTS], "", editable=True),
    }
    play = QCheckBox("Play from this moment")
    form.add("Playback", play)

    def apply() -> None:
        fields: dict[str, Any] = {name: text() for name, text in texts.items()}
        fields |= {name: text() for name, text in optional.items() if text().strip()}
        fields |= {"play": play.isChecked(), "view": view_fields(state.options, state.cursor)}
        if state.selected is not None and state.selected in state.playback_path.axis.shown:
            fields["highlight"] = state.playback_path.axis.passed(state.selected + 1)
        if state.enlarged:
            parameters = CHARTS[state.enlarged].parameters
            sliders = {
                parameter.name: parameter.value(state.run.model, state.parameters)
                for parameter in parameters
            }
            fields |= {"chart": state.enlarged, "sliders": sliders}
        number = append_step(path, state.run, fields)
        state.noticed.emit(escaped(f"Saved as step {number} of {path.name}."))

    form.apply = apply
    return form
