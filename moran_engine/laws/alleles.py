"""The exact laws of the alleles model: Kingman's coalescent, and Ewens' sampling formula."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..checks import mutation_rate, population_size, whole_number
from ..compiled import Array, frozen
from ..errors import MoranError, quoted

_BLOCK = 128
_NEGLIGIBLE = 1e-150
# Before this part of the mean time, the alternating series loses its digits, and its value is 0.
_EARLIEST = 0.015
_SERIES_TERMS = 80

# A law on the whole numbers, from the first value that matters.
_Law = tuple[int, Array]


def _trimmed(first: int, law: Array) -> _Law:
    kept = np.flatnonzero(law > _NEGLIGIBLE)
    return first + int(kept[0]), law[kept[0] : kept[-1] + 1]


def _sum_of_indicators(chances: Array, misses: Array) -> _Law:
    """Block by block, and then pair by pair. Nothing is subtracted, so the tails stay exact."""
    spare = -len(chances) % _BLOCK
    hit = np.append(chances, np.zeros(spare)).reshape(-1, _BLOCK).T
    miss = np.append(misses, np.ones(spare)).reshape(-1, _BLOCK).T
    blocks = np.zeros((_BLOCK + 1, hit.shape[1]))
    blocks[0] = 1
    for done in range(_BLOCK):
        moved = blocks[: done + 1] * hit[done]
        blocks[: done + 1] *= miss[done]
        blocks[1 : done + 2] += moved
    laws = [_trimmed(0, law) for law in blocks.T]
    while len(laws) > 1:
        pairs = zip(laws[::2], laws[1::2], strict=False)
        joined = [_trimmed(a[0] + b[0], np.convolve(a[1], b[1])) for a, b in pairs]
        laws = joined + laws[2 * len(joined) :]
    return laws[0]


@dataclass(frozen=True)
class AlleleLaws:
    """The laws of a whole population in equilibrium, under drift and mutation to new alleles.

    They hold at finite N. A sample of n lines has those of `AlleleLaws(n, θ/n)`, with its times
    multiplied by N/n.

    Args:
        size: The number N of individuals, up to 1,000,000.
        mutation: The rate u of marks on each line, from 0 to 1,000.

    Example:
        >>> laws = AlleleLaws(size=4, mutation=0.25)
        >>> laws.site_spectrum.round(3).tolist(), laws.mean_time, round(laws.ewens([2, 1, 1]), 3)
        ([1.0, 0.5, 0.333], 3.0, 0.25)
    """

    size: int
    mutation: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", population_size(self.size))
        object.__setattr__(self, "mutation", mutation_rate(self.mutation))

    @property
    def theta(self) -> float:
        """The scaled mutation rate θ = Nu."""
        return self.size * self.mutation

    @cached_property
    def allele_count(self) -> Array:
        """The probability of 1..N different alleles. One below 1e-140 may be given as 0."""
        earlier = np.arange(1.0, self.size)
        law = np.zeros(self.size)
        totals = self.theta + earlier
        first, part = _sum_of_indicators(
            np.append(0, self.theta / totals), np.append(1, earlier / totals)
        )
        law[first : first + len(part)] = part
        return frozen(law)

    @property
    def site_spectrum(self) -> Array:
        """The mean number of mutations that just i of the lines carry, for i = 1..N-1."""
        return frozen(self.theta / np.arange(1, self.size))

    @property
    def mean_time(self) -> float:
        """The mean time back to the common ancestor."""
        return self.size - 1.0

    @property
    def waiting_times(self) -> Array:
        """The mean time for which there are j lineages, for j = 2..N."""
        lineages = np.arange(2.0, self.size + 1)
        return frozen(self.size / (lineages * (lineages - 1)))

    @property
    def heterozygosity(self) -> float:
        """The probability that two distinct lines hold different alleles."""
        return self.theta / (1 + self.theta)

    def ancestor_within(self, time: ArrayLike) -> Array:
        """The probability that the common ancestor lived at most this long ago, to within 1e-12.

        Args:
            time: One time or several, in the model's unit.
        """
        scaled = np.maximum(np.asarray(time, float), 0) / self.size
        j = np.arange(2, min(self.size, _SERIES_TERMS) + 1)
        ratios = np.cumprod((self.size - j + 1) / (self.size + j - 1))
        terms = (-1.0) ** j * (2 * j - 1) * ratios * np.exp(-np.multiply.outer(scaled, j * (j - 1)))
        too_early = (scaled < _EARLIEST) & (self.size > _SERIES_TERMS)
        return np.where(too_early, 0.0, np.clip(1 - terms.sum(axis=-1), 0, 1))

    def ewens(self, counts: Iterable[int]) -> float:
        """The probability that a sample falls into alleles of just these sizes.

        Args:
            counts: How many lines hold each allele, in any order. Their sum is the sample's size.
        """
        if not np.iterable(counts):
            raise MoranError(f"The counts must be a list such as [3, 1], not {quoted(counts)}.")
        sizes = [whole_number(count, "An allele's count", 1, self.size) for count in counts]
        sampled = whole_number(sum(sizes), "The sample's size", 1, self.size)
        if not self.theta:
            return float(len(sizes) == 1)
        logarithm = math.lgamma(sampled + 1) + len(sizes) * math.log(self.theta)
        logarithm -= float(np.log(self.theta + np.arange(sampled)).sum())
        for size, alleles in Counter(sizes).items():
            logarithm -= alleles * math.log(size) + math.lgamma(alleles + 1)
        return math.exp(logarithm)


shared_allele_laws = lru_cache(maxsize=8)(AlleleLaws)
