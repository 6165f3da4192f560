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
from .tree import TreeLayout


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

    @cached_property
    def line_counts(self) -> Array:
        changes = np.where(self.trace.lines.value == 1, 1, -1)
        return np.cumsum(np.append(len(self.trace.top), changes))

    def lineages_below(self, index: int) -> int:
        """How many lineages there are just below an event."""
        return len(self.layout.leaves) - int(np.count_nonzero(self.layout.fork_arrows > index))


@dataclass(frozen=True, eq=False)
class TreePanel(Panel):
    """Once the tree has left the lines, its places are those of so many `leaves`."""

    leaves: int = 1
    has_arrows = False

    @cached_property
    def slots(self) -> range:
        return range(self.leaves)

    @cached_property
    def drawn_share(self) -> float:
        return 1.0

    @cached_property
    def drawn_arrows(self) -> Array:
        return np.zeros(0, np.int32)

    def _individual_at(self, x: float, moment: float) -> None:
        return None


class UntanglingTree:
    """Where the branches run when the tree is `part` of the way from tangled, 0, to untangled."""

    def __init__(self, coalescent: Coalescent, panel: Panel, part: float) -> None:
        self.coalescent, self.panel, self.part = coalescent, panel, part
        layout = coalescent.layout
        self._places = (panel.rect.x + layout.place * panel.rect.width).tolist()
        bottoms = np.full(len(layout.place), panel.y(panel.axis.extent))
        bottoms[len(layout.leaves) :] = panel.ys(layout.fork_arrows)
        self._bottoms = bottoms.tolist()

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

    def mark_place(self, index: int) -> tuple[float, float]:
        line = int(self.panel.run.events.head[index])
        return self.x(self.coalescent.node_of_mark[index], line), self.panel.arrow_y(index)

    def branch(self, node: int, below: int | None = None) -> Iterator[tuple[int, Segment]]:
        """Its segments from the foot up, each with its allele; to the mark `below`, if given."""
        coalescent, run = self.coalescent, self.panel.run
        moves = coalescent.moves.get(node, []) if self.part < 1 else []
        turns = sorted([*moves, *coalescent.marks.get(node, ())], reverse=True)
        allele = int(coalescent.layout.tree.nodes[node].state)
        x, y = self.x(node), self.bottom(node)
        heights = self.panel.ys(np.array(turns, np.int64)).tolist() if turns else []
        for index, above in zip(turns, heights, strict=True):
            yield allele, (x, above, x, y)
            y = above
            if index == below:
                return
            if run.is_mark(index):
                allele = int(run.allele_parents[allele])
            else:
                x, before = self.x(node, int(run.events.tail[index])), x
                yield allele, (x, y, before, y)
        parent = int(coalescent.layout.parent[node])
        top = self.bottom(parent) if parent >= 0 else self.panel.y(0)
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
