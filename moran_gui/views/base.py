"""What a view is: one way to draw a run, with its options, controls, clicks and words."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from moran_engine import Realisation
from moran_engine.events import Roles
from moran_engine.models import Model

from ..diagram import narration
from ..diagram.arrow_field import arrow_id, arrow_regions
from ..diagram.axis import TimeAxis
from ..diagram.builder import SceneBuilder
from ..diagram.details import Detail
from ..diagram.fact import FactFinder
from ..diagram.highlights import draw_pointer
from ..diagram.options import Option
from ..diagram.palettes import LineagePalette
from ..diagram.picture import Diagram, Picture
from ..diagram.playback_path import PlaybackPath
from ..diagram.pointer import Hit, Lit, Part
from ..diagram.request import PictureRequest
from ..scene.markup import capitalised, counted, number
from ..scene.timed import Hotspot
from .declarations import Change, Command, Control, Flag, Group, Situation, Slide, Slider, Tick


def _event_noun(request: PictureRequest) -> str:
    return "Event" if request.run.model.mutates else "Arrow"


class View(ABC):
    """A subclass needs a `name`, a `title`, a `tip` and `compose`. All else has a default."""

    name: str
    title: str
    tip: str
    group = Group.FORWARDS
    # The models that the view can show, the first being the one to switch to. Empty: any.
    needs: tuple[type[Model], ...] = ()
    # If it has no meaning with mutation: why, and the nearest view that has.
    with_mutation: tuple[str, str] | None = None
    # Whether it is of the alleles model, whose runs no other model can read.
    needs_alleles = False
    # Whether it adds nothing to the other views unless there is mutation.
    about_mutation = False
    # How many panels wide the picture is.
    breadth = 1.0
    editable = True
    # Whether the picture is of the run itself, to be zoomed and followed.
    shows_run = True
    # The layers that this view decides for itself.
    fixed_layers: tuple[str, ...] = ()
    # Its own saved options, its row of controls, its menu entries and its flags for export.
    options: tuple[Option[Any], ...] = ()
    controls: tuple[Control, ...] = ()
    commands: tuple[Command, ...] = ()
    flags: tuple[Flag, ...] = ()
    # What of it a lesson can hold back, beyond what every view has.
    details: tuple[Detail, ...] = ()
    # What lessons can quote or ask of it, by name.
    facts: Mapping[str, FactFinder] = MappingProxyType({})
    # The charts that the side panel shows while this view is on. Empty: the user's own.
    side_charts: tuple[str, ...] = ()
    # Whether it shows the targets; or, if not, gives way to one that does when they are asked for.
    shows_targets = False
    gives_way_to_targets = False
    # What the ticks on its timeline stand for, if it has any.
    tick_words = ""
    # Whether playback has events of its own to jump to.
    has_events = True
    # Whether it always draws neutral and selective arrows alike.
    merges_kinds = False
    # Whether it reads labels up to k as A.
    takes_k = False
    # Whether an arrow can be pointed at before it has happened.
    shows_future = False
    # The slider whose every value a web page records, if any.
    recorded_slider: Slider | None = None
    # At most so many arrows pass in one timed scene; fewer if much is drawn anew for each.
    arrows_per_scene = 640

    @abstractmethod
    def compose(self, request: PictureRequest) -> SceneBuilder:
        """Draw the view, for all the moments of the request."""

    def refusal(self, run: Realisation) -> str | None:
        """Why it can't show this run, in any model."""
        if self.needs_alleles and not run.model.has_alleles:
            return f"“{self.title}” needs the alleles model."
        if run.model.has_alleles and (self.needs or self.with_mutation):
            return f"“{self.title}” is about selection, which the alleles model lacks."
        if run.model.mutates and self.with_mutation:
            return f"“{self.title}” has no meaning with mutation: {self.with_mutation[0]}."
        return None

    def build(self, request: PictureRequest) -> Diagram:
        """The timed scene, with a hotspot on each arrow."""
        builder = self.compose(request)
        if self.shows_run and not request.for_print:
            self._add_arrow_hotspots(builder)
        return builder.finished()

    def draw(self, request: PictureRequest) -> Picture:
        """One still. To show many in a row, use a `Player`."""
        request, lines_slid = self.nearest_rest(request)
        picture = self.build(request).picture(request, lines_slid)
        self.highlight(picture)
        return picture

    def _add_arrow_hotspots(self, builder: SceneBuilder) -> None:
        request = builder.request

        # Words are kept from one stretch to the next. Before and after, an arrow may say otherwise.
        key = self, request.options, request.secret, request.cursor.stage, request.slide
        words = request.cache.keep("hotspot words", key, dict[tuple[int, int, float], str])
        first, last = builder.moments
        for panel in builder.panels:
            for arrow, region in arrow_regions(panel):
                happens = arrow + 1.0
                lifetimes = [(happens, math.inf)] if happens <= last else []
                if (self.shows_future or request.options.ahead) and happens > first:
                    lifetimes.append((-math.inf, happens))
                for start, end in lifetimes:
                    which = panel.number, arrow, start
                    # A scene of one moment is gone before anyone can point at it.
                    if request.moments and request.with_words and which not in words:
                        now = request.at(min(max(start, first), last))
                        words[which] = self.explain(now, Hit(Part.ARROW, 0, 0, arrow, panel.number))
                    text = words.get(which, "")
                    spot = Hotspot(arrow_id(panel, arrow), region, text, start, end)
                    builder.scene.hotspots.append(spot)

    def highlight(self, picture: Picture) -> None:
        """Draw onto a still what the pointer lights up."""
        for panel in picture.panels:
            draw_pointer(picture.overlay, panel, picture.request)

    def pointed_in_chart(self, request: PictureRequest, chart: str) -> float | None:
        """The x of the bar in a chart that belongs to what the pointer is on."""
        return None

    def axis(self, request: PictureRequest) -> TimeAxis:
        return request.cache.axis(request.options.even, request.options.unused)

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        return PlaybackPath(self.axis(request))

    def event_path(self, request: PictureRequest) -> PlaybackPath:
        """A path that jumps to the arrows that matter here, or else to those that change a line."""
        path = self.playback_path(request)
        if len(path.notable) or not self.shows_run:
            return path
        return PlaybackPath(path.axis, request.run.states.arrow)

    def animate(self, request: PictureRequest, tick: Tick) -> Slide:
        """The next frame of the view's own animation, such as a swap or a shift."""
        return Slide()

    def nearest_rest(self, request: PictureRequest) -> tuple[PictureRequest, float]:
        """For a frame of that animation: the scene to show, and by how many lines it has slid."""
        return request, 0.0

    def click(self, situation: Situation, hit: Hit, extend: bool) -> Change | None:
        """What a click on a line, or on its top or bottom, does. `extend` is for Shift."""
        return None

    def lights_lineages(self, request: PictureRequest) -> bool:
        """Whether a click lights an individual's ancestors and descendants."""
        return False

    def shown_position(self, request: PictureRequest, hit: Hit) -> int:
        """The number that the line has in the panel where it was hit."""
        return hit.position

    def opened(self, situation: Situation) -> Change | None:
        """What to change when the user turns to this view, so that there is something to see."""
        return None

    def roles(self, request: PictureRequest) -> Roles | None:
        """The roles of the arrows, if the view draws them."""
        return None

    def palette(self, request: PictureRequest) -> LineagePalette | None:
        """The look of each family in the first panel, if it is not the plain one."""
        return None

    def traced(self, request: PictureRequest) -> Lit:
        """Where the lines that the view traces upwards end."""
        return Lit()

    def flag_values(self, request: PictureRequest) -> dict[str, object]:
        """What its `flags` would have to be given for this picture, by their keywords."""
        return {}

    def summary(self, request: PictureRequest) -> str:
        """How to read the picture, for someone who has had no lesson."""
        return f"{self.tip}."

    def hint(self, request: PictureRequest) -> str:
        """Advice for the row of controls."""
        return ""

    def remark(self, request: PictureRequest, arrow: int) -> str:
        """What this view adds about an arrow."""
        return ""

    def gist(self, request: PictureRequest, arrow: int) -> str:
        """What matters most about an arrow here, if that is not the birth. It starts small."""
        return ""

    def conclusion(self, request: PictureRequest) -> str:
        return narration.outcome(request.run, request.shows(Detail.TIMES))

    def _about_arrow(self, request: PictureRequest, arrow: int) -> str:
        axis = self.axis(request)
        total = "" if request.secret else f" of {axis.total:,}"
        happens = narration.what_happens(request.run, arrow)
        if gist := self.gist(request, arrow):
            happens = f"{gist} {capitalised(happens)}"
        merged = request.options.merged or self.merges_kinds
        more = f"{narration.about_birth(request.run, arrow, merged)} {self.remark(request, arrow)}"
        return f"{_event_noun(request)} {axis.passed(arrow + 1):,}{total}: {happens} {more}".strip()

    def sentence(self, request: PictureRequest) -> str:
        """What has just happened. The window shows its first sentence, and more on request."""
        axis, run = self.axis(request), request.run
        if not axis.total:
            if run.fixed:
                return self.conclusion(request)
            return f"{narration.opening(run)} There are no arrows yet."
        arrow = axis.last_arrow(request.cursor.moment)
        if arrow is None:
            return narration.opening(run)
        if axis.passed(request.cursor.moment) == axis.total:
            return f"{self.conclusion(request)} {self._about_arrow(request, arrow)}"
        return self._about_arrow(request, arrow)

    def explain(self, request: PictureRequest, hit: Hit) -> str:
        """What the pointer is on."""
        run = request.run
        if hit.part == Part.ARROW:
            if hit.item >= request.count and request.options.ahead:
                place = self.axis(request).passed(hit.item + 1)
                return f"{_event_noun(request)} {place:,} is still to come."
            time = number(float(run.events.time[hit.item]))
            when = f" It falls at $t = {time}$." if request.shows(Detail.TIMES) else ""
            return self._about_arrow(request, hit.item) + when
        count = int(min(hit.moment, len(run.events)))
        if count > request.count:
            return f"Position {hit.position}, {counted(count - request.count, 'arrow')} from now."
        return narration.line_description(run, hit.position, count)
