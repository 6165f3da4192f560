"""Zooming, panning and following the present."""

import math
from dataclasses import replace

from ...diagram.request import VisibleRange
from ...diagram.viewport import Viewport, panned
from ..state import CurrentPicture, CursorState


class Zoom:
    def __init__(self, current: CurrentPicture, playhead: CursorState) -> None:
        self._current = current
        self._playhead = playhead

    def set_lines_height(self, height: float) -> None:
        self._playhead.lines_height = max(40.0, height)

    def zoom(self, factor: float, anchor: float | None = None) -> None:
        if visible := self._current.visible:
            self._playhead.viewport = self._playhead.viewport.zoomed(visible, factor, anchor)

    def pan_from(self, visible: VisibleRange, rows: float) -> None:
        if visible.span < self._current.playback_path.axis.extent:
            self._playhead.viewport = panned(visible, rows)

    def pan(self, part: float) -> None:
        """Move down by this part of what is in view."""
        if visible := self._current.visible:
            self.pan_from(visible, part * visible.span)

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
