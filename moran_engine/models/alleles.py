"""The model of neutral alleles, whose runs are drawn upwards from the present."""

import math
from dataclasses import dataclass, field

import numpy as np

from ..checks import mutation_rate
from ..compiled import Array, kernel, kernel_of
from ..errors import MoranError
from ..events import KINDS, NEUTRAL, NEW_ALLELE, EventLog
from ..laws import AlleleLaws, shared_allele_laws
from ..random import (
    ARROWS,
    CLOCK,
    MARKS,
    Word,
    advance,
    arrival,
    arrow_of,
    generator_of,
    key_of,
    mark_gap,
    mark_of,
    walk_towards,
)
from .base import Feature, Model, States
from .outcomes import CANCELLED, Outcomes
from .parameters import MUTATION, SIZE
from .rule import Rule, tail_is_fitter

# A batch times only the last mergers, which take nine tenths of the time.
MOST_TIMED_LINEAGES = 10
# A line holds its number of descendants today, and above that how many of those no mark has hit.
_UNMARKED = 2**16
_ARROWS_BETWEEN_CHECKS = 2**16


@kernel
def _trace_run(
    seed: Word, run: int, mean_gap: float, end: float, lines: Array, sites: Array,
    merged_at: Array, numbers: Array, times: Array, cancel: Array,
) -> tuple[int, int]:  # fmt: skip
    """Go up to the common ancestor, or to `end`. Return the numbers of arrows and of alleles."""
    generator = generator_of(key_of(seed, run, ARROWS))
    clock, marks = key_of(seed, run, CLOCK), key_of(seed, run, MARKS)
    size, lineages, alleles = np.uint64(len(lines)), len(lines), 0
    count, passed, early, depth, mark = 0, 0, 0.0, 0, 0
    next_mark = mean_gap * mark_gap(marks, 0)
    while lineages > 1:
        until = min(next_mark, end)
        passed, early, depth = walk_towards(clock, until, passed, early, depth, numbers, times)
        if cancel[0]:
            return CANCELLED, 0
        while count < passed and lineages > 1:
            if cancel[0]:
                return CANCELLED, 0
            for _ in range(min(passed - count, _ARROWS_BETWEEN_CHECKS)):
                generator, word = advance(generator)
                tail, head, _selective = arrow_of(word, size, np.uint64(0))
                moving = lines[head]
                lines[head] = 0
                met = lines[tail]
                lines[tail] = met + moving
                count += 1
                if min(moving, met) > 0:
                    lineages -= 1
                    merged_at[lineages] = count
                    if lineages == 1:
                        break
        if depth == 0 or lineages == 1:
            continue
        if next_mark > end:
            break
        line, _beneficial = mark_of(marks, mark, len(lines), 0.0)
        carriers = lines[line] % _UNMARKED
        sites[carriers] += 1
        alleles += int(lines[line] >= _UNMARKED)
        lines[line] = carriers
        mark += 1
        next_mark += mean_gap * mark_gap(marks, mark)
    return count, alleles + int(lines.max() >= _UNMARKED)


@kernel_of(lambda *given: 30 * given[4])
def _trace_runs(
    seed: Word, first: int, mean_gap: float, end: float, _events: float,
    arrows: Array, alleles: Array, ages: Array, site_sums: Array, cancel: Array,
) -> bool:  # fmt: skip
    """`ages[run, j]` is how long ago j+1 lineages were first left. False if cancelled."""
    size = site_sums.shape[1] + 1
    lines, sites = np.zeros(size, np.int32), np.zeros(size + 1, np.int64)
    merged_at, numbers, times = np.zeros(size + 1, np.int64), np.zeros(64, np.int64), np.zeros(64)
    for index in range(len(arrows)):
        run = first + index
        for line in range(size):
            lines[line], sites[line] = _UNMARKED + 1, 0
        arrows[index], alleles[index] = _trace_run(
            seed, run, mean_gap, end, lines, sites, merged_at, numbers, times, cancel
        )
        if arrows[index] == CANCELLED:
            return False
        for carriers in range(1, size):
            site_sums[0, carriers - 1] += sites[carriers]
            site_sums[1, carriers - 1] += sites[carriers] * sites[carriers]
        if end == np.inf:
            for left in range(ages.shape[1]):
                ages[index, left] = arrival(key_of(seed, run, CLOCK), merged_at[left + 1])
    return True


@dataclass(frozen=True)
class Alleles(Model):
    """Drift, where each mark makes a new allele at a new site. There is no selection.

    A run reaches from the population's common ancestor, at time 0, to the present. Allele 0 is
    the ancestor's, and the others are numbered as they arise.

    Args:
        size: The number N of individuals.
        mutation: The rate u of marks on each line, from 0 to 1,000.

    Example:
        >>> run = simulate(Alleles(size=6, mutation=0.2), seed=1)
        >>> len(run.final), run.common_ancestor is not None
        (6, True)
    """

    selection: float = field(default=0.0, init=False, repr=False)
    mutation: float

    name = "alleles"
    states = States.ALLELES
    rule = Rule(tail_is_fitter, "there is selection", lambda *_: "", lambda *_: "")
    allows = frozenset[Feature]()
    parameters = (SIZE, MUTATION)
    mark_kinds = (KINDS[NEW_ALLELE],)
    drawn_upwards = True

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "mutation", mutation_rate(self.mutation))

    @property
    def laws(self) -> None:
        """Nothing fixes; see `allele_laws`."""

    @property
    def allele_laws(self) -> AlleleLaws:
        return shared_allele_laws(self.size, self.mutation)

    @property
    def why_no_laws(self) -> str:
        return "In the alleles model nothing fixes, so the laws of fixation don't hold."

    @property
    def mark_rate(self) -> float:
        return self.size * self.mutation

    @property
    def mutates(self) -> bool:
        return True

    def check_events(self, log: EventLog) -> None:
        kinds = log.events.kind
        if len(foreign := kinds[(kinds != NEUTRAL) & (kinds != NEW_ALLELE)]):
            raise MoranError(
                f"This run has an event of the kind {KINDS[foreign[0]]}, but the alleles model has "
                "only neutral arrows and marks of the kind mutation."
            )

    def play(self, seed: int, runs: range, cancel: Array) -> Outcomes | None:
        return self.play_for(math.inf, seed, runs, cancel)

    def play_for(self, duration: float, seed: int, runs: range, cancel: Array) -> Outcomes | None:
        """A run's `state` is its number of alleles."""
        outcomes = Outcomes.empty(len(runs), self.size)
        ages = np.zeros((len(runs), min(self.size, MOST_TIMED_LINEAGES)))
        site_sums = np.zeros((2, self.size - 1), np.int64)
        finished = _trace_runs(
            np.uint64(seed),
            runs.start,
            self.arrows_per_mark,
            duration * self.arrow_rate,
            len(runs) * (self.expected_events() + 100),
            outcomes.arrows,
            outcomes.state,
            ages,
            site_sums,
            cancel,
        )
        ages /= self.arrow_rate
        filled = outcomes._replace(time=ages[:, 0], site_sums=site_sums, waits=-np.diff(ages))
        return filled if finished else None
