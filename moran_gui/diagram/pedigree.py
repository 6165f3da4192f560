"""Dense lines gathered into a pedigree: each individual joined to its ancestor in the row above."""

import math

import numpy as np

from moran_engine.compiled import Array, kernel_of
from moran_engine.lineages import Pedigree

from ..scene.shapes import Layer, Raster, Rect, Stroke
from ..scene.timed import Cropped, Side
from .builder import SceneBuilder
from .maps import pixels_of
from .palettes import LineagePalette
from .panel import Panel

# On the screen, thousands of slanted lines are quicker as an image, of so many pixels to the unit.
_DETAIL = 2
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
        colour = int(colours[edge])
        for row in range(max(0, round(top)), min(rows, round(bottom))):
            middle = top_x + slope * (row + 0.5 - top)
            for column in range(
                int(max(least, middle - reach)), int(min(most, middle + reach + 1))
            ):
                cover = int(256 * min(1.0, (reach - abs(column + 0.5 - middle)) / widening))
                if cover > 0:
                    under = int(pixels[row, column])
                    red_blue = (colour & 0xFF00FF) * cover + (under & 0xFF00FF) * (256 - cover)
                    green = (colour & 0xFF00) * cover + (under & 0xFF00) * (256 - cover)
                    blended = (red_blue & 0xFF00FF00 | green & 0xFF0000) >> 8
                    pixels[row, column] = 0xFF000000 | blended


def _edges(panel: Panel, pedigree: Pedigree) -> tuple[Array, Array]:
    """The ends of each line in view, and its founder."""
    levels = panel.pedigree_levels
    first, last = np.searchsorted(levels, panel.drawn_levels)
    rows = np.arange(max(1, first), min(last + 1, len(levels)))
    ys = panel.rect.y + (levels - panel.visible.top) * panel.row
    edges = np.empty((len(rows), panel.size, 4))
    edges[..., 0] = panel.rect.x + (pedigree.parent[rows] + 0.5) * panel.spacing
    edges[..., 1] = ys[rows - 1, None]
    edges[..., 2] = panel.rect.x + (np.arange(panel.size) + 0.5) * panel.spacing
    edges[..., 3] = ys[rows, None]
    founders = panel.run.descent.states(pedigree.counts[rows])
    return edges.reshape(-1, 4), np.take_along_axis(
        founders, pedigree.position[rows] - 1, 1
    ).ravel()


def _image(
    panel: Panel, pedigree: Pedigree, classes: Array, strokes: list[Stroke], ground: str
) -> Raster:
    top, bottom = (round(y) for y in panel.drawn_heights)
    area = Rect(panel.rect.x, top, panel.rect.width, bottom - top)
    shape = _DETAIL * (bottom - top), _DETAIL * round(area.width)
    pixels = np.full(shape, pixels_of([ground])[0])
    edges, founders = _edges(panel, pedigree)
    colours = pixels_of([stroke.colour for stroke in strokes])[classes[founders - 1]]
    halves = np.array([_DETAIL * stroke.width / 2 for stroke in strokes])[classes[founders - 1]]
    _paint_edges(pixels, _DETAIL * (edges - [area.x, top, area.x, top]), colours, halves)
    return Raster(area, pixels)


def draw_pedigree(
    builder: SceneBuilder, panel: Panel, pedigree: Pedigree, palette: LineagePalette
) -> None:
    widest = max(stroke.width for stroke in palette.strokes)
    narrowing = min(0.7, _WIDEST_PART_OF_SPACING * panel.spacing / widest)
    strokes = [Stroke(one.colour, max(0.5, narrowing * one.width)) for one in palette.strokes]
    name, ground = ("lines", panel.number), builder.style.background
    if builder.request.for_print:
        shape = builder.scene.shape(name, Cropped(Side.PAST))
        edges, founders = _edges(panel, pedigree)
        for number, stroke in enumerate(strokes):
            if own := edges[palette.classes[founders - 1] == number].tolist():
                shape.line(Layer.LINES, stroke, *map(tuple, own))
        return
    content = (
        panel.run.descent,
        palette.classes.tobytes(),
        tuple(strokes),
        ground,
        panel.rank.tobytes(),
    )
    image = builder.request.cache.keep(
        f"pedigree {panel.number}",
        (content, panel.axis, panel.rect, panel.visible, panel.spare_rows),
        lambda: _image(panel, pedigree, palette.classes, strokes, ground),
    )
    builder.scene.shape(name, Cropped(Side.PAST, 1 / _DETAIL)).add(Layer.MAP, image)
