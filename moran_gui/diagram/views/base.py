"""What a view is. The base class is the plain view; others change what they need to."""

from moran_engine.models import Model

from .. import narration
from ..arrows import Event, Pen, plain_pen
from ..axis import TimeAxis
from ..legend import Entry, arrow_entries, state_entries, type_entries
from ..looks import plain_look, split_look
from ..markup import counted, number
from ..sheet import Sheet
from ..shot import Hit, Shot
from ..traces import draw_individual
from ..track import Track


def individual_entries(shot: Shot) -> list[Entry]:
    style = shot.style
    if shot.options.individual is None:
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

    def axis(self, shot: Shot) -> TimeAxis:
        return shot.study.axis(shot.options.even, shot.options.unused)

    def sample(self, shot: Shot) -> tuple[int, ...]:
        """The positions that are traced upwards, in the views that do so."""
        return shot.options.sample or tuple(range(1, shot.run.size + 1))

    def track(self, shot: Shot) -> Track:
        return Track(self.axis(shot))

    def draw(self, shot: Shot) -> Sheet:
        run, options, style = shot.run, shot.options, shot.style
        look, entries = plain_look(run, style), state_entries(shot)
        if options.split and run.types is None:
            look = split_look(run.size, options.k, style)
            entries = type_entries(
                style, f"A: labels $≤ {options.k}$", f"B: labels $> {options.k}$"
            )
        entries += arrow_entries(shot, options.merged) + individual_entries(shot)
        sheet = Sheet(shot, self.axis(shot), entries)
        frame = sheet.frame(sheet.columns([1])[0])

        def pen_of(event: Event) -> Pen:
            return plain_pen(event, look, style, options.merged)

        if options.individual:
            draw_individual(sheet, frame, look, pen_of)
        else:
            sheet.run(frame, look, pen_of)
        return sheet.finished()

    def remark(self, shot: Shot, index: int) -> str:
        """What this view adds about an arrow."""
        return ""

    def conclusion(self, shot: Shot) -> str:
        return narration.outcome(shot.run)

    def _about_arrow(self, shot: Shot, index: int) -> str:
        axis = self.axis(shot)
        total = "" if shot.secret else f" of {axis.total:,}"
        happens = narration.what_happens(shot.run, index)
        return (
            f"Arrow {axis.passed(index + 1):,}{total}: {happens} {self.remark(shot, index)}".strip()
        )

    def sentence(self, shot: Shot) -> str:
        """What has just happened."""
        axis = self.axis(shot)
        index = axis.last_arrow(shot.cursor.moment)
        if index is None:
            if shot.run.fixed and not axis.total:
                return self.conclusion(shot)
            return narration.opening(shot.run) + ("" if axis.total else " There are no arrows yet.")
        if axis.passed(shot.cursor.moment) == axis.total:
            return f"{self._about_arrow(shot, index)} {self.conclusion(shot)}"
        return self._about_arrow(shot, index)

    def explain(self, shot: Shot, hit: Hit) -> str:
        """What the pointer is on."""
        run = shot.run
        if hit.part == "arrow":
            time = number(float(run.arrows.time[hit.item]))
            return f"{self._about_arrow(shot, hit.item)} ($t = {time}$)"
        count = int(min(hit.moment, len(run.arrows)))
        if count > shot.count:
            return f"Position {hit.position}, {counted(count - shot.count, 'arrow')} from now."
        return narration.line_description(run, hit.position, count)
