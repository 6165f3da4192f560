"""The endless arrows that (seed, run) stands for. They are the same in every model."""

import numpy as np

from ..compiled import Array, kernel_of
from ..events import Arrows
from ..models import Model
from ..random import (
    ARROWS,
    CLOCK,
    Word,
    advance,
    arrivals,
    arrow_of,
    generator_of,
    key_of,
    selective_threshold,
)


@kernel_of(lambda _key, _size, _threshold, time: 4 * len(time))
def _draw(key: Word, size: int, threshold: Word, time: Array) -> tuple[Array, Array, Array, int]:
    """Draw an arrow for each time, and close up the gaps that self-arrows leave."""
    tails, heads = np.empty(len(time), np.int16), np.empty(len(time), np.int16)
    kinds = np.empty(len(time), np.uint8)
    generator = generator_of(key)
    kept = 0
    for index in range(len(time)):
        generator, word = advance(generator)
        tail, head, selective = arrow_of(word, np.uint64(size), threshold)
        tails[kept], heads[kept], kinds[kept] = np.int64(tail) + 1, np.int64(head) + 1, selective
        time[kept] = time[index]
        # A self-arrow is overwritten by the next. A branch would be mispredicted at small N.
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
