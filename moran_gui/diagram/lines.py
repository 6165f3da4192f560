"""The vertical lines of a panel, which grow down to the present."""

from collections.abc import Callable, Iterator

import numpy as np

from moran_engine.events import History

from ..scene.shapes import Box, Layer, Rect, Segment, Stroke
from ..scene.timed import Cropped, Side
from .builder import SceneBuilder
from .maps import draw_descent_map
from .palettes import LineagePalette, colouring
from .panel import OFF_PAGE, Panel
from .pedigree import draw_pedigree

_LEAST_GUIDE_SPACING = 5


def stretches_between(
    panel: Panel, history: History, heights: tuple[float, float]
) -> Iterator[tuple[int, int, int, Segment]]:
    """Each stretch of constant value: its position, the arrow that began it, its value and ends."""
    upper = max(heights[0], panel.drawn_heights[0])
    lower = min(heights[1], panel.drawn_heights[1])
    position, value, begin, end, xs = panel.stretches(history)
    tops = np.full(len(begin), upper, float)
    bottoms = np.full(len(begin), lower, float)
    tops[begin >= 0] = np.maximum(panel.ys(begin[begin >= 0]), upper)
    bottoms[end >= 0] = np.minimum(panel.ys(end[end >= 0]), lower)
    seen = (bottoms > tops) & (abs(xs) < OFF_PAGE)
    columns = (position, begin, value, xs, tops, bottoms)
    for line, arrow, held, x, top, bottom in zip(
        *(column[seen].tolist() for column in columns), strict=True
    ):
        yield line, arrow, held, (x, top, x, bottom)


def draw_stretches(
    builder: SceneBuilder,
    panel: Panel,
    name: str,
    history: History,
    stroke_of: Callable[[int], Stroke | None],
    side: Side = Side.PAST,
    heights: tuple[float, float] = (-np.inf, np.inf),
    layer: Layer = Layer.LINES,
) -> None:
    """Draw the stretches of a history that lie between two heights, on one side of the present."""
    if side is Side.PAST:
        heights = heights[0], min(heights[1], panel.moment_y(builder.moments[1]))
    motion = Cropped(side)
    for position, arrow, value, segment in stretches_between(panel, history, heights):
        if stroke := stroke_of(value):
            shape = builder.scene.shape((name, panel.number, position, arrow), motion)
            shape.line(layer, stroke, segment)


def draw_guides(builder: SceneBuilder, panel: Panel, side: Side = Side.FUTURE) -> None:
    """Faint lines, where nothing has happened yet."""
    shape = builder.scene.shape(("guides", panel.number), Cropped(side))
    rect, faint = panel.rect, Stroke(builder.style.faint)
    top, bottom = panel.drawn_heights
    if panel.spacing < _LEAST_GUIDE_SPACING or panel.gathered:
        shape.add(Layer.GUIDES, Box(Rect(rect.x, top, rect.width, bottom - top), 0, None, faint))
    else:
        xs = map(panel.slot_x, panel.slots)
        shape.line(Layer.GUIDES, faint, *((x, top, x, bottom) for x in xs))


def draw_lines(builder: SceneBuilder, panel: Panel, palette: LineagePalette) -> None:
    """The lines of descent down to the present, and guides below it."""
    draw_guides(builder, panel)
    if panel.pedigree:
        draw_pedigree(
            builder, panel, colouring(panel.run), np.append(0, palette.classes), palette.strokes
        )
    elif panel.mapped:
        draw_descent_map(builder, panel, palette)
    else:
        draw_stretches(builder, panel, "line", colouring(panel.run), palette.stroke)
