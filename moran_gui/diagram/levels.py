"""The lines of a pruned lookdown graph sorted onto their levels, beside a panel."""

from itertools import pairwise, product

import numpy as np

from moran_engine.events import History
from moran_engine.lineages import PrunedGraph

from ..scene.shapes import Canvas, Layer, Point, Rect, Stroke, Text, circle
from ..scene.style import SMALL, Style
from ..scene.timed import Cropped, Pinned, Side
from .arrows import mark_style
from .builder import SceneBuilder
from .details import Detail
from .legend import Band
from .marks import draw_mark, draw_pruning
from .palettes import colouring, plain_palette
from .panel import Panel
from .ruler import round_step
from .states import draw_disc, has_discs, positions_row

# What the title of the positions needs, beyond their numbers.
TITLE_ROOM = 13.0
_LEAST_SPACING = 4.0
# A line changes its level over at most this height, or this part of the levels' spacing.
_BEND, _BEND_PART = 9.0, 0.7
# Above a mark, the change is over this much earlier, to leave room for the square of a pruning.
_CLEARANCE = 11.0
# Each piece of a line laps over the next, or a viewer would show the seam.
_LAP = 0.3


def immune_band(style: Style, widest: float = np.inf) -> Band:
    """In black and white it has edges, since a printer may lose a pale grey."""
    colour = style.faded(style.accent, 0.9 if style.monochrome else 0.62)
    fill = Stroke(colour, min(widest, 9 * style.weight))
    return Band(fill, Stroke(style.ink, fill.width + 1) if style.monochrome else None)


def has_room_for_levels(panel: Panel, rect: Rect, most: int) -> bool:
    return not panel.dense and rect.width / most >= _LEAST_SPACING


class LevelColumn:
    """The graph in `rect`, which has room for at `most` so many levels."""

    def __init__(
        self, builder: SceneBuilder, panel: Panel, rect: Rect, graph: PrunedGraph, most: int
    ) -> None:
        self._builder, self._panel, self._rect, self._graph = builder, panel, rect, graph
        self._most = max(2, most)
        self._spacing = rect.width / self._most

    def _x(self, level: int) -> float:
        # With time to the right, level 1 is at the foot.
        part = (level - 0.5) * self._spacing
        return self._rect.right - part if self._panel.turns else self._rect.x + part

    def _draw_axis(self) -> None:
        panel, rect, canvas = self._panel, self._rect, self._builder.scene
        style, y = self._builder.style, panel.bottom_row + panel.state_reach + 10
        for title, x in (("level", rect.centre), ("position", panel.rect.centre)):
            name = Text(x, y + TITLE_ROOM + 1, title, SMALL + 1, style.muted, upright=panel.turns)
            canvas.add(Layer.LABELS, name)
        widest = panel.extent(str(self._most), SMALL)[0] + 4
        step = max(1, int(round_step(widest / self._spacing)))
        for level in range(step, self._most + 1, step):
            x = self._x(level)
            canvas.line(Layer.GUIDES, Stroke(style.faint), (x, rect.y, x, rect.bottom))
            canvas.add(Layer.LABELS, Text(x, positions_row(panel), str(level), SMALL, style.muted))

    def draw(
        self,
        stroke: Stroke,
        bottom: float,
        side: Side,
        ancestral: tuple[History, Stroke] | None,
        ruled_out: Stroke,
    ) -> None:
        """Down to the height `bottom`. As the types flow down, the `ancestral` line is lit, and
        the others are `ruled_out`.
        """
        builder, panel, graph = self._builder, self._panel, self._graph
        self._draw_axis()
        top, bottom = panel.drawn_heights[0], min(bottom, panel.drawn_heights[1])
        if bottom <= top:
            return
        first, last = map(panel.count_above, panel.drawn_levels)
        events = first + np.flatnonzero(graph.events[first:last])
        heights = [top, *np.clip(panel.ys(events), top, bottom).tolist(), bottom]
        counts = [first, *(events + 1).tolist()]
        parts = {Side.FUTURE: stroke} | ({Side.PAST: ruled_out} if ancestral else {})
        lines = {
            self._narrowed(look, 0.5): builder.scene.shape(("level lines", own.value), Cropped(own))
            for own, look in parts.items()
        }
        band = immune_band(builder.style, 0.8 * min(self._spacing, panel.spacing))
        shape = builder.scene.shape(("levels",), Cropped(side))
        lit = builder.scene.shape(("ancestral level",), Cropped(Side.PAST))
        orders = [graph.levels(count) for count in counts]
        ancestors = ancestral[0].states(np.array(counts)).argmax(axis=1) + 1 if ancestral else None
        starts: dict[int, int] = {}
        for number, (count, order) in enumerate(zip(counts, orders, strict=True)):
            upper, lower = heights[number : number + 2]
            following = min(number + 1, len(events))
            below = orders[following]
            joins = _joins(panel, int(events[number]), below) if number < len(events) else {}
            clearance = self._clearance(int(events[number])) if number < len(events) else 0
            span = upper, max((upper + lower) / 2, lower - clearance), lower
            # A line that splits in two does so at the arrow, so those bends come after it.
            stays = number < len(events) and _splits(panel, int(events[number]), below)
            for level, position in enumerate(order, 1):
                ends = [level] if stays else joins.get(position, [level])
                start = starts.get(position, level)
                paths = [self._path((start, level, end), span, bool(starts)) for end in ends]
                if position == graph.immune[count] and builder.request.shows(Detail.IMMUNE):
                    x = panel.x(position)
                    # Where it forks, it goes on as the line that is immune below.
                    heir = below.index(graph.immune[counts[following]]) + 1
                    path = paths[ends.index(heir) if heir in ends else 0]
                    for layer, look in ((Layer.MAP, band.edges), (Layer.HIGHLIGHTS, band.fill)):
                        if look:
                            shape.line(layer, look, (x, upper, x, lower + _LAP))
                            _draw_path(shape, layer, look, path)
                for (look, own), path in product(lines.items(), paths):
                    _draw_path(own, Layer.LINES, look, path)
                if ancestral and ancestors is not None and position == ancestors[number]:
                    goes_on = int(ancestors[following])
                    end = level if stays else below.index(goes_on) + 1
                    path = self._path((start, level, end), span, bool(starts))
                    _draw_path(lit, Layer.TRACED, self._narrowed(ancestral[1], 0.5), path)
            if number < len(events) and panel.run.is_mark(int(events[number])):
                self._draw_mark(int(events[number]), order, below, side)
            starts = _starts(panel, int(events[number]), order) if stays else {}
        if panel.drawn_levels[0] <= 0:
            self._name_lines(orders[0], side, with_types=ancestral is not None)

    def _narrowed(self, stroke: Stroke, part_of_spacing: float) -> Stroke:
        return stroke._replace(width=min(stroke.width, part_of_spacing * self._spacing))

    def _clearance(self, index: int) -> float:
        _, tail, head, _ = self._panel.run.events[index]
        return _CLEARANCE if tail == head else 0

    def _path(
        self, levels: tuple[int, int, int], span: tuple[float, float, float], bends_first: bool
    ) -> list[Point]:
        """Through its first, its own and its last level.

        `span` has the heights where it starts, reaches its last level, and ends.
        """
        (upper, arrival, lower), (first, own, last) = span, map(self._x, levels)
        most = (0.45 if bends_first else 0.7) * (arrival - upper)
        bend = min(max(_BEND, _BEND_PART * self._spacing), most)
        path = [(first, upper), *[(own, upper + bend)] * (first != own)]
        path += [(own, arrival - bend), (last, arrival)] * (last != own)
        return [*path, (last, lower + _LAP)]

    def _draw_mark(
        self, index: int, above: tuple[int, ...], below: tuple[int, ...], side: Side
    ) -> None:
        panel, scene = self._panel, self._builder.scene
        head = panel.run.events[index].head
        x, y = self._x(below.index(head) + 1), panel.arrow_y(index)
        look = mark_style(int(panel.run.events.kind[index]), self._builder.style)
        assert look.sign is not None
        mark = scene.shape(("level mark", index), Pinned(y), end=_until(index, side))
        draw_mark(mark, look.sign, look.stroke, x, y, panel.row, self._spacing)
        for level, position in enumerate(below, 1):
            if position not in above:
                place, style = self._x(level), self._builder.style
                draw_pruning(mark, style, place, y, panel.row, self._spacing, position == head)

    def _name_lines(self, order: tuple[int, ...], side: Side, with_types: bool) -> None:
        """Over each level, the position that it has reached at the top; or the type found there."""
        panel, style = self._panel, self._builder.style
        names = self._builder.scene.shape(("level names",), Pinned(panel.y(0)), end=_until(0, side))
        on_discs = with_types and has_discs(panel) and self._spacing >= 2 * panel.radius + 2
        if self._spacing < panel.extent(str(panel.size), SMALL)[0] + 2:
            return
        palette, held = plain_palette(panel.run, style), colouring(panel.run).state(0).tolist()
        for level, position in enumerate(order, 1):
            x, own = self._x(level), held[position - 1]
            if on_discs:
                y, rim = panel.y(0) - panel.state_reach - 1, palette.stroke(own).colour
                draw_disc(names, panel, x, y, palette.name(own), palette.fill(own), rim)
            else:
                text = palette.name(own) if with_types else str(position)
                name = Text(x, panel.y(0) - 10, text, SMALL, style.ink, bold=True)
                names.add(Layer.LABELS, name)


def _draw_path(canvas: Canvas, layer: Layer, stroke: Stroke, path: list[Point]) -> None:
    canvas.line(layer, stroke, *((*start, *end) for start, end in pairwise(path)))
    for x, y in path[1:-1]:
        canvas.add(layer, circle(x, y, stroke.width / 2, stroke.colour))


def _splits(panel: Panel, index: int, below: tuple[int, ...]) -> bool:
    """Whether two lines below an event merge into one, going up."""
    _, tail, head, kind = panel.run.events[index]
    return kind == "neutral" and tail != head and tail in below


def _starts(panel: Panel, index: int, above: tuple[int, ...]) -> dict[int, int]:
    """For the lines below such an event, the level that each comes down from."""
    _, tail, head, _ = panel.run.events[index]
    starts = {position: level for level, position in enumerate(above, 1)}
    return starts | {head: starts[tail]}


def _joins(panel: Panel, index: int, below: tuple[int, ...]) -> dict[int, list[int]]:
    """For the lines above an event, the levels that each leads down to. An arrow's tail forks."""
    joins = {position: [level] for level, position in enumerate(below, 1)}
    _, tail, head, _ = panel.run.events[index]
    if tail != head:
        joins[tail] = joins.get(tail, []) + joins[head]
    return joins


def _until(index: int, side: Side) -> float:
    """On the way up, what belongs to an event shows once the present has risen past it."""
    return index + 1.0 if side is Side.FUTURE else np.inf
