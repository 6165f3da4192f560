"""The random numbers behind everything, keyed by (seed, run, purpose).

Arrows come from xoshiro256++ (Blackman and Vigna 2021), all else from SplitMix64 (Steele, Lea and
Flood 2014). Only integer and basic IEEE arithmetic is used, so a seed means the same on every
machine and with every numpy. Changing this file changes what saved seeds mean.
"""

import math
import secrets
from typing import Any

import numpy as np

from ..checks import MAX_RUNS, MAX_SEED, whole_number
from ..compiled import Array, high_product, kernel, kernel_of

Word = Any
Generator = tuple[Word, Word, Word, Word]

ARROWS, CLOCK, START, CONDITION, CONSTRUCTION, CONTINUATION, GRAPH, MARKS, START_COUNT = range(9)
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


def chosen_seed(seed: int | None) -> int:
    """The seed given, or a fresh one that is short enough to copy from a slide."""
    return secrets.randbelow(10**6) if seed is None else whole_number(seed, "The seed", 0, MAX_SEED)


def checked_run(run: int) -> int:
    return whole_number(run, "The run number", 0, MAX_RUNS)


def selective_threshold(share: float) -> Word:
    return np.uint64(int(share * 2.0**64))


@kernel
def word_at(key: Word, index: int) -> Word:
    """Output number `index` of SplitMix64 started at `key`."""
    word = np.uint64(key) + np.uint64(index + 1) * _GOLDEN
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@kernel
def key_of(seed: Word, run: int, purpose: int) -> Word:
    return word_at(word_at(word_at(seed, 0), run), purpose)


@kernel
def uniform_at(key: Word, index: int) -> float:
    """A uniform variate strictly between 0 and 1."""
    return (float(np.int64(word_at(key, index) >> np.uint64(12))) + 0.5) * 2.0**-52


@kernel
def generator_of(key: Word) -> Generator:
    return word_at(key, 0), word_at(key, 1), word_at(key, 2), word_at(key, 3)


@kernel
def advance(generator: Generator) -> tuple[Generator, Word]:
    """One step of xoshiro256++: the next state and the output."""
    a, b, c, d = generator
    total = a + d
    word = ((total << np.uint64(23)) | (total >> np.uint64(41))) + a
    c ^= a
    d ^= b
    turned = (d << np.uint64(45)) | (d >> np.uint64(19))
    return (a ^ d, b ^ c, c ^ (b << np.uint64(17)), turned), word


@kernel
def arrow_of(word: Word, size: Word, threshold: Word) -> tuple[Word, Word, bool]:
    """Read a word as a fraction in base N: tail and head (from 0), and whether it is selective."""
    rest = word * size
    return high_product(word, size), high_product(rest, size), rest * size < threshold


@kernel
def portable_log(value: float) -> float:
    """The natural logarithm by a fixed series, since system libraries differ in the last bit."""
    mantissa, exponent = math.frexp(value)
    if mantissa < 0.7071067811865476:
        mantissa, exponent = 2 * mantissa, exponent - 1
    ratio = (mantissa - 1) / (mantissa + 1)
    square, series = ratio * ratio, 0.0
    for odd in range(21, 0, -2):
        series = series * square + 1 / odd
    return 2 * ratio * series + exponent * 0.6931471805599453


@kernel
def shuffle_front(items: Array, count: int, key: Word) -> None:
    """Move a uniform ordered sample of `count` items to the front."""
    for index in range(count):
        left = np.uint64(len(items) - index)
        other = index + np.int64(high_product(word_at(key, index), left))
        items[index], items[other] = items[other], items[index]


@kernel_of(lambda _key, count, _exponential: 4 * count)
def _uniforms(key: Word, count: int, exponential: bool) -> Array:
    values = np.empty(count)
    for index in range(count):
        value = uniform_at(key, index)
        values[index] = -portable_log(value) if exponential else value
    return values


class RandomStream:
    """A sequence of draws for one purpose of one run."""

    def __init__(self, seed: int, run: int, purpose: int) -> None:
        self._key = np.uint64(key_of(np.uint64(seed), run, purpose))
        self._draws = 0

    def key(self) -> Word:
        self._draws += 1
        return np.uint64(word_at(self._key, self._draws))

    def uniforms(self, count: int) -> Array:
        return _uniforms(self.key(), count, False)

    def exponentials(self, count: int) -> Array:
        return _uniforms(self.key(), count, True)

    def index(self, weights: Array) -> int:
        """An index drawn in proportion to `weights`."""
        cumulative = np.cumsum(weights)
        return int(np.searchsorted(cumulative, self.uniforms(1)[0] * cumulative[-1]))

    def positions(self, first: int, last: int, count: int) -> tuple[int, ...]:
        """`count` distinct positions of first..last, in the order drawn."""
        items = np.arange(first, last + 1, dtype=np.int16)
        shuffle_front(items, count, self.key())
        return tuple(items[:count].tolist())
