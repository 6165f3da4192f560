"""The rows of labels or types above and below the lines, and the numbers of the positions."""

import math

import numpy as np

from moran_engine.compiled import Array

from ..scene.markup import width
from ..scene.shapes import Canvas, Layer, Stroke, Text, circle
from ..scene.style import SMALL, TEXT, Style, legible_on
from ..scene.timed import Clock
from .builder import SceneBuilder
from .palettes import LineagePalette
from .panel import Panel
from .ruler import round_step

_LEAST_RADIUS = 7.0
_STRIP_HEIGHT = 8


def has_discs(panel: Panel) -> bool:
    return panel.radius >= _LEAST_RADIUS and panel.run.size < 100


def draw_disc(
    canvas: Canvas, panel: Panel, x: float, y: float, name: str, fill: str, rim: str
) -> None:
    canvas.add(
        Layer.STATES, circle(x, y, panel.radius, fill, Stroke(rim, 1.2) if rim != fill else None)
    )
    size = round(min(TEXT, panel.radius * (1.35 if len(name) < 2 else 1.15)), 1)
    canvas.add(Layer.STATES, Text(x, y, name, size, legible_on(fill), bold=True))


def _draw_strip(
    canvas: Canvas, panel: Panel, palette: LineagePalette, founders: Array, y: float
) -> None:
    founders = np.roll(founders, round(panel.offset))
    if panel.gathered:
        founders = founders[np.argsort(palette.rank[founders - 1], kind="stable")]
    # One cell a pixel or two is all that can be seen.
    cells = min(len(founders), max(1, int(panel.rect.width / 3)))
    classes = palette.classes[founders[np.arange(cells) * len(founders) // cells] - 1]
    edges = np.flatnonzero(np.diff(classes, prepend=-1, append=-1))
    xs = (panel.rect.x + edges * panel.rect.width / cells).tolist()
    for left, right, held in zip(xs, xs[1:], classes[edges[:-1]].tolist(), strict=False):
        canvas.line(Layer.STATES, Stroke(palette.fills[held], _STRIP_HEIGHT), (left, y, right, y))


def _counts_at_edge(builder: SceneBuilder, panel: Panel, edge: Clock) -> tuple[int, int]:
    """The least and the greatest number of arrows that a row of states may have to follow."""
    level = panel.visible.top if edge is Clock.TOP_EDGE else panel.visible.bottom
    above, below = panel.scroll_rows
    first, last = builder.moments
    return (
        min(int(first), panel.count_above(level - above)),
        min(int(last), panel.count_above(level + below)),
    )


def draw_state_row(
    builder: SceneBuilder, panel: Panel, palette: LineagePalette, edge: Clock
) -> None:
    """The labels or types at an edge of the panel, or at the present if that is earlier.

    They are discs if there is room, else a coloured strip.
    """
    scene, style, descent = builder.scene, builder.style, panel.run.descent
    y = panel.top_row if edge is Clock.TOP_EDGE else panel.bottom_row
    name = edge.value, panel.number
    counts = _counts_at_edge(builder, panel, edge)
    if not has_discs(panel):
        changes = descent.arrow[slice(*descent.changes_before(np.array(counts)))] + 1
        for count in scene.intervals(name, counts, changes.tolist(), edge):
            _draw_strip(scene, panel, palette, descent.state(int(count)), y)
        return
    position, founder, begin, end = descent.stretches(*counts)
    slots = (position - 1 + round(panel.offset)) % panel.run.size
    order = np.argsort(slots, kind="stable")
    for slot, held, first, last in zip(
        *(column[order].tolist() for column in (slots, founder, begin, end)), strict=True
    ):
        lifetime = first + 1, math.inf if last < 0 else last + 1
        disc = scene.shape((*name, slot + 1), None, *lifetime, edge)
        x = panel.rect.x + (slot + 0.5) * panel.spacing
        fill = style.background if style.monochrome and palette.shaded else palette.fill(held)
        draw_disc(disc, panel, x, y, palette.name(held), fill, palette.stroke(held).colour)


def draw_positions(canvas: Canvas, panel: Panel, style: Style, y: float | None = None) -> None:
    """Number the lines, as many as there is room for; under the bottom row unless `y` is given."""
    y = panel.bottom_row + panel.state_reach + 10 if y is None else y
    lines_per_number = (width(str(panel.run.size), SMALL) + 8) / panel.spacing
    step = 1 if lines_per_number <= 1 else max(2, int(round_step(lines_per_number * 1.6)))
    for position in range(step, panel.run.size + 1, step):
        x = panel.rect.x + (position - 0.5) * panel.spacing
        canvas.add(Layer.LABELS, Text(x, y, str(position), SMALL, style.muted))


def draw_state_rows(builder: SceneBuilder, panel: Panel, palette: LineagePalette) -> None:
    """Both rows of states, and the numbers of the positions."""
    draw_state_row(builder, panel, palette, Clock.TOP_EDGE)
    draw_state_row(builder, panel, palette, Clock.BOTTOM_EDGE)
    if not panel.gathered:
        draw_positions(builder.scene, panel, builder.style)
