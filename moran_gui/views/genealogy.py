"""The true genealogy, tangled in the diagram and untangled beside it."""

from typing import NamedTuple

import numpy as np

from moran_engine.compiled import Array
from moran_engine.tracing import Trace, lineages
from moran_engine.trees import Genealogy, genealogy_after

from ..diagram import narration
from ..diagram.arrows import ArrowStyle, Event, draw_glow
from ..diagram.builder import SceneBuilder
from ..diagram.legend import Entry, arrow_entries
from ..diagram.lines import draw_ends, draw_guides, draw_lines, draw_stretches
from ..diagram.palettes import plain_palette
from ..diagram.panel import Panel
from ..diagram.playback_path import PlaybackPath
from ..diagram.request import Hit, PictureRequest
from ..diagram.traces import draw_backdrop, draw_traced_lines, traced_arrow_style
from ..scene.markup import counted, listed, number, width
from ..scene.shapes import Box, Layer, Rect, Stroke, Text, circle
from ..scene.style import SMALL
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


def _laid_out(request: PictureRequest, sample: tuple[int, ...], count: int) -> Layout:
    tree = genealogy_after(request.run, sample, count)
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
    return Layout(tree, lineages(request.run, sample, count), leaves, place, parent, arrow)


class GenealogyView(View):
    name = "genealogy"
    title = "Genealogy"
    tip = "The true genealogy of the final population or of a sample, as a tree"
    breadth = 1.7
    editable = False

    def layout(self, request: PictureRequest) -> Layout:
        count = request.sample_count
        key = request.options.sample, count
        return request.cache.keep(
            "tree", key, lambda: _laid_out(request, self.sample(request), count)
        )

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        layout = self.layout(request)
        return PlaybackPath(self.axis(request), layout.arrow[len(layout.leaves) :][::-1])

    def draw(self, request: PictureRequest) -> SceneBuilder:
        style, layout = request.style, self.layout(request)
        bold, palette = style.bold(style.strong), plain_palette(request.run, style)
        entries = [Entry("genealogy", bold), *arrow_entries(request, request.options.merged)]
        builder = SceneBuilder(request, self.axis(request), entries)
        left, right = builder.columns([1, 0.7])
        panel = builder.panel(left)
        bottom = panel.y(panel.axis.level_at(sample_moment(request, panel.axis)))
        faint = draw_backdrop(builder, panel, palette)
        if panel.gathered:
            # A lineage that jumps at every pixel is only dust, so the families stand for it.
            draw_lines(builder.scene, panel, palette, style)
        elif panel.dense:
            draw_guides(builder.scene, panel, style, panel.front)
        if not request.secret and not panel.gathered:
            draw_traced_lines(
                builder, panel, layout.trace, bold, (left.y, min(panel.front, bottom))
            )
        if not request.secret:
            self._draw_tree(builder, panel, right, bottom)

        def style_of(event: Event) -> ArrowStyle:
            arrow_style = faint(event)._replace(note="")
            traced = layout.trace.events[event.number] and not request.secret
            return (
                traced_arrow_style(arrow_style, bold) if traced else arrow_style._replace(mark="")
            )

        builder.arrows(panel, style_of)
        draw_ends(builder.scene, panel, palette, style)
        return builder.finished()

    def _draw_tree(self, builder: SceneBuilder, panel: Panel, rect: Rect, bottom: float) -> None:
        scene, style, layout = builder.scene, builder.style, self.layout(builder.request)
        leaves = len(layout.leaves)
        xs, ys = rect.x + layout.place * rect.width, np.full(len(layout.place), bottom)
        ys[leaves:] = panel.ys(layout.arrow[leaves:])
        rooted = layout.parent >= 0
        tops = np.where(rooted, ys[layout.parent], panel.y(0))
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
            fill = style.faded(style.strong, 0.4) if panel.front >= crown else style.faint
            scene.add(Layer.GUIDES, Box(band, 0, fill))
        hover = builder.request.hover
        columns = (np.flatnonzero(seen), xs[seen], joints[seen], tops[seen], ys[seen])
        for node, x, joint, top, y in zip(*(column.tolist() for column in columns), strict=True):
            upper, lower = max(top, rect.y), min(y, rect.bottom)
            middle = min(max(panel.front, upper), lower)
            if middle > upper:
                scene.line(Layer.TRACED, past, (x, upper, x, middle))
            if lower > middle:
                scene.line(Layer.LINES, future, (x, middle, x, lower))
            if top >= rect.y and x != joint:
                layer, stroke = (
                    (Layer.TRACED, past) if top <= panel.front else (Layer.LINES, future)
                )
                scene.line(
                    layer, stroke, (joint, top, x + (thick if x > joint else -thick) / 2, top)
                )
            reach = min(7.0, max(2.0, gap / 2))
            region = Rect(x - reach, upper - 3, 2 * reach, lower - upper + 3)
            builder.regions.append((region, Hit("branch", item=node)))
            if hover and hover.part == "branch" and hover.item == node:
                scene.line(Layer.HIGHLIGHTS, Stroke(style.glow, 12), (x, upper, x, lower))
                self._light_path(builder, panel, node, (upper, lower))
        if gap >= width(str(panel.run.size), SMALL) + 3 and rect.y <= bottom <= rect.bottom + 0.5:
            for leaf in layout.leaves:
                name = str(layout.tree.nodes[leaf].position)
                scene.add(Layer.LABELS, Text(xs[leaf], bottom + 12, name, SMALL + 1, style.ink))
        common, root = layout.tree.common_ancestor, layout.tree.roots[0]
        if common and common.children and rect.y <= ys[root] <= rect.bottom:
            for x in (xs[root], panel.x(common.position))[: 2 - panel.gathered]:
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
        self, builder: SceneBuilder, panel: Panel, node: int, heights: tuple[float, float]
    ) -> None:
        request, layout = builder.request, self.layout(builder.request)
        end = layout.tree.nodes[node]
        key = end.position, end.count
        path = request.cache.keep("branch", key, lambda: lineages(request.run, [key[0]], key[1]))
        if panel.gathered:
            return
        if panel.dense:
            draw_traced_lines(builder, panel, path, Stroke(builder.style.accent), heights)
            return
        strokes = (None, Stroke(builder.style.glow, 12))
        draw_stretches(
            builder.scene, panel, path.lines, strokes.__getitem__, heights, Layer.HIGHLIGHTS
        )
        first = layout.arrow[layout.parent[node]] if layout.parent[node] >= 0 else 0
        for index in panel.in_view[(path.events[panel.in_view] > 0) & (panel.in_view >= first)]:
            draw_glow(builder.scene, panel, builder.style, int(index))

    def remark(self, request: PictureRequest, index: int) -> str:
        layout = self.layout(request)
        forks = not request.secret and index in layout.arrow[len(layout.leaves) :]
        return "Here the genealogy forks." if forks else ""

    def conclusion(self, request: PictureRequest) -> str:
        tree = self.layout(request).tree
        if (common := tree.common_ancestor) is None:
            return (
                f"The sample has no common ancestor in this run, but {len(tree.roots)} at the top."
            )
        state = narration.state_name(request.run, self.layout(request).trace.top[0])
        return (
            f"The most recent common ancestor held {state} "
            f"on position {common.position}, at time ${number(common.time)}$."
        )

    def explain(self, request: PictureRequest, hit: Hit) -> str:
        if hit.part == "branch":
            tree = self.layout(request).tree
            below = tuple(sorted(tree.nodes[leaf].position for leaf in tree.leaves_under(hit.item)))
            return (
                f"This branch leads to {counted(len(below), 'sampled position')}: {listed(below)}."
            )
        return super().explain(request, hit)
