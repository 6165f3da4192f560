"""How an arrow looks: its shaft, heads and mark, with less detail as arrows crowd."""

from typing import NamedTuple

from moran_engine.events import MERGED, SELECTIVE

from ..scene.arrow_shapes import ArrowOutline
from ..scene.markup import width
from ..scene.shapes import Canvas, Layer, Stroke, Text
from ..scene.style import SMALL, Style
from .palettes import LineagePalette

# The room to the next arrow above or below that a mark needs, within the shaft and above it.
_MARK_ROOM, _ROOM_ABOVE = 10.5, 17
FAVOURED_MARK = "$1+s$"


class ArrowEvent(NamedTuple):
    """An arrow of the run, with the founders at its tail and head just before it."""

    arrow: int
    kind: int
    used: bool
    parent: int
    replaced: int


class ArrowStyle(NamedTuple):
    """How one arrow is drawn. `note` stands beyond its head; `key` names its legend entry."""

    stroke: Stroke
    mark: str = ""
    double: bool = False
    note: str = ""
    key: str = ""
    layer: Layer = Layer.ARROWS

    def outline(self, tail: float, head: float, room: float) -> ArrowOutline:
        return ArrowOutline(self.layer, self.stroke, self.double, tail, head, room)


def shaft_stroke(line: Stroke) -> Stroke:
    return Stroke(line.colour, min(line.width, 0.45 * line.width + 0.75))


def unused_stroke(style: Style) -> Stroke:
    return Stroke(style.faded(style.muted, 0.42), style.weight)


def neutral_mark(style: Style) -> str:
    """Print has the paper's "1". Among coloured labels it would read as label 1."""
    return "1" if style.monochrome else ""


def coming_arrow_style(event: ArrowEvent, style: Style, merged: bool) -> ArrowStyle:
    """An arrow that has yet to happen, drawn so as to give nothing away."""
    selective = event.kind == SELECTIVE and not merged
    stroke = Stroke(style.faded(style.muted, 0.15), 1.6 * style.weight)
    return ArrowStyle(stroke, "$s$" if selective else "", selective)


def plain_arrow_style(
    event: ArrowEvent, palette: LineagePalette, style: Style, merged: bool
) -> ArrowStyle:
    """The paper's conventions, in the colour and weight of the parent's line."""
    if not event.used:
        return ArrowStyle(unused_stroke(style), "$s$", True, key="unused")
    stroke = shaft_stroke(palette.stroke(event.parent))
    parent_rank = palette.rank_of(event.parent)
    replaced_rank = palette.rank_of(event.replaced)
    changes_label = parent_rank != replaced_rank and not palette.letters
    note = palette.name(event.parent) if changes_label else ""
    if merged or event.kind == MERGED:
        if parent_rank < replaced_rank:
            return ArrowStyle(stroke, FAVOURED_MARK, False, note, "1+s")
        return ArrowStyle(stroke, neutral_mark(style), False, note, "1")
    if event.kind == SELECTIVE:
        return ArrowStyle(stroke, "$s$", True, note, "selective")
    return ArrowStyle(stroke, neutral_mark(style), False, note, "neutral")


def shows_note(arrow_style: ArrowStyle, room: float, spacing: float) -> bool:
    if not arrow_style.note or room < _MARK_ROOM:
        return False
    return spacing >= 2 * width(arrow_style.note, SMALL) + 14


def _place_in_shaft(outline: ArrowOutline, back: float, gap: float, spacing: float) -> float | None:
    """The x of a mark within the shaft. It lies between two lines, so that it never covers one."""
    length = abs(outline.head - outline.tail)
    reach = min(spacing, length, 110)
    if reach >= gap + abs(outline.head - back) + 12:
        return (outline.head - outline.direction * reach + back) / 2
    if spacing >= gap + 6 and length > 1.9 * spacing:
        return outline.head - outline.direction * 1.5 * spacing
    return None


def _place_off_shaft(
    outline: ArrowOutline, arrow_style: ArrowStyle, gap: float, spacing: float
) -> tuple[float, float] | None:
    """The x of a mark that the shaft can't hold, and how far above the shaft it stands."""
    reach = min(spacing, abs(outline.head - outline.tail), 110)
    if outline.room >= _ROOM_ABOVE:
        fits = reach >= width(arrow_style.mark, SMALL) + 3
        return (outline.head - outline.direction * reach / 2, 8.5) if fits else None
    if len(arrow_style.mark) > 3 and not arrow_style.note and spacing >= gap + 6:
        # A short arrow among close rows: its weight stands beyond its head.
        return outline.head + outline.direction * (gap / 2 + 1), 0.0
    return None


def draw_arrow(
    canvas: Canvas,
    arrow_style: ArrowStyle,
    ends: tuple[float, float],
    y: float,
    room: float,
    spacing: float,
) -> None:
    """One arrow, with `room` to the next above or below, among lines `spacing` apart."""
    tail, head = ends
    outline = arrow_style.outline(tail, head, room)
    stroke, mark, direction = arrow_style.stroke, arrow_style.mark, outline.direction
    shaft_end, back = outline.draw_heads(canvas, y)
    shaft = [(tail, y, shaft_end, y)]
    place = None
    if mark and room >= _MARK_ROOM:
        gap = 1.15 * width(mark, SMALL) + 5
        if (x := _place_in_shaft(outline, back, gap, spacing)) is None:
            place = _place_off_shaft(outline, arrow_style, gap, spacing)
        else:
            place = x, 0.0
            before, after = x - direction * gap / 2, x + direction * gap / 2
            shaft = [(tail, y, before, y), (after, y, shaft_end, y)]
    canvas.line(arrow_style.layer, stroke, *shaft)
    if place:
        x, lift = place
        canvas.add(Layer.MARKS, Text(x, y - lift, mark, SMALL, stroke.colour, bold=mark != "1"))
    if shows_note(arrow_style, room, spacing):
        anchor = "start" if direction > 0 else "end"
        x = head + direction * 7
        note = Text(x, y, arrow_style.note, SMALL - 0.5, stroke.colour, anchor, bold=True)
        canvas.add(Layer.MARKS, note)
