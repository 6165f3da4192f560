"""The small forms: an arrow, a title and notes, a table's model, a lesson's step."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QTabWidget,
    QWidget,
)

from moran_engine import Arrow, MoranError
from moran_engine.checks import parse_number, parse_whole_number, whole_number
from moran_engine.events import MARK_KINDS
from moran_engine.models import FIT_COUNT, MODELS, TYPES, Model, all_parameters, make_model

from ...scene.markup import as_plain, escaped
from ..control.editor import Editor
from ..state import CurrentPicture, DocumentState, together
from ..widgets.fields import value_text
from ..widgets.parts import MarkupLabel, column, holder, row, scrolling


def _form_layout() -> QFormLayout:
    layout = QFormLayout()
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return layout


class Form(QDialog):
    """It stays open, with what was typed and the cause, until `apply` takes its values."""

    def __init__(self, parent: QWidget, title: str, note: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(420)
        self.fields: dict[str, QWidget] = {}
        self.apply: Callable[[], object] = lambda: None
        self._form = _form_layout()
        self.tabs = QTabWidget()
        self.problem = MarkupLabel(role="problem")
        hint = MarkupLabel(note, "hint")
        kinds = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._pages = row(self.tabs, spacing=12)
        self.setLayout(column(hint, self._form, self._pages, self.problem, self.buttons, margin=12))
        self.tabs.hide()
        hint.setVisible(bool(note))

    def page(self, title: str) -> None:
        """The fields that follow go on a tab of their own."""
        self._form = _form_layout()
        self.tabs.addTab(scrolling(holder(self._form)), title)
        self.tabs.show()

    def put_beside_pages(self, widget: QWidget) -> None:
        self._pages.setStretch(0, 3)
        self._pages.addWidget(widget, 2)

    def show_field(self, label: str, shown: bool) -> None:
        widget = self.fields[label]
        for form in self.findChildren(QFormLayout):
            if form.indexOf(widget) >= 0:
                form.setRowVisible(widget, shown)

    def switch(self, label: str, on: bool) -> Callable[[], bool]:
        widget = self.fields[label] = QCheckBox(label)
        widget.setChecked(on)
        self._form.addRow("", widget)
        return widget.isChecked

    def add(self, label: str, widget: QWidget) -> None:
        self.fields[label] = widget
        widget.setAccessibleName(label)
        self._form.addRow(label, widget)

    def line(self, label: str, text: str = "", hint: str = "") -> Callable[[], str]:
        widget = QLineEdit(text)
        widget.setPlaceholderText(hint)
        self.add(label, widget)
        return widget.text

    def paragraph(
        self, label: str, text: str = "", hint: str = "", short: bool = False
    ) -> Callable[[], str]:
        widget = QPlainTextEdit()
        if short:
            widget.setFixedHeight(3 * widget.fontMetrics().lineSpacing() + 10)
        widget.setPlaceholderText(hint)
        widget.setPlainText(text)
        widget.setTabChangesFocus(True)
        self.add(label, widget)
        return widget.toPlainText

    def choice(self, label: str, choices: list[str], chosen: str) -> Callable[[], str]:
        widget = QComboBox()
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


def arrow_form(parent: QWidget, current: CurrentPicture, editor: Editor, index: int | None) -> Form:
    """Add an arrow at the present moment, or change the one with this index."""
    run = current.run
    now = float(f"{current.playback_path.axis.time_at(current.cursor.moment):.6g}")
    old = Arrow(now, 1, min(2, run.size), "neutral") if index is None else run.events[index]
    is_mark = index is not None and run.is_mark(index)
    title = "Add an arrow or a mark" if run.model.mutates else "Add an arrow"
    form = Form(parent, title if index is None else f"Change the {'mark' if is_mark else 'arrow'}")
    kinds = ["neutral", *["selective"] * (not run.model.has_alleles), *["merged"] * run.merged]
    kinds += run.model.mark_kinds * run.model.mutates
    kind = form.choice("Kind", kinds, old.kind)
    tail = form.line("Tail (the parent)", str(old.tail))
    head = form.line("Head, or a mark's line" if run.model.mutates else "Head", str(old.head))
    kinds_box = form.fields["Kind"]
    assert isinstance(kinds_box, QComboBox)
    form.fields["Tail (the parent)"].setDisabled(is_mark)
    kinds_box.currentTextChanged.connect(
        lambda chosen: form.fields["Tail (the parent)"].setDisabled(chosen in MARK_KINDS)
    )
    time = form.line("Time", repr(old.time))

    def apply() -> None:
        ends = [
            whole_number(parse_whole_number(text(), name), name, 1, run.size)
            for name, text in (("The tail", tail), ("The head", head))
        ]
        # A mark has one line, which is its head.
        start = ends[1] if kind() in MARK_KINDS else ends[0]
        arrow = Arrow(parse_number(time(), "The time"), start, ends[1], kind())
        if current.run is not run:
            raise MoranError("The run has changed meanwhile. Please cancel, and try again.")
        if index is None:
            editor.add(arrow)
        else:
            editor.change(index, arrow)

    form.apply = apply
    return form


def notes_form(parent: QWidget, document: DocumentState) -> Form:
    form = Form(parent, "Title and notes", "The title stands over the picture.")
    title = form.line("Title", document.title)
    notes = form.paragraph("Notes", document.notes)

    def apply() -> None:
        with together():
            document.title = title()
            document.notes = notes()

    form.apply = apply
    return form


def table_form(parent: QWidget, model: Model, open_as: Callable[[Model], object]) -> Form:
    note = "A table holds only arrows. Which model do they belong to?"
    form = Form(parent, "Open a table of arrows", note)
    name = form.choice("Model", list(MODELS), model.name)
    texts = {
        parameter: form.line(
            as_plain(parameter.label), value_text(model.values.get(parameter.name))
        )
        for parameter in all_parameters().values()
        if parameter.label and parameter is not FIT_COUNT
    }
    start = form.line("k, or the types", hint="3, or AABAB; not for labels")

    def apply() -> None:
        values = {
            parameter.name: parameter.parse(text(), parameter.symbol or parameter.name)
            for parameter, text in texts.items()
            if text().strip()
        }
        if text := start().strip():
            parameter = FIT_COUNT if text[0].isdecimal() else TYPES
            values[parameter.name] = parameter.parse(text, parameter.name)
        open_as(make_model(name(), **values))

    form.apply = apply
    return form
