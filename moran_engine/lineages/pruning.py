"""The two graphs that marks of mutation cut back: the killed and the pruned lookdown graph."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..checks import whole_number
from ..compiled import Array, frozen, kernel
from ..errors import MoranError
from ..events import BENEFICIAL, DELETERIOUS, SELECTIVE, History
from ..models import TwoType
from ..realisation import Realisation, checked_realisation
from .tracing import BRANCHES, COLLIDES, MERGES, MOVES, Trace, checked_sample

# What a mark does to the traced lines, beside what `tracing` lists for arrows.
PRUNES, KILLS, SPARED, CUTS = range(COLLIDES + 1, COLLIDES + 5)


@kernel
def _note(changes: Array, found: int, index: int, line: int, below: int) -> int:
    """Record that, read downwards, a line holds `below` from an event on. The room may run out."""
    if found < len(changes):
        changes[found, 0], changes[found, 1], changes[found, 2] = index, line + 1, below
    return found + 1


@kernel
def _kill_upwards(
    tail: Array, head: Array, kind: Array, traced: Array, events: Array, changes: Array
) -> int:
    found = 0
    for index in range(len(tail) - 1, -1, -1):
        parent, line = tail[index] - 1, head[index] - 1
        if not traced[line]:
            continue
        if kind[index] == BENEFICIAL:
            events[index] = KILLS
            for other in range(len(traced)):
                if traced[other]:
                    traced[other] = 0
                    found = _note(changes, found, index, other, 1)
            break
        if kind[index] == DELETERIOUS:
            events[index] = PRUNES
        elif parent == line:
            continue
        elif kind[index] == SELECTIVE:
            events[index] = COLLIDES if traced[parent] else BRANCHES
        else:
            events[index] = MERGES if traced[parent] else MOVES
        if parent != line and not traced[parent]:
            traced[parent] = 1
            found = _note(changes, found, index, parent, 0)
        if kind[index] != SELECTIVE:
            traced[line] = 0
            found = _note(changes, found, index, line, 1)
    return found


@kernel
def _move(order: Array, source: int, target: int) -> None:
    """Move one entry, and let those between close up."""
    moved, step = order[source], 1 if target > source else -1
    for place in range(source, target, step):
        order[place] = order[place + step]
    order[target] = moved


@kernel
def prune_upwards(
    tail: Array, head: Array, kind: Array, level: Array, events: Array, immune: Array,
    changes: Array,
) -> int:  # fmt: skip
    """`level` has each line's level, or 0. `immune[i]` becomes the immune line above event i."""
    order = np.zeros(len(level) + 1, np.int64)
    order[0] = safe = immune[len(tail)] - 1
    count, found = 1, 0
    for index in range(len(tail) - 1, -1, -1):
        parent, line = int(tail[index]) - 1, int(head[index]) - 1
        own, other, before = int(level[line]) - 1, int(level[parent]) - 1, count
        if own < 0 or (parent == line and kind[index] < BENEFICIAL):
            immune[index] = safe + 1
            continue
        if kind[index] == BENEFICIAL:
            events[index], count, safe = CUTS, own + 1, line
        elif kind[index] == DELETERIOUS:
            _move(order, own, count - 1)
            events[index] = SPARED if line == safe else PRUNES
            count -= 0 if line == safe else 1
        elif kind[index] == SELECTIVE:
            events[index] = BRANCHES if other < 0 else COLLIDES
            if other < 0:
                order[count], other = parent, count
                count += 1
            if other > own:
                _move(order, other, own)
        else:
            events[index] = MOVES if other < 0 else MERGES
            safe = parent if safe == line else safe
            if other < 0:
                order[own], order[count] = parent, line
                before += 1
            else:
                order[min(own, other)], order[max(own, other)] = parent, line
                _move(order, max(own, other), count - 1)
                count -= 1
        # The lines that have left the graph stand behind those that remain.
        for place in range(max(before, count)):
            above = place + 1 if place < count else 0
            if level[order[place]] != above:
                found = _note(changes, found, index, order[place], level[order[place]])
                level[order[place]] = above
        immune[index] = safe + 1
    return found


def _history(top: Array, changes: Array) -> History:
    return History(top, *changes[::-1].T)


@dataclass(frozen=True, eq=False)
class KilledGraph(Trace):
    """A sample's potential ancestors, less those that marks have settled."""

    @cached_property
    def killed_by(self) -> int | None:
        """The index of the beneficial mark that ended the graph."""
        return next(iter(np.flatnonzero(self.events == KILLS).tolist()), None)


@dataclass(frozen=True, eq=False)
class PrunedGraph(Trace):
    """`lines` holds each line's level, or 0. `immune[n]` is the immune line after n events."""

    immune: Array

    @cached_property
    def unordered(self) -> Trace:
        """The same graph, with 1 for every level."""
        history = self.lines
        position, present = history.position, history.value > 0
        lines = np.append(np.arange(1, len(history.initial) + 1), position)
        order = np.argsort(lines, kind="stable")
        differs = np.zeros(len(lines), np.bool_)
        differs[order[1:]] = np.diff(np.append(history.initial > 0, present)[order])
        kept = differs[len(history.initial) :]
        return Trace(
            History(history.initial > 0, history.arrow[kept], position[kept], present[kept]),
            self.events,
        )

    def levels(self, count: int) -> tuple[int, ...]:
        """The positions of its lines after `count` events, from level 1."""
        level = self.lines.state(count)
        lines = np.flatnonzero(level)
        return tuple((lines[np.argsort(level[lines])] + 1).tolist())


def _require_types(run: Realisation, graph: str) -> None:
    if not run.model.has_types:
        raise MoranError(
            f"The {graph} needs the types A and B; the {run.model.name} model has the genealogy"
            + (" and the selection graph." if run.has_labels else ".")
        )
    if run.merged:
        raise MoranError(f"The {graph} needs neutral and selective arrows, but these are merged.")


def killed_graph_after(run: Realisation, sample: Iterable[int], count: int) -> KilledGraph:
    _require_types(run, "killed graph")
    traced = np.zeros(run.size, np.int16)
    traced[np.array(checked_sample(sample, run.size)) - 1] = 1
    events = np.zeros(len(run.events), np.uint8)
    changes = np.empty((2 * count + run.size, 3), np.int32)
    found = _kill_upwards(*run.events[:count].columns[1:], traced, events, changes)
    return KilledGraph(_history(traced, changes[:found]), frozen(events))


def pruned_graph_after(run: Realisation, position: int, count: int) -> PrunedGraph:
    _require_types(run, "pruned lookdown graph")
    if run.model.rule.selective_acts is not TwoType.rule.selective_acts:
        raise MoranError(
            f"In the {run.model.name} model an A doesn't replace an A selectively, so the lowest A "
            "need not be the ancestor. The two-type model has the pruned lookdown graph."
        )
    position = whole_number(position, "The sampled position", 1, run.size)
    events = np.zeros(len(run.events), np.uint8)
    immune = np.full(len(run.events) + 1, position, np.int16)
    columns, room = run.events[:count].columns[1:], min(2 * count, 2**16)
    while True:
        level = (np.arange(1, run.size + 1) == position).astype(np.int16)
        changes = np.empty((room, 3), np.int32)
        found = prune_upwards(*columns, level, events, immune, changes)
        if found <= room:
            return PrunedGraph(_history(level, changes[:found]), frozen(events), frozen(immune))
        room = found


def killed_lines(
    run: Realisation, sample: int | Iterable[int], time: float = np.inf
) -> tuple[int, ...] | None:
    """Trace a sample upwards in the killed graph, which says whether all of it is B.

    Args:
        run: A run of a model of types.
        sample: One position or several, from 1 to N.
        time: When they are sampled, in the model's time; at the bottom unless given.

    Returns:
        The initial positions that the graph reaches: the sample is all B exactly if they are.
        None if a beneficial mark killed the graph, so that the sample holds an A.

    Example:
        >>> model = TwoType(2, 1, k=1, mutation=0.5)
        >>> killed_lines(Realisation(model, [(0.5, 1, 1, "deleterious")]), [1, 2])
        (2,)
    """
    positions = checked_sample(sample, checked_realisation(run).size)
    graph = killed_graph_after(run, positions, run.count_at(time))
    return graph.top if graph.killed_by is None else None


def pruned_levels(
    run: Realisation, position: int, time: float = np.inf
) -> tuple[tuple[int, ...], int]:
    """Trace one individual upwards in the pruned lookdown graph, which finds its ancestor.

    Args:
        run: A run of the two-type or the lookdown model.
        position: The individual's position, from 1 to N.
        time: When it is sampled, in the model's time; at the bottom unless given.

    Returns:
        The initial positions on the levels, from level 1, and that of the immune line. The
        ancestor is the first of them that is A, or the immune line if none is.

    Example:
        >>> pruned_levels(Realisation(TwoType(2, 1, k=1), [(0.5, 1, 2, "selective")]), 2)
        ((1, 2), 2)
    """
    graph = pruned_graph_after(run, position, checked_realisation(run).count_at(time))
    return graph.levels(0), int(graph.immune[0])
