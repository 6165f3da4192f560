"""Whole runs, and traced lines drawn over them: ancestors, descendants, the selection graph."""

from collections.abc import Callable

import numpy as np

from moran_engine.compiled import Array
from moran_engine.lineages import Trace, descendants, lineages

from ..scene.shapes import Layer, Stroke
from ..scene.style import Style
from ..scene.timed import Pinned, Side
from .arrow_field import ArrowStyler, draw_arrows
from .arrows import ArrowEvent, ArrowStyle, plain_arrow_style, shaft_stroke
from .builder import SceneBuilder
from .lines import draw_lines, draw_stretches
from .maps import draw_map, growing_map, pixels_of
from .marks import individual_dot
from .palettes import LineagePalette
from .panel import Panel
from .states import draw_state_rows


def draw_run(
    builder: SceneBuilder, panel: Panel, palette: LineagePalette, style_of: ArrowStyler
) -> None:
    """The usual picture: lines, arrows, and the states above and below."""
    draw_lines(builder, panel, palette)
    draw_arrows(builder, panel, style_of)
    draw_state_rows(builder, panel, palette)


def trace_colours(style: Style, colour: str) -> Array:
    """The pixels of a map where no traced line runs, and where one does."""
    return pixels_of([style.faded(style.faint, 0.55), colour])


def draw_trace(
    builder: SceneBuilder,
    panel: Panel,
    name: str,
    trace: Trace,
    stroke: Stroke,
    side: Side = Side.PAST,
    heights: tuple[float, float] = (-np.inf, np.inf),
) -> None:
    """Draw traced lines between two heights, on one side of the present."""
    if panel.dense:
        shape = growing_map(builder, panel, name, side)
        colours = trace_colours(builder.style, stroke.colour)
        draw_map(shape, panel, builder.request, name, trace.lines, colours, heights)
        return
    narrowed = stroke._replace(width=min(stroke.width, max(1.0, panel.spacing * 0.8)))

    def stroke_of(traced: int) -> Stroke | None:
        return narrowed if traced else None

    draw_stretches(builder, panel, name, trace.lines, stroke_of, side, heights, Layer.TRACED)


def traced_arrow_style(arrow_style: ArrowStyle, stroke: Stroke) -> ArrowStyle:
    return arrow_style._replace(stroke=shaft_stroke(stroke), layer=Layer.TRACED)


def draw_backdrop(
    builder: SceneBuilder, panel: Panel, palette: LineagePalette
) -> Callable[[ArrowEvent], ArrowStyle]:
    """Draw the run's lines faintly, and return the style of its faint arrows."""
    faded = palette.faded(builder.style)
    if not panel.dense:
        draw_lines(builder, panel, faded)
    merged = builder.request.options.merged
    return lambda event: plain_arrow_style(event, faded, builder.style, merged)


def draw_run_with_individual(
    builder: SceneBuilder,
    panel: Panel,
    palette: LineagePalette,
    style_of: ArrowStyler,
    individual: tuple[int, int] | None,
) -> None:
    """The run, with any individual's ancestors and descendants lit. It is (position, count)."""
    if individual is None:
        draw_run(builder, panel, palette, style_of)
        return
    run, style, axis = panel.run, builder.style, panel.axis
    position, count = individual
    above, below = builder.request.cache.keep(
        "individual",
        individual,
        lambda: (lineages(run, [position], count), descendants(run, position, count)),
    )
    y = panel.moment_y(axis.moment_after(axis.passed(count)))
    stroke = style.bold(style.ink)
    faint_style_of = draw_backdrop(builder, panel, palette)
    draw_trace(builder, panel, "ancestors", above, stroke, heights=(-np.inf, y))
    draw_trace(builder, panel, "descendants", below, stroke, heights=(y, np.inf))

    def lit_style_of(event: ArrowEvent) -> ArrowStyle | None:
        usual = style_of(event)
        if usual is None:
            return None
        if above.events[event.arrow] or below.events[event.arrow]:
            return traced_arrow_style(usual, stroke)
        if usual.sign:
            return usual
        faint = faint_style_of(event).stroke._replace(dash=usual.stroke.dash)
        return usual._replace(stroke=faint, note="")

    draw_arrows(builder, panel, lit_style_of)
    draw_state_rows(builder, panel, palette)
    dot = individual_dot(panel.x(position), y, run, style)
    builder.scene.shape(("individual",), Pinned(y)).add(Layer.STATES, dot)
