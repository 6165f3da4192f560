"""Reading the arrows downwards: which act, and the histories of ancestry and of state.

A *founder* is an initial position. A *state* is a number from 1, and a lower one is fitter: a
label, or 1 for type A and 2 for type B.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..compiled import Array, frozen, indices_where, kernel
from .arrows import BENEFICIAL, DELETERIOUS, MERGED, NEUTRAL, NEW_ALLELE, SELECTIVE, Arrows
from .history import History

# A kernel that says whether a selective arrow acts, from the states at its tail and its head.
SelectiveTest = Callable[[Any, Any], bool]
A, B = 1, 2
_NOT_FIXED = -1


class Reading(NamedTuple):
    """Arrow by arrow: whether it acts, and the founders at its tail and head just before.

    A mark acts unless it is silent. `fixed_after` is the number of events until one state holds
    every line for the rest of the run, if one comes to.
    """

    used: Array
    parent: Array
    replaced: Array
    fixed_after: int | None


@kernel
def _offer(kind: int, at_tail: int) -> int:
    """The state that an event would put on its head."""
    marked = A if kind == BENEFICIAL else B
    return marked if kind >= BENEFICIAL else at_tail


@cache
def _reader(selective_acts: SelectiveTest) -> Callable[..., tuple[Array, Array, Array, int]]:
    def read(
        tail: Array, head: Array, kind: Array, start: Array
    ) -> tuple[Array, Array, Array, int]:
        used = np.empty(len(tail), np.bool_)
        parent = np.empty(len(tail), np.int16)
        replaced = np.empty(len(tail), np.int16)
        state = start.copy()
        founder = np.empty(len(start), np.int16)
        for line in range(len(start)):
            founder[line] = line + 1
        last_change = 0
        # There is no branch in this loop, since a processor can't foresee random arrows.
        for index in range(len(tail)):
            source, target = np.uint16(tail[index] - 1), np.uint16(head[index] - 1)
            offered, held = _offer(kind[index], state[source]), state[target]
            always = (kind[index] == NEUTRAL) | (kind[index] == MERGED)
            always |= kind[index] == NEW_ALLELE
            acts = always | ((kind[index] == SELECTIVE) & selective_acts(offered, held))
            acts |= (kind[index] >= BENEFICIAL) & (kind[index] <= DELETERIOUS) & (offered != held)
            above, below = founder[source], founder[target]
            used[index], parent[index], replaced[index] = acts, above, below
            founder[target] = above if acts else below
            state[target] = offered if acts else held
            last_change = index + 1 if acts & (offered != held) else last_change
        for held in state:
            if held != state[0]:
                return used, parent, replaced, _NOT_FIXED
        return used, parent, replaced, last_change

    return kernel(read, calling=selective_acts)


def read_arrows(arrows: Arrows, start: Array, selective_acts: SelectiveTest) -> Reading:
    """Follow the arrows from the states `start`. A kind without a name never acts."""
    used, parent, replaced, fixed_after = _reader(selective_acts)(
        arrows.tail, arrows.head, arrows.kind, frozen(start, np.int16)
    )
    fixation = None if fixed_after == _NOT_FIXED else fixed_after
    return Reading(frozen(used), frozen(parent), frozen(replaced), fixation)


def descent_history(arrows: Arrows, reading: Reading, size: int) -> History:
    """Each line's founder over time."""
    changing = reading.parent != reading.replaced
    changing &= reading.used
    return History(
        np.arange(1, size + 1), indices_where(changing), arrows.head, reading.parent, by_arrow=True
    )


@kernel
def _state_changes(tail: Array, head: Array, kind: Array, used: Array, start: Array) -> Array:
    """For each arrow, the new state at its head; or 0 where it changes none."""
    state = start.copy()
    changes = np.empty(len(tail), np.int16)
    for index in range(len(tail)):
        target = np.uint16(head[index] - 1)
        held = state[target]
        new = _offer(kind[index], state[np.uint16(tail[index] - 1)]) if used[index] else held
        changes[index] = new if new != held else 0
        state[target] = new
    return changes


def state_history(arrows: Arrows, reading: Reading, start: Array) -> History:
    """Each line's state over time."""
    new_states = _state_changes(*arrows.columns[1:], reading.used, frozen(start, np.int16))
    changes = indices_where(new_states > 0)
    return History(start, changes, arrows.head[changes], new_states[changes])


@kernel
def _allele_changes(tail: Array, head: Array, kind: Array, parents: Array, size: int) -> Array:
    """For each event, the new state at its head; or 0 where it changes none. Fills `parents`."""
    state, changes, newest = np.ones(size, np.int32), np.empty(len(tail), np.int32), 1
    for index in range(len(tail)):
        target, new = np.uint16(head[index] - 1), state[np.uint16(tail[index] - 1)]
        if kind[index] == NEW_ALLELE:
            parents[newest] = new - 1
            new = newest = newest + 1
        changes[index] = new if new != state[target] else 0
        state[target] = new
    return changes


def read_alleles(events: Arrows, size: int) -> tuple[History, Array]:
    """Each line's state over time, and the allele that each allele arose from.

    A state is the allele's number plus 1. Allele 0 is there at the start, and has the parent -1.
    """
    parents = np.full(1 + np.count_nonzero(events.kind == NEW_ALLELE), -1)
    states = _allele_changes(*events.columns[1:], parents, size)
    changes, wide = indices_where(states > 0), len(parents) >= 2**15
    history = History(np.ones(size), changes, events.head[changes], states[changes], wide=wide)
    return history, frozen(parents)
