"""Which part of a run is in view."""

import math
from dataclasses import dataclass

from .options import Cursor
from .playback_path import PlaybackPath
from .request import VisibleRange

_READABLE_ROW, _LEAST_ROW = 22.0, 14.0
_MOST_FOLLOWED = 600
_LEAST_SPAN = 3.0


@dataclass(frozen=True)
class Viewport:
    """`span` is the number of rows in view: infinite for all of them, or None to suit the run."""

    span: float | None = None
    top: float = 0.0
    follow: bool = True

    def visible(self, playback_path: PlaybackPath, cursor: Cursor, height: float) -> VisibleRange:
        """The levels in view, on lines this tall."""
        axis, span = playback_path.axis, self.span
        if span is None:
            # A run too long to read at once is followed closely, and shown whole once it is over.
            long = height / _LEAST_ROW < axis.extent <= _MOST_FOLLOWED
            span = height / _READABLE_ROW if long and not playback_path.at_end(cursor) else math.inf
        span = min(max(span, _LEAST_SPAN), axis.extent)
        top = self.top
        if self.follow:
            top = axis.level_at(cursor.moment) - playback_path.lead(cursor) * span
        return VisibleRange(min(max(top, 0.0), axis.extent - span), span)

    def zoomed(
        self, visible: VisibleRange, factor: float, anchor: float | None = None
    ) -> "Viewport":
        """Closer by `factor`. The level `anchor` stays put; without one, follow as before."""
        span = max(_LEAST_SPAN, visible.span / factor)
        follow = self.follow and anchor is None
        anchor = visible.top + visible.span / 2 if anchor is None else anchor
        return Viewport(span, anchor - (anchor - visible.top) * span / visible.span, follow)


def panned(visible: VisibleRange, rows: float) -> Viewport:
    return Viewport(visible.span, visible.top + rows, follow=False)
