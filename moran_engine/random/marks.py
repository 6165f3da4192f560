"""The marks of mutation that (seed, run) stands for. They have a key of their own, so that the
arrows are the same with and without them.
"""

import numpy as np

from ..compiled import high_product, kernel
from .stream import Word, portable_log, uniform_at, word_at


@kernel
def mark_gap(key: Word, number: int) -> float:
    """The wait for mark `number`, counted from 0, at unit rate."""
    return -portable_log(uniform_at(key, 3 * number))


@kernel
def mark_of(key: Word, number: int, size: int, beneficial: float) -> tuple[int, bool]:
    """Its line, from 0, and whether it is beneficial."""
    line = high_product(word_at(key, 3 * number + 1), np.uint64(size))
    return int(np.int64(line)), uniform_at(key, 3 * number + 2) < beneficial
