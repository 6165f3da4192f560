"""Runs with a chosen outcome, exact in law and as cheap as any other.

A cyclic shift changes the weight of all runs with one ancestor by the same factor, so it carries
the law given one ancestor to the law given another. Which arrows are selective is then drawn anew.
"""

from dataclasses import replace

import numpy as np

from ..arguments import shift
from ..compiled import Array, kernel
from ..errors import MoranError
from ..events import KINDS, NEUTRAL, SELECTIVE, Arrows, read_arrows
from ..laws import ExactLaws
from ..models import A, B, Labelled, Model, cancel_flag, starting_states
from ..origin import Condition, Made, Origin
from ..random import CONDITION, RandomStream
from ..realisation import Realisation
from .arrow_stream import arrows_at
from .batch import chunk_runs
from .conditions import checked_condition
from .seeded import ordinary_run

_REJECTION_CHUNKS = 60


def _drawn_outcome(
    model: Model, condition: Condition, stream: RandomStream
) -> tuple[int, tuple[int, ...] | None]:
    """Draw the ancestor, and the targets unless they are left to chance."""
    size, ancestor, targets = model.size, condition.ancestor, condition.targets
    if model.has_types:
        k = model.fit_count
        first, number = (1, k) if condition.winner == "A" else (k + 1, size - k)
        return first + stream.index(ExactLaws(number, model.selection).ancestor), None
    if targets is not None:
        return ancestor or stream.positions(1, min(targets, default=size + 1) - 1, 1)[0], targets
    if condition.selective_count is None:
        return ancestor or 1 + stream.index(ExactLaws(size, model.selection).ancestor), None
    if ancestor is not None:
        return ancestor, stream.positions(ancestor + 1, size, condition.selective_count)
    ancestor, *rest = sorted(stream.positions(1, size, condition.selective_count + 1))
    return ancestor, tuple(rest)


def _with_kinds(
    merged: Realisation, share: float, targets: tuple[int, ...] | None, stream: RandomStream
) -> Arrows:
    """Make each merged arrow neutral or selective: by chance, but for the given targets."""
    _, parent, replaced, _ = merged.reading
    selective = (parent < replaced) & (stream.uniforms(len(parent)) < share)
    if targets is not None and merged.defining_roles is not None:
        defining = merged.defining_roles.defining
        selective[defining] = np.isin(merged.events.head[defining], targets)
    return replace(merged.events, kind=np.where(selective, SELECTIVE, NEUTRAL))


def _with_unused(acting: Arrows, model: Model, stream: RandomStream) -> Arrows:
    """Add an independent field of selective arrows, thinned to those that can't act."""
    if model.selection == 0 or not len(acting):
        return acting
    end = acting.time[-1] * model.sigma
    time = np.zeros(1)
    while time[-1] < end:
        time = np.append(time, time[-1] + np.cumsum(stream.exponentials(int(end * 1.05) + 16)))
    extra = arrows_at(time[1:][time[1:] < end] / model.sigma, stream.key(), model.size, 0.0)
    both = acting.joined(replace(extra, kind=np.full(len(extra), len(KINDS))))
    reading = read_arrows(both, starting_states(model.size, None), Labelled.rule.selective_acts)
    marked = replace(both, kind=np.where(reading.used, both.kind, SELECTIVE))
    return marked.take(reading.used | (reading.parent >= reading.replaced))


@kernel
def _levels(tail: Array, head: Array, kind: Array, level: Array) -> tuple[Array, Array]:
    """Going upwards, keep each neutral parent on the lower level (Donnelly and Kurtz 1999)."""
    tails, heads = np.empty(len(tail), np.int16), np.empty(len(tail), np.int16)
    for index in range(len(tail) - 1, -1, -1):
        parent, offspring = tail[index] - 1, head[index] - 1
        tails[index], heads[index] = level[parent], level[offspring]
        if kind[index] == NEUTRAL and level[parent] > level[offspring]:
            level[parent], level[offspring] = level[offspring], level[parent]
    return tails, heads


def _as_types(arrows: Arrows, model: Model, origin: Origin, stream: RandomStream) -> Realisation:
    """Read labels up to k as A, and move the lines to where the model starts its A's."""
    size, k = model.size, model.fit_count
    start = starting_states(size, "A" * k + "B" * (size - k))
    arrows = arrows[: read_arrows(arrows, start, Labelled.rule.selective_acts).fixed_after]
    if model.starts_by_chance:
        place: Array = np.array(stream.positions(1, size, size), np.int16)
        tail, head = _levels(arrows.tail, arrows.head, arrows.kind, place)
    else:
        place = np.argsort(starting_states(size, model.starting_types(0, 0)), kind="stable") + 1
        tail, head = place[arrows.tail - 1], place[arrows.head - 1]
    types = "".join("A" if line < k else "B" for line in np.argsort(place).tolist())
    return Realisation(model, Arrows(arrows.time, tail, head, arrows.kind), origin, types)


def _by_rejection(model: Model, origin: Origin, stream: RandomStream) -> Realisation:
    """Try runs until one has the winner, for a model without the Moran laws and their symmetry."""
    assert origin.condition is not None
    winner = origin.condition.winner
    seed = int(stream.key())
    step = chunk_runs(model)
    for first in range(0, _REJECTION_CHUNKS * step, step):
        outcomes = model.play(seed, range(first, first + step), cancel_flag())
        assert outcomes is not None
        hits = np.flatnonzero(outcomes.state == (A if winner == "A" else B))
        if len(hits):
            hit = hits[outcomes.arrows[hits].argmin() if origin.how == Made.PICKED else 0]
            return replace(ordinary_run(model, seed, first + int(hit)), origin=origin)
    raise MoranError(
        f"{winner} won none of {_REJECTION_CHUNKS * step:,} {model.name} runs from these types. "
        "That outcome is too rare to find by trying; give k instead."
    )


def _with_ancestor(run: Realisation, ancestor: int) -> Realisation:
    assert run.ancestor is not None
    return shift(run, ancestor - run.ancestor)


def _short_run(model: Model, ancestor: int, stream: RandomStream) -> Realisation:
    """Few arrows to fixation: strong selection makes them, and they are a path under any s."""
    size = model.size
    seed = int(stream.key())
    candidates = []
    tries, selection = (60, 1.5) if size <= 12 else (1, 20.0)
    for run in range(tries):
        whole = _with_ancestor(ordinary_run(Labelled(size, selection), seed, run), ancestor)
        arrows = whole.events.take(whole.reading.parent != whole.reading.replaced)
        spaced = np.arange(1, len(arrows) + 1) / model.arrow_rate
        candidates.append(Realisation(whole.model, replace(arrows, time=spaced)))

    def penalty(run: Realisation) -> float:
        return abs(len(run.events) - 1.5 * size) + run.roles.count("external")

    return min(candidates, key=penalty)


def conditioned_run(
    model: Model, seed: int, run: int, condition: Condition, short: bool = False
) -> Realisation:
    """A run given its outcome. A `short` one is picked for its few arrows, and is not typical."""
    condition = checked_condition(model, condition)
    origin = Origin(Made.PICKED if short else Made.CONDITIONED, seed, run, condition)
    stream = RandomStream(seed, run, CONDITION)
    if model.laws is None:
        return _by_rejection(model, origin, stream)
    labelled = Labelled(model.size, model.selection)
    ancestor, targets = _drawn_outcome(model, condition, stream)
    if short:
        base = _short_run(model, ancestor, stream)
    else:
        base = _with_ancestor(ordinary_run(labelled, seed, run), ancestor)
    arrows = _with_kinds(base, model.selective_share, targets, stream)
    if not short:
        arrows = _with_unused(arrows, model, stream)
    if model.has_types:
        return _as_types(arrows, model, origin, stream)
    return Realisation(model, arrows, origin)
