"""The time axis beside the lines."""

import math

from ..scene.recording import Recorder
from ..scene.shapes import Layer, Stroke, Text
from ..scene.style import SMALL, TEXT, Style
from ..scene.timed import Pinned
from .panel import Panel

RULER_WIDTH = 52.0
_USUAL_GAP, _LEAST_GAP = 55, 15
_MOST_NUMBERED = 40


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20, ... (times any power of ten) that is at least this large."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


def _time_at(panel: Panel, y: float) -> float:
    return panel.axis.time_at(panel.axis.moment_at(panel.level_at(y)))


def _draw_times(scene: Recorder, panel: Panel, style: Style, x: float) -> None:
    """Round times, wherever they fall: with evenly spaced arrows they are unevenly apart."""
    top, bottom = panel.drawn_heights
    start, end = _time_at(panel, top), _time_at(panel, bottom)
    if end - start <= 1e-9 * end:
        return
    # The step follows the zoom alone, so that it stays as the picture scrolls.
    duration = panel.axis.time_at(math.inf) * panel.visible.span / panel.axis.extent
    step = round_step(duration / max(2, panel.rect.height / _USUAL_GAP))
    previous = -math.inf
    for multiple in range(math.ceil(start / step - 1e-9), math.floor(end / step) + 1):
        time = multiple * step
        y = panel.moment_y(panel.axis.moment_at_time(time)) if time else top
        if y - previous >= _LEAST_GAP and top - 0.5 <= y <= bottom - 2:
            label = f"{time:.6g}"
            tick = scene.shape(("time", label), Pinned(max(y, top)))
            tick.line(Layer.GUIDES, Stroke(style.muted), (x - 4, y, x, y))
            tick.add(Layer.LABELS, Text(x - 7, y, label, SMALL, style.muted, "end"))
            previous = y


def draw_arrow_numbers(scene: Recorder, panel: Panel, style: Style, with_future: bool) -> None:
    """In place of the times, for a text that speaks of "arrow 3", if there are few enough."""
    if not panel.axis.even or panel.arrow_gap < _LEAST_GAP or panel.axis.total > _MOST_NUMBERED:
        return
    arrows, x = panel.drawn_arrows, panel.rect.x - 14
    for arrow, number in zip(arrows.tolist(), panel.axis.numbers(arrows).tolist(), strict=True):
        y, start = panel.arrow_y(arrow), -math.inf if with_future else arrow + 1
        name = Text(x, y, f"arrow {number}", SMALL - 1, style.muted, "end")
        scene.shape(("arrow number", arrow), Pinned(y), start).add(Layer.LABELS, name)


def draw_ruler(scene: Recorder, panel: Panel, style: Style, with_times: bool) -> None:
    x, tip = panel.rect.x - 8, panel.rect.bottom + 13
    ruler = scene.shape(("ruler",))
    ruler.line(Layer.GUIDES, Stroke(style.muted), (x, panel.rect.y, x, panel.rect.bottom + 6))
    ruler.polygon(Layer.GUIDES, style.muted, [(x, tip), (x - 3, tip - 8), (x + 3, tip - 8)])
    name = "$t$" if with_times else "time"
    ruler.add(Layer.LABELS, Text(x - 8, tip, name, TEXT, style.muted, "end"))
    if with_times:
        _draw_times(scene, panel, style, x)
