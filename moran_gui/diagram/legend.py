"""The key under the picture. It has room for all of a view's entries, and lists those in use."""

from collections.abc import Sequence
from typing import NamedTuple

from moran_engine.events import BENEFICIAL, DELETERIOUS, NEW_ALLELE

from ..scene.markup import width, wrapped
from ..scene.shapes import Canvas, Layer, Rect, Stroke, Text
from ..scene.style import SMALL, Style
from .arrows import ArrowStyle, draw_arrow, mark_style, neutral_mark, unused_stroke
from .details import Detail
from .marks import pruning_square
from .palettes import allele_palette
from .request import PictureRequest

_SIZE, _ROW, _GAP = SMALL + 0.5, 19.0, 16.0
_SWATCH, _MARKED_SWATCH, _MARK_SWATCH = 30.0, 52.0, 20.0
_WIDEST_ASIDE, _ASIDE_GAP, _ASIDE_ROW = 210.0, 10.0, 17.0


class PrunedLine(NamedTuple):
    """A line that ends in the square of a pruning."""

    line: Stroke


class Band(NamedTuple):
    """A broad line. Its `edges` are those of a slightly broader line under it."""

    fill: Stroke
    edges: Stroke | None


class Entry(NamedTuple):
    """A text with its swatch: an arrow, a line, a ramp of colours, or nothing.

    It is listed if its `key` is empty, or if something with that key was drawn.
    """

    text: str
    swatch: ArrowStyle | Stroke | PrunedLine | Band | tuple[str, ...] | None = None
    key: str = ""
    literal: bool = False
    indent: float = 0

    @property
    def swatch_width(self) -> float:
        if self.swatch is None or self.indent:
            return self.indent
        if isinstance(self.swatch, ArrowStyle):
            if self.swatch.sign:
                return _MARK_SWATCH
            return _MARKED_SWATCH if self.swatch.mark else _SWATCH + 4
        return _SWATCH


def mark_entries(request: PictureRequest, with_silent: bool = False) -> list[Entry]:
    if not request.run.model.mutates:
        return []
    if request.run.model.has_alleles:
        look = mark_style(NEW_ALLELE, request.style)
        return [Entry("mutation to a new allele", look, look.key)]
    looks = {
        "mutation to A": mark_style(BENEFICIAL, request.style),
        "mutation to B": mark_style(DELETERIOUS, request.style),
    }
    if with_silent:
        looks["changes nothing"] = mark_style(DELETERIOUS, request.style, silent=True)
    return [Entry(text, look, look.key) for text, look in looks.items()]


def arrow_entries(request: PictureRequest, merged: bool) -> list[Entry]:
    stroke = request.style.thin(request.style.ink)
    marked = request.options.marks
    plain_mark, selective_mark = (neutral_mark(request.style), "$s$") if marked else ("", "")
    entries = []
    if merged or request.run.merged:
        favoured = "lower label to higher" if request.run.has_labels else "A to B"
        entries += [
            Entry(f"weight $1+s$: {favoured}", None, "1+s"),
            Entry("weight 1: any other arrow", None, "1"),
        ]
    if not merged:
        neutral = "neutral" if request.run.model.selection else "a birth"
        entries += [
            Entry(neutral, ArrowStyle(stroke, plain_mark), "neutral"),
            Entry("selective", ArrowStyle(stroke, selective_mark, True), "selective"),
        ]
    if not request.run.model.has_types and marked:
        noun = request.run.model.states.value
        entries.append(Entry(f"bold numeral: the {noun} that arrives", None, "note"))
    if request.options.unused:
        entries.append(
            Entry(
                "unused", ArrowStyle(unused_stroke(request.style), selective_mark, True), "unused"
            )
        )
    return entries + mark_entries(request, request.options.unused)


def role_entries(request: PictureRequest, defining: str = "defining") -> list[Entry]:
    stroke = request.style.thin(request.style.ink)
    entries = {
        Detail.DEFINING: Entry(defining, ArrowStyle(stroke._replace(dash="dashed")), "defining"),
        Detail.EXTERNAL: Entry(
            "external pair", ArrowStyle(stroke._replace(dash="dotted")), "external"
        ),
    }
    return [entry for detail, entry in entries.items() if request.shows(detail)]


def type_entries(style: Style, first: str, second: str) -> list[Entry]:
    return [Entry(first, style.bold(style.strong)), Entry(second, style.thin(style.weak))]


def state_entries(request: PictureRequest) -> list[Entry]:
    style = request.style
    selects = request.run.model.selection > 0
    if request.run.model.has_types:
        return type_entries(style, "A, more fit" if selects else "A", "B")
    if request.run.model.has_alleles:
        return [Entry("the first allele, 0", allele_palette(1, style).stroke(1))]
    if request.run.size == 1:
        return []
    ramp = tuple(style.on_ramp(part / 7) for part in range(8))
    text = f"labels 1{' (most fit)' if selects else ''} to {request.run.size}"
    return [Entry(text, ramp, "map" if style.monochrome else "")]


def _rows(
    entries: Sequence[Entry], room: float, aside: bool = False
) -> list[list[tuple[Entry, float]]]:
    """Each entry with the width that it needs. `aside`, a row has only one."""
    rows: list[list[tuple[Entry, float]]] = []
    filled, indent = room, max((entry.swatch_width for entry in entries), default=0)
    for whole in entries:
        if aside and whole.swatch:
            whole = whole._replace(indent=indent)
        for text in wrapped(whole.text, _SIZE, room - whole.swatch_width, whole.literal):
            entry = whole._replace(text=text)
            whole = whole._replace(swatch=None)
            needs = entry.swatch_width + width(text, _SIZE, entry.literal)
            if aside or filled + needs > room:
                rows.append([])
                filled = 0
            rows[-1].append((entry, needs))
            filled += needs + _GAP
    return rows


def legend_height(entries: Sequence[Entry], room: float) -> float:
    return _ROW * len(_rows(entries, room))


def legend_width(entries: Sequence[Entry], page_width: float) -> float:
    """For a legend that stands aside."""
    rows = _rows(entries, min(_WIDEST_ASIDE, 0.3 * page_width), True)
    return _ASIDE_GAP + 1 + max((needs for row in rows for _, needs in row), default=0)


def fits_aside(entries: Sequence[Entry], rect: Rect) -> bool:
    return _ASIDE_ROW * len(_rows(entries, rect.width - _ASIDE_GAP, True)) <= rect.height


def draw_legend(
    canvas: Canvas, entries: Sequence[Entry], rect: Rect, style: Style, aside: bool = False
) -> None:
    rows = _rows(entries, rect.width - _ASIDE_GAP if aside else rect.width, aside)
    widest = max((sum(needs + _GAP for _, needs in row) - _GAP for row in rows), default=0)
    for number, row in enumerate(rows):
        x, y = rect.centre - widest / 2, rect.y + (number + 0.5) * _ROW
        if aside:
            x, y = rect.x + _ASIDE_GAP, rect.middle + (number + 0.5 - len(rows) / 2) * _ASIDE_ROW
        for entry, needs in row:
            swatch, end = entry.swatch, x + entry.swatch_width - 7
            if isinstance(swatch, ArrowStyle):
                draw_arrow(canvas, swatch._replace(layer=Layer.LEGEND), (x, end), y, _ROW, 100)
            elif isinstance(swatch, Stroke):
                canvas.line(Layer.LEGEND, swatch, (x, y, end, y))
            elif isinstance(swatch, PrunedLine):
                canvas.line(Layer.LEGEND, swatch.line, (x + 12, y, end, y))
                canvas.add(Layer.LEGEND, pruning_square(style, x + 6, y, 6, is_marked=False))
            elif isinstance(swatch, Band):
                for stroke in filter(None, (swatch.edges, swatch.fill)):
                    canvas.line(Layer.LEGEND, stroke, (x, y, end, y))
            elif swatch:
                step = (end - x) / len(swatch)
                for index, colour in enumerate(swatch):
                    left = x + index * step
                    canvas.line(Layer.LEGEND, Stroke(colour, 8), (left, y, left + step, y))
            left = x + entry.swatch_width
            text = Text(left, y, entry.text, _SIZE, style.muted, "start", literal=entry.literal)
            canvas.add(Layer.LEGEND, text)
            x += needs + _GAP
