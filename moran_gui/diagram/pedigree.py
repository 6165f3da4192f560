"""Dense lines gathered into a pedigree: each individual joined to its ancestor in the row above."""

import math
from collections.abc import Sequence

import numpy as np

from moran_engine.compiled import Array, kernel_of
from moran_engine.events import History
from moran_engine.lineages import Pedigree

from ..scene.shapes import Layer, Raster, Rect, Stroke
from ..scene.timed import Cropped, Side
from .builder import SceneBuilder
from .maps import pixels_of
from .panel import Panel
from .request import PictureRequest

_MOST_PIXELS_PER_UNIT = 3.0
_WIDEST_PART_OF_SPACING = 0.11


@kernel_of(lambda pixels, *_: pixels.size)
def _paint_edges(pixels: Array, edges: Array, colours: Array, halves: Array) -> None:
    """Blend in smooth lines. A row of `edges` is x and y at the top, then at the bottom."""
    rows, columns = pixels.shape
    for edge in range(len(edges)):
        top_x, top, bottom_x, bottom = (
            edges[edge, 0],
            edges[edge, 1],
            edges[edge, 2],
            edges[edge, 3],
        )
        slope = (bottom_x - top_x) / (bottom - top)
        widening = math.sqrt(1 + slope * slope)
        reach = (halves[edge] + 0.5) * widening
        least = max(0.0, min(top_x, bottom_x) - halves[edge] - 0.5)
        most = min(float(columns), max(top_x, bottom_x) + halves[edge] + 1.5)
        own_red_blue, own_green = int(colours[edge]) & 0xFF00FF, int(colours[edge]) & 0xFF00
        sharpness = 256 / widening
        for row in range(max(0, round(top)), min(rows, round(bottom))):
            middle, line = top_x + slope * (row + 0.5 - top), pixels[row]
            for column in range(
                int(max(least, middle - reach)), int(min(most, middle + reach + 1))
            ):
                cover = max(0, min(256, int((reach - abs(column + 0.5 - middle)) * sharpness)))
                under = int(line[np.uint32(column)])
                red_blue = own_red_blue * cover + (under & 0xFF00FF) * (256 - cover)
                green = own_green * cover + (under & 0xFF00) * (256 - cover)
                line[np.uint32(column)] = (
                    0xFF000000 | (red_blue & 0xFF00FF00 | green & 0xFF0000) >> 8
                )


def _edges(panel: Panel, pedigree: Pedigree, history: History) -> tuple[Array, Array]:
    """The ends of each line in view, and the history's value at its lower end."""
    levels = panel.pedigree_levels
    first, last = np.searchsorted(levels, panel.drawn_levels)
    rows = np.arange(max(1, first), min(last + 1, len(levels)))
    ys = panel.rect.y + (levels - panel.visible.top) * panel.row
    edges = np.empty((len(rows), panel.size, 4))
    edges[..., 0] = panel.rect.x + (pedigree.parent[rows] + 0.5) * panel.spacing
    edges[..., 1] = ys[rows - 1, None]
    edges[..., 2] = panel.rect.x + (np.arange(panel.size) + 0.5) * panel.spacing
    edges[..., 3] = ys[rows, None]
    values = history.states(pedigree.counts[rows])
    return edges.reshape(-1, 4), np.take_along_axis(values, pedigree.position[rows] - 1, 1).ravel()


def _image(
    panel: Panel, edges: Array, kinds: Array, strokes: list[Stroke], request: PictureRequest
) -> Raster:
    """On the screen, thousands of slanted lines are quicker as an image of the screen's pixels."""
    scale = min(request.pixels_per_unit, _MOST_PIXELS_PER_UNIT)
    left, right, top, bottom = (
        round(scale * edge) for edge in (panel.rect.x, panel.rect.right, *panel.drawn_heights)
    )
    pixels = np.full((bottom - top, right - left), pixels_of([request.style.background])[0])
    colours = pixels_of([stroke.colour for stroke in strokes])[kinds]
    halves = np.array([scale * stroke.width / 2 for stroke in strokes])[kinds]
    _paint_edges(pixels, scale * edges - [left, top, left, top], colours, halves)
    return Raster(Rect(*(side / scale for side in (left, top, right - left, bottom - top))), pixels)


def draw_pedigree(
    builder: SceneBuilder, panel: Panel, history: History, classes: Array, strokes: Sequence[Stroke]
) -> None:
    """A line on which the history has the value v is drawn with `strokes[classes[v]]`."""
    assert panel.pedigree is not None
    widest = max(stroke.width for stroke in strokes)
    narrowing = min(0.7, _WIDEST_PART_OF_SPACING * panel.spacing / widest)
    narrowed = [Stroke(one.colour, max(0.7, narrowing * one.width)) for one in strokes]
    name, request = ("lines", panel.number), builder.request
    edges, values = _edges(panel, panel.pedigree, history)
    if request.for_print:
        shape = builder.scene.shape(name, Cropped(Side.PAST))
        for number, stroke in enumerate(narrowed):
            if own := edges[classes[values] == number].tolist():
                shape.line(Layer.LINES, stroke, *map(tuple, own))
        return
    content = history, classes.tobytes(), tuple(narrowed), panel.rank.tobytes(), request.style
    place = panel.axis, panel.rect, panel.visible, panel.spare_rows, request.pixels_per_unit
    image = request.cache.keep(
        f"pedigree {panel.number}",
        (content, place),
        lambda: _image(panel, edges, classes[values], narrowed, request),
    )
    motion = Cropped(Side.PAST, image.rect.height / len(image.pixels))
    builder.scene.shape(name, motion).add(Layer.MAP, image)
