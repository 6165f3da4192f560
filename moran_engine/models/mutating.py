"""The fast loop for runs with marks of mutation, or of a chosen duration."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ..compiled import Array, kernel
from ..events import A, B, SelectiveTest
from ..random import (
    ARROWS,
    CLOCK,
    MARKS,
    START,
    START_COUNT,
    Word,
    advance,
    arrival,
    arrow_of,
    generator_of,
    key_of,
    mark_gap,
    mark_of,
    shuffle_front,
    uniform_at,
    walk_towards,
)
from .outcomes import CANCELLED

# A line holds its founder and its state in one number, so that a birth copies both at once.
_STATE_BITS, _STATE_MASK = 2, 3


@kernel
def place_by_chance(state: Array, cumulative: Array, seed: Word, run: int) -> None:
    """Shuffle the states. Given a `cumulative` law, first draw the number of A's from it."""
    if len(cumulative):
        drawn = uniform_at(key_of(seed, run, START_COUNT), 0) * cumulative[-1]
        for line in range(len(state)):
            state[line] = A if cumulative[line] < drawn else B
    shuffle_front(state, len(state), key_of(seed, run, START))


@kernel
def _is_one_family(lines: Array) -> bool:
    same = 1
    while same < len(lines) and (lines[same] ^ lines[0]) <= _STATE_MASK:
        same += 1
    return same == len(lines)


@cache
def mutating_loop(selective_acts: SelectiveTest, turned: bool) -> Callable[..., bool]:
    """The loop for one rule. Its times are on the clock of the arrows, which has unit rate."""

    def play_run(
        seed: Word, run: int, threshold: Word, mean_gap: float, beneficial: float, ends: Array,
        lines: Array, fit_counts: Array, numbers: Array, times: Array, cancel: Array,
    ) -> int:  # fmt: skip
        """Count the A's at each of the rising times `ends`, and return the number of arrows.

        If the only end is infinite, that is the number until one family holds every line.
        """
        generator = generator_of(key_of(seed, run, ARROWS))
        clock, marks = key_of(seed, run, CLOCK), key_of(seed, run, MARKS)
        size = np.uint64(len(lines))
        count, passed, early, depth, mark, stop = 0, 0, 0.0, 0, 0, 0
        # Looking now and then is cheaper than counting families, and playing on changes no founder.
        next_look, last_new_founder = 0, 0
        next_mark = mean_gap * mark_gap(marks, 0)
        while stop < len(ends):
            until = min(next_mark, ends[stop])
            passed, early, depth = walk_towards(clock, until, passed, early, depth, numbers, times)
            if cancel[0]:
                return CANCELLED
            while count < passed:
                if count == next_look:
                    if cancel[0]:
                        return CANCELLED
                    if ends[0] == np.inf and _is_one_family(lines):
                        return last_new_founder
                    next_look += 2 * len(lines)
                for _ in range(min(passed, next_look) - count):
                    generator, word = advance(generator)
                    tail, head, selective = arrow_of(word, size, threshold)
                    if turned:
                        turn = (not selective) & (tail > head)
                        tail, head = (head if turn else tail), (tail if turn else head)
                    offered, held = lines[tail], lines[head]
                    acts = selective_acts(offered & _STATE_MASK, held & _STATE_MASK)
                    new = held if selective & (not acts) else offered
                    lines[head] = new
                    count += 1
                    last_new_founder = count if (new ^ held) > _STATE_MASK else last_new_founder
            if depth == 0:
                continue
            if next_mark > ends[stop]:
                for held in lines:
                    fit_counts[stop] += (held & _STATE_MASK) == A
                stop += 1
                continue
            line, is_beneficial = mark_of(marks, mark, len(lines), beneficial)
            lines[line] = lines[line] - (lines[line] & _STATE_MASK) + (A if is_beneficial else B)
            mark += 1
            next_mark += mean_gap * mark_gap(marks, mark)
        return count

    variant = f"_{'turned' if turned else 'straight'}"
    play_run.__name__ += variant
    play_one = kernel(play_run, calling=selective_acts)

    def play_runs(
        seed: Word, first: int, threshold: Word, mean_gap: float, beneficial: float, ends: Array,
        start: Array, shuffled: bool, cumulative: Array, _events: float, fit_counts: Array,
        arrows: Array, outcome: Array, clock: Array, unfit_prefix: Array, cancel: Array,
    ) -> bool:  # fmt: skip
        """Fill a row of `fit_counts` a run, and the columns of `Outcomes`. False if cancelled."""
        state, lines = start.copy(), start.copy()
        numbers, times = np.zeros(64, np.int64), np.zeros(64)
        for index in range(len(clock)):
            run = first + index
            for line in range(len(state)):
                state[line] = start[line]
            if shuffled:
                place_by_chance(state, cumulative, seed, run)
            for line in range(len(state)):
                lines[line] = (line << _STATE_BITS) + state[line]
            count = play_one(
                seed, run, threshold, mean_gap, beneficial, ends,
                lines, fit_counts[index], numbers, times, cancel,
            )  # fmt: skip
            if count == CANCELLED:
                return False
            arrows[index] = count
            if ends[0] == np.inf:
                outcome[index] = state[lines[0] >> _STATE_BITS]
                clock[index] = arrival(key_of(seed, run, CLOCK), count)
                continue
            outcome[index] = 1 + fit_counts[index, -1]
            for held in lines:
                if (held & _STATE_MASK) == A:
                    break
                unfit_prefix[index] += 1
        return True

    play_runs.__name__ += variant
    return kernel(play_runs, calling=selective_acts, steps=lambda *given: 30 * given[9])
