"""Playing a view: a timed scene is built once for a stretch of the run, and shown often."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..diagram.options import Cursor
from ..diagram.panel import Panel
from ..diagram.picture import Diagram, Picture
from ..diagram.request import PictureRequest
from .base import View

_LAST_STAGE = 1e6
# The next stretch is begun when playback is this part of a stretch's reach from leaving its own.
_LEAD = 0.6
_MOST_KEPT = 2


def _look(request: PictureRequest) -> PictureRequest:
    """The request without what one timed scene can vary: moment, scroll, flight and pointer."""
    return replace(
        request,
        cursor=Cursor(float(request.secret), int(min(request.cursor.stage, _LAST_STAGE))),
        visible=request.visible and request.visible._replace(top=0),
        flying=False,
        hover=None,
        selected=None,
        picked=(),
        draft=None,
    )


def _reach(view: View, panel: Panel) -> float:
    """How many levels a stretch runs on from the present, each way."""
    if panel.dense:
        return 1.5 * panel.visible.span
    return view.arrows_per_scene / 2 / panel.drawn_share


def _stretch_around(view: View, request: PictureRequest, panel: Panel) -> PictureRequest:
    """The request for a scene that lasts a while. `panel` is one with the same look."""
    axis, reach, moment = panel.axis, _reach(view, panel), request.cursor.moment
    highest = max(0.0, min(axis.level_at(moment) - reach, axis.extent - 2 * reach))
    first, last = axis.moment_at(highest), axis.moment_at(highest + 2 * reach)
    if highest + 2 * reach >= axis.extent:
        last = math.inf
    fixed_after = request.run.reading.fixed_after
    # The picture is laid out anew when its secret is out.
    if request.secret and fixed_after is not None:
        last = min(last, math.nextafter(fixed_after, 0))
    elif request.options.no_spoilers and fixed_after is not None:
        first = max(first, fixed_after)
    spare_rows = 0.0
    if request.visible and request.visible.span < axis.extent:
        # An image costs by its pixels, however few arrows it has.
        spare_rows = min(2 * reach, request.visible.span) if panel.mapped else 2 * reach
    return replace(request, moments=(min(first, moment), max(last, moment)), spare_rows=spare_rows)


def _covers(stretch: PictureRequest, request: PictureRequest) -> bool:
    first, last = stretch.moments or (stretch.cursor.moment, stretch.cursor.moment)
    if not first <= request.cursor.moment <= last:
        return False
    if stretch.visible is None or request.visible is None:
        return True
    return abs(request.visible.top - stretch.visible.top) <= stretch.spare_rows


def _further(
    view: View, before: PictureRequest, request: PictureRequest, panel: Panel
) -> PictureRequest:
    """Where playback will soon be, if it goes on as it came."""
    axis, visible = panel.axis, request.visible
    level = axis.level_at(request.cursor.moment)
    step = level - axis.level_at(before.cursor.moment)
    lead = _LEAD * min(_reach(view, panel), panel.visible.span if panel.mapped else math.inf)
    if visible and before.visible and visible.top != before.visible.top:
        top = visible.top + math.copysign(lead, visible.top - before.visible.top)
        visible = visible._replace(top=min(max(top, 0.0), axis.extent - visible.span))
    further = replace(request, visible=visible)
    if step:
        further = further.at(axis.moment_at(level + math.copysign(lead, step)))
    return further if further.secret == request.secret else request


@dataclass(frozen=True)
class Stretch:
    """A timed scene, and what it was built for."""

    view: View
    look: PictureRequest
    request: PictureRequest
    diagram: Diagram

    @classmethod
    def build(cls, view: View, request: PictureRequest) -> "Stretch":
        return cls(view, _look(request), request, view.build(request))


# Takes a function that builds a stretch. It is to run elsewhere, and its result go to `receive`.
BuildElsewhere = Callable[[Callable[[], Stretch]], None]


class Player:
    """Gives the pictures of successive requests, building as few scenes as it can.

    While the look keeps changing, as during a zoom, each scene is built for just its own moment.
    So it is while a longer one is being built elsewhere, and once an approximate one is at rest.
    """

    def __init__(self, build_elsewhere: BuildElsewhere | None = None) -> None:
        self._build_elsewhere = build_elsewhere
        self._waiting = False
        self._stretches: list[Stretch] = []
        self._shown: Stretch | None = None
        self._previous: PictureRequest | None = None

    def receive(self, stretch: Stretch | None) -> None:
        self._waiting = False
        if (
            stretch
            and self._shown
            and (stretch.view, stretch.look) == (self._shown.view, self._shown.look)
        ):
            self._stretches = [*self._stretches, stretch][-_MOST_KEPT:]

    def _covering(self, request: PictureRequest) -> Stretch | None:
        return next((one for one in self._stretches if _covers(one.request, request)), None)

    def _build_ahead(
        self, view: View, previous: PictureRequest, request: PictureRequest, panel: Panel
    ) -> None:
        wanted = request
        if self._covering(request):
            if self._build_elsewhere is None:
                return
            wanted = _further(view, previous, request, panel)
            if self._covering(wanted):
                return
        stretch = _stretch_around(view, wanted, panel)
        # After a leap, another leap is likelier than a stay.
        if not _covers(stretch, previous):
            return
        if self._build_elsewhere is None:
            self.receive(Stretch.build(view, stretch))
        else:
            self._waiting = True
            self._build_elsewhere(lambda: Stretch.build(view, stretch))

    def _stretch_for(self, view: View, request: PictureRequest) -> Stretch:
        shown, previous = self._shown, self._previous
        if shown is None or previous is None or (shown.view, shown.look) != (view, _look(request)):
            self._stretches = []
            return Stretch.build(view, request)
        if not view.shows_run:
            return shown
        if not self._waiting:
            self._build_ahead(view, previous, request, shown.diagram.panels[0])
        at_rest = (request.cursor, request.visible) == (previous.cursor, previous.visible)
        for stretch in (self._covering(request), shown):
            if (
                stretch
                and _covers(stretch.request, request)
                and not (at_rest and stretch.diagram.approximate)
            ):
                return stretch
        return Stretch.build(view, request)

    def picture(self, view: View, request: PictureRequest) -> Picture:
        self._shown = self._stretch_for(view, request)
        self._previous = request
        picture = self._shown.diagram.picture(request)
        view.highlight(picture)
        return picture
