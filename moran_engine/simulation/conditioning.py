"""Runs with a chosen outcome, exact in law and as cheap as any other.

A cyclic shift changes the weight of all runs with one ancestor by the same factor, so it carries
the law given one ancestor to the law given another. The marks are then drawn afresh.
"""

import math
from dataclasses import replace

import numpy as np

from ..arguments.transforms import shift
from ..checks import MoranError, positions_within, quoted, whole_number
from ..compiled import Array, kernel
from ..events import KINDS, NEUTRAL, SELECTIVE, Arrows
from ..laws.exact import ExactLaws
from ..models.catalogue import Labelled, Model, TypedModel, has_moran_law
from ..origin import Condition, Origin
from ..random.stream import CONDITION, RandomStream
from ..realisation import Realisation, ranks_of, read
from .batch import chunk_runs, play
from .seeded import arrows_at, ordinary_run

_REJECTION_CHUNKS = 60


def _check_lookdown_winner(model: TypedModel, winner: str) -> None:
    """No neutral arrow points at position 1, and a selective one can only bring it an A."""
    first = (model.types or "")[0]
    if first == "A" and winner == "B":
        raise MoranError(
            "B can't win: in the lookdown it is impossible to replace an A on position 1."
        )
    if first == "B" and winner == "A" and model.selection == 0:
        raise MoranError(
            "A can't win: in the lookdown with s = 0 it is impossible to replace a B on position 1."
        )


def checked_condition(model: Model, condition: Condition) -> Condition:
    """The condition in its plain form, or an error that says why it can't be met."""
    ancestor, targets = condition.ancestor, condition.targets
    count, size = condition.selective_count, model.size
    if isinstance(model, TypedModel):
        if ancestor is not None or targets is not None or count is not None:
            raise MoranError("An ancestor or targets need the labelled model; ask for a winner.")
        winner = condition.winner.strip().upper() if isinstance(condition.winner, str) else None
        if winner is None or winner not in ("A", "B"):
            raise MoranError(f"The winner is A or B, not {quoted(condition.winner)}.")
        if model.k == (0 if winner == "A" else size):
            raise MoranError(f"{winner} can't win: with k = {model.k}, no line starts as {winner}.")
        if not has_moran_law(model):
            _check_lookdown_winner(model, winner)
        return Condition(winner=winner)
    if condition.winner is not None:
        raise MoranError(
            "A winner needs a model of types; in the labelled one ask for an ancestor."
        )
    if ancestor is not None:
        ancestor = whole_number(ancestor, "The ancestor", 1, size)
    if count is not None:
        name = "Y" if ancestor is None else f"With ancestor {ancestor} of N = {size}, Y"
        count = whole_number(count, name, 0, size - (ancestor or 1))
    if targets is not None:
        targets = tuple(sorted(positions_within(targets, "A target", size)))
        if targets and targets[0] <= (ancestor or 1):
            whose = "the ancestor" if ancestor is None else f"the ancestor, {ancestor}"
            raise MoranError(
                f"Position {targets[0]} can't be a target: targets lie right of {whose}."
            )
        if count not in (None, len(targets)):
            raise MoranError(f"Y = {count}, but {len(targets)} targets are given.")
    if model.selection == 0 and (targets or count):
        raise MoranError("With s = 0 there are no selective arrows, so there can be no targets.")
    return Condition(ancestor, targets, count)


def log_probability(model: Model, condition: Condition) -> float | None:
    """The natural logarithm of the outcome's probability, which may be far below any double."""
    condition = checked_condition(model, condition)
    if not has_moran_law(model):
        return None
    size, laws = model.size, ExactLaws(model.size, model.selection)
    log_fitness = math.log1p(model.selection)
    if isinstance(model, TypedModel):
        k = model.fit_count
        if condition.winner == "A":
            return math.log(laws.fixation[k])
        return math.log(laws.fixation[size - k]) - k * log_fitness
    ancestor, targets = condition.ancestor, condition.targets
    count = condition.selective_count if targets is None else len(targets)
    log_first = math.log(laws.ancestor[0])
    if count is None:
        return 0.0 if ancestor is None else log_first - (ancestor - 1) * log_fitness
    # Each tuple (I, J₁..J_n) has probability sⁿ η_N.
    if targets is not None:
        tuples = 1 if ancestor else min(targets, default=size + 1) - 1
    else:
        tuples = math.comb(size - ancestor, count) if ancestor else math.comb(size, count + 1)
    log_power = count * math.log(model.selection) if count else 0.0
    return math.log(tuples) + log_power + log_first - (size - 1) * log_fitness


def _drawn_outcome(
    model: Model, condition: Condition, chance: RandomStream
) -> tuple[int, tuple[int, ...] | None]:
    """Draw the ancestor, and the targets unless they are left to the marks."""
    size, ancestor, targets = model.size, condition.ancestor, condition.targets
    if isinstance(model, TypedModel):
        k = model.fit_count
        first, number = (1, k) if condition.winner == "A" else (k + 1, size - k)
        return first + chance.index(ExactLaws(number, model.selection).ancestor), None
    if targets is not None:
        return ancestor or chance.positions(1, min(targets, default=size + 1) - 1, 1)[0], targets
    if condition.selective_count is None:
        return ancestor or 1 + chance.index(ExactLaws(size, model.selection).ancestor), None
    if ancestor is not None:
        return ancestor, chance.positions(ancestor + 1, size, condition.selective_count)
    ancestor, *rest = sorted(chance.positions(1, size, condition.selective_count + 1))
    return ancestor, tuple(rest)


def _marked(
    merged: Realisation, share: float, targets: tuple[int, ...] | None, chance: RandomStream
) -> Arrows:
    _, parent, replaced, _ = merged.reading
    selective = (parent < replaced) & (chance.uniforms(len(parent)) < share)
    if targets is not None and merged.defining_roles is not None:
        defining = merged.defining_roles.defining
        selective[defining] = np.isin(merged.arrows.head[defining], targets)
    return replace(merged.arrows, kind=np.where(selective, SELECTIVE, NEUTRAL))


def _with_unused(acting: Arrows, model: Model, chance: RandomStream) -> Arrows:
    """Add an independent field of selective arrows, thinned to those that can't act."""
    if model.selection == 0 or not len(acting):
        return acting
    end = acting.time[-1] * model.sigma
    time = np.zeros(1)
    while time[-1] < end:
        time = np.append(time, time[-1] + np.cumsum(chance.exponentials(int(end * 1.05) + 16)))
    extra = arrows_at(time[1:][time[1:] < end] / model.sigma, chance.key(), model.size, 0.0)
    both = acting.joined(replace(extra, kind=np.full(len(extra), len(KINDS))))
    reading = read(both.tail, both.head, both.kind, ranks_of(model.size, None), True)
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


def _as_types(
    arrows: Arrows, model: TypedModel, origin: Origin, chance: RandomStream
) -> Realisation:
    """Read labels up to k as A, and move the lines to where the model starts its A's."""
    size, k = model.size, model.fit_count
    rank = ranks_of(size, "A" * k + "B" * (size - k))
    arrows = arrows.take(slice(read(*arrows.columns[1:], rank, True).fixed_after))
    if model.types is None:
        place: Array = np.array(chance.positions(1, size, size), np.int16)
        tail, head = _levels(arrows.tail, arrows.head, arrows.kind, place)
    else:
        place = np.argsort(ranks_of(size, model.types), kind="stable") + 1
        tail, head = place[arrows.tail - 1], place[arrows.head - 1]
    types = "".join("AB"[line >= k] for line in np.argsort(place).tolist())
    return Realisation(model, Arrows(arrows.time, tail, head, arrows.kind), origin, types)


def _by_rejection(model: Model, origin: Origin, chance: RandomStream) -> Realisation:
    """For a lookdown with given types, which has no symmetry to use."""
    assert origin.condition is not None
    winner, seed, step = origin.condition.winner, int(chance.key()), chunk_runs(model)
    for first in range(0, _REJECTION_CHUNKS * step, step):
        outcomes = play(model, seed, range(first, first + step))
        assert outcomes is not None
        hits = np.flatnonzero(outcomes.ancestor == (1 if winner == "A" else 2))
        if len(hits):
            hit = hits[outcomes.arrows[hits].argmin() if origin.how == "picked" else 0]
            return replace(ordinary_run(model, seed, first + int(hit)), origin=origin)
    raise MoranError(
        f"{winner} won none of {_REJECTION_CHUNKS * step:,} lookdown runs from these types. "
        "That outcome is too rare to find by trying; give k instead."
    )


def _with_ancestor(run: Realisation, ancestor: int) -> Realisation:
    assert run.ancestor is not None
    return shift(run, ancestor - run.ancestor)


def _brisk_run(model: Model, ancestor: int, chance: RandomStream) -> Realisation:
    """Few arrows to fixation: strong selection makes them, and they are a path under any s."""
    size, seed, candidates = model.size, int(chance.key()), []
    tries, selection = (60, 1.5) if size <= 12 else (1, 20.0)
    for run in range(tries):
        whole = _with_ancestor(ordinary_run(Labelled(size, selection), seed, run), ancestor)
        arrows = whole.arrows.take(whole.reading.parent != whole.reading.replaced)
        spaced = np.arange(1, len(arrows) + 1) / model.arrow_rate
        candidates.append(Realisation(whole.model, replace(arrows, time=spaced)))
    return min(
        candidates, key=lambda r: abs(len(r.arrows) - 1.5 * size) + r.roles.count("external")
    )


def conditioned_run(
    model: Model, seed: int, run: int, condition: Condition, short: bool = False
) -> Realisation:
    """A run given its outcome. A `short` one is picked for its few arrows, and is not typical."""
    condition = checked_condition(model, condition)
    origin = Origin("picked" if short else "conditioned", seed, run, condition)
    chance = RandomStream(seed, run, CONDITION)
    if not has_moran_law(model):
        return _by_rejection(model, origin, chance)
    labelled = Labelled(model.size, model.selection)
    ancestor, targets = _drawn_outcome(model, condition, chance)
    if short:
        base = _brisk_run(model, ancestor, chance)
    else:
        base = _with_ancestor(ordinary_run(labelled, seed, run), ancestor)
    arrows = _marked(base, model.selective_share, targets, chance)
    if not short:
        arrows = _with_unused(arrows, model, chance)
    if isinstance(model, TypedModel):
        return _as_types(arrows, model, origin, chance)
    return Realisation(model, arrows, origin)


def outcome_of(run: Realisation) -> Condition:
    """The condition that says just what happened in this run."""
    if not run.fixed:
        raise MoranError("This run has not fixed, so it has no outcome yet.")
    return Condition(run.ancestor, run.targets, winner=run.winner)
