"""Defining events and their selective targets."""

from moran_engine import Labelled
from moran_engine.compiled import count_below
from moran_engine.events import DEFINING, LOST, SELECTIVE, Roles

from ..diagram import narration
from ..diagram.arrow_field import ArrowStyler, draw_arrows
from ..diagram.arrows import ArrowEvent, ArrowStyle, plain_arrow_style
from ..diagram.builder import SceneBuilder
from ..diagram.details import Detail
from ..diagram.legend import Entry, arrow_entries, role_entries, state_entries
from ..diagram.options import END
from ..diagram.page import Extra
from ..diagram.palettes import LineagePalette, plain_palette, side_palette
from ..diagram.panel import Panel
from ..diagram.picture import Picture
from ..diagram.playback_path import PlaybackPath
from ..diagram.pointer import Hit
from ..diagram.request import PictureRequest
from ..diagram.roles import (
    NOT_FIXED,
    SECRET,
    TAG_ROOM,
    draw_outcome_tags,
    draw_partner_glow,
    with_role,
)
from ..diagram.traces import draw_run_with_individual
from ..scene.shapes import Layer, Stroke, circle
from ..scene.style import Style
from ..scene.timed import Pinned
from .base import View
from .declarations import Button, Change, Situation
from .individual import INDIVIDUAL, individual_entries, toggle_individual

_MOST_TARGET_ARROWS = 60


def _target_stroke(style: Style) -> Stroke:
    return Stroke(style.accent, 2.8 * style.weight, "dashed")


def _known_roles(request: PictureRequest) -> Roles | None:
    return None if request.secret else request.run.defining_roles


def _palette_and_entries(request: PictureRequest) -> tuple[LineagePalette, list[Entry]]:
    run, style, roles = request.run, request.style, _known_roles(request)
    if roles is None or run.ancestor is None:
        return plain_palette(run, style), state_entries(request)
    palette = side_palette(run.rank, run.ancestor, roles.winning, style)
    entries = [Entry("descendants of $I$", palette.strokes[0])]
    if run.ancestor > 1:
        entries.append(Entry("labels $< I$", palette.strokes[1]))
    if run.ancestor < run.size:
        entries.append(Entry("labels $> I$", palette.strokes[2]))
    return palette, entries


def _mark_targets(builder: SceneBuilder, panel: Panel, style_of: ArrowStyler) -> None:
    """Ring the head of each selective defining event, unless very many have happened."""
    run, style = panel.run, builder.style
    arrows = run.target_arrows
    if panel.gathered:
        if len(arrows):
            builder.list_in_legend("hit", int(arrows[0]) + 1)
        return
    for now in builder.intervals("targets", (arrows[_MOST_TARGET_ARROWS:][:1] + 1).tolist()):
        if count_below(arrows, now.count) > _MOST_TARGET_ARROWS:
            continue
        marked = arrows[arrows < builder.arrows_in_time.stop][:_MOST_TARGET_ARROWS]
        if panel.dense:
            draw_arrows(builder, panel, style_of, marked)
        for arrow in marked.tolist():
            x, y = panel.x(run.events[arrow].head), panel.arrow_y(arrow)
            ring = circle(x, y, 4, style.background, Stroke(style.accent, 2))
            builder.scene.shape(("target", arrow), Pinned(y), arrow + 1).add(Layer.STATES, ring)


class DefiningView(View):
    name = "defining"
    title = "Defining events"
    tip = "The ancestor, the defining events and their selective targets"
    needs = (Labelled,)
    with_mutation = "nothing fixes, so no event defines a fixation", "pruned"
    options = (INDIVIDUAL,)
    controls = (Button("next_defining"), Button("no_spoilers"))
    side_charts = ("selective-count", "targets")
    shows_targets = True
    details = (Detail.COUNTER, Detail.DEFINING, Detail.EXTERNAL, Detail.TARGETS)
    tick_words = "Each tick is a defining event, and a red one hits a target."

    def palette(self, request: PictureRequest) -> LineagePalette:
        return _palette_and_entries(request)[0]

    def roles(self, request: PictureRequest) -> Roles | None:
        return _known_roles(request)

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        roles = _known_roles(request)
        if roles is None:
            return super().playback_path(request)
        return PlaybackPath(self.axis(request), roles.defining, request.run.target_arrows)

    def compose(self, request: PictureRequest) -> SceneBuilder:
        run, style, options = request.run, request.style, request.options
        roles = _known_roles(request)
        palette, entries = _palette_and_entries(request)
        target_arrow = ArrowStyle(_target_stroke(style), double=True)
        entries += [
            *arrow_entries(request, options.merged),
            *role_entries(request),
            Entry("selective defining, onto a target $J$", target_arrow, "target"),
            Entry("when a target $J$ is hit", Stroke(style.accent, 1.4), "hit"),
            *individual_entries(request),
        ]
        builder = SceneBuilder(request, self.axis(request), entries)
        # A finished figure shows its outcome, and has nothing left to count.
        finished = request.for_print and request.cursor == END and roles
        with_targets = request.shows(Detail.TARGETS) and not run.merged
        if request.shows(Detail.COUNTER) and not finished and builder.keeps(Extra.COUNTER):
            rect = builder.page.take_top(22)
            for now in builder.intervals(
                "counter", builder.happening(roles.defining) if roles else []
            ):
                builder.page.write(self._counter(now, roles), rect, part=Extra.COUNTER)
        panel = builder.panel(
            builder.columns([1], TAG_ROOM)[0], may_gather=options[INDIVIDUAL] is None
        )

        def style_of(event: ArrowEvent) -> ArrowStyle:
            plain = plain_arrow_style(event, palette, style, options.merged)
            marked = with_role(request, plain, roles, event.arrow)
            if marked.key == "defining" and event.kind == SELECTIVE and with_targets:
                return marked._replace(stroke=target_arrow.stroke, key="target", layer=Layer.TRACED)
            return marked

        draw_run_with_individual(builder, panel, palette, style_of, options[INDIVIDUAL])
        if roles and run.ancestor:
            targets = run.targets if with_targets else None
            draw_outcome_tags(builder, panel, run.ancestor, targets or ())
            if with_targets:
                _mark_targets(builder, panel, style_of)
        return builder

    def highlight(self, picture: Picture) -> None:
        draw_partner_glow(picture, _known_roles(picture.request))
        super().highlight(picture)

    def click(self, situation: Situation, hit: Hit, extend: bool) -> Change | None:
        return toggle_individual(situation, hit)

    def lights_lineages(self, request: PictureRequest) -> bool:
        return True

    def summary(self, request: PictureRequest) -> str:
        return (
            "Label $I$ wins. A dashed arrow is the first by which a label up to $I$ takes a "
            f"position {request.directions.after} $I$. If it is selective, that position is a "
            "target."
        )

    def hint(self, request: PictureRequest) -> str:
        return "Point at an arrow; F1 explains the terms."

    def _counter(self, request: PictureRequest, roles: Roles | None) -> str:
        run = request.run
        if roles is None or run.ancestor is None:
            return SECRET if run.fixed else NOT_FIXED
        so_far = count_below(roles.defining, request.count)
        text = f"Ancestor $I = {run.ancestor}$;  "
        text += f"defining events: {so_far} of $N − I = {len(roles.defining)}$"
        if run.targets is None or not request.shows(Detail.TARGETS):
            return text
        selective = count_below(run.target_arrows, request.count)
        return f"{text};  selective: {selective} of $Y = {len(run.targets)}$"

    def gist(self, request: PictureRequest, arrow: int) -> str:
        run, roles = request.run, _known_roles(request)
        if roles is None or roles.codes[arrow] < DEFINING:
            return ""
        head = run.events.head[arrow]
        if roles.codes[arrow] >= LOST:
            verb = "lost for a while" if roles.codes[arrow] == LOST else "taken back"
            return f"position {head} is {verb}." if request.shows(Detail.EXTERNAL) else ""
        if arrow in run.target_arrows and request.shows(Detail.TARGETS):
            return f"a selective defining event makes position {head} a target."
        return f"the defining event of position {head}." if request.shows(Detail.DEFINING) else ""

    def remark(self, request: PictureRequest, arrow: int) -> str:
        run = request.run
        if _known_roles(request) is None or not request.shows(Detail.DEFINING):
            return ""
        assert run.defining_roles is not None
        sides = f"labels $≤ {run.ancestor}$", f"labels $> {run.ancestor}$"
        return narration.role_reason(run, run.defining_roles, arrow, sides)

    def conclusion(self, request: PictureRequest) -> str:
        known = request.run.fixed and request.shows(Detail.TARGETS)
        targets = f" {narration.targets_sentence(request.run)}" if known else ""
        return super().conclusion(request) + targets
