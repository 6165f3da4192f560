"""Traced lines drawn over a run: ancestors, descendants, the selection graph."""

from collections.abc import Callable

import numpy as np

from moran_engine.tracing import Trace, descendants, lineages

from .arrows import Event, Pen, plain_pen, shaft_stroke
from .frame import Frame
from .lines import draw_ends, draw_lines, draw_stretches
from .looks import Look
from .maps import draw_map, pixels_of
from .scene import Layer, Stroke, circle
from .sheet import Sheet


def draw_traced_lines(
    sheet: Sheet, frame: Frame, trace: Trace, stroke: Stroke, heights: tuple[float, float]
) -> None:
    heights = max(heights[0], frame.rect.y), min(heights[1], frame.rect.bottom)
    if frame.dense:
        colours = pixels_of([sheet.style.faded(sheet.style.faint, 0.55), stroke.colour])
        draw_map(sheet.scene, frame, trace.lines, colours, heights)
    else:
        stroke = stroke._replace(width=min(stroke.width, max(1.0, frame.spacing * 0.8)))
        strokes = (None, stroke)
        draw_stretches(sheet.scene, frame, trace.lines, strokes.__getitem__, heights, Layer.TRACED)


def traced_pen(pen: Pen, stroke: Stroke) -> Pen:
    return pen._replace(stroke=shaft_stroke(stroke), layer=Layer.TRACED)


def draw_backdrop(sheet: Sheet, frame: Frame, look: Look) -> Callable[[Event], Pen]:
    """Draw the run's lines faintly, and return the pen for its faint arrows."""
    faded, style, merged = look.faded(sheet.style), sheet.style, sheet.shot.options.merged
    if not frame.dense:
        draw_lines(sheet.scene, frame, faded, style)
    return lambda event: plain_pen(event, faded, style, merged)


def draw_individual(
    sheet: Sheet, frame: Frame, look: Look, pen_of: Callable[[Event], Pen | None]
) -> None:
    """The run, with the ancestors and descendants of the chosen individual lit up."""
    shot, style = sheet.shot, sheet.style
    assert shot.options.individual is not None
    position, count = shot.options.individual
    above, below = shot.study.keep(
        "individual",
        (position, count),
        lambda: (lineages(shot.run, [position], count), descendants(shot.run, position, count)),
    )
    y = frame.y(frame.axis.level_at(frame.axis.moment_after(frame.axis.passed(count))))
    strokes = style.bold(style.ink), style.bold(style.accent)
    faint = draw_backdrop(sheet, frame, look)
    draw_traced_lines(sheet, frame, above, strokes[0], (-np.inf, min(y, frame.front)))
    draw_traced_lines(sheet, frame, below, strokes[1], (y, frame.front))

    def lit(event: Event) -> Pen | None:
        pen = pen_of(event)
        stroke = strokes[event.number >= count]
        if not (above.events[event.number] or below.events[event.number]):
            stroke = faint(event).stroke
            return pen and pen._replace(stroke=stroke._replace(dash=pen.stroke.dash), note="")
        return pen and traced_pen(pen, stroke)

    sheet.arrows(frame, lit)
    draw_ends(sheet.scene, frame, look, style)
    if frame.rect.y <= y <= frame.rect.bottom:
        dot = circle(frame.x(position), y, 5.5, style.background, Stroke(style.ink, 2.4))
        sheet.scene.add(Layer.STATES, dot)
