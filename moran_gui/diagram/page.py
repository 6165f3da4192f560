"""The page around a diagram: its title, caption and headings, and the room that they leave."""

from enum import StrEnum

from ..scene.markup import escaped, title_markup, width, wrapped
from ..scene.shapes import ANCHORS, Canvas, Layer, Rect, Text
from ..scene.style import SMALL, TEXT, Style

_MOST_TITLE_LINES, _LONGEST_TITLE = 3, 2000
TITLE_SIZE = TEXT + 2


class Extra(StrEnum):
    """What a small page may leave out, as the export's note names it."""

    TITLE_END = "the end of the title"
    NOTES = "the small print"
    COUNTER = "the counter"
    LEDGER_ROWS = "the ledger's rows"
    LEGEND = "the legend"
    LINE_COUNT = "the count of lines"
    HAPLOTYPES = "the haplotypes"
    LEDGER = "the ledger"
    HEADINGS = "the headings"
    MARKS = "some arrows' marks, such as s or 1+s"
    DISCS = "the names on the lines' ends"
    HEADS = "the arrowheads"
    ARROWS = "the arrows"


def title_lines(title: str, room: float) -> tuple[list[str], bool]:
    """A user's title as lines of markup, and whether it had to be cut. An ellipsis shows where."""
    markup, room = title_markup(title[:_LONGEST_TITLE]), room - 1.5 * TITLE_SIZE
    lines = wrapped(markup, TITLE_SIZE, room, bold=True)
    is_cut = len(lines) > _MOST_TITLE_LINES or len(title) > _LONGEST_TITLE
    if is_cut:
        lines = lines[:_MOST_TITLE_LINES]
        lines[-1] += " …"
    return [line for line in lines if line], is_cut


class Page:
    """Shares out `room` from its edges. Text that would be smaller than `least_text` is omitted."""

    def __init__(self, canvas: Canvas, room: Rect, style: Style, least_text: float = 0.0) -> None:
        self.canvas = canvas
        self.room = room
        self.omitted: set[Extra] = set()
        self._style = style
        self._least_text = least_text

    def take_top(self, height: float) -> Rect:
        taken = self.room._replace(height=height)
        self.room = self.room._replace(y=taken.bottom, height=self.room.height - height)
        return taken

    def take_bottom(self, height: float) -> Rect:
        self.room = self.room._replace(height=self.room.height - height)
        return self.room._replace(y=self.room.bottom, height=height)

    def take_right(self, across: float) -> Rect:
        self.room = self.room._replace(width=self.room.width - across)
        return self.room._replace(x=self.room.right, width=across)

    def write(
        self,
        text: str,
        rect: Rect,
        colour: str | None = None,
        size: float = TEXT,
        part: Extra = Extra.NOTES,
        anchor: str = "middle",
    ) -> None:
        """One line, made smaller if it wouldn't fit. It is a `part` of the page."""
        size = min(size, int(10 * size * max(rect.width, 20) / (width(text, size) or 1)) / 10)
        if size < self._least_text:
            self.omitted.add(part)
            return
        x = rect.x + ANCHORS[anchor] * rect.width
        line = Text(x, rect.middle, text, size, colour or self._style.ink, anchor)
        self.canvas.add(Layer.LABELS, line)

    def write_around(self, title: str, subtitle: str, caption: str) -> None:
        """`title` and `caption` are users' texts, and `subtitle` is markup."""
        style, room = self._style, self.room.width
        lines, is_cut = title_lines(title, room)
        if is_cut:
            self.omitted.add(Extra.TITLE_END)
        for line in lines:
            rect = self.take_top(TEXT + 9)
            text = Text(rect.centre, rect.middle, line, TITLE_SIZE, style.ink, bold=True)
            self.canvas.add(Layer.LABELS, text)
        for line in filter(None, wrapped(subtitle, SMALL + 1, room)):
            self.write(line, self.take_top(SMALL + 6), size=SMALL + 1)
        for line in filter(None, reversed(wrapped(escaped(caption), SMALL - 1, room))):
            self.write(line, self.take_bottom(SMALL + 3), style.muted, SMALL - 1)
