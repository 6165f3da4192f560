"""Runs whose arrows are just those of (seed, run)."""

import numpy as np

from ..checks import MAX_KEPT_EVENTS, MAX_REALISATION_SIZE, size_within
from ..models import Model, cancel_flag
from ..origin import Made, Origin
from ..realisation import Realisation
from .mark_stream import with_marks
from .stopping import AtFixation, AtTime, Stop

_CANDIDATES = 60
_LARGEST_PICKED_SIZE = 12


def seeded_run(model: Model, seed: int, run: int, stop: Stop, how: Made) -> Realisation:
    size_within(model.size, MAX_REALISATION_SIZE, "a realisation")
    origin = Origin(how, seed, run)
    types = model.starting_types(seed, run)
    log = with_marks(stop.log_of(model, seed, run), model, seed, run)
    log = log.reversed() if model.drawn_upwards else log
    return Realisation(model, None, origin, types, log=log)


def ordinary_run(
    model: Model, seed: int, run: int, how: Made = Made.SIMULATED, duration: float | None = None
) -> Realisation:
    """Run `run` of a seed, until it has settled or for a duration."""
    model.check_length(duration, MAX_KEPT_EVENTS)
    return seeded_run(model, seed, run, AtTime(duration) if duration else AtFixation(), how)


def demonstration_run(model: Model, seed: int) -> Realisation:
    """A run of the seed, marked as picked, that fits on the screen and has something to show."""
    if model.size > _LARGEST_PICKED_SIZE:
        return ordinary_run(model, seed, 0)
    outcomes = model.play(seed, range(_CANDIDATES), cancel_flag())
    assert outcomes is not None
    # The best has about 3.6 arrows a line, and a target or three alleles.
    penalty = np.abs(outcomes.arrows - 3.6 * model.size)
    penalty[outcomes.state < (3 if model.has_alleles else 0)] += 30
    penalty[outcomes.selective_count == 0] += 8
    return ordinary_run(model, seed, int(penalty.argmin()), Made.PICKED)
