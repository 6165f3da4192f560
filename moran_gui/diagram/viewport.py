"""Which part of a run is in view."""

import math
from dataclasses import dataclass, replace

from .options import Cursor
from .playback_path import PlaybackPath
from .request import LEAST_LINES, VisibleRange

_READABLE_ROW, _LEAST_ROW = 22.0, 14.0
_MOST_FOLLOWED = 600
_LEAST_SPAN = 3.0
_MOST_UNCROPPED, _READABLE_LINES, _PIXELS_PER_CHANGE = 60, 24, 9
# About what the title, the rows of states and the legend take.
_ROOM_AROUND_LINES = 160.0


def lines_height(width: float, height: float, time_right: bool) -> float:
    """Roughly how long the lines are in a picture of this size, in any view."""
    length = width if time_right else height
    return max(length - _ROOM_AROUND_LINES, length / 3)


@dataclass(frozen=True)
class Viewport:
    """`span` is the number of rows in view: infinite for all of them, or None to suit the run.

    Across, it shows the `part` of the lines that starts at `left`, both as fractions of them all.
    """

    span: float | None = None
    top: float = 0.0
    follow: bool = True
    left: float = 0.0
    part: float = 1.0

    def visible(self, playback_path: PlaybackPath, cursor: Cursor, height: float) -> VisibleRange:
        """The levels in view, on lines this tall."""
        axis, span = playback_path.axis, self.span
        if span is None:
            # A run too long to read at once is followed closely, and shown whole once it is over.
            long = height / _LEAST_ROW < axis.extent <= _MOST_FOLLOWED
            long &= not playback_path.stays_whole
            span = height / _READABLE_ROW if long and not playback_path.at_end(cursor) else math.inf
        span = min(max(span, _LEAST_SPAN), axis.extent)
        top = self.top
        if self.follow:
            top = axis.level_at(cursor.moment) - playback_path.lead(cursor) * span
        return VisibleRange(min(max(top, 0.0), axis.extent - span), span, self.left, self.part)

    def zoomed(
        self, visible: VisibleRange, factor: float, anchor: float | None = None
    ) -> "Viewport":
        """Closer by `factor`. The level `anchor` stays put; without one, follow as before."""
        span = max(_LEAST_SPAN, visible.span / factor)
        follow = self.follow and anchor is None
        anchor = visible.top + visible.span / 2 if anchor is None else anchor
        top = anchor - (anchor - visible.top) * span / visible.span
        return replace(self, span=span, top=top, follow=follow)

    def zoomed_across(self, factor: float, size: int, anchor: float = 0.5) -> "Viewport":
        """Closer by `factor` among `size` lines. `anchor` of the way across the panel stays put."""
        part = min(1.0, max(self.part / factor, LEAST_LINES / size))
        part = 1.0 if part > 1 - 0.5 / size else part
        return replace(self, part=part).moved_to(self.left + anchor * (self.part - part))

    def moved_to(self, left: float) -> "Viewport":
        return replace(self, left=min(max(left, 0.0), 1 - self.part))


def panned(visible: VisibleRange, rows: float) -> Viewport:
    return Viewport(visible.span, visible.top + rows, False, visible.left, visible.part)


def usual_part(size: int, span: float, extent: float, height: float) -> float:
    """The part of many lines that suits so many rows in view.

    All are shown while they change too often to be told apart. From there on, the zoom closes in
    across as fast as downwards, until single lines can be read.
    """
    if size <= _MOST_UNCROPPED:
        return 1.0
    widest_span = min(extent, size * height / _PIXELS_PER_CHANGE)
    return min(1.0, max(span / widest_span, _READABLE_LINES / size))
