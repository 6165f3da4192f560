"""What a view is. The base class is the plain view; others change what they need to."""

from moran_engine.models import Model

from ..diagram import narration
from ..diagram.arrows import ArrowStyle, Event, plain_arrow_style
from ..diagram.axis import TimeAxis
from ..diagram.builder import SceneBuilder
from ..diagram.legend import Entry, arrow_entries, state_entries, type_entries
from ..diagram.palettes import plain_palette, split_palette
from ..diagram.playback_path import PlaybackPath
from ..diagram.request import Hit, PictureRequest
from ..diagram.traces import draw_individual
from ..scene.markup import counted, number


def individual_entries(request: PictureRequest) -> list[Entry]:
    style = request.style
    if request.options.individual is None:
        return []
    return [
        Entry("its ancestors", style.bold(style.ink)),
        Entry("its descendants", style.bold(style.accent)),
    ]


class View:
    name = "plain"
    title = "Plain"
    tip = "Lines and arrows"
    # The models that the view can show, the first being the one to switch to. Empty: any.
    needs: tuple[type[Model], ...] = ()
    # How many frames wide the picture is.
    breadth = 1.0
    editable = True
    # Whether the picture is of the run itself, to be zoomed and followed.
    shows_run = True
    # The layers that this view decides for itself.
    fixed_layers: tuple[str, ...] = ()

    def axis(self, request: PictureRequest) -> TimeAxis:
        return request.cache.axis(request.options.even, request.options.unused)

    def sample(self, request: PictureRequest) -> tuple[int, ...]:
        """The positions that are traced upwards, in the views that do so."""
        return request.options.sample or tuple(range(1, request.run.size + 1))

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        return PlaybackPath(self.axis(request))

    def draw(self, request: PictureRequest) -> SceneBuilder:
        run, options, style = request.run, request.options, request.style
        palette, entries = plain_palette(run, style), state_entries(request)
        if options.split and run.types is None:
            palette = split_palette(run.size, options.k, style)
            entries = type_entries(
                style, f"A: labels $≤ {options.k}$", f"B: labels $> {options.k}$"
            )
        entries += arrow_entries(request, options.merged) + individual_entries(request)
        builder = SceneBuilder(request, self.axis(request), entries)
        panel = builder.panel(builder.columns([1])[0])

        def style_of(event: Event) -> ArrowStyle:
            return plain_arrow_style(event, palette, style, options.merged)

        if options.individual:
            draw_individual(builder, panel, palette, style_of)
        else:
            builder.run(panel, palette, style_of)
        return builder.finished()

    def remark(self, request: PictureRequest, index: int) -> str:
        """What this view adds about an arrow."""
        return ""

    def conclusion(self, request: PictureRequest) -> str:
        return narration.outcome(request.run)

    def _about_arrow(self, request: PictureRequest, index: int) -> str:
        axis = self.axis(request)
        total = "" if request.secret else f" of {axis.total:,}"
        happens = narration.what_happens(request.run, index)
        remark = self.remark(request, index)
        return f"Arrow {axis.passed(index + 1):,}{total}: {happens} {remark}".strip()

    def sentence(self, request: PictureRequest) -> str:
        """What has just happened."""
        axis = self.axis(request)
        index = axis.last_arrow(request.cursor.moment)
        if index is None:
            if request.run.fixed and not axis.total:
                return self.conclusion(request)
            return narration.opening(request.run) + (
                "" if axis.total else " There are no arrows yet."
            )
        if axis.passed(request.cursor.moment) == axis.total:
            return f"{self._about_arrow(request, index)} {self.conclusion(request)}"
        return self._about_arrow(request, index)

    def explain(self, request: PictureRequest, hit: Hit) -> str:
        """What the pointer is on."""
        run = request.run
        if hit.part == "arrow":
            time = number(float(run.arrows.time[hit.item]))
            return f"{self._about_arrow(request, hit.item)} ($t = {time}$)"
        count = int(min(hit.moment, len(run.arrows)))
        if count > request.count:
            return f"Position {hit.position}, {counted(count - request.count, 'arrow')} from now."
        return narration.line_description(run, hit.position, count)
