"""The labelled model, and its fast loop, which finds the targets as it goes."""

from dataclasses import dataclass

import numpy as np

from ..compiled import Array, kernel, kernel_of
from ..laws import ExactLaws, moran_laws
from ..random import (
    ARROWS,
    CLOCK,
    Generator,
    Word,
    advance,
    arrival,
    arrow_of,
    generator_of,
    key_of,
    selective_threshold,
)
from .base import Feature, Model, States
from .outcomes import CANCELLED, MAX_TARGET_SET_SIZE, Outcomes, playing_steps
from .rule import Rule, tail_is_fitter

# Fixation is absorbing, so it is enough to look for it after each stretch of arrows.
_STRETCH = 64
_RECORDS_FULL = -2


@dataclass(frozen=True)
class Labelled(Model):
    """The labelled Moran model: line i starts with label i, and a lower label is fitter.

    A selective arrow acts if its tail has a lower label than its head.

    Args:
        size: The number N of individuals.
        selection: The selection strength s, from 0 to 1,000. Each line sends neutral arrows at
            rate 1 and selective ones at rate s, which sets the unit of time.

    Example:
        >>> Labelled(size=8, selection=0.25).sigma
        2.0
    """

    name = "labelled"
    states = States.LABELS
    rule = Rule(
        tail_is_fitter,
        "its tail's label is below its head's",
        lambda tail, head: f"label {tail} beats label {head}",
        lambda tail, head: f"label {tail} at its tail is not below label {head} at its head",
    )
    allows = frozenset({Feature.CONDITIONING, Feature.TARGETS, Feature.CONSTRUCTION, Feature.SHIFT})

    @property
    def laws(self) -> ExactLaws:
        return moran_laws(self.size, self.selection)

    def play(self, seed: int, runs: range, cancel: Array) -> Outcomes | None:
        if self.rule is not Labelled.rule:
            raise TypeError(f"{type(self).__name__} has its own rule, so it needs its own `play`.")
        outcomes = Outcomes.empty(len(runs), self.size)
        threshold = selective_threshold(self.selective_share)
        if not _play_runs(np.uint64(seed), runs.start, threshold, *outcomes.at_fixation, cancel):
            return None
        return outcomes._replace(time=outcomes.time / self.arrow_rate)


@kernel
def _differing_line(label: Array, guess: int) -> int:
    """A line whose label differs from the first line's, or 0 if none does."""
    if label[guess] != label[0]:
        return guess
    for line in range(1, len(label)):
        if label[line] != label[0]:
            return line
    return 0


@kernel
def _may_still_record(label: Array, lowest: Array) -> bool:
    """Whether some position has never held a label as low as the lowest that is left."""
    least, highest_lowest = label[0], lowest[0]
    for line in range(len(label)):
        least = min(least, label[line])
        highest_lowest = max(highest_lowest, lowest[line])
    return bool(least < highest_lowest)


@kernel
def _apply_arrow(word: Word, threshold: Word, label: Array) -> bool:
    """Whether it changes a label."""
    tail, head, selective = arrow_of(word, np.uint64(len(label)), threshold)
    offered, held = int(label[tail]), int(label[head])
    new = held if selective & (not tail_is_fitter(offered, held)) else offered
    label[head] = new
    return bool(new != held)


@kernel
def _play_to_fixation(generator: Generator, threshold: Word, label: Array, cancel: Array) -> int:
    """Go on without records, which is faster, and return the number of arrows to fixation.

    Only the last stretch is searched for the last change, by playing it again.
    """
    stretch, count = max(_STRETCH, len(label)), 0
    before = label.copy()
    differing = _differing_line(label, 0)
    while not cancel[0]:
        start = generator
        for _ in range(stretch):
            generator, word = advance(generator)
            _apply_arrow(word, threshold, label)
        differing = _differing_line(label, differing)
        if not differing:
            last_change = 0
            for step in range(1, stretch + 1):
                start, word = advance(start)
                last_change = step if _apply_arrow(word, threshold, before) else last_change
            return count + last_change
        count += stretch
        for line in range(len(label)):
            before[line] = label[line]
    return CANCELLED


@kernel
def _play_run(
    key: Word, threshold: Word, label: Array, lowest: Array, records: Array, cancel: Array
) -> tuple[int, int]:
    """Return the number of arrows to fixation, and of records.

    A record is a selective arrow that brings a position its lowest label yet. It is defining
    exactly if the ancestor lies between that label and the former lowest, so one pass finds all.
    """
    generator = generator_of(key)
    size = np.uint64(len(label))
    count, last_change, recorded = 0, 0, 0
    next_look = 4 * len(label)
    differing = _differing_line(label, 0)
    while differing:
        if cancel[0]:
            return CANCELLED, 0
        if recorded + _STRETCH > len(records):
            return _RECORDS_FULL, 0
        if count >= next_look:
            next_look += 4 * len(label)
            if not _may_still_record(label, lowest):
                rest = _play_to_fixation(generator, threshold, label, cancel)
                return (CANCELLED if rest == CANCELLED else count + rest), recorded
        for _ in range(_STRETCH):
            generator, word = advance(generator)
            tail, head, selective = arrow_of(word, size, threshold)
            offered, held = int(label[tail]), int(label[head])
            # With `and` there would be a branch, which a processor can't foresee.
            new = held if selective & (not tail_is_fitter(offered, held)) else offered
            label[head] = new
            count += 1
            last_change = count if new != held else last_change
            if new < lowest[head]:
                if selective:
                    records[recorded, 0] = head
                    records[recorded, 1] = new
                    records[recorded, 2] = lowest[head]
                    recorded += 1
                lowest[head] = new
        differing = _differing_line(label, differing)
    return last_change, recorded


@kernel
def count_target(targets: Array, line: int, run: int) -> None:
    """Add to `Outcomes.targets`."""
    if targets[0, line] == 0:
        targets[1, line] = run
    targets[0, line] += 1


def _steps(_seed: Word, _first: int, _threshold: Word, *columns: Array) -> float:
    arrows, _state, _count, _time, targets, *_ = columns
    return playing_steps(len(arrows), targets.shape[1])


@kernel_of(_steps)
def _play_runs(
    seed: Word, first: int, threshold: Word,
    arrows: Array, ancestor: Array, selective_count: Array, clock: Array, targets: Array,
    target_set: Array, cancel: Array,
) -> bool:  # fmt: skip
    """Fill the columns of `Outcomes`, with times at unit rate. False if cancelled."""
    size = targets.shape[1]
    label, lowest = np.empty(size, np.int32), np.empty(size, np.int32)
    records = np.empty((size + 2 * _STRETCH, 3), np.int16)
    index = 0
    while index < len(clock):
        run = first + index
        for line in range(size):
            label[line] = lowest[line] = line
        key = key_of(seed, run, ARROWS)
        count, recorded = _play_run(key, threshold, label, lowest, records, cancel)
        if count == CANCELLED:
            return False
        if count == _RECORDS_FULL:
            records = np.empty((4 * len(records), 3), np.int16)
            continue
        for record in range(recorded):
            if records[record, 1] <= label[0] < records[record, 2]:
                selective_count[index] += 1
                count_target(targets, int(records[record, 0]), run)
                if size <= MAX_TARGET_SET_SIZE:
                    target_set[index] |= 1 << int(records[record, 0])
        arrows[index] = count
        ancestor[index] = label[0] + 1
        clock[index] = arrival(key_of(seed, run, CLOCK), count)
        index += 1
    return True
