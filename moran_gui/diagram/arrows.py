"""How an arrow looks: its shaft, heads and mark, with less detail as arrows crowd."""

from collections import deque
from typing import NamedTuple

from moran_engine import Realisation
from moran_engine.events import BENEFICIAL, KINDS, MERGED, NEW_ALLELE, SELECTIVE

from ..scene.arrow_shapes import ArrowOutline
from ..scene.markup import width
from ..scene.shapes import Canvas, Layer, Rect, Stroke, Text
from ..scene.style import SMALL, Style
from .marks import MarkSign, draw_mark
from .palettes import LineagePalette, plain_palette

# The room to the next arrow above or below that a mark needs, within the shaft and above it.
_MARK_ROOM, _ROOM_ABOVE = 10.5, 17
_MOST_PLACES = 4
FAVOURED_MARK = "$1+s$"


class ArrowEvent(NamedTuple):
    """An arrow or a mark, with what colours its tail and head just before it: see `colouring`.

    For a new allele, `parent` is that allele.
    """

    arrow: int
    kind: int
    used: bool
    parent: int
    replaced: int


class ArrowStyle(NamedTuple):
    """How one arrow is drawn. `note` stands beyond its head; `key` names its legend entry.

    With a `sign`, it is a mark of mutation instead, whose note may have a darker `note_colour`.
    """

    stroke: Stroke
    mark: str = ""
    double: bool = False
    note: str = ""
    key: str = ""
    layer: Layer = Layer.ARROWS
    sign: MarkSign | None = None
    note_colour: str = ""

    def outline(self, tail: float, head: float, room: float) -> ArrowOutline:
        return ArrowOutline(self.layer, self.stroke, self.double, tail, head, room)


def shaft_stroke(line: Stroke) -> Stroke:
    return Stroke(line.colour, min(line.width, 0.45 * line.width + 0.75))


def unused_stroke(style: Style) -> Stroke:
    # In the dark it has to stand out against the glow of a lit arrow, which is just as dim.
    return Stroke(style.faded(style.muted, 0.15 if style.dark else 0.42), style.weight)


def neutral_mark(style: Style) -> str:
    """Print has the paper's "1". Among coloured labels it would read as label 1."""
    return "1" if style.monochrome else ""


def mark_style(kind: int, style: Style, silent: bool = False) -> ArrowStyle:
    sign = MarkSign(kind, style.background)
    if silent:
        return ArrowStyle(unused_stroke(style), key="silent", sign=sign)
    return ArrowStyle(Stroke(style.ink, 2 * style.weight), key=KINDS[kind], sign=sign)


def allele_mark_style(state: int, palette: LineagePalette, style: Style) -> ArrowStyle:
    """In the colour of the allele that it makes, and with its number."""
    look, stroke = mark_style(NEW_ALLELE, style), palette.stroke(state)
    note, colour = palette.name(state), style.for_text(stroke.colour)
    return look._replace(stroke=stroke, note=note, note_colour=colour)


def style_of_mark(run: Realisation, index: int, style: Style) -> ArrowStyle:
    if not run.model.has_alleles:
        return mark_style(int(run.events.kind[index]), style)
    state = int(run.states.state(index + 1)[run.events.head[index] - 1])
    return allele_mark_style(state, plain_palette(run, style), style)


def coming_arrow_style(event: ArrowEvent, style: Style, merged: bool) -> ArrowStyle:
    """An arrow that has yet to happen, drawn so as to give nothing away."""
    selective = event.kind == SELECTIVE and not merged
    stroke = Stroke(style.faded(style.muted, 0.15), 1.6 * style.weight)
    if event.kind >= BENEFICIAL:
        return mark_style(event.kind, style)._replace(stroke=stroke, key="")
    return ArrowStyle(stroke, "$s$" if selective else "", selective)


def plain_arrow_style(
    event: ArrowEvent, palette: LineagePalette, style: Style, merged: bool
) -> ArrowStyle:
    """The paper's conventions, in the colour and weight of the parent's line."""
    if event.kind == NEW_ALLELE:
        return allele_mark_style(event.parent, palette, style)
    if event.kind >= BENEFICIAL:
        return mark_style(event.kind, style, silent=not event.used)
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


def _place_in_shaft(outline: ArrowOutline, back: float, gap: float, spacing: float) -> list[float]:
    """Each x that a mark may have within the shaft: between two lines, so as to cover none."""
    length, places = abs(outline.head - outline.tail), []
    reach = min(spacing, length, 110)
    if reach >= gap + abs(outline.head - back) + 12:
        places.append((outline.head - outline.direction * reach + back) / 2)
    if spacing >= gap + 6:
        further = range(1, min(_MOST_PLACES, int(length / spacing + 0.1)))
        places += [outline.head - outline.direction * (n + 0.5) * spacing for n in further]
    return places


def _place_off_shaft(
    outline: ArrowOutline, arrow_style: ArrowStyle, gap: float, spacing: float, turns: bool
) -> tuple[float, float] | None:
    """The x of a mark that the shaft can't hold, and how far before the shaft it stands."""
    reach, length = (
        min(spacing, abs(outline.head - outline.tail), 110),
        width(arrow_style.mark, SMALL),
    )
    middle = outline.head - outline.direction * reach / 2
    if turns and outline.room >= length + 8 and reach >= gap:
        return middle, length / 2 + 5
    if not turns and outline.room >= _ROOM_ABOVE:
        return (middle, 8.5) if reach >= length + 3 else None
    if len(arrow_style.mark) > 3 and not (turns and arrow_style.note) and spacing >= gap + 6:
        # A short arrow among close rows: its weight stands beyond its head, in place of any note.
        return outline.head + outline.direction * (gap / 2 + 1), 0.0
    return None


def _note(outline: ArrowOutline, text: str, y: float, spacing: float, turns: bool) -> Text | None:
    """The label that arrives, beyond the head."""
    size, colour = SMALL - 0.5, outline.stroke.colour
    if turns:
        fits = spacing >= 20 and outline.room >= width(text, size) / 2 + 6
        note = Text(outline.head + outline.direction * 9, y, text, size, colour, bold=True)
    else:
        fits = spacing >= 2 * width(text, SMALL) + 14 and outline.room >= _MARK_ROOM
        anchor = "start" if outline.direction > 0 else "end"
        note = Text(outline.head + outline.direction * 7, y, text, size, colour, anchor, True)
    return note if fits else None


def mark_note(
    look: ArrowStyle, x: float, y: float, room: float, spacing: float, turns: bool
) -> Text | None:
    """The number of a new allele, beside its mark."""
    size, length = SMALL - 0.5, width(look.note, SMALL - 0.5)
    along, across = (length, size) if turns else (size, length)
    if not look.note or spacing < across + 14 or room < along / 2 + 3.5:
        return None
    colour = look.note_colour or look.stroke.colour
    return Text(x + 10 + across / 2, y, look.note, size, colour, bold=True)


class Lettering:
    """Places the texts of arrows in a scene that `turns`, where they reach over to the next.

    Off the rows of arrows, texts may meet in any scene, so there it is `always` at work.
    """

    def __init__(self, turns: bool = False, always: bool = False) -> None:
        self.turns, self._always = turns, always
        self._taken: deque[Rect] = deque(maxlen=_MOST_PLACES)

    def takes(self, text: Text) -> bool:
        """Whether the text has room, which is then its own."""
        if not (self.turns or self._always):
            return True
        seen = text._replace(x=text.y, y=text.x) if self.turns else text
        box = seen._replace(size=1.12 * text.size).box
        if any(map(box.overlaps, self._taken)):
            return False
        self._taken.append(box)
        return True


class Lettered(NamedTuple):
    """Which of an arrow's texts were drawn."""

    mark: bool
    note: bool


def draw_arrow(
    canvas: Canvas,
    arrow_style: ArrowStyle,
    ends: tuple[float, float],
    y: float,
    room: float,
    spacing: float,
    lettering: Lettering | None = None,
) -> Lettered:
    """One arrow, with `room` to the next above or below, among lines `spacing` apart."""
    lettering, (tail, head) = lettering or _LEVEL, ends
    if sign := arrow_style.sign:
        sign = sign._replace(layer=max(sign.layer, arrow_style.layer))
        draw_mark(canvas, sign, arrow_style.stroke, (tail + head) / 2, y, room, spacing)
        note = mark_note(arrow_style, (tail + head) / 2, y, room, spacing, lettering.turns)
        if note and lettering.takes(note):
            canvas.add(Layer.MARKS, note)
        return Lettered(False, False)
    outline, turns = arrow_style.outline(tail, head, room), lettering.turns
    stroke, mark, direction = arrow_style.stroke, arrow_style.mark, outline.direction
    shaft_end, back = outline.draw_heads(canvas, y)
    shaft, texts = [(tail, y, shaft_end, y)], []
    if mark and room >= (width(mark, SMALL) / 2 + 3.5 if turns else _MARK_ROOM):
        gap = SMALL + 1 if turns else 1.15 * width(mark, SMALL) + 5
        text = Text(0, y, mark, SMALL, stroke.colour, bold=mark != "1")
        for x in _place_in_shaft(outline, back, gap, spacing):
            if lettering.takes(placed := text._replace(x=x)):
                before, after = x - direction * gap / 2, x + direction * gap / 2
                shaft, texts = [(tail, y, before, y), (after, y, shaft_end, y)], [placed]
                break
        if not texts and (off := _place_off_shaft(outline, arrow_style, gap, spacing, turns)):
            placed = text._replace(x=off[0], y=y - off[1])
            texts = [placed] if lettering.takes(placed) else []
            if texts and placed.y == y:
                arrow_style = arrow_style._replace(note="")
    canvas.line(arrow_style.layer, stroke, *shaft)
    note = _note(outline, arrow_style.note, y, spacing, turns) if arrow_style.note else None
    notes = [note] if note and lettering.takes(note) else []
    for text in (*texts, *notes):
        canvas.add(Layer.MARKS, text)
    return Lettered(bool(texts), bool(notes))


_LEVEL = Lettering()
