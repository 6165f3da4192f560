"""Labels whose words change many times a second."""

import math

from PySide6.QtCore import Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTextDocument,
    QTextOption,
)

from ...scene.markup import as_html, as_plain
from .parts import Bay, MarkupLabel

_MOST_KEPT = 16


class _ChangingLabel(MarkupLabel):
    """It paints itself, since a QLabel lays out rich text while painting, and then paints again."""

    def __init__(self, role: str = "", wrap: bool = True) -> None:
        super().__init__(role=role, wrap=wrap)
        self._documents: dict[tuple[str, int, str], QTextDocument] = {}

    def _document(self) -> QTextDocument:
        text, width = self.text(), self.contentsRect().width() if self.wordWrap() else -1
        key = text, width, self.font().key()
        if key not in self._documents:
            if len(self._documents) >= _MOST_KEPT:
                del self._documents[next(iter(self._documents))]
            document = self._documents[key] = QTextDocument(undoRedoEnabled=False, documentMargin=0)
            document.setDefaultFont(self.font())
            document.setDefaultTextOption(QTextOption(self.alignment()))
            document.setHtml(text)
            document.setTextWidth(width)
        return self._documents[key]

    def paintEvent(self, _event: QPaintEvent) -> None:
        document, room = self._document(), self.contentsRect()
        context = QAbstractTextDocumentLayout.PaintContext()
        palette = self.palette()
        palette.setColor(palette.ColorRole.Text, palette.color(self.foregroundRole()))
        context.palette = palette
        with QPainter(self) as painter:
            painter.translate(room.x(), room.y() + (room.height() - document.size().height()) // 2)
            document.documentLayout().draw(painter, context)


class Hint(_ChangingLabel):
    """Advice that takes only spare room, its `bay`, and is left out rather than cut off."""

    def __init__(self) -> None:
        super().__init__(role="hint", wrap=False)
        self.bay = Bay(self, self.fontMetrics().height() + 8)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.markup and self._document().size().width() <= self.width():
            super().paintEvent(event)


class FittedLabel(_ChangingLabel):
    """Words in a fixed room, its `bay`. A long text is set smaller rather than cut off."""

    def __init__(self) -> None:
        super().__init__()
        self._pixels = 12
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.bay = Bay(self)

    def make_room(self, pixels: int, lines: int) -> None:
        height = int(1.22 * pixels * lines) + 4
        if (pixels, height) != (self._pixels, self.bay.maximumHeight()):
            self._pixels = pixels
            self.bay.setFixedHeight(height)
            self._fit()

    def say(self, text: str) -> None:
        if text != self.markup:
            self.markup = text
            self._fit()

    def _fit(self) -> None:
        room = self.contentsRect()
        # Text of height p takes about p²/1.25 of room a letter, with ragged lines.
        fits = math.sqrt(
            1.25 * max(0, room.width()) * room.height() / (len(as_plain(self.markup)) + 30)
        )
        pixels = max(9, min(self._pixels, int(fits)))
        self.setText(f'<span style="font-size: {pixels}px">{as_html(self.markup)}</span>')

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._fit()
