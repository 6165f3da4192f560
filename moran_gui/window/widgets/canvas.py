"""The frames of a diagram on the screen: what changes from one to the next, and its painting."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QRect
from PySide6.QtGui import QPainter

from moran_engine.compiled import Array

from ...diagram.picture import Picture
from ...scene.index import Placing, SceneIndex, heights_of
from ...scene.shapes import Layer, Shape
from ...scene.transforms import turned
from .screen import PaintCall, PaintCalls

# The heights between which something lies, in the scene's units.
Band = tuple[float, float]
_EVERYTHING = [(-math.inf, math.inf)]
_FAR = 2**20


@dataclass(frozen=True)
class _Frame:
    """`offset` is the scroll and `sideways` the slide, in whole pixels.

    `fresh` are the shapes made for this frame alone.
    """

    index: SceneIndex
    showing: Array
    scroll: float
    offset: int
    sideways: int
    present: float
    fresh: list[tuple[Layer, Shape]]

    def limits(self, placing: int) -> Band:
        """The heights to which a part is cut."""
        top, bottom = self.index.timed.band
        if placing == Placing.PAST:
            return top, self.present
        return self.present if placing == Placing.FUTURE else top, bottom


def band_rect(top: int, bottom: int, turns: bool) -> QRect:
    """Where a band lies on the screen."""
    return QRect(top, 0, bottom - top, _FAR) if turns else QRect(0, top, _FAR, bottom - top)


def _merged(bands: list[Band]) -> list[Band]:
    merged: list[Band] = []
    for top, bottom in sorted(bands):
        if merged and top <= merged[-1][1] + 8:
            merged[-1] = merged[-1][0], max(bottom, merged[-1][1])
        else:
            merged.append((top, bottom))
    return merged


def _changes(before: _Frame, now: _Frame) -> list[Band]:
    index = now.index
    if before.index is not index or before.sideways != now.sideways:
        return _EVERYTHING
    tops, bottoms = index.heights(now.scroll)
    changed = before.showing != now.showing
    bands = list(zip(tops[changed].tolist(), bottoms[changed].tolist(), strict=True))
    bands.append((min(before.present, now.present) - 1, max(before.present, now.present) + 1))
    if before.offset != now.offset:
        top, bottom = index.timed.band
        bands.append((top - index.overhang - 1, bottom + index.overhang + 1))
    bands += [heights_of(shape, index.timed.turns) for _, shape in (*before.fresh, *now.fresh)]
    return _merged(bands)


class Canvas:
    """Each part of a scene is turned into paint calls once, when it is first painted."""

    def __init__(self) -> None:
        self._frame: _Frame | None = None
        self._paint_calls = PaintCalls(1.0)
        self._calls = WeakKeyDictionary[SceneIndex, list[list[PaintCall] | None]]()

    def show(self, picture: Picture, scale: float) -> list[Band]:
        """Take the next picture, at `scale` pixels to the unit. Return what has to be repainted."""
        before, index = self._frame, picture.diagram.index
        if scale != self._paint_calls.scale:
            before, self._paint_calls = None, PaintCalls(scale)
            self._calls.clear()
        if index not in self._calls:
            self._calls[index] = [None] * len(index.parts)
        moment, offset = picture.request.cursor.moment, round(picture.scroll * scale)
        scroll, (top, bottom) = picture.scroll, index.timed.band
        present = index.timed.present.at(index.timed.nearest_moment(moment)) - offset / scale
        moving = index.moving(moment, scroll, picture.request.flying, picture.sideways)
        fresh = [
            (layer, shape)
            for layer, shapes in moving.layers.items()
            for shape in (*shapes, *picture.overlay.layers[layer])
        ]
        showing = index.showing(moment, scroll)
        present, sideways = min(max(present, top), bottom), round(picture.sideways * scale)
        self._frame = _Frame(index, showing, scroll, offset, sideways, present, fresh)
        return _EVERYTHING if before is None else _changes(before, self._frame)

    def _parts_within(self, frame: _Frame, bands: Sequence[Band] | None) -> list[int]:
        if bands is None and not frame.index.timed.top_edge.keys:
            return list(frame.showing.nonzero()[0].tolist())
        tops, bottoms = frame.index.heights(frame.scroll)
        within = np.zeros(len(tops), bool)
        for top, bottom in bands or [(0, frame.index.timed.height)]:
            within |= (tops <= bottom + 1) & (bottoms >= top - 1)
        return list((within & frame.showing).nonzero()[0].tolist())

    def _place(self, painter: QPainter, frame: _Frame, placing: int, slides: bool) -> None:
        painter.restore()
        painter.save()
        turns = frame.index.timed.turns
        if placing >= Placing.WHOLE:
            top, bottom = map(self._paint_calls.pixel, frame.limits(placing))
            painter.setClipRect(band_rect(top, bottom, turns))
        across = frame.sideways if slides else 0
        along = 0 if placing == Placing.FIXED else -frame.offset
        if across or along:
            painter.translate(*((along, across) if turns else (across, along)))

    def _calls_of(self, frame: _Frame, shape: Shape) -> list[PaintCall]:
        return self._paint_calls.of(turned(shape) if frame.index.timed.turns else shape)

    def _paint_parts(self, painter: QPainter, frame: _Frame, numbers: list[int]) -> None:
        parts, kept, placed = frame.index.parts, self._calls[frame.index], None
        placings, slides = frame.index.placings[numbers], frame.index.slides[numbers]
        for number, *place in zip(numbers, placings.tolist(), slides.tolist(), strict=True):
            if place != placed:
                self._place(painter, frame, *(placed := place))
            if (calls := kept[number]) is None:
                calls = kept[number] = self._calls_of(frame, parts[number])
            for method, arguments in calls:
                method(painter, *arguments)

    def paint(self, painter: QPainter, bands: Sequence[Band] | None = None) -> None:
        """Paint all, or what touches these bands, with a painter whose unit is the pixel."""
        if (frame := self._frame) is None:
            return
        numbers, done = self._parts_within(frame, bands), 0
        layers = frame.index.layers[numbers].tolist()
        painter.save()
        for layer, shape in frame.fresh:
            behind = bisect_right(layers, layer)
            self._paint_parts(painter, frame, numbers[done:behind])
            done = behind
            self._place(painter, frame, Placing.FIXED, False)
            for method, arguments in self._calls_of(frame, shape):
                method(painter, *arguments)
        self._paint_parts(painter, frame, numbers[done:])
        painter.restore()
