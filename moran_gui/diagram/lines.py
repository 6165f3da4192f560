"""The vertical lines, and the labels or types above and below them."""

from collections.abc import Callable

import numpy as np

from moran_engine.compiled import Array
from moran_engine.history import History

from .frame import Frame
from .looks import Look
from .maps import draw_descent_map
from .markup import width
from .ruler import round_step
from .scene import Box, Layer, Rect, Scene, Stroke, Text, circle
from .style import SMALL, TEXT, Style, legible_on

_LEAST_RADIUS = 7.0


def draw_stretches(
    scene: Scene,
    frame: Frame,
    history: History,
    stroke_of: Callable[[int], Stroke | None],
    heights: tuple[float, float],
    layer: Layer = Layer.LINES,
) -> None:
    """Draw each stretch of constant value that lies between two heights."""
    position, value, begin, end = history.stretches(*frame.counts_in_view)
    tops, bottoms = (np.full(len(begin), height, float) for height in heights)
    tops[begin >= 0] = np.maximum(frame.ys(begin[begin >= 0]), heights[0])
    bottoms[end >= 0] = np.minimum(frame.ys(end[end >= 0]), heights[1])
    seen = bottoms > tops
    columns = (frame.xs(position[seen]), value[seen], tops[seen], bottoms[seen])
    for x, held, top, bottom in zip(*(column.tolist() for column in columns), strict=True):
        if stroke := stroke_of(held):
            scene.line(layer, stroke, (x, top, x, bottom))


def draw_guides(scene: Scene, frame: Frame, style: Style, top: float) -> None:
    """Faint lines from `top` down, where nothing has happened yet."""
    rect, faint = frame.rect, Stroke(style.faint)
    if top >= rect.bottom:
        return
    if frame.spacing < 5 or frame.gathered:
        rest = Rect(rect.x, top, rect.width, rect.bottom - top)
        scene.add(Layer.GUIDES, Box(rest, 0, None, faint))
    else:
        xs = [rect.x + (line + 0.5) * frame.spacing for line in range(frame.run.size)]
        scene.line(Layer.GUIDES, faint, *((x, top, x, rect.bottom) for x in xs))


def draw_lines(scene: Scene, frame: Frame, look: Look, style: Style) -> None:
    """The lines of descent down to the present."""
    draw_guides(scene, frame, style, frame.front)
    if frame.mapped:
        draw_descent_map(scene, frame, look, style)
    else:
        draw_stretches(scene, frame, frame.run.descent, look.stroke, (frame.rect.y, frame.front))


def draw_disc(
    scene: Scene, frame: Frame, x: float, y: float, name: str, fill: str, rim: str
) -> None:
    scene.add(
        Layer.STATES, circle(x, y, frame.radius, fill, Stroke(rim, 1.2) if rim != fill else None)
    )
    size = round(min(TEXT, frame.radius * (1.35 if len(name) < 2 else 1.15)), 1)
    scene.add(Layer.STATES, Text(x, y, name, size, legible_on(fill), bold=True))


def has_discs(frame: Frame) -> bool:
    return frame.radius >= _LEAST_RADIUS and frame.run.size < 100


def draw_states(
    scene: Scene, frame: Frame, look: Look, style: Style, founders: Array, y: float
) -> None:
    """A row of labels or types: discs if there is room, else a coloured strip."""
    founders = np.roll(founders, round(frame.offset))
    if has_discs(frame):
        for line, founder in enumerate(founders.tolist()):
            x, fill = frame.rect.x + (line + 0.5) * frame.spacing, look.fill(founder)
            if style.monochrome and look.shaded:
                fill = style.background
            draw_disc(scene, frame, x, y, look.name(founder), fill, look.stroke(founder).colour)
        return
    if frame.gathered:
        founders = founders[np.argsort(look.rank[founders - 1], kind="stable")]
    # One cell a pixel or two is all that can be seen.
    cells = min(len(founders), max(1, int(frame.rect.width / 3)))
    classes = look.classes[founders[np.arange(cells) * len(founders) // cells] - 1]
    edges = np.flatnonzero(np.diff(classes, prepend=-1, append=-1))
    xs = (frame.rect.x + edges * frame.rect.width / cells).tolist()
    for left, right, held in zip(xs, xs[1:], classes[edges[:-1]].tolist(), strict=False):
        scene.line(Layer.STATES, Stroke(look.fills[held], 8), (left, y, right, y))


def draw_positions(scene: Scene, frame: Frame, style: Style, y: float) -> None:
    """Number the lines, as many as there is room for."""
    size = frame.run.size
    room = (width(str(size), SMALL) + 8) / frame.spacing
    step = 1 if room <= 1 else max(2, int(round_step(room * 1.6)))
    for position in range(step, size + 1, step):
        x = frame.rect.x + (position - 0.5) * frame.spacing
        scene.add(Layer.LABELS, Text(x, y, str(position), SMALL, style.muted))


def draw_ends(scene: Scene, frame: Frame, look: Look, style: Style, numbered: bool = True) -> None:
    """The states at the top of the window and, below the lines, those of the present."""
    first, last = frame.counts_in_view
    if first > frame.count:
        first = last = frame.count
    above, below = frame.run.descent.states(np.array([first, min(last, frame.count)]))
    draw_states(scene, frame, look, style, above, frame.top_row)
    draw_states(scene, frame, look, style, below, frame.bottom_row)
    if numbered and not frame.gathered:
        draw_positions(scene, frame, style, frame.bottom_row + max(frame.radius, 5) + 10)
