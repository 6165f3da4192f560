"""The rows of labels or types above and below the lines, and the numbers of the positions."""

import math

import numpy as np

from moran_engine.compiled import Array

from ..scene.shapes import Canvas, Layer, Raster, Rect, Stroke, Text, circle
from ..scene.style import SMALL, TEXT, Style, legible_on
from ..scene.timed import Clock, Flips
from .builder import SceneBuilder
from .maps import pixels_of
from .palettes import LineagePalette, colouring
from .panel import Panel
from .ruler import round_step

_LEAST_RADIUS = 7.0
_STRIP_HEIGHT = 8
# The size of one, two, three or four figures, as a part of their disc's radius.
_TEXT_PARTS = (1.35, 1.15, 0.92, 0.72)
_MOST_STRIPS = 1200
_JUST_BEGUN = math.nextafter(0, 1)


def has_discs(panel: Panel) -> bool:
    run = panel.run
    greatest = len(run.allele_parents) - 1 if run.model.has_alleles else run.size * run.has_labels
    if (figures := len(str(greatest))) > len(_TEXT_PARTS):
        return False
    least = max(_LEAST_RADIUS, panel.least_text / _TEXT_PARTS[figures - 1])
    return panel.radius >= least and len(panel.slots) < 100


def draw_disc(
    canvas: Canvas, panel: Panel, x: float, y: float, name: str, fill: str, rim: str
) -> None:
    canvas.add(
        Layer.STATES, circle(x, y, panel.radius, fill, Stroke(rim, 1.2) if rim != fill else None)
    )
    size = round(min(TEXT, panel.radius * _TEXT_PARTS[len(name) - 1]), 1)
    canvas.add(Layer.STATES, Text(x, y, name, size, legible_on(fill), bold=True))


def _strip_classes(panel: Panel, palette: LineagePalette, counts: Array) -> Array:
    """For each number of arrows, the palette's class in each cell of a strip."""
    founders = colouring(panel.run).states(counts) - 1
    # One cell a pixel or two is all that can be seen.
    cells = min(len(panel.slots), max(1, int(panel.rect.width / 3)))
    slots = panel.slots.start + np.arange(cells) * len(panel.slots) // cells
    if panel.gathered:
        order = panel.founder_order - 1
        places = np.sort(np.argsort(order).astype(founders.dtype)[founders], kind="stable")
        shown = order[places[:, slots]]
    else:
        shown = founders[:, (slots - round(panel.offset)) % panel.size]
    classes: Array = palette.classes[shown]
    return classes


def _draw_strip(
    canvas: Canvas, panel: Panel, palette: LineagePalette, count: int, y: float
) -> None:
    (classes,) = _strip_classes(panel, palette, np.array([count]))
    edges = np.flatnonzero(np.diff(classes, prepend=-1, append=-1))
    xs = (panel.rect.x + edges * panel.rect.width / len(classes)).tolist()
    for left, right, held in zip(xs, xs[1:], classes[edges[:-1]].tolist(), strict=False):
        canvas.line(Layer.STATES, Stroke(palette.fills[held], _STRIP_HEIGHT), (left, y, right, y))


def _draw_changing_strip(
    builder: SceneBuilder, panel: Panel, palette: LineagePalette, edge: Clock, y: float
) -> None:
    """Every strip that the scene needs, as the rows of one image."""
    history, (first, last) = colouring(panel.run), _counts_at_edge(builder, panel, edge)
    changes = history.arrow[slice(*history.changes_before(np.array([first, last])))]
    counts = np.append(first, builder.thinned(changes, _MOST_STRIPS) + 1)
    pixels = np.ascontiguousarray(pixels_of(palette.fills)[_strip_classes(panel, palette, counts)])
    area = Rect(panel.rect.x, y - _STRIP_HEIGHT / 2, panel.rect.width, _STRIP_HEIGHT)
    motion = Flips(tuple(counts[1:].tolist()))
    shape = builder.scene.shape((edge.value, panel.number), motion, clock=edge)
    shape.add(Layer.STATES, Raster(area, pixels))


def _count_at_edge(panel: Panel, edge: Clock, scroll: float = 0.0) -> int:
    level = panel.visible.top if edge is Clock.TOP_EDGE else panel.visible.bottom
    return panel.count_above(level + scroll)


def _counts_at_edge(builder: SceneBuilder, panel: Panel, edge: Clock) -> tuple[int, int]:
    """The least and the greatest number of arrows that a row of states may have to follow."""
    above, below = panel.scroll_rows
    first, last = builder.moments
    return (
        min(int(first), _count_at_edge(panel, edge, -above)),
        min(int(last), _count_at_edge(panel, edge, below)),
    )


def draw_state_row(
    builder: SceneBuilder, panel: Panel, palette: LineagePalette, edge: Clock, start: float = 0.0
) -> None:
    """The labels or types at an edge of the panel, or at the present if that is earlier.

    They are discs, from the moment `start`, if there is room; else a coloured strip.
    """
    scene, style, history = builder.scene, builder.style, colouring(panel.run)
    y = panel.top_row if edge is Clock.TOP_EDGE else panel.bottom_row
    name = edge.value, panel.number
    counts = _counts_at_edge(builder, panel, edge)
    # Gathered lines keep their places only at the very top.
    keeps_places = not (counts[1] or edge is Clock.BOTTOM_EDGE or panel.run.model.mutates)
    if not has_discs(panel) or (panel.gathered and not keeps_places):
        if counts[0] == counts[1]:
            _draw_strip(scene.shape(name), panel, palette, counts[0], y)
        else:
            _draw_changing_strip(builder, panel, palette, edge, y)
        return
    position, founder, begin, end = history.stretches(*counts)
    slots = (position - 1 + round(panel.offset)) % panel.size
    if panel.gathered:
        slots = np.argsort(panel.founder_order)
    order = np.argsort(slots, kind="stable")
    order = order[(slots[order] >= panel.slots.start) & (slots[order] < panel.slots.stop)]
    for slot, held, first, last in zip(
        *(column[order].tolist() for column in (slots, founder, begin, end)), strict=True
    ):
        lifetime = max(start, first + 1), math.inf if last < 0 else last + 1
        disc = scene.shape((*name, slot + 1), None, *lifetime, edge)
        fill = style.background if style.monochrome and palette.shaded else palette.fill(held)
        rim = palette.stroke(held).colour
        draw_disc(disc, panel, panel.slot_x(slot), y, palette.name(held), fill, rim)


def positions_row(panel: Panel) -> float:
    along = panel.extent(str(panel.slots.stop), SMALL)[1]
    return panel.bottom_row + panel.state_reach + along / 2 + 4.5


def draw_positions(canvas: Canvas, panel: Panel, style: Style, y: float | None = None) -> None:
    """Number the lines, as many as there is room for; under the bottom row unless `y` is given."""
    widest = panel.extent(str(panel.slots.stop), SMALL)[0]
    y = positions_row(panel) if y is None else y
    lines_per_number = (widest + (1 if panel.turns else 8)) / panel.spacing
    step = 1 if lines_per_number <= 1 else max(2, int(round_step(lines_per_number * 1.6)))
    for position in range((panel.slots.start // step + 1) * step, panel.slots.stop + 1, step):
        # The last number stays on the page.
        x = min(panel.slot_x(position - 1), panel.rect.right + 5 - widest / 2)
        canvas.add(Layer.LABELS, Text(x, y, str(position), SMALL, style.muted))


def _draw_unknown_row(builder: SceneBuilder, panel: Panel) -> None:
    """Under arrows that have all yet to happen, the starting states would read as the outcome."""
    row = builder.scene.shape(("unknown", panel.number), end=_JUST_BEGUN)
    for x in map(panel.slot_x, panel.slots):
        draw_disc(
            row, panel, x, panel.bottom_row, "?", builder.style.background, builder.style.muted
        )


def draw_state_rows(builder: SceneBuilder, panel: Panel, palette: LineagePalette) -> None:
    """Both rows of states, and the numbers of the positions."""
    draw_state_row(builder, panel, palette, Clock.TOP_EDGE)
    options, known_from = builder.request.options, 0.0
    has_arrows = _count_at_edge(panel, Clock.BOTTOM_EDGE, -panel.scroll_rows[0]) > 0
    if (options.ahead or options.no_spoilers) and has_discs(panel) and has_arrows:
        _draw_unknown_row(builder, panel)
        known_from = _JUST_BEGUN
    draw_state_row(builder, panel, palette, Clock.BOTTOM_EDGE, known_from)
    if not panel.gathered:
        draw_positions(builder.scene, panel, builder.style)
