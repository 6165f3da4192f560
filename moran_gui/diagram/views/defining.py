"""Defining events and their selective targets."""

import numpy as np

from moran_engine import Labelled
from moran_engine.arrows import SELECTIVE
from moran_engine.roles import DEFINING, LOST, Roles

from .. import narration
from ..arrows import Event, Pen, draw_glow, plain_pen
from ..frame import Frame
from ..legend import Entry, arrow_entries, role_entries, state_entries
from ..looks import plain_look, side_look
from ..markup import width
from ..options import END
from ..scene import Layer, Stroke, Text, circle
from ..sheet import Sheet
from ..shot import Shot
from ..style import TEXT, Style
from ..traces import draw_individual
from ..track import Track
from .base import View, individual_entries

TAG_ROOM = 24.0
NOT_FIXED = "Roles are known only once the run has fixed"
SECRET = "No spoilers: who will fix?"
_MOST_TARGET_ARROWS = 60


def with_role(pen: Pen, roles: Roles | None, index: int) -> Pen:
    code = int(roles.codes[index]) if roles else 0
    if code < DEFINING:
        return pen
    dash, key = ("dotted", "external") if code >= LOST else ("dashed", "defining")
    stroke = Stroke(pen.stroke.colour, max(pen.stroke.width, 1.6), dash)
    return Pen(stroke, pen.mark, pen.double, pen.note, key)


def target_stroke(style: Style) -> Stroke:
    return Stroke(style.accent, 2.8 * style.weight, "dashed")


def draw_partner_glow(sheet: Sheet, roles: Roles | None) -> None:
    index = sheet.shot.pointed_arrow
    if roles and index is not None:
        for frame in sheet.frames:
            draw_glow(sheet.scene, frame, sheet.style, roles.partner(index))


def draw_tags(sheet: Sheet, frame: Frame, tags: list[tuple[int, str, str]]) -> None:
    """Ring and name the tops of lines: (position, text, colour). Earlier tags win the room."""
    taken: list[tuple[float, float]] = []
    for position, text, colour in tags[:200]:
        x, half = frame.x(position), width(text, TEXT + 1) / 2 + 1.5
        y = frame.top_row - max(frame.radius, 5) - 13
        if frame.radius >= 7:
            ring = circle(x, frame.top_row, frame.radius + 2.6, None, Stroke(colour, 1.6))
            sheet.scene.add(Layer.STATES, ring)
        else:
            sheet.scene.line(Layer.STATES, Stroke(colour, 1.6), (x, y + 8, x, frame.top_row))
        if all(abs(x - other) >= half + reach for other, reach in taken):
            sheet.scene.add(Layer.LABELS, Text(x, y - 1, text, TEXT + 1, colour, bold=True))
            taken.append((x, half))


def outcome_tags(
    style: Style, ancestor: int, targets: tuple[int, ...]
) -> list[tuple[int, str, str]]:
    numbered = enumerate(targets, 1)
    return [
        (ancestor, "$I$", style.strong),
        *((j, f"$J_{{{n}}}$", style.accent) for n, j in numbered),
    ]


class DefiningView(View):
    name = "defining"
    title = "Defining events"
    tip = "The ancestor, the defining events and their selective targets"
    needs = (Labelled,)

    def track(self, shot: Shot) -> Track:
        roles = shot.run.defining_roles
        if roles is None or shot.secret:
            return super().track(shot)
        return Track(self.axis(shot), roles.defining, shot.run.target_arrows)

    def draw(self, shot: Shot) -> Sheet:
        run, style = shot.run, shot.style
        roles = None if shot.secret else run.defining_roles
        look, entries = plain_look(run, style), state_entries(shot)
        if roles and run.ancestor:
            look = side_look(run.rank, run.ancestor, roles.winning, style, style.muted)
            entries = [Entry("descendants of $I$", look.strokes[0])]
            if style.monochrome:
                entries += [Entry("dark grey: labels $< I$")] * (run.ancestor > 1)
            else:
                entries += [Entry("labels $< I$", look.strokes[1])] * (run.ancestor > 1)
                entries += [Entry("labels $> I$", look.strokes[2])] * (run.ancestor < run.size)
        selective = Entry(
            "selective defining, onto a target $J$",
            Pen(target_stroke(style), double=True),
            "target",
        )
        entries += [*arrow_entries(shot, shot.options.merged), *role_entries(style), selective]
        sheet = Sheet(shot, self.axis(shot), entries + individual_entries(shot))
        # A finished figure shows its outcome, and has nothing left to count.
        if not (shot.for_print and shot.cursor == END and roles):
            sheet.write(self._counter(shot, roles), sheet.take_top(22))
        frame = sheet.frame(sheet.columns([1], TAG_ROOM)[0])

        def pen_of(event: Event) -> Pen:
            pen = with_role(plain_pen(event, look, style, shot.options.merged), roles, event.number)
            if pen.key == "defining" and event.kind == SELECTIVE and not run.merged:
                return pen._replace(stroke=target_stroke(style), key="target", layer=Layer.TRACED)
            return pen

        if shot.options.individual:
            draw_individual(sheet, frame, look, pen_of)
        else:
            sheet.run(frame, look, pen_of)
        if roles and run.ancestor:
            draw_tags(sheet, frame, outcome_tags(style, run.ancestor, run.targets or ()))
            targets = run.target_arrows[run.target_arrows < frame.count]
            if not frame.gathered and len(targets) <= _MOST_TARGET_ARROWS:
                if frame.dense:
                    sheet.arrows(frame, pen_of, targets)
                for x, y in zip(frame.xs(run.arrows.head[targets]), frame.ys(targets), strict=True):
                    if frame.rect.y <= y <= frame.rect.bottom:
                        dot = circle(x, y, 4, style.background, Stroke(style.accent, 2))
                        sheet.scene.add(Layer.STATES, dot)
        draw_partner_glow(sheet, roles)
        return sheet.finished()

    def _counter(self, shot: Shot, roles: Roles | None) -> str:
        run = shot.run
        if roles is None or run.ancestor is None:
            return SECRET if run.fixed else NOT_FIXED
        so_far = int(np.searchsorted(roles.defining, shot.count))
        text = f"Ancestor $I = {run.ancestor}$;  "
        text += f"defining events: {so_far} of {len(roles.defining)} ($N − I$)"
        if run.targets is None:
            return text
        selective = int(np.searchsorted(run.target_arrows, shot.count))
        return f"{text};  selective: {selective} of {len(run.targets)} ($Y$)"

    def remark(self, shot: Shot, index: int) -> str:
        run = shot.run
        if shot.secret or run.defining_roles is None:
            return ""
        sides = f"labels $≤ {run.ancestor}$", f"labels $> {run.ancestor}$"
        reason = narration.role_reason(run, run.defining_roles, index, sides)
        if index in run.target_arrows:
            reason += f" It is selective, so position {run.arrows.head[index]} is a target."
        return reason

    def conclusion(self, shot: Shot) -> str:
        targets = f" {narration.targets_sentence(shot.run)}" if shot.run.fixed else ""
        return super().conclusion(shot) + targets
