"""A timed scene as arrays, to find quickly what shows at a moment and what has changed."""

import math
from enum import IntEnum

import numpy as np

from moran_engine.compiled import Array

from .playing import still
from .shapes import Box, Curve, Lines, Polygons, Raster, Scene, Shape, Text
from .timed import Clock, Cropped, FliesIn, Pinned, Side, TimedScene, TimedShape


class Placing(IntEnum):
    """How a part is placed: standing still, scrolling whole, or scrolling and cut to a side."""

    FIXED = 0
    PINNED = 1
    WHOLE = 2
    PAST = 3
    FUTURE = 4


_CROPPINGS = {Side.WHOLE: Placing.WHOLE, Side.PAST: Placing.PAST, Side.FUTURE: Placing.FUTURE}
_CLOCKS = {clock: number for number, clock in enumerate(Clock)}


def heights_of(shape: Shape) -> tuple[float, float]:
    """The least and the greatest y that a shape's ink may reach."""
    match shape:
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
        self._flights = [shape for shape in timed.shapes if type(shape.motion) is FliesIn]
        changing: list[TimedShape] = []
        rows, parts = [], []
        for shape in timed.shapes:
            anchor = math.nan
            match shape.motion:
                case None:
                    placing = Placing.FIXED
                case Pinned(anchor) | FliesIn(anchor):
                    placing = Placing.PINNED
                case Cropped(side):
                    placing = _CROPPINGS[side]
                case _:
                    changing.append(shape)
                    continue
            facts = placing, anchor, _CLOCKS[shape.clock], shape.start, shape.end
            for layer, part in shape.parts:
                rows.append((layer, *facts, *heights_of(part)))
                parts.append(part)
        table = np.array(rows, float).reshape(-1, 8)
        order = np.argsort(table[:, 0], kind="stable")
        self.parts: list[Shape] = [parts[number] for number in order.tolist()]
        columns = np.ascontiguousarray(table[order].T)
        self.layers = columns[0].astype(int)
        self.placings = columns[1].astype(int)
        self._clocks = columns[3].astype(int)
        self._anchors, self._starts, self._ends, self._tops, self._bottoms = columns[
            [2, 4, 5, 6, 7]
        ]
        self._scrolling = self.placings != Placing.FIXED
        pinned = self.placings == Placing.PINNED
        reaches = np.maximum(self._anchors - self._tops, self._bottoms - self._anchors)[pinned]
        # How far what scrolls may stick out of the band.
        self.overhang = float(reaches.max(initial=0))
        self._changing = changing
        self._flight_starts = np.array([shape.start for shape in self._flights])
        self._flight_tops = np.array(
            [
                one.motion.y - one.motion.distance
                for one in self._flights
                if type(one.motion) is FliesIn
            ]
        )

    def showing(self, moment: float, scroll: float) -> Array:
        """For each part, whether it shows, unless it is cut away."""
        now = np.array([*self.timed.clocks(moment, scroll).values()])[self._clocks]
        top, bottom = self.timed.band
        outside = (self._anchors < top + scroll) | (self._anchors > bottom + scroll)
        showing: Array = (self._starts <= now) & (now < self._ends) & ~outside
        return showing

    def heights(self, scroll: float) -> tuple[Array, Array]:
        """For each part, the least and the greatest y that it may reach."""
        if not scroll:
            return self._tops, self._bottoms
        return self._tops - scroll * self._scrolling, self._bottoms - scroll * self._scrolling

    def moving(self, moment: float, scroll: float, flying: bool) -> Scene:
        moment, shapes = self.timed.nearest_moment(moment), list(self._changing)
        if flying and self._flights:
            near = (self._flight_starts > moment) & (
                self._flight_tops < self.timed.present.at(moment)
            )
            shapes += [self._flights[number] for number in np.flatnonzero(near).tolist()]
        return still(self.timed, moment, scroll, flying, shapes)
