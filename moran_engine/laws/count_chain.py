"""The number of A's as a chain that steps up and down, with mutation or without."""

import math

import numpy as np

from ..compiled import Array

_SERIES_TERMS = 20


def count_rates(size: int, selection: float, gain: float, loss: float) -> tuple[Array, Array]:
    """The rates up and down from k = 0..N. A line becomes A at the rate `gain`, and B at `loss`."""
    k = np.arange(size + 1.0)
    mixed = k * (size - k) / size
    return (1 + selection) * mixed + (size - k) * gain, mixed + k * loss


def transition_matrix(up: Array, down: Array, duration: float) -> Array:
    """Row k has the law of the count after this time, from k."""
    fastest = float((up + down).max()) or 1.0
    halvings = max(0, math.ceil(math.log2(fastest) + math.log2(duration)))
    # Shifted by the fastest rate, the generator has no negative entry, so nothing cancels.
    shifted = np.diag(fastest - (up + down)) + np.diag(up[:-1], 1) + np.diag(down[1:], -1)
    shifted *= math.ldexp(duration, -halvings)
    term, transition = np.eye(len(up)), np.eye(len(up))
    for power in range(1, _SERIES_TERMS):
        term = term @ shifted / power
        transition += term
    for _ in range(halvings):
        transition /= transition.sum(axis=1, keepdims=True)
        transition = transition @ transition
    stochastic: Array = transition / transition.sum(axis=1, keepdims=True)
    return stochastic
