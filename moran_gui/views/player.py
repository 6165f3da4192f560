"""Playing a view: a timed scene is built once for a stretch of the run, and shown often."""

import math
from dataclasses import replace

from ..diagram.options import Cursor
from ..diagram.picture import Diagram, Picture
from ..diagram.request import PictureRequest, VisibleRange
from .base import View

# A row of states is drawn anew for each arrow, so with many lines a scene spans fewer arrows.
_LINES_TIMES_ARROWS = 4000
_SPARE_PART_OF_SPAN = 0.5
_LAST_STAGE = 1e6


def _look(request: PictureRequest) -> PictureRequest:
    """The request without what one timed scene can vary: moment, scroll, flight and pointer."""
    return replace(
        request,
        cursor=Cursor(float(request.secret), int(min(request.cursor.stage, _LAST_STAGE))),
        visible=request.visible and VisibleRange(0, request.visible.span),
        flying=False,
        hover=None,
        selected=None,
        picked=(),
        draft=None,
    )


def _moments_around(view: View, request: PictureRequest) -> tuple[float, float]:
    if not view.shows_run:
        return 0.0, math.inf
    axis, run = view.axis(request), request.run
    most = min(view.arrows_per_scene, max(2, _LINES_TIMES_ARROWS // run.size))
    first_number = max(0, min(axis.passed(request.cursor.moment) - most // 2, axis.total - most))
    first = axis.rest_after(first_number) if first_number < axis.total else 0.0
    last = math.inf if first_number + most >= axis.total else axis.rest_after(first_number + most)
    fixed_after = run.reading.fixed_after
    # The picture is laid out anew when its secret is out.
    if request.secret and fixed_after is not None:
        last = min(last, math.nextafter(fixed_after, 0))
    elif request.options.no_spoilers and fixed_after is not None:
        first = max(first, fixed_after)
    return min(first, request.cursor.moment), max(last, request.cursor.moment)


def _stretch_around(view: View, request: PictureRequest, diagram: Diagram) -> PictureRequest:
    """The request for a scene that lasts a while. `diagram` is one with the same look."""
    panel = diagram.panels[0]
    if panel.dense:
        # Hundreds of arrows pass in a frame. What is costly, the image of the lines, is kept.
        return request
    scrolls = request.visible is not None and not panel.mapped
    spare_rows = _SPARE_PART_OF_SPAN * panel.visible.span if scrolls else 0.0
    return replace(request, moments=_moments_around(view, request), spare_rows=spare_rows)


def _covers(stretch: PictureRequest, request: PictureRequest) -> bool:
    first, last = stretch.moments or (stretch.cursor.moment, stretch.cursor.moment)
    if not first <= request.cursor.moment <= last:
        return False
    if stretch.visible is None or request.visible is None:
        return True
    return abs(request.visible.top - stretch.visible.top) <= stretch.spare_rows


class Player:
    """Gives the pictures of successive requests, building as few scenes as it can.

    While the look keeps changing, as during a zoom, each scene is built for just its own moment.
    """

    def __init__(self) -> None:
        self._built: tuple[View, PictureRequest, PictureRequest, Diagram] | None = None
        self._previous: PictureRequest | None = None

    def _diagram(self, view: View, request: PictureRequest) -> Diagram:
        look, stretch = _look(request), request
        if self._built and self._previous and self._built[:2] == (view, look):
            _, _, built_for, diagram = self._built
            if _covers(built_for, request) and (built_for.moments or diagram.panels[0].dense):
                return diagram
            if _covers(_stretch_around(view, self._previous, diagram), request):
                stretch = _stretch_around(view, request, diagram)
        self._built = view, look, stretch, view.build(stretch)
        return self._built[3]

    def picture(self, view: View, request: PictureRequest) -> Picture:
        picture = self._diagram(view, request).picture(request)
        self._previous = request
        view.highlight(picture)
        return picture
