"""Outcomes that a run can be asked for: whether they are possible, and how likely."""

import math

from ..checks import positions_within, whole_number
from ..errors import MoranError, quoted
from ..models import Feature, Model
from ..origin import Condition
from ..realisation import Realisation


def checked_condition(model: Model, condition: Condition) -> Condition:
    """The condition in its plain form, or an error that says why it can't be met."""
    model.require(Feature.CONDITIONING)
    ancestor, targets, count = condition.ancestor, condition.targets, condition.selective_count
    size = model.size
    if model.has_types:
        if ancestor is not None or targets is not None or count is not None:
            raise MoranError("An ancestor or targets need the labelled model; ask for a winner.")
        winner = condition.winner.strip().upper() if isinstance(condition.winner, str) else None
        if winner is None or winner not in ("A", "B"):
            raise MoranError(f"The winner is A or B, not {quoted(condition.winner)}.")
        model.check_winner(winner)
        return Condition(winner=winner)
    if condition.winner is not None:
        model.check_winner(condition.winner)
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
    size, laws = model.size, model.laws
    if laws is None:
        return None
    log_fitness = math.log1p(model.selection)
    if model.has_types:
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


def outcome_of(run: Realisation) -> Condition:
    """The condition that says just what happened in this run."""
    if not run.fixed:
        raise MoranError("This run has not fixed, so it has no outcome yet.")
    return Condition(run.ancestor, run.targets, winner=run.winner)
