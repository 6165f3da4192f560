"""The exact laws for finite N, arranged so that nothing overflows or cancels."""

import math
from functools import cached_property, lru_cache
from typing import Protocol

import numpy as np

from ..checks import population_size, selection_strength, whole_number
from ..compiled import Array, frozen
from .count_chain import count_rates, transition_matrix

MAX_TIME_LAW_SIZE = 300
_HEADROOM = 2.0**400


class Started(Protocol):
    """A model, as far as the laws of time need it."""

    @property
    def start_count(self) -> int | None: ...


def _discounted_sums(terms: Array, decay: float) -> Array:
    """For each k, the sum over j ≤ k of terms[j] · exp(-decay · (k-j)), by doubling."""
    sums = terms.copy()
    reach = 1
    while reach < len(sums) and decay * reach < 100:
        sums[reach:] += math.exp(-decay * reach) * sums[:-reach]
        reach *= 2
    return sums


def _from_the_mode(ratios: Array) -> Array:
    """Weights w with w[n+1] / w[n] = ratios[n], for ratios that fall.

    They are multiplied outwards from the largest, which is set high so that tails keep digits.
    """
    mode = int(np.count_nonzero(ratios > 1))
    downwards = np.cumprod(np.append(_HEADROOM, 1 / np.flip(ratios[:mode])))
    upwards = np.cumprod(np.append(_HEADROOM, ratios[mode:]))
    return np.append(np.flip(downwards[1:]), upwards)


class ExactLaws:
    """The exact laws of the Moran model with selection, as read-only arrays.

    An array over labels or positions holds number i at index i - 1. Times are in the model's
    unit, in which a line has one neutral birth a unit.

    Args:
        size: The number N of individuals, up to 1,000,000.
        selection: The selection strength s, from 0 to 1,000.

    Example:
        >>> laws = ExactLaws(size=8, selection=0.25)
        >>> round(float(laws.fixation[1]), 4), round(float(laws.ancestor[0]), 4)
        (0.2403, 0.2403)
    """

    def __init__(self, size: int, selection: float) -> None:
        self.size = population_size(size)
        self.selection = selection_strength(selection)
        self._share = self.selection / (1 + self.selection)
        self._log_fitness = math.log1p(self.selection)

    def __repr__(self) -> str:
        return f"ExactLaws(size={self.size}, selection={self.selection!r})"

    def __eq__(self, other: object) -> bool:
        parameters = self.size, self.selection
        return isinstance(other, ExactLaws) and parameters == (other.size, other.selection)

    def __hash__(self) -> int:
        return hash((self.size, self.selection))

    def __reduce__(self) -> tuple[type, tuple[int, float]]:
        return ExactLaws, (self.size, self.selection)

    @cached_property
    def _geometric(self) -> Array:
        """1 + q + ... + q^(m-1) with q = 1/(1+s), for m = 0..N."""
        terms = np.arange(self.size + 1, dtype=float)
        if self.selection == 0:
            return terms
        return frozen(np.expm1(-terms * self._log_fitness) / math.expm1(-self._log_fitness))

    @cached_property
    def _discount(self) -> Array:
        return frozen(np.exp(-np.arange(self.size + 1) * self._log_fitness))

    @cached_property
    def fixation(self) -> Array:
        """h_k, the probability that A fixes from k individuals, for k = 0..N."""
        return frozen(self._geometric / self._geometric[-1])

    @cached_property
    def loss(self) -> Array:
        """1 - h_k, for k = 0..N."""
        return frozen(self._discount * self.fixation[::-1])

    @cached_property
    def ancestor(self) -> Array:
        """η_i = P(I = i), for i = 1..N."""
        return frozen(self._discount[:-1] / self._geometric[-1])

    @cached_property
    def _selective_weights(self) -> Array:
        n = np.arange(self.size - 1)
        return _from_the_mode((self.size - n - 1) / (n + 2) * self.selection)

    @cached_property
    def selective_count(self) -> Array:
        """P(Y = n), for n = 0..N-1."""
        return frozen(self._selective_weights / self._selective_weights.sum())

    @cached_property
    def coefficients(self) -> Array:
        """a_n = P(Y ≥ n), for n = 0..N-1, summed from the tail."""
        tails = np.cumsum(self._selective_weights[::-1])[::-1]
        return frozen(tails / tails[0])

    @cached_property
    def targets(self) -> Array:
        """The probability that position j is a target, for j = 1..N."""
        return frozen(self.fixation[:-1] * self._share)

    def selective_count_given(self, ancestor: int) -> Array:
        """P(Y = n | I = ancestor), for n = 0..N-1."""
        ancestor = whole_number(ancestor, "The ancestor", 1, self.size)
        others = self.size - ancestor
        n = np.arange(others)
        weights = _from_the_mode((others - n) / (n + 1) * self.selection)
        return np.append(weights / weights.sum(), np.zeros(ancestor - 1))

    def ancestor_given(self, selective_count: int) -> Array:
        """P(I = i | Y = selective_count), for i = 1..N."""
        n = whole_number(selective_count, "Y", 0, self.size - 1)
        right = np.arange(self.size - 1, 0, -1)
        return np.cumprod(np.append((n + 1) / self.size, np.maximum(right - n, 0) / right))

    def joint(self, selective_count: int) -> Array:
        """P(I = i, Y = selective_count), for i = 1..N."""
        n = whole_number(selective_count, "Y", 0, self.size - 1)
        return self.ancestor_given(n) * float(self.selective_count[n])

    def entry_probabilities(self, k: int) -> Array:
        """The factor beside a_n in the series for h_k, for n = 0..N-1.

        It is the probability that Algorithm 1's ancestor first enters 1..k at step n.
        """
        k = whole_number(k, "k", 0, self.size)
        j = np.arange(self.size - 1)
        misses = np.maximum(self.size - k - j, 0) / (self.size - 1 - j)
        return np.cumprod(np.append(k / self.size, misses))

    def series_terms(self, k: int) -> Array:
        """The terms n = 0..N-1 whose sum is h_k, for `k` A's at the start."""
        terms: Array = self.coefficients * self.entry_probabilities(k)
        return terms

    def _occupation(self, weight: Array) -> Array:
        """The mean integral of `weight` over the A-count's path, by its Green's function."""
        size, geometric = self.size, self._geometric
        count = np.arange(1, size, dtype=float)
        per_rate = np.zeros(size + 1)
        per_rate[1:-1] = weight[1:-1] * size / ((1 + self.selection) * count * (size - count))
        above = np.cumsum((per_rate * geometric[::-1])[::-1])[::-1]
        below = _discounted_sums(per_rate * geometric, self._log_fitness)
        below = np.append(0.0, below[:-1]) / (1 + self.selection)
        total: Array = (geometric * above + geometric[::-1] * below) / geometric[-1]
        return total

    @cached_property
    def mean_time(self) -> Array:
        """The mean time until A or B fixes, from k = 0..N."""
        return frozen(self._occupation(np.ones(self.size + 1)))

    @cached_property
    def mean_time_given_fixation(self) -> Array:
        """The mean time given that A fixes, from k = 0..N. It is NaN for k = 0."""
        return frozen(np.append(np.nan, self._occupation(self.fixation)[1:] / self.fixation[1:]))

    def mean_time_of(self, model: Started) -> float:
        """The mean time to fixation. With labels it is that of one A that fixes."""
        k = model.start_count
        return float(self.mean_time_given_fixation[1] if k is None else self.mean_time[k])

    def time_histogram(self, model: Started, width: float, bins: int) -> Array | None:
        """The law of that time on `bins` bins and one for the rest, if N allows."""
        if self.size > MAX_TIME_LAW_SIZE:
            return None
        k = model.start_count
        step = transition_matrix(*count_rates(self.size, self.selection, 0.0, 0.0), width)
        law = np.zeros(self.size + 1)
        law[1 if k is None else k] = 1
        weight = self.fixation / self.fixation[1] if k is None else np.ones(self.size + 1)
        unfixed = [1.0]
        for _ in range(bins):
            law = law @ step
            unfixed.append(float((law * weight)[1:-1].sum()))
        return np.clip(-np.diff(unfixed, append=0.0), 0, 1)


@lru_cache(maxsize=4)
def moran_laws(size: int, selection: float) -> ExactLaws:
    """The laws, shared by all who ask for them, so that each array is worked out once."""
    return ExactLaws(size, selection)
