"""The number of A's along many runs, for the charts of drift."""

import math
from dataclasses import dataclass, field

import numpy as np

from moran_engine.compiled import Array
from moran_engine.laws import count_rates, transition_matrix
from moran_engine.models import Model, TypedModel
from moran_engine.simulation import Moments

from ..diagram.ruler import round_step

STEPS, KEPT_PATHS = 120, 24


def path_times(model: Model) -> Array:
    """From 0, for about as long as it takes drift or selection to use up the variation."""
    sweep = 3 * math.log(model.size + 1) / model.selection if model.selection else math.inf
    reach = 1.5 * min(model.size, sweep)
    step = round_step(reach / 6)
    return np.linspace(0, step * math.ceil(reach / step), STEPS + 1)


def heterozygosity(counts: Array, size: int) -> Array:
    """The chance that two distinct lines differ."""
    share: Array = 2 * counts * (size - counts) / max(1, size * (size - 1))
    return share


def exact_count_laws(model: Model) -> Array:
    """A row for each of the `path_times`, with the law of the number of A's."""
    if model.start_count is None and model.mutation_laws:
        return np.tile(model.mutation_laws.stationary, (STEPS + 1, 1))
    gain = model.mark_rate / model.size * model.beneficial_share
    rates = count_rates(model.size, model.selection, gain, model.mark_rate / model.size - gain)
    step, laws = (
        transition_matrix(*rates, float(path_times(model)[1])),
        [np.eye(model.size + 1)[model.fit_count]],
    )
    for _ in range(STEPS):
        laws.append(laws[-1] @ step)
    return np.array(laws)


@dataclass(frozen=True)
class Paths:
    """The `first` few runs whole, and the moments of all, at the `path_times`."""

    runs: int = 0
    first: tuple[Array, ...] = ()
    counts: Moments = field(default_factory=Moments)
    heterozygosities: Moments = field(default_factory=Moments)

    def plus(self, model: Model, seed: int, runs: range) -> "Paths":
        assert isinstance(model, TypedModel)
        counts = model.fit_counts_at(path_times(model), seed, runs)
        return Paths(
            self.runs + len(runs),
            (*self.first, *counts[: KEPT_PATHS - len(self.first)].copy()),
            self.counts + Moments.of(counts, model.size),
            self.heterozygosities + Moments.of(heterozygosity(counts, model.size)),
        )
