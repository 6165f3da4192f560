"""What lights up under the pointer. It is drawn onto a still, so pointing builds no new scene."""

import numpy as np

from ..scene.shapes import Canvas, Layer, Stroke, circle
from ..scene.style import Style
from .arrows import ArrowStyle, draw_arrow
from .lines import stretches_between
from .marks import MARK_RADIUS
from .panel import Panel
from .pointer import Lit, Part
from .request import PictureRequest


def draw_glow(canvas: Canvas, panel: Panel, style: Style, arrow: int | None) -> None:
    """Light up one arrow."""
    if arrow is None or panel.gathered:
        return
    tail, head = (panel.within(float(xs[0])) for xs in panel.arrow_ends(np.array([arrow])))
    if panel.is_drawn(y := panel.arrow_y(arrow)):
        glow = Stroke(style.glow, min(14.0, max(6.0, panel.arrow_gap)))
        if panel.run.is_mark(arrow):
            canvas.add(Layer.HIGHLIGHTS, circle(head, y, MARK_RADIUS + 5, style.glow))
        else:
            canvas.line(Layer.HIGHLIGHTS, glow, (tail, y, head, y))


def _draw_lit(canvas: Canvas, panel: Panel, request: PictureRequest, lit: Lit) -> None:
    """An arrow is lit in every panel, and all else in the first, where the words are true."""
    for arrow in np.intersect1d(lit.arrows, panel.drawn_arrows).astype(int).tolist():
        if arrow < request.count or request.options.ahead:
            draw_glow(canvas, panel, request.style, arrow)
    if panel.number or panel.mapped:
        return
    glow = Stroke(request.style.glow, min(14.0, 0.7 * panel.spacing))
    for position in lit.lines:
        if panel.within(x := panel.x(position)) == x:
            canvas.line(Layer.HIGHLIGHTS, glow, (x, panel.rect.y, x, panel.rect.bottom))
    heights = panel.rect.y, panel.moment_y(request.cursor.moment)
    if lit.families:
        for _, _, founder, segment in stretches_between(panel, panel.run.descent, heights):
            if founder in lit.families:
                canvas.line(Layer.HIGHLIGHTS, glow, segment)


def draw_pointer(canvas: Canvas, panel: Panel, request: PictureRequest) -> None:
    """The arrow, line or top that is pointed at or selected, and an arrow that is being dragged."""
    style, hover = request.style, request.hover
    for arrow in {request.pointed_arrow, request.selected}:
        draw_glow(canvas, panel, style, arrow)
    tops = set(request.picked)
    if lit := request.lit:
        _draw_lit(canvas, panel, request, lit)
        if not panel.number and panel.visible.top <= 0:
            tops |= {*lit.tops, *lit.families, *lit.lines}
    if hover and hover.part == Part.TOP:
        tops.add(hover.position)
    for position in tops:
        x = panel.x_after(position, panel.count_above(panel.visible.top))
        halo = circle(x, panel.top_row, max(panel.radius, 3) + 6, style.glow)
        canvas.add(Layer.HIGHLIGHTS, halo)
    if hover and hover.part == Part.LINE and not panel.gathered:
        y = panel.moment_y(hover.moment)
        if panel.is_drawn(y):
            x = panel.x_after(hover.position, int(min(hover.moment, len(panel.run.events))))
            canvas.add(Layer.HIGHLIGHTS, circle(x, y, 8, style.glow))
    if request.draft and panel.number == 0:
        tail, head, moment = request.draft
        arrow_style = ArrowStyle(Stroke(style.ink, 2), layer=Layer.MARKS)
        ends = panel.within(panel.x(tail)), panel.within(panel.x(head))
        if tail == head and panel.run.model.mutates:
            y = panel.moment_y(moment)
            canvas.add(Layer.HIGHLIGHTS, circle(ends[0], y, MARK_RADIUS + 5, style.glow))
            return
        draw_arrow(canvas, arrow_style, ends, panel.moment_y(moment), 20, panel.spacing)
