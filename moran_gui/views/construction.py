"""Algorithm 1: the ancestral line built one draw at a time."""

from dataclasses import replace
from types import MappingProxyType

import numpy as np

from moran_engine import Labelled, MoranError, Realisation
from moran_engine.checks import parse_positions, positions_within, whole_number
from moran_engine.compiled import Array
from moran_engine.events import DEFINING, SELECTIVE
from moran_engine.lineages import lineages
from moran_engine.random import CONSTRUCTION, RandomStream
from moran_engine.simulation import ancestors_so_far, example_run, random_draws, step_after

from ..diagram.arrow_field import draw_arrows
from ..diagram.arrows import ArrowEvent, ArrowStyle, plain_arrow_style
from ..diagram.axis import TimeAxis
from ..diagram.builder import SceneBuilder
from ..diagram.details import Detail
from ..diagram.fact import Fact
from ..diagram.hat import draw_hat
from ..diagram.highlights import draw_glow, draw_pointer
from ..diagram.legend import Entry, role_entries
from ..diagram.lines import draw_guides, draw_stretches
from ..diagram.options import END, POSITIONS_SCHEMA, Cursor, Lasts, Option, ViewOptions
from ..diagram.page import Extra
from ..diagram.palettes import side_palette
from ..diagram.panel import Panel
from ..diagram.picture import Picture
from ..diagram.playback_path import PlaybackPath
from ..diagram.pointer import Hit
from ..diagram.request import PictureRequest, RunCache
from ..diagram.roles import TAG_ROOM, draw_outcome_tags
from ..diagram.states import draw_positions, draw_state_rows
from ..diagram.traces import draw_trace, traced_arrow_style
from ..scene.markup import counted, listed
from ..scene.shapes import Layer, Stroke, circle
from ..scene.style import SMALL, Style
from ..scene.timed import Side
from .base import View
from .declarations import Button, Change, Command, Flag, Group, Playing, Situation

# The positions in the order drawn. Without any, those are drawn that rebuild the run on show.
DRAWS = Option[tuple[int, ...]](
    "draws",
    (),
    POSITIONS_SCHEMA,
    lambda draws, run: draws if all(draw <= run.size for draw in draws) else (),
    Lasts.FOR_THE_RUN,
)
# Whether only the draws are shown, as slips from a hat, without a run that has them.
HAT = Option("hat", False, {"type": "boolean"})
_NOTE = "The draws settle only the ancestor and the targets. The arrows are one run that has them."


def _own_draws(run: Realisation, secret: bool) -> tuple[int, ...]:
    """The run's ancestor and targets in random order, which is just how the algorithm draws."""
    seed, number = run.seed or 0, run.origin.run
    if secret or run.ancestor is None or run.targets is None:
        return random_draws(run.model, seed, number)
    outcome = (run.ancestor, *run.targets)
    order = RandomStream(seed, number, CONSTRUCTION).positions(0, len(outcome) - 1, len(outcome))
    return tuple(outcome[place] for place in order)


def draws_of(request: PictureRequest) -> tuple[int, ...]:
    """The positions that the algorithm draws: those chosen, or else those that rebuild the run."""
    run, secret = request.run, request.options.no_spoilers
    return request.options[DRAWS] or request.cache.keep(
        "draws", secret, lambda: _own_draws(run, secret)
    )


def drawn_so_far(request: PictureRequest) -> tuple[int, ...]:
    draws = draws_of(request)
    return draws[: int(min(request.cursor.stage, len(draws)))]


def _draw_afresh(situation: Situation) -> Change:
    """Let chance choose Y and the positions anew."""
    request = situation.request
    draws = random_draws(request.run.model, situation.seed, situation.unused_run + 1)
    options = request.options.with_value(DRAWS, draws)
    return Change(options, playing=Playing.RESTARTS, takes_run_number=True)


def _toggle_hat(situation: Situation) -> Change:
    options = situation.request.options
    return Change(options.with_value(HAT, not options[HAT]))


def _with_typed_draws(options: ViewOptions, text: str, run: Realisation) -> ViewOptions:
    draws = positions_within(parse_positions(text, "--draws"), "A draw", run.size)
    return options.with_value(DRAWS, draws)


def _case(request: PictureRequest, n: int) -> Fact:
    draws = draws_of(request)
    n = whole_number(n, "The step", 1, len(draws) - 1)
    case, ancestor = step_after(draws[: n + 1]).case, min(draws[:n])
    side = "right" if case == "a" else "left"
    return Fact(
        "letter", str(case), f"Position {draws[n]} lies {side} of the ancestor, {ancestor}."
    )


def _former_ancestor_stroke(style: Style) -> Stroke:
    """It has become a target. Only print, which has no colour to say so, dots it."""
    return Stroke(style.accent, 2.4 * style.weight, "dotted" if style.monochrome else "")


def _draw_example(builder: SceneBuilder, panel: Panel, so_far: tuple[int, ...]) -> None:
    """A run that has the ancestor and the targets drawn so far."""
    run, style, step = panel.run, builder.style, step_after(so_far)
    roles = run.defining_roles
    former = set(ancestors_so_far(so_far)[:-1])
    palette = side_palette(run.rank, step.ancestor, run.rank < step.ancestor, style)
    bold, thin = style.bold(style.ink), style.thin(style.faded(style.muted, 0.3))

    def stroke_of(founder: int) -> Stroke:
        return _former_ancestor_stroke(style) if founder in former else thin

    def style_of(event: ArrowEvent) -> ArrowStyle:
        plain = plain_arrow_style(event, palette, style, False)._replace(note="")
        traced = traced_arrow_style(
            plain, style.bold(style.accent) if event.kind == SELECTIVE else bold
        )
        # As in the defining view. Print has only the former ancestor's dots, as in the paper.
        is_dashed = (
            roles is not None and roles.codes[event.arrow] == DEFINING and not style.monochrome
        )
        return (
            traced._replace(stroke=traced.stroke._replace(dash="dashed")) if is_dashed else traced
        )

    if not panel.mapped:
        draw_stretches(builder, panel, "line", run.descent, stroke_of, Side.WHOLE)
    genealogy = builder.request.cache.keep(
        "genealogy", None, lambda: lineages(run, range(1, run.size + 1), len(run.events))
    )
    draw_trace(builder, panel, "genealogy", genealogy, bold, Side.WHOLE)
    draw_arrows(builder, panel, style_of)
    if roles and len(roles.defining) > len(step.targets) and not style.monochrome:
        builder.list_in_legend("defining")
    if former:
        builder.list_in_legend("former")
    draw_state_rows(builder, panel, palette)
    draw_outcome_tags(builder, panel, step.ancestor, step.targets)
    if step.case and not builder.request.for_print:
        changed = 0 if step.case == "b" else np.flatnonzero(run.events.head == so_far[-1])[0]
        draw_glow(builder.scene, panel, style, int(changed))
        halo = circle(panel.x(so_far[-1]), panel.top_row, panel.radius + 7, style.glow)
        builder.scene.add(Layer.HIGHLIGHTS, halo)


class _Steps(PlaybackPath):
    """At progress p, the first p draws are made; at 0 only Y has been drawn."""

    def __init__(self, axis: TimeAxis, draws: int) -> None:
        super().__init__(axis)
        self.length = float(draws)

    @property
    def pace(self) -> float:
        return max(0.45, self.length / 40)

    def progress(self, cursor: Cursor) -> float:
        return min(cursor.stage, self.length)

    def cursor(self, progress: float, previous: Cursor) -> Cursor:
        return Cursor(previous.moment, min(max(progress, 0.0), self.length))

    def stepped(self, cursor: Cursor, direction: int) -> Cursor:
        return self.cursor(float(int(self.progress(cursor)) + direction), cursor)

    jumped = stepped

    def newest_arrow(self, cursor: Cursor) -> None:
        """Each step lights its own change."""

    def breaks(self, most: int) -> list[float]:
        return sorted(
            {*np.linspace(0, self.length, min(most, int(self.length) + 1)).round().tolist()}
        )

    def ticks(self) -> tuple[Array, Array]:
        return np.arange(1.0, self.length + 1), self.special


class ConstructionView(View):
    name = "construction"
    title = "Ancestral line"
    tip = "Algorithm 1: build the ancestor and the targets, one position at a time"
    needs = (Labelled,)
    with_mutation = "it builds the targets of a label that fixes", "pruned"
    group = Group.BACKWARDS
    side_charts = ("construction",)
    editable = False
    shows_run = False
    fixed_layers = ("even", "unused", "merged", "gather")
    options = (DRAWS, HAT)
    controls = (Button("redraw"), Button("hat"))
    commands = (
        Command(
            "redraw", "Run Algorithm 1 afresh", _draw_afresh, icon="die-three", short="Draw afresh"
        ),
        Command(
            "hat",
            "Only the draws, as from a hat",
            _toggle_hat,
            icon="hat",
            short="Only the draws",
            checked=lambda request: request.options[HAT],
        ),
    )
    flags = (Flag("--draws", "LIST", "For the construction.", _with_typed_draws),)
    facts = MappingProxyType({"case": _case})
    gives_way_to_targets = True
    details = (Detail.COUNTER, Detail.DEFINING)
    tick_words = "Each tick is a draw."

    def flag_values(self, request: PictureRequest) -> dict[str, object]:
        return {"draws": list(request.options[DRAWS])} if request.options[DRAWS] else {}

    def _example(self, request: PictureRequest) -> RunCache:
        draws, step = draws_of(request), max(0, len(drawn_so_far(request)) - 1)
        return request.cache.keep(
            "example", (draws, step), lambda: RunCache(example_run(request.run.model, draws, step))
        )

    def axis(self, request: PictureRequest) -> TimeAxis:
        return self._example(request).axis(False, True)

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        return _Steps(self.axis(request), len(draws_of(request)))

    def compose(self, request: PictureRequest) -> SceneBuilder:
        """Each step has its own scene, in which nothing moves."""
        draws, so_far, style = draws_of(request), drawn_so_far(request), request.style
        example = replace(
            request,
            cache=self._example(request),
            options=request.options.for_other_arrows(),
            cursor=END,
            visible=None,
            moments=None,
        )
        onto_target = ArrowStyle(
            Stroke(style.accent, 2.2, "" if style.monochrome else "dashed"), double=True
        )
        everyone = f"everyone {request.directions.at_end}"
        entries = [
            Entry(f"lines of descent of {everyone}", style.bold(style.ink), "neutral"),
            Entry("former ancestor", _former_ancestor_stroke(style), "former"),
            *role_entries(request)[:1],
            Entry("selective, onto a target", onto_target, "selective"),
        ]
        builder = SceneBuilder(example, self.axis(request), entries)
        in_hat = request.options[HAT]
        page = builder.page
        if builder.keeps(Extra.NOTES):
            note = _NOTE if so_far and not in_hat else ""
            page.write(note, page.take_bottom(18), style.muted, SMALL + 0.5)
        if request.shows(Detail.COUNTER) and builder.keeps(Extra.COUNTER):
            page.write(self._counter(draws, so_far), page.take_top(22), part=Extra.COUNTER)
        (rect,) = builder.columns([1], TAG_ROOM)
        panel = builder.panel(rect, may_gather=False, with_times=False, with_ruler=not in_hat)
        if in_hat:
            draw_hat(builder, panel, so_far)
        elif so_far:
            _draw_example(builder, panel, so_far)
        else:
            draw_guides(builder, panel, Side.WHOLE)
            draw_positions(builder.scene, panel, style, panel.top_row)
        return builder

    def highlight(self, picture: Picture) -> None:
        """Light the line that a click would draw next."""
        request, panel = picture.request, picture.panels[0]
        hover, so_far = request.hover, drawn_so_far(request)
        if hover and len(so_far) < len(draws_of(request)) and hover.position not in so_far:
            x, glow = panel.x(hover.position), Stroke(request.style.glow, 12)
            picture.overlay.line(Layer.HIGHLIGHTS, glow, (x, panel.rect.y, x, panel.rect.bottom))
        draw_pointer(picture.overlay, panel, replace(request, hover=None, selected=None))

    def click(self, situation: Situation, hit: Hit, extend: bool) -> Change | None:
        """The line is drawn next."""
        request, position = situation.request, hit.position
        draws, so_far = draws_of(request), drawn_so_far(request)
        if position in so_far:
            raise MoranError(f"Position {position} has been drawn already; the draws are distinct.")
        # The later draws keep their number; one that was this position takes the one passed over.
        later = [
            draws[len(so_far)] if draw == position else draw for draw in draws[len(so_far) + 1 :]
        ]
        one_more = len(so_far) == len(draws)
        return Change(
            request.options.with_value(DRAWS, (*so_far, position, *later)),
            Cursor(request.cursor.moment, len(so_far) + 1.0),
            Playing.PAUSES,
            notice=f"One draw more than chance gave: now $Y = {len(so_far)}$." if one_more else "",
        )

    def opened(self, situation: Situation) -> Change | None:
        """At rest it shows the finished line, and not an empty picture."""
        request = situation.request
        if situation.playing:
            return None
        return Change(cursor=request.cursor._replace(stage=float(len(draws_of(request)))))

    def summary(self, request: PictureRequest) -> str:
        return (
            "The winner without simulating: draw $Y+1$ positions at random. "
            f"The {request.directions.first} is the ancestor $I$, and the others are the targets."
        )

    def hint(self, request: PictureRequest) -> str:
        return "Click a line to draw it next; Home starts again."

    def _counter(self, draws: tuple[int, ...], so_far: tuple[int, ...]) -> str:
        text = f"$Y = {len(draws) - 1}$"
        if not so_far:
            return f"{text} is drawn first"
        case = step_after(so_far).case
        step = f"draw {len(so_far)} of {len(draws)}: position {so_far[-1]}"
        return f"{text};  {step}" + (f", case ({case})" if case else "")

    def sentence(self, request: PictureRequest) -> str:
        draws, so_far = draws_of(request), drawn_so_far(request)
        if not so_far:
            return (
                f"Chance gave $Y = {len(draws) - 1}$: {counted(len(draws), 'position')} to draw. "
                "Step forward, or click a line to choose one."
            )
        step, drawn, words = step_after(so_far), so_far[-1], request.directions
        text = f"Position {drawn} is the first ancestor."
        if step.case == "a":
            text = f"Case (a): {drawn} lies {words.after} the ancestor, so it joins the targets."
        elif step.case == "b":
            former = min(so_far[:-1])
            text = (
                f"Case (b): {drawn} lies {words.before} {former}, so it becomes the ancestor "
                f"and {former} joins the targets."
            )
        if len(so_far) == len(draws):
            return f"Done: $I = {step.ancestor}$; targets: {listed(step.targets)}. {text}"
        return text

    def explain(self, request: PictureRequest, hit: Hit) -> str:
        so_far = drawn_so_far(request)
        if hit.position in so_far:
            return f"Position {hit.position} was draw {so_far.index(hit.position) + 1}."
        return f"Click to draw position {hit.position} next."
