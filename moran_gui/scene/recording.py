"""Collecting the shapes of a timed scene as they are drawn."""

import contextlib
import math
from collections.abc import Iterable, Iterator

from .shapes import Layer, Point, Segment, Shape, Stroke
from .timed import Clock, Hotspot, Motion, ShapeId, TimedShape


class Recorder:
    """A canvas that keeps what is drawn on it, with the moments in which it shows.

    What is drawn directly stands still and always shows. `shape` starts something with an identity,
    a start or a motion. Within a loop over `intervals`, all that is drawn lasts for that interval.
    """

    def __init__(self) -> None:
        self.hotspots: list[Hotspot] = []
        self.lifetime = -math.inf, math.inf
        self._clock = Clock.PRESENT
        self._shapes: list[TimedShape] = []
        self._loose: TimedShape | None = None
        self._loose_name: ShapeId = ("fixed",)
        self._loose_count = 0

    def shape(
        self,
        id: ShapeId,
        motion: Motion | None = None,
        start: float = -math.inf,
        end: float = math.inf,
        clock: Clock | None = None,
    ) -> TimedShape:
        """A new shape, to draw the parts of."""
        first, last = self.lifetime
        shape = TimedShape(id, max(start, first), min(end, last), motion, clock or self._clock)
        self._shapes.append(shape)
        self._loose = None
        return shape

    def _loose_shape(self) -> TimedShape:
        if self._loose is None:
            self._loose_count += 1
            self._loose = self.shape((*self._loose_name, self._loose_count))
        return self._loose

    def add(self, layer: Layer, shape: Shape) -> None:
        self._loose_shape().add(layer, shape)

    def line(self, layer: Layer, stroke: Stroke, *segments: Segment) -> None:
        self._loose_shape().line(layer, stroke, *segments)

    def polygon(self, layer: Layer, fill: str, outline: list[Point]) -> None:
        self._loose_shape().polygon(layer, fill, outline)

    def intervals(
        self,
        name: ShapeId,
        moments: tuple[float, float],
        changes: Iterable[float],
        clock: Clock = Clock.PRESENT,
    ) -> Iterator[float]:
        """Cut the stretch `moments` at the `changes`, and yield the start of each interval."""
        first, last = moments
        cuts = sorted({change for change in changes if first < change <= last})
        outer = self.lifetime, self._clock, self._loose_name, self._loose_count
        try:
            for start, end in zip([-math.inf, *cuts], [*cuts, math.inf], strict=True):
                self.lifetime, self._clock = (start, end), clock
                self._loose, self._loose_name, self._loose_count = None, name, 0
                yield max(start, first)
        finally:
            self._loose = None
            self.lifetime, self._clock, self._loose_name, self._loose_count = outer

    @contextlib.contextmanager
    def sliding(self) -> Iterator[None]:
        """What is drawn within slides, but for guides and labels."""
        first = len(self._shapes)
        yield
        self._loose = None
        for shape in self._shapes[first:]:
            shape.slides = all(Layer.GUIDES < layer < Layer.LABELS for layer, _ in shape.parts)

    def shapes(self) -> list[TimedShape]:
        """All shapes. One that is drawn alike in successive intervals stands once."""
        kept: list[TimedShape] = []
        latest: dict[ShapeId, TimedShape] = {}
        for shape in self._shapes:
            before = latest.get(shape.id)
            goes_on = before is not None and before.end == shape.start
            if before and goes_on and (before.motion, before.parts) == (shape.motion, shape.parts):
                before.end = shape.end
            elif shape.parts:
                kept.append(shape)
                latest[shape.id] = shape
        return kept
