"""The time axis beside the lines."""

import math

from ..scene.shapes import Layer, Scene, Stroke, Text
from ..scene.style import SMALL, TEXT, Style
from .panel import Panel

RULER_WIDTH = 52.0


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20, ... (times any power of ten) that is at least this large."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


def draw_ruler(scene: Scene, panel: Panel, style: Style, timed: bool = True) -> None:
    """Round times, wherever they fall: with evenly spaced arrows they are unevenly apart."""
    axis, rect, stroke = panel.axis, panel.rect, Stroke(style.muted)
    x = rect.x - 8
    scene.line(Layer.GUIDES, stroke, (x, rect.y, x, rect.bottom + 6))
    tip = rect.bottom + 13
    scene.polygon(Layer.GUIDES, style.muted, [(x, tip), (x - 3, tip - 8), (x + 3, tip - 8)])
    scene.add(Layer.LABELS, Text(x - 8, rect.bottom + 13, "$t$", TEXT, style.muted, "end"))
    start, end = (axis.time_at(axis.moment_at(panel.level_at(y))) for y in (rect.y, rect.bottom))
    if not timed or end - start <= 1e-9 * end:
        return
    step, previous = round_step((end - start) / max(2, rect.height / 55)), -math.inf
    for multiple in range(math.ceil(start / step - 1e-9), math.floor(end / step) + 1):
        time = multiple * step
        y = panel.y(axis.level_at(axis.moment_at_time(time))) if time else rect.y
        if y - previous >= 15 and rect.y - 0.5 <= y <= rect.bottom - 2:
            scene.line(Layer.GUIDES, stroke, (x - 4, y, x, y))
            scene.add(Layer.LABELS, Text(x - 7, y, f"{time:.6g}", SMALL, style.muted, "end"))
            previous = y
