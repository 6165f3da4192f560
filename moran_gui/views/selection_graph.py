"""The ancestral selection graph: potential ancestors grow upwards, then states flow down."""

from dataclasses import replace
from typing import Any

import numpy as np

from moran_engine import Realisation
from moran_engine.compiled import count_below
from moran_engine.lineages import (
    BRANCHES,
    MERGES,
    MOVES,
    Trace,
    lineages,
    selection_graph,
)

from ..diagram import narration
from ..diagram.arrows import ArrowStyle
from ..diagram.axis import TimeAxis
from ..diagram.builder import SceneBuilder
from ..diagram.details import Detail
from ..diagram.fact import Fact
from ..diagram.legend import Entry
from ..diagram.line_count import draw_line_count
from ..diagram.options import END, Option
from ..diagram.panel import Panel
from ..diagram.playback_path import PlaybackPath
from ..diagram.pointer import Hit, Lit, Part
from ..diagram.request import PictureRequest
from ..scene.markup import counted, listed
from ..scene.shapes import Rect
from ..scene.timed import Side
from .declarations import Button, Change, Command, Flag, Playing, Situation, Slide, Tick
from .graph_drawing import MOST_REDRAWN, GraphDrawing, GraphStrokes, selective_mark
from .graph_playback import GraphEvents, UpAndDown, flows_down
from .sampling import SAMPLE, SamplingView, sample_count, sample_moment
from .untangling import (
    LAYOUT_FLAG,
    UNTANGLE,
    UNTANGLED,
    counts_lines,
    graph_panel,
    is_untangled,
    layout_value,
    slide_towards,
    untangled_part,
)

# Up to here, the true genealogy is traced afresh after each arrow on the way down.
_MOST_RETRACED = 20_000
# Whether, with no sample chosen, it takes the position whose graph branches most.
MOST_BRANCHING = Option("most_branching", False, {"type": "boolean"})
_MOST_SEARCHED_ARROWS = 2000


def _most_branching(run: Realisation) -> int:
    """In a long run, where every graph branches, the position in the middle."""
    middle = (run.size + 1) // 2
    if len(run.events) > _MOST_SEARCHED_ARROWS:
        return middle

    def merit(position: int) -> tuple[int, int]:
        events = selection_graph(run, [position], len(run.events)).events
        return int(np.count_nonzero(events == BRANCHES)), -abs(position - middle)

    return max(range(1, run.size + 1, 1 + run.size // 30), key=merit)


class SelectionGraphView(SamplingView):
    name = "asg"
    title = "Selection graph"
    tip = "The ancestral selection graph: potential ancestors, traced upwards"
    breadth = 1.3
    details: tuple[Detail, ...] = (Detail.LINE_COUNT,)
    tick_words = "Each small tick is a branching or a mark. At the large one, playback turns round."
    fixed_layers = ("unused", "merged", "gather")
    shows_future = True
    arrows_per_scene = MOST_REDRAWN
    options: tuple[Option[Any], ...] = (*SamplingView.options, UNTANGLED, MOST_BRANCHING)
    side_charts: tuple[str, ...] = ("line-count", "ancestor")
    commands: tuple[Command, ...] = (UNTANGLE,)
    flags: tuple[Flag, ...] = (*SamplingView.flags, LAYOUT_FLAG)
    playing_after_sampling = Playing.RESTARTS
    with_mutation: tuple[str, str] | None = "marks on its lines settle some of them", "killed"
    untangles = True

    def __init__(self) -> None:
        self.controls = (self.sample_field(), Button("untangle"), Button("extend"))
        self.facts = {"potential_count": self._potential_count, "sample_state": self._sample_state}

    def _potential_count(self, request: PictureRequest, _: int) -> Fact:
        top = self.graph(request).top
        return Fact("number", len(top), f"They are {listed(top)}.")

    def _sample_state(self, request: PictureRequest, _: int) -> Fact:
        run, top = request.run, self.graph(request).top
        best = min(top, key=lambda line: int(run.rank[line - 1]))
        why = f"The potential ancestors are {listed(top)}, "
        why += "and the fittest of them wins every branching."
        return Fact("position" if run.has_labels else "letter", run.state_on(best, 0), why)

    def sample(self, request: PictureRequest) -> tuple[int, ...]:
        run, options = request.run, request.options
        if options[SAMPLE] or not options[MOST_BRANCHING]:
            return options[SAMPLE] or ((run.size + 1) // 2,)
        return request.cache.keep("most branching", None, lambda: (_most_branching(run),))

    def flag_values(self, request: PictureRequest) -> dict[str, object]:
        layout = layout_value(request) if self.untangles else {}
        return {"of": list(self.sample(request))} | layout

    def opened(self, situation: Situation) -> Change | None:
        """At the end of a run nothing would be traced yet, so it shows the finished graph."""
        request = situation.request
        at_end = request.count >= sample_count(request) and not situation.playing
        return Change(request.options.with_value(MOST_BRANCHING, True), END if at_end else None)

    def traced(self, request: PictureRequest) -> Lit:
        reached_top = flows_down(request.cursor) or request.count == 0
        return Lit(tops=self.graph(request).top if reached_top else ())

    def graph(self, request: PictureRequest) -> Trace:
        key = self.sample(request), sample_count(request)
        return request.cache.keep("graph", key, lambda: selection_graph(request.run, *key))

    def animate(self, request: PictureRequest, tick: Tick) -> Slide:
        return slide_towards(float(is_untangled(request)), tick)

    def graph_events(self, request: PictureRequest) -> GraphEvents:
        def make() -> GraphEvents:
            graph = self.graph(request)
            arrows = np.flatnonzero(graph.events)
            kinds = graph.events[arrows]
            return GraphEvents(arrows, arrows[kinds != MOVES], arrows[kinds >= BRANCHES])

        key = self.name, self.sample(request), sample_count(request)
        return request.cache.keep("graph events", key, make)

    def truth(self, request: PictureRequest) -> Trace | None:
        """The true ancestors of the graph's lines, from the present or its next arrow upwards."""
        count, lines = sample_count(request), self.sample(request)
        if request.count < count <= _MOST_RETRACED:
            arrows = self.graph_events(request).arrows
            later = arrows[count_below(arrows, request.count) :]
            count = int(later[0]) if len(later) else count
            lines = self.graph(request).positions(request.count)
        return request.cache.keep(
            "truth", (lines, count), lambda: lineages(request.run, lines, count)
        )

    def axis(self, request: PictureRequest) -> TimeAxis:
        return request.cache.axis(request.options.even, True)

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        axis = self.axis(request)
        events = self.graph_events(request)
        if self.untangles and is_untangled(request):
            events = events._replace(arrows=events.turns)
        return UpAndDown(axis, events, sample_moment(request, axis))

    def event_path(self, request: PictureRequest) -> PlaybackPath:
        """Where the graph branches or merges."""
        axis, events = self.axis(request), self.graph_events(request)
        return UpAndDown(axis, events._replace(arrows=events.turns), sample_moment(request, axis))

    def compose(self, request: PictureRequest) -> SceneBuilder:
        """The way up and the way down each have their own scene."""
        axis, down = self.axis(request), flows_down(request.cursor)
        start = sample_moment(request, axis)
        first, last = request.moments or (request.cursor.moment, request.cursor.moment)
        moments = (min(first, start), min(last, start)) if request.moments else None
        request = replace(request.at(min(request.cursor.moment, start)), moments=moments)
        builder = SceneBuilder(request, axis, self.entries(request))
        builder.draws_future = True
        if self.untangles:
            panel, right = graph_panel(builder, self.graph(request))
        else:
            left, right = self.columns(builder)
            panel = builder.panel(left, may_gather=False)
        drawing = GraphDrawing(
            builder, panel, self.graph(request), self.sample(request), self.truth
        )
        drawing.draw(self.graph_events(request), untangled_part(request) if self.untangles else 0.0)
        if right.width:
            side = Side.WHOLE if down else Side.FUTURE
            self.draw_column(builder, panel, right, panel.moment_y(start), side)
        return builder

    def entries(self, request: PictureRequest) -> list[Entry]:
        style = request.style
        strokes, thin = GraphStrokes.of(request), style.thin(style.ink)
        state = request.run.model.states.value
        sign = "letter" if request.run.model.has_types else "numeral"
        neutral, selective = "neutral: move or merge", "selective: branch"
        if request.for_print:
            neutral, selective = "neutral", "selective"
        return [
            Entry("potential ancestors", strokes.potential, "open"),
            Entry("true ancestors", strokes.true, "true"),
            Entry("not ancestral", strokes.ruled_out, "true"),
            Entry(neutral, ArrowStyle(thin), "neutral"),
            Entry(selective, ArrowStyle(thin, selective_mark(request), True), "selective"),
            Entry("outside the graph", ArrowStyle(strokes.outside), "outside"),
            Entry(f"bold {sign}: the {state} that arrives", None, "note"),
        ]

    def columns(self, builder: SceneBuilder) -> list[Rect]:
        """For the lines and for what stands beside them, in a view that doesn't untangle."""
        return builder.columns([1, 0.22 * counts_lines(builder)])

    def draw_column(
        self, builder: SceneBuilder, panel: Panel, rect: Rect, bottom: float, side: Side
    ) -> None:
        """What stands beside the lines, down to the sample at the height `bottom`."""
        draw_line_count(builder, panel, rect, self.graph(builder.request), bottom, side)

    def summary(self, request: PictureRequest) -> str:
        words = request.directions
        return (
            f"Who could this individual's ancestor be? Going {words.backwards}, one can't tell "
            "whether a selective arrow acted, so both lines are followed. The fittest line "
            f"{words.at_start} is the true one."
        )

    def hint(self, request: PictureRequest) -> str:
        return (
            "Only its own lines are drawn."
            if self.untangles and is_untangled(request)
            else "Click a line to sample it."
        )

    def about_event(self, request: PictureRequest, index: int, down: bool) -> str:
        run, event = request.run, self.graph(request).events[index]
        _, tail, head, _ = run.events[index]
        if event in (MOVES, MERGES):
            if down:
                state = narration.state_name(run, run.states_at_ends(index)[0])
                return (
                    f"A neutral arrow always acts: {state} passes from position {tail} to {head}."
                )
            does = "merges with the one on" if event == MERGES else "moves to"
            return f"A neutral arrow: the path on position {head} {does} position {tail}."
        if not down:
            there = "" if event == BRANCHES else ", which is traced already"
            return f"A selective arrow: the parent is on position {head} or on {tail}{there}."
        if not run.acts[index]:
            reason = narration.unused_reason(run, index)
            return f"The arrow is unused, as {reason}: the real parent is on position {head}."
        why = run.model.rule.why_used(*run.states_at_ends(index))
        return f"The selective arrow acts, as {why}: the real parent is on position {tail}."

    def question(self, request: PictureRequest) -> str:
        going = f"Going {request.directions.backwards} from position {listed(self.sample(request))}"
        return f"{going}, who could the ancestors be?"

    def _reach(self, request: PictureRequest) -> str:
        top = self.graph(request).top
        count = counted(len(top), "potential ancestor")
        return f"The graph has {count} {request.directions.at_start}: {listed(top)}."

    def at_top(self, request: PictureRequest) -> str:
        states = "labels" if request.run.has_labels else "types"
        flows = f"Now the {states} drop in and flow {request.directions.forwards}."
        return f"{self._reach(request)} {flows}"

    def conclusion(self, request: PictureRequest) -> str:
        truth = self.truth(request)
        assert truth is not None
        return f"The true ancestry leads to position {listed(truth.top)}. {self._reach(request)}"

    def sentence(self, request: PictureRequest) -> str:
        arrows = self.graph_events(request).arrows
        passed = count_below(arrows, request.count)
        down = flows_down(request.cursor)
        if down and request.cursor.moment >= sample_moment(request, self.axis(request)):
            return self.conclusion(request)
        if request.cursor.moment == 0 or (down and not passed):
            return self.at_top(request)
        if not down and passed == len(arrows):
            return self.question(request)
        return self.about_event(request, int(arrows[passed - 1 if down else passed]), down)

    def explain(self, request: PictureRequest, hit: Hit) -> str:
        if hit.part != Part.ARROW:
            return (
                f"Position {hit.position}. Click to sample it; Shift-click to add it to the sample."
            )
        if not self.graph(request).events[hit.item]:
            if request.run.is_mark(hit.item):
                return "This mark isn't on a line of the graph, so it plays no part."
            return "This arrow doesn't point at a line of the graph, so it plays no part."
        flowed = flows_down(request.cursor) and hit.item < request.count
        return self.about_event(request, hit.item, flowed)
