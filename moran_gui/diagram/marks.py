"""How a mark of mutation looks: a circle to A, a cross to B, and a diamond to a new allele."""

from typing import NamedTuple

from moran_engine import Realisation
from moran_engine.events import BENEFICIAL, NEW_ALLELE

from ..scene.shapes import Box, Canvas, Layer, Rect, Stroke, circle
from ..scene.style import Style

MARK_RADIUS = 6.0
# A mark may reach into the rows beside it, where an arrow seldom ends on its line.
_LEAST_RADIUS = 4.2


class MarkSign(NamedTuple):
    """`kind` is the mark's code among the events; `background` sets the sign off from its line."""

    kind: int
    background: str
    layer: Layer = Layer.MARKS


def _radius(row: float, spacing: float) -> float:
    return max(1.5, min(MARK_RADIUS, 0.45 * spacing, max(_LEAST_RADIUS, 0.5 * row)))


def draw_mark(
    canvas: Canvas, sign: MarkSign, stroke: Stroke, x: float, y: float, row: float, spacing: float
) -> None:
    """`row` is the distance to the nearest event, and `spacing` that between lines."""
    radius = _radius(row, spacing)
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


def pruning_square(style: Style, x: float, y: float, reach: float, is_marked: bool) -> Box:
    rect, rim = Rect(x - reach, y - reach, 2 * reach, 2 * reach), Stroke(style.ink, 1.1)
    return Box(rect, 0, None if is_marked else style.background, rim)


def draw_pruning(
    canvas: Canvas, style: Style, x: float, y: float, row: float, spacing: float, is_marked: bool
) -> None:
    """A square in which a line ends that is followed no further back. It frames the line's mark."""
    reach = _radius(row, spacing) + 1.4
    canvas.add(Layer.STATES, pruning_square(style, x, y, reach, is_marked))


def individual_dot(x: float, y: float, run: Realisation, style: Style) -> Box:
    """A ring on one individual. With mutation it is filled, so as not to look like a mark."""
    fill = style.ink if run.model.mutates and run.model.has_types else style.background
    return circle(x, y, 5.5, fill, Stroke(style.ink, 2.4))
