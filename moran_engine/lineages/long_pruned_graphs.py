"""The pruned lookdown graph through independent fields of events, for the law of its levels."""

import math

import numpy as np

from ..compiled import Array, kernel_of
from ..events import BENEFICIAL, DELETERIOUS
from ..models import Model
from ..random import GRAPH, Word, advance, arrow_of, generator_of, key_of, selective_threshold
from .pruning import prune_upwards

# In units of N. Two levels merge at rate 2/N, so the start is forgotten up to about e^-12.
_DURATION = 6


def events_per_graph(model: Model) -> int:
    return math.ceil(model.expected_events(_DURATION * model.size))


@kernel_of(lambda *_: math.inf)
def _count_levels(
    seed: Word, first: int, last: int, events: int, thresholds: Array, counts: Array
) -> None:
    """`thresholds` decide whether an event is a mark, an arrow selective and a mark beneficial."""
    size = np.uint64(len(counts))
    tail, head = np.empty(events, np.int16), np.empty(events, np.int16)
    kind, effects = np.empty(events, np.uint8), np.empty(events, np.uint8)
    immune, unkept = np.ones(events + 1, np.int16), np.empty((0, 3), np.int32)
    for run in range(first, last):
        generator = generator_of(key_of(seed, run, GRAPH))
        for index in range(events):
            generator, word = advance(generator)
            is_mark = word < thresholds[0]
            generator, word = advance(generator)
            start, end, chosen = arrow_of(word, size, thresholds[2 if is_mark else 1])
            tail[index], head[index] = np.int64(end if is_mark else start) + 1, np.int64(end) + 1
            kind[index] = (BENEFICIAL if chosen else DELETERIOUS) if is_mark else int(chosen)
        level = np.zeros(len(counts), np.int16)
        level[0] = 1
        prune_upwards(tail, head, kind, level, effects, immune, unkept)
        counts[level.max() - 1] += 1


def level_counts(model: Model, seed: int, runs: range) -> Array:
    """How many of these graphs have n levels far back in time, for n = 1..N."""
    shares = (1 / (1 + model.arrows_per_mark), model.selective_share, model.beneficial_share)
    thresholds = np.array([selective_threshold(min(one, math.nextafter(1, 0))) for one in shares])
    counts = np.zeros(model.size, np.int64)
    events = events_per_graph(model)
    _count_levels(np.uint64(seed), runs.start, runs.stop, events, thresholds, counts)
    return counts
