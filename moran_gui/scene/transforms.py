"""Shapes and scenes moved, scaled, or turned so that down becomes right."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .shapes import (
    Box,
    Canvas,
    Curve,
    Layer,
    Lines,
    Point,
    Polygons,
    Raster,
    Rect,
    Scene,
    Segment,
    Shape,
    Stroke,
    Text,
)


def moved(shape: Shape, right: float, down: float) -> Shape:
    match shape:
        case Lines(stroke, segments):
            ends = [(a + right, b + down, c + right, d + down) for a, b, c, d in segments]
            return Lines(stroke, ends)
        case Polygons(fill, outlines):
            return Polygons(fill, [[(x + right, y + down) for x, y in one] for one in outlines])
        case Text():
            return Text(shape.x + right, shape.y + down, *shape[2:])
        case Curve(stroke, points):
            return Curve(stroke, [(x + right, y + down) for x, y in points])
        case Box(rect):
            return shape._replace(rect=rect._replace(x=rect.x + right, y=rect.y + down))
        case Raster(rect):
            return replace(shape, rect=rect._replace(x=rect.x + right, y=rect.y + down))


def turned(shape: Shape) -> Shape:
    """With x and y exchanged. A text moves with its anchor, and stays level."""
    match shape:
        case Lines(stroke, segments):
            return Lines(stroke, [(b, a, d, c) for a, b, c, d in segments])
        case Polygons(fill, outlines):
            return Polygons(fill, [[(y, x) for x, y in one] for one in outlines])
        case Text():
            return Text(shape.y, shape.x, *shape[2:])
        case Curve(stroke, points):
            return Curve(stroke, [(y, x) for x, y in points])
        case Box(rect):
            return shape._replace(rect=rect.turned)
        case Raster(rect, pixels):
            return Raster(rect.turned, np.ascontiguousarray(pixels.T))


def _scaled(shape: Shape, factor: float) -> Shape:
    def stroke_of(stroke: Stroke) -> Stroke:
        return stroke._replace(width=factor * stroke.width)

    def points_of(points: list[Point]) -> list[Point]:
        return [(factor * x, factor * y) for x, y in points]

    def rect_of(rect: Rect) -> Rect:
        return Rect(*(factor * side for side in rect))

    match shape:
        case Lines(stroke, segments):
            ends = [(factor * a, factor * b, factor * c, factor * d) for a, b, c, d in segments]
            return Lines(stroke_of(stroke), ends)
        case Polygons(fill, outlines):
            return Polygons(fill, [points_of(one) for one in outlines])
        case Text(x, y):
            return shape._replace(x=factor * x, y=factor * y, size=factor * shape.size)
        case Curve(stroke, points):
            return Curve(stroke_of(stroke), points_of(points))
        case Box(rect, radius, fill, rim):
            return Box(rect_of(rect), factor * radius, fill, rim and stroke_of(rim))
        case Raster(rect, pixels):
            return Raster(rect_of(rect), pixels)


def _mapped(scene: Scene, width: float, height: float, change: Callable[[Shape], Shape]) -> Scene:
    layers = {layer: [*map(change, shapes)] for layer, shapes in scene.layers.items()}
    return Scene(width, height, scene.background, layers)


def turned_scene(scene: Scene) -> Scene:
    return _mapped(scene, scene.height, scene.width, turned)


def scaled_scene(scene: Scene, factor: float) -> Scene:
    if factor == 1:
        return scene
    size = factor * scene.width, factor * scene.height
    return _mapped(scene, *size, lambda shape: _scaled(shape, factor))


class TurningCanvas:
    """Turns all that is drawn on it, so that it stands as drawn once the scene is turned."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas

    def add(self, layer: Layer, shape: Shape) -> None:
        self._canvas.add(layer, turned(shape))

    def line(self, layer: Layer, stroke: Stroke, *segments: Segment) -> None:
        self.add(layer, Lines(stroke, list(segments)))

    def polygon(self, layer: Layer, fill: str, outline: list[Point]) -> None:
        self.add(layer, Polygons(fill, [outline]))
