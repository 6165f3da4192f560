"""One realisation from a seed."""

from collections.abc import Iterable

import numpy as np

from ..checks import (
    MAX_REALISATION_SIZE,
    positions_within,
    positive_duration,
    size_within,
    truth_value,
)
from ..compiled import allowance
from ..errors import MoranError
from ..events import Arrows
from ..models import Feature, Model, checked_model
from ..origin import Condition, Made, Origin
from ..random import checked_run, chosen_seed
from ..realisation import Realisation
from .arrow_stream import stream_arrows
from .conditioning import conditioned_run
from .conditions import checked_condition, outcome_of
from .mark_stream import with_marks
from .seeded import ordinary_run
from .stopping import AtTime

_QUICK_SIZE, _QUICK_UNCOMPILED_SIZE = 150, 12


def simulate(
    model: Model,
    seed: int | None = None,
    run: int = 0,
    *,
    ancestor: int | None = None,
    targets: int | Iterable[int] | None = None,
    selective_count: int | None = None,
    winner: str | None = None,
    short: bool = False,
    duration: float | None = None,
) -> Realisation:
    """Simulate one run to fixation, exactly and in continuous time.

    One (seed, run) gives the same arrows in every model. The keywords condition on the outcome,
    exactly in law however rare it is. With mutation nothing fixes: the run then ends when the
    descendants of one individual, the common ancestor, fill the population. A run of the alleles
    model is drawn upwards, from the present to its common ancestor or for the duration.

    Args:
        model: The model, with N up to 2,000.
        seed: A whole number from 0 to 2**64 - 1. If left out, one is chosen and kept in the result.
        run: Which run of the seed, from 0.
        ancestor: The label that fixes.
        targets: The positions that selective defining events hit: one, several or `()`.
        selective_count: The number Y of selective defining events.
        winner: In a model of types, the type that fixes: "A" or "B".
        short: Pick a run of few arrows, as for a slide, in place of a typical one.
        duration: End the run at this time, whatever has happened by then.

    Returns:
        The run. Its times are in the model's unit: a line has one neutral birth a unit.

    Example:
        >>> simulate(Labelled(8, 0.25), seed=1).ancestor
        3
        >>> simulate(Labelled(40, 1.0), seed=1, ancestor=38, targets=40).targets
        (40,)
    """
    size_within(checked_model(model).size, MAX_REALISATION_SIZE, "a realisation")
    seed = chosen_seed(seed)
    run = checked_run(run)
    short = truth_value(short, "short")
    wanted = None if targets is None else positions_within(targets, "A target", model.size)
    condition = Condition(ancestor, wanted, selective_count, winner)
    unconditioned = all(part is None for part in (ancestor, wanted, selective_count, winner))
    if short:
        model.require(Feature.CONDITIONING)
    if duration is not None:
        if short or not unconditioned:
            raise MoranError("A run with a chosen outcome ends at fixation, so it has no duration.")
        return ordinary_run(model, seed, run, duration=positive_duration(duration))
    if unconditioned:
        ordinary = ordinary_run(model, seed, run)
        if not short:
            return ordinary
        condition = outcome_of(ordinary)
    return conditioned_run(model, seed, run, condition, short)


def is_quick(model: Model, duration: float | None = None) -> bool:
    """Whether any run of this model, conditioned or not, takes only milliseconds."""
    largest = _QUICK_SIZE if allowance.loaded.is_set() else _QUICK_UNCOMPILED_SIZE
    if model.mutates or duration:
        return model.expected_events(duration) <= largest**2
    return model.size <= largest and model.laws is not None


def remake(model: Model, origin: Origin, duration: float | None = None) -> Realisation:
    """The realisation that `origin` is the recipe of."""
    if origin.seed is None:
        raise MoranError("There are no arrows, and no seed to make them from.")
    if origin.how not in (Made.SIMULATED, Made.CONDITIONED, Made.PICKED):
        raise MoranError(
            f"There are no arrows, and a seed can't remake a run that was {origin.how}."
        )
    size_within(model.size, MAX_REALISATION_SIZE, "a realisation")
    if origin.condition is None:
        if origin.how == Made.CONDITIONED:
            raise MoranError("The run is said to be conditioned, but the condition is missing.")
        return ordinary_run(model, origin.seed, origin.run, origin.how, duration)
    return conditioned_run(
        model, origin.seed, origin.run, origin.condition, origin.how == Made.PICKED
    )


def _begins_with(whole: Arrows, start: Arrows, slack: float = 0.0) -> bool:
    """Whether `whole` starts with these arrows, whose times another program may have rounded."""
    if len(whole) < len(start):
        return False
    time, *others = whole.take(slice(len(start))).columns
    same_times = np.array_equal(time, start.time) or np.allclose(time, start.time, 1e-9, slack)
    return same_times and all(map(np.array_equal, others, start.columns[1:]))


def _follows_its_seed(run: Realisation, seed: int) -> bool:
    """Whether the run has the seed's start and its first arrows. The cost follows their number."""
    model, number = run.model, run.origin.run
    # Up to half of the draws are self-arrows, which a run doesn't keep.
    draws = int(1.01 * len(run.events) * run.size / max(1, run.size - 1)) + 4000
    stream = stream_arrows(model, seed, number, draws)
    same_start = run.types == model.starting_types(seed, number)
    return same_start and _begins_with(stream, run.field_arrows)


def _is_whole_run_of_its_seed(run: Realisation, seed: int) -> bool:
    """For a run with marks or a chosen duration: whether no event is changed or missing."""
    # Far too few events for the time that they span: remaking them could take minutes.
    if run.model.expected_events(run.duration or 1e-300) > 3 * len(run.events) + 4000:
        return False
    log = with_marks(
        AtTime(run.duration * (1 + 1e-12)).log_of(run.model, seed, run.origin.run),
        run.model,
        seed,
        run.origin.run,
    )
    same_start = run.types == run.model.starting_types(seed, run.origin.run)
    same_length = len(log.events) == len(run.events)
    # Counting back from the end costs early times their last digits.
    own, slack = (
        (run.log.reversed(), 1e-9 * run.duration) if run.model.drawn_upwards else (run.log, 0)
    )
    return same_start and same_length and _begins_with(log.events, own.events, slack)


def origin_is_true(run: Realisation) -> bool:
    """Whether the run is what its origin says. A file may have been changed since it was saved."""
    origin = run.origin
    if origin.how.by_hand:
        return True
    stops_by_itself = origin.how != Made.EXTENDED and run.chosen_duration is None
    if stops_by_itself and run.settled_after != len(run.events):
        return False
    if run.model.mutates or run.chosen_duration:
        seed = origin.seed
        return origin.condition is None and (seed is None or _is_whole_run_of_its_seed(run, seed))
    if origin.condition is not None:
        try:
            wanted = checked_condition(run.model, origin.condition)
        except MoranError:
            return False
        if any(value not in (None, getattr(run, name)) for name, value in vars(wanted).items()):
            return False
    elif origin.how == Made.CONDITIONED:
        return False
    if origin.seed is None:
        return True
    if origin.condition is None:
        return _follows_its_seed(run, origin.seed)
    if origin.how == Made.PICKED:
        # A short run claims no law, only its outcome.
        return True
    try:
        remade = remake(run.model, origin)
    except MoranError:
        return False
    return remade.types == run.types and _begins_with(run.field_events, remade.field_events)
