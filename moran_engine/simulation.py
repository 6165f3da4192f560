"""One realisation from a seed."""

from collections.abc import Iterable

from .checks import MAX_REALISATION_SIZE, MoranError, size_within
from .conditioning import conditioned_run, outcome_of
from .field import ordinary_run
from .models import Model
from .origin import Condition, Origin
from .realisation import Realisation
from .stream import checked_run, chosen_seed


def simulate(
    model: Model,
    seed: int | None = None,
    run: int = 0,
    *,
    ancestor: int | None = None,
    targets: Iterable[int] | None = None,
    selective_count: int | None = None,
    winner: str | None = None,
    short: bool = False,
) -> Realisation:
    """Simulate `model` to fixation, exactly and in continuous time.

    One (seed, run) gives the same arrows in every model. Without a seed one is chosen, and kept
    in the result. The keywords condition on the outcome, however rare; `short` picks a run of
    few arrows instead of a typical one.
    """
    size_within(model.size, MAX_REALISATION_SIZE, "a realisation")
    seed, run = chosen_seed(seed), checked_run(run)
    wanted = None if targets is None else tuple(targets)
    condition = Condition(ancestor, wanted, selective_count, winner)
    if condition == Condition():
        ordinary = ordinary_run(model, seed, run)
        if not short:
            return ordinary
        condition = outcome_of(ordinary)
    return conditioned_run(model, seed, run, condition, short)


def remake(model: Model, origin: Origin) -> Realisation:
    """The realisation that `origin` is the recipe of."""
    if origin.seed is None or origin.how not in ("simulated", "conditioned", "picked"):
        raise MoranError(
            f"There are no arrows, and a seed can't remake a run that was {origin.how}."
        )
    size_within(model.size, MAX_REALISATION_SIZE, "a realisation")
    if origin.condition is None:
        return ordinary_run(model, origin.seed, origin.run, origin.how)
    return conditioned_run(model, origin.seed, origin.run, origin.condition, origin.how == "picked")
