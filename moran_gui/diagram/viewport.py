"""Which part of a run is in view."""

import math
from dataclasses import dataclass

from .shot import Shot, Window
from .views import View

_READABLE_ROW, _LEAST_ROW = 22.0, 14.0
_MOST_FOLLOWED = 600
_LEAST_SPAN = 3.0


@dataclass(frozen=True)
class Viewport:
    """`span` is the number of rows in view: infinite for all of them, or None to suit the run."""

    span: float | None = None
    top: float = 0.0
    follow: bool = True

    def window(self, view: View, shot: Shot, height: float) -> Window:
        """The levels in view, on lines this tall."""
        track = view.track(shot)
        axis, span = track.axis, self.span
        if span is None:
            # A run too long to read at once is followed closely, and shown whole once it is over.
            long = height / _LEAST_ROW < axis.extent <= _MOST_FOLLOWED
            span = height / _READABLE_ROW if long and not track.at_end(shot.cursor) else math.inf
        span = min(max(span, _LEAST_SPAN), axis.extent)
        top = self.top
        if self.follow:
            top = axis.level_at(shot.cursor.moment) - track.lead(shot.cursor) * span
        return Window(min(max(top, 0.0), axis.extent - span), span)

    def zoomed(self, window: Window, factor: float, anchor: float | None = None) -> "Viewport":
        """Closer by `factor`. The level `anchor` stays put; without one, follow as before."""
        span = max(_LEAST_SPAN, window.span / factor)
        follow = self.follow and anchor is None
        anchor = window.top + window.span / 2 if anchor is None else anchor
        return Viewport(span, anchor - (anchor - window.top) * span / window.span, follow)


def panned(window: Window, rows: float) -> Viewport:
    return Viewport(window.span, window.top + rows, follow=False)
