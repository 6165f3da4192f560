"""A timed scene as arrays, to find quickly what shows at a moment and what has changed."""

import math
from bisect import bisect_left, bisect_right
from enum import IntEnum
from functools import cached_property
from itertools import accumulate

import numpy as np

from moran_engine.compiled import Array

from .playing import still
from .shapes import ANCHORS, Box, Curve, Layer, Lines, Polygons, Raster, Scene, Shape, Text
from .timed import Clock, Cropped, FliesIn, Pinned, Side, TimedScene, TimedShape
from .transforms import turned


class Placing(IntEnum):
    """How a part is placed: standing still, scrolling whole, or scrolling and cut to a side."""

    FIXED = 0
    PINNED = 1
    WHOLE = 2
    PAST = 3
    FUTURE = 4


_CLOCKS = tuple(Clock)
_FIXED, _PINNED = int(Placing.FIXED), int(Placing.PINNED)


def _placing(shape: TimedShape) -> tuple[int, float] | None:
    """How a shape is placed, and the height that it is pinned to. None if it changes its form."""
    motion = shape.motion
    if motion is None:
        return _FIXED, math.nan
    if type(motion) is Pinned or type(motion) is FliesIn:
        return _PINNED, motion.y
    if type(motion) is not Cropped:
        return None
    if motion.side is Side.PAST:
        return Placing.PAST, math.nan
    return Placing.WHOLE if motion.side is Side.WHOLE else Placing.FUTURE, math.nan


def heights_of(shape: Shape, turns: bool = False) -> tuple[float, float]:
    """The least and the greatest y that a shape's ink may reach, in a scene that `turns` or not."""
    match shape:
        case Text(upright=False) if turns:
            start = shape.y - shape.length * ANCHORS[shape.anchor]
            return start - 3, start + shape.length + 3
        case Text():
            reach = math.inf if shape.upright else shape.size + 1
            return shape.y - reach, shape.y + reach
        case Lines(stroke, segments):
            ys, reach = [y for segment in segments for y in segment[1::2]], stroke.width / 2 + 1
        case Polygons(_, outlines):
            ys, reach = [y for outline in outlines for _, y in outline], 2
        case Box(rect) | Raster(rect):
            return rect.y - 3, rect.bottom + 3
        case Curve(stroke, points):
            ys, reach = [y for _, y in points], stroke.width / 2 + 1
    return min(ys, default=0) - reach, max(ys, default=0) + reach


class SceneIndex:
    """`parts` are those that keep their form, from back to front, with a column for each fact.

    The few others, such as an arrow in flight, are drawn afresh for each frame by `moving`.
    """

    def __init__(self, timed: TimedScene) -> None:
        self.timed = timed
        self._changing: list[TimedShape] = []
        facts: list[float] = []
        sizes: list[int] = []
        parts: list[tuple[Layer, Shape]] = []
        for shape in timed.shapes:
            if placing := _placing(shape):
                facts += (
                    *placing,
                    _CLOCKS.index(shape.clock),
                    shape.start,
                    shape.end,
                    shape.slides,
                )
                sizes.append(len(shape.parts))
                parts += shape.parts
            else:
                self._changing.append(shape)
        layers = np.array([layer for layer, _ in parts], int)
        order = np.argsort(layers, kind="stable")
        self.layers: list[int] = layers[order].tolist()
        self.parts = [parts[number][1] for number in order.tolist()]
        table = np.repeat(np.array(facts, float).reshape(-1, 6), sizes, axis=0)[order].T.copy()
        placings, self._anchors, clocks, self._starts, self._ends, slides = table
        self.slides = slides.astype(bool)
        self._placings, self._clocks = placings.astype(int), clocks.astype(int)
        self.places = list(zip(self._placings.tolist(), self.slides.tolist(), strict=True))
        self._last_showing: tuple[object, Array] | None = None

    @cached_property
    def _heights(self) -> Array:
        """A scene that is shown only once never needs them."""
        heights = [heights_of(part, self.timed.turns) for part in self.parts]
        return np.array(heights).reshape(-1, 2).T.copy()

    @cached_property
    def right_ends(self) -> Array:
        """For each part, the greatest x that it may reach."""
        across = (
            math.inf if type(part) is Raster else heights_of(turned(part), not self.timed.turns)[1]
            for part in self.parts
        )
        return np.fromiter(across, float)

    @cached_property
    def _cuts(self) -> list[float]:
        """The moments at which any part comes or goes."""
        return list(np.union1d(self._starts, self._ends).tolist())

    @cached_property
    def overhang(self) -> float:
        """How far what scrolls may stick out of the band."""
        reaches = abs(self._heights - self._anchors)[:, self._placings == _PINNED]
        return float(reaches.max(initial=0))

    @cached_property
    def _flights(self) -> tuple[list[TimedShape], list[float], list[float]]:
        """The arrows that fly in, by when they land; those moments; and, from each on, the highest
        point at which any sets out.
        """
        flights = [(one, one.motion) for one in self.timed.shapes if type(one.motion) is FliesIn]
        flights.sort(key=lambda flight: flight[0].start)
        tops = accumulate((flight.y - flight.distance for _, flight in reversed(flights)), min)
        shapes = [shape for shape, _ in flights]
        return shapes, [shape.start for shape in shapes], [*tops][::-1]

    def showing(self, moment: float, scroll: float) -> Array:
        """For each part, whether it shows, if not cut away. While none changes, it is one array."""
        clocks = [*self.timed.clocks(moment, scroll).values()]
        key = scroll, [bisect_right(self._cuts, clock) for clock in clocks]
        if self._last_showing is None or self._last_showing[0] != key:
            now, (top, bottom) = np.array(clocks)[self._clocks], self.timed.band
            outside = (self._anchors < top + scroll) | (self._anchors > bottom + scroll)
            self._last_showing = key, (self._starts <= now) & (now < self._ends) & ~outside
        return self._last_showing[1]

    def heights(self, scroll: float) -> tuple[Array, Array]:
        """For each part, the least and the greatest y that it may reach."""
        tops, bottoms = (
            self._heights - scroll * (self._placings != _FIXED) if scroll else self._heights
        )
        return tops, bottoms

    def moving(self, moment: float, scroll: float, flying: bool, sideways: float) -> Scene:
        moment, shapes = self.timed.nearest_moment(moment), list(self._changing)
        if flying:
            flights, starts, tops = self._flights
            present = self.timed.present.at(moment)
            shapes += flights[bisect_right(starts, moment) : bisect_left(tops, present)]
        return still(self.timed, moment, scroll, flying, shapes, sideways)
