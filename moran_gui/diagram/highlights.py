"""What lights up under the pointer. It is drawn onto a still, so pointing builds no new scene."""

import numpy as np

from ..scene.shapes import Canvas, Layer, Stroke, circle
from ..scene.style import Style
from .arrows import ArrowStyle, draw_arrow
from .panel import Panel
from .pointer import Part
from .request import PictureRequest


def draw_glow(canvas: Canvas, panel: Panel, style: Style, arrow: int | None) -> None:
    """Light up one arrow."""
    if arrow is None or panel.gathered:
        return
    tail, head = (panel.within(float(xs[0])) for xs in panel.arrow_ends(np.array([arrow])))
    if panel.is_drawn(y := panel.arrow_y(arrow)):
        glow = Stroke(style.glow, min(14.0, max(6.0, panel.arrow_gap)))
        canvas.line(Layer.HIGHLIGHTS, glow, (tail, y, head, y))


def draw_pointer(canvas: Canvas, panel: Panel, request: PictureRequest) -> None:
    """The arrow, line or top that is pointed at or selected, and an arrow that is being dragged."""
    style, hover = request.style, request.hover
    for arrow in {request.pointed_arrow, request.selected}:
        draw_glow(canvas, panel, style, arrow)
    tops = set(request.picked)
    if hover and hover.part == Part.TOP:
        tops.add(hover.position)
    for position in tops:
        x = panel.x_after(position, panel.count_above(panel.visible.top))
        halo = circle(x, panel.top_row, max(panel.radius, 3) + 6, style.glow)
        canvas.add(Layer.HIGHLIGHTS, halo)
    if hover and hover.part == Part.LINE and not panel.gathered:
        y = panel.moment_y(hover.moment)
        if panel.is_drawn(y):
            x = panel.x_after(hover.position, int(min(hover.moment, len(panel.run.arrows))))
            canvas.add(Layer.HIGHLIGHTS, circle(x, y, 8, style.glow))
    if request.draft and panel.number == 0:
        tail, head, moment = request.draft
        arrow_style = ArrowStyle(Stroke(style.accent, 2), layer=Layer.MARKS)
        ends = panel.within(panel.x(tail)), panel.within(panel.x(head))
        draw_arrow(canvas, arrow_style, ends, panel.moment_y(moment), 20, panel.spacing)
