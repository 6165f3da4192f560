"""The runs that the charts of mutation need beside the model's own: other starts, times and rates.

Each is an independent run through simulated arrows and marks.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from moran_engine.models import Model, make_model

from ..diagram.ruler import round_step

LARGEST_SIZE = 100
TIMES = 6
MOST_EVENTS_IN_RUN = 5_000_000
# A run counts as in equilibrium once its exact law is this close, in total variation.
_SETTLED = 1e-4
_MOST_STARTS, _RATES = 9, 8


class Experiment(NamedTuple):
    """Runs of a model for a duration, or without one to their common ancestor."""

    model: Model
    duration: float | None = None


def started_from(model: Model, k: int | None, mutation: float | None = None) -> Model:
    """With k A's, or in equilibrium; and at another rate, if one is given."""
    values = model.values | {"k": k, "types": None}
    return make_model(model.name, **(values | ({"mutation": mutation} if mutation else {})))


@lru_cache(maxsize=64)
def _settling_time(model: Model) -> float | None:
    """A round time by which the start is forgotten. None if runs can't be made so long."""
    laws, duration = model.mutation_laws, 1.0
    assert laws is not None
    while model.expected_events(duration) <= MOST_EVENTS_IN_RUN:
        gap = np.abs(laws.count_after(duration, model.start_count) - laws.stationary).sum() / 2
        if gap < _SETTLED:
            return duration
        duration *= 2
    return None


def into_equilibrium(model: Model, mutation: float | None = None) -> Experiment | None:
    """From all B, so that no formula has a hand in the outcome."""
    start = started_from(model, 0, mutation)
    duration = _settling_time(start)
    return None if duration is None else Experiment(start, duration)


def at_times(model: Model) -> list[Experiment]:
    """From the model's k, or from all B, at times that double until the start is nearly lost."""
    start = started_from(model, model.start_count or 0)
    last = (_settling_time(start) or 8.0 * model.size) / 4
    return [Experiment(start, last / 2**halvings) for halvings in reversed(range(TIMES))]


def from_each_start(model: Model) -> list[Experiment]:
    starts = np.unique(np.linspace(0, model.size, _MOST_STARTS).round().astype(int))
    return [Experiment(started_from(model, k)) for k in starts.tolist()]


def greatest_rate(model: Model) -> float:
    """Of a range of u that holds the error threshold u = s, and the model's own."""
    reach = max(2 * model.selection, 1.1 * model.mark_rate / model.size, 1e-6)
    step = round_step(reach / _RATES)
    return float(min(1000, step * np.ceil(reach / step)))


def against_rate(model: Model) -> list[tuple[float, Experiment | None, Experiment]]:
    """For each u, the runs for the population and those for its common ancestor."""
    rates = (greatest_rate(model) * np.arange(1, _RATES + 1) / _RATES).tolist()
    return [
        (rate, into_equilibrium(model, rate), Experiment(started_from(model, None, rate)))
        for rate in rates
    ]
