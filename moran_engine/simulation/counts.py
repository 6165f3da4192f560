"""The number of A's along a two-type run that is too long to keep."""

import math

import numpy as np

from ..compiled import Array, kernel_of
from ..models import TwoType
from ..random import (
    ARROWS,
    CLOCK,
    Word,
    advance,
    arrival,
    arrow_of,
    generator_of,
    key_of,
    selective_threshold,
)


@kernel_of(lambda *_: math.inf)
def _count_path(
    seed: Word, run: int, size: int, k: int, threshold: Word, stride: int, path: Array
) -> int:
    fit = np.zeros(size, np.int32)
    for line in range(k):
        fit[line] = 1
    generator = generator_of(key_of(seed, run, ARROWS))
    clock = key_of(seed, run, CLOCK)
    count = 0
    for point in range(len(path)):
        path[point, 0], path[point, 1] = arrival(clock, count), k
        if k == 0 or k == size:
            return point + 1
        for _ in range(stride):
            generator, word = advance(generator)
            tail, head, selective = arrow_of(word, np.uint64(size), threshold)
            # The head stays A under a selective arrow from B. Bits keep the loop free of branches.
            new = fit[tail] | (fit[head] & selective)
            k += int(new) - int(fit[head])
            fit[head] = new
            count += 1
            if k == 0 or k == size:
                break
    return len(path)


def count_path(model: TwoType, seed: int, run: int, duration: float) -> tuple[Array, Array]:
    """Times and A-counts along a two-type run from positions 1..k, at a few hundred moments."""
    stride = max(1, int(duration * model.arrow_rate / 300))
    path = np.empty((700, 2))
    threshold = selective_threshold(model.selective_share)
    points = _count_path(np.uint64(seed), run, model.size, model.fit_count, threshold, stride, path)
    return path[:points, 0] / model.arrow_rate, path[:points, 1]
