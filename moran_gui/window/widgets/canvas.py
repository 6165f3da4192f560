"""The frames of a diagram on the screen: what changes from one to the next, and its painting."""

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
from ...scene.shapes import Layer, Rect, Shape
from ...scene.transforms import turned
from .screen import PaintCall, PaintCalls

# The heights between which something lies, in the scene's units.
Band = tuple[float, float]
_FAR = 2**20
_EVERYTHING = Rect(0, 0, _FAR, _FAR)
# What has to be painted is looked up for cells this tall, so that many frames share the answer.
_CELL = 8


@dataclass(frozen=True)
class _Frame:
    """`offset` is the scroll and `sideways` the slide, in whole pixels.

    `fresh` are the shapes made for this frame alone. Nothing left of `slides_from` slides.
    """

    index: SceneIndex
    showing: Array
    scroll: float
    offset: int
    sideways: int
    present: float
    fresh: list[tuple[Layer, Shape]]
    slides_from: float

    def limits(self, placing: int) -> Band:
        """The heights to which a part is cut."""
        top, bottom = self.index.timed.band
        if placing == Placing.PAST:
            return top, self.present
        return self.present if placing == Placing.FUTURE else top, bottom


def _band_rect(top: int, bottom: int, turns: bool) -> QRect:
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


def _changed_bands(before: _Frame, now: _Frame) -> list[Band]:
    index, bands = now.index, list[Band]()
    if before.showing is not now.showing:
        tops, bottoms = index.heights(now.scroll)
        changed = before.showing != now.showing
        bands += zip(tops[changed].tolist(), bottoms[changed].tolist(), strict=True)
    if before.present != now.present:
        bands.append((min(before.present, now.present) - 1, max(before.present, now.present) + 1))
    if before.offset != now.offset:
        top, bottom = index.timed.band
        bands.append((top - index.overhang - 1, bottom + index.overhang + 1))
    if before.fresh != now.fresh:
        gone = [part for part in before.fresh if part not in now.fresh]
        come = [part for part in now.fresh if part not in before.fresh]
        bands += [heights_of(shape, index.timed.turns) for _, shape in (*gone, *come)]
    return _merged(bands)


def _changes(before: _Frame | None, now: _Frame) -> list[Rect]:
    if before is None or before.index is not now.index:
        return [_EVERYTHING]
    bands = ((max(0, top), min(bottom, _FAR)) for top, bottom in _changed_bands(before, now))
    rects = [Rect(0, top, _FAR, bottom - top) for top, bottom in bands if bottom > top]
    if before.sideways != now.sideways:
        rects.append(_EVERYTHING._replace(x=now.slides_from))
    return [rect.turned for rect in rects] if now.index.timed.turns else rects


class Canvas:
    """Each part of a scene is turned into paint calls once, when it is first painted."""

    def __init__(self) -> None:
        self._frame: _Frame | None = None
        self._paint_calls = PaintCalls(1.0)
        self._calls = WeakKeyDictionary[SceneIndex, list[list[PaintCall] | None]]()
        self._last_lookup: tuple[Array, object, list[int]] | None = None

    def show(self, picture: Picture, scale: float) -> list[Rect]:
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
        last = picture.panels[-1]
        slides_from = last.rect.x - last.spacing - _CELL
        self._frame = _Frame(index, showing, scroll, offset, sideways, present, fresh, slides_from)
        return _changes(before, self._frame)

    def _parts_within(self, frame: _Frame, rects: Sequence[Rect] | None) -> list[int]:
        index = frame.index
        if rects is None and not index.timed.top_edge.keys:
            return list(frame.showing.nonzero()[0].tolist())
        rects = rects or [Rect(0, 0, index.timed.width, index.timed.height)]
        cells = [((rect.y - 1) // _CELL, (rect.bottom + 1) // _CELL + 1) for rect in rects]
        left = min(rect.x for rect in rects)
        last, key = self._last_lookup, (frame.scroll, cells, left)
        if last is None or last[0] is not frame.showing or last[1] != key:
            tops, bottoms = index.heights(frame.scroll)
            within = np.zeros(len(tops), bool)
            for first, end in cells:
                within |= (tops <= _CELL * end) & (bottoms >= _CELL * first)
            if left > 0:
                within &= index.slides | (index.right_ends >= left)
            numbers = (within & frame.showing).nonzero()[0].tolist()
            last = self._last_lookup = frame.showing, key, numbers
        return last[2]

    def _place(self, painter: QPainter, frame: _Frame, placing: int, slides: bool) -> None:
        painter.restore()
        painter.save()
        turns = frame.index.timed.turns
        if placing >= Placing.WHOLE:
            top, bottom = map(self._paint_calls.pixel, frame.limits(placing))
            painter.setClipRect(_band_rect(top, bottom, turns))
        across = frame.sideways if slides else 0
        along = 0 if placing == Placing.FIXED else -frame.offset
        if across or along:
            painter.translate(*((along, across) if turns else (across, along)))

    def _calls_of(self, frame: _Frame, shape: Shape) -> list[PaintCall]:
        return self._paint_calls.of(turned(shape) if frame.index.timed.turns else shape)

    def _paint_parts(self, painter: QPainter, frame: _Frame, numbers: list[int]) -> None:
        parts, places, kept = frame.index.parts, frame.index.places, self._calls[frame.index]
        placed = None
        for number in numbers:
            if places[number] != placed:
                self._place(painter, frame, *(placed := places[number]))
            if (calls := kept[number]) is None:
                calls = kept[number] = self._calls_of(frame, parts[number])
            for method, arguments in calls:
                method(painter, *arguments)

    def paint(self, painter: QPainter, rects: Sequence[Rect] | None = None) -> None:
        """Paint all, or what touches these rectangles, with a painter whose unit is the pixel."""
        if (frame := self._frame) is None:
            return
        turns = frame.index.timed.turns
        if rects and turns:
            rects = [rect.turned for rect in rects]
        numbers, done = self._parts_within(frame, rects), 0
        painter.save()
        for layer, shape in frame.fresh:
            top, bottom = heights_of(shape, turns)
            if rects and all(bottom < rect.y - 1 or top > rect.bottom + 1 for rect in rects):
                continue
            behind = bisect_right(
                numbers, int(layer), key=lambda number: frame.index.layers[number]
            )
            self._paint_parts(painter, frame, numbers[done:behind])
            done = behind
            self._place(painter, frame, Placing.FIXED, False)
            for method, arguments in self._calls_of(frame, shape):
                method(painter, *arguments)
        self._paint_parts(painter, frame, numbers[done:])
        painter.restore()
