"""The still picture that a timed scene shows at one moment."""

import math
from bisect import bisect_right
from collections.abc import Iterable

from .shapes import Box, Curve, Layer, Lines, Point, Polygons, Raster, Scene, Segment, Shape
from .timed import (
    Clock,
    Cropped,
    FliesIn,
    Flips,
    Pinned,
    RidesPresent,
    Side,
    TimedScene,
    TimedShape,
)
from .transforms import moved

# An arrow in flight starts slowly.
_FLIGHT_EASING = 1.6


def _cut_segments(segments: list[Segment], top: float, bottom: float, side: Side) -> list[Segment]:
    kept = []
    for x, upper, other_x, lower in segments:
        if upper == lower:
            # A level segment at the very present belongs to the past.
            if top <= upper <= bottom and not (side is Side.FUTURE and upper == top):
                kept.append((x, upper, other_x, lower))
        elif upper < bottom and lower > top and top < bottom:
            first, last, slope = (
                max(upper, top),
                min(lower, bottom),
                (other_x - x) / (lower - upper),
            )
            kept.append((x + slope * (first - upper), first, x + slope * (last - upper), last))
    return kept


def _cut_steps(points: list[Point], top: float, bottom: float) -> list[Point]:
    """For a curve that runs downwards in upright and level steps."""
    above = [(x, top) for x, y in points if y <= top]
    below = [(x, bottom) for x, y in points if y >= bottom]
    return [*above[-1:], *(point for point in points if top < point[1] < bottom), *below[:1]]


def _cut(shape: Shape, top: float, bottom: float, side: Side) -> Shape | None:
    match shape:
        case Lines(stroke, segments):
            kept = _cut_segments(segments, top, bottom, side)
            return Lines(stroke, kept) if kept else None
        case Curve(stroke, points):
            steps = _cut_steps(points, top, bottom)
            return Curve(stroke, steps) if len(steps) > 1 and top < bottom else None
        case Box(rect) | Raster(rect):
            top, bottom = max(top, rect.y), min(bottom, rect.bottom)
            if bottom - top < 1e-9:
                return None
            cut = rect._replace(y=top, height=bottom - top)
            if isinstance(shape, Box):
                return shape._replace(rect=cut)
            rows = len(shape.pixels) / rect.height
            first, last = (round((y - rect.y) * rows) for y in (top, bottom))
            return Raster(cut, shape.pixels[first:last])
    raise TypeError(f"A {type(shape).__name__} can't be cropped; pin it instead.")


class _Instant:
    """One moment and one scroll of a timed scene, and the picture that is being made of them."""

    def __init__(self, timed: TimedScene, moment: float, scroll: float, sideways: float) -> None:
        self.scene = Scene(timed.width, timed.height, timed.background)
        self._scroll = scroll
        self._sideways = sideways
        self._top, self._bottom = timed.band
        self._present = timed.present.at(moment) - scroll
        front = min(max(self._present, self._top), self._bottom)
        self._sides = {
            Side.WHOLE: timed.band,
            Side.PAST: (self._top, front),
            Side.FUTURE: (front, self._bottom),
        }

    def _put(self, layer: Layer, shape: Shape) -> None:
        if type(shape) is Lines:
            self.scene.line(layer, shape.stroke, *shape.segments)
        elif type(shape) is Polygons:
            for outline in shape.outlines:
                self.scene.polygon(layer, shape.fill, outline)
        else:
            self.scene.add(layer, shape)

    def _parts(self, timed: TimedShape, down: float) -> list[tuple[Layer, Shape]]:
        right = self._sideways if timed.slides else 0.0
        if not (right or down):
            return timed.parts
        return [(layer, moved(shape, right, down)) for layer, shape in timed.parts]

    def _put_whole(self, timed: TimedShape, down: float) -> None:
        for layer, shape in self._parts(timed, down):
            self._put(layer, shape)

    def _put_cropped(self, timed: TimedShape, motion: Cropped) -> None:
        top, bottom = self._sides[motion.side]
        if row := motion.row_height:
            origin = self._top - self._scroll
            top, bottom = (
                origin + row * math.ceil((y - origin) / row - 0.5) for y in (top, bottom)
            )
        for layer, shape in self._parts(timed, -self._scroll):
            if (kept := _cut(shape, top, bottom, motion.side)) is not None:
                self._put(layer, kept)

    def _in_band(self, y: float) -> bool:
        return self._top <= y <= self._bottom

    def _put_row(self, timed: TimedShape, row: int) -> None:
        for layer, shape in self._parts(timed, 0):
            assert isinstance(shape, Raster)
            self.scene.add(layer, shape.row(row))

    def show(self, timed: TimedShape, now: float) -> None:
        match timed.motion:
            case Flips(moments):
                self._put_row(timed, bisect_right(moments, now))
            case None:
                self._put_whole(timed, 0)
            case Cropped():
                self._put_cropped(timed, timed.motion)
            case Pinned(y) | FliesIn(y) if self._in_band(y - self._scroll):
                self._put_whole(timed, -self._scroll)
            case RidesPresent(drop) if abs(self._present - self._bottom) <= 0.5:
                self._put_whole(timed, self._bottom + drop)
            case RidesPresent() if self._in_band(self._present):
                self._put_whole(timed, self._present)

    def show_in_flight(self, timed: TimedShape, flight: FliesIn) -> None:
        to_go = (flight.y - self._scroll - self._present) / flight.distance
        if to_go < 1 and self._in_band(self._present):
            right = self._sideways if timed.slides else 0.0
            tail, head = flight.outline.tail + right, flight.outline.head + right
            tip = tail + (head - tail) * (1 - max(0.0, to_go) ** _FLIGHT_EASING)
            flight.outline._replace(tail=tail, head=tip).draw(self.scene, self._present)


def still(
    timed: TimedScene,
    moment: float,
    scroll: float = 0.0,
    flying: bool = False,
    shapes: Iterable[TimedShape] | None = None,
    sideways: float = 0.0,
) -> Scene:
    """The picture at a moment, or that of some `shapes`. With `flying`, arrows are on their way."""
    clocks = timed.clocks(moment, scroll)
    instant = _Instant(timed, clocks[Clock.PRESENT], scroll, sideways)
    for shape in timed.shapes if shapes is None else shapes:
        now = clocks[shape.clock]
        if shape.start <= now < shape.end:
            instant.show(shape, now)
        elif flying and now < shape.start and type(shape.motion) is FliesIn:
            instant.show_in_flight(shape, shape.motion)
    return instant.scene
