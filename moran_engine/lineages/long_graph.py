"""The selection graph through an endless field of arrows, for the law of its line count."""

import math
from dataclasses import dataclass

import numpy as np

from ..compiled import Array, kernel_of
from ..models import Model
from ..random import (
    GRAPH,
    RandomStream,
    Word,
    advance,
    arrow_of,
    generator_of,
    portable_log,
    selective_threshold,
    uniform_at,
)


@kernel_of(lambda *_: math.inf)
def _trace_long_graph(
    arrow_key: Word, clock_key: Word, threshold: Word, count: int, traced: Array, durations: Array
) -> None:
    generator = generator_of(arrow_key)
    size = np.uint64(len(traced))
    lines = 0
    for line in traced:
        lines += line
    for index in range(count):
        durations[lines - 1] -= portable_log(uniform_at(clock_key, index))
        generator, word = advance(generator)
        tail, head, selective = arrow_of(word, size, threshold)
        if traced[head] and tail != head:
            if selective:
                lines += 1
            if traced[tail]:
                lines -= 1
            traced[head] = selective
            traced[tail] = True


@dataclass(frozen=True, eq=False)
class LongGraph:
    """One selection graph through an endless field of arrows, regardless of fixation.

    `durations[n-1]` is the time that it has spent with n lines.
    """

    model: Model
    seed: int
    traced: Array
    durations: Array
    arrows: int = 0

    @classmethod
    def start(cls, model: Model, seed: int) -> "LongGraph":
        """The graph of position 1, before any arrow."""
        return cls(model, seed, np.arange(model.size) == 0, np.zeros(model.size))

    def grown(self, count: int) -> "LongGraph":
        """The graph traced through `count` more arrows."""
        stream = RandomStream(self.seed, self.arrows, GRAPH)
        traced = self.traced.copy()
        waits = np.zeros(self.model.size)
        threshold = selective_threshold(self.model.selective_share)
        _trace_long_graph(stream.key(), stream.key(), threshold, count, traced, waits)
        durations = self.durations + waits / self.model.arrow_rate
        return LongGraph(self.model, self.seed, traced, durations, self.arrows + count)
