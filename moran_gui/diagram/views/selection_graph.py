"""The ancestral selection graph: potential ancestors grow upwards, then states flow down."""

import numpy as np

from moran_engine.compiled import Array
from moran_engine.tracing import BRANCHES, MERGES, MOVES, Trace, lineages, selection_graph

from .. import narration
from ..arrows import Event, Pen, plain_pen
from ..axis import TimeAxis
from ..frame import Frame
from ..legend import Entry
from ..lines import draw_disc, draw_guides, draw_positions, draw_states, has_discs
from ..looks import Look, plain_look
from ..markup import counted, listed
from ..options import Cursor
from ..ruler import round_step
from ..scene import Curve, Layer, Rect, Stroke, Text, circle
from ..sheet import Sheet
from ..shot import Hit, Shot
from ..style import SMALL
from ..traces import draw_traced_lines, traced_pen
from ..track import Track
from .base import View

# Up to here, the true genealogy is traced afresh after each arrow on the way down.
_MOST_RETRACED = 20_000


def sample_moment(shot: Shot, axis: TimeAxis) -> float:
    passed = axis.passed(shot.sample_count)
    return axis.rest_after(passed) if passed else axis.moment_after(0)


class _UpAndDown(Track):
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

    def sample(self, shot: Shot) -> tuple[int, ...]:
        return shot.options.sample or ((shot.run.size + 1) // 2,)

    def graph(self, shot: Shot) -> Trace:
        key = self.sample(shot), shot.sample_count
        return shot.study.keep("graph", key, lambda: selection_graph(shot.run, *key))

    def _events(self, shot: Shot) -> tuple[Array, Array, Array]:
        """The graph's arrows, its branchings, and its line count after each change of a line."""

        def make() -> tuple[Array, Array, Array]:
            graph = self.graph(shot)
            arrows = np.flatnonzero(graph.events)
            counts = np.cumsum(np.append(len(graph.top), 2 * graph.lines.value - 1))
            return arrows, arrows[graph.events[arrows] >= BRANCHES], counts

        return shot.study.keep("graph events", (self.sample(shot), shot.sample_count), make)

    def _truth(self, shot: Shot) -> Trace:
        """The true ancestors of the graph's lines at the present."""
        count, lines = shot.sample_count, self.sample(shot)
        if shot.count < count <= _MOST_RETRACED:
            count = shot.count
            lines = tuple((np.flatnonzero(self.graph(shot).lines.state(count)) + 1).tolist())
        return shot.study.keep("truth", (lines, count), lambda: lineages(shot.run, lines, count))

    def axis(self, shot: Shot) -> TimeAxis:
        return shot.study.axis(shot.options.even, True)

    def track(self, shot: Shot) -> Track:
        axis = self.axis(shot)
        return _UpAndDown(axis, *self._events(shot)[:2], sample_moment(shot, axis))

    def draw(self, shot: Shot) -> Sheet:
        run, style, axis, down = shot.run, shot.style, self.axis(shot), shot.cursor.stage >= 1
        potential, true = style.medium(style.ink), style.bold(style.strong)
        ruled_out = Stroke(style.faded(style.muted, 0.15), 1.5 * style.weight, "dotted")
        entries = [
            Entry("potential ancestors", potential, "open"),
            Entry("true ancestors", true, "true"),
            Entry("ruled out", ruled_out, "true"),
            Entry("neutral: move or merge", Pen(style.thin(style.ink), "1"), "neutral"),
            Entry("selective: branch", Pen(style.thin(style.ink), "$s$", True), "selective"),
        ]
        sheet = Sheet(shot, axis, entries)
        sheet.hits_future = True
        left, right = sheet.columns([1, 0.26])
        start = sample_moment(shot, axis)
        frame = sheet.frame(left, gather=False, moment=min(shot.cursor.moment, start))
        graph, truth = self.graph(shot), self._truth(shot) if down else None
        bottom, look = frame.y(axis.level_at(start)), plain_look(run, style)
        draw_guides(sheet.scene, frame, style, frame.rect.y)
        draw_traced_lines(sheet, frame, graph, potential, (frame.front, bottom))
        if truth:
            if not frame.dense:
                draw_traced_lines(sheet, frame, graph, ruled_out, (frame.rect.y, frame.front))
            draw_traced_lines(sheet, frame, truth, true, (frame.rect.y, frame.front))
        sheet.keys |= {"true"} if truth else set()
        sheet.keys |= {"open"} if frame.moment < start or not down else set()
        faint = Stroke(style.faded(style.muted, 0.6))

        def pen_of(event: Event) -> Pen:
            pen = plain_pen(event._replace(used=True), look, style, False)._replace(note="")
            reached = event.number >= frame.count
            if not graph.events[event.number] or not (reached or truth):
                return pen._replace(stroke=faint, mark="", key="")
            if reached or truth is None:
                return traced_pen(pen, potential)
            pen = pen._replace(note=look.name(event.parent) if event.used else "")
            return (
                traced_pen(pen, true)
                if truth.events[event.number]
                else pen._replace(stroke=ruled_out)
            )

        sheet.arrows(frame, pen_of, with_future=True)
        self._draw_ends(sheet, frame, look, bottom)
        self._draw_line_count(sheet, frame, right, bottom)
        return sheet.finished()

    def _draw_ends(self, sheet: Sheet, frame: Frame, look: Look, bottom: float) -> None:
        shot, scene, style, run = sheet.shot, sheet.scene, sheet.style, frame.run
        down = shot.cursor.stage >= 1
        draw_positions(scene, frame, style, frame.bottom_row + max(frame.radius, 5) + 10)
        if down:
            founders = run.descent.state(min(frame.counts_in_view[0], frame.count))
            draw_states(scene, frame, look, style, founders, frame.top_row)
        arrived = down and frame.count >= shot.sample_count and frame.moment > 0
        founders = run.descent.state(frame.count)
        rows = [(self.sample(shot), bottom, arrived)]
        if down and not arrived and not frame.dense and frame.moment > 0:
            lines = np.flatnonzero(self.graph(shot).lines.state(frame.count)) + 1
            rows.append((tuple(lines.tolist()), frame.y(frame.level), True))
        for positions, y, known in rows:
            if not frame.rect.y <= y <= frame.rect.bottom + 0.5:
                continue
            y = frame.bottom_row if y >= frame.rect.bottom - 0.5 else y
            for position in positions[:200]:
                x, founder = frame.x(position), int(founders[position - 1])
                fill = look.fill(founder) if known and not style.monochrome else style.background
                if has_discs(frame):
                    draw_disc(
                        scene, frame, x, y, look.name(founder) if known else "?", fill, style.ink
                    )
                else:
                    scene.add(Layer.STATES, circle(x, y, 3.5, fill, Stroke(style.ink)))

    def _draw_line_count(self, sheet: Sheet, frame: Frame, rect: Rect, bottom: float) -> None:
        shot, scene, style = sheet.shot, sheet.scene, sheet.style
        counts, lines = self._events(shot)[2], self.graph(shot).lines
        most = min(frame.run.size, max(2, int(counts.max())))
        unit = (rect.width - 8) / most
        sheet.write("lines", Rect(rect.x, frame.top_row - 10, rect.width, 20), style.muted)
        step = max(1, int(round_step(22 / unit)))
        for value in range(0, most + 1, step):
            x = rect.x + value * unit
            scene.line(Layer.GUIDES, Stroke(style.faint), (x, rect.y, x, rect.bottom))
            scene.add(Layer.LABELS, Text(x, rect.bottom + 12, str(value), SMALL, style.muted))
        top = rect.y if shot.cursor.stage >= 1 else frame.front
        bottom = min(bottom, rect.bottom)
        if bottom <= top:
            return
        ys = np.arange(top, bottom, 3.0) if frame.dense else frame.ys(frame.in_view)
        ys = np.concatenate([[top], ys[(ys > top) & (ys < bottom)], [bottom]])
        levels = frame.window.top + ((ys[:-1] + ys[1:]) / 2 - rect.y) / frame.row
        xs = rect.x + unit * counts[lines.changes_before(frame.axis.counts(levels))]
        points = zip(np.repeat(xs, 2).tolist(), np.repeat(ys, 2)[1:-1].tolist(), strict=True)
        stroke = Stroke(style.strong, 1.0 if frame.dense else 2.0)
        scene.add(Layer.LINES, Curve(stroke, list(points)))

    def _about_graph_arrow(self, shot: Shot, index: int, down: bool) -> str:
        run, event = shot.run, self.graph(shot).events[index]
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

    def sentence(self, shot: Shot) -> str:
        arrows, graph, sample = self._events(shot)[0], self.graph(shot), self.sample(shot)
        passed, down = int(np.searchsorted(arrows, shot.count)), shot.cursor.stage >= 1
        top = f"{counted(len(graph.top), 'potential ancestor')} at the top: {listed(graph.top)}."
        if down and shot.cursor.moment >= sample_moment(shot, self.axis(shot)):
            return (
                f"The graph has {top} The true ancestry leads to {listed(self._truth(shot).top)}."
            )
        if shot.cursor.moment == 0 or (down and not passed):
            states = "labels" if shot.run.types is None else "types"
            return f"The graph has {top} Now the {states} drop in and flow down."
        if not down and passed == len(arrows):
            return f"The sample: {listed(sample)}. Going upwards, who could its ancestors be?"
        return self._about_graph_arrow(shot, int(arrows[passed - down]), down)

    def explain(self, shot: Shot, hit: Hit) -> str:
        if hit.part != "arrow":
            return (
                f"Position {hit.position}. Click to sample it; Shift-click to add it to the sample."
            )
        if not self.graph(shot).events[hit.item]:
            return "This arrow doesn't point at a line of the graph, so it plays no part."
        flowed = shot.cursor.stage >= 1 and hit.item < shot.count
        return self._about_graph_arrow(shot, hit.item, flowed)
