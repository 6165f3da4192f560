"""A sample's genealogy, anywhere between its tangled path among the lines and a family tree."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moran_engine import Realisation
from moran_engine.compiled import Array
from moran_engine.lineages import MERGES, MOVES, Haplotypes, Trace, genealogy_after, lineages

from ..scene.shapes import Segment
from .panel import Panel
from .pointer import Hit, Part
from .tree import TreeLayout

_MARK_GAP, _FORK_GAP, _CLEARING_FROM = 15.0, 9.0, 0.8


def _apart(ys: Array, top: float, bottom: float) -> Array:
    """Rising heights, moved just enough to stand clear of each other and of a branch's ends."""
    steps = np.arange(len(ys)) * _MARK_GAP
    if bottom - top < steps[-1] + 2 * _FORK_GAP:
        return top + (np.arange(len(ys)) + 0.5) * (bottom - top) / len(ys)
    # With the gaps taken out, they need only be in order.
    lowest, highest = np.maximum.accumulate(ys - steps), np.minimum.accumulate((ys - steps)[::-1])
    middle = np.clip((lowest + highest[::-1]) / 2, top + _FORK_GAP, bottom - _FORK_GAP - steps[-1])
    apart: Array = middle + steps
    return apart


@dataclass(frozen=True, eq=False)
class Coalescent:
    """All that is drawn of one sample at the bottom of a run of the alleles model."""

    run: Realisation
    layout: TreeLayout
    trace: Trace
    sites: Haplotypes

    @classmethod
    def of(cls, run: Realisation, sample: tuple[int, ...]) -> "Coalescent":
        tree = genealogy_after(run, sample, len(run.events))
        trace = lineages(run, sample, len(run.events))
        return cls(run, TreeLayout.of(tree), trace, Haplotypes.of(run, tree))

    @cached_property
    def marks(self) -> dict[int, list[int]]:
        """For each node, the marks on its branch, from the latest."""
        marks = defaultdict(list)
        for node, index in self.layout.tree.marks:
            marks[node].append(index)
        return dict(marks)

    @cached_property
    def node_of_mark(self) -> dict[int, int]:
        return {index: node for node, index in self.layout.tree.marks}

    @cached_property
    def moves(self) -> dict[int, list[int]]:
        """For each node, the arrows by which its branch changes its line, from the latest."""
        nodes, events = self.layout.tree.nodes, self.trace.events
        on_line = {nodes[leaf].position: leaf for leaf in self.layout.leaves}
        moves, next_fork = defaultdict(list), len(on_line)
        for index in np.flatnonzero(events)[::-1].tolist():
            _, tail, head, _ = self.run.events[index]
            on_line[tail] = node = on_line.pop(head)
            if events[index] == MOVES:
                moves[node].append(index)
            elif events[index] == MERGES:
                on_line[tail], next_fork = next_fork, next_fork + 1
        return dict(moves)

    @property
    def leaf_positions(self) -> tuple[int, ...]:
        """From left to right in the untangled tree."""
        return tuple(self.layout.tree.nodes[leaf].position for leaf in self.layout.leaves)

    def lineages_below(self, index: int) -> int:
        """How many lineages there are just below an event."""
        return len(self.layout.leaves) - int(np.count_nonzero(self.layout.fork_arrows > index))


@dataclass(frozen=True, eq=False)
class TreePanel(Panel):
    """Once the tree has left the lines, its places are those of its `leaves`, by position."""

    leaves: tuple[int, ...] = (1,)
    has_arrows = False

    @cached_property
    def slots(self) -> range:
        return range(len(self.leaves))

    @cached_property
    def drawn_share(self) -> float:
        return 1.0

    @cached_property
    def drawn_arrows(self) -> Array:
        return np.zeros(0, np.int32)

    def _individual_at(self, x: float, moment: float) -> tuple[int, float]:
        return self.leaves[self.position_at(x) - 1], moment

    def position_at(self, x: float) -> int:
        return min(len(self.leaves), int((x - self.rect.x) / self.spacing) + 1)

    def line_at(self, x: float, y: float, present: float) -> Hit | None:
        """Only the leaves stand for lines."""
        hit = super().line_at(x, y, present)
        return hit if hit and hit.part == Part.BOTTOM else None


class UntanglingTree:
    """Where the branches run when the tree is `part` of the way from tangled, 0, to untangled."""

    def __init__(self, coalescent: Coalescent, panel: Panel, part: float) -> None:
        self.coalescent, self.panel, self.part = coalescent, panel, part
        layout = coalescent.layout
        self._places = (panel.rect.x + layout.place * panel.rect.width).tolist()
        bottoms = np.full(len(layout.place), panel.y(panel.axis.extent))
        bottoms[len(layout.leaves) :] = panel.ys(layout.fork_arrows)
        self._bottoms = bottoms.tolist()
        self._known_heights: dict[int, dict[int, float]] = {}

    @property
    def leaf_gap(self) -> float:
        tree_gap = self.panel.rect.width / len(self.coalescent.layout.leaves)
        return (1 - self.part) * self.panel.spacing + self.part * tree_gap

    def x(self, node: int, position: int | None = None) -> float:
        """Of a branch while it is on a position, or else at its lower end."""
        if self.part == 1:
            return float(self._places[node])
        position = position or self.coalescent.layout.tree.nodes[node].position
        tangled = self.panel.within(self.panel.x(position))
        return float((1 - self.part) * tangled + self.part * self._places[node])

    def bottom(self, node: int) -> float:
        return float(self._bottoms[node])

    def _top(self, node: int) -> float:
        parent = int(self.coalescent.layout.parent[node])
        return self.bottom(parent) if parent >= 0 else self.panel.y(0)

    def _heights(self, node: int) -> dict[int, float]:
        """Of the events on a branch. As it untangles, its marks move clear of each other."""
        if node not in self._known_heights:
            marks = self.coalescent.marks.get(node, [])[::-1]
            moves = self.coalescent.moves.get(node, []) if self.part < 1 else []
            events = np.array([*marks, *moves], np.int64)
            ys = self.panel.ys(events)
            if marks and self.part > _CLEARING_FROM:
                clear = _apart(ys[: len(marks)], self._top(node), self.bottom(node))
                part = (self.part - _CLEARING_FROM) / (1 - _CLEARING_FROM)
                ys[: len(marks)] += part * (clear - ys[: len(marks)])
            self._known_heights[node] = dict(zip(events.tolist(), ys.tolist(), strict=True))
        return self._known_heights[node]

    def mark_place(self, index: int) -> tuple[float, float]:
        node, line = self.coalescent.node_of_mark[index], int(self.panel.run.events.head[index])
        return self.x(node, line), self._heights(node)[index]

    def mark_gap(self, node: int) -> float:
        """Between the marks of a branch, once it is untangled."""
        length = self.bottom(node) - self._top(node)
        return min(_MARK_GAP, length / len(self.coalescent.marks[node]))

    def branch(self, node: int, below: int | None = None) -> Iterator[tuple[int, Segment]]:
        """Its segments from the foot up, each with its allele; to the mark `below`, if given."""
        coalescent, run = self.coalescent, self.panel.run
        allele = int(coalescent.layout.tree.nodes[node].state)
        x, y = self.x(node), self.bottom(node)
        for index, height in sorted(self._heights(node).items(), reverse=True):
            above = min(height, y)
            yield allele, (x, above, x, y)
            y = above
            if index == below:
                return
            if run.is_mark(index):
                allele = int(run.allele_parents[allele])
            else:
                x, before = self.x(node, int(run.events.tail[index])), x
                yield allele, (x, y, before, y)
        parent, top = int(coalescent.layout.parent[node]), self._top(node)
        yield allele, (x, top, x, y)
        if parent >= 0 and self.x(parent) != x:
            yield allele, (self.x(parent), top, x, top)

    def under_mark(self, index: int) -> Iterator[Segment]:
        """The branches that carry a mutation."""
        node, nodes = self.coalescent.node_of_mark[index], self.coalescent.layout.tree.nodes
        yield from (segment for _, segment in self.branch(node, index))
        waiting = list(nodes[node].children)
        while waiting:
            node = waiting.pop()
            waiting += nodes[node].children
            yield from (segment for _, segment in self.branch(node))
