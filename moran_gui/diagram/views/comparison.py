"""The two-type, the labelled and the lookdown model on the same arrows."""

from moran_engine import Labelled, Lookdown, Realisation, TwoType
from moran_engine.field import starting_types

from .. import narration
from ..arrows import Event, Pen, plain_pen
from ..axis import TimeAxis
from ..legend import arrow_entries, type_entries
from ..looks import Look, plain_look, split_look
from ..scene import Rect
from ..sheet import Sheet
from ..shot import Hit, Shot
from ..style import SMALL
from .base import View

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
    breadth = 2.4

    def axis(self, shot: Shot) -> TimeAxis:
        return shot.study.axis(shot.options.even, True)

    def runs(self, shot: Shot) -> tuple[Realisation, Realisation, Realisation]:
        run, k = shot.run, shot.options.k

        def make() -> tuple[Realisation, Realisation, Realisation]:
            lookdown = Lookdown(run.size, run.model.selection, k)
            types = starting_types(lookdown, run.seed or 0, run.origin.run)
            return (
                Realisation(TwoType(run.size, run.model.selection, k), run.field_arrows),
                run,
                Realisation(lookdown, run.field_arrows, types=types),
            )

        return shot.study.keep("three models", k, make)

    def draw(self, shot: Shot) -> Sheet:
        style, options = shot.style, shot.options
        entries = type_entries(
            style, f"A, or labels $≤ {options.k}$", f"B, or labels $> {options.k}$"
        )
        sheet = Sheet(shot, self.axis(shot), entries + arrow_entries(shot, options.merged))
        rects = sheet.columns([1, 1, 1], 56)
        for rect, run, (title, *rules) in zip(rects, self.runs(shot), _HEADINGS, strict=True):
            frame = sheet.frame(rect, run=run)
            look = plain_look(run, style) if run.types else split_look(run.size, options.k, style)

            def pen_of(event: Event, look: Look = look) -> Pen | None:
                shown = event.used or options.unused
                return plain_pen(event, look, style, options.merged) if shown else None

            sheet.run(frame, look, pen_of)
            sheet.heading(frame, title, 31)
            for row, rule in enumerate(rules):
                top = frame.top_row - max(frame.radius, 5) - 35 + 15 * row
                sheet.write(rule, Rect(rect.x - 8, top, rect.width + 16, 15), style.muted, SMALL)
        return sheet.finished()

    def remark(self, shot: Shot, index: int) -> str:
        two_type, _, lookdown = self.runs(shot)
        if shot.run.arrows[index].kind != "selective":
            turned = lookdown.arrows[index] != shot.run.arrows[index]
            return "The lookdown turns it round." if turned else ""
        first, second = ("acts" if run.used[index] else "is unused" for run in (two_type, lookdown))
        return f"In the two-type model it {first}; in the lookdown it {second}."

    def explain(self, shot: Shot, hit: Hit) -> str:
        run = self.runs(shot)[hit.panel]
        if hit.part == "arrow":
            return f"{_HEADINGS[hit.panel][0]}: {narration.what_happens(run, hit.item)}"
        return narration.line_description(run, hit.position, int(min(hit.moment, shot.count)))
