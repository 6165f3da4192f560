"""Lines painted as an image, at a cost that follows the pixels and not the arrows."""

import math
from collections.abc import Sequence

import numpy as np

from moran_engine.compiled import Array, frozen, kernel, kernel_of
from moran_engine.events import History

from ..scene.shapes import Canvas, Layer, Raster, Rect, Stroke
from ..scene.timed import Cropped, Side
from .builder import SceneBuilder
from .palettes import LineagePalette, colouring
from .panel import Panel
from .request import PictureRequest

_MOST_CELLS = 1_000_000


@kernel
def _by_position(states: Array, colours: Array, lines: Array) -> Array:
    pixels = np.empty((len(states), len(lines)), np.uint32)
    for row in range(len(states)):
        source, target = states[row], pixels[row]
        for column in range(len(lines)):
            target[column] = colours[np.uint32(source[np.uint16(lines[column])])]
    return pixels


@kernel_of(lambda states, *more: states.size + len(states) * more[-1])
def _by_family(
    states: Array,
    colours: Array,
    order: Array,
    edge: int,
    first: int,
    count: int,
    mutates: bool,
    columns: int,
) -> Array:
    """Each row with its families side by side in `order`, and a fine line after the wide ones.

    Of the individuals so sorted, `count` from `first` are spread over the columns.
    """
    rows = len(states)
    pixels = np.empty((rows, columns), np.uint32)
    members = np.zeros(len(order) + 1, np.int32)
    living, alive = order.copy(), len(order)
    for row in range(rows):
        for founder in states[row]:
            members[np.uint32(founder)] += 1
        total, start, kept = 0, 0, 0
        for index in range(alive):
            founder = living[index]
            if members[founder]:
                total += members[founder]
                end = min(max(0, total - first), count) * columns // count
                colour = colours[founder]
                stretch = pixels[row, start:]
                for column in range(end - start):
                    stretch[column] = colour
                if end - start > 3 and end < columns:
                    # Halfway between the colour and the edge's, channel by channel.
                    pixels[row, end - 1] = ((colour & 0xFEFEFEFE) >> 1) + ((edge & 0xFEFEFEFE) >> 1)
                    pixels[row, end - 1] |= 0xFF000000
                members[founder] = 0
                living[kept] = founder
                kept += 1
                start = end
        alive = kept
        if mutates:
            # A mark can bring a state that no line held.
            living, alive = order.copy(), len(order)
    return pixels


def _pixel(colour: str) -> int:
    return 0xFF000000 | int(colour[1:], 16)


def pixels_of(colours: Sequence[str]) -> Array:
    return np.array([_pixel(colour) for colour in colours], np.uint32)


def _image(
    panel: Panel, history: History, colours: Array, levels: Array, order: Array | None, edge: str
) -> Array:
    states = history.states(panel.axis.counts(levels))
    if order is None:
        return _by_position(
            states, colours, (np.array(panel.slots) - round(panel.offset)) % panel.size
        )
    columns, mutates = max(1, round(panel.rect.width)), panel.run.model.mutates
    return _by_family(
        states, colours, order, _pixel(edge), panel.slots.start, len(panel.slots), mutates, columns
    )


def _row_height(panel: Panel) -> float:
    return max(1.0, panel.rect.height * panel.size / _MOST_CELLS)


def growing_map(builder: SceneBuilder, panel: Panel, name: str, side: Side) -> Canvas:
    """A shape to draw a map on, which shows on one side of the present."""
    return builder.scene.shape((name, panel.number), Cropped(side, _row_height(panel)))


def draw_map(
    canvas: Canvas,
    panel: Panel,
    request: PictureRequest,
    name: str,
    history: History,
    colours: Array,
    heights: tuple[float, float] = (-math.inf, math.inf),
    order: Array | None = None,
) -> None:
    """Paint value v in `colours[v]` between two heights; gathered into `order`, if given."""
    rect, background = panel.rect, request.style.background
    row_height = _row_height(panel)
    heights = max(heights[0], panel.drawn_heights[0]), min(heights[1], panel.drawn_heights[1])
    # Rows keep their place as the picture grows, so nothing shimmers.
    first, last = (math.ceil((y - rect.y) / row_height - 0.5) for y in heights)
    if last <= first:
        return
    levels = panel.visible.top + (np.arange(first, last) + 0.5) * row_height / panel.row
    colours = frozen(colours, np.uint32)
    content = history, colours.tobytes(), background, None if order is None else order.tobytes()
    place = panel.axis, rect, panel.visible, first, last, round(panel.offset)
    pixels = request.cache.keep(
        f"map of {name} {panel.number}",
        (content, place),
        lambda: _image(panel, history, colours, levels, order, background),
    )
    area = Rect(rect.x, rect.y + first * row_height, rect.width, (last - first) * row_height)
    canvas.add(Layer.MAP, Raster(area, pixels))
    if order is None and panel.spacing >= 7:
        gap = Stroke(background, round(panel.spacing * 0.3))
        edges = [rect.x + line * panel.spacing for line in range(1, len(panel.slots))]
        canvas.line(Layer.MAP, gap, *((x, area.y, x, area.bottom) for x in edges))


def draw_descent_map(builder: SceneBuilder, panel: Panel, palette: LineagePalette) -> None:
    fills = palette.fills
    if not panel.dense:
        # Arrows have to stand out against the map while they are still drawn.
        fills = [builder.style.faded(fill, 0.55) for fill in fills]
    colours = np.append(0, pixels_of(fills)[palette.classes])
    order = panel.founder_order if panel.gathered else None
    shape = growing_map(builder, panel, "lines", Side.PAST)
    draw_map(shape, panel, builder.request, "lines", colouring(panel.run), colours, order=order)
