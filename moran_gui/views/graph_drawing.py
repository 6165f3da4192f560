"""Drawing a graph of potential ancestors: its lines, its arrows, and the states that flow down."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from moran_engine.compiled import Array
from moran_engine.events import BENEFICIAL, SELECTIVE
from moran_engine.lineages import (
    CUTS,
    KILLS,
    PRUNES,
    Trace,
)

from ..diagram.arrow_field import draw_arrows
from ..diagram.arrows import ArrowEvent, ArrowStyle, mark_style, plain_arrow_style
from ..diagram.builder import SceneBuilder
from ..diagram.lines import draw_guides
from ..diagram.marks import draw_pruning
from ..diagram.palettes import LineagePalette, colouring, plain_palette
from ..diagram.panel import Panel
from ..diagram.request import PictureRequest
from ..diagram.states import draw_disc, draw_positions, draw_state_row, has_discs
from ..diagram.traces import draw_trace, traced_arrow_style
from ..diagram.untangled_panels import UntangledPanel
from ..scene.shapes import Canvas, Layer, Stroke, Text, circle
from ..scene.style import SMALL
from ..scene.timed import Clock, Pinned, RidesPresent, Side
from .graph_playback import GraphEvents, flows_down
from .sampling import sample_count, sample_moment
from .untangling import (
    as_drawn,
)

_MOST_DISCS = 200
# The graph is drawn anew for at most so many of its arrows in one scene.
MOST_REDRAWN = 100


class GraphStrokes(NamedTuple):
    potential: Stroke
    true: Stroke
    ruled_out: Stroke
    outside: Stroke

    @classmethod
    def of(cls, request: PictureRequest) -> "GraphStrokes":
        """With the coming arrows asked for, those outside the graph have to be easy to follow."""
        style = request.style
        ruled_out = Stroke(style.faded(style.muted, 0.45), 2.6 * style.weight)
        return cls(
            Stroke(style.muted, 2.6 * style.weight),
            style.bold(style.ink),
            style.medium(style.ink) if style.monochrome else ruled_out,
            Stroke(style.faded(style.muted, 0.2 if request.options.ahead else 0.6)),
        )


def selective_mark(request: PictureRequest) -> str:
    """In a figure the short arrows would have no room for it, so the two heads have to do."""
    return "" if request.for_print else "$s$"


def _draw_discs(
    canvas: Canvas,
    panel: Panel,
    now: PictureRequest,
    positions: tuple[int, ...],
    y: float,
    palette: LineagePalette | None,
    count: int,
) -> None:
    """A disc on each of these lines, with its present state if a palette is given, else a "?".

    They stand where the lines are after `count` arrows.
    """
    style, founders = now.style, colouring(now.run).state(now.count)
    for position in positions[:_MOST_DISCS]:
        x, founder = panel.x_after(position, count), int(founders[position - 1])
        is_filled = palette and not (style.monochrome and palette.shaded)
        fill = palette.fill(founder) if palette and is_filled else style.background
        if has_discs(panel):
            draw_disc(
                canvas, panel, x, y, palette.name(founder) if palette else "?", fill, style.ink
            )
        else:
            canvas.add(Layer.STATES, circle(x, y, 3.5, fill, Stroke(style.ink)))


class GraphDrawing:
    """The `graph` of a `sample`. `truth` gives the true ancestors known at a moment, if any."""

    def __init__(
        self,
        builder: SceneBuilder,
        panel: Panel,
        graph: Trace,
        sample: tuple[int, ...],
        truth: Callable[[PictureRequest], Trace | None],
    ) -> None:
        self._builder, self._panel = builder, panel
        self._graph, self._sample, self._truth = graph, sample, truth
        self._strokes = GraphStrokes.of(builder.request)
        self._palette = plain_palette(panel.run, builder.style)

    def draw(self, events: GraphEvents, untangled: float) -> None:
        """The rest of the run fades as the graph comes `untangled`, from 0 to 1."""
        builder, panel, request = self._builder, self._panel, self._builder.request
        start, packed = sample_moment(request, panel.axis), isinstance(panel, UntangledPanel)
        bottom = panel.moment_y(start)
        self._draw_lines(1.0 if packed else untangled, bottom)
        if not packed:
            self._draw_other_arrows(untangled)
        self._draw_prunings()
        # A line that only moves changes nothing in the untangled graph.
        turns = builder.happening(events.turns if packed else events.arrows, MOST_REDRAWN)
        leaves_top = math.nextafter(0, 1)
        for now in builder.intervals("graph", [*turns, leaves_top, sample_count(request), start]):
            if not flows_down(request.cursor) or now.cursor.moment < start:
                builder.list_in_legend("open")
            self._draw_graph_arrows(now)
            self._draw_states(now, bottom)

    def _draw_lines(self, faded: float, bottom: float) -> None:
        builder, panel, request = self._builder, self._panel, self._builder.request
        lines, strokes = as_drawn(panel, self._graph), self._strokes
        if faded < 0.5:
            draw_guides(builder, panel, Side.WHOLE)
            draw_positions(builder.scene, panel, builder.style)
        draw_trace(
            builder, panel, "graph", lines, strokes.potential, Side.FUTURE, (-math.inf, bottom)
        )
        if not flows_down(request.cursor):
            return
        builder.list_in_legend("true")
        if not faded:
            draw_state_row(builder, panel, self._palette, Clock.TOP_EDGE)
        elif panel.drawn_levels[0] <= 0:
            row = builder.scene.shape(("top",), Pinned(panel.y(0)))
            y = panel.y(0) - panel.state_reach - 1
            _draw_discs(row, panel, request.at(0), self._graph.top, y, self._palette, 0)
        if not self._truth(request):
            draw_trace(builder, panel, "passed", lines, strokes.potential)
        elif not panel.dense:
            draw_trace(builder, panel, "ruled out", lines, strokes.ruled_out)

    @cached_property
    def _prunings(self) -> dict[int, set[int]]:
        """For each mark that ends lines of the graph, their positions."""
        graph, drawn = self._graph, self._panel.drawn_arrows
        marks = drawn[np.isin(graph.events[drawn], (PRUNES, KILLS, CUTS))].tolist()
        ended = {at: set(graph.positions(at + 1)).difference(graph.positions(at)) for at in marks}
        return {at: positions for at, positions in ended.items() if positions}

    def _draw_prunings(self) -> None:
        builder, panel = self._builder, self._panel
        for index, positions in self._prunings.items():
            end = math.inf if flows_down(builder.request.cursor) else index + 1.0
            y = panel.arrow_y(index)
            shape = builder.scene.shape(("pruning", index), Pinned(y), end=end)
            for position in sorted(positions):
                is_marked = position == panel.run.events.head[index]
                x, gap = panel.x(position), panel.arrow_gap
                draw_pruning(shape, builder.style, x, y, gap, panel.spacing, is_marked)
            builder.list_in_legend("pruned")

    def _draw_other_arrows(self, faded: float) -> None:
        """The arrows that don't touch the graph, faintly."""
        builder, panel, graph, style = self._builder, self._panel, self._graph, self._builder.style
        ahead = builder.request.options.ahead
        faint = Stroke(style.faded(self._strokes.outside.colour, round(faded, 1)))

        def style_of(event: ArrowEvent) -> ArrowStyle | None:
            if graph.events[event.arrow]:
                return None
            if event.kind >= BENEFICIAL:
                return mark_style(event.kind, style)._replace(stroke=faint, key="")
            selective = event.kind == SELECTIVE
            return ArrowStyle(faint, "$s$" if selective and ahead else "", selective, key="outside")

        draw_arrows(builder, panel, style_of, with_future=True)

    def _draw_graph_arrows(self, now: PictureRequest) -> None:
        """The graph's own arrows and, on the way down, the true ancestors so far."""
        builder, panel, palette = self._builder, self._panel, self._palette
        graph, strokes = self._graph, self._strokes
        truth = self._truth(now) if flows_down(now.cursor) else None
        if truth:
            draw_trace(builder, panel, "true ancestors", as_drawn(panel, truth), strokes.true)

        def style_of(event: ArrowEvent) -> ArrowStyle:
            acting = event._replace(used=True)
            plain = plain_arrow_style(acting, palette, now.style, False)._replace(note="")
            # Among numbered positions and levels, a weight of 1 would read as one of them.
            plain = plain._replace(mark=selective_mark(now) * plain.double)
            if event.arrow >= now.count or (truth is None and flows_down(now.cursor)):
                return plain if plain.sign else traced_arrow_style(plain, strokes.potential)
            if truth is None:
                return plain._replace(
                    stroke=strokes.outside, mark=plain.mark if now.options.ahead else "", key=""
                )
            if plain.sign:
                matters = truth.events[event.arrow] or event.arrow in self._prunings
                return plain if matters else plain._replace(stroke=strokes.ruled_out)
            is_noted = event.used and not now.style.monochrome
            noted = plain._replace(note=palette.name(event.parent) if is_noted else "")
            if truth.events[event.arrow]:
                return traced_arrow_style(noted, strokes.true)
            return noted._replace(stroke=strokes.ruled_out)

        drawn = panel.drawn_arrows
        draw_arrows(builder, panel, style_of, with_future=True, chosen=graph.events[drawn] > 0)
        if truth and now.for_print and not panel.dense:
            self._round_corners(drawn[(truth.events[drawn] > 0) & (drawn < now.count)])

    def _round_corners(self, arrows: Array) -> None:
        """Where a bold line turns into an arrow, their square ends would leave a notch."""
        panel, true = self._panel, self._strokes.true
        radius = min(true.width, max(1.0, panel.spacing * 0.8)) / 2
        tails, ys = panel.arrow_ends(arrows)[0].tolist(), panel.ys(arrows).tolist()
        for arrow, tail, y in zip(arrows.tolist(), tails, ys, strict=True):
            if panel.is_drawn(y) and tail == panel.within(tail) and not panel.run.is_mark(arrow):
                corner = self._builder.scene.shape(("corner", arrow), Pinned(y))
                corner.add(Layer.TRACED, circle(tail, y, radius, true.colour))

    def _draw_states(self, now: PictureRequest, bottom: float) -> None:
        """The sample, and on the way down the states that flow along the graph's lines."""
        builder, panel, palette = self._builder, self._panel, self._palette
        flowing = flows_down(now.cursor) and now.cursor.moment > 0
        arrived = flowing and now.count >= sample_count(now)
        lowest = panel.drawn_heights[1]
        if bottom <= lowest + 0.5:
            # At the panel's lower edge, the discs stand in the row of states.
            y = lowest + panel.state_reach + 1 if bottom >= lowest - 0.5 else bottom
            sample = builder.scene.shape(("sample",), Pinned(min(bottom, lowest)))
            _draw_discs(
                sample,
                panel,
                now,
                self._sample,
                y,
                palette if arrived else None,
                sample_count(now),
            )
            if isinstance(panel, UntangledPanel) and has_discs(panel):
                for position in self._sample:
                    x = panel.x_after(position, sample_count(now))
                    name = Text(
                        x, y + panel.state_reach + 10, str(position), SMALL, now.style.muted
                    )
                    sample.add(Layer.LABELS, name)
        if flowing and not arrived and not panel.dense:
            states = builder.scene.shape(("flowing states",), RidesPresent(panel.state_reach + 1))
            _draw_discs(states, panel, now, self._graph.positions(now.count), 0, palette, now.count)
