"""A genealogy untangled into a tree, on the same levels as the panel beside it."""

from dataclasses import dataclass

import numpy as np

from moran_engine.compiled import Array
from moran_engine.lineages import Genealogy

from ..scene.markup import counted, listed, width
from ..scene.shapes import Box, Layer, Rect, Stroke, Text
from ..scene.style import SMALL
from ..scene.timed import Cropped, Hotspot, Pinned, Side
from .arrows import style_of_mark
from .builder import SceneBuilder
from .marks import draw_mark, individual_dot
from .panel import Panel
from .pointer import Part

_MOST_BRANCHES = 160
_COMMON_ANCESTOR = "most recent common ancestor"
# A branch can be pointed at from this far above its fork.
BRANCH_REACH = 3


@dataclass(frozen=True)
class TreeLayout:
    """For each node: its `place` across, from 0 to 1, its `parent` (or -1) and its `arrow`."""

    tree: Genealogy
    leaves: list[int]
    place: Array
    parent: Array
    arrow: Array

    @classmethod
    def of(cls, tree: Genealogy) -> "TreeLayout":
        leaves = [leaf for root in tree.roots for leaf in tree.leaves_under(root)]
        place = np.zeros(len(tree.nodes))
        place[leaves] = (np.arange(len(leaves)) + 0.5) / len(leaves)
        parent = np.full(len(tree.nodes), -1)
        for index, node in enumerate(tree.nodes):
            if node.children:
                left, right = node.children
                place[index] = (place[left] + place[right]) / 2
                parent[left] = parent[right] = index
        return cls(tree, leaves, place, parent, np.array([node.count for node in tree.nodes]))

    @property
    def fork_arrows(self) -> Array:
        """The arrows at which the tree forks, from the bottom up."""
        return self.arrow[len(self.leaves) :]

    def positions_under(self, node: int) -> tuple[int, ...]:
        return tuple(
            sorted(self.tree.nodes[leaf].position for leaf in self.tree.leaves_under(node))
        )


class TreeDrawing:
    """A tree in `rect`, with its leaves at the height `bottom`."""

    def __init__(
        self, builder: SceneBuilder, panel: Panel, layout: TreeLayout, rect: Rect, bottom: float
    ) -> None:
        self._builder, self._panel, self._layout = builder, panel, layout
        self._rect, self._bottom = rect, bottom
        self._leaf_gap = rect.width / len(layout.leaves)
        self._xs = rect.x + layout.place * rect.width
        self._ys = np.full(len(layout.place), bottom)
        self._ys[len(layout.leaves) :] = panel.ys(layout.fork_arrows)
        self._tops = np.where(layout.parent >= 0, self._ys[layout.parent], panel.y(0))

    def _draw_crown(self, top: float) -> None:
        """The lowest twigs stand too close to be told apart, so a band stands for them."""
        panel, style, scene = self._panel, self._builder.style, self._builder.scene
        height = max(0.0, min(self._bottom, panel.drawn_heights[1]) - top)
        rect = Rect(self._rect.x, top, self._rect.width, height)
        reached = panel.axis.moment_at(panel.level_at(top)) if top > panel.rect.y else 0.0
        before = scene.shape(("crown",), Cropped(Side.WHOLE), end=reached)
        before.add(Layer.GUIDES, Box(rect, 0, style.faint))
        after = scene.shape(("crown",), Cropped(Side.WHOLE), start=reached)
        after.add(Layer.GUIDES, Box(rect, 0, style.faded(style.ink, 0.4)))

    def _draw_branch(self, node: int) -> None:
        builder, style = self._builder, self._builder.style
        x, top, y = (float(values[node]) for values in (self._xs, self._tops, self._ys))
        parent = self._layout.parent[node]
        weight = style.bold(style.ink).width * 0.75 if self._leaf_gap > 9 else 1.0
        segments = [(x, top, x, y)] if y > top else []
        if parent >= 0 and (joint := float(self._xs[parent])) != x:
            overhang = weight / 2 if x > joint else -weight / 2
            segments.append((joint, top, x + overhang, top))
        for side, layer, colour in (
            (Side.PAST, Layer.TRACED, style.ink),
            (Side.FUTURE, Layer.LINES, style.faint),
        ):
            branch = builder.scene.shape((Part.BRANCH, 0, node, side.value), Cropped(side))
            branch.line(layer, Stroke(colour, weight), *segments)
        if not builder.request.for_print:
            reach = min(7.0, max(2.0, self._leaf_gap / 2))
            region = Rect(x - reach, top - BRANCH_REACH, 2 * reach, y - top + BRANCH_REACH)
            says = (
                branch_words(self._layout, node)
                if builder.request.moments and builder.request.with_words
                else ""
            )
            builder.scene.hotspots.append(Hotspot((Part.BRANCH, 0, node), region, says))

    def _draw_marks(self, seen: Array) -> None:
        """Those that are not silent, as long as they don't crowd the branches."""
        panel, run, style = self._panel, self._panel.run, self._builder.style
        marks = [(node, at) for node, at in self._layout.tree.marks if seen[node] and run.acts[at]]
        marks = [(node, at) for node, at in marks if panel.is_drawn(panel.arrow_y(at))]
        if len(marks) > _MOST_BRANCHES:
            return
        for node, index in marks:
            y, look = panel.arrow_y(index), style_of_mark(run, index, style)
            assert look.sign is not None
            shape = self._builder.scene.shape(("tree mark", index), Pinned(y), index + 1)
            spacing = max(self._leaf_gap, 8)
            draw_mark(shape, look.sign, look.stroke, float(self._xs[node]), y, panel.row, spacing)
            self._builder.list_in_legend(look.key, index + 1)

    def _draw_leaf_names(self) -> None:
        panel, bottom = self._panel, self._bottom
        lowest = panel.drawn_heights[1]
        across, along = panel.extent(str(panel.run.size), SMALL + 1)
        if self._leaf_gap < across + (0 if panel.turns else 5) or bottom > lowest + 0.5:
            return
        names = self._builder.scene.shape(("leaves",), Pinned(min(bottom, lowest)))
        for leaf in self._layout.leaves:
            name = str(self._layout.tree.nodes[leaf].position)
            text = Text(
                self._xs[leaf], bottom + 6 + along / 2, name, SMALL + 1, self._builder.style.ink
            )
            names.add(Layer.LABELS, text)

    def _mark_common_ancestor(self) -> None:
        panel, style = self._panel, self._builder.style
        common, root = self._layout.tree.common_ancestor, self._layout.tree.roots[0]
        if common is None or not common.children:
            return
        x, y = float(self._xs[root]), float(self._ys[root])
        mark = self._builder.scene.shape(("common ancestor",), Pinned(y))
        for ring_x in [x] if panel.gathered else [x, panel.x(common.position)]:
            ring = individual_dot(ring_x, y, panel.run, style)
            mark.add(Layer.STATES, ring)
        mark.add(Layer.LABELS, self._common_ancestor_name(x, y))

    def _common_ancestor_name(self, x: float, y: float) -> Text:
        """Beside the root's own branch, where no other runs."""
        panel, rect, ink = self._panel, self._rect, self._builder.style.ink
        aside, anchor = (8, "start") if x < rect.centre else (-8, "end")
        room = rect.width / 2 + abs(x - rect.centre) - 8
        if panel.turns:
            room = y - 8 - (panel.rect.y - 2 * panel.state_reach)
        text = _COMMON_ANCESTOR if width(_COMMON_ANCESTOR, SMALL) <= room else "MRCA"
        if not panel.turns:
            return Text(
                x + aside, max(y - 13, panel.drawn_heights[0] - 10), text, SMALL, ink, anchor
            )
        if width(text, SMALL) <= room:
            return Text(x + 1.4 * aside, y - 8, text, SMALL, ink, "end")
        return Text(x, y + 9, text, SMALL, ink, "start")

    def draw(self) -> None:
        highest, lowest = self._panel.drawn_heights
        seen = (self._tops <= lowest) & (self._ys >= highest)
        if np.count_nonzero(seen) > _MOST_BRANCHES:
            crown = float(np.sort(self._tops[seen])[_MOST_BRANCHES])
            seen &= self._tops < crown
            self._draw_crown(crown)
        for node in np.flatnonzero(seen).tolist():
            self._draw_branch(node)
        self._draw_marks(seen)
        self._draw_leaf_names()
        self._mark_common_ancestor()


def branch_words(layout: TreeLayout, node: int) -> str:
    below = layout.positions_under(node)
    return f"This branch leads to {counted(len(below), 'sampled position')}: {listed(below)}."
