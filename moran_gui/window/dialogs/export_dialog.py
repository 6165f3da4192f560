"""The export dialog, with its live preview."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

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

from ...export.film import Film, Progress, ffmpeg_program
from ...export.painter import render
from ...export.settings import FILMS, Settings
from ...export.source import DENSE_NOTE, ExportSource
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

FORMATS = {
    ".pdf": "PDF",
    ".svg": "SVG",
    ".png": "PNG",
    ".tex": "TikZ",
    ".gif": "GIF",
    ".mp4": "MP4",
    ".csv": "CSV",
}
_EXTENTS = {"whole": "Whole run", "visible": "Visible part", "moment": "Up to now"}
_FILM_SIZES = {"480p": (854, 480), "720p": (1280, 720), "1080p": (1920, 1080)}


@dataclass(frozen=True)
class Exportable:
    """A run's picture or a chart. Only a run has a `source`, and so films and extents."""

    name: str
    scene: Callable[[Settings], Scene]
    write: Callable[[Path, Settings, Progress], str | None]
    source: ExportSource | None = None


def copy_picture(scene: Scene, settings: Settings) -> None:
    size = settings.pixel_size(scene.width, scene.height)
    QApplication.clipboard().setImage(render(scene, *size, settings.transparent))


class ExportDialog(QDialog):
    """`save` asks for a file with this suffix, writes it, and says whether it did."""

    def __init__(
        self, parent: QWidget, what: Exportable, save: Callable[[str, Settings], bool]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._what, self._save, self.settings, self.suffix = what, save, Settings(), ".pdf"
        self._scene: Scene | None = None
        self.choices: dict[str, QPushButton] = {}
        self.boxes: dict[str, QCheckBox] = {}
        self.fields: dict[str, Field] = {}
        self._form, self._only = QFormLayout(), dict[QWidget, tuple[str, ...]]()
        pictures = (".pdf", ".svg", ".png", ".tex")
        suffixes = (*pictures, *(FILMS if what.source else (".csv",)))
        self._choice(
            "Format", {suffix: FORMATS[suffix] for suffix in suffixes}, ".pdf", self._set_format
        )
        styles = {name: name.capitalize() for name in EXPORT_STYLES} | {"paper": "Paper, b/w"}
        self._choice("Style", styles, "colour", lambda style: self._change(style=style))
        self.choices["paper"].setToolTip("Black and white, as in a journal")
        if what.source:
            self._choice("Show", _EXTENTS, "whole", lambda extent: self._change(extent=extent))
        self._field("Width in cm", "width_cm", pictures)
        self._field("Height in cm", "height_cm", pictures)
        self._field("Dots per inch", "dpi", (".png",))
        self._field("or pixels wide", "pixels", (".png",))
        self._field("Seconds", "seconds", FILMS)
        sizes = {name: name for name in _FILM_SIZES}
        self._only[
            self._choice("Size", sizes, "720p", lambda n: self._change(film_size=_FILM_SIZES[n]))
        ] = FILMS
        self._box("Legend", "legend", (*pictures, *FILMS))
        self._box("Parameters and seed below", "caption", (*pictures, *FILMS))
        self._box("Transparent background", "transparent", (".png", ".svg"))
        self._box("A whole LaTeX document", "standalone", (".tex",))
        self.preview, self.note = QLabel(), MarkupLabel(role="hint")
        self.preview.setAccessibleName("Preview")
        self.preview.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.preview.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.preview.setMinimumSize(280, 200)
        self.copy, self.save = (
            button("Copy", self._copy, "Copy as an image"),
            button("Save…", self._write),
        )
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
            one = self.choices[value] = button(title, lambda value=value: choose(value))  # type: ignore[misc]
            one.setCheckable(True)
            one.setChecked(value == chosen)
            group.addButton(one)
            grid.addWidget(one, *divmod(place, 3))
        widget = holder(grid)
        self._form.addRow(label, widget)
        return widget

    def _field(self, label: str, name: str, suffixes: tuple[str, ...]) -> None:
        def apply(text: str) -> None:
            value = parse_number(text, label) if text.strip() else getattr(Settings(), name)
            self._change(
                **{name: round(value) if name == "pixels" and value and value < 1e9 else value}
            )

        field = self.fields[name] = Field(label, apply)
        field.hint("automatic")
        field.judged.connect(lambda message: self.note.say(message or self.note.markup))
        self._form.addRow(label, field)
        self._only[field] = suffixes

    def _box(self, label: str, name: str, suffixes: tuple[str, ...]) -> None:
        box = self.boxes[name] = QCheckBox(label)
        box.setChecked(getattr(self.settings, name))
        box.toggled.connect(lambda checked: self._change(**{name: checked}))
        self._form.addRow("", box)
        self._only[box] = suffixes

    def _set_format(self, suffix: str) -> None:
        self.suffix = suffix
        self._refresh()

    def _change(self, **changes: object) -> None:
        self.settings = replace(self.settings, **changes)  # type: ignore[arg-type]
        self._refresh()

    def _remark(self, scene: Scene) -> str:
        """What will be written. Raises if it can't be."""
        settings, suffix = self.settings, self.suffix
        if suffix == ".mp4":
            ffmpeg_program()
        if suffix in FILMS or suffix == ".csv":
            return (
                "The chart's numbers, as a table."
                if suffix == ".csv"
                else "The last frame of the film."
            )
        text = "{:.1f} × {:.1f} cm".format(
            *(side / settings.units_per_cm for side in (scene.width, scene.height))
        )
        if suffix == ".png":
            return text + ", {:,} × {:,} pixels.".format(
                *settings.pixel_size(scene.width, scene.height)
            )
        use = {
            ".pdf": r"In LaTeX: \includegraphics{file}.",
            ".tex": r"In LaTeX: \usepackage{tikz}, \input{file}.",
        }
        advice = "" if settings.standalone and suffix == ".tex" else use.get(suffix, "")
        return f"{text}. {advice} {DENSE_NOTE * scene.has_raster}"

    def _refresh(self) -> None:
        for widget, suffixes in self._only.items():
            self._form.setRowVisible(widget, self.suffix in suffixes)
        for name, field in self.fields.items():
            value = getattr(self.settings, name)
            field.show_text("" if value is None else f"{value:g}")
        if self.suffix in FILMS and self._what.source:
            film = Film(self._what.source, self.settings)
            self._scene = film.scene(film.frames - 1)
        else:
            self._scene = self._what.scene(self.settings)
        try:
            remark, possible = self._remark(self._scene), True
        except MoranError as error:
            remark, possible = escaped(str(error)), False
        self.note.say(remark)
        self.save.setEnabled(possible)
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
            copy_picture(self._what.scene(self.settings), self.settings)
            self.note.say("Copied to the clipboard.")
        except MoranError as error:
            self.note.say(escaped(str(error)))

    def _write(self) -> None:
        self.setFocus()
        if self._save(self.suffix, self.settings):
            self.accept()
