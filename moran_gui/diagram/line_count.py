"""The number of traced lines against time, as a small chart beside a panel."""

import numpy as np

from moran_engine.lineages import Trace

from ..scene.shapes import Curve, Layer, Rect, Stroke, Text
from ..scene.style import SMALL
from ..scene.timed import Cropped, Side
from .builder import SceneBuilder
from .panel import Panel
from .ruler import round_step

# Where its changes crowd, the count is read off at heights this far apart.
_DENSE_STEP = 3.0


def draw_line_count(
    builder: SceneBuilder,
    panel: Panel,
    rect: Rect,
    trace: Trace,
    bottom: float,
    side: Side,
    noun: str = "lines",
) -> None:
    """It ends at the height `bottom`."""
    scene, style, lines, counts = builder.scene, builder.style, trace.lines, trace.line_counts
    most = min(panel.run.size, max(2, int(counts.max())))
    unit = max(1.0, rect.width - 8) / most
    # Turned, it is an ordinary chart, with 0 at the foot.
    zero, unit = (rect.right, -unit) if panel.turns else (rect.x, unit)
    name = Text(rect.centre, panel.top_row, noun, SMALL + 1, style.muted, upright=panel.turns)
    scene.add(Layer.LABELS, name)
    least_gap = panel.extent(str(most), SMALL)[0] + (2 if panel.turns else 12)
    step = max(1, int(round_step(least_gap / abs(unit))))
    for value in range(0, most + 1, step if step <= most or abs(unit) * most < least_gap else most):
        x = zero + value * unit
        scene.line(Layer.GUIDES, Stroke(style.faint), (x, rect.y, x, rect.bottom))
        scene.add(Layer.LABELS, Text(x, rect.bottom + 12, str(value), SMALL, style.muted))
    top, bottom = panel.drawn_heights[0], min(bottom, panel.drawn_heights[1])
    if bottom <= top:
        return
    first, last = lines.changes_before(np.array([*map(panel.count_above, panel.drawn_levels)]))
    # A line that only moves is two changes at one arrow, which leave the count as it was.
    changes = first + np.flatnonzero(np.diff(lines.arrow[first:last], append=-1))
    changes = changes[np.diff(counts[changes + 1], prepend=counts[first]) != 0]
    crowded = len(changes) > (bottom - top) / _DENSE_STEP
    ys = np.arange(top, bottom, _DENSE_STEP) if crowded else panel.ys(lines.arrow[changes])
    ys = np.concatenate([[top], ys[(ys > top) & (ys < bottom)], [bottom]])
    levels = panel.visible.top + ((ys[:-1] + ys[1:]) / 2 - rect.y) / panel.row
    xs = zero + unit * counts[lines.changes_before(panel.axis.counts(levels))]
    points = zip(np.repeat(xs, 2).tolist(), np.repeat(ys, 2)[1:-1].tolist(), strict=True)
    curve = Curve(Stroke(style.ink, 1.0 if crowded else 2.0), list(points))
    scene.shape(("line count",), Cropped(side)).add(Layer.LINES, curve)
