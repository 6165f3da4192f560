"""The export dialog, with its live preview."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap, QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QButtonGroup,
    QCheckBox,
    QDialog,
    QFormLayout,
    QGridLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QWidget,
)

from moran_engine import MoranError
from moran_engine.checks import parse_number

from ...export.formats.base import Format, Progress
from ...export.formats.registry import FORMATS
from ...export.qt.painter import render
from ...export.settings import Settings
from ...scene.markup import escaped
from ...scene.shapes import Scene
from ...scene.style import EXPORT_STYLES
from ..widgets.fields import Field
from ..widgets.parts import (
    STRETCH,
    MarkupLabel,
    button,
    column,
    holder,
    resize_within_screen,
    row,
    scrolling,
)

_EXTENTS = {"whole": "Whole run", "visible": "Visible part", "moment": "Up to now"}
_FILM_SIZES = {"480p": (854, 480), "720p": (1280, 720), "1080p": (1920, 1080)}


@dataclass(frozen=True)
class Exportable:
    """A run's picture or a chart, with the formats on offer for it."""

    name: str
    formats: list[Format]
    preview: Callable[[Format, Settings], Scene]
    write: Callable[[Path, Settings, Progress], str | None]
    has_extents: bool = False


def copy_picture(scene: Scene, settings: Settings) -> None:
    size = settings.pixel_size(scene.width, scene.height)
    QApplication.clipboard().setImage(render(scene, *size, settings.transparent))


class ExportDialog(QDialog):
    """`save` asks for a file of this format, writes it, and says whether it did."""

    def __init__(
        self, parent: QWidget, what: Exportable, save: Callable[[Format, Settings], bool]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._what = what
        self._save = save
        self.settings = Settings()
        self.format = what.formats[0]
        self._scene: Scene | None = None
        self.choices: dict[str, QPushButton] = {}
        self.boxes: dict[str, QCheckBox] = {}
        self.fields: dict[str, Field] = {}
        self._form = QFormLayout()
        # The rows that show only for the formats that read their setting.
        self._setting_of: dict[QWidget, str] = {}
        titles = {one.suffixes[0]: one.title for one in what.formats}
        self._choice("Format", titles, self.format.suffixes[0], self._set_format)
        styles = {name: name.capitalize() for name in EXPORT_STYLES} | {"paper": "Paper, b/w"}
        self._choice("Style", styles, "colour", lambda style: self._change(style=style))
        self.choices["paper"].setToolTip("Black and white, as in a journal")
        if what.has_extents:
            self._choice("Show", _EXTENTS, "whole", lambda extent: self._change(extent=extent))
        self._field("Width in cm", "width_cm")
        self._field("Height in cm", "height_cm")
        self._field("Dots per inch", "dpi")
        self._field("or pixels wide", "pixels")
        self._field("Seconds", "seconds")
        names = {name: name for name in _FILM_SIZES}
        sizes = self._choice(
            "Size", names, "720p", lambda n: self._change(film_size=_FILM_SIZES[n])
        )
        self._setting_of[sizes] = "film_size"
        self._box("Legend", "legend")
        self._box("Parameters and seed below", "caption")
        self._box("Transparent background", "transparent")
        self._box("A whole LaTeX document", "standalone")
        self.preview = QLabel()
        self.note = MarkupLabel(role="hint")
        self.preview.setAccessibleName("Preview")
        self.preview.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.preview.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.preview.setMinimumSize(280, 200)
        self.copy = button("Copy", self._copy, "Copy as an image")
        self.save = button("Save…", self._write)
        self.save.setObjectName("primary")
        self.save.setDefault(True)
        buttons = row(self.copy, STRETCH, button("Close", self.reject), self.save)
        options = scrolling(holder(column(self._form, STRETCH)))
        controls = holder(column(options, self.note, buttons))
        controls.setFixedWidth(390)
        layout = row(self.preview, controls, margin=12, spacing=14)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        resize_within_screen(self, 980, 580)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.save.setFocus()
        self._refresh()

    def _choice(
        self, label: str, titles: dict[str, str], chosen: str, choose: Callable[[str], None]
    ) -> QWidget:
        grid, group = QGridLayout(), QButtonGroup(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(3)
        for place, (value, title) in enumerate(titles.items()):
            one = self.choices[value] = button(title, partial(choose, value))
            one.setCheckable(True)
            one.setChecked(value == chosen)
            group.addButton(one)
            grid.addWidget(one, *divmod(place, 3))
        widget = holder(grid)
        self._form.addRow(label, widget)
        return widget

    def _field(self, label: str, name: str) -> None:
        def apply(text: str) -> None:
            value = parse_number(text, label) if text.strip() else getattr(Settings(), name)
            if name == "pixels" and value is not None and math.isfinite(value):
                value = round(value)
            self._change(**{name: value})

        field = self.fields[name] = Field(label, apply)
        field.hint("automatic")
        field.judged.connect(lambda message: self.note.say(message or self.note.markup))
        self._form.addRow(label, field)
        self._setting_of[field] = name

    def _box(self, label: str, name: str) -> None:
        box = self.boxes[name] = QCheckBox(label)
        box.setChecked(getattr(self.settings, name))
        box.toggled.connect(lambda checked: self._change(**{name: checked}))
        self._form.addRow("", box)
        self._setting_of[box] = name

    def _set_format(self, suffix: str) -> None:
        self.format = FORMATS[suffix]
        self._refresh()

    def _change(self, **changes: Any) -> None:
        self.settings = replace(self.settings, **changes)
        self._refresh()

    def _refresh(self) -> None:
        for widget, setting in self._setting_of.items():
            self._form.setRowVisible(widget, setting in self.format.reads)
        for name, field in self.fields.items():
            value = getattr(self.settings, name)
            field.show_text("" if value is None else f"{value:g}")
        self._scene = self._what.preview(self.format, self.settings)
        try:
            self.note.say(self.format.remark(self._scene, self.settings))
        except MoranError as error:
            self.note.say(escaped(str(error)))
            self.save.setEnabled(False)
        else:
            self.save.setEnabled(True)
        self._paint_preview()

    def _paint_preview(self) -> None:
        if (scene := self._scene) is not None:
            ratio, room = self.devicePixelRatioF(), self.preview.size()
            scale = ratio * min(room.width() / scene.width, room.height() / scene.height)
            image = render(
                scene, max(1, int(scene.width * scale)), max(1, int(scene.height * scale))
            )
            image.setDevicePixelRatio(ratio)
            self.preview.setPixmap(QPixmap.fromImage(image))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._paint_preview()

    def _copy(self) -> None:
        try:
            copy_picture(self._what.preview(self._what.formats[0], self.settings), self.settings)
            self.note.say("Copied to the clipboard.")
        except MoranError as error:
            self.note.say(escaped(str(error)))

    def _write(self) -> None:
        self.setFocus()
        if self._save(self.format, self.settings):
            self.accept()
