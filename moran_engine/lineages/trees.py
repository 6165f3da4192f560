"""The true genealogy of a sample, untangled into trees."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..realisation import Realisation, checked_realisation
from .tracing import MERGES, checked_sample, lineages, marks_on


@dataclass(frozen=True)
class Node:
    """An individual on `position` after `count` arrows: a sampled one, or a parent of two lines."""

    time: float
    position: int
    count: int
    state: int | str
    children: tuple[int, ...] = ()


@dataclass(frozen=True)
class Genealogy:
    """The sample comes first in `nodes`, and children before parents. Both are given by index.

    There are several `roots` if the sample has no common ancestor within the run. `marks` has,
    from the latest, each mark on the tree: the node below it, and its index among the events.
    """

    nodes: tuple[Node, ...]
    roots: tuple[int, ...]
    marks: tuple[tuple[int, int], ...] = ()

    @property
    def common_ancestor(self) -> Node | None:
        """The most recent common ancestor."""
        return self.nodes[self.roots[0]] if len(self.roots) == 1 else None

    def leaves_under(self, index: int) -> list[int]:
        """The sampled nodes that descend from a node, from left to right."""
        leaves = []
        waiting = [index]
        while waiting:
            index = waiting.pop()
            waiting.extend(reversed(self.nodes[index].children))
            if not self.nodes[index].children:
                leaves.append(index)
        return leaves

    def newick(self, one_tree: bool = False) -> str:
        """One tree a line. Leaves are named by position, and lengths are in the model's time.

        Args:
            one_tree: Join several trees at the top of the run, under a root that is no ancestor.
                Some programs read only the first tree of a file, and don't say so.
        """
        texts: dict[int, str] = {}
        for index, node in enumerate(self.nodes):
            branches = ",".join(
                f"{texts.pop(child)}:{self.nodes[child].time - node.time!r}"
                for child in node.children
            )
            texts[index] = f"({branches})" if branches else str(node.position)
        if self.common_ancestor:
            return texts[self.roots[0]] + ";\n"
        stems = [f"{texts[root]}:{self.nodes[root].time!r}" for root in self.roots]
        return "".join(f"({stem});\n" for stem in ([",".join(stems)] if one_tree else stems))


def genealogy_after(run: Realisation, sample: Iterable[int], count: int) -> Genealogy:
    positions = sorted(checked_sample(sample, run.size))
    time = run.duration if count == len(run.events) else run.time_after(count)
    nodes = [Node(time, line, count, run.state_on(line, count)) for line in positions]
    on_line = {line: index for index, line in enumerate(positions)}
    traced, marks = lineages(run, positions, count), []
    events = traced.events
    path = np.union1d(np.flatnonzero(events), marks_on(run, traced, count))[::-1]
    columns = (path, events[path], run.events.tail[path], run.events.head[path])
    for index, event, tail, head in zip(*(column.tolist() for column in columns), strict=True):
        moving = on_line.pop(head)
        if tail == head:
            marks.append((moving, index))
        if event == MERGES:
            children = (on_line[tail], moving) if tail < head else (moving, on_line[tail])
            state = run.state_on(tail, index)
            nodes.append(Node(float(run.events.time[index]), tail, index, state, children))
            moving = len(nodes) - 1
        on_line[tail] = moving
    return Genealogy(tuple(nodes), tuple(on_line[line] for line in sorted(on_line)), tuple(marks))


def genealogy(
    run: Realisation, sample: int | Iterable[int] | None = None, time: float = np.inf
) -> Genealogy:
    """The true genealogy of a sample, as one tree or several.

    Args:
        run: The run.
        sample: One position or several, from 1 to N; all of them unless given.
        time: When they are sampled, in the model's time; at the bottom unless given.

    Returns:
        The trees. `newick()` writes them, with branch lengths in the model's time.

    Example:
        >>> run = Realisation(Labelled(2, 0), [(0.5, 1, 2, "neutral"), (2.0, 2, 1, "selective")])
        >>> genealogy(run).newick().strip()
        '(1:1.5,2:1.5);'
    """
    size = checked_realisation(run).size
    positions = range(1, size + 1) if sample is None else checked_sample(sample, size)
    return genealogy_after(run, positions, run.count_at(time))
