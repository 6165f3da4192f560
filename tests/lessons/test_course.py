"""What the course says of its pictures and numbers, held against the plain simulator."""

import math
import re
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations

import oracle
import pytest

from moran_engine import AlleleLaws, DiffusionLimit, ExactLaws, MutationLaws, pruned_levels
from moran_engine.simulation import example_run
from moran_gui.charts import CHARTS
from moran_gui.diagram.details import Detail
from moran_gui.lessons.course import course
from moran_gui.lessons.lesson import load_lesson
from moran_gui.lessons.schema import Means
from moran_gui.scene.markup import as_plain
from moran_gui.views import DRAWS, SAMPLE, SHIFT

F = Fraction


@cache
def lesson_named(name):
    return load_lesson(next(one.path for one in course() if one.name == name))


def all_steps():
    for entry in course():
        lesson = lesson_named(entry.name)
        yield from ((entry.name, lesson.step(index)) for index in range(len(lesson)))


class Seen:
    """A step's picture, worked out without the engine. Arrows count from 1, as in the texts."""

    def __init__(self, step, run=None, options=None):
        self.step, self.run = step, run or step.run
        self.options = options or step.setting.options
        self.model, self.size = self.run.model.name, self.run.size
        self.s = F(self.run.model.selection).limit_denominator(1000)
        self.arrows = oracle.rows_of(self.run)
        self.states, self.used = oracle.replay(self.run)
        self.rows = ["".join(map(str, state)) for state in self.states]
        self.start, self.end = self.rows[0], self.rows[-1]
        self.answer = step.question.answer.value if step.question else None

    def answer_is(self, value):
        return math.isclose(self.answer, value, rel_tol=1e-12)

    @property
    def solved(self):
        return Seen(self.step, *self.step.challenge.solution())

    def founder(self, position):
        for (tail, head, _), acts in zip(self.arrows[::-1], self.used[::-1], strict=True):
            position = tail if acts and head == position else position
        return position

    def numbers(self, role):
        return [at for at, own in enumerate(oracle.roles(self.run), 1) if own == role]

    def kinds(self, kind):
        return [at for at, arrow in enumerate(self.arrows, 1) if arrow[2] == kind]

    def weights(self, start=None, shift=0):
        """Of each acting arrow: in the run, or from another start, or moved to the right."""
        acting = [arrow for arrow, acts in zip(self.arrows, self.used, strict=True) if acts]
        moved = [(*((end + shift - 1) % self.size + 1 for end in one[:2]), "") for one in acting]
        states, _ = oracle.play("labelled", start or self.states[0], moved)
        pairs = zip(moved, states, strict=False)
        return [1 + self.s * (row[tail - 1] < row[head - 1]) for (tail, head, _), row in pairs]

    @property
    def reflected(self):
        return self.weights(self.start.translate(str.maketrans("AB", "BA")))

    @property
    def shifted(self):
        return self.weights(shift=self.options[SHIFT])

    def tickets(self):
        """Of each arrow, if it were the first."""
        return [1 + self.s * (self.start[a - 1] < self.start[b - 1]) for a, b, _ in self.arrows]

    def lists_every_arrow(self, *kinds):
        pairs = permutations(range(1, self.size + 1), 2)
        return sorted(self.arrows) == sorted((*pair, kind) for pair in pairs for kind in kinds)

    @property
    def targets(self):
        chosen = set(self.numbers("defining")) & set(self.kinds("selective"))
        return sorted(self.arrows[at - 1][1] for at in chosen)

    def potential(self, position=None):
        return sorted(
            oracle.trace_up(self.run, [position] if position else self.options[SAMPLE], True)
        )

    def line_counts(self):
        """Of the sample's graph, from the bottom upwards."""
        lines, counts = set(self.options[SAMPLE]), []
        for tail, head, kind in reversed(self.arrows):
            counts.append(len(lines))
            if head in lines:
                lines = (lines if kind == "selective" else lines - {head}) | {tail}
        return [*counts, len(lines)]

    def mergers(self):
        """The events at which the sample's lineages merge, from the bottom upwards."""
        lines, found = set(self.options[SAMPLE] or range(1, self.size + 1)), []
        for number, (tail, head, _) in reversed([*enumerate(self.arrows, 1)]):
            found += [number] * (tail != head and {tail, head} <= lines)
            lines = lines - {head} | {tail} if head in lines else lines
        return found

    @property
    def eta(self):
        weights = [(1 + self.s) ** (self.size - label) for label in range(1, self.size + 1)]
        return [weight / sum(weights) for weight in weights]

    def h(self, k):
        return sum(self.eta[:k])

    @property
    def outcomes(self):
        lines = range(1, self.size + 1)
        chosen = (one for count in lines for one in combinations(lines, count))
        return {one: self.s ** (len(one) - 1) * self.eta[-1] for one in chosen}

    def targets_law(self):
        outcomes = self.outcomes.items()
        return [sum(p for one, p in outcomes if len(one) == n + 1) for n in range(self.size)]

    def term(self, n, k):
        """The chance that draw n+1 is the first to hit 1..k, by going through all orders."""
        return sum(
            chance / math.factorial(len(one))
            for one, chance in self.outcomes.items()
            for order in permutations(one)
            if [line <= k for line in order[: n + 1]] == [False] * n + [True]
        )


def ratio(first, second):
    return math.prod(first) / math.prod(second)


def fixation(size, selection, k):
    return float(ExactLaws(size, selection).fixation[k])


# For each step, by its title: all that its texts say of the picture or of a number.
CLAIMS = {
    "drift": {
        "A new mutant": lambda p: (
            p.start == "ABBB",
            round(fixation(1000, 0.01, 1), 3) == 0.01,
            course()[3].name == "reflection",
        ),
        "An arrow is a birth": lambda p: (p.rows == ["ABBB", "ABAB"], p.answer == 2),
        "Birth after birth": lambda p: (
            len(p.arrows) == 5,
            p.rows[1:3] == ["ABAB", "BBAB"],
            p.end == "AAAA",
        ),
        "Stop the mutant": lambda p: (p.end == "AAAA", p.solved.end == "BBBB"),
        "Everyone has one ancestor": lambda p: (
            p.end == "BBBB",
            oracle.trace_up(p.run, [1, 2, 3, 4], False) == (3,) == (p.answer,),
            p.arrows[4][:2] == (2, 4) and p.arrows[5][1] != 4,
            p.arrows[0][:2] == (3, 2),
        ),
        "Let chance draw the arrows": lambda p: (p.start == "ABBB", p.h(1) == F(1, 4)),
        "Drift is fair": lambda p: (p.start == "AAABBBBBBB", p.s == 0, p.answer_is(0.3)),
    },
    "selection": {
        "Extra births for the mutant": lambda p: (
            p.s == 1,
            all(p.used),
            p.kinds("neutral") and p.kinds("selective"),
        ),
        "Only A can use them": lambda p: (
            p.used == [at != 4 for at in range(1, 7)],
            p.answer == 4 and p.arrows[:2] == [(1, 3, "neutral"), (3, 4, "selective")],
            p.arrows[4][0] == 4 and p.start == "ABBB",
            p.arrows[3][0] == 3 and [row[2] for row in p.rows[:4]] == list("BAAB"),
        ),
        "The smallest population": lambda p: (
            p.start == "AB" and p.s == 1,
            p.lists_every_arrow("neutral", "selective"),
            p.arrows[3] == (2, 1, "selective"),
            p.answer_is(2 / 3),
        ),
        "Turn the tables": lambda p: (
            p.end == "BBB" and "AAB" in p.rows and not p.kinds("selective"),
            p.solved.end == "AAA" and p.solved.used.count(False) == 1,
        ),
        "One mutant among three": lambda p: (p.start == "ABB", p.s == 1, p.h(1) == F(4, 7)),
    },
    "weights": {
        "Two kinds of arrow, drawn as one": lambda p: (p.options.merged, {*p.weights()} == {1, 2}),
        "All other arrows weigh 1": lambda p: (p.rows[1] == p.rows[2], p.weights()[1] == 1),
        "The next birth is a lottery": lambda p: (
            p.start == "ABB" and p.lists_every_arrow("neutral"),
            p.tickets() == [2, 2, 1, 1, 1, 1] and p.answer == 8,
        ),
        "Another draw": lambda p: (
            p.start == "AAB" and p.lists_every_arrow("neutral"),
            p.arrows[p.step.setting.highlight][:2] == (2, 3),
            sum(p.tickets()) == 8 and p.answer_is(p.tickets()[3] / 8),
        ),
        "Chances multiply": lambda p: (p.weights() == [2, 2], p.end == "AAA", p.answer_is(4 / 64)),
        "Weigh a run": lambda p: (
            p.weights() == [2, 1, 2, 1, 2, 2] and p.end == "AAA",
            [p.rows[at - 1][p.arrows[at - 1][0] - 1] for at in (2, 4)] == ["B", "B"],
            p.answer == 16,
            Detail.WEIGHTS in p.options.hidden,
        ),
        "Make it heavier": lambda p: (
            p.weights() == [2, 1, 2] and p.rows[1][:2] == "AA",
            math.prod(p.solved.weights()) == 8 and len(p.solved.numbers("external")) == 2,
        ),
    },
    "reflection": {
        "Swap the types": lambda p: (
            p.end == "AAA",
            oracle.trace_up(p.run, [1, 2, 3], False) == (1,),
        ),
        "Which is likelier?": lambda p: (
            p.weights() == [2, 2],
            p.reflected == [1, 1],
            p.answer == 4,
        ),
        "A detour": lambda p: (
            p.numbers("external") == [2, 4] and p.arrows[1][1] == 1,
            p.weights() == [2, 1, 2, 2] and p.reflected == [1, 2, 1, 1] and p.answer == 4,
        ),
        "What doesn't cancel": lambda p: (
            p.end == "AAA" and p.numbers("within") and p.numbers("external"),
            p.numbers("within") == [3] and p.numbers("defining") == [1, 6] and p.answer == 2,
            ratio(p.weights(), p.reflected) == 4,
        ),
        "Count the tickets": lambda p: (p.start == "AABBB", p.answer == 2 * 3),
        "No need to look": lambda p: (
            (p.start, p.end) == ("AABBB", "AAAAA") and len(p.numbers("defining")) == 3,
            ratio(p.weights(), p.reflected) == p.answer == 8,
        ),
        "All runs at once": lambda p: (p.start == "ABB", p.h(1) == 4 * (1 - p.h(2))),
        "There is the seven": lambda p: (
            (p.start, p.end) == ("AAB", "AAA") and ratio(p.weights(), p.reflected) == 2,
            p.h(2) == 2 * (1 - p.h(1)) and p.answer_is(6 / 7),
        ),
        "Any population": lambda p: (
            all(p.h(k) == (1 + p.s) ** (5 - k) * (1 - p.h(5 - k)) for k in range(6)),
            all(p.h(k) == (1 - (1 + p.s) ** -k) / (1 - (1 + p.s) ** -5) for k in range(6)),
        ),
        "Back to the bacterium": lambda p: (
            all(p.h(k) > F(k, 20) for k in range(1, 20)),
            round(1.01**-1000, 5) == 0.00005,
            math.isclose(p.answer, fixation(1000, 0.01, 1), rel_tol=1e-4),
        ),
    },
    "labels": {
        "Everyone is different": lambda p: (
            p.start == "123",
            not p.kinds("selective"),
            p.end == "222",
        ),
        "Lower is fitter": lambda p: (p.start == "123", p.kinds("selective"), all(p.used)),
        "Labels count, not lines": lambda p: (
            p.rows[1] == "323" and p.arrows[0][2] == "neutral",
            p.arrows[1:3] == [(1, 2, "selective"), (2, 1, "selective")],
            p.used[1:3] == [False, True] and p.end == "222" and p.answer == 2,
        ),
        "A win for the weakest": lambda p: (
            p.end == "1111",
            p.solved.end == "4444" and not p.solved.kinds("selective"),
        ),
        "Two types, hidden in the labels": lambda p: (
            p.end == "3333",
            all(p.states[at - 1][p.arrows[at - 1][0] - 1] == 1 for at in p.kinds("selective")),
            all(
                oracle.play("two-type", "A" * k + "B" * (4 - k), p.arrows)[0]
                == [["AB"[label > k] for label in row] for row in p.states]
                for k in range(5)
            ),
        ),
        "Who fixes how often?": lambda p: (p.eta == [F(4, 7), F(2, 7), F(1, 7)],),
        "An even chance": lambda p: (p.size == 3, abs(p.solved.s - (5**0.5 - 1) / 2) < 0.01),
    },
    "defining-events": {
        "Two sides": lambda p: (p.end == "2222",),
        "The first takeovers": lambda p: (
            p.numbers("defining") == [1, 5] and p.rows[0][p.arrows[0][0] - 1] == "1",
            p.numbers("external") == [3, 4] and p.end == "2222",
        ),
        "Find one yourself": lambda p: (
            p.end == "22222" and p.numbers("defining")[:2] == [2, 6] and p.answer == 6,
            [p.arrows[at - 1][1] for at in (2, 5, 6)] == [3, 3, 5] and 5 in p.numbers("external"),
        ),
        "How many are there?": lambda p: (
            p.end == "33333",
            len(p.numbers("defining")) == p.answer == 2,
        ),
        "Tickets with labels": lambda p: (
            p.start == "123" and p.lists_every_arrow("neutral"),
            sum(p.tickets()) == p.answer == 9,
        ),
        "A win of the last label": lambda p: (
            p.rows == ["123", "133", "333"] and p.weights() == [1, 1],
            not p.numbers("defining") and p.answer == 1,
        ),
        "A win of the first label": lambda p: (
            p.rows == ["123", "113", "111"] and p.numbers("defining") == [1, 2],
            p.answer == 4 == p.eta[0] / p.eta[2],
        ),
    },
    "cyclic-shift": {
        "Slide every arrow": lambda p: (p.end == "333", p.options[SHIFT] == 1, p.answer == 1),
        "Every family has a twin": lambda p: (p.size == 3, p.options[SHIFT] == 1),
        "Two groups change places": lambda p: (p.end == "333", p.options[SHIFT] == 1),
        "The same takeovers weigh more": lambda p: (
            p.weights() == [1, 1] and p.shifted == [2, 2],
            p.answer == 4,
        ),
        "Shift by two": lambda p: (
            p.options[SHIFT] == 2 and p.weights() == [1, 1] and p.shifted == [2, 1],
            p.answer == 2,
        ),
        "Now with a detour": lambda p: (
            p.end == "4444" and p.options[SHIFT] == 1,
            p.weights() == [2, 1, 2, 1, 1, 1] and p.shifted == [2, 2, 1, 2, 2, 2],
            p.arrows[2][1] == p.arrows[4][1] == 4 and p.answer == 3,
        ),
        "Keeping the account": lambda p: (ratio(p.shifted, p.weights()) == (1 + p.s) ** (4 - 1),),
        "Choose the winner": lambda p: (
            p.solved.options[SHIFT] == 3 and ratio(p.solved.shifted, p.weights()) == 1 + p.s,
        ),
        "All runs at once": lambda p: (
            p.end == "4444" and p.options[SHIFT] == 2,
            ratio(p.shifted, p.weights()) == p.eta[1] / p.eta[3] == (1 + p.s) ** 2,
        ),
        "The chances themselves": lambda p: (
            p.eta == [F(n, 15) for n in (8, 4, 2, 1)],
            p.answer_is(1 / 15),
        ),
    },
    "targets": {
        "Where selection really helped": lambda p: (
            p.targets == [3],
            p.rows[1][2] == "2",
            p.arrows[1][1] == 3,
        ),
        "Make a target": lambda p: (
            not p.kinds("selective") and [head for _, head, _ in p.arrows].count(3) == 3,
            p.solved.targets == [3] and p.solved.rows == p.rows,
        ),
        "Split one factor": lambda p: (
            p.eta == [F(n, 19) for n in (9, 6, 4)] and (p.end, p.targets) == ("222", [3]),
            p.answer_is(p.outcomes[2, 3]) and p.outcomes[(2,)] == F(4, 19),
        ),
        "Split two factors": lambda p: (
            p.eta == [F(n, 19) for n in (9, 6, 4)] and (p.end, p.targets) == ("111", [3]),
            p.answer_is(p.outcomes[1, 3]) and p.outcomes[1, 3] == F(2, 19),
        ),
        "Seven outcomes": lambda p: (
            [*p.outcomes.values()] == [F(n, 19) for n in (4, 4, 4, 2, 2, 2, 1)],
        ),
        "Lines drawn from a hat": lambda p: (
            sorted(p.options[DRAWS]) == [2, 3],
            p.answer_is((p.outcomes[1, 2] + p.outcomes[1, 3]) / p.targets_law()[1]),
        ),
        "How many lines are drawn?": lambda p: (
            p.size == 5 and len(p.options[DRAWS]) == 2,
            p.answer == sum(len(one) == 2 for one in p.outcomes) == 4 + 3 + 2 + 1,
            p.targets_law()[1] == 10 * p.s * p.eta[-1],
            [sum(len(one) == n for one in p.outcomes) for n in (3, 4, 5)] == [10, 5, 1],
        ),
        "The winner without the run": lambda p: (
            p.options[DRAWS] == (4, 5, 2),
            (p.step.setting.cursor.stage, p.step.revealed.cursor.stage) == (2, 3),
        ),
        "A run with that outcome": lambda p: (
            (drawn := Seen(p.step, example_run(p.run.model, p.options[DRAWS], 2))).end == "22222",
            drawn.targets == [4, 5],
        ),
    },
    "series-and-limit": {
        "How many draws are there?": lambda p: (
            p.targets_law() == [F(12, 19), F(6, 19), F(1, 19)],
            p.answer_is(7 / 19),
        ),
        "The first draw is drift": lambda p: (p.term(0, 1) == F(1, 3), p.h(1) == F(9, 19)),
        "The second draw": lambda p: (
            p.term(1, 1) == F(7, 57) and p.answer_is(7 / 57),
            p.term(0, 2) + p.term(1, 2) == p.h(2),
        ),
        "The third draw": lambda p: (p.term(2, 1) == F(1, 57), p.answer_is(1 / 57)),
        "The series": lambda p: (
            [p.term(n, 1) for n in range(3)] == [F(n, 57) for n in (19, 7, 1)],
            p.h(1) == F(27, 57),
        ),
        "A larger population": lambda p: (
            all(p.h(k) - ExactLaws(20, p.s).series_terms(k)[:5].sum() < 0.005 for k in range(21)),
        ),
        "Two populations": lambda p: (
            p.size * p.s == 2,
            (small := ExactLaws(100, 0.02).selective_count[:6]).sum() > 0.99,
            all(
                0.3 < one < 0.33
                for one in (*small[:2], *ExactLaws(1000, 0.002).selective_count[:2])
            ),
            abs(small - ExactLaws(1000, 0.002).selective_count[:6]).max() < 0.01,
        ),
        "The dots settle": lambda p: (
            p.size * p.s == 2,
            abs(fixation(100, 0.02, 25) - fixation(1000, 0.002, 250)) < 0.005,
        ),
        "Many small factors": lambda p: (
            (round(1.1**10, 2), round(1.01**100, 2), round(1.001**1000, 3)) == (2.59, 2.7, 2.717),
            math.isclose(1.001**3000, math.e**3, rel_tol=0.002),
        ),
        "The limit": lambda p: (
            p.size * p.s == 2,
            abs(fixation(1000, 0.002, 250) - DiffusionLimit(2).fixation(0.25)) < 0.001,
        ),
    },
    "selection-graph": {
        "Look backwards": lambda p: (not p.kinds("selective"), len(p.potential()) == 1),
        "A selective arrow": lambda p: (
            p.options[SAMPLE] == (2,) and p.arrows[-1] == (1, 2, "selective"),
            p.potential() == [2, 3],
        ),
        "Trace a graph": lambda p: (
            p.options[SAMPLE] == (3,) and p.arrows[-1] == (2, 3, "selective"),
            len(p.kinds("selective")) == 2 and p.arrows[0] == (4, 3, "neutral"),
            p.potential() == [1, 4] and p.answer == 2,
        ),
        "Now the types": lambda p: (
            [p.start[line - 1] for line in p.potential()] == ["A", "B"],
            p.end[2] == p.answer == "A",
        ),
        "The best prospects": lambda p: (
            [len(p.potential(line)) for line in range(1, 6)].count(3) == 1,
            len(p.solved.potential()) == 3,
        ),
        "A few among many": lambda p: (
            len(p.arrows) > 2000,
            p.options[SAMPLE] == (50,),
            1 < len(p.potential()) < 6,
        ),
        "Why so few?": lambda p: (
            p.answer == len([*combinations(range(6), 2)]),
            p.size * p.s == 2 and ExactLaws(p.size, p.s).selective_count[:5].sum() > 0.98,
        ),
        "From far enough back": lambda p: (
            len(set(p.states[-1])) == 1,
            ("A" in [p.start[line - 1] for line in p.potential()]) == (p.end[0] == "A"),
        ),
        "How many potential ancestors?": lambda p: (
            p.start == "AAB" and p.potential() == [3] and p.end == "BBB",
            p.eta[2] == F(4, 19) and p.answer == 19 * p.targets_law()[0],
        ),
        "And how often two?": lambda p: (
            p.start == "ABB" and p.potential() == [2, 3] and p.end == "BBB",
            1 - p.h(1) == F(10, 19) and p.answer == 3 * (10 - 8),
            p.targets_law()[1:] == [F(6, 19), F(1, 19)],
        ),
        "The two directions meet": lambda p: (
            all(
                1 - p.h(k)
                == sum(
                    chance * F(math.comb(3 - k, n + 1), math.comb(3, n + 1))
                    for n, chance in enumerate(p.targets_law())
                )
                for k in (1, 2)
            ),
        ),
        "One graph, many readings": lambda p: (
            (counts := p.line_counts())[0] == 1 and max(counts) > 1,
            sum(before > after == 1 for before, after in pairwise(counts)) >= 2,
        ),
        "Two simulations, one answer": lambda p: (
            p.targets_law() == [F(12, 19), F(6, 19), F(1, 19)],
        ),
    },
    "lookdown": {
        "All arrows to the right": lambda p: (p.s == 0, p.start[0] == p.answer, p.end == "BBBB"),
        "Is that cheating?": lambda p: (p.rows == ["AB", "AA"], p.answer_is(1 / 2)),
        "After the first arrow": lambda p: (
            p.rows == ["ABB", "AAB"],
            sorted(
                "".join(row)
                for start in ("ABB", "BAB", "BBA")
                for pair in combinations((1, 2, 3), 2)
                if (row := oracle.play(p.model, start, [(*pair, "neutral")])[0][-1]).count("A") == 2
            )
            == ["AAB", "ABA", "BAA"],
        ),
        "A small population in a large one": lambda p: (
            p.size == 6 and all(tail <= 3 for tail, head, _ in p.arrows if head <= 3),
            any(head > 3 for _, head, _ in p.arrows),
        ),
        "Selection can go left": lambda p: (
            p.start[0] == "B" and p.arrows[2] == (3, 1, "selective") and p.rows[2][2] == "A",
            p.end == "AAA" and p.answer == "A",
        ),
        "Undo the rescue": lambda p: (p.end == "AAA", p.solved.end == "BBB"),
        "The same chance?": lambda p: (
            p.start == "BAB",
            p.run.model.starts_by_chance,
            p.h(1) == F(4, 7),
        ),
        "Three readings of the same arrows": lambda p: (
            any(tail > head and kind == "neutral" for tail, head, kind in p.arrows),
        ),
    },
    "mutation": {
        "Marks on the lines": lambda p: (
            p.rows == ["AABB", "AAAB", "AABB", "ABBB", "ABBA", "ABAA"],
            p.answer == 3,
        ),
        "Nothing fixes": lambda p: (p.rows[1] == "BBB", "AAA" in p.rows, p.solved.end == "BBB"),
        "The latest mark decides": lambda p: (
            p.s == 0 and p.run.model.beneficial == 1 / 4,
            p.answer_is(3 / 4) and p.end[2] == "B",
        ),
        "Selection gives a second chance": lambda p: (
            all(oracle.play(p.model, top, p.arrows)[0][-1][2] == "A" for top in ("AAAA", "BBBB")),
            p.answer == "A",
        ),
        "Always changing, yet steady": lambda p: (
            p.size * p.run.model.beneficial == 2 and p.s == 1,
            4 < p.run.model.mutation_laws.stationary @ range(9) < 5,
        ),
        "Gains and losses": lambda p: (
            (100 * p.run.model.mutation, 100 * p.s, p.run.model.beneficial) == (10, 50, 0),
            p.answer == 25 and p.start.count("B") == p.size / 2,
        ),
        "The balance": lambda p: (p.answer_is(p.run.model.mutation / p.s),),
        "Too many mutations": lambda p: (
            p.run.model.beneficial == 1 / 20,
            MutationLaws(p.size, 1, 1.2, 0.05).all_unfit[1] > 0.85,
        ),
    },
    "fit-ancestors": {
        "Type is not descent": lambda p: (
            p.end == "BBB" and p.start[0] == "A",
            {p.founder(line) for line in (1, 2, 3)} == {p.answer} == {1},
        ),
        "A queue of candidates": lambda p: (all(p.used), p.founder(2) == p.answer == 3),
        "If no one is A": lambda p: (not any(p.used), p.founder(2) == p.answer == 2),
        "A cross prunes": lambda p: (p.start == "ABA", p.founder(2) == p.answer == 1),
        "A circle settles it": lambda p: (
            pruned_levels(p.run, 2) == ((3,), 3),
            p.answer == 1,
        ),
        "An ancestor that was B": lambda p: (
            p.founder(2) == 3 and p.start[2] == "B",
            p.solved.founder(2) == 1,
        ),
        "Several chances": lambda p: (
            p.answer_is(sum(two == ("B", "B") for two in permutations(p.start, 2)) / 12),
        ),
        "Level by level": lambda p: (
            all(p.run.model.mutation_laws.ancestor_fit <= ExactLaws(8, 1).fixation),
        ),
        "Fitter than their time": lambda p: (
            p.run.model.k is None,
            p.run.model.mutation_laws.ancestor_unfit < p.run.model.mutation_laws.all_unfit[1],
        ),
    },
    "coalescent": {
        "Where two paths meet": lambda p: (
            p.options[SAMPLE] == (1, 3) and p.mergers() == [1] and p.answer == "Event 1",
            p.arrows[1][:2] == (2, 1) and p.arrows[6][:2] == (4, 3),
        ),
        "How long is the wait?": lambda p: (p.answer_is(AlleleLaws(100, 0).waiting_times[0]),),
        "Untangle the paths": lambda p: (p.mergers() == [7, 6, 1], p.arrows[6][:2] == (4, 3)),
        "Many lineages merge quickly": lambda p: (
            AlleleLaws(12, 0).waiting_times[:3].tolist() == [6, 2, 1],
            p.answer == 6,
        ),
        "Time many trees": lambda p: (
            p.run.model.allele_laws.waiting_times.tolist() == [3, 1, 0.5, 0.3, 0.2],
        ),
        "Every mutation is new": lambda p: (
            p.rows[2:4] == ["1000", "0000"] and p.rows[5] == "0022",
            p.end == "3242" and p.answer == 3,
        ),
        "Save the first allele": lambda p: ("0" not in p.end, sorted(p.solved.end) == [*"0234"]),
        "Mutations on the tree": lambda p: (
            oracle.carriers(p.run) == {2: {2, 3, 4}, 3: {1}, 4: {3}} and p.answer == 3,
            p.step.revealed.highlight == p.kinds("mutation")[1] - 1,
        ),
        "Count by carriers": lambda p: (
            [allele for allele, own in oracle.carriers(p.run).items() if len(own) == 1] == [3, 4],
            p.answer == 2,
        ),
        "How different are two?": lambda p: (
            p.answer_is(2 * AlleleLaws(1000, 0.004).waiting_times[0] * 0.004),
        ),
        "The spectrum of many runs": lambda p: (
            p.run.model.allele_laws.site_spectrum.tolist() == [3 / i for i in range(1, 6)],
        ),
    },
}


def test_every_step_has_its_claims():
    listed = [(name, title) for name, claims in CLAIMS.items() for title in claims]
    assert [(name, step.title) for name, step in all_steps()] == listed


@pytest.mark.parametrize(
    ("name", "title"), [(name, title) for name in CLAIMS for title in CLAIMS[name]]
)
def test_a_step_says_what_its_picture_shows(name, title):
    lesson = lesson_named(name)
    step = next(one for one in map(lesson.step, range(len(lesson))) if one.title == title)
    claims = CLAIMS[name][title](Seen(step))
    assert [number for number, holds in enumerate(claims) if not holds] == []


def words_of(name, step):
    texts = [step.title, step.text, step.hint, step.because]
    if question := step.question:
        texts += [question.text, *question.choices, *(hint for _, hint in question.mistakes)]
    texts.append(step.challenge.task if step.challenge else "")
    return as_plain(lesson_named(name).terms.unlinked(" ".join(texts)))


@pytest.mark.parametrize(
    ("word", "title"),
    [
        (r"\bfix", "Birth after birth"),
        (r"\brun(?!s down)", "Birth after birth"),
        ("drift", "Let chance draw the arrows"),
        ("neutral|selective", "Extra births for the mutant"),
        ("unused", "Only A can use them"),
        ("weigh", "Two kinds of arrow, drawn as one"),
        ("reflection", "Swap the types"),
        ("external", "A detour"),
        ("takeover", "What doesn't cancel"),
        ("ledger", "Keeping the account"),
        ("label", "Everyone is different"),
        ("η", "Who fixes how often?"),
        ("defining", "The first takeovers"),
        ("shift", "Slide every arrow"),
        (r"target|\bY\b", "Where selection really helped"),
        ("σ", "Two populations"),
        ("potential", "A selective arrow"),
    ],
)
def test_a_word_first_occurs_where_it_is_taught(word, title):
    using = (step for name, step in all_steps() if re.search(word, words_of(name, step), re.I))
    assert next(using).title == title


@pytest.mark.parametrize(
    ("detail", "title"),
    [
        (Detail.EXTERNAL, "A detour"),
        (Detail.DEFINING, "What doesn't cancel"),
        (Detail.LEDGER, "Keeping the account"),
        (Detail.WEIGHTS, "Two kinds of arrow, drawn as one"),
        (Detail.TARGETS, "Where selection really helped"),
    ],
)
def test_a_mark_first_shows_where_it_is_taught(detail, title):
    showing = (step for _, step in all_steps() if detail not in step.revealed.options.hidden)
    assert next(showing).title == title


def test_every_task_has_a_reason_and_help():
    for _, step in all_steps():
        assert bool(step.because) == step.has_task, step.title
        if step.challenge:
            assert step.hint, step.title
        elif (question := step.question) and not (
            question.guess or question.answer.kind == "arrow"
        ):
            assert question.mistakes or step.hint, step.title


def test_there_are_six_challenges_or_more_and_of_many_kinds():
    means = [step.challenge.means for _, step in all_steps() if step.challenge]
    assert len(means) >= 6
    assert {Means.ADD, Means.FLIP, Means.SELECTION, Means.SHIFT} <= set(means)


def test_no_question_plays_on_or_has_the_sentence_to_answer_it():
    for _, step in all_steps():
        if step.question:
            assert not step.setting.play, step.title
            assert {Detail.SENTENCE, Detail.LEDGER, Detail.COUNTER} <= step.setting.options.hidden


def test_a_step_has_one_plot_at_most():
    for _, step in all_steps():
        for setting in (step.setting, step.revealed):
            if setting.chart in ("series", "limit", "construction"):
                assert setting.plot, step.title
            assert setting.chart is None or CHARTS[setting.chart].fits(step.run.model)
