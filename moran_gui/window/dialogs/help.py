"""The notation, the keys, and about the program."""

import html
from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from moran_engine import __version__

from ...scene.markup import as_html
from ..widgets.parts import STRETCH, button, column, resize_within_screen, row

NOTATION = {
    "line, position": "One of the $N$ places in the population. Time runs down the lines.",
    "arrow": "A birth. The parent at the tail replaces the individual at the head.",
    "neutral, 1": "Arrows that always act. They fall at rate $1/N$ on each ordered pair of lines.",
    "selective, $s$": "Arrows at rate $s/N$ that act for a fitter parent, else are unused.",
    "merged, $1+s$": "Neutral and selective arrows taken together, weighted by their joint rate.",
    "$σ$": "The scaled selection strength, $Ns$.",
    "A, B, $k$": "The more fit type, the less fit type, and the number of A's at the start.",
    "label": "Line $i$ starts with label $i$, and offspring inherit it. A lower label is fitter.",
    "ancestor, $I$": "The label that fixes: in the end every line holds it.",
    "defining event": "The first arrow from a label $≤ I$ to hit a given position right of $I$. "
    "There are $N − I$ of them, and they are dashed.",
    "side": "Reflection and the shift split the lines into two sides of their own. The first "
    "arrow from the winning side onto each of the other's positions is the defining one.",
    "external pair": "The losers take a position, and the winners take it back. Both are dotted.",
    "$Y$": "The number of defining events that are selective.",
    "target, $J_{1}$, $J_{2}$, …": "A position that a selective defining event hits.",
    "$h_{k}$": "The probability that A fixes from $k$ individuals.",
    "$η_{i}$": "The probability that label $i$ fixes.",
    "$a_{n}$": "$P(Y ≥ n)$, the coefficients of the series for $h_{k}$.",
    "reflection": "The same arrows, with A and B swapped at the top.",
    "cyclic shift, $d$": "The arrows moved $d$ lines to the right: a cyclic permutation.",
    "potential ancestor": "A line of the selection graph: an ancestor, if selection allows.",
    "$W$": "$Y + 1$. Its law is the stationary law of the number of potential ancestors.",
    "seed, run": "Together they fix every arrow. New run takes the seed's next run.",
}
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
