"""The vertical lines, and the labels or types above and below them."""

from collections.abc import Callable

import numpy as np

from moran_engine.compiled import Array
from moran_engine.history import History

from ..scene.markup import width
from ..scene.shapes import Box, Layer, Rect, Scene, Stroke, Text, circle
from ..scene.style import SMALL, TEXT, Style, legible_on
from .maps import draw_descent_map
from .palettes import LineagePalette
from .panel import Panel
from .ruler import round_step

_LEAST_RADIUS = 7.0


def draw_stretches(
    scene: Scene,
    panel: Panel,
    history: History,
    stroke_of: Callable[[int], Stroke | None],
    heights: tuple[float, float],
    layer: Layer = Layer.LINES,
) -> None:
    """Draw each stretch of constant value that lies between two heights."""
    position, value, begin, end = history.stretches(*panel.counts_in_view)
    tops, bottoms = (np.full(len(begin), height, float) for height in heights)
    tops[begin >= 0] = np.maximum(panel.ys(begin[begin >= 0]), heights[0])
    bottoms[end >= 0] = np.minimum(panel.ys(end[end >= 0]), heights[1])
    seen = bottoms > tops
    columns = (panel.xs(position[seen]), value[seen], tops[seen], bottoms[seen])
    for x, held, top, bottom in zip(*(column.tolist() for column in columns), strict=True):
        if stroke := stroke_of(held):
            scene.line(layer, stroke, (x, top, x, bottom))


def draw_guides(scene: Scene, panel: Panel, style: Style, top: float) -> None:
    """Faint lines from `top` down, where nothing has happened yet."""
    rect, faint = panel.rect, Stroke(style.faint)
    if top >= rect.bottom:
        return
    if panel.spacing < 5 or panel.gathered:
        rest = Rect(rect.x, top, rect.width, rect.bottom - top)
        scene.add(Layer.GUIDES, Box(rest, 0, None, faint))
    else:
        xs = [rect.x + (line + 0.5) * panel.spacing for line in range(panel.run.size)]
        scene.line(Layer.GUIDES, faint, *((x, top, x, rect.bottom) for x in xs))


def draw_lines(scene: Scene, panel: Panel, palette: LineagePalette, style: Style) -> None:
    """The lines of descent down to the present."""
    draw_guides(scene, panel, style, panel.front)
    if panel.mapped:
        draw_descent_map(scene, panel, palette, style)
    else:
        draw_stretches(scene, panel, panel.run.descent, palette.stroke, (panel.rect.y, panel.front))


def draw_disc(
    scene: Scene, panel: Panel, x: float, y: float, name: str, fill: str, rim: str
) -> None:
    scene.add(
        Layer.STATES, circle(x, y, panel.radius, fill, Stroke(rim, 1.2) if rim != fill else None)
    )
    size = round(min(TEXT, panel.radius * (1.35 if len(name) < 2 else 1.15)), 1)
    scene.add(Layer.STATES, Text(x, y, name, size, legible_on(fill), bold=True))


def has_discs(panel: Panel) -> bool:
    return panel.radius >= _LEAST_RADIUS and panel.run.size < 100


def draw_states(
    scene: Scene, panel: Panel, palette: LineagePalette, style: Style, founders: Array, y: float
) -> None:
    """A row of labels or types: discs if there is room, else a coloured strip."""
    founders = np.roll(founders, round(panel.offset))
    if has_discs(panel):
        for line, founder in enumerate(founders.tolist()):
            x, fill = panel.rect.x + (line + 0.5) * panel.spacing, palette.fill(founder)
            if style.monochrome and palette.shaded:
                fill = style.background
            draw_disc(
                scene, panel, x, y, palette.name(founder), fill, palette.stroke(founder).colour
            )
        return
    if panel.gathered:
        founders = founders[np.argsort(palette.rank[founders - 1], kind="stable")]
    # One cell a pixel or two is all that can be seen.
    cells = min(len(founders), max(1, int(panel.rect.width / 3)))
    classes = palette.classes[founders[np.arange(cells) * len(founders) // cells] - 1]
    edges = np.flatnonzero(np.diff(classes, prepend=-1, append=-1))
    xs = (panel.rect.x + edges * panel.rect.width / cells).tolist()
    for left, right, held in zip(xs, xs[1:], classes[edges[:-1]].tolist(), strict=False):
        scene.line(Layer.STATES, Stroke(palette.fills[held], 8), (left, y, right, y))


def draw_positions(scene: Scene, panel: Panel, style: Style, y: float) -> None:
    """Number the lines, as many as there is room for."""
    size = panel.run.size
    room = (width(str(size), SMALL) + 8) / panel.spacing
    step = 1 if room <= 1 else max(2, int(round_step(room * 1.6)))
    for position in range(step, size + 1, step):
        x = panel.rect.x + (position - 0.5) * panel.spacing
        scene.add(Layer.LABELS, Text(x, y, str(position), SMALL, style.muted))


def draw_ends(
    scene: Scene, panel: Panel, palette: LineagePalette, style: Style, numbered: bool = True
) -> None:
    """The states at the top of the window and, below the lines, those of the present."""
    first, last = panel.counts_in_view
    if first > panel.count:
        first = last = panel.count
    above, below = panel.run.descent.states(np.array([first, min(last, panel.count)]))
    draw_states(scene, panel, palette, style, above, panel.top_row)
    draw_states(scene, panel, palette, style, below, panel.bottom_row)
    if numbered and not panel.gathered:
        draw_positions(scene, panel, style, panel.bottom_row + max(panel.radius, 5) + 10)
