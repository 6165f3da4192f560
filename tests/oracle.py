"""A tiny plain simulator, written straight from the definitions, to check the fast one against."""

import math
from collections import Counter
from functools import cache
from itertools import accumulate, islice
from typing import NamedTuple

MASK = 2**64 - 1
# What a key of the random numbers is for.
ARROWS, START, CONSTRUCTION, GRAPH = 0, 2, 4, 6


def splitmix(key, index):
    word = (key + (index + 1) * 0x9E3779B97F4A7C15) & MASK
    word = ((word ^ (word >> 30)) * 0xBF58476D1CE4E5B9) & MASK
    word = ((word ^ (word >> 27)) * 0x94D049BB133111EB) & MASK
    return word ^ (word >> 31)


def xoshiro(state):
    def rotated(word, bits):
        return ((word << bits) | (word >> (64 - bits))) & MASK

    s = list(state)
    while True:
        yield (rotated((s[0] + s[3]) & MASK, 23) + s[0]) & MASK
        shifted = (s[1] << 17) & MASK
        s[2] ^= s[0]
        s[3] ^= s[1]
        s[1] ^= s[2]
        s[0] ^= s[3]
        s[2] ^= shifted
        s[3] = rotated(s[3], 45)


def key_of(seed, run, purpose):
    return splitmix(splitmix(splitmix(seed, 0), run), purpose)


def uniform(key, index):
    return ((splitmix(key, index) >> 12) + 0.5) / 2**52


def shuffled(items, key):
    items = list(items)
    for index in range(len(items)):
        other = index + splitmix(key, index) * (len(items) - index) // 2**64
        items[index], items[other] = items[other], items[index]
    return items


def field(size, selection, key):
    """The endless arrows (tail, head, kind) of a key, self-arrows too."""
    for word in xoshiro(splitmix(key, index) for index in range(4)):
        tail, rest = divmod(word * size, 2**64)
        head, rest = divmod(rest * size, 2**64)
        selective = rest / 2**64 < selection / (1 + selection)
        yield tail + 1, head + 1, "selective" if selective else "neutral"


def stream(size, selection, seed, run):
    """The endless arrows (tail, head, kind) of a run, without self-arrows."""
    arrows = field(size, selection, key_of(seed, run, ARROWS))
    return (arrow for arrow in arrows if arrow[0] != arrow[1])


def acts(model, kind, at_tail, at_head):
    if kind != "selective":
        return True
    return at_tail < at_head if model in ("labelled", "reduced") else at_tail == "A"


def play(model, start, arrows):
    """Return the states before each arrow and after the last, and which arrows act."""
    states, used = [list(start)], []
    for tail, head, kind in arrows:
        if model == "lookdown" and kind == "neutral":
            tail, head = sorted((tail, head))
        state = list(states[-1])
        if kind == "mutation":
            marked = 1 + max(map(max, states))
            used.append(True)
        elif marked := {"beneficial": "A", "deleterious": "B"}.get(kind):
            used.append(state[head - 1] != marked)
        else:
            used.append(acts(model, kind, state[tail - 1], state[head - 1]))
        if used[-1]:
            state[head - 1] = marked or state[tail - 1]
        states.append(state)
    return states, used


def start_of(run):
    if run.model.name == "alleles":
        return [0] * run.size
    return list(run.types or range(1, run.size + 1))


def rows_of(run):
    return [arrow[1:] for arrow in run.events]


def replay(run):
    return play(run.model.name, start_of(run), rows_of(run))


def roles(run):
    states, used = replay(run)
    end = states[-1][0]

    def winning(state):
        return state == end if run.types else state <= end

    waiting = {line for line, state in enumerate(states[0], 1) if not winning(state)}
    result = []
    for (tail, head, _), state, acting in zip(rows_of(run), states, used, strict=False):
        if not acting:
            result.append(None)
        elif winning(state[tail - 1]) == winning(state[head - 1]):
            result.append("within")
        elif winning(state[tail - 1]) and head in waiting:
            waiting.remove(head)
            result.append("defining")
        else:
            result.append("external")
    return result


def log_density(run):
    """The log density of the merged path of acting arrows, waiting times included."""
    size, selection = run.size, run.model.selection
    states, used = replay(run)
    total, before = 0.0, 0.0
    for arrow, state, acting in zip(run.arrows, states, used, strict=False):
        if acting:
            favoured = sum(low < high for low in state for high in state)
            total -= (size * (size - 1) + selection * favoured) / size * (arrow.time - before)
            weight = 1 + selection * (state[arrow.tail - 1] < state[arrow.head - 1])
            total += math.log(weight / size)
            before = arrow.time
    return total


def trace_up(run, sample, potential):
    lines = set(sample)
    for (tail, head, kind), acting in reversed(
        list(zip(rows_of(run), replay(run)[1], strict=True))
    ):
        if head in lines and potential and kind == "selective":
            lines.add(tail)
        elif head in lines and acting:
            lines = lines - {head} | {tail}
    return tuple(sorted(lines))


class Outcome(NamedTuple):
    """The label or type that fixed, a labelled run's targets, and how many arrows it took."""

    winner: int | str
    targets: tuple[int, ...]
    arrows: int


def first_state(model, seed, run):
    if model.name == "labelled":
        return list(range(1, model.size + 1))
    if model.types:
        return list(model.types)
    return shuffled("A" * model.k + "B" * (model.size - model.k), key_of(seed, run, START))


@cache
def outcome(model, seed, run):
    state = first_state(model, seed, run)
    lines, births, count = Counter(state), [], 0
    arrows = stream(model.size, model.selection, seed, run)
    while lines[state[0]] < model.size:
        tail, head, kind = next(arrows)
        count += 1
        if model.name == "lookdown" and kind == "neutral":
            tail, head = sorted((tail, head))
        if acts(model.name, kind, state[tail - 1], state[head - 1]):
            lines[state[head - 1]] -= 1
            lines[state[tail - 1]] += 1
            state[head - 1] = state[tail - 1]
            births.append((state[tail - 1], head, kind))
    winner, defining = state[0], {}
    if model.name == "labelled":
        for label, head, kind in births:
            if label <= winner < head:
                defining.setdefault(head, kind)
    targets = sorted(head for head, kind in defining.items() if kind == "selective")
    return Outcome(winner, tuple(targets), count)


def constructed(size, law_of_count, seed, run):
    """The outcome of Algorithm 1: Y by its law, and then Y + 1 distinct positions."""
    key = key_of(seed, run, CONSTRUCTION)
    chance = uniform(key, 0)
    count = next(n for n, total in enumerate(accumulate(law_of_count)) if total >= chance)
    ancestor, *targets = sorted(shuffled(range(1, size + 1), splitmix(key, 1))[: count + 1])
    return Outcome(ancestor, tuple(targets), 0)


def graph_durations(size, selection, seed, arrows):
    """The time that a selection graph spends on 1..N lines, traced up from line 1."""
    key = key_of(seed, 0, GRAPH)
    lines, durations, clock = {1}, [0.0] * size, splitmix(key, 2)
    upwards = islice(field(size, selection, splitmix(key, 1)), arrows)
    for index, (tail, head, kind) in enumerate(upwards):
        durations[len(lines) - 1] -= math.log(uniform(clock, index)) / (size * (1 + selection))
        if head in lines:
            if kind == "neutral":
                lines.remove(head)
            lines.add(tail)
    return durations


def carriers(run):
    """With alleles: who at the bottom descends from each mutation that some, not all, do."""
    carried, newest = [frozenset()] * run.size, 0
    for tail, head, kind in rows_of(run):
        newest += kind == "mutation"
        carried[head - 1] = carried[tail - 1] | ({newest} if kind == "mutation" else set())
    lines = {
        allele: {line for line, own in enumerate(carried, 1) if allele in own}
        for allele in range(1, newest + 1)
    }
    return {allele: own for allele, own in lines.items() if 0 < len(own) < run.size}
