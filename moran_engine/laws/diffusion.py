"""The diffusion limit: N → ∞ with Ns → σ, and time in units of N."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..checks import MAX_SELECTION, MAX_THEORY_SIZE, real_number, whole_number
from ..compiled import Array
from ..errors import MoranError, quoted

_MAX_SIGMA = MAX_SELECTION * MAX_THEORY_SIZE
MAX_TERMS = 10**8
# A grid made by adding steps may pass 1 by this much.
_ROUNDING = 1e-12


def _fractions(values: object, name: str) -> Array:
    """One number or an array of them, all from 0 to 1."""
    try:
        given = np.asarray(values)
        fractions = given.astype(float) if given.dtype.kind in "iufO" else np.array(np.nan)
    except (TypeError, ValueError, OverflowError):
        fractions = np.array(np.nan)
    if not np.all((fractions >= -_ROUNDING) & (fractions <= 1 + _ROUNDING)):
        raise MoranError(
            f"{name} must be between 0 and 1, not {quoted(values)}. It is a part of N, not a count."
        )
    return np.asarray(np.clip(fractions, 0, 1))


def _checked_terms(terms: int) -> int:
    return whole_number(terms, "The number of terms", 0, MAX_TERMS)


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
    """The exact laws in the limit of large N, with σ = Ns held.

    Frequencies and places are parts of N, from 0 to 1: one number, or an array of them. `terms`
    says for how many values n = 0, 1, ... a law is wanted.

    Args:
        sigma: The scaled selection strength σ, from 0 to 1e9.

    Example:
        >>> round(float(DiffusionLimit(2).fixation(0.5)), 4)
        0.7311
    """

    sigma: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "sigma", real_number(self.sigma, "σ"))
        if not 0 <= self.sigma <= _MAX_SIGMA:
            raise MoranError(f"σ must be between 0 and {_MAX_SIGMA:g}, not {self.sigma}.")

    def fixation(self, frequency: ArrayLike) -> Array:
        """Kimura's h(x), the probability that A fixes from the `frequency` x."""
        x = _fractions(frequency, "The frequency")
        values: Array = x * _mean_decay(self.sigma * x) / _mean_decay(np.array(self.sigma))
        return values

    def loss(self, frequency: ArrayLike) -> Array:
        """1 - h(x), the probability that A is lost from the `frequency` x."""
        x = _fractions(frequency, "The frequency")
        values: Array = np.exp(-self.sigma * x) * self.fixation(1 - x)
        return values

    def ancestor_density(self, place: ArrayLike) -> Array:
        """The density of I/N at `place`."""
        values: Array = np.exp(-self.sigma * _fractions(place, "The place I/N"))
        return values / float(_mean_decay(np.array(self.sigma)))

    def selective_count(self, terms: int) -> Array:
        """P(Y = n), for n = 0..terms-1."""
        return self._law_of_count(np.arange(_checked_terms(terms)))

    def _law_of_count(self, n: Array) -> Array:
        scale = -math.log(_mean_decay(np.array(self.sigma)))
        values: Array = _poisson(self.sigma, n, scale) / (n + 1)
        return values

    def coefficients(self, terms: int) -> Array:
        """a_n = P(Y ≥ n), for n = 0..terms-1."""
        terms = _checked_terms(terms)
        reach = 40 * math.sqrt(self.sigma) + 200
        if terms < self.sigma - reach:
            return np.ones(terms)
        n = np.arange(int(max(terms, self.sigma) + reach))
        law = self._law_of_count(n)
        tails = np.cumsum(law[::-1])[::-1]
        values: Array = tails[:terms] / tails[0]
        return values

    def selective_count_given(self, place: float, terms: int) -> Array:
        """P(Y = n | I/N = place), for n = 0..terms-1."""
        place = float(_fractions(real_number(place, "The place I/N"), "The place I/N"))
        return _poisson(self.sigma * (1 - place), np.arange(_checked_terms(terms)))
