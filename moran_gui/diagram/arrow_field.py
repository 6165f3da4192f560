"""All the arrows of a panel: when each shows, and where it can be pointed at."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from moran_engine.compiled import Array

from ..scene.arrow_shapes import HEAD_ROOM
from ..scene.shapes import Rect
from ..scene.timed import FliesIn, Pinned, ShapeId
from .arrows import ArrowEvent, ArrowStyle, draw_arrow, shows_note
from .builder import SceneBuilder
from .panel import Panel

# The style of an arrow, or None to leave it out.
ArrowStyler = Callable[[ArrowEvent], ArrowStyle | None]

# An arrow is in flight while the present is within this many rows above it.
_FLIGHT_ROWS = 0.55
_POINTING_REACH = 6.0


def arrow_id(panel: Panel, arrow: int) -> ShapeId:
    return "arrow", panel.number, arrow


def _events(panel: Panel, arrows: Array) -> list[ArrowEvent]:
    used, parent, replaced, _ = panel.run.reading
    columns = (panel.run.arrows.kind, used, parent, replaced)
    rows = zip(arrows.tolist(), *(column[arrows].tolist() for column in columns), strict=True)
    return [ArrowEvent(*row) for row in rows]


def _rooms(panel: Panel, ys: Array) -> list[float]:
    """For each arrow, the distance to the nearer of its neighbours."""
    gaps = np.diff(ys, prepend=-np.inf, append=np.inf)
    # Among arrows that can be told apart, one that is crowded by chance keeps a small head.
    least = HEAD_ROOM if panel.row >= HEAD_ROOM or panel.dense else 0
    return list(np.maximum(np.minimum(gaps[:-1], gaps[1:]), least).tolist())


def _ends(panel: Panel, arrows: Array) -> Iterator[tuple[float, float]]:
    field = panel.run.arrows
    return zip(
        panel.xs(field.tail[arrows]).tolist(), panel.xs(field.head[arrows]).tolist(), strict=True
    )


def draw_arrows(
    builder: SceneBuilder,
    panel: Panel,
    style_of: ArrowStyler,
    arrows: Array | None = None,
    with_future: bool = False,
) -> None:
    """Draw the panel's arrows, or only `arrows`. Each shows once it has happened, or always."""
    if arrows is None:
        arrows = panel.no_arrows if panel.dense else panel.drawn_arrows
    ys = panel.ys(arrows)
    last_moment, flight = builder.moments[1], _FLIGHT_ROWS * panel.row
    lowest_needed = panel.y(panel.axis.level_at(last_moment)) + flight
    rows = zip(
        _events(panel, arrows), _ends(panel, arrows), ys.tolist(), _rooms(panel, ys), strict=True
    )
    for event, ends, y, room in rows:
        start = -math.inf if with_future else event.arrow + 1
        if start > last_moment and y >= lowest_needed:
            break
        arrow_style = style_of(event)
        if arrow_style is None or not panel.is_drawn(y):
            continue
        if not builder.request.options.marks:
            arrow_style = arrow_style._replace(mark="", note="")
        flies = not (with_future or panel.dense)
        motion = FliesIn(y, arrow_style.outline(*ends, room), flight) if flies else Pinned(y)
        shape = builder.scene.shape(arrow_id(panel, event.arrow), motion, start)
        draw_arrow(shape, arrow_style, ends, y, room, panel.spacing)
        builder.list_in_legend(arrow_style.key, start)
        if shows_note(arrow_style, room, panel.spacing):
            builder.list_in_legend("note", start)


def arrow_regions(panel: Panel) -> Iterator[tuple[int, Rect]]:
    """Each arrow that can be told apart, with the region in which the pointer is on it."""
    arrows = panel.no_arrows if panel.dense else panel.drawn_arrows
    for arrow, (tail, head), y in zip(
        arrows.tolist(), _ends(panel, arrows), panel.ys(arrows).tolist(), strict=True
    ):
        left = min(tail, head) + 2
        yield arrow, Rect(left, y - _POINTING_REACH, abs(head - tail) - 4, 2 * _POINTING_REACH)
