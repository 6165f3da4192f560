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

_MOST_ARROWS_BETWEEN_CHECKS = 2**16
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


@cache
def mutating_loop(selective_acts: SelectiveTest, turned: bool) -> Callable[..., bool]:
    """The loop for one rule. Its times are on the clock of the arrows, which has unit rate."""

    def play_run(
        seed: Word, run: int, threshold: Word, mean_gap: float, beneficial: float, end: float,
        lines: Array, family: Array, numbers: Array, times: Array, cancel: Array,
    ) -> int:  # fmt: skip
        """Return the number of arrows until one family holds every line, or until a finite end."""
        generator = generator_of(key_of(seed, run, ARROWS))
        clock, marks = key_of(seed, run, CLOCK), key_of(seed, run, MARKS)
        size = np.uint64(len(lines))
        whole = len(lines) if end == np.inf else -1
        count, passed, early, depth, mark = 0, 0, 0.0, 0, 0
        next_mark = mean_gap * mark_gap(marks, 0)
        while whole != 1:
            until = min(next_mark, end)
            passed, early, depth = walk_towards(clock, until, passed, early, depth, numbers, times)
            while True:
                if cancel[0]:
                    return CANCELLED
                for _ in range(min(passed - count, _MOST_ARROWS_BETWEEN_CHECKS)):
                    generator, word = advance(generator)
                    tail, head, selective = arrow_of(word, size, threshold)
                    if turned:
                        turn = (not selective) & (tail > head)
                        tail, head = (head if turn else tail), (tail if turn else head)
                    offered, held = lines[tail], lines[head]
                    acts = selective_acts(offered & _STATE_MASK, held & _STATE_MASK)
                    new = held if selective & (not acts) else offered
                    lines[head] = new
                    family[np.uint32(held >> _STATE_BITS)] -= 1
                    family[np.uint32(new >> _STATE_BITS)] += 1
                    count += 1
                    if family[np.uint32(new >> _STATE_BITS)] == whole:
                        return count
                if count == passed:
                    break
            if depth == 0:
                continue
            if next_mark > end:
                break
            line, is_beneficial = mark_of(marks, mark, len(lines), beneficial)
            lines[line] = lines[line] - (lines[line] & _STATE_MASK) + (A if is_beneficial else B)
            mark += 1
            next_mark += mean_gap * mark_gap(marks, mark)
        return count

    variant = f"_{'turned' if turned else 'straight'}"
    play_run.__name__ += variant
    play_one = kernel(play_run, calling=selective_acts)

    def play_runs(
        seed: Word, first: int, threshold: Word, mean_gap: float, beneficial: float, end: float,
        start: Array, shuffled: bool, cumulative: Array, _events: float,
        arrows: Array, outcome: Array, clock: Array, unfit_prefix: Array, cancel: Array,
    ) -> bool:  # fmt: skip
        """Fill the columns of `Outcomes`. False if cancelled."""
        state, lines, family = start.copy(), start.copy(), start.copy()
        numbers, times = np.zeros(64, np.int64), np.zeros(64)
        for index in range(len(clock)):
            run = first + index
            for line in range(len(state)):
                state[line] = start[line]
            if shuffled:
                place_by_chance(state, cumulative, seed, run)
            for line in range(len(state)):
                lines[line], family[line] = (line << _STATE_BITS) + state[line], 1
            count = play_one(
                seed, run, threshold, mean_gap, beneficial, end,
                lines, family, numbers, times, cancel,
            )  # fmt: skip
            if count == CANCELLED:
                return False
            arrows[index] = count
            if end == np.inf:
                outcome[index] = state[lines[0] >> _STATE_BITS]
                clock[index] = arrival(key_of(seed, run, CLOCK), count)
            else:
                outcome[index] = 1
                for held in lines:
                    outcome[index] += (held & _STATE_MASK) == A
                    unfit_prefix[index] += outcome[index] == 1
        return True

    play_runs.__name__ += variant
    return kernel(play_runs, calling=selective_acts, steps=lambda *given: 30 * given[9])
