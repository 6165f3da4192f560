"""Painting a scene on the screen, fast: whole pixels for lines, sprites for small things."""

import math
from collections.abc import Hashable

from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QImage, QPainter, QPen

from ...export.qt.painter import paint_shape, qt_colour
from ...scene.markup import width
from ...scene.shapes import Box, Lines, Polygons, Rect, Scene, Shape, Stroke, Text

_MOST_SPRITES = 4000
_LARGEST_SPRITE = 48.0


class ScreenPainter:
    """Antialiasing is most of the cost of a frame, and upright or level lines don't need it."""

    def __init__(self) -> None:
        self._sprites: dict[Hashable, tuple[QImage, int, int]] = {}
        self._pens: dict[Stroke, QPen] = {}
        self._scale = 1.0

    def paint(self, painter: QPainter, scene: Scene, zoom: float, ratio: float) -> None:
        """Paint at `zoom`, on a device with `ratio` pixels to the unit."""
        scale = zoom * ratio
        if scale != self._scale or len(self._sprites) + len(self._pens) > _MOST_SPRITES:
            self._sprites, self._pens, self._scale = {}, {}, scale
        painter.scale(1 / ratio, 1 / ratio)
        for shape in scene.shapes():
            if isinstance(shape, Text) and not shape.upright:
                self._text(painter, shape)
            elif isinstance(shape, Lines):
                self._lines(painter, shape)
            elif isinstance(shape, Polygons):
                self._polygons(painter, shape)
            elif isinstance(shape, Box) and max(shape.rect[2:]) <= _LARGEST_SPRITE:
                self._box(painter, shape)
            else:
                self._exactly(painter, shape)

    def _exactly(self, painter: QPainter, shape: Shape) -> None:
        painter.save()
        painter.setRenderHints(
            QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing
        )
        painter.scale(self._scale, self._scale)
        paint_shape(painter, shape)
        painter.restore()

    def _sprite(self, shape: Text | Box | Polygons, around: Rect) -> tuple[QImage, int, int]:
        """The shape, which lies near the origin, and where its image starts."""
        scale = self._scale
        left, top = math.floor(around.x * scale), math.floor(around.y * scale)
        size = (math.ceil(side * scale) + 2 for side in around[2:])
        image = QImage(next(size), next(size), QImage.Format.Format_ARGB32_Premultiplied)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            # The origin is the middle of a pixel, as the middle of a thin line is.
            painter.translate(0.5 - left, 0.5 - top)
            self._exactly(painter, shape)
        return image, left, top

    def _stamp(
        self, painter: QPainter, sprite: tuple[QImage, int, int], x: float, y: float
    ) -> None:
        image, left, top = sprite
        painter.drawImage(int(x * self._scale) + left, int(y * self._scale) + top, image)

    def _text(self, painter: QPainter, text: Text) -> None:
        key = text[2:]
        if key not in self._sprites:
            reach = 1.25 * width(text.text, text.size, text.literal) + text.size
            left = {"start": -2, "middle": -reach / 2, "end": 2 - reach}[text.anchor]
            around = Rect(left, -text.size, reach, 2 * text.size)
            self._sprites[key] = self._sprite(text._replace(x=0, y=0), around)
        self._stamp(painter, self._sprites[key], text.x, text.y)

    def _box(self, painter: QPainter, box: Box) -> None:
        x, y, across, down = box.rect
        key = across, down, *box[1:]
        if key not in self._sprites:
            rect = Rect(-across / 2, -down / 2, across, down)
            around = Rect(rect.x - 2, rect.y - 2, across + 4, down + 4)
            self._sprites[key] = self._sprite(box._replace(rect=rect), around)
        self._stamp(painter, self._sprites[key], x + across / 2, y + down / 2)

    def _polygons(self, painter: QPainter, polygons: Polygons) -> None:
        """Arrowheads: triangles given by their tip, and a corner of their upright back."""
        for outline in polygons.outlines:
            (x, y), (back, corner), (other_back, _) = outline[:3]
            if len(outline) > 3 or back != other_back:
                self._exactly(painter, Polygons(polygons.fill, [outline]))
                continue
            key = polygons.fill, round(2 * (back - x)) / 2, round(2 * (y - corner)) / 2
            if key not in self._sprites:
                _, length, half = key
                head = Polygons(polygons.fill, [[(0, 0), (length, -half), (length, half)]])
                around = Rect(min(0, length) - 1, -half - 1, abs(length) + 2, 2 * half + 2)
                self._sprites[key] = self._sprite(head, around)
            self._stamp(painter, self._sprites[key], x, y)

    def _lines(self, painter: QPainter, lines: Lines) -> None:
        scale, stroke = self._scale, lines.stroke
        if stroke not in self._pens:
            thick = max(1, int(stroke.width * scale + 0.5))
            pen = self._pens[stroke] = QPen(qt_colour(stroke.colour), thick)
            pen.setCapStyle(Qt.PenCapStyle.FlatCap)
            if stroke.pattern:
                pen.setDashPattern([max(1, round(part * scale)) / thick for part in stroke.pattern])
        painter.setPen(self._pens[stroke])
        segments = lines.segments
        painter.drawLines(
            [QLineF(a * scale, b * scale, c * scale, d * scale) for a, b, c, d in segments]
        )
