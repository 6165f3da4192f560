"""The true genealogy, tangled in the diagram and untangled beside it."""

from typing import NamedTuple

import numpy as np

from moran_engine.compiled import Array
from moran_engine.tracing import Trace, lineages
from moran_engine.trees import Genealogy, genealogy_after

from .. import narration
from ..arrows import Event, Pen, draw_glow
from ..frame import Frame
from ..legend import Entry, arrow_entries
from ..lines import draw_ends, draw_guides, draw_lines, draw_stretches
from ..looks import plain_look
from ..markup import counted, listed, number, width
from ..scene import Box, Layer, Rect, Stroke, Text, circle
from ..sheet import Sheet
from ..shot import Hit, Shot
from ..style import SMALL
from ..traces import draw_backdrop, draw_traced_lines, traced_pen
from ..track import Track
from .base import View
from .selection_graph import sample_moment

_MOST_BRANCHES = 160


class Layout(NamedTuple):
    """For each node: its place among the leaves, its parent (or -1) and its arrow."""

    tree: Genealogy
    trace: Trace
    leaves: list[int]
    place: Array
    parent: Array
    arrow: Array


def _laid_out(shot: Shot, sample: tuple[int, ...], count: int) -> Layout:
    tree = genealogy_after(shot.run, sample, count)
    leaves = [leaf for root in tree.roots for leaf in tree.leaves_under(root)]
    place, parent = np.zeros(len(tree.nodes)), np.full(len(tree.nodes), -1)
    place[leaves] = (np.arange(len(leaves)) + 0.5) / len(leaves)
    for index, node in enumerate(tree.nodes):
        if node.children:
            left, right = node.children
            place[index], parent[left], parent[right] = (
                (place[left] + place[right]) / 2,
                index,
                index,
            )
    arrow = np.array([node.count for node in tree.nodes])
    return Layout(tree, lineages(shot.run, sample, count), leaves, place, parent, arrow)


class GenealogyView(View):
    name = "genealogy"
    title = "Genealogy"
    tip = "The true genealogy of the final population or of a sample, as a tree"
    breadth = 1.7
    editable = False

    def layout(self, shot: Shot) -> Layout:
        count = shot.sample_count
        key = shot.options.sample, count
        return shot.study.keep("tree", key, lambda: _laid_out(shot, self.sample(shot), count))

    def track(self, shot: Shot) -> Track:
        layout = self.layout(shot)
        return Track(self.axis(shot), layout.arrow[len(layout.leaves) :][::-1])

    def draw(self, shot: Shot) -> Sheet:
        style, layout = shot.style, self.layout(shot)
        bold, look = style.bold(style.strong), plain_look(shot.run, style)
        entries = [Entry("genealogy", bold), *arrow_entries(shot, shot.options.merged)]
        sheet = Sheet(shot, self.axis(shot), entries)
        left, right = sheet.columns([1, 0.7])
        frame = sheet.frame(left)
        bottom = frame.y(frame.axis.level_at(sample_moment(shot, frame.axis)))
        faint = draw_backdrop(sheet, frame, look)
        if frame.gathered:
            # A lineage that jumps at every pixel is only dust, so the families stand for it.
            draw_lines(sheet.scene, frame, look, style)
        elif frame.dense:
            draw_guides(sheet.scene, frame, style, frame.front)
        if not shot.secret and not frame.gathered:
            draw_traced_lines(sheet, frame, layout.trace, bold, (left.y, min(frame.front, bottom)))
        if not shot.secret:
            self._draw_tree(sheet, frame, right, bottom)

        def pen_of(event: Event) -> Pen:
            pen = faint(event)._replace(note="")
            traced = layout.trace.events[event.number] and not shot.secret
            return traced_pen(pen, bold) if traced else pen._replace(mark="")

        sheet.arrows(frame, pen_of)
        draw_ends(sheet.scene, frame, look, style)
        return sheet.finished()

    def _draw_tree(self, sheet: Sheet, frame: Frame, rect: Rect, bottom: float) -> None:
        scene, style, layout = sheet.scene, sheet.style, self.layout(sheet.shot)
        leaves = len(layout.leaves)
        xs, ys = rect.x + layout.place * rect.width, np.full(len(layout.place), bottom)
        ys[leaves:] = frame.ys(layout.arrow[leaves:])
        rooted = layout.parent >= 0
        tops = np.where(rooted, ys[layout.parent], frame.y(0))
        joints = np.where(rooted, xs[layout.parent], xs)
        gap = rect.width / leaves
        thick = style.bold(style.strong).width * 0.75 if gap > 9 else 1.0
        past, future = Stroke(style.strong, thick), Stroke(style.faint, thick)
        seen = (tops <= rect.bottom) & (ys >= rect.y)
        if np.count_nonzero(seen) > _MOST_BRANCHES:
            # The lowest twigs stand too close to be told apart, so a band stands for them.
            crown = float(np.sort(tops[seen])[_MOST_BRANCHES])
            seen &= tops < crown
            band = Rect(rect.x, crown, rect.width, max(0.0, min(bottom, rect.bottom) - crown))
            fill = style.faded(style.strong, 0.4) if frame.front >= crown else style.faint
            scene.add(Layer.GUIDES, Box(band, 0, fill))
        hover = sheet.shot.hover
        columns = (np.flatnonzero(seen), xs[seen], joints[seen], tops[seen], ys[seen])
        for node, x, joint, top, y in zip(*(column.tolist() for column in columns), strict=True):
            upper, lower = max(top, rect.y), min(y, rect.bottom)
            middle = min(max(frame.front, upper), lower)
            if middle > upper:
                scene.line(Layer.TRACED, past, (x, upper, x, middle))
            if lower > middle:
                scene.line(Layer.LINES, future, (x, middle, x, lower))
            if top >= rect.y and x != joint:
                layer, stroke = (
                    (Layer.TRACED, past) if top <= frame.front else (Layer.LINES, future)
                )
                scene.line(
                    layer, stroke, (joint, top, x + (thick if x > joint else -thick) / 2, top)
                )
            reach = min(7.0, max(2.0, gap / 2))
            spot = Rect(x - reach, upper - 3, 2 * reach, lower - upper + 3)
            sheet.spots.append((spot, Hit("branch", item=node)))
            if hover and hover.part == "branch" and hover.item == node:
                scene.line(Layer.HIGHLIGHTS, Stroke(style.glow, 12), (x, upper, x, lower))
                self._light_path(sheet, frame, node, (upper, lower))
        if gap >= width(str(frame.run.size), SMALL) + 3 and rect.y <= bottom <= rect.bottom + 0.5:
            for leaf in layout.leaves:
                name = str(layout.tree.nodes[leaf].position)
                scene.add(Layer.LABELS, Text(xs[leaf], bottom + 12, name, SMALL + 1, style.ink))
        common, root = layout.tree.common_ancestor, layout.tree.roots[0]
        if common and common.children and rect.y <= ys[root] <= rect.bottom:
            for x in (xs[root], frame.x(common.position))[: 2 - frame.gathered]:
                scene.add(
                    Layer.STATES,
                    circle(x, ys[root], 5.5, style.background, Stroke(style.accent, 2.4)),
                )
            text, y = "most recent common ancestor", max(ys[root] - 13, rect.y - 10)
            way = 1 if xs[root] < rect.centre else -1
            if width(text, SMALL) > rect.width / 2 + abs(xs[root] - rect.centre) - 8:
                text = "MRCA"
            anchor = "start" if way > 0 else "end"
            scene.add(Layer.LABELS, Text(xs[root] + 8 * way, y, text, SMALL, style.accent, anchor))

    def _light_path(
        self, sheet: Sheet, frame: Frame, node: int, heights: tuple[float, float]
    ) -> None:
        shot, layout = sheet.shot, self.layout(sheet.shot)
        end = layout.tree.nodes[node]
        key = end.position, end.count
        path = shot.study.keep("branch", key, lambda: lineages(shot.run, [key[0]], key[1]))
        if frame.gathered:
            return
        if frame.dense:
            draw_traced_lines(sheet, frame, path, Stroke(sheet.style.accent), heights)
            return
        strokes = (None, Stroke(sheet.style.glow, 12))
        draw_stretches(
            sheet.scene, frame, path.lines, strokes.__getitem__, heights, Layer.HIGHLIGHTS
        )
        first = layout.arrow[layout.parent[node]] if layout.parent[node] >= 0 else 0
        for index in frame.in_view[(path.events[frame.in_view] > 0) & (frame.in_view >= first)]:
            draw_glow(sheet.scene, frame, sheet.style, int(index))

    def remark(self, shot: Shot, index: int) -> str:
        layout = self.layout(shot)
        forks = not shot.secret and index in layout.arrow[len(layout.leaves) :]
        return "Here the genealogy forks." if forks else ""

    def conclusion(self, shot: Shot) -> str:
        tree = self.layout(shot).tree
        if (common := tree.common_ancestor) is None:
            return (
                f"The sample has no common ancestor in this run, but {len(tree.roots)} at the top."
            )
        state = narration.state_name(shot.run, self.layout(shot).trace.top[0])
        return (
            f"The most recent common ancestor held {state} "
            f"on position {common.position}, at time ${number(common.time)}$."
        )

    def explain(self, shot: Shot, hit: Hit) -> str:
        if hit.part == "branch":
            tree = self.layout(shot).tree
            below = tuple(sorted(tree.nodes[leaf].position for leaf in tree.leaves_under(hit.item)))
            return (
                f"This branch leads to {counted(len(below), 'sampled position')}: {listed(below)}."
            )
        return super().explain(shot, hit)
