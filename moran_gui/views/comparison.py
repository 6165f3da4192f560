"""The two-type, the labelled and the lookdown model on the same arrows."""

from moran_engine import Labelled, Lookdown, Realisation, TwoType

from ..diagram import narration
from ..diagram.arrows import ArrowEvent, ArrowStyle, plain_arrow_style
from ..diagram.axis import TimeAxis
from ..diagram.builder import SceneBuilder
from ..diagram.legend import arrow_entries, type_entries
from ..diagram.page import Extra
from ..diagram.palettes import LineagePalette, plain_palette, split_palette
from ..diagram.pointer import Hit, Part
from ..diagram.request import PictureRequest
from ..diagram.traces import draw_run
from ..scene.shapes import Rect
from ..scene.style import SMALL
from .base import View
from .plain import K_SLIDER

_HEADINGS = (
    ("Two-type", "neutral: any way", "selective: any way, from A"),
    ("Labelled", "neutral: any way", "selective: low label to high"),
    ("Lookdown", "neutral: low position to high", "selective: any way, from A"),
)


class ComparisonView(View):
    name = "comparison"
    title = "Three models"
    tip = "The two-type, the labelled and the lookdown model on the same arrows"
    needs = (Labelled,)
    with_mutation = "it compares who fixes, and nothing does", "plain"
    breadth = 2.4
    controls = (K_SLIDER,)
    side_charts = ("fixation", "convergence")
    has_events = False
    takes_k = True

    def axis(self, request: PictureRequest) -> TimeAxis:
        return request.cache.axis(request.options.even, True)

    def runs(self, request: PictureRequest) -> tuple[Realisation, Realisation, Realisation]:
        run, k = request.run, request.options.k

        def make() -> tuple[Realisation, Realisation, Realisation]:
            lookdown = Lookdown(run.size, run.model.selection, k)
            types = lookdown.starting_types(run.seed or 0, run.origin.run)
            return (
                Realisation(TwoType(run.size, run.model.selection, k), run.field_events),
                run,
                Realisation(lookdown, run.field_events, types=types),
            )

        return request.cache.keep("three models", k, make)

    def flag_values(self, request: PictureRequest) -> dict[str, object]:
        return {"k": request.options.k}

    def compose(self, request: PictureRequest) -> SceneBuilder:
        style, options = request.style, request.options
        entries = type_entries(
            style, f"A, or labels $≤ {options.k}$", f"B, or labels $> {options.k}$"
        )
        builder = SceneBuilder(
            request, self.axis(request), entries + arrow_entries(request, options.merged)
        )
        with_notes = builder.keeps(Extra.NOTES)
        notes = builder.page.take_bottom(18 if with_notes and not builder.turns else 0)
        rects = builder.columns([1, 1, 1], heading_rows=3)
        for rect, run, (title, *rules) in zip(rects, self.runs(request), _HEADINGS, strict=True):
            panel = builder.panel(rect, run=run)
            palette = (
                plain_palette(run, style)
                if run.types
                else split_palette(run.size, options.k, style)
            )

            def style_of(event: ArrowEvent, palette: LineagePalette = palette) -> ArrowStyle | None:
                shown = event.used or options.unused
                return plain_arrow_style(event, palette, style, options.merged) if shown else None

            draw_run(builder, panel, palette, style_of)
            builder.heading(panel, title, rules)
            under = notes._replace(x=rect.x - 3, width=rect.width + 6)
            if with_notes and (place := builder.heading_end(panel) if builder.turns else under):
                self._note_outcome(builder, run, place)
        return builder

    def _note_outcome(self, builder: SceneBuilder, run: Realisation, rect: Rect) -> None:
        """The arrows stop when the labels have fixed, which may be too soon for the lookdown."""
        count = len(run.events) if run.reading.fixed_after is None else run.reading.fixed_after
        who = f"label {run.ancestor}" if run.has_labels else run.winner
        text = f"{who} has fixed" if run.fixed else "not fixed yet: it needs more arrows"
        for now in builder.intervals(f"outcome {run.model.name}", [count]):
            if now.count >= count:
                anchor = "end" if builder.turns else "middle"
                builder.page.write(text, rect, size=SMALL + 1, anchor=anchor)

    def summary(self, request: PictureRequest) -> str:
        return (
            "Three rules read the same arrows. Their runs can differ, "
            "yet in all three A has the same chance to take over."
        )

    def remark(self, request: PictureRequest, arrow: int) -> str:
        two_type, _, lookdown = self.runs(request)
        if request.run.events[arrow].kind != "selective":
            turned = lookdown.events[arrow] != request.run.events[arrow]
            return "The lookdown turns it round." if turned else ""
        first, second = ("acts" if run.acts[arrow] else "is unused" for run in (two_type, lookdown))
        return f"In the two-type model it {first}; in the lookdown it {second}."

    def explain(self, request: PictureRequest, hit: Hit) -> str:
        run = self.runs(request)[hit.panel]
        if hit.part == Part.ARROW:
            return f"{_HEADINGS[hit.panel][0]}: {narration.what_happens(run, hit.item)}"
        return narration.line_description(run, hit.position, int(min(hit.moment, request.count)))
