"""The arrows: shaft, head and mark, with less detail as they crowd."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from moran_engine.arrows import MERGED, SELECTIVE
from moran_engine.compiled import Array

from ..scene.markup import width
from ..scene.shapes import Layer, Scene, Stroke, Text
from ..scene.style import SMALL, Style
from .palettes import LineagePalette
from .panel import Panel
from .request import PictureRequest

# An arrow is in flight while the present is within this many rows above it.
_FLIGHT = 0.55
_MARK_ROOM, _HEAD_ROOM = 10.5, 3.0


class Event(NamedTuple):
    """An arrow of the run, with the founders at its tail and head just before it."""

    number: int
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


def shaft_stroke(line: Stroke) -> Stroke:
    return Stroke(line.colour, min(line.width, 0.45 * line.width + 0.75))


def unused_stroke(style: Style) -> Stroke:
    return Stroke(style.faded(style.muted, 0.42), style.weight)


def plain_arrow_style(
    event: Event, palette: LineagePalette, style: Style, merged: bool
) -> ArrowStyle:
    """The paper's conventions, in the colour and weight of the parent's line."""
    if not event.used:
        return ArrowStyle(unused_stroke(style), "$s$", True, key="unused")
    stroke = shaft_stroke(palette.stroke(event.parent))
    parent, replaced = palette.rank_of(event.parent), palette.rank_of(event.replaced)
    note = palette.name(event.parent) if parent != replaced and not palette.letters else ""
    if merged or event.kind == MERGED:
        favoured = parent < replaced
        return ArrowStyle(
            stroke, "$1+s$" if favoured else "1", False, note, "1+s" if favoured else "1"
        )
    if event.kind == SELECTIVE:
        return ArrowStyle(stroke, "$s$", True, note, "selective")
    return ArrowStyle(stroke, "1", False, note, "neutral")


def _shows_note(arrow_style: ArrowStyle, room: float, spacing: float) -> bool:
    return (
        bool(arrow_style.note)
        and room >= _MARK_ROOM
        and spacing >= 2 * width(arrow_style.note, SMALL) + 14
    )


def draw_arrow(
    scene: Scene,
    arrow_style: ArrowStyle,
    ends: tuple[float, float],
    y: float,
    room: float,
    spacing: float,
) -> None:
    """One arrow, with `room` to the next above or below, among lines `spacing` apart."""
    tail, head = ends
    way, stroke = (1 if head > tail else -1), arrow_style.stroke
    if room < _HEAD_ROOM:
        scene.line(arrow_style.layer, stroke, (tail, y, head, y))
        return
    half = min(3.2 + 0.55 * stroke.width, 0.5 * room)
    length = min(2.1 * half, abs(head - tail) / (2.6 if arrow_style.double else 1.6))
    tip = head - way * 1.2
    for _ in range(1 + arrow_style.double):
        back = tip - way * length
        scene.polygon(
            arrow_style.layer, stroke.colour, [(tip, y), (back, y - half), (back, y + half)]
        )
        tip -= way * length * 0.8
    if room < _MARK_ROOM:
        scene.line(arrow_style.layer, stroke, (tail, y, tip, y))
        return
    # The mark sits between two lines, so that it never covers one: within the shaft, in the last
    # gap or the one before, if it can; else above it.
    gap, reach = 1.15 * width(arrow_style.mark, SMALL) + 5, min(spacing, abs(head - tail), 110)
    x, height = (head - way * reach + back) / 2, y
    fits = reach >= gap + abs(head - back) + 12
    if not fits and spacing >= gap + 6 and abs(head - tail) > 1.9 * spacing:
        x, fits = head - way * 1.5 * spacing, True
    if arrow_style.mark and fits:
        before, after = x - way * gap / 2, x + way * gap / 2
        scene.line(arrow_style.layer, stroke, (tail, y, before, y), (after, y, tip, y))
    else:
        scene.line(arrow_style.layer, stroke, (tail, y, tip, y))
        x, height = head - way * reach / 2, y - 8.5
        if room < 17 and len(arrow_style.mark) > 3 and not arrow_style.note and spacing >= gap + 6:
            # A short arrow among close rows: its weight stands beyond its head.
            x, height = head + way * (gap / 2 + 1), y
    if arrow_style.mark and (
        height == y or (room >= 17 and reach >= width(arrow_style.mark, SMALL) + 3)
    ):
        mark = Text(
            x, height, arrow_style.mark, SMALL, stroke.colour, "middle", arrow_style.mark != "1"
        )
        scene.add(Layer.MARKS, mark)
    if _shows_note(arrow_style, room, spacing):
        anchor = "start" if way > 0 else "end"
        note = Text(
            head + way * 7, y, arrow_style.note, SMALL - 0.5, stroke.colour, anchor, bold=True
        )
        scene.add(Layer.MARKS, note)


def events_of(panel: Panel, indices: Array) -> list[Event]:
    used, parent, replaced, _ = panel.run.reading
    columns = (panel.run.arrows.kind, used, parent, replaced)
    rows = zip(indices.tolist(), *(column[indices].tolist() for column in columns), strict=True)
    return [Event(*row) for row in rows]


def draw_arrows(
    scene: Scene,
    panel: Panel,
    request: PictureRequest,
    style_of: Callable[[Event], ArrowStyle | None],
    indices: Array | None = None,
    with_future: bool = False,
) -> set[str]:
    """Draw the arrows in view, or only `indices`. Return the legend keys of what was drawn."""
    if indices is None:
        indices = panel.in_view[:0] if panel.dense else panel.in_view
    ys = panel.ys(indices)
    gaps = np.diff(ys, prepend=-np.inf, append=np.inf)
    # Among arrows that can be told apart, one that is crowded by chance keeps a small head.
    least = _HEAD_ROOM if panel.row >= _HEAD_ROOM or panel.dense else 0
    rooms = np.maximum(np.minimum(gaps[:-1], gaps[1:]), least).tolist()
    tails, heads = (panel.xs(end[indices]).tolist() for end in panel.run.arrows.columns[1:3])
    keys, flight = set(), _FLIGHT * panel.row if request.flying and not panel.dense else 0
    front = panel.y(panel.level)
    for event, tail, head, y, room in zip(
        events_of(panel, indices), tails, heads, ys.tolist(), rooms, strict=True
    ):
        future = event.number >= panel.count and not with_future
        if future and y - front >= flight:
            break
        arrow_style = style_of(event)
        if arrow_style is None or not panel.rect.y <= (front if future else y) <= panel.rect.bottom:
            continue
        if future:
            head, y = tail + (head - tail) * (1 - ((y - front) / flight) ** 1.6), front
        if future or not request.options.marks:
            arrow_style = arrow_style._replace(mark="", note="")
        draw_arrow(scene, arrow_style, (tail, head), y, room, panel.spacing)
        keys.add(arrow_style.key)
        if _shows_note(arrow_style, room, panel.spacing):
            keys.add("note")
    return keys


def draw_glow(scene: Scene, panel: Panel, style: Style, index: int | None) -> None:
    """Light up one arrow."""
    if index is None or panel.gathered:
        return
    arrow, y = panel.run.arrows[index], float(panel.ys(np.array([index]))[0])
    if panel.rect.y <= y <= panel.rect.bottom:
        glow = Stroke(style.glow, min(14.0, max(6.0, panel.row)))
        scene.line(Layer.HIGHLIGHTS, glow, (panel.x(arrow.tail), y, panel.x(arrow.head), y))
