"""The geometry of a level arrow: one head or two, and a shaft."""

from typing import NamedTuple

from .shapes import Canvas, Layer, Stroke

# With less room than this to the next arrow above or below, an arrow has no head.
HEAD_ROOM = 3.0


class ArrowOutline(NamedTuple):
    """An arrow from x = `tail` to x = `head`, with `room` to the next one above or below."""

    layer: Layer
    stroke: Stroke
    double: bool
    tail: float
    head: float
    room: float

    @property
    def direction(self) -> int:
        return 1 if self.head > self.tail else -1

    def draw_heads(self, canvas: Canvas, y: float) -> tuple[float, float]:
        """Return the x at which the shaft ends, and that of the last head's back."""
        if self.room < HEAD_ROOM:
            return self.head, self.head
        half_height = min(3.2 + 0.55 * self.stroke.width, 0.5 * self.room)
        length = min(2.1 * half_height, abs(self.head - self.tail) / (2.6 if self.double else 1.6))
        tip = self.head - self.direction * 1.2
        for _ in range(2 if self.double else 1):
            back = tip - self.direction * length
            corners = [(tip, y), (back, y - half_height), (back, y + half_height)]
            canvas.polygon(self.layer, self.stroke.colour, corners)
            tip -= self.direction * length * 0.8
        return tip, back

    def draw(self, canvas: Canvas, y: float) -> None:
        shaft_end, _ = self.draw_heads(canvas, y)
        canvas.line(self.layer, self.stroke, (self.tail, y, shaft_end, y))
