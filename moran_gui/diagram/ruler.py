"""The time axis beside the lines."""

import math

from ..scene.markup import width
from ..scene.recording import Recorder
from ..scene.shapes import Layer, Stroke, Text
from ..scene.style import SMALL, TEXT, Style
from ..scene.timed import Pinned
from .axis import TimeAxis
from .panel import Panel
from .request import PictureRequest, VisibleRange

RULER_WIDTH = 52.0
_USUAL_GAP, _LEAST_GAP = 55, 15
_MOST_NUMBERED = 40


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20, ... (times any power of ten) that is at least this large."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


def _time_at(panel: Panel, y: float) -> float:
    return panel.axis.time_at(panel.axis.moment_at(panel.level_at(y)))


def ruler_label(panel: Panel, edge: float, y: float, text: str, size: float, colour: str) -> Text:
    """Beyond the ruler, which stands beside the `edge` of the columns."""
    if panel.turns:
        return Text(edge + 19, y, text, size, colour)
    return Text(edge - 15, y, text, size, colour, "end")


def _duration_in_view(axis: TimeAxis, visible: VisibleRange | None) -> float:
    return axis.time_at(math.inf) * (visible.span / axis.extent if visible else 1)


def ruler_width(axis: TimeAxis, visible: VisibleRange | None) -> float:
    """Just enough for the longest number that it may have."""
    end, step = axis.time_at(math.inf), round_step(_duration_in_view(axis, visible) / 16)
    widest = f"{min(end, 1e6):.{min(6, max(0, -math.floor(math.log10(step))))}f}"
    return max(RULER_WIDTH - 16, 15 + width(widest, SMALL))


def _draw_times(scene: Recorder, panel: Panel, style: Style, edge: float) -> None:
    """Round times, wherever they fall: with evenly spaced arrows they are unevenly apart."""
    top, bottom = panel.drawn_heights
    start, end = _time_at(panel, top), _time_at(panel, bottom)
    if end - start <= 1e-9 * end:
        return
    # The step follows the zoom alone, so that it stays as the picture scrolls.
    duration = _duration_in_view(panel.axis, panel.visible)
    step = round_step(duration / max(2, panel.rect.height / _USUAL_GAP))
    x, outwards = (edge + 8, 4) if panel.turns else (edge - 8, -4)
    free = -math.inf
    for multiple in range(math.ceil(start / step - 1e-9), math.floor(end / step) + 1):
        time = multiple * step
        y = panel.moment_y(panel.axis.moment_at_time(time)) if time else top
        label = f"{time:.6g}"
        reach = panel.extent(label, SMALL)[1] / 2 + (4 if panel.turns else 2)
        if y - reach >= free and top - 0.5 <= y <= bottom + 5.5 - reach:
            tick = scene.shape(("time", label), Pinned(max(y, top)))
            tick.line(Layer.GUIDES, Stroke(style.muted), (x + outwards, y, x, y))
            tick.add(Layer.LABELS, ruler_label(panel, edge, y, label, SMALL, style.muted))
            free = y + reach


def draw_arrow_numbers(
    scene: Recorder, panel: Panel, request: PictureRequest, edge: float, with_future: bool
) -> None:
    """In place of the times, for a text that speaks of "arrow 3", if there are few enough."""
    if not panel.axis.even or panel.arrow_gap < _LEAST_GAP or panel.axis.total > _MOST_NUMBERED:
        return
    names = request.options.event_names
    noun = "event " if panel.run.model.mutates else "arrow "
    arrows, word = panel.drawn_arrows, "" if panel.turns and panel.arrow_gap < 50 else noun
    for arrow, number in zip(arrows.tolist(), panel.axis.numbers(arrows).tolist(), strict=True):
        y, start = panel.arrow_y(arrow), -math.inf if with_future else arrow + 1
        text = names[arrow] if names else str(number)
        text = word * text.isdecimal() + text
        name = ruler_label(panel, edge, y, text, SMALL - 1, request.style.muted)
        scene.shape(("arrow number", arrow), Pinned(y), start).add(Layer.LABELS, name)


def draw_ruler(scene: Recorder, panel: Panel, style: Style, edge: float, with_times: bool) -> None:
    x, tip = edge + (8 if panel.turns else -8), panel.rect.bottom + 13
    ruler = scene.shape(("ruler",))
    ruler.line(Layer.GUIDES, Stroke(style.muted), (x, panel.rect.y, x, panel.rect.bottom + 6))
    ruler.polygon(Layer.GUIDES, style.muted, [(x, tip), (x - 3, tip - 8), (x + 3, tip - 8)])
    name = "$t$" if with_times else "time"
    ruler.add(Layer.LABELS, ruler_label(panel, edge, tip, name, TEXT, style.muted))
    if with_times:
        _draw_times(scene, panel, style, edge)
