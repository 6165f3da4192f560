"""How a mark of mutation looks: a circle to A, a cross to B, and a diamond to a new allele."""

from typing import NamedTuple

from moran_engine import Realisation
from moran_engine.events import BENEFICIAL, NEW_ALLELE

from ..scene.shapes import Box, Canvas, Layer, Stroke, circle
from ..scene.style import Style

MARK_RADIUS = 6.0
# A mark may reach into the rows beside it, where an arrow seldom ends on its line.
_LEAST_RADIUS = 4.2


class MarkSign(NamedTuple):
    """`kind` is the mark's code among the events; `background` sets the sign off from its line."""

    kind: int
    background: str
    layer: Layer = Layer.MARKS


def draw_mark(
    canvas: Canvas, sign: MarkSign, stroke: Stroke, x: float, y: float, row: float, spacing: float
) -> None:
    """`row` is the distance to the nearest event, and `spacing` that between lines."""
    radius = max(1.5, min(MARK_RADIUS, 0.45 * spacing, max(_LEAST_RADIUS, 0.5 * row)))
    stroke = Stroke(stroke.colour, min(stroke.width, 0.4 * radius))
    layer = sign.layer
    if sign.kind == BENEFICIAL:
        canvas.add(layer, circle(x, y, radius, sign.background, stroke))
        return
    if sign.kind == NEW_ALLELE:
        for reach, fill in ((1.2 * radius + 1.6, sign.background), (1.2 * radius, stroke.colour)):
            canvas.polygon(
                layer, fill, [(x, y - reach), (x + reach, y), (x, y + reach), (x - reach, y)]
            )
        return
    # On a bold line a bare cross would be lost, so the line is cleared behind it.
    canvas.add(layer, circle(x, y, 0.85 * radius, sign.background))
    reach = 0.85 * radius
    left, right, top, bottom = x - reach, x + reach, y - reach, y + reach
    # A layer groups lines of one stroke, so in the same one a later clearing would cover them.
    canvas.line(
        max(layer, Layer.STATES), stroke, (left, top, right, bottom), (left, bottom, right, top)
    )


def pruning_stroke(style: Style) -> Stroke:
    return Stroke(style.ink, 2.2 * style.weight)


def draw_pruning(
    canvas: Canvas, style: Style, x: float, y: float, spacing: float, is_marked: bool
) -> None:
    """A bar across a line that is followed no further back. It stands clear of the line's mark."""
    reach = min(MARK_RADIUS + 1, 0.45 * spacing)
    y -= (reach + 1.5) * is_marked
    canvas.line(Layer.STATES, pruning_stroke(style), (x - reach, y, x + reach, y))


def individual_dot(x: float, y: float, run: Realisation, style: Style) -> Box:
    """A ring on one individual. With mutation it is filled, so as not to look like a mark."""
    fill = style.ink if run.model.mutates and run.model.has_types else style.background
    return circle(x, y, 5.5, fill, Stroke(style.ink, 2.4))
