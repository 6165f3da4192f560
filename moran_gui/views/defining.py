"""Defining events and their selective targets."""

import numpy as np

from moran_engine import Labelled
from moran_engine.arrows import SELECTIVE
from moran_engine.roles import DEFINING, LOST, Roles

from ..diagram import narration
from ..diagram.arrows import ArrowStyle, Event, draw_glow, plain_arrow_style
from ..diagram.builder import SceneBuilder
from ..diagram.legend import Entry, arrow_entries, role_entries, state_entries
from ..diagram.options import END
from ..diagram.palettes import plain_palette, side_palette
from ..diagram.panel import Panel
from ..diagram.playback_path import PlaybackPath
from ..diagram.request import PictureRequest
from ..diagram.traces import draw_individual
from ..scene.markup import width
from ..scene.shapes import Layer, Stroke, Text, circle
from ..scene.style import TEXT, Style
from .base import View, individual_entries

TAG_ROOM = 24.0
NOT_FIXED = "Roles are known only once the run has fixed"
SECRET = "No spoilers: who will fix?"
_MOST_TARGET_ARROWS = 60


def with_role(arrow_style: ArrowStyle, roles: Roles | None, index: int) -> ArrowStyle:
    code = int(roles.codes[index]) if roles else 0
    if code < DEFINING:
        return arrow_style
    dash, key = ("dotted", "external") if code >= LOST else ("dashed", "defining")
    stroke = Stroke(arrow_style.stroke.colour, max(arrow_style.stroke.width, 1.6), dash)
    return ArrowStyle(stroke, arrow_style.mark, arrow_style.double, arrow_style.note, key)


def target_stroke(style: Style) -> Stroke:
    return Stroke(style.accent, 2.8 * style.weight, "dashed")


def draw_partner_glow(builder: SceneBuilder, roles: Roles | None) -> None:
    index = builder.request.pointed_arrow
    if roles and index is not None:
        for panel in builder.panels:
            draw_glow(builder.scene, panel, builder.style, roles.partner(index))


def draw_tags(builder: SceneBuilder, panel: Panel, tags: list[tuple[int, str, str]]) -> None:
    """Ring and name the tops of lines: (position, text, colour). Earlier tags win the room."""
    taken: list[tuple[float, float]] = []
    for position, text, colour in tags[:200]:
        x, half = panel.x(position), width(text, TEXT + 1) / 2 + 1.5
        y = panel.top_row - max(panel.radius, 5) - 13
        if panel.radius >= 7:
            ring = circle(x, panel.top_row, panel.radius + 2.6, None, Stroke(colour, 1.6))
            builder.scene.add(Layer.STATES, ring)
        else:
            builder.scene.line(Layer.STATES, Stroke(colour, 1.6), (x, y + 8, x, panel.top_row))
        if all(abs(x - other) >= half + reach for other, reach in taken):
            builder.scene.add(Layer.LABELS, Text(x, y - 1, text, TEXT + 1, colour, bold=True))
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

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        roles = request.run.defining_roles
        if roles is None or request.secret:
            return super().playback_path(request)
        return PlaybackPath(self.axis(request), roles.defining, request.run.target_arrows)

    def draw(self, request: PictureRequest) -> SceneBuilder:
        run, style = request.run, request.style
        roles = None if request.secret else run.defining_roles
        palette, entries = plain_palette(run, style), state_entries(request)
        if roles and run.ancestor:
            palette = side_palette(run.rank, run.ancestor, roles.winning, style, style.muted)
            entries = [Entry("descendants of $I$", palette.strokes[0])]
            if style.monochrome:
                entries += [Entry("dark grey: labels $< I$")] * (run.ancestor > 1)
            else:
                entries += [Entry("labels $< I$", palette.strokes[1])] * (run.ancestor > 1)
                entries += [Entry("labels $> I$", palette.strokes[2])] * (run.ancestor < run.size)
        selective = Entry(
            "selective defining, onto a target $J$",
            ArrowStyle(target_stroke(style), double=True),
            "target",
        )
        entries += [
            *arrow_entries(request, request.options.merged),
            *role_entries(style),
            selective,
        ]
        builder = SceneBuilder(request, self.axis(request), entries + individual_entries(request))
        # A finished figure shows its outcome, and has nothing left to count.
        if not (request.for_print and request.cursor == END and roles):
            builder.write(self._counter(request, roles), builder.take_top(22))
        panel = builder.panel(builder.columns([1], TAG_ROOM)[0])

        def style_of(event: Event) -> ArrowStyle:
            arrow_style = with_role(
                plain_arrow_style(event, palette, style, request.options.merged),
                roles,
                event.number,
            )
            if arrow_style.key == "defining" and event.kind == SELECTIVE and not run.merged:
                return arrow_style._replace(
                    stroke=target_stroke(style), key="target", layer=Layer.TRACED
                )
            return arrow_style

        if request.options.individual:
            draw_individual(builder, panel, palette, style_of)
        else:
            builder.run(panel, palette, style_of)
        if roles and run.ancestor:
            draw_tags(builder, panel, outcome_tags(style, run.ancestor, run.targets or ()))
            targets = run.target_arrows[run.target_arrows < panel.count]
            if not panel.gathered and len(targets) <= _MOST_TARGET_ARROWS:
                if panel.dense:
                    builder.arrows(panel, style_of, targets)
                for x, y in zip(panel.xs(run.arrows.head[targets]), panel.ys(targets), strict=True):
                    if panel.rect.y <= y <= panel.rect.bottom:
                        dot = circle(x, y, 4, style.background, Stroke(style.accent, 2))
                        builder.scene.add(Layer.STATES, dot)
        draw_partner_glow(builder, roles)
        return builder.finished()

    def _counter(self, request: PictureRequest, roles: Roles | None) -> str:
        run = request.run
        if roles is None or run.ancestor is None:
            return SECRET if run.fixed else NOT_FIXED
        so_far = int(np.searchsorted(roles.defining, request.count))
        text = f"Ancestor $I = {run.ancestor}$;  "
        text += f"defining events: {so_far} of {len(roles.defining)} ($N − I$)"
        if run.targets is None:
            return text
        selective = int(np.searchsorted(run.target_arrows, request.count))
        return f"{text};  selective: {selective} of {len(run.targets)} ($Y$)"

    def remark(self, request: PictureRequest, index: int) -> str:
        run = request.run
        if request.secret or run.defining_roles is None:
            return ""
        sides = f"labels $≤ {run.ancestor}$", f"labels $> {run.ancestor}$"
        reason = narration.role_reason(run, run.defining_roles, index, sides)
        if index in run.target_arrows:
            reason += f" It is selective, so position {run.arrows.head[index]} is a target."
        return reason

    def conclusion(self, request: PictureRequest) -> str:
        targets = f" {narration.targets_sentence(request.run)}" if request.run.fixed else ""
        return super().conclusion(request) + targets
