"""How sure an estimate is, and whether counts speak against a law."""

import numpy as np
from numpy.typing import ArrayLike

from ..compiled import Array

# By Ville's inequality a true law reaches this evidence in at most one batch in a thousand,
# however often the batch is looked at.
ALARM = 1000.0


def interval(counts: ArrayLike, runs: int | Array) -> tuple[Array, Array]:
    """Clopper-Pearson 95% intervals, which hold for rare and unseen outcomes too."""
    from scipy.special import betaincinv

    hits = np.asarray(counts, float)
    misses = runs - hits
    low = np.where(hits > 0, betaincinv(np.maximum(hits, 1), misses + 1, 0.025), 0.0)
    high = np.where(misses > 0, betaincinv(hits + 1, np.maximum(misses, 1), 0.975), 1.0)
    return low, high


def disagrees(counts: Array, runs: int, exact: Array) -> bool:
    """Whether the counts rule out these probabilities, by a test that may be watched continuously.

    Each count has a likelihood ratio against beta mixtures around its probability. Their mean is
    a martingale of mean one under the law, even where the counts depend on each other.
    """
    from scipy.special import betaln, logsumexp

    chance = np.clip(exact, 1e-300, 1 - 1e-16)
    misses = runs - counts
    strength = np.array([[2.0], [200.0], [20_000.0]])
    a, b = strength * chance + 0.5, strength * (1 - chance) + 0.5
    ratios = betaln(a + counts, b + misses) - betaln(a, b)
    ratios -= counts * np.log(chance) + misses * np.log1p(-chance)
    return bool(logsumexp(ratios) - np.log(ratios.size) > np.log(ALARM))
