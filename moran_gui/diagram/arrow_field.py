"""All the arrows of a panel: when each shows, and where it can be pointed at."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from moran_engine.compiled import Array

from ..scene.arrow_shapes import HEAD_ROOM
from ..scene.shapes import Rect
from ..scene.timed import FliesIn, Pinned, ShapeId
from .arrows import (
    FAVOURED_MARK,
    ArrowEvent,
    ArrowStyle,
    Lettering,
    coming_arrow_style,
    draw_arrow,
)
from .builder import SceneBuilder
from .details import Detail
from .marks import MARK_RADIUS
from .palettes import colouring
from .panel import Panel

# The style of an arrow, or None to leave it out.
ArrowStyler = Callable[[ArrowEvent], ArrowStyle | None]

# An arrow is in flight while the present is within this many rows above it.
_FLIGHT_ROWS = 0.55
_POINTING_REACH = 6.0
_FULL_HEAD_ROOM, _MOST_COMPARED = 9.0, 400


def arrow_id(panel: Panel, arrow: int) -> ShapeId:
    return "arrow", panel.number, arrow


def _events(panel: Panel, arrows: Array) -> list[ArrowEvent]:
    run = panel.run
    used, parent, replaced = (column[arrows] for column in run.reading[:3])
    if run.model.mutates and len(arrows):
        before, each = colouring(run).states(arrows), np.arange(len(arrows))
        parent, replaced = (before[each, end[arrows] - 1] for end in run.events.columns[1:3])
        if run.model.has_alleles:
            after = colouring(run).states(arrows + 1)
            parent = after[each, run.events.head[arrows] - 1]
    columns = (arrows, run.events.kind[arrows], used, parent, replaced)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return [ArrowEvent(*row) for row in rows]


def _head_rooms(panel: Panel, arrows: Array, ys: Array) -> Array:
    """The distance to the nearest arrow that passes an arrow's head, as far as a head needs it."""
    tails, heads = panel.arrow_ends(arrows)
    low, high = np.minimum(tails, heads), np.maximum(tails, heads)
    # Halfway to the next line, as the heads stand before the line that they hit.
    place = heads - np.sign(heads - tails) * panel.spacing / 2
    distances = np.abs(ys[:, None] - ys)
    passes = (low <= place[:, None]) & (place[:, None] <= high) & ~np.eye(len(ys), dtype=bool)
    rooms: Array = distances.min(axis=1, initial=_FULL_HEAD_ROOM, where=passes)
    return rooms


def _rooms(panel: Panel, arrows: Array, ys: Array) -> Array:
    """For each arrow, the distance to the nearer of its neighbours."""
    gaps = np.diff(ys, prepend=-np.inf, append=np.inf)
    # Among arrows that can be told apart, one that is crowded by chance keeps a small head.
    least = HEAD_ROOM if panel.arrow_gap >= HEAD_ROOM or panel.dense else 0
    rooms: Array = np.maximum(np.minimum(gaps[:-1], gaps[1:]), least)
    # In true time two arrows are often close, but seldom on the same lines.
    if not panel.axis.even and least and len(ys) <= _MOST_COMPARED:
        rooms = np.maximum(rooms, np.minimum(_head_rooms(panel, arrows, ys), panel.arrow_gap))
    return rooms


def _ends(panel: Panel, arrows: Array) -> Iterator[tuple[float, float]]:
    tails, heads = panel.arrow_ends(arrows)
    return zip(tails.tolist(), heads.tolist(), strict=True)


def draw_arrows(
    builder: SceneBuilder,
    panel: Panel,
    style_of: ArrowStyler,
    arrows: Array | None = None,
    with_future: bool = False,
    chosen: Array | None = None,
) -> None:
    """Draw the panel's arrows, or only `arrows`. Each shows once it has happened, or always.

    With the mask `chosen`, the others are left out, but still take their room.
    """
    if arrows is None:
        arrows = panel.drawn_arrows
    ys = panel.ys(arrows)
    rooms = _rooms(panel, arrows, ys)
    if chosen is not None:
        arrows, ys, rooms = arrows[chosen], ys[chosen], rooms[chosen]
    last_moment, flight = builder.moments[1], _FLIGHT_ROWS * panel.arrow_gap
    lowest_needed = panel.y(panel.axis.level_at(last_moment)) + flight
    rows = zip(
        _events(panel, arrows), _ends(panel, arrows), ys.tolist(), rooms.tolist(), strict=True
    )
    options = builder.request.options
    ahead = options.ahead and not with_future
    lettering, coming_lettering = Lettering(panel.turns), Lettering(panel.turns)
    for event, (tail, head), y, room in rows:
        start = -math.inf if with_future else event.arrow + 1
        if start > last_moment and y >= lowest_needed and not ahead:
            break
        arrow_style = style_of(event)
        ends = panel.within(tail), panel.within(head)
        if arrow_style is None or not panel.is_drawn(y):
            continue
        if ends[0] == ends[1] and not (arrow_style.sign and ends[1] == head):
            continue
        if ends[1] != head:
            # Its head is out of view, and with no room an arrow is only a shaft.
            room = 0.0
        if ahead and start > builder.moments[0]:
            coming = coming_arrow_style(event, builder.style, builder.draws_merged)
            shape = builder.scene.shape(("coming", panel.number, event.arrow), Pinned(y), end=start)
            draw_arrow(shape, coming, ends, y, room, panel.spacing, coming_lettering)
        if not options.marks:
            arrow_style = arrow_style._replace(mark="", note="")
        elif arrow_style.mark == FAVOURED_MARK and Detail.WEIGHTS in options.hidden:
            arrow_style = arrow_style._replace(mark="")
        flies = not (with_future or panel.dense or arrow_style.sign)
        motion = FliesIn(y, arrow_style.outline(*ends, room), flight) if flies else Pinned(y)
        shape = builder.scene.shape(arrow_id(panel, event.arrow), motion, start)
        lettered = draw_arrow(shape, arrow_style, ends, y, room, panel.spacing, lettering)
        if arrow_style.mark and not lettered.mark:
            builder.lacking_marks += 1
        builder.list_in_legend(arrow_style.key, start)
        if lettered.mark:
            builder.list_in_legend("mark", start)
        if lettered.note:
            builder.list_in_legend("note", start)


def arrow_regions(panel: Panel) -> Iterator[tuple[int, Rect]]:
    """Each arrow that can be told apart, with the region in which the pointer is on it."""
    arrows = panel.drawn_arrows
    for arrow, (tail, head), y in zip(
        arrows.tolist(), _ends(panel, arrows), panel.ys(arrows).tolist(), strict=True
    ):
        left, right = panel.within(min(tail, head)), panel.within(max(tail, head))
        if panel.run.is_mark(arrow):
            left, right = left - MARK_RADIUS - 4, right + MARK_RADIUS + 4
        yield arrow, Rect(left + 2, y - _POINTING_REACH, right - left - 4, 2 * _POINTING_REACH)
