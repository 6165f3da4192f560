"""Playing a view: a timed scene is built once for a stretch of the run, and shown often."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from operator import attrgetter

from ..diagram.panel import Panel
from ..diagram.picture import Diagram, Picture
from ..diagram.request import PictureRequest
from .base import View

_LAST_STAGE = 1e6
# The next stretch is begun when playback is this part of a stretch's reach from leaving its own.
_LEAD = 0.6
# The scenes of the last few looks are kept, for a user who goes back and forth between views.
_MOST_KEPT = 14


# What one timed scene can vary, or is built for, and what is drawn over it.
_NOT_OF_THE_LOOK = {"cursor", "visible", "moments", "spare_rows", "flying"}
_NOT_OF_THE_LOOK |= {"hover", "selected", "picked", "lit", "draft"}
_look_fields = attrgetter(
    *(one.name for one in fields(PictureRequest) if one.name not in _NOT_OF_THE_LOOK)
)


def _look(view: View, request: PictureRequest) -> object:
    """What two requests have to share, to be shown from one timed scene."""
    stage, zoom = (
        int(min(request.cursor.stage, _LAST_STAGE)),
        request.visible and request.visible[1:],
    )
    return view, stage, request.secret, zoom, _look_fields(request)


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
    fixed_after = request.run.settled_after
    # The picture is laid out anew when its secret is out.
    if request.secret and fixed_after is not None:
        last = min(last, math.nextafter(fixed_after, 0))
    elif request.options.no_spoilers and fixed_after is not None:
        first = max(first, fixed_after)
    spare_rows = 0.0
    if request.visible and request.visible.span < axis.extent:
        # An image costs by its pixels, however few arrows it has.
        spare_rows = min(reach, request.visible.span) if panel.mapped else reach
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


@dataclass(frozen=True, eq=False)
class Stretch:
    """A timed scene, and what it was built for."""

    view: View
    look: object
    request: PictureRequest
    diagram: Diagram

    @cached_property
    def is_whole(self) -> bool:
        """Whether it has every moment and every scroll."""
        panel = self.diagram.panels[0]
        hidden_rows = panel.axis.extent - panel.visible.span
        return self.request.moments == (0, math.inf) and hidden_rows <= self.request.spare_rows

    @classmethod
    def build(cls, view: View, request: PictureRequest) -> "Stretch":
        return cls(view, _look(view, request), request, view.build(request))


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

    def _keep(self, stretch: Stretch) -> Stretch:
        """Of one look, only two long scenes are kept, and one of a single moment.

        Images take megabytes, so a view keeps only the latest look that has any.
        """
        is_long = stretch.request.moments is not None
        kept = [one for one in self._stretches if one.request.cache is stretch.request.cache]
        alike = [
            one
            for one in kept
            if one.look == stretch.look and (one.request.moments is not None) == is_long
        ]
        dropped = alike[:-1] if is_long else alike
        dropped += [
            one
            for one in kept
            if one.view is stretch.view
            and one.look != stretch.look
            and one.diagram.panels[0].mapped
        ]
        self._stretches = [*(one for one in kept if one not in dropped), stretch][-_MOST_KEPT:]
        return stretch

    def receive(self, stretch: Stretch | None) -> None:
        self._waiting = False
        if stretch and self._previous and stretch.request.cache is self._previous.cache:
            self._keep(stretch)

    def _covering(
        self, look: object, request: PictureRequest, exact: bool = False
    ) -> Stretch | None:
        """A scene that can show the request; a long one if there is a choice."""
        fitting = (
            one
            for one in self._stretches
            if one.look == look
            and _covers(one.request, request)
            and not (exact and one.diagram.approximate)
        )
        return min(fitting, key=lambda one: one.request.moments is None, default=None)

    def _build_ahead(
        self, view: View, shown: Stretch, previous: PictureRequest, request: PictureRequest
    ) -> None:
        wanted, panel = request, shown.diagram.panels[0]
        covering = self._covering(shown.look, request)
        if covering and covering.request.moments:
            if self._build_elsewhere is None or covering.is_whole:
                return
            wanted = _further(view, previous, request, panel)
            if self._covering(shown.look, wanted):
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
        shown, previous, look = self._shown, self._previous, _look(view, request)
        at_rest = True
        if shown and previous and shown.look == look:
            if not view.shows_run:
                return shown
            if not (self._waiting or shown.is_whole):
                self._build_ahead(view, shown, previous, request)
            at_rest = (request.cursor, request.visible) == (previous.cursor, previous.visible)
            if shown.is_whole and not (at_rest and shown.diagram.approximate):
                return shown
        exact = at_rest and not request.flying
        return self._covering(look, request, exact) or self._keep(Stretch.build(view, request))

    def picture(self, view: View, request: PictureRequest) -> Picture:
        request, lines_slid = view.nearest_rest(request)
        self._shown = self._stretch_for(view, request)
        self._previous = request
        picture = self._shown.diagram.picture(request, lines_slid)
        view.highlight(picture)
        return picture
