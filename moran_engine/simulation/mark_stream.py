"""The marks of mutation that fall among the arrows of (seed, run)."""

import math

import numpy as np

from ..compiled import Array, kernel_of
from ..events import BENEFICIAL, DELETERIOUS, NEW_ALLELE, Arrows, EventLog
from ..models import Model
from ..random import MARKS, Word, key_of, mark_gap, mark_of


@kernel_of(lambda _key, _size, _gap, _beneficial, count: 15 * count)
def _draw(
    key: Word, size: int, mean_gap: float, beneficial: float, count: int
) -> tuple[Array, Array, Array]:
    clock, lines, kinds = np.empty(count), np.empty(count, np.int16), np.empty(count, np.uint8)
    now = 0.0
    for number in range(count):
        now += mean_gap * mark_gap(key, number)
        line, is_beneficial = mark_of(key, number, size, beneficial)
        clock[number], lines[number] = now, line + 1
        kinds[number] = BENEFICIAL if is_beneficial else DELETERIOUS
    return clock, lines, kinds


def marks_between(model: Model, key: Word, start: float, end: float) -> Arrows:
    if not model.mark_rate:
        return Arrows.of([])
    mean = (end - start) * model.mark_rate
    count = int(mean + 4 * math.sqrt(mean)) + 16
    while True:
        clock, lines, kinds = _draw(
            np.uint64(key), model.size, model.arrows_per_mark, model.beneficial_share, count
        )
        if model.has_alleles:
            kinds[:] = NEW_ALLELE
        with np.errstate(over="ignore"):
            time = start + clock / model.arrow_rate
        if time[-1] > end:
            return Arrows(time, lines, lines, kinds).take(time <= end)
        count *= 2


def with_marks(log: EventLog, model: Model, seed: int, run: int) -> EventLog:
    """A log of the seed's arrows, with its marks among them if the model has mutation."""
    if not model.mutates:
        return log
    marks = marks_between(model, key_of(np.uint64(seed), run, MARKS), 0.0, log.end_time)
    return EventLog(log.events.joined(marks), log.end_time)
