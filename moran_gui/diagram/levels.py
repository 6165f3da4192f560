"""The lines of a pruned lookdown graph sorted onto their levels, beside a panel."""

import numpy as np

from moran_engine.lineages import PrunedGraph

from ..scene.shapes import Canvas, Layer, Rect, Stroke, Text
from ..scene.style import SMALL, Style
from ..scene.timed import Cropped, Pinned, Side
from .arrows import mark_style
from .builder import SceneBuilder
from .marks import draw_mark
from .panel import Panel
from .ruler import round_step

_LEAST_SPACING = 4.0
# A line changes its level over at most this height.
_BEND = 9.0


def immune_stroke(style: Style) -> Stroke:
    return Stroke(style.faded(style.accent, 0.62), 9 * style.weight)


def has_room_for_levels(panel: Panel, rect: Rect, most: int) -> bool:
    return not panel.dense and rect.width / most >= _LEAST_SPACING


class _Column:
    """Where each level lies."""

    def __init__(self, panel: Panel, rect: Rect, most: int) -> None:
        self.panel, self.rect, self.most = panel, rect, max(2, most)
        self.spacing = rect.width / self.most

    def x(self, level: int) -> float:
        # With time to the right, level 1 is at the foot.
        part = (level - 0.5) * self.spacing
        return self.rect.right - part if self.panel.turns else self.rect.x + part

    def draw_axis(self, canvas: Canvas, style: Style) -> None:
        panel, rect = self.panel, self.rect
        y = panel.bottom_row + panel.state_reach + 10
        canvas.add(
            Layer.LABELS, Text(rect.centre, y, "level", SMALL + 1, style.muted, upright=panel.turns)
        )
        step = max(1, int(round_step((panel.extent(str(self.most), SMALL)[0] + 4) / self.spacing)))
        for level in range(step, self.most + 1, step):
            x = self.x(level)
            canvas.line(Layer.GUIDES, Stroke(style.faint), (x, rect.y, x, rect.bottom))
            canvas.add(Layer.LABELS, Text(x, rect.bottom + 12, str(level), SMALL, style.muted))


def draw_levels(
    builder: SceneBuilder,
    panel: Panel,
    rect: Rect,
    graph: PrunedGraph,
    most: int,
    stroke: Stroke,
    bottom: float,
    side: Side,
) -> None:
    """There are at `most` so many levels. The graph ends at the height `bottom`."""
    style, column = builder.style, _Column(panel, rect, most)
    column.draw_axis(builder.scene, style)
    top, bottom = panel.drawn_heights[0], min(bottom, panel.drawn_heights[1])
    if bottom <= top:
        return
    first, last = map(panel.count_above, panel.drawn_levels)
    events = first + np.flatnonzero(graph.events[first:last])
    heights = [top, *np.clip(panel.ys(events), top, bottom).tolist(), bottom]
    counts = [first, *(events + 1).tolist()]
    stroke = stroke._replace(width=min(stroke.width, 0.5 * column.spacing))
    band = immune_stroke(style)
    band = band._replace(width=min(band.width, 0.9 * column.spacing, 0.9 * panel.spacing))
    shape = builder.scene.shape(("levels",), Cropped(side))
    orders = [graph.levels(count) for count in counts]
    for number, (count, order) in enumerate(zip(counts, orders, strict=True)):
        upper, lower = heights[number : number + 2]
        joins = _joins(panel, graph, counts, orders, number)
        bend = lower - min(_BEND, lower - upper)
        for level, position in enumerate(order, 1):
            x, below = column.x(level), column.x(joins.get(position, level))
            segments = [(x, upper, x, lower)]
            if below != x:
                segments = [(x, upper, x, bend), (x, bend, below, lower)]
            if position == graph.immune[count]:
                shape.line(Layer.HIGHLIGHTS, band, *segments)
                shape.line(
                    Layer.HIGHLIGHTS, band, (panel.x(position), upper, panel.x(position), lower)
                )
            shape.line(Layer.LINES, stroke, *segments)
        if number < len(events):
            _draw_event(builder, column, graph, int(events[number]), orders[number:], stroke, side)
    if panel.drawn_levels[0] <= 0 and column.spacing >= panel.extent(str(panel.size), SMALL)[0] + 2:
        _name_lines(builder, column, orders[0], side)


def _joins(
    panel: Panel, graph: PrunedGraph, counts: list[int], orders: list[tuple[int, ...]], number: int
) -> dict[int, int]:
    """For the lines above an event, the level that each leads down to."""
    if number + 1 == len(orders):
        return {}
    below = {position: level for level, position in enumerate(orders[number + 1], 1)}
    _, tail, head, _ = panel.run.events[counts[number + 1] - 1]
    return {tail: below[head]} | below


def _draw_event(
    builder: SceneBuilder,
    column: _Column,
    graph: PrunedGraph,
    index: int,
    orders: list[tuple[int, ...]],
    stroke: Stroke,
    side: Side,
) -> None:
    """A mark on its level; or, for an arrow between two of the lines, the link between them."""
    panel, below = column.panel, orders[1]
    _, tail, head, _ = panel.run.events[index]
    x, y = column.x(below.index(head) + 1), panel.arrow_y(index)
    if tail != head:
        if tail in below:
            link = builder.scene.shape(("level link", index), Cropped(side))
            link.line(Layer.LINES, stroke, (x, y, column.x(below.index(tail) + 1), y))
        return
    look = mark_style(int(panel.run.events.kind[index]), builder.style)
    assert look.sign is not None
    shape = builder.scene.shape(("level mark", index), Pinned(y), end=_until(index, side))
    draw_mark(shape, look.sign, look.stroke, x, y, panel.row, column.spacing)


def _until(index: int, side: Side) -> float:
    """On the way up, what belongs to an event shows once the present has risen past it."""
    return index + 1.0 if side is Side.FUTURE else np.inf


def _name_lines(builder: SceneBuilder, column: _Column, order: tuple[int, ...], side: Side) -> None:
    """Over each level, the position that it has reached at the top."""
    panel = column.panel
    names = builder.scene.shape(("level names",), Pinned(panel.y(0)), end=_until(0, side))
    for level, position in enumerate(order, 1):
        name = Text(column.x(level), panel.y(0) - 10, str(position), SMALL, builder.style.ink)
        names.add(Layer.LABELS, name._replace(bold=True))
