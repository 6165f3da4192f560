"""Algorithm 1: the ancestral line built one draw at a time."""

from dataclasses import replace

import numpy as np

from moran_engine import Labelled, Realisation
from moran_engine.arrows import SELECTIVE
from moran_engine.compiled import Array
from moran_engine.construction import ancestors_so_far, random_draws, step_after, witness
from moran_engine.stream import CONSTRUCTION, Chance
from moran_engine.tracing import lineages

from ..arrows import Event, Pen, draw_glow, plain_pen
from ..axis import TimeAxis
from ..legend import Entry
from ..lines import draw_ends, draw_guides, draw_positions, draw_stretches
from ..looks import side_look
from ..markup import counted, listed
from ..options import END, Cursor
from ..scene import Layer, Stroke, circle
from ..sheet import Sheet
from ..shot import Hit, Shot, Study
from ..style import SMALL
from ..traces import draw_traced_lines, traced_pen
from ..track import Track
from .base import View
from .defining import TAG_ROOM, draw_tags, outcome_tags


def _own_draws(run: Realisation, secret: bool) -> tuple[int, ...]:
    """The run's ancestor and targets in random order, which is just how the algorithm draws."""
    seed, number = run.seed or 0, run.origin.run
    if secret or run.ancestor is None or run.targets is None:
        return random_draws(run.model, seed, number)
    outcome = (run.ancestor, *run.targets)
    order = Chance(seed, number, CONSTRUCTION).positions(0, len(outcome) - 1, len(outcome))
    return tuple(outcome[place] for place in order)


def draws_of(shot: Shot) -> tuple[int, ...]:
    """The positions that the algorithm draws: those chosen, or else those that rebuild the run."""
    run, secret = shot.run, shot.options.no_spoilers
    return shot.options.draws or shot.study.keep("draws", secret, lambda: _own_draws(run, secret))


def drawn_so_far(shot: Shot) -> tuple[int, ...]:
    draws = draws_of(shot)
    return draws[: int(min(shot.cursor.stage, len(draws)))]


class _Steps(Track):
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

    def _witness(self, shot: Shot) -> Study:
        draws, step = draws_of(shot), max(0, len(drawn_so_far(shot)) - 1)
        return shot.study.keep(
            "witness", (draws, step), lambda: Study(witness(shot.run.model, draws, step))
        )

    def axis(self, shot: Shot) -> TimeAxis:
        return self._witness(shot).axis(False, True)

    def track(self, shot: Shot) -> Track:
        return _Steps(self.axis(shot), len(draws_of(shot)))

    def draw(self, shot: Shot) -> Sheet:
        draws, so_far, style = draws_of(shot), drawn_so_far(shot), shot.style
        study, axis, hover = self._witness(shot), self.axis(shot), shot.hover
        options = replace(shot.options.for_other_arrows(), gather=False)
        shot = replace(shot, study=study, options=options, cursor=END, window=None)
        shot = replace(shot, hover=None, selected=None)
        bold, dotted = style.bold(style.strong), Stroke(style.ink, 2.4 * style.weight, "dotted")
        entries = [
            Entry("genealogy of the final population", bold, "neutral"),
            Entry("former ancestor", dotted, "former"),
            Entry(
                "selective, onto a target", Pen(Stroke(style.accent, 2.2), double=True), "selective"
            ),
        ]
        sheet = Sheet(shot, axis, entries)
        note = (
            "The algorithm fixes only the ancestor and the targets; this is one run that has them."
        )
        sheet.write(note if so_far else "", sheet.take_bottom(18), style.muted, SMALL + 0.5)
        sheet.write(self._counter(draws, so_far), sheet.take_top(22))
        frame = sheet.frame(sheet.columns([1], TAG_ROOM)[0], timed=False)
        run, whole = study.run, (frame.rect.y, frame.rect.bottom)
        if hover and len(so_far) < len(draws) and hover.position not in so_far:
            x = frame.x(hover.position)
            sheet.scene.line(Layer.HIGHLIGHTS, Stroke(style.glow, 12), (x, whole[0], x, whole[1]))
        if not so_far:
            draw_guides(sheet.scene, frame, style, frame.rect.y)
            draw_positions(sheet.scene, frame, style, frame.top_row)
            return sheet.finished()
        step, former = step_after(so_far), set(ancestors_so_far(so_far)[:-1])
        look = side_look(run.rank, step.ancestor, run.rank < 0, style, style.muted)
        trace = study.keep(
            "all", None, lambda: lineages(run, range(1, run.size + 1), len(run.arrows))
        )
        thin = style.thin(style.faded(style.muted, 0.3))
        if not frame.mapped:
            strokes = {step.ancestor: thin} | dict.fromkeys(former, dotted)
            draw_stretches(sheet.scene, frame, run.descent, lambda f: strokes.get(f, thin), whole)
        draw_traced_lines(sheet, frame, trace, bold, whole)

        def pen_of(event: Event) -> Pen:
            pen = plain_pen(event, look, style, False)._replace(note="")
            if event.kind == SELECTIVE:
                return traced_pen(pen, style.bold(style.accent))
            return traced_pen(pen, bold)

        sheet.arrows(frame, pen_of)
        sheet.keys |= {"former"} if former else set()
        draw_ends(sheet.scene, frame, look, style)
        draw_tags(sheet, frame, outcome_tags(style, step.ancestor, step.targets))
        if step.case and not shot.for_print:
            changed = 0 if step.case == "b" else np.flatnonzero(run.arrows.head == so_far[-1])[0]
            draw_glow(sheet.scene, frame, style, int(changed))
            halo = circle(frame.x(so_far[-1]), frame.top_row, frame.radius + 7, style.glow)
            sheet.scene.add(Layer.HIGHLIGHTS, halo)
        return sheet.finished()

    def _counter(self, draws: tuple[int, ...], so_far: tuple[int, ...]) -> str:
        text = f"$Y = {len(draws) - 1}$"
        if not so_far:
            return f"{text} is drawn first"
        case = step_after(so_far).case
        step = f"step {len(so_far) - 1}: $U^{{{len(so_far) - 1}}} = {so_far[-1]}$"
        return f"{text};  {step}" + (f", case ({case})" if case else "")

    def sentence(self, shot: Shot) -> str:
        draws, so_far = draws_of(shot), drawn_so_far(shot)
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

    def explain(self, shot: Shot, hit: Hit) -> str:
        so_far = drawn_so_far(shot)
        if hit.position in so_far:
            return f"Position {hit.position} was drawn at step {so_far.index(hit.position)}."
        return f"Click to draw position {hit.position} next."
