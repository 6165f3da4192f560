"""Ordinary runs: the arrows of (seed, run), as far as they are wanted."""

import numpy as np

from ..checks import MAX_REALISATION_SIZE, size_within
from ..compiled import Array, kernel
from ..events import Arrows
from ..models.catalogue import Model, TypedModel
from ..origin import Origin
from ..random.clock import arrival, arrivals
from ..random.stream import (
    ARROWS,
    CLOCK,
    Word,
    advance,
    arrow_of,
    generator_of,
    key_of,
    selective_threshold,
)
from ..realisation import Realisation
from .batch import play
from .outcomes import place_at_random

_CANDIDATES = 60


@kernel
def _draw(key: Word, size: int, threshold: Word, time: Array) -> tuple[Array, Array, Array, int]:
    """Draw an arrow for each time, and close up the gaps that self-arrows leave."""
    tails, heads = np.empty(len(time), np.int16), np.empty(len(time), np.int16)
    kinds = np.empty(len(time), np.uint8)
    generator, kept = generator_of(key), 0
    for index in range(len(time)):
        generator, word = advance(generator)
        tail, head, selective = arrow_of(word, np.uint64(size), threshold)
        tails[kept], heads[kept], kinds[kept] = np.int64(tail) + 1, np.int64(head) + 1, selective
        time[kept] = time[index]
        kept += tail != head
    return tails, heads, kinds, kept


def arrows_at(time: Array, key: Word, size: int, selective_share: float) -> Arrows:
    """Uniform arrows at these times, without self-arrows. `time` is overwritten."""
    tail, head, kind, kept = _draw(np.uint64(key), size, selective_threshold(selective_share), time)
    return Arrows(time[:kept], tail[:kept], head[:kept], kind[:kept])


def stream_arrows(model: Model, seed: int, run: int, count: int) -> Arrows:
    """The first `count` arrows of (seed, run), less the self-arrows among them."""
    word = np.uint64(seed)
    time = arrivals(np.uint64(key_of(word, run, CLOCK)), count)
    time /= model.arrow_rate
    return arrows_at(time, key_of(word, run, ARROWS), model.size, model.selective_share)


def starting_types(model: Model, seed: int, run: int) -> str | None:
    if not isinstance(model, TypedModel):
        return None
    if model.types is not None:
        return model.types
    fit = np.empty(model.size, np.int32)
    place_at_random(fit, model.fit_count, np.uint64(seed), run)
    return "".join("BA"[value] for value in fit)


def ordinary_run(model: Model, seed: int, run: int, how: str = "simulated") -> Realisation:
    """Run `run` of a seed, to fixation."""
    size_within(model.size, MAX_REALISATION_SIZE, "a realisation")
    outcomes = play(model, seed, range(run, run + 1))
    assert outcomes is not None
    arrows = stream_arrows(model, seed, run, int(outcomes.arrows[0]))
    return Realisation(model, arrows, Origin(how, seed, run), starting_types(model, seed, run))


def demonstration_run(model: Model, seed: int) -> Realisation:
    """A run of the seed, marked as picked, that fits on the screen and has something to show."""
    if model.size > 12:
        return ordinary_run(model, seed, 0)
    outcomes = play(model, seed, range(_CANDIDATES))
    assert outcomes is not None
    dullness = np.abs(outcomes.arrows - 3.6 * model.size) + 8 * (outcomes.selective_count == 0)
    return ordinary_run(model, seed, int(dullness.argmin()), "picked")


def long_run(model: Model, seed: int, run: int, count: int) -> Realisation:
    """The same run for `count` arrows, whether or not it fixes before."""
    arrows = stream_arrows(model, seed, run, count)
    types = starting_types(model, seed, run)
    return Realisation(model, arrows, Origin("extended", seed, run), types)


@kernel
def _count_path(
    seed: Word, run: int, size: int, k: int, threshold: Word, stride: int, path: Array
) -> int:
    fit = np.zeros(size, np.int32)
    for line in range(k):
        fit[line] = 1
    generator, clock = generator_of(key_of(seed, run, ARROWS)), key_of(seed, run, CLOCK)
    count = 0
    for point in range(len(path)):
        path[point, 0], path[point, 1] = arrival(clock, count), k
        if k == 0 or k == size:
            return point + 1
        for _ in range(stride):
            generator, word = advance(generator)
            tail, head, selective = arrow_of(word, np.uint64(size), threshold)
            new = fit[tail] | (fit[head] & selective)
            k += int(new) - int(fit[head])
            fit[head] = new
            count += 1
            if k == 0 or k == size:
                break
    return len(path)


def count_path(model: TypedModel, seed: int, run: int, duration: float) -> tuple[Array, Array]:
    """Times and A-counts along a two-type run from positions 1..k, at a few hundred moments."""
    stride = max(1, int(duration * model.arrow_rate / 300))
    path = np.empty((700, 2))
    threshold = selective_threshold(model.selective_share)
    points = _count_path(np.uint64(seed), run, model.size, model.fit_count, threshold, stride, path)
    return path[:points, 0] / model.arrow_rate, path[:points, 1]
