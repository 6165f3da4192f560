"""The ledger under a run and its image: the arrows across the sides, and what they weigh."""

import math
from collections.abc import Iterable
from itertools import chain, repeat
from typing import NamedTuple

from moran_engine.arguments import Ledger

from ..scene.markup import counted, from_logarithm, readable, signed, width
from ..scene.shapes import Box, Layer, Rect, Stroke, Text
from ..scene.style import SMALL, TEXT
from .builder import SceneBuilder
from .details import Detail
from .page import Extra

_HEIGHT, _TOTAL_HEIGHT = 78.0, 25.0
_MOST_CHIPS = 10


class _Chip(NamedTuple):
    """A boxed factor, drawn with the dashes of its arrow."""

    text: str
    dash: str
    cancelled: bool = False


def _power(exponent: int) -> str:
    return "(1+s)" if exponent == 1 else f"(1+s)^{{{signed(exponent)}}}"


def _draw_chips(builder: SceneBuilder, rect: Rect, chips: Iterable[_Chip]) -> None:
    """From the left, as many as fit."""
    scene, style = builder.page.canvas, builder.style
    x, y = rect.x, rect.middle
    for number, (text, dash, cancelled) in enumerate(chips):
        size = 1.15 * width(text, SMALL) + 12
        if x + size > rect.right - 24 or number == _MOST_CHIPS:
            scene.add(Layer.LABELS, Text(x, y, "…", SMALL, style.muted, "start"))
            return
        colour = style.muted if cancelled else style.ink
        scene.add(Layer.LABELS, Box(Rect(x, y - 9.5, size, 19), 4, None, Stroke(colour, 1, dash)))
        scene.add(Layer.LABELS, Text(x + size / 2, y, text, SMALL, colour))
        x += size + 5


def take_ledger_room(builder: SceneBuilder) -> Rect | None:
    if not (builder.request.shows(Detail.LEDGER) and builder.keeps(Extra.LEDGER)):
        return None
    return builder.page.take_bottom(_HEIGHT if builder.keeps(Extra.LEDGER_ROWS) else _TOTAL_HEIGHT)


def _draw_rows(builder: SceneBuilder, rect: Rect, ledger: Ledger, defining_exponent: int) -> None:
    scene, style = builder.page.canvas, builder.style
    won, lost = f"${_power(defining_exponent)}$", f"${_power(-defining_exponent)}$"
    pairs = f"{counted(ledger.cancelled_pairs, 'pair')} cancelled"
    rows = {
        f"{ledger.defining:,} dashed": chain(repeat(_Chip(won, "dashed"), ledger.defining)),
        pairs: chain(
            repeat(_Chip(lost, "dotted"), ledger.open_pairs),
            repeat(_Chip(f"{lost} × {won} = 1", "dotted", True), ledger.cancelled_pairs),
        ),
    }
    indent = max(112.0, width(pairs, SMALL + 1) + 10)
    for number, (text, chips) in enumerate(rows.items()):
        top = rect.y + 6 + 23 * number
        scene.add(Layer.LABELS, Text(rect.x, top + 10, text, SMALL + 1, style.muted, "start"))
        _draw_chips(builder, Rect(rect.x + indent, top, rect.width - indent, 20), chips)


def weight_ratio(ledger: Ledger, selection: float) -> str:
    return from_logarithm(ledger.exponent * math.log1p(selection), 4)


def draw_ledger(
    builder: SceneBuilder, rect: Rect, ledger: Ledger, defining_exponent: int, law: str | None
) -> None:
    """A defining arrow counts (1+s)^`defining_exponent`. `law` is the last exponent in symbols."""
    page, words = builder.page, builder.request.directions
    rule = rect.x, rect.y + 2, rect.right, rect.y + 2
    page.canvas.line(Layer.GUIDES, Stroke(builder.style.faint), rule)
    if rect.height > _TOTAL_HEIGHT:
        _draw_rows(builder, rect, ledger, defining_exponent)
    selection = builder.request.run.model.selection
    total = f"{_power(ledger.exponent)} = {weight_ratio(ledger, selection)}"
    if law is None:
        name, ratio = "Ledger so far", f"{words.second_picture} over {words.first_picture}"
    else:
        name, ratio = "Ledger", f"{words.second_picture} weight over {words.first_picture}"
        total = f"(1+s)^{{{law}}} = {total}"
    bare, at = f"{name}, {ratio}: ${total}$", f" at $s = {readable(selection)}$"
    texts = [bare + at]
    if rect.height <= _TOTAL_HEIGHT:
        parts = {
            counted(ledger.defining, "dashed arrow"): ledger.defining,
            counted(ledger.open_pairs, "dotted arrow"): ledger.open_pairs,
        }
        listed = " and ".join(words for words, number in parts.items() if number)
        counts = f", from {listed}" if listed else ""
        texts = [bare + at + counts, f"{name}: ${total}${at}{counts}", *texts]
    text = next((one for one in texts if width(one, TEXT) <= rect.width), bare)
    row = Rect(rect.x, rect.bottom - _TOTAL_HEIGHT + 2, rect.width, 22)
    page.write(text, row, size=TEXT + 1, part=Extra.LEDGER)
