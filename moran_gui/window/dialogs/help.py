"""The notation, the keys, and about the program."""

import html
from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from moran_engine import __version__

from ...lessons.glossary import GLOSSARY
from ...scene.markup import as_html
from ..widgets.parts import STRETCH, button, column, resize_within_screen, row

NOTATION = {term.title: term.meaning for term in GLOSSARY.values()}
MOUSE = {
    "Point": "Explain an arrow, a line or a bar",
    "Click a line": "Light up its ancestors and descendants",
    "Right-click an arrow": "Delete, flip or change it",
    "Wheel, or drag": "Pan",
    "Ctrl+wheel": "Zoom",
    "Drag, when editing": "From a line: add an arrow (Shift: selective). On an arrow: move it",
}
ABOUT = {
    "moran-animator": f"Version {__version__}, under the MIT licence.",
    "Literature": "S. Kluth and E. Baake (2013), The Moran model with selection: Fixation "
    "probabilities, ancestral lines, and an alternative particle representation. arXiv:1306.2772.",
}


def key_names(action: QAction) -> str:
    return ", ".join(
        key.toString(QKeySequence.SequenceFormat.NativeText) for key in action.shortcuts()
    )


def key_table(actions: Iterable[QAction]) -> dict[str, str]:
    return MOUSE | {
        key_names(one): one.text().replace("&", "") for one in actions if one.shortcuts()
    }


def help_dialog(parent: QWidget, title: str, entries: dict[str, str]) -> QDialog:
    dialog, page = QDialog(parent), QTextBrowser()
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    rows = (
        f"<tr><td><b>{as_html(term)}</b></td><td>{as_html(text)}</td></tr>"
        for term, text in entries.items()
    )
    page.setHtml(f'<h3>{html.escape(title)}</h3><table cellpadding="4">{"".join(rows)}</table>')
    page.setAccessibleName(title)
    dialog.setLayout(column(page, row(STRETCH, button("Close", dialog.reject)), margin=10))
    resize_within_screen(dialog, 680, min(620, 160 + 34 * len(entries)))
    return dialog
