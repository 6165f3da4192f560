"""Traced lines drawn over a run: ancestors, descendants, the selection graph."""

from collections.abc import Callable

import numpy as np

from moran_engine.tracing import Trace, descendants, lineages

from ..scene.shapes import Layer, Stroke, circle
from .arrows import ArrowStyle, Event, plain_arrow_style, shaft_stroke
from .builder import SceneBuilder
from .lines import draw_ends, draw_lines, draw_stretches
from .maps import draw_map, pixels_of
from .palettes import LineagePalette
from .panel import Panel


def draw_traced_lines(
    builder: SceneBuilder, panel: Panel, trace: Trace, stroke: Stroke, heights: tuple[float, float]
) -> None:
    heights = max(heights[0], panel.rect.y), min(heights[1], panel.rect.bottom)
    if panel.dense:
        colours = pixels_of([builder.style.faded(builder.style.faint, 0.55), stroke.colour])
        draw_map(builder.scene, panel, trace.lines, colours, heights)
    else:
        stroke = stroke._replace(width=min(stroke.width, max(1.0, panel.spacing * 0.8)))
        strokes = (None, stroke)
        draw_stretches(
            builder.scene, panel, trace.lines, strokes.__getitem__, heights, Layer.TRACED
        )


def traced_arrow_style(arrow_style: ArrowStyle, stroke: Stroke) -> ArrowStyle:
    return arrow_style._replace(stroke=shaft_stroke(stroke), layer=Layer.TRACED)


def draw_backdrop(
    builder: SceneBuilder, panel: Panel, palette: LineagePalette
) -> Callable[[Event], ArrowStyle]:
    """Draw the run's lines faintly, and return the pen for its faint arrows."""
    faded, style, merged = (
        palette.faded(builder.style),
        builder.style,
        builder.request.options.merged,
    )
    if not panel.dense:
        draw_lines(builder.scene, panel, faded, style)
    return lambda event: plain_arrow_style(event, faded, style, merged)


def draw_individual(
    builder: SceneBuilder,
    panel: Panel,
    palette: LineagePalette,
    style_of: Callable[[Event], ArrowStyle | None],
) -> None:
    """The run, with the ancestors and descendants of the chosen individual lit up."""
    request, style = builder.request, builder.style
    assert request.options.individual is not None
    position, count = request.options.individual
    above, below = request.cache.keep(
        "individual",
        (position, count),
        lambda: (
            lineages(request.run, [position], count),
            descendants(request.run, position, count),
        ),
    )
    y = panel.y(panel.axis.level_at(panel.axis.moment_after(panel.axis.passed(count))))
    strokes = style.bold(style.ink), style.bold(style.accent)
    faint = draw_backdrop(builder, panel, palette)
    draw_traced_lines(builder, panel, above, strokes[0], (-np.inf, min(y, panel.front)))
    draw_traced_lines(builder, panel, below, strokes[1], (y, panel.front))

    def lit(event: Event) -> ArrowStyle | None:
        arrow_style = style_of(event)
        stroke = strokes[event.number >= count]
        if not (above.events[event.number] or below.events[event.number]):
            stroke = faint(event).stroke
            return arrow_style and arrow_style._replace(
                stroke=stroke._replace(dash=arrow_style.stroke.dash), note=""
            )
        return arrow_style and traced_arrow_style(arrow_style, stroke)

    builder.arrows(panel, lit)
    draw_ends(builder.scene, panel, palette, style)
    if panel.rect.y <= y <= panel.rect.bottom:
        dot = circle(panel.x(position), y, 5.5, style.background, Stroke(style.ink, 2.4))
        builder.scene.add(Layer.STATES, dot)
