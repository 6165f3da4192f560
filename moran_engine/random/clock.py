"""The times of a unit-rate Poisson process, any one of which is known in logarithmic time.

Arrivals 256, 512, 1024, ... are set by gamma variates, and each interval is then halved again and
again by beta variates. So a batch gets the very fixation time of `simulate` without timing every
arrow, and arrow m falls at the same time in every model.
"""

import math

import numpy as np

from ..compiled import Array, kernel, kernel_of
from .stream import Word, portable_log, uniform_at, word_at

_FIRST_BLOCK = 256


@kernel
def _normal(key: Word, draw: int) -> tuple[float, int]:
    """A normal variate by the ratio of uniforms (Leva 1992), and the next unused draw."""
    while True:
        u, v = uniform_at(key, draw), 1.7156 * (uniform_at(key, draw + 1) - 0.5)
        draw += 2
        x, y = u - 0.449871, abs(v) + 0.386595
        bound = x * x + y * (0.196 * y - 0.25472 * x)
        if bound < 0.27597 or (bound < 0.27846 and v * v < -4 * u * u * portable_log(u)):
            return v / u, draw


@kernel
def _gamma(key: Word, shape: int) -> float:
    """A gamma variate (Marsaglia and Tsang 2000)."""
    centre, draw = shape - 1 / 3, 0
    while True:
        normal, draw = _normal(key, draw)
        root = 1 + normal / math.sqrt(9 * centre)
        uniform, draw = uniform_at(key, draw), draw + 1
        cube, square = root * root * root, normal * normal
        if root > 0 and (
            uniform < 1 - 0.0331 * square * square
            or portable_log(uniform) < square / 2 + centre * (1 - cube + portable_log(cube))
        ):
            return centre * cube


@kernel
def _symmetric_beta(key: Word, shape: int) -> float:
    """A Beta(shape, shape) variate, by rejection from the normal law that lies above it."""
    if shape == 1:
        return uniform_at(key, 0)
    if shape == 2:
        a, b, c = uniform_at(key, 0), uniform_at(key, 1), uniform_at(key, 2)
        return max(min(a, b), min(max(a, b), c))
    power, draw = shape - 1.0, 0
    while True:
        normal, draw = _normal(key, draw)
        offset = normal / math.sqrt(2 * power)
        uniform, draw = uniform_at(key, draw), draw + 1
        square = offset * offset
        if square < 1 and (
            (1 - uniform) * 2 * (1 - square) > power * square * square
            or portable_log(uniform) < power * (portable_log(1 - square) + square)
        ):
            return (1 + offset) / 2


@kernel
def arrival(key: Word, number: int) -> float:
    """The time of arrival `number`, counted from 1."""
    if number == 0:
        return 0.0
    low, high = 0, _FIRST_BLOCK
    early, late = 0.0, _gamma(word_at(key, high), high)
    while high < number:
        low, high = high, 2 * high
        early, late = late, late + _gamma(word_at(key, high), low)
    while high != number:
        middle = (low + high) // 2
        time = early + (late - early) * _symmetric_beta(word_at(key, middle), middle - low)
        if number <= middle:
            high, late = middle, time
        else:
            low, early = middle, time
    return late


@kernel_of(lambda _key, count: 12 * count)
def arrivals(key: Word, count: int) -> Array:
    """The times of arrivals 1..count, each equal to what `arrival` gives."""
    times = np.zeros(count + 1)
    step = 1
    while 2 * step <= count:
        step *= 2
    while step:
        for number in range(step, count + 1, 2 * step):
            if number == step or number + step > count:
                times[number] = arrival(key, number)
            else:
                early, late = times[number - step], times[number + step]
                times[number] = early + (late - early) * _symmetric_beta(word_at(key, number), step)
        step //= 2
    return times[1:]


@kernel
def walk_towards(
    key: Word, time: float, passed: int, early: float, depth: int, numbers: Array, times: Array
) -> tuple[int, float, int]:
    """From arrival `passed`, at `early`, go on to the last arrival that is not after `time`.

    `numbers` and `times` are a stack, `depth` deep, of the later arrivals that are known already.
    Returns the new `passed`, `early` and `depth`. A depth of 0 means that it has only reached the
    end of a block, and has to be called again: a far time would otherwise never be reached.
    """
    while depth and times[depth - 1] <= time:
        depth -= 1
        passed, early = int(numbers[depth]), float(times[depth])
    if depth == 0:
        high = 2 * passed if passed else _FIRST_BLOCK
        late = early + _gamma(word_at(key, high), high - passed)
        if late <= time:
            return high, late, 0
        numbers[0], times[0], depth = high, late, 1
    while numbers[depth - 1] - passed > 1:
        middle = (passed + int(numbers[depth - 1])) // 2
        part = _symmetric_beta(word_at(key, middle), middle - passed)
        moment = early + (float(times[depth - 1]) - early) * part
        if moment <= time:
            passed, early = middle, moment
        else:
            numbers[depth], times[depth] = middle, moment
            depth += 1
    return passed, early, depth
