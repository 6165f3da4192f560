"""The compiled loops that play runs to fixation without keeping their arrows."""

import numpy as np

from ..compiled import Array, kernel
from ..random.clock import arrival
from ..random.stream import (
    ARROWS,
    CLOCK,
    CONSTRUCTION,
    START,
    Word,
    advance,
    arrow_of,
    generator_of,
    key_of,
    shuffle_front,
    uniform_at,
    word_at,
)

# Fixation is absorbing, so it is enough to look for it after each stretch of arrows.
_STRETCH = 32
STOPPED, RECORDS_FULL = -1, -2


@kernel
def _dissenter(state: Array, suspect: int) -> int:
    """A line that differs from the first, or 0 if none does."""
    if state[suspect] != state[0]:
        return suspect
    for line in range(1, len(state)):
        if state[line] != state[0]:
            return line
    return 0


@kernel
def _play_labels(
    key: Word, threshold: Word, label: Array, lowest: Array, records: Array, stop: Array
) -> tuple[int, int]:
    """Return the number of arrows to fixation, and of records.

    A record is a selective arrow that brings a position its lowest label yet. It is defining
    exactly if the ancestor lies between that label and the former lowest, so one pass finds all.
    """
    generator, size = generator_of(key), np.uint64(len(label))
    count, last_change, recorded = 0, 0, 0
    dissenter = _dissenter(label, 0)
    while dissenter:
        if stop[0]:
            return STOPPED, 0
        if recorded + _STRETCH > len(records):
            return RECORDS_FULL, 0
        for _ in range(_STRETCH):
            generator, word = advance(generator)
            tail, head, selective = arrow_of(word, size, threshold)
            offered, old = label[tail], label[head]
            new = old if selective & (old < offered) else offered
            label[head] = new
            count += 1
            last_change = count if new != old else last_change
            if new < lowest[head]:
                records[recorded, 0], records[recorded, 1] = head, new
                records[recorded, 2] = lowest[head]
                recorded += selective
                lowest[head] = new
        dissenter = _dissenter(label, dissenter)
    return last_change, recorded


@kernel
def _play_types(key: Word, threshold: Word, fit: Array, fit_count: int, turned: bool,
                stop: Array) -> int:  # fmt: skip
    """Return the number of arrows to fixation. `fit` is 1 for A and 0 for B."""
    generator, size = generator_of(key), np.uint64(len(fit))
    count, undecided = 0, np.uint64(len(fit) - 1)
    while np.uint64(fit_count - 1) < undecided:
        if stop[0]:
            return STOPPED
        for _ in range(1024):
            generator, word = advance(generator)
            tail, head, selective = arrow_of(word, size, threshold)
            if turned:
                turn = (not selective) & (tail > head)
                tail, head = (head if turn else tail), (tail if turn else head)
            old = fit[head]
            new = fit[tail] | (old & selective)
            fit[head] = new
            fit_count += int(new) - int(old)
            count += 1
            if np.uint64(fit_count - 1) >= undecided:
                break
    return count


@kernel
def place_at_random(fit: Array, fit_count: int, seed: Word, run: int) -> None:
    """Put the lookdown's A's on uniformly random lines."""
    for line in range(len(fit)):
        fit[line] = line < fit_count
    shuffle_front(fit, len(fit), key_of(seed, run, START))


@kernel
def _count_target(targets: Array, line: int, run: int) -> None:
    if targets[0, line] == 0:
        targets[1, line] = run
    targets[0, line] += 1


@kernel
def play_labelled(
    seed: Word, first: int, threshold: Word, results: Array, clock: Array, targets: Array,
    stop: Array,
) -> bool:  # fmt: skip
    """Fill `results` (arrows, I, Y), `clock` and `targets` (count, first run). False if stopped."""
    size = targets.shape[1]
    label, lowest = np.empty(size, np.int32), np.empty(size, np.int32)
    records = np.empty((size + 2 * _STRETCH, 3), np.int16)
    index = 0
    while index < len(clock):
        run = first + index
        for line in range(size):
            label[line] = lowest[line] = line
        key = key_of(seed, run, ARROWS)
        count, recorded = _play_labels(key, threshold, label, lowest, records, stop)
        if count == STOPPED:
            return False
        if count == RECORDS_FULL:
            records = np.empty((4 * len(records), 3), np.int16)
            continue
        selective_count = 0
        for record in range(recorded):
            if records[record, 1] <= label[0] < records[record, 2]:
                selective_count += 1
                _count_target(targets, int(records[record, 0]), run)
        results[0, index], results[1, index] = count, label[0] + 1
        results[2, index] = selective_count
        clock[index] = arrival(key_of(seed, run, CLOCK), count)
        index += 1
    return True


@kernel
def play_typed(
    seed: Word, first: int, threshold: Word, start: Array, turned: bool, shuffled: bool,
    results: Array, clock: Array, stop: Array,
) -> bool:  # fmt: skip
    """Fill `results` (arrows, 1 if A wins or 2 if B does) and `clock`. False if stopped."""
    fit, fit_count = start.copy(), int(start.sum())
    for index in range(len(clock)):
        run = first + index
        if shuffled:
            place_at_random(fit, fit_count, seed, run)
        else:
            for line in range(len(fit)):
                fit[line] = start[line]
        count = _play_types(key_of(seed, run, ARROWS), threshold, fit, fit_count, turned, stop)
        if count == STOPPED:
            return False
        results[0, index], results[1, index] = count, 2 - fit[0]
        clock[index] = arrival(key_of(seed, run, CLOCK), count)
    return True


@kernel
def draw_positions(seed: Word, run: int, cumulative: Array, positions: Array) -> int:
    """Algorithm 1's draws: return Y, with the Y+1 positions at the front of `positions`."""
    key = key_of(seed, run, CONSTRUCTION)
    chance, selective_count = uniform_at(key, 0) * cumulative[-1], 0
    while cumulative[selective_count] < chance:
        selective_count += 1
    for line in range(len(positions)):
        positions[line] = line + 1
    shuffle_front(positions, selective_count + 1, word_at(key, 1))
    return selective_count


@kernel
def play_construction(
    seed: Word, first: int, cumulative: Array, results: Array, targets: Array
) -> None:
    """Fill `results` (-, I, Y) and `targets` by Algorithm 1."""
    positions = np.empty(len(cumulative), np.int16)
    for index in range(results.shape[1]):
        selective_count = draw_positions(seed, first + index, cumulative, positions)
        ancestor = positions[0]
        for step in range(1, selective_count + 1):
            _count_target(targets, int(max(ancestor, positions[step])) - 1, first + index)
            ancestor = min(ancestor, positions[step])
        results[1, index], results[2, index] = ancestor, selective_count
