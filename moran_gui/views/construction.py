"""Algorithm 1: the ancestral line built one draw at a time."""

from dataclasses import replace

import numpy as np

from moran_engine import Labelled, Realisation
from moran_engine.arrows import SELECTIVE
from moran_engine.compiled import Array
from moran_engine.construction import ancestors_so_far, example_run, random_draws, step_after
from moran_engine.stream import CONSTRUCTION, RandomStream
from moran_engine.tracing import lineages

from ..diagram.arrows import ArrowStyle, Event, draw_glow, plain_arrow_style
from ..diagram.axis import TimeAxis
from ..diagram.builder import SceneBuilder
from ..diagram.legend import Entry
from ..diagram.lines import draw_ends, draw_guides, draw_positions, draw_stretches
from ..diagram.options import END, Cursor
from ..diagram.palettes import side_palette
from ..diagram.playback_path import PlaybackPath
from ..diagram.request import Hit, PictureRequest, RunCache
from ..diagram.traces import draw_traced_lines, traced_arrow_style
from ..scene.markup import counted, listed
from ..scene.shapes import Layer, Stroke, circle
from ..scene.style import SMALL
from .base import View
from .defining import TAG_ROOM, draw_tags, outcome_tags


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
    return request.options.draws or request.cache.keep(
        "draws", secret, lambda: _own_draws(run, secret)
    )


def drawn_so_far(request: PictureRequest) -> tuple[int, ...]:
    draws = draws_of(request)
    return draws[: int(min(request.cursor.stage, len(draws)))]


class _Steps(PlaybackPath):
    """Position p shows the first p draws; at 0 only Y has been drawn."""

    def __init__(self, axis: TimeAxis, draws: int) -> None:
        super().__init__(axis)
        self.length = float(draws)

    @property
    def pace(self) -> float:
        return max(0.45, self.length / 40)

    def position(self, cursor: Cursor) -> float:
        return min(cursor.stage, self.length)

    def cursor(self, position: float, previous: Cursor) -> Cursor:
        return Cursor(previous.moment, min(max(position, 0.0), self.length))

    def stepped(self, cursor: Cursor, direction: int) -> Cursor:
        return self.cursor(float(int(self.position(cursor)) + direction), cursor)

    jumped = stepped

    def ticks(self) -> tuple[Array, Array]:
        return np.arange(1.0, self.length + 1), self.special


class ConstructionView(View):
    name = "construction"
    title = "Ancestral line"
    tip = "Algorithm 1: build the ancestor and the targets, one position at a time"
    needs = (Labelled,)
    editable = False
    shows_run = False
    fixed_layers = ("even", "unused", "merged", "gather")

    def _example(self, request: PictureRequest) -> RunCache:
        draws, step = draws_of(request), max(0, len(drawn_so_far(request)) - 1)
        return request.cache.keep(
            "witness", (draws, step), lambda: RunCache(example_run(request.run.model, draws, step))
        )

    def axis(self, request: PictureRequest) -> TimeAxis:
        return self._example(request).axis(False, True)

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        return _Steps(self.axis(request), len(draws_of(request)))

    def draw(self, request: PictureRequest) -> SceneBuilder:
        draws, so_far, style = draws_of(request), drawn_so_far(request), request.style
        cache, axis, hover = self._example(request), self.axis(request), request.hover
        options = replace(request.options.for_other_arrows(), gather=False)
        request = replace(request, cache=cache, options=options, cursor=END, visible=None)
        request = replace(request, hover=None, selected=None)
        bold, dotted = style.bold(style.strong), Stroke(style.ink, 2.4 * style.weight, "dotted")
        entries = [
            Entry("genealogy of the final population", bold, "neutral"),
            Entry("former ancestor", dotted, "former"),
            Entry(
                "selective, onto a target",
                ArrowStyle(Stroke(style.accent, 2.2), double=True),
                "selective",
            ),
        ]
        builder = SceneBuilder(request, axis, entries)
        note = (
            "The algorithm fixes only the ancestor and the targets; this is one run that has them."
        )
        builder.write(note if so_far else "", builder.take_bottom(18), style.muted, SMALL + 0.5)
        builder.write(self._counter(draws, so_far), builder.take_top(22))
        panel = builder.panel(builder.columns([1], TAG_ROOM)[0], timed=False)
        run, whole = cache.run, (panel.rect.y, panel.rect.bottom)
        if hover and len(so_far) < len(draws) and hover.position not in so_far:
            x = panel.x(hover.position)
            builder.scene.line(Layer.HIGHLIGHTS, Stroke(style.glow, 12), (x, whole[0], x, whole[1]))
        if not so_far:
            draw_guides(builder.scene, panel, style, panel.rect.y)
            draw_positions(builder.scene, panel, style, panel.top_row)
            return builder.finished()
        step, former = step_after(so_far), set(ancestors_so_far(so_far)[:-1])
        palette = side_palette(run.rank, step.ancestor, run.rank < 0, style, style.muted)
        trace = cache.keep(
            "all", None, lambda: lineages(run, range(1, run.size + 1), len(run.arrows))
        )
        thin = style.thin(style.faded(style.muted, 0.3))
        if not panel.mapped:
            strokes = {step.ancestor: thin} | dict.fromkeys(former, dotted)
            draw_stretches(builder.scene, panel, run.descent, lambda f: strokes.get(f, thin), whole)
        draw_traced_lines(builder, panel, trace, bold, whole)

        def style_of(event: Event) -> ArrowStyle:
            arrow_style = plain_arrow_style(event, palette, style, False)._replace(note="")
            if event.kind == SELECTIVE:
                return traced_arrow_style(arrow_style, style.bold(style.accent))
            return traced_arrow_style(arrow_style, bold)

        builder.arrows(panel, style_of)
        builder.keys |= {"former"} if former else set()
        draw_ends(builder.scene, panel, palette, style)
        draw_tags(builder, panel, outcome_tags(style, step.ancestor, step.targets))
        if step.case and not request.for_print:
            changed = 0 if step.case == "b" else np.flatnonzero(run.arrows.head == so_far[-1])[0]
            draw_glow(builder.scene, panel, style, int(changed))
            halo = circle(panel.x(so_far[-1]), panel.top_row, panel.radius + 7, style.glow)
            builder.scene.add(Layer.HIGHLIGHTS, halo)
        return builder.finished()

    def _counter(self, draws: tuple[int, ...], so_far: tuple[int, ...]) -> str:
        text = f"$Y = {len(draws) - 1}$"
        if not so_far:
            return f"{text} is drawn first"
        case = step_after(so_far).case
        step = f"step {len(so_far) - 1}: $U^{{{len(so_far) - 1}}} = {so_far[-1]}$"
        return f"{text};  {step}" + (f", case ({case})" if case else "")

    def sentence(self, request: PictureRequest) -> str:
        draws, so_far = draws_of(request), drawn_so_far(request)
        if not so_far:
            return (
                f"Algorithm 1 needs no arrows. It draws $Y = {len(draws) - 1}$, and then "
                f"{counted(len(draws), 'position')}. Step forward, or click a line to choose one."
            )
        step, drawn = step_after(so_far), so_far[-1]
        text = f"Position {drawn} is the first ancestor."
        if step.case == "a":
            text = f"Case (a): {drawn} lies right of the ancestor, so it joins the targets."
        elif step.case == "b":
            former = min(so_far[:-1])
            text = (
                f"Case (b): {drawn} lies left of {former}, so it becomes the ancestor "
                f"and {former} joins the targets."
            )
        if len(so_far) == len(draws):
            text += f" Done: $I = {step.ancestor}$; targets: {listed(step.targets)}."
        return text

    def explain(self, request: PictureRequest, hit: Hit) -> str:
        so_far = drawn_so_far(request)
        if hit.position in so_far:
            return f"Position {hit.position} was drawn at step {so_far.index(hit.position)}."
        return f"Click to draw position {hit.position} next."
