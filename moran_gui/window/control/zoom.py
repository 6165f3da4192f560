"""Zooming, panning and following the present."""

import math
from dataclasses import replace

from ...diagram.request import VisibleRange
from ...diagram.viewport import Viewport, lines_height, panned, usual_part
from ..state import CurrentPicture, CursorState


class Zoom:
    def __init__(self, current: CurrentPicture, playhead: CursorState) -> None:
        self._current = current
        self._playhead = playhead

    def set_size(self, width: float, height: float) -> bool:
        """Take the size of the picture, and say whether that changes anything."""
        before = self._playhead.lines_height
        self._playhead.lines_height = lines_height(width, height, self._current.options.time_right)
        return self._playhead.lines_height != before

    def zoom(self, factor: float, anchor: float | None = None, across: float = 0.5) -> None:
        """Keep the level `anchor` in place, and the line `across` of the way over the panel."""
        if (visible := self._current.visible) is None:
            return
        size, extent = self._current.run.size, self._current.playback_path.axis.extent
        viewport = self._playhead.viewport.zoomed(visible, factor, anchor)
        before, after = (
            usual_part(size, min(span, extent), extent, self._playhead.lines_height)
            for span in (visible.span, visible.span / factor)
        )
        # Once the whole length is in view, zooming out goes on across.
        narrowing = factor if factor < 1 and visible.span >= extent else before / after
        self._playhead.viewport = viewport.zoomed_across(narrowing, size, across)

    def zoom_across(self, factor: float, across: float = 0.5) -> None:
        if self._current.visible:
            size = self._current.run.size
            self._playhead.viewport = self._playhead.viewport.zoomed_across(factor, size, across)

    def pan_from(self, visible: VisibleRange, rows: float, across: float = 0.0) -> None:
        """Move down by so many rows, and to the right by a part of the lines in view."""
        viewport = self._playhead.viewport
        if rows and visible.span < self._current.playback_path.axis.extent:
            viewport = panned(visible, rows)
        self._playhead.viewport = viewport.moved_to(visible.left + across * visible.part)

    def pan(self, down: float, across: float = 0.0) -> None:
        """Move by these parts of what is in view."""
        if visible := self._current.visible:
            self.pan_from(visible, down * visible.span, across)

    def pan_on_screen(self, down: float, right: float) -> None:
        self.pan(*((right, down) if self._current.options.time_right else (down, right)))

    def fit(self) -> None:
        self._playhead.viewport = Viewport(math.inf)

    @property
    def follows(self) -> bool:
        return self._playhead.viewport.follow

    def toggle_following(self) -> None:
        viewport = self._playhead.viewport
        if not viewport.follow:
            span = None if viewport.span == math.inf else viewport.span
            self._playhead.viewport = replace(viewport, span=span, follow=True)
        elif visible := self._current.visible:
            self._playhead.viewport = panned(visible, 0)
