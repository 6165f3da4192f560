"""The ancestral selection graph: potential ancestors grow upwards, then states flow down."""

import numpy as np

from moran_engine.compiled import Array
from moran_engine.tracing import BRANCHES, MERGES, MOVES, Trace, lineages, selection_graph

from ..diagram import narration
from ..diagram.arrows import ArrowStyle, Event, plain_arrow_style
from ..diagram.axis import TimeAxis
from ..diagram.builder import SceneBuilder
from ..diagram.legend import Entry
from ..diagram.lines import draw_disc, draw_guides, draw_positions, draw_states, has_discs
from ..diagram.options import Cursor
from ..diagram.palettes import LineagePalette, plain_palette
from ..diagram.panel import Panel
from ..diagram.playback_path import PlaybackPath
from ..diagram.request import Hit, PictureRequest
from ..diagram.ruler import round_step
from ..diagram.traces import draw_traced_lines, traced_arrow_style
from ..scene.markup import counted, listed
from ..scene.shapes import Curve, Layer, Rect, Stroke, Text, circle
from ..scene.style import SMALL
from .base import View

# Up to here, the true genealogy is traced afresh after each arrow on the way down.
_MOST_RETRACED = 20_000


def sample_moment(request: PictureRequest, axis: TimeAxis) -> float:
    passed = axis.passed(request.sample_count)
    return axis.rest_after(passed) if passed else axis.moment_after(0)


class _UpAndDown(PlaybackPath):
    """Up from the sample to the top, and down again. Steps stop at the graph's own arrows."""

    def __init__(self, axis: TimeAxis, graph: Array, branchings: Array, start: float) -> None:
        super().__init__(axis, graph, branchings)
        self.start, self.height = start, axis.level_at(start)
        self.length = 2 * self.height

    def position(self, cursor: Cursor) -> float:
        level = min(self.axis.level_at(cursor.moment), self.height)
        return self.height + (level if cursor.stage >= 1 else -level)

    def cursor(self, position: float, _previous: Cursor) -> Cursor:
        level = abs(position - self.height)
        moment = self.start if level >= self.height else self.axis.moment_at(level)
        return Cursor(moment, float(position >= self.height))

    def stepped(self, cursor: Cursor, direction: int) -> Cursor:
        moment, down = min(cursor.moment, self.start), cursor.stage >= 1
        if moment == 0 and down != (direction > 0):
            return Cursor(0.0, float(direction > 0))
        # Going up, a step ends just above an arrow; going down, just below one.
        numbers = np.searchsorted(self.axis.shown, self.notable.astype(np.int32)) + down
        now = self.axis.passed(moment)
        if down == (direction > 0):
            later = numbers[numbers >= now + (moment > 0 or down)]
            moment = self.axis.moment_after(int(later[0])) if len(later) else self.start
        else:
            earlier = numbers[numbers < now]
            moment = self.axis.moment_after(int(earlier[-1])) if len(earlier) else 0.0
        return Cursor(min(moment, self.start), float(down))

    jumped = stepped

    def lead(self, cursor: Cursor) -> float:
        return 0.7 if cursor.stage >= 1 else 0.3

    def ticks(self) -> tuple[Array, Array]:
        levels = self.axis.levels(self.special[:: 1 + len(self.special) // 500])
        return np.append(self.height - levels, self.height + levels), np.array([self.height])


class SelectionGraphView(View):
    name = "asg"
    title = "Selection graph"
    tip = "The ancestral selection graph: potential ancestors, traced upwards"
    breadth = 1.3
    editable = False
    fixed_layers = ("unused", "merged", "gather")

    def sample(self, request: PictureRequest) -> tuple[int, ...]:
        return request.options.sample or ((request.run.size + 1) // 2,)

    def graph(self, request: PictureRequest) -> Trace:
        key = self.sample(request), request.sample_count
        return request.cache.keep("graph", key, lambda: selection_graph(request.run, *key))

    def _events(self, request: PictureRequest) -> tuple[Array, Array, Array]:
        """The graph's arrows, its branchings, and its line count after each change of a line."""

        def make() -> tuple[Array, Array, Array]:
            graph = self.graph(request)
            arrows = np.flatnonzero(graph.events)
            counts = np.cumsum(np.append(len(graph.top), 2 * graph.lines.value - 1))
            return arrows, arrows[graph.events[arrows] >= BRANCHES], counts

        return request.cache.keep(
            "graph events", (self.sample(request), request.sample_count), make
        )

    def _truth(self, request: PictureRequest) -> Trace:
        """The true ancestors of the graph's lines at the present."""
        count, lines = request.sample_count, self.sample(request)
        if request.count < count <= _MOST_RETRACED:
            count = request.count
            lines = tuple((np.flatnonzero(self.graph(request).lines.state(count)) + 1).tolist())
        return request.cache.keep(
            "truth", (lines, count), lambda: lineages(request.run, lines, count)
        )

    def axis(self, request: PictureRequest) -> TimeAxis:
        return request.cache.axis(request.options.even, True)

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        axis = self.axis(request)
        return _UpAndDown(axis, *self._events(request)[:2], sample_moment(request, axis))

    def draw(self, request: PictureRequest) -> SceneBuilder:
        run, style, axis, down = (
            request.run,
            request.style,
            self.axis(request),
            request.cursor.stage >= 1,
        )
        potential, true = style.medium(style.ink), style.bold(style.strong)
        ruled_out = Stroke(style.faded(style.muted, 0.15), 1.5 * style.weight, "dotted")
        entries = [
            Entry("potential ancestors", potential, "open"),
            Entry("true ancestors", true, "true"),
            Entry("ruled out", ruled_out, "true"),
            Entry("neutral: move or merge", ArrowStyle(style.thin(style.ink), "1"), "neutral"),
            Entry("selective: branch", ArrowStyle(style.thin(style.ink), "$s$", True), "selective"),
        ]
        builder = SceneBuilder(request, axis, entries)
        builder.hits_future = True
        left, right = builder.columns([1, 0.26])
        start = sample_moment(request, axis)
        panel = builder.panel(left, gather=False, moment=min(request.cursor.moment, start))
        graph, truth = self.graph(request), self._truth(request) if down else None
        bottom, palette = panel.y(axis.level_at(start)), plain_palette(run, style)
        draw_guides(builder.scene, panel, style, panel.rect.y)
        draw_traced_lines(builder, panel, graph, potential, (panel.front, bottom))
        if truth:
            if not panel.dense:
                draw_traced_lines(builder, panel, graph, ruled_out, (panel.rect.y, panel.front))
            draw_traced_lines(builder, panel, truth, true, (panel.rect.y, panel.front))
        builder.keys |= {"true"} if truth else set()
        builder.keys |= {"open"} if panel.moment < start or not down else set()
        faint = Stroke(style.faded(style.muted, 0.6))

        def style_of(event: Event) -> ArrowStyle:
            arrow_style = plain_arrow_style(
                event._replace(used=True), palette, style, False
            )._replace(note="")
            reached = event.number >= panel.count
            if not graph.events[event.number] or not (reached or truth):
                return arrow_style._replace(stroke=faint, mark="", key="")
            if reached or truth is None:
                return traced_arrow_style(arrow_style, potential)
            arrow_style = arrow_style._replace(
                note=palette.name(event.parent) if event.used else ""
            )
            return (
                traced_arrow_style(arrow_style, true)
                if truth.events[event.number]
                else arrow_style._replace(stroke=ruled_out)
            )

        builder.arrows(panel, style_of, with_future=True)
        self._draw_ends(builder, panel, palette, bottom)
        self._draw_line_count(builder, panel, right, bottom)
        return builder.finished()

    def _draw_ends(
        self, builder: SceneBuilder, panel: Panel, palette: LineagePalette, bottom: float
    ) -> None:
        request, scene, style, run = builder.request, builder.scene, builder.style, panel.run
        down = request.cursor.stage >= 1
        draw_positions(scene, panel, style, panel.bottom_row + max(panel.radius, 5) + 10)
        if down:
            founders = run.descent.state(min(panel.counts_in_view[0], panel.count))
            draw_states(scene, panel, palette, style, founders, panel.top_row)
        arrived = down and panel.count >= request.sample_count and panel.moment > 0
        founders = run.descent.state(panel.count)
        rows = [(self.sample(request), bottom, arrived)]
        if down and not arrived and not panel.dense and panel.moment > 0:
            lines = np.flatnonzero(self.graph(request).lines.state(panel.count)) + 1
            rows.append((tuple(lines.tolist()), panel.y(panel.level), True))
        for positions, y, known in rows:
            if not panel.rect.y <= y <= panel.rect.bottom + 0.5:
                continue
            y = panel.bottom_row if y >= panel.rect.bottom - 0.5 else y
            for position in positions[:200]:
                x, founder = panel.x(position), int(founders[position - 1])
                fill = palette.fill(founder) if known and not style.monochrome else style.background
                if has_discs(panel):
                    draw_disc(
                        scene, panel, x, y, palette.name(founder) if known else "?", fill, style.ink
                    )
                else:
                    scene.add(Layer.STATES, circle(x, y, 3.5, fill, Stroke(style.ink)))

    def _draw_line_count(
        self, builder: SceneBuilder, panel: Panel, rect: Rect, bottom: float
    ) -> None:
        request, scene, style = builder.request, builder.scene, builder.style
        counts, lines = self._events(request)[2], self.graph(request).lines
        most = min(panel.run.size, max(2, int(counts.max())))
        unit = (rect.width - 8) / most
        builder.write("lines", Rect(rect.x, panel.top_row - 10, rect.width, 20), style.muted)
        step = max(1, int(round_step(22 / unit)))
        for value in range(0, most + 1, step):
            x = rect.x + value * unit
            scene.line(Layer.GUIDES, Stroke(style.faint), (x, rect.y, x, rect.bottom))
            scene.add(Layer.LABELS, Text(x, rect.bottom + 12, str(value), SMALL, style.muted))
        top = rect.y if request.cursor.stage >= 1 else panel.front
        bottom = min(bottom, rect.bottom)
        if bottom <= top:
            return
        ys = np.arange(top, bottom, 3.0) if panel.dense else panel.ys(panel.in_view)
        ys = np.concatenate([[top], ys[(ys > top) & (ys < bottom)], [bottom]])
        levels = panel.visible.top + ((ys[:-1] + ys[1:]) / 2 - rect.y) / panel.row
        xs = rect.x + unit * counts[lines.changes_before(panel.axis.counts(levels))]
        points = zip(np.repeat(xs, 2).tolist(), np.repeat(ys, 2)[1:-1].tolist(), strict=True)
        stroke = Stroke(style.strong, 1.0 if panel.dense else 2.0)
        scene.add(Layer.LINES, Curve(stroke, list(points)))

    def _about_graph_arrow(self, request: PictureRequest, index: int, down: bool) -> str:
        run, event = request.run, self.graph(request).events[index]
        _, tail, head, _ = run.arrows[index]
        if event in (MOVES, MERGES):
            if down:
                state = narration.state_name(run, int(run.reading.parent[index]))
                return (
                    f"A neutral arrow always acts: {state} passes from position {tail} to {head}."
                )
            does = "merges with the one on" if event == MERGES else "moves to"
            return f"A neutral arrow: the line on position {head} {does} position {tail}."
        if not down:
            there = "" if event == BRANCHES else ", which is traced already"
            return f"A selective arrow: the parent is on position {head} or on {tail}{there}."
        if not run.used[index]:
            reason = narration.unused_reason(run, index)
            return f"The arrow is unused, as {reason}: the real parent is on position {head}."
        parent, replaced = (narration.state_name(run, int(end[index])) for end in run.reading[1:3])
        why = f"{parent} beats {replaced}" if run.model.needs_weaker_head else "its tail is A"
        return f"The selective arrow acts, as {why}: the real parent is on position {tail}."

    def sentence(self, request: PictureRequest) -> str:
        arrows, graph, sample = self._events(request)[0], self.graph(request), self.sample(request)
        passed, down = int(np.searchsorted(arrows, request.count)), request.cursor.stage >= 1
        top = f"{counted(len(graph.top), 'potential ancestor')} at the top: {listed(graph.top)}."
        if down and request.cursor.moment >= sample_moment(request, self.axis(request)):
            true_ancestors = listed(self._truth(request).top)
            return f"The graph has {top} The true ancestry leads to {true_ancestors}."
        if request.cursor.moment == 0 or (down and not passed):
            states = "labels" if request.run.types is None else "types"
            return f"The graph has {top} Now the {states} drop in and flow down."
        if not down and passed == len(arrows):
            return f"The sample: {listed(sample)}. Going upwards, who could its ancestors be?"
        return self._about_graph_arrow(request, int(arrows[passed - down]), down)

    def explain(self, request: PictureRequest, hit: Hit) -> str:
        if hit.part != "arrow":
            return (
                f"Position {hit.position}. Click to sample it; Shift-click to add it to the sample."
            )
        if not self.graph(request).events[hit.item]:
            return "This arrow doesn't point at a line of the graph, so it plays no part."
        flowed = request.cursor.stage >= 1 and hit.item < request.count
        return self._about_graph_arrow(request, hit.item, flowed)
