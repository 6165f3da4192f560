"""Lines painted as an image, at a cost that follows the pixels and not the arrows."""

import math
from collections.abc import Sequence

import numpy as np

from moran_engine.compiled import Array, frozen, kernel
from moran_engine.history import History

from ..scene.shapes import Layer, Raster, Rect, Scene, Stroke
from ..scene.style import Style
from .palettes import LineagePalette
from .panel import Panel

_MOST_CELLS = 1_000_000


@kernel
def _by_position(states: Array, colours: Array, offset: int) -> Array:
    rows, size = states.shape
    pixels = np.empty((rows, size), np.uint32)
    for row in range(rows):
        source, left, right = states[row], pixels[row, :offset], pixels[row, offset:]
        for line in range(size - offset):
            right[line] = colours[np.uint16(source[line])]
        for line in range(offset):
            left[line] = colours[np.uint16(source[size - offset + line])]
    return pixels


@kernel
def _by_family(states: Array, colours: Array, order: Array, edge: int, columns: int) -> Array:
    """Each row with its families side by side in `order`, and a fine line after the wide ones."""
    rows, size = states.shape
    pixels = np.empty((rows, columns), np.uint32)
    members = np.zeros(size + 1, np.int32)
    living, alive = order.copy(), size
    for row in range(rows):
        for founder in states[row]:
            members[np.uint16(founder)] += 1
        total, start, kept = 0, 0, 0
        for index in range(alive):
            founder = living[index]
            if members[founder]:
                total += members[founder]
                end, colour, stretch = (
                    total * columns // size,
                    colours[founder],
                    pixels[row, start:],
                )
                for column in range(end - start):
                    stretch[column] = colour
                if end - start > 3 and end < columns:
                    pixels[row, end - 1] = ((colour & 0xFEFEFEFE) >> 1) + ((edge & 0xFEFEFEFE) >> 1)
                    pixels[row, end - 1] |= 0xFF000000
                members[founder], living[kept], start, kept = 0, founder, end, kept + 1
        alive = kept
    return pixels


def _pixel(colour: str) -> int:
    return 0xFF000000 | int(colour[1:], 16)


def pixels_of(colours: Sequence[str]) -> Array:
    return np.array([_pixel(colour) for colour in colours], np.uint32)


def draw_map(
    scene: Scene,
    panel: Panel,
    history: History,
    colours: Array,
    heights: tuple[float, float],
    order: Array | None = None,
) -> None:
    """Paint value v in `colours[v]` between two heights; gathered into `order`, if given."""
    step = max(1.0, panel.rect.height * panel.run.size / _MOST_CELLS)
    # Rows keep their place as the picture grows, so nothing shimmers.
    first, last = (math.ceil((y - panel.rect.y) / step - 0.5) for y in heights)
    if last <= first:
        return
    levels = panel.visible.top + (np.arange(first, last) + 0.5) * step / panel.row
    states, colours = history.states(panel.axis.counts(levels)), frozen(colours, np.uint32)
    if order is None:
        pixels = _by_position(states, colours, round(panel.offset) % panel.run.size)
    else:
        columns = max(1, round(panel.rect.width))
        pixels = _by_family(states, colours, order, _pixel(scene.background), columns)
    rect = Rect(panel.rect.x, panel.rect.y + first * step, panel.rect.width, (last - first) * step)
    scene.add(Layer.MAP, Raster(rect, pixels))
    if order is None and panel.spacing >= 7:
        gap = Stroke(scene.background, round(panel.spacing * 0.3))
        edges = [rect.x + line * panel.spacing for line in range(1, panel.run.size)]
        scene.line(Layer.MAP, gap, *((x, rect.y, x, rect.bottom) for x in edges))


def draw_descent_map(scene: Scene, panel: Panel, palette: LineagePalette, style: Style) -> None:
    # Arrows have to stand out against the map while they are still drawn.
    fills = palette.fills if panel.dense else [style.faded(fill, 0.55) for fill in palette.fills]
    colours = np.append(0, pixels_of(fills)[palette.classes])
    order = np.argsort(palette.rank, kind="stable") + 1 if panel.gathered else None
    draw_map(scene, panel, panel.run.descent, colours, (panel.rect.y, panel.front), order)
