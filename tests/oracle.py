"""A tiny plain simulator, written straight from the definitions, to check the fast one against."""

import math

MASK = 2**64 - 1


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


def stream(size, selection, seed, run):
    """The endless arrows (tail, head, kind) of a run, without self-arrows."""
    key = splitmix(splitmix(splitmix(seed, 0), run), 0)
    for word in xoshiro(splitmix(key, index) for index in range(4)):
        tail, rest = divmod(word * size, 2**64)
        head, rest = divmod(rest * size, 2**64)
        if tail != head:
            selective = rest / 2**64 < selection / (1 + selection)
            yield tail + 1, head + 1, "selective" if selective else "neutral"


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
        used.append(acts(model, kind, state[tail - 1], state[head - 1]))
        if used[-1]:
            state[head - 1] = state[tail - 1]
        states.append(state)
    return states, used


def start_of(run):
    return list(run.types or range(1, run.size + 1))


def rows_of(run):
    return [arrow[1:] for arrow in run.arrows]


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
