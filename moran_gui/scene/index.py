"""A timed scene as arrays, to find quickly what shows at a moment and what has changed."""

import math
from enum import IntEnum
from functools import cached_property

import numpy as np

from moran_engine.compiled import Array

from .playing import still
from .shapes import ANCHORS, Box, Curve, Layer, Lines, Polygons, Raster, Scene, Shape, Text
from .timed import Clock, Cropped, FliesIn, Pinned, Side, TimedScene, TimedShape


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
        self.layers = layers[order]
        self.parts = [parts[number][1] for number in order.tolist()]
        table = np.repeat(np.array(facts, float).reshape(-1, 6), sizes, axis=0)[order].T.copy()
        placings, self._anchors, clocks, self._starts, self._ends, slides = table
        self.slides = slides.astype(bool)
        self.placings, self._clocks = placings.astype(int), clocks.astype(int)

    @cached_property
    def _heights(self) -> Array:
        """A scene that is shown only once never needs them."""
        heights = [heights_of(part, self.timed.turns) for part in self.parts]
        return np.array(heights).reshape(-1, 2).T.copy()

    @cached_property
    def overhang(self) -> float:
        """How far what scrolls may stick out of the band."""
        reaches = abs(self._heights - self._anchors)[:, self.placings == _PINNED]
        return float(reaches.max(initial=0))

    @cached_property
    def _flights(self) -> tuple[list[TimedShape], Array, Array]:
        """The arrows that fly in, the moments at which they land, and where they set out."""
        flights = [(one, one.motion) for one in self.timed.shapes if type(one.motion) is FliesIn]
        starts = np.array([shape.start for shape, _ in flights])
        tops = np.array([flight.y - flight.distance for _, flight in flights])
        return [shape for shape, _ in flights], starts, tops

    def showing(self, moment: float, scroll: float) -> Array:
        """For each part, whether it shows, unless it is cut away."""
        now = np.array([*self.timed.clocks(moment, scroll).values()])[self._clocks]
        top, bottom = self.timed.band
        outside = (self._anchors < top + scroll) | (self._anchors > bottom + scroll)
        showing: Array = (self._starts <= now) & (now < self._ends) & ~outside
        return showing

    def heights(self, scroll: float) -> tuple[Array, Array]:
        """For each part, the least and the greatest y that it may reach."""
        tops, bottoms = (
            self._heights - scroll * (self.placings != _FIXED) if scroll else self._heights
        )
        return tops, bottoms

    def moving(self, moment: float, scroll: float, flying: bool, sideways: float) -> Scene:
        moment, shapes = self.timed.nearest_moment(moment), list(self._changing)
        if flying:
            flights, starts, tops = self._flights
            near = (starts > moment) & (tops < self.timed.present.at(moment))
            shapes += [flights[number] for number in near.nonzero()[0].tolist()]
        return still(self.timed, moment, scroll, flying, shapes, sideways)
