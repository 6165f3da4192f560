"""The diffusion limit: N → ∞ with Ns → σ, and time in units of N."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .checks import MAX_SELECTION, MAX_THEORY_SIZE, MoranError
from .compiled import Array

_MAX_SIGMA = MAX_SELECTION * MAX_THEORY_SIZE


def _mean_decay(rate: Array) -> Array:
    """(1 - exp(-rate)) / rate, which is 1 at 0."""
    safe = np.where(rate > 0, rate, 1.0)
    return np.where(rate > 0, -np.expm1(-safe) / safe, 1.0)


def _poisson(mean: float, counts: Array, scale: float = 0.0) -> Array:
    """Poisson probabilities times exp(scale)."""
    from scipy.special import gammaln, xlogy

    logarithm = xlogy(counts, mean) - mean - gammaln(counts + 1)
    large = counts > 1000
    if mean > 0 and large.any():
        # Stirling's series keeps the three large terms above from cancelling.
        n = counts[large].astype(float)
        deviance = n * np.log1p((n - mean) / max(mean, 1e-290)) + (mean - n)
        logarithm[large] = -deviance - np.log(2 * np.pi * n) / 2 - 1 / (12 * n) + 1 / (360 * n**3)
    probabilities: Array = np.exp(logarithm + scale)
    return probabilities


@dataclass(frozen=True)
class DiffusionLimit:
    """The limit laws for the scaled selection strength `sigma`."""

    sigma: float

    def __post_init__(self) -> None:
        if not 0 <= self.sigma <= _MAX_SIGMA:
            raise MoranError(f"σ must be between 0 and {_MAX_SIGMA:g}, not {self.sigma}.")

    def fixation(self, frequency: ArrayLike) -> Array:
        """Kimura's h(x), which is also the distribution function of I/N."""
        x = np.asarray(frequency, float)
        values: Array = x * _mean_decay(self.sigma * x) / _mean_decay(np.array(self.sigma))
        return values

    def loss(self, frequency: ArrayLike) -> Array:
        """1 - h(x)."""
        x = np.asarray(frequency, float)
        values: Array = np.exp(-self.sigma * x) * self.fixation(1 - x)
        return values

    def ancestor_density(self, place: ArrayLike) -> Array:
        """The density of I/N."""
        values: Array = np.exp(-self.sigma * np.asarray(place, float))
        return values / float(_mean_decay(np.array(self.sigma)))

    def selective_count(self, terms: int) -> Array:
        """P(Y = n), for n = 0..terms-1."""
        n = np.arange(terms)
        scale = -math.log(_mean_decay(np.array(self.sigma)))
        values: Array = _poisson(self.sigma, n, scale) / (n + 1)
        return values

    def coefficients(self, terms: int) -> Array:
        """a_n = P(Y ≥ n), for n = 0..terms-1."""
        reach = 40 * math.sqrt(self.sigma) + 200
        if terms < self.sigma - reach:
            return np.ones(terms)
        law = self.selective_count(int(max(terms, self.sigma) + reach))
        tails = np.cumsum(law[::-1])[::-1]
        values: Array = tails[:terms] / tails[0]
        return values

    def selective_count_given(self, place: float, terms: int) -> Array:
        """P(Y = n | I/N = place), for n = 0..terms-1."""
        return _poisson(self.sigma * (1 - place), np.arange(terms))
