"""Following individuals through the arrows: descendants, ancestors and potential ancestors."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..checks import positions_within
from ..compiled import Array, frozen, kernel
from ..errors import MoranError
from ..events import BENEFICIAL, SELECTIVE, History
from ..realisation import Realisation, checked_realisation

# What an arrow does to the traced lines, read upwards.
UNTOUCHED, MOVES, MERGES, BRANCHES, COLLIDES = range(5)


@kernel
def _trace_up(tail: Array, head: Array, counted: Array, branching: Array, traced: Array) -> Array:
    events = np.zeros(len(tail), np.uint8)
    for index in range(len(tail) - 1, -1, -1):
        parent, offspring = tail[index] - 1, head[index] - 1
        if traced[offspring] and counted[index] and parent != offspring:
            if branching[index]:
                events[index] = COLLIDES if traced[parent] else BRANCHES
            else:
                events[index] = MERGES if traced[parent] else MOVES
            traced[offspring] = branching[index]
            traced[parent] = True
    return events


@kernel
def _trace_down(tail: Array, head: Array, used: Array, traced: Array) -> tuple[Array, Array]:
    gives, had = np.zeros(len(tail), np.bool_), np.zeros(len(tail), np.bool_)
    for index in range(len(tail)):
        if used[index]:
            gives[index], had[index] = traced[tail[index] - 1], traced[head[index] - 1]
            traced[head[index] - 1] = gives[index]
    return gives, had


@dataclass(frozen=True, eq=False)
class Trace:
    """Traced lines. `lines` is 1 where one runs; `events` is nonzero for the arrows followed."""

    lines: History
    events: Array

    @cached_property
    def top(self) -> tuple[int, ...]:
        """The initial positions that the lines reach."""
        return tuple((np.flatnonzero(self.lines.initial) + 1).tolist())

    def positions(self, count: int) -> tuple[int, ...]:
        """Those of its lines after `count` events."""
        return tuple((np.flatnonzero(self.lines.state(count)) + 1).tolist())

    @cached_property
    def line_counts(self) -> Array:
        """The number of lines at the top, and after each change of `lines`."""
        return np.cumsum(np.append(len(self.top), np.where(self.lines.value, 1, -1)))


def checked_sample(positions: int | Iterable[int], size: int) -> tuple[int, ...]:
    sample = positions_within(positions, "A sampled position", size)
    if not sample:
        raise MoranError("The sample is empty: choose at least one position.")
    return sample


def _mask(positions: Iterable[int], size: int) -> Array:
    traced = np.zeros(size, np.bool_)
    traced[np.array(checked_sample(positions, size)) - 1] = True
    return traced


def _upwards(run: Realisation, sample: Iterable[int], count: int, potential: bool) -> Trace:
    _, tail, head, kind = run.events.columns
    counted = frozen(np.ones(count, np.bool_)) if potential else run.acts
    branching = frozen(kind[:count] == SELECTIVE if potential else np.zeros(count, np.bool_))
    traced = _mask(sample, run.size)
    events = np.zeros(len(tail), np.uint8)
    events[:count] = _trace_up(tail[:count], head, counted, branching, traced)
    # Read downwards, a line that moved or merged starts at the head; one that moved or
    # branched ends at the tail.
    touched = np.flatnonzero(events)
    starts = touched[events[touched] <= MERGES]
    ends = touched[(events[touched] == MOVES) | (events[touched] == BRANCHES)]
    arrow = np.append(starts, ends)
    order = np.argsort(arrow, kind="stable")
    position = np.append(head[starts], tail[ends])[order]
    return Trace(History(traced, arrow[order], position, order < len(starts)), frozen(events))


def lineages(run: Realisation, sample: Iterable[int], count: int) -> Trace:
    """The true ancestors of the individuals on these positions after `count` arrows."""
    return _upwards(run, sample, count, potential=False)


@kernel
def _marks_on(tail: Array, head: Array, kind: Array, events: Array, top: Array) -> Array:
    traced = top.copy()
    hit = np.zeros(len(kind), np.bool_)
    for index in range(len(kind)):
        if events[index]:
            traced[head[index] - 1] = 1
            traced[tail[index] - 1] = events[index] == MERGES
        hit[index] = kind[index] >= BENEFICIAL and traced[head[index] - 1] > 0
    return hit


def marks_on(run: Realisation, ancestors: Trace, count: int) -> Array:
    """The indices of the marks that fall on what `lineages` has traced from `count` upwards."""
    if not run.log.has_marks:
        return np.zeros(0, np.int64)
    columns = run.events[:count].columns[1:]
    return np.flatnonzero(_marks_on(*columns, ancestors.events, ancestors.lines.initial))


def selection_graph(run: Realisation, sample: Iterable[int], count: int) -> Trace:
    """Their potential ancestors: the ancestral selection graph, through unused arrows too."""
    return _upwards(run, sample, count, potential=True)


def descendants(run: Realisation, position: int, count: int) -> Trace:
    """The individual on `position` after `count` arrows and its descendants, from then on."""
    _, tail, head, _ = run.events.columns
    start = _mask([position], run.size)
    gives, had = _trace_down(tail[count:], head[count:], run.acts[count:], start.copy())
    changes = np.flatnonzero(gives != had)
    lines = History(start, changes + count, head[changes + count], gives[changes])
    return Trace(lines, frozen(np.append(np.zeros(count, np.bool_), gives)))


@dataclass(frozen=True)
class Ancestry:
    """The initial positions that a sample may descend from, and those that it does."""

    potential_ancestors: tuple[int, ...]
    ancestors: tuple[int, ...]


def ancestry(run: Realisation, sample: int | Iterable[int], time: float = np.inf) -> Ancestry:
    """Trace a sample of individuals to the top of a run.

    Args:
        run: The run.
        sample: One position or several, from 1 to N.
        time: When they are sampled, in the model's time; at the bottom unless given.

    Returns:
        The initial positions of their `potential_ancestors`, which the ancestral selection graph
        reaches, and of their true `ancestors`.

    Example:
        >>> ancestry(simulate(Labelled(8, 0.25), seed=1), [2, 5]).ancestors
        (3,)
    """
    positions = checked_sample(sample, checked_realisation(run).size)
    count = run.count_at(time)
    return Ancestry(selection_graph(run, positions, count).top, lineages(run, positions, count).top)
