"""The export dialog, with its live preview."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
    QButtonGroup,
    QCheckBox,
    QDialog,
    QFormLayout,
    QGridLayout,
    QPushButton,
    QWidget,
)

from moran_engine import MoranError
from moran_engine.checks import parse_number

from ...export.formats.base import CHART_SETTINGS, Format, Progress
from ...export.formats.registry import FORMATS
from ...export.pages import Pages
from ...export.python_call import PythonCall
from ...export.qt.painter import render
from ...export.settings import Settings
from ...export.whole_slide import is_whole_slide
from ...scene.markup import escaped
from ...scene.shapes import Scene
from ..widgets.fields import Field
from ..widgets.parts import (
    STRETCH,
    MarkupLabel,
    Section,
    Slider,
    button,
    column,
    holder,
    resize_within_screen,
    row,
    scrolling,
)
from ..widgets.scene_preview import ScenePreview

_EXTENTS = {"whole": "Whole run", "visible": "Visible part", "moment": "Up to now"}
_STYLES = {"colour": "Colour", "paper": "Paper, b/w", "slides": "Slides", "dark": "Dark slides"}
_SIZES = {
    "automatic": "Automatic",
    "column": "One column",
    "page": "Page width",
    "slide": "Beamer 4:3",
    "wide-slide": "Beamer 16:9",
    "whole-slide": "Slide 16:9",
}
_TIMES = {"down": "Down", "right": "To the right"}
_STEPS = {"still": "None", "arrows": "Each arrow", "events": "Key events"}
_FILM_SIZES = {"480p": (854, 480), "720p": (1280, 720), "1080p": (1920, 1080)}


@dataclass(frozen=True)
class Exportable:
    """A run's picture or a chart, with the formats on offer for it."""

    name: str
    formats: list[Format]
    preview: Callable[[Format, Settings], Pages]
    write: Callable[[Path, Settings, Progress], str | None]
    # For a run: whether its time runs to the right. None for a chart, which has so many `plots`.
    time_right: bool | None = None
    stretches_time: bool = False
    plots: int = 1
    title: str = ""
    python_call: Callable[[Format, Settings], PythonCall] | None = None
    # Goes on with a run of fewer arrows, if there can be one.
    shorten: Callable[[Format, Settings], None] | None = None


def copy_picture(scene: Scene, settings: Settings) -> None:
    size = settings.pixel_size(scene.width, scene.height)
    QApplication.clipboard().setImage(render(scene, *size, settings.transparent))


class ExportDialog(QDialog):
    """`save` asks for a file of this format, writes it, and says whether it did.

    It opens with the format and the settings of the `last` export, as far as they suit.
    """

    def __init__(
        self,
        parent: QWidget,
        what: Exportable,
        save: Callable[[Format, Settings], bool],
        last: tuple[Format, Settings] | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._what = what
        self._save = save
        is_run = what.time_right is not None
        self.format, settings = last or (what.formats[0], Settings())
        time = "right" if what.time_right or settings.time == "right" else "down"
        self.settings = replace(settings, time=time, title=None, plot=None, extent="whole")
        if not what.stretches_time:
            self.settings = replace(self.settings, true_time=False)
        self._pages: Pages | None = None
        self.choices: dict[str, QPushButton] = {}
        self.boxes: dict[str, QCheckBox] = {}
        self.fields: dict[str, Field] = {}
        # Each row shows only for the formats that read its setting.
        self._rows: list[tuple[QFormLayout, QWidget, str]] = []
        main, more = QFormLayout(), QFormLayout()
        self._add_main_rows(main, is_run)
        self._add_further_rows(more, is_run)
        more.setContentsMargins(0, 0, 0, 0)
        self.more = Section("More", holder(more))
        self.step = Slider("The step to preview", lambda _step: self._paint_preview())
        self.preview = ScenePreview("Preview")
        self.note = MarkupLabel(role="hint")
        self.copy = button("Copy", self._copy, "Copy as an image")
        self.save = button("Save…", self._write)
        self.save.setObjectName("primary")
        self.save.setDefault(True)
        self.code = button(
            "Copy as Python", self._copy_code, "Code that draws this, for a notebook"
        )
        self.code.setVisible(what.python_call is not None)
        self.shorten = button(
            "Use a shorter run", self._shorten, "Another run with the same winner and few arrows"
        )
        buttons = row(self.copy, self.code, STRETCH, button("Close", self.reject), self.save)
        options = scrolling(holder(column(main, self.more, STRETCH)))
        controls = holder(column(options, self.note, row(self.shorten, STRETCH), buttons))
        controls.setFixedWidth(390)
        layout = row(column(self.preview, self.step), controls, margin=12, spacing=14)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        resize_within_screen(self, 980, 580)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.save.setFocus()
        self._refresh()

    def _add_main_rows(self, form: QFormLayout, is_run: bool) -> None:
        titles = {one.suffixes[0]: one.title for one in self._what.formats}
        self._choice(form, "Format", titles, self._set_format)
        self.choices[self.format.suffixes[0]].setChecked(True)
        self._setting(form, "Style", "style", _STYLES, columns=2)
        self.choices["paper"].setToolTip("Black and white, as in a journal")
        self._setting(form, "Size", "page_size", _SIZES, unset="automatic")
        self.choices["whole-slide"].setToolTip(
            "A whole slide, with a title, a sentence and its number"
        )
        names = {name: name for name in _FILM_SIZES}
        sizes = self._choice(form, "Size", names, lambda n: self._change(film_size=_FILM_SIZES[n]))
        for name, size in _FILM_SIZES.items():
            self.choices[name].setChecked(size == self.settings.film_size)
        self._rows.append((form, sizes, "film_size"))
        self._field(form, "Seconds", "seconds")
        if is_run:
            self._setting(form, "Time", "time", _TIMES)
            if self._what.stretches_time:
                self._box(form, "To scale, and not evenly spaced", "true_time")
            self._setting(form, "Steps", "step_by", _STEPS, unset="still")
            self.choices["events"].setToolTip("Only the arrows that matter in this view")
        elif self._what.plots > 1:
            numbers = {"all": "All"} | {str(n): str(n) for n in range(1, self._what.plots + 1)}
            plots = self._choice(
                form,
                "Plot",
                numbers,
                lambda n: self._change(plot=None if n == "all" else int(n)),
                5,
            )
            self._rows.append((form, plots, "plot"))

    def _add_further_rows(self, form: QFormLayout, is_run: bool) -> None:
        if is_run:
            extents = self._choice(form, "Show", _EXTENTS, lambda to: self._change(extent=to))
            self._rows.append((form, extents, "extent"))
        self.title = Field("Title", self._set_title)
        self.title.show_text(self._what.title)
        form.addRow("Title", self.title)
        self._field(form, "Width in cm", "width_cm")
        self._field(form, "Height in cm", "height_cm")
        self._field(form, "Dots per inch", "dpi")
        self._field(form, "or pixels wide", "pixels")
        self._field(form, "End pause in s", "end_pause")
        self._box(form, "Play once", "once")
        self._box(form, "Legend", "legend")
        self._box(form, "Parameters above", "parameters")
        self._box(form, "Version and seed below", "caption")
        if not is_run:
            self._box(form, "Mark the run on show", "this_run")
            self._box(form, "Say how well it agrees", "verdict")
        self._box(form, "Transparent background", "transparent")
        self._box(form, "A whole LaTeX document", "standalone")

    def _choice(
        self,
        form: QFormLayout,
        label: str,
        titles: dict[str, str],
        choose: Callable[[str], None],
        columns: int = 3,
    ) -> QWidget:
        """A row of buttons, of which the first is chosen."""
        grid, group = QGridLayout(), QButtonGroup(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(3)
        for place, (value, title) in enumerate(titles.items()):
            one = self.choices[value] = button(title, partial(choose, value))
            one.setCheckable(True)
            one.setChecked(place == 0)
            group.addButton(one)
            grid.addWidget(one, *divmod(place, columns))
        widget = holder(grid)
        form.addRow(label, widget)
        return widget

    def _setting(
        self,
        form: QFormLayout,
        label: str,
        name: str,
        titles: dict[str, str],
        unset: str = "",
        columns: int = 3,
    ) -> None:
        def choose(value: str) -> None:
            # A named size is chosen in place of what was typed.
            cleared = {"width_cm": None, "height_cm": None} if name == "page_size" else {}
            self._change(**cleared, **{name: None if value == unset else value})

        self._rows.append((form, self._choice(form, label, titles, choose, columns), name))
        self.choices[getattr(self.settings, name) or unset].setChecked(True)

    def _set_title(self, text: str) -> None:
        self._change(title=text.strip())

    def _field(self, form: QFormLayout, label: str, name: str) -> None:
        def apply(text: str) -> None:
            value = parse_number(text, label) if text.strip() else getattr(Settings(), name)
            if name == "pixels" and value is not None and math.isfinite(value):
                value = round(value)
            self._change(**{name: value})

        field = self.fields[name] = Field(label, apply)
        field.hint("automatic")
        field.judged.connect(lambda message: self.note.say(message or self.note.markup))
        form.addRow(label, field)
        self._rows.append((form, field, name))

    def _box(self, form: QFormLayout, label: str, name: str) -> None:
        box = self.boxes[name] = QCheckBox(label)
        box.setChecked(getattr(self.settings, name))
        box.toggled.connect(lambda checked: self._change(**{name: checked}))
        form.addRow("", box)
        self._rows.append((form, box, name))

    def _set_format(self, suffix: str) -> None:
        self.format = FORMATS[suffix]
        self._refresh()

    def _change(self, **changes: Any) -> None:
        self.settings = replace(self.settings, **changes)
        self._refresh()

    def _refresh(self) -> None:
        reads = self.format.reads and self.format.reads | CHART_SETTINGS
        if self.format.shows_stretch:
            reads |= {"extent"}
        for form, widget, setting in self._rows:
            form.setRowVisible(widget, setting in reads)
        for name, field in self.fields.items():
            value = getattr(self.settings, name)
            field.show_text("" if value is None else f"{value:g}")
        self.title.hint("automatic" if is_whole_slide(self.settings) else "none")
        self._pages = None
        try:
            self._pages = self._what.preview(self.format, self.settings)
            remark = self.format.remark(self._pages, self.settings)
            self.note.say(f"{remark} {self._remedy()}" if self._pages.losses else remark)
        except MoranError as error:
            self.note.say(escaped(str(error)))
            self.save.setEnabled(False)
        else:
            self.save.setEnabled(True)
        self.code.setEnabled(self._pages is not None)
        is_cramped = self._pages is None or bool(self._pages.losses)
        self.shorten.setVisible(is_cramped and self._what.shorten is not None)
        last = self._pages.count - 1 if self._pages else 0
        self.step.setVisible(last > 0)
        self.step.show_value(last, 0, last)
        self._paint_preview()

    def _remedy(self) -> str:
        if self.settings.true_time:
            return "Evenly spaced arrows need less room."
        return "A larger size can be set under “More”."

    def _paint_preview(self) -> None:
        self.preview.show_scene(self._pages.scene(self.step.value()) if self._pages else None)

    def _copy(self) -> None:
        try:
            pages = self._what.preview(self._what.formats[0], self.settings)
            copy_picture(pages.scene(min(self.step.value(), pages.count - 1)), self.settings)
            self.note.say("Copied to the clipboard.")
        except MoranError as error:
            self.note.say(escaped(str(error)))

    def _copy_code(self) -> None:
        assert self._what.python_call is not None
        self.setFocus()
        try:
            call = self._what.python_call(self.format, self.settings)
        except MoranError as error:
            self.note.say(escaped(str(error)))
            return
        QApplication.clipboard().setText(call.code)
        self.note.say(escaped(f"Copied the code. {call.advice}"))

    def _shorten(self) -> None:
        assert self._what.shorten is not None
        self.reject()
        self._what.shorten(self.format, self.settings)

    def _write(self) -> None:
        self.setFocus()
        if self._save(self.format, self.settings):
            self.accept()
