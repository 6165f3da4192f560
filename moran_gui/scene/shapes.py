"""A still picture as plain shapes and text. The screen and every export paint the same.

Units are screen pixels, with y running down. Colours are "#rrggbb".
"""

from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple, Protocol

from moran_engine.compiled import Array

from .markup import width

Point = tuple[float, float]
Segment = tuple[float, float, float, float]
FONT_FAMILIES = ("Liberation Sans", "Helvetica", "Arial")
# From the middle of a line of text to its baseline, as a part of the font size.
BASELINE = 0.35
# The part of a text that lies before its anchor.
ANCHORS = {"start": 0.0, "middle": 0.5, "end": 1.0}


class Layer(IntEnum):
    """The named groups of a picture, from back to front."""

    GUIDES = 0
    MAP = 1
    HIGHLIGHTS = 2
    LINES = 3
    ARROWS = 4
    TRACED = 5
    MARKS = 6
    STATES = 7
    LABELS = 8
    LEGEND = 9


_LAYERS = tuple(Layer)


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> float:
        return self.x + self.width / 2

    @property
    def middle(self) -> float:
        return self.y + self.height / 2

    @property
    def turned(self) -> "Rect":
        return Rect(self.y, self.x, self.height, self.width)

    def overlaps(self, other: "Rect") -> bool:
        across = self.x < other.right and other.x < self.right
        return across and self.y < other.bottom and other.y < self.bottom

    def holds(self, x: float, y: float) -> bool:
        return self.x <= x <= self.right and self.y <= y <= self.bottom


class Stroke(NamedTuple):
    colour: str
    width: float = 1.0
    dash: str = ""

    @property
    def pattern(self) -> tuple[float, float] | None:
        """The lengths of dash and gap."""
        unit = max(self.width, 1.4)
        return {"dashed": (3 + 2 * unit, 2 + unit), "dotted": (unit, 1.5 + unit)}.get(self.dash)


class Lines(NamedTuple):
    """Straight segments. The screen sets those that are upright or level on whole pixels."""

    stroke: Stroke
    segments: list[Segment]


class Polygons(NamedTuple):
    fill: str
    outlines: list[list[Point]]


class Curve(NamedTuple):
    stroke: Stroke
    points: list[Point]


class Box(NamedTuple):
    """A rectangle with round corners; a circle if the radius is half of each side."""

    rect: Rect
    radius: float
    fill: str | None
    stroke: Stroke | None = None


class Text(NamedTuple):
    """Markup (see `markup`), or a user's text if `literal`. y is the middle of the line."""

    x: float
    y: float
    text: str
    size: float
    colour: str
    anchor: str = "middle"
    bold: bool = False
    literal: bool = False
    upright: bool = False

    @property
    def length(self) -> float:
        return width(self.text, self.size, self.literal, self.bold)

    @property
    def box(self) -> Rect:
        """What its letters cover, from the top of a capital to just under the baseline."""
        before, half = self.length * ANCHORS[self.anchor], 0.45 * self.size
        if self.upright:
            return Rect(self.x - half, self.y + before - self.length, 2 * half, self.length)
        return Rect(self.x - before, self.y - half, self.length, 2 * half)


@dataclass(frozen=True, eq=False)
class Raster:
    """Rows of opaque 0xAARRGGBB pixels, stretched over `rect`."""

    rect: Rect
    pixels: Array

    @cached_property
    def _rows(self) -> dict[int, "Raster"]:
        return {}

    def row(self, number: int) -> "Raster":
        """Stretched over the whole `rect`. It is the same object each time, and so equal."""
        if number not in self._rows:
            self._rows[number] = Raster(self.rect, self.pixels[number : number + 1])
        return self._rows[number]


Shape = Lines | Polygons | Curve | Box | Text | Raster


def circle(
    x: float, y: float, radius: float, fill: str | None, stroke: Stroke | None = None
) -> Box:
    return Box(Rect(x - radius, y - radius, 2 * radius, 2 * radius), radius, fill, stroke)


class Canvas(Protocol):
    """Anything that can be drawn on: a still, a timed scene, or one shape of it."""

    def add(self, layer: Layer, shape: Shape) -> None: ...

    def line(self, layer: Layer, stroke: Stroke, *segments: Segment) -> None: ...

    def polygon(self, layer: Layer, fill: str, outline: list[Point]) -> None: ...


@dataclass
class Scene:
    """A still picture. Lines of one stroke, and polygons of one fill, are kept together."""

    width: float
    height: float
    background: str
    layers: dict[Layer, list[Shape]] = field(
        default_factory=lambda: {layer: [] for layer in _LAYERS}
    )
    _lines: dict[tuple[Layer, Stroke], Lines] = field(default_factory=dict)
    _polygons: dict[tuple[Layer, str], Polygons] = field(default_factory=dict)

    def add(self, layer: Layer, shape: Shape) -> None:
        self.layers[layer].append(shape)

    def line(self, layer: Layer, stroke: Stroke, *segments: Segment) -> None:
        batch = self._lines.get((layer, stroke))
        if batch is None:
            batch = self._lines[layer, stroke] = Lines(stroke, [])
            self.add(layer, batch)
        batch.segments.extend(segments)

    def polygon(self, layer: Layer, fill: str, outline: list[Point]) -> None:
        batch = self._polygons.get((layer, fill))
        if batch is None:
            batch = self._polygons[layer, fill] = Polygons(fill, [])
            self.add(layer, batch)
        batch.outlines.append(outline)

    def shapes(self) -> list[Shape]:
        return [shape for shapes in self.layers.values() for shape in shapes]

    @property
    def has_raster(self) -> bool:
        return any(isinstance(shape, Raster) for shape in self.layers[Layer.MAP])
