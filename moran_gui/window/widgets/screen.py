"""Shapes as the quickest calls that paint them: rectangles of whole pixels, and sprites."""

import math
from collections.abc import Callable, Hashable
from itertools import pairwise
from typing import Any

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QImage, QPainter

from ...export.qt.painter import image_of, paint_shape, qt_colour
from ...scene.shapes import Box, Curve, Lines, Polygons, Raster, Rect, Segment, Shape, Stroke, Text

# A method of QPainter, and its arguments.
PaintCall = tuple[Callable[..., object], tuple[Any, ...]]
_Sprite = tuple[QImage, int, int]
_MOST_SPRITES = 4000
_TALLEST_SPRITE, _WIDEST_SPRITE = 48.0, 200.0


def _fill_all(painter: QPainter, rects: list[QRect], colour: str) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(qt_colour(colour))
    painter.drawRects(rects)


def _filling(rects: list[QRect], colour: str) -> list[PaintCall]:
    if len(rects) > 3:
        return [(_fill_all, (rects, colour))]
    return [(QPainter.fillRect, (rect, qt_colour(colour))) for rect in rects]


class PaintCalls:
    """For a device with `scale` pixels to the unit. Upright and level lines aren't smoothed."""

    def __init__(self, scale: float) -> None:
        self.scale = scale
        self._sprites: dict[Hashable, _Sprite] = {}

    def of(self, shape: Shape) -> list[PaintCall]:
        if type(shape) is Lines:
            return self._lines(shape.stroke, shape.segments)
        if type(shape) is Text and not shape.upright:
            return [self._text(shape)]
        if type(shape) is Polygons:
            return [self._head(shape.fill, outline) for outline in shape.outlines]
        match shape:
            case Box(radius=0):
                return self._plain_box(shape)
            case Box(rect) if rect.height <= _TALLEST_SPRITE and rect.width <= _WIDEST_SPRITE:
                return [self._small_box(shape)]
            case Curve(stroke, points):
                return self._lines(stroke, [(*a, *b) for a, b in pairwise(points)], joined=True)
            case Raster():
                # The shape goes along, since the image only borrows its pixels.
                return [(self._stretch, (self._pixels(shape.rect), image_of(shape), shape))]
        return [(self._exactly, (shape,))]

    @staticmethod
    def _stretch(painter: QPainter, target: QRect, image: QImage, _owner: Raster) -> None:
        painter.drawImage(target, image)

    def _exactly(self, painter: QPainter, shape: Shape) -> None:
        painter.save()
        painter.setRenderHints(
            QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing
        )
        painter.scale(self.scale, self.scale)
        paint_shape(painter, shape)
        painter.restore()

    def pixel(self, value: float) -> int:
        # The nudge makes a place come out alike in every scene that it is worked out for.
        return math.floor(value * self.scale + 1e-6)

    def _pixels(self, rect: Rect) -> QRect:
        left, top = self.pixel(rect.x), self.pixel(rect.y)
        return QRect(left, top, self.pixel(rect.right) - left, self.pixel(rect.bottom) - top)

    def _sprite(self, key: Hashable, shape: Text | Box | Polygons, around: Rect) -> _Sprite:
        """The shape, which lies near the origin, and where its image starts."""
        scale = self.scale
        left, top = math.floor(around.x * scale), math.floor(around.y * scale)
        across, down = (math.ceil(side * scale) + 2 for side in (around.width, around.height))
        image = QImage(across, down, QImage.Format.Format_ARGB32_Premultiplied)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            # The origin is the middle of a pixel, as the middle of a thin line is.
            painter.translate(0.5 - left, 0.5 - top)
            self._exactly(painter, shape)
        if len(self._sprites) > _MOST_SPRITES:
            self._sprites.clear()
        self._sprites[key] = image, left, top
        return image, left, top

    def _stamp(self, sprite: _Sprite, x: float, y: float) -> PaintCall:
        image, left, top = sprite
        return QPainter.drawImage, (self.pixel(x) + left, self.pixel(y) + top, image)

    def _text(self, text: Text) -> PaintCall:
        key = text[2:]
        if (sprite := self._sprites.get(key)) is None:
            reach = text.length + text.size
            left = {"start": -2, "middle": -reach / 2, "end": 2 - reach}[text.anchor]
            around = Rect(left, -text.size, reach, 2 * text.size)
            sprite = self._sprite(key, text._replace(x=0, y=0), around)
        return self._stamp(sprite, text.x, text.y)

    def _small_box(self, box: Box) -> PaintCall:
        x, y, across, down = box.rect
        key = across, down, *box[1:]
        if (sprite := self._sprites.get(key)) is None:
            rect = Rect(-across / 2, -down / 2, across, down)
            around = Rect(rect.x - 2, rect.y - 2, across + 4, down + 4)
            sprite = self._sprite(key, box._replace(rect=rect), around)
        return self._stamp(sprite, x + across / 2, y + down / 2)

    def _plain_box(self, box: Box) -> list[PaintCall]:
        rect = box.rect
        calls = _filling([self._pixels(rect)], box.fill) if box.fill else []
        if box.stroke:
            corners = [(rect.x, rect.y), (rect.right, rect.y), (rect.right, rect.bottom)]
            calls += self.of(Curve(box.stroke, [*corners, (rect.x, rect.bottom), corners[0]]))
        return calls

    def _head(self, fill: str, outline: list[tuple[float, float]]) -> PaintCall:
        """An arrowhead is a triangle given by its tip, and the corners of its back."""
        (x, y), *back = outline
        if len(back) != 2:
            return self._exactly, (Polygons(fill, [outline]),)
        corners = tuple((round(2 * (a - x)) / 2, round(2 * (b - y)) / 2) for a, b in back)
        key = fill, corners
        if (sprite := self._sprites.get(key)) is None:
            xs, ys = zip((0.0, 0.0), *corners, strict=True)
            around = Rect(min(xs) - 1, min(ys) - 1, max(xs) - min(xs) + 2, max(ys) - min(ys) + 2)
            sprite = self._sprite(key, Polygons(fill, [[(0, 0), *corners]]), around)
        return self._stamp(sprite, x, y)

    def _pieces(
        self, stroke: Stroke, first: float, last: float, extra: int
    ) -> list[tuple[int, int]]:
        """The first pixel and the length of a line, or of each of its dashes."""
        start, end = self.pixel(first), self.pixel(last)
        if not stroke.dash or not stroke.pattern:
            return [((start if start < end else end) - extra // 2, abs(end - start) + extra)]
        dash, gap = (max(1, round(part * self.scale)) for part in stroke.pattern)
        length = abs(end - start)
        dashes = [(along, min(dash, length - along)) for along in range(0, length, dash + gap)]
        if start < end:
            return [(start + along, size) for along, size in dashes]
        return [(start - along - size, size) for along, size in dashes]

    def _lines(
        self, stroke: Stroke, segments: list[Segment], joined: bool = False
    ) -> list[PaintCall]:
        thick = max(1, int(stroke.width * self.scale + 0.5))
        half, extra = thick // 2, thick if joined else 0
        pixel, rects, slanted = self.pixel, [], []
        for x, y, other_x, other_y in segments:
            if x == other_x:
                left, pieces = pixel(x) - half, self._pieces(stroke, y, other_y, extra)
                rects += [QRect(left, top, thick, length) for top, length in pieces]
            elif y == other_y:
                top, pieces = pixel(y) - half, self._pieces(stroke, x, other_x, extra)
                rects += [QRect(left, top, length, thick) for left, length in pieces]
            else:
                slanted.append((x, y, other_x, other_y))
        calls = _filling(rects, stroke.colour)
        return [*calls, (self._exactly, (Lines(stroke, slanted),))] if slanted else calls
