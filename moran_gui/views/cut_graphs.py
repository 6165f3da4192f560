"""The two graphs that marks of mutation cut back: the killed and the pruned lookdown graph."""

from abc import ABC
from dataclasses import replace

from moran_engine import Lookdown, MoranError, Realisation, Reduced, TwoType, simulate
from moran_engine.lineages import (
    BRANCHES,
    COLLIDES,
    CUTS,
    KILLS,
    MERGES,
    PRUNES,
    SPARED,
    KilledGraph,
    PrunedGraph,
    Trace,
    killed_graph_after,
    lineages,
    marks_on,
    pruned_graph_after,
)
from moran_engine.models import make_model

from ..diagram import narration
from ..diagram.builder import SceneBuilder
from ..diagram.details import Detail
from ..diagram.legend import Entry, PrunedLine, mark_entries
from ..diagram.levels import TITLE_ROOM, LevelColumn, has_room_for_levels, immune_band
from ..diagram.panel import Panel
from ..diagram.pointer import Hit
from ..diagram.request import PictureRequest
from ..scene.markup import capitalised, counted, listed
from ..scene.shapes import Rect
from ..scene.timed import Side
from .declarations import USUAL_STRENGTH, Button, Change, Command, Situation, Slide, Tick
from .graph_drawing import GraphStrokes
from .sampling import SAMPLE, SamplingView, sample_count
from .selection_graph import MOST_BRANCHING, SelectionGraphView

_SEARCHED_RUNS, _MOST_SEARCHED_EVENTS = 60, 3000
_LEVEL_SPACING = 30.0


class _CutGraphView(SelectionGraphView, ABC):
    options = (*SamplingView.options, MOST_BRANCHING)
    commands: tuple[Command, ...] = ()
    flags = SamplingView.flags
    with_mutation = None
    about_mutation = True
    untangles = False

    def __init__(self) -> None:
        self.controls = (self.sample_field(), Button("extend"))

    def animate(self, request: PictureRequest, tick: Tick) -> Slide:
        return Slide()

    def refusal(self, run: Realisation) -> str | None:
        if run.merged:
            return f"“{self.title}” needs neutral and selective arrows, but these are merged."
        return super().refusal(run)

    def entries(self, request: PictureRequest) -> list[Entry]:
        swatch = PrunedLine(GraphStrokes.of(request).ruled_out)
        pruned = Entry("pruned", swatch, "pruned")
        return [*super().entries(request), *mark_entries(request), pruned]

    def hint(self, request: PictureRequest) -> str:
        if not request.run.model.mutates:
            return "Set the mutation rate $u$ above 0 to see marks cut the graph."
        return super().hint(request)

    def _type_at_top(self, request: PictureRequest, position: int) -> int | str:
        return request.run.state_on(position, 0)


class KilledGraphView(_CutGraphView):
    name = "killed"
    title = "Killed graph"
    tip = "With mutation: is the whole sample B?"
    needs = (TwoType, Reduced, Lookdown)
    side_charts = ("all-unfit", "equilibrium")

    def graph(self, request: PictureRequest) -> KilledGraph:
        key = self.sample(request), sample_count(request)
        return request.cache.keep("killed", key, lambda: killed_graph_after(request.run, *key))

    def truth(self, request: PictureRequest) -> None:
        """It settles types, and says nothing of descent."""

    def entries(self, request: PictureRequest) -> list[Entry]:
        lines = Entry("lines that could bring an A", GraphStrokes.of(request).potential)
        return [
            lines,
            *(one for one in super().entries(request) if one.key not in ("open", "true")),
        ]

    def summary(self, request: PictureRequest) -> str:
        return (
            f"Is the whole sample B? Going {request.directions.backwards}, follow every line that "
            "could bring it an A. A cross removes its line, which can only bring a B. A circle "
            "brings an A for certain, and ends the search."
        )

    def about_event(self, request: PictureRequest, index: int, down: bool) -> str:
        event, line = self.graph(request).events[index], request.run.events[index].head
        if event not in (PRUNES, KILLS):
            return super().about_event(request, index, down)
        if down:
            return capitalised(narration.what_happens(request.run, index))
        if event == KILLS:
            return f"A circle on position {line}: an A reaches the sample, so the graph is killed."
        return f"A cross on position {line}: this line can only bring a B, so it is removed."

    def question(self, request: PictureRequest) -> str:
        sample = listed(self.sample(request))
        return f"Going {request.directions.backwards} from position {sample}, is the sample all B?"

    def at_top(self, request: PictureRequest) -> str:
        graph, start = self.graph(request), request.directions.at_start
        if graph.killed_by is not None:
            return f"The graph was killed: the sample holds an A, whatever the types {start}."
        if not graph.top:
            return f"No line is left: the sample is all B, whatever the types {start}."
        are = "these are" if len(graph.top) > 1 else "that is"
        return f"The graph reaches position {listed(graph.top)}: the sample is all B if {are} B."

    def conclusion(self, request: PictureRequest) -> str:
        graph = self.graph(request)
        if not graph.top:
            return self.at_top(request)
        fit = [line for line in graph.top if self._type_at_top(request, line) == "A"]
        if fit:
            return f"The sample holds an A, since the graph reaches one, on position {fit[0]}."
        return f"The sample is all B, since the graph reaches only B, on {listed(graph.top)}."


class PrunedGraphView(_CutGraphView):
    name = "pruned"
    title = "Pruned lookdown graph"
    tip = "With mutation: which potential ancestor is the true one?"
    needs = (TwoType, Lookdown)
    side_charts = ("levels", "ancestor-series")
    breadth = 1.4
    details = (Detail.IMMUNE, Detail.LINE_COUNT)

    def __init__(self) -> None:
        find = Command(
            "find_pruning",
            "Show a run whose graph is pruned",
            self._find_pruning,
            icon="die-three",
            short="A run with pruning",
        )
        self.commands = (find,)
        self.controls = (self.sample_field(), Button("find_pruning"), Button("extend"))

    def _find_pruning(self, situation: Situation) -> Change:
        """Of the seed's next runs, the shortest in which a mark removes a line."""
        request, model = situation.request, situation.request.run.model
        notice = ""
        if not model.mutates:
            model = make_model(model.name, model, mutation=USUAL_STRENGTH / model.size)
            notice = "Switched mutation on, since only marks prune the graph."
        if model.expected_events() > _MOST_SEARCHED_EVENTS:
            raise MoranError("Runs of this size are too long to search. Lower N, or try New run.")
        sample, first = self.sample(request), situation.unused_run
        runs = (simulate(model, situation.seed, first + later) for later in range(_SEARCHED_RUNS))
        for run in sorted(runs, key=lambda run: len(run.events)):
            if PRUNES in pruned_graph_after(run, sample[0], len(run.events)).events:
                options = request.options.for_new_run().with_value(SAMPLE, sample)
                return Change(options, model=model, run_number=run.origin.run, notice=notice)
        raise MoranError(f"None of the next {_SEARCHED_RUNS} runs has a pruning. Raise s or u.")

    def sample(self, request: PictureRequest) -> tuple[int, ...]:
        """It traces one individual."""
        return super().sample(request)[:1]

    def click(self, situation: Situation, hit: Hit, extend: bool) -> Change | None:
        return super().click(situation, hit, False)

    def _pruned(self, request: PictureRequest) -> PrunedGraph:
        key = self.sample(request)[0], sample_count(request)
        return request.cache.keep("pruned", key, lambda: pruned_graph_after(request.run, *key))

    def graph(self, request: PictureRequest) -> Trace:
        return self._pruned(request).unordered

    def truth(self, request: PictureRequest) -> Trace:
        """The ancestral line, with the marks on it among its events."""
        key = self.sample(request), sample_count(request)

        def trace() -> Trace:
            line = lineages(request.run, *key)
            events = line.events.copy()
            events[marks_on(request.run, line, key[1])] = SPARED
            return replace(line, events=events)

        return request.cache.keep("ancestral line", key, trace)

    def entries(self, request: PictureRequest) -> list[Entry]:
        entries = super().entries(request)
        entries[1] = entries[1]._replace(text="ancestral line")
        return [Entry("immune line", immune_band(request.style), "immune"), *entries]

    def _most_levels(self, request: PictureRequest) -> int:
        levels = self._pruned(request).lines
        return int(levels.value.max(initial=levels.initial.max()))

    def columns(self, builder: SceneBuilder) -> list[Rect]:
        """Levels far apart would make a change of level too flat to follow."""
        (builder.page.take_right if builder.turns else builder.page.take_bottom)(TITLE_ROOM)
        request = builder.request
        needed = max(2, self._most_levels(request)) * _LEVEL_SPACING / request.size_in_time[0]
        return builder.columns([1, 0.4 if builder.turns else min(0.4, 1.4 * needed)])

    def draw_column(
        self, builder: SceneBuilder, panel: Panel, rect: Rect, bottom: float, side: Side
    ) -> None:
        request = builder.request
        most = self._most_levels(request)
        if not has_room_for_levels(panel, rect, most):
            super().draw_column(builder, panel, rect, bottom, side)
            return
        if request.shows(Detail.IMMUNE):
            builder.list_in_legend("immune")
        strokes = GraphStrokes.of(request)
        ancestral = (self.truth(request).lines, strokes.true) if side is Side.WHOLE else None
        column = LevelColumn(builder, panel, rect, self._pruned(request), most)
        column.draw(strokes.potential, bottom, side, ancestral, strokes.ruled_out)

    def summary(self, request: PictureRequest) -> str:
        words = request.directions
        return (
            f"Who is this individual's ancestor? Going {words.backwards}, the potential ancestors "
            f"are kept in order, on levels. The ancestor is the lowest that is A {words.at_start}, "
            "or the immune line if none is."
        )

    def about_event(self, request: PictureRequest, index: int, down: bool) -> str:
        run, graph = request.run, self._pruned(request)
        _, tail, head, _ = run.events[index]
        if down:
            if run.is_mark(index):
                return capitalised(narration.what_happens(run, index))
            return super().about_event(request, index, down)
        below, above = graph.levels(index + 1), graph.levels(index)
        level, event = below.index(head) + 1, graph.events[index]
        if event == PRUNES:
            return f"A cross on level {level}: a B that isn't immune never wins, so it is pruned."
        if event == SPARED:
            return (
                f"A cross on the immune line: it wins only if no other is A, so it goes last, "
                f"to level {len(above)}."
            )
        if event == CUTS:
            cut = len(below) - len(above)
            pruned = f"prunes the {counted(cut, 'level')} after it, and " if cut else ""
            return f"A circle on level {level}: this line is A, so it {pruned}is immune from here."
        if event == BRANCHES:
            return f"A selective arrow: an A on position {tail} wins, so it gets level {level}."
        if event == COLLIDES:
            does = "stays on" if above == below else "moves to"
            place = above.index(tail) + 1
            return f"A selective arrow from position {tail}, which {does} level {place}."
        if event == MERGES:
            return f"A neutral arrow: two lines merge, on the lower level, {above.index(tail) + 1}."
        return f"A neutral arrow: position {tail} takes over level {level}."

    def at_top(self, request: PictureRequest) -> str:
        graph = self._pruned(request)
        return (
            f"From level 1, the graph reaches position {', '.join(map(str, graph.levels(0)))}, "
            f"and {graph.immune[0]} is immune. The ancestor is the first A, or else that one."
        )

    def conclusion(self, request: PictureRequest) -> str:
        graph = self._pruned(request)
        levels = enumerate(graph.levels(0), 1)
        fit = [one for one in levels if self._type_at_top(request, one[1]) == "A"]
        if fit:
            return (
                f"The ancestor is position {fit[0][1]}: on level {fit[0][0]}, it is the lowest A."
            )
        return (
            f"The ancestor is position {graph.immune[0]}, the immune line, as no level holds an A."
        )
