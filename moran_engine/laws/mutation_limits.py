"""The two limits of the equilibrium with mutation, as N grows."""

import math

import numpy as np

from ..compiled import Array


def wright_density(frequency: Array, sigma: float, theta: float, beneficial: float) -> Array:
    """The density of A's frequency, with σ = Ns and θ = Nu held fixed. It needs 0 < ν < 1."""
    first, second = theta * beneficial, theta * (1 - beneficial)
    # The integral is a beta function times Kummer's series, whose terms fall off past j = σ.
    j = np.arange(int(sigma + 12 * math.sqrt(sigma)) + 40 if sigma else 0)
    terms = np.append(0, np.cumsum(np.log(sigma * (first + j) / (theta + j) / (j + 1))))
    log_beta = math.lgamma(first) + math.lgamma(second) - math.lgamma(theta)
    shape = (first - 1) * np.log(frequency) + (second - 1) * np.log1p(-frequency)
    density: Array = np.exp(shape + sigma * frequency - log_beta - np.logaddexp.reduce(terms))
    return density


def deterministic_unfit(selection: float, mutation: Array, beneficial: float) -> Array:
    """B's frequency, with s and u held fixed. In this form the root also holds at s = 0."""
    root = np.sqrt((selection - mutation) ** 2 + 4 * beneficial * mutation * selection)
    frequency: Array = 2 * mutation * (1 - beneficial) / (selection + mutation + root)
    return frequency
