"""A timed scene: shapes with the moments in which they show, and how they grow or move.

It is plain data, and knows nothing of genetics. `playing.still` gives its picture at one moment.
The *present* is a height that sweeps down the scene as the moment grows. A *scroll* is how far the
content of the scene's band has been moved up.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass, field
from enum import Enum, StrEnum
from typing import NamedTuple

from .arrow_shapes import ArrowOutline
from .shapes import Layer, Lines, Point, Polygons, Rect, Segment, Shape, Stroke

# What a shape is, such as ("arrow", panel, index). It stays the same from one scene to the next.
ShapeId = tuple[str | int, ...]


class Clock(StrEnum):
    """Which moment decides whether a shape shows. An edge's moment never passes the present."""

    PRESENT = "present"
    TOP_EDGE = "top edge"
    BOTTOM_EDGE = "bottom edge"


class Side(Enum):
    """A part of the band: all of it, or that above or below the present."""

    WHOLE = "whole"
    PAST = "past"
    FUTURE = "future"


class Pinned(NamedTuple):
    """Scrolls, and shows whole while the height `y` is within the band."""

    y: float


class Cropped(NamedTuple):
    """Scrolls, and is cut to one side of the present, so that it grows or shrinks.

    With a `row_height`, the cuts fall between the rows of an image.
    """

    side: Side
    row_height: float = 0.0


class RidesPresent(NamedTuple):
    """Is drawn around y = 0, and shown at the height of the present.

    Once the present is at the band's lower edge, it stands `drop` below that edge.
    """

    drop: float = 0.0


class FliesIn(NamedTuple):
    """As `Pinned`. Before it shows, its outline grows from the tail, over the last `distance`."""

    y: float
    outline: ArrowOutline
    distance: float


class Flips(NamedTuple):
    """Stands still, and shows one row of its image at a time: the next at each of the `moments`."""

    moments: tuple[float, ...]


Motion = Pinned | Cropped | RidesPresent | FliesIn | Flips


@dataclass(slots=True)
class TimedShape:
    """One thing in a picture, such as an arrow with its heads and its mark.

    It shows from the moment `start` up to, but not at, `end`. Without a `motion` it stands still.
    One that `slides` is moved sideways on the way from this scene to another.
    """

    id: ShapeId
    start: float = -math.inf
    end: float = math.inf
    motion: Motion | None = None
    clock: Clock = Clock.PRESENT
    parts: list[tuple[Layer, Shape]] = field(default_factory=list)
    slides: bool = False

    def add(self, layer: Layer, shape: Shape) -> None:
        self.parts.append((layer, shape))

    def line(self, layer: Layer, stroke: Stroke, *segments: Segment) -> None:
        self.parts.append((layer, Lines(stroke, list(segments))))

    def polygon(self, layer: Layer, fill: str, outline: list[Point]) -> None:
        self.parts.append((layer, Polygons(fill, [outline])))


class Hotspot(NamedTuple):
    """Where and when the shape `id` can be pointed at, and what it then says. It scrolls."""

    id: ShapeId
    rect: Rect
    says: str
    start: float = -math.inf
    end: float = math.inf


class Keyframes(NamedTuple):
    """A value that runs straight from each key to the next, and stays put beyond them."""

    keys: tuple[float, ...]
    values: tuple[float, ...]

    def at(self, key: float) -> float:
        after = bisect_right(self.keys, key)
        if after in (0, len(self.keys)):
            return self.values[max(0, after - 1)]
        part = (key - self.keys[after - 1]) / (self.keys[after] - self.keys[after - 1])
        return self.values[after - 1] + part * (self.values[after] - self.values[after - 1])


class Steps(NamedTuple):
    """A value that jumps at each key. There is one value more than there are keys."""

    keys: tuple[float, ...]
    values: tuple[float, ...]

    def at(self, key: float) -> float:
        return self.values[bisect_right(self.keys, key)]


@dataclass(frozen=True)
class TimedScene:
    """The pictures of one view for a stretch of moments.

    `band` gives the heights between which content scrolls. `present` maps a moment to its height
    before scrolling. `top_edge` and `bottom_edge` map a scroll to the moment at that edge.
    One that `turns` is shown with x and y exchanged, so that the present sweeps to the right.
    """

    width: float
    height: float
    background: str
    band: tuple[float, float]
    present: Keyframes
    top_edge: Steps
    bottom_edge: Steps
    shapes: list[TimedShape]
    hotspots: list[Hotspot]
    turns: bool = False

    @property
    def moments(self) -> tuple[float, float]:
        """The first and the last moment that it can show."""
        return self.present.keys[0], self.present.keys[-1]

    def nearest_moment(self, moment: float) -> float:
        first, last = self.moments
        return min(max(moment, first), last)

    def clocks(self, moment: float, scroll: float) -> dict[Clock, float]:
        moment = self.nearest_moment(moment)
        return {
            Clock.PRESENT: moment,
            Clock.TOP_EDGE: min(moment, self.top_edge.at(scroll)),
            Clock.BOTTOM_EDGE: min(moment, self.bottom_edge.at(scroll)),
        }

    def hotspots_at(self, moment: float) -> list[Hotspot]:
        moment = self.nearest_moment(moment)
        return [spot for spot in self.hotspots if spot.start <= moment < spot.end]
