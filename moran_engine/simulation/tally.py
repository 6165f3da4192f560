"""What a batch of runs has counted. Tallies add up exactly, in any order and grouping."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from ..checks import of_type
from ..compiled import Array, frozen
from ..errors import MoranError
from ..models import Feature, Model
from .moments import Moments

TIME_BINS = 40
# Times are summed as whole multiples of this part of a bin, because float sums depend on order.
TIME_QUANTUM = 2.0**-36
SQUARE_QUANTUM = 2.0**-18


def _empty() -> Array:
    return np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class Counts:
    """For each outcome that has occurred, how often it did and in which run first."""

    keys: Array = field(default_factory=_empty)
    counts: Array = field(default_factory=_empty)
    first: Array = field(default_factory=_empty)

    @classmethod
    def of(cls, outcomes: Array, first_run: int) -> "Counts":
        # numpy sorts 16-bit keys in linear time.
        narrow = outcomes.astype(np.uint16) if outcomes.max() < 2**16 else outcomes
        keys, first, counts = np.unique(narrow, return_index=True, return_counts=True)
        return cls(keys.astype(np.int64), counts, first + first_run)

    def __add__(self, other: "Counts") -> "Counts":
        keys, slots = np.unique(np.append(self.keys, other.keys), return_inverse=True)
        counts, first = np.zeros_like(keys), np.full_like(keys, np.iinfo(np.int64).max)
        np.add.at(counts, slots, np.append(self.counts, other.counts))
        np.minimum.at(first, slots, np.append(self.first, other.first))
        return Counts(keys, counts, first)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Counts):
            return False
        return all(map(np.array_equal, vars(self).values(), vars(other).values()))

    def __hash__(self) -> int:
        return hash(self.keys.tobytes())

    def dense(self, length: int, slots: Array | None = None) -> Array:
        """The counts summed into `slots`, which are the keys unless given."""
        totals = np.zeros(length, np.int64)
        np.add.at(totals, self.keys if slots is None else slots, self.counts)
        return frozen(totals)

    def first_run(self, which: Array) -> int | None:
        """The earliest run among the outcomes that the mask picks."""
        return int(self.first[which].min()) if which.any() else None


@lru_cache(maxsize=64)
def time_bin_width(model: Model) -> float:
    """A round width such that the bins reach to about four times the mean time."""
    mean = model.time_scale or 1.0
    rough = 4 * mean / TIME_BINS
    power = 10.0 ** math.floor(math.log10(rough))
    return power * min((1, 2, 2.5, 4, 5, 10), key=lambda step: abs(math.log(step * power / rough)))


def _joined(first: tuple[range, ...], second: tuple[range, ...]) -> tuple[range, ...]:
    """The run numbers of both, in as few ranges as hold them."""
    ranges: list[range] = []
    for runs in sorted((*first, *second), key=lambda runs: runs.start):
        if ranges and runs.start < ranges[-1].stop:
            raise MoranError(
                f"Both tallies hold run {runs.start:,} of their seed, which would count twice. "
                "For more runs, ask sample for more."
            )
        if ranges and runs.start == ranges[-1].stop:
            runs = range(ranges.pop().start, runs.stop)
        ranges.append(runs)
    return tuple(ranges)


@dataclass(frozen=True)
class Tally:
    """The counts from many runs of one model and seed, as `sample` gives them.

    The labelled model has the counts `ancestor`, `selective_count`, `targets` and `joint`; a
    model of types has `wins`, or with mutation `ancestor_type`, or for runs of a chosen duration
    `final_count`. The alleles model has `allele_count` and `site_spectrum`. Times are in the
    model's unit.

    Attributes:
        runs: How many runs were counted.
        seed: Their seed.
        partial: Whether the batch was interrupted.

    Example:
        >>> tally = sample(TwoType(8, 0.25, k=1), runs=1000, seed=1)
        >>> sum(tally.wins.values())
        1000
    """

    model: Model
    seed: int
    method: str = "arrows"
    runs: int = 0
    partial: bool = False
    outcome_counts: Counts = field(default_factory=Counts, repr=False)
    target_counts: Counts = field(default_factory=Counts, repr=False)
    time_counts: Counts = field(default_factory=Counts, repr=False)
    time_sum: int = field(default=0, repr=False)
    time_square_sum: int = field(default=0, repr=False)
    run_numbers: tuple[range, ...] = field(default=(), repr=False)
    # For small N: the ancestor and the targets together, with a bit for each position.
    position_sets: Counts = field(default_factory=Counts, repr=False)
    duration: float | None = field(default=None, repr=False)
    prefix_counts: Counts = field(default_factory=Counts, repr=False)
    site_moments: Moments = field(default_factory=Moments, repr=False)
    wait_moments: Moments = field(default_factory=Moments, repr=False)

    def __add__(self, other: "Tally") -> "Tally":
        other = of_type(other, Tally, "What is added to a tally", "a tally")
        if (self.model, self.seed, self.method) != (other.model, other.seed, other.method):
            raise MoranError("Tallies of different models, seeds or methods can't be added.")
        if self.duration != other.duration:
            raise MoranError("Tallies of runs of different durations can't be added.")
        summed = ["runs", "outcome_counts", "target_counts", "time_counts"]
        summed += ["time_sum", "time_square_sum", "position_sets", "prefix_counts"]
        summed += ["site_moments", "wait_moments"]
        sums = {name: getattr(self, name) + getattr(other, name) for name in summed}
        run_numbers = _joined(self.run_numbers, other.run_numbers)
        return replace(self, partial=self.partial or other.partial, run_numbers=run_numbers, **sums)

    def outcome_pairs(self) -> tuple[Array, Array]:
        """The ancestor and Y behind each key of `outcome_counts`."""
        selective_count, line = np.divmod(self.outcome_counts.keys, self.model.size)
        return line + 1, selective_count

    def _require(self, present: bool, what: str) -> None:
        if not present:
            kind = " with mutation" if self.model.mutates else ""
            kind += ", over a chosen duration," if self.duration else ""
            raise AttributeError(f"A tally of the {self.model.name} model{kind} has no {what}.")

    @cached_property
    def ancestor(self) -> Array:
        """How often label i fixed, for i = 1..N."""
        self._require(self.model.has_labels, "ancestor")
        return self.outcome_counts.dense(self.model.size, self.outcome_pairs()[0] - 1)

    @cached_property
    def selective_count(self) -> Array:
        """How often Y was n, for n = 0..N-1."""
        self._require(Feature.TARGETS in self.model.allows, "selective_count")
        return self.outcome_counts.dense(self.model.size, self.outcome_pairs()[1])

    @cached_property
    def targets(self) -> Array:
        """How often position j was a target, for j = 1..N."""
        self._require(Feature.TARGETS in self.model.allows, "targets")
        return self.target_counts.dense(self.model.size)

    @property
    def joint(self) -> dict[tuple[int, int], int]:
        """How often each pair (I, Y) occurred."""
        self._require(Feature.TARGETS in self.model.allows, "joint")
        pairs = zip(*(column.tolist() for column in self.outcome_pairs()), strict=True)
        return dict(zip(pairs, self.outcome_counts.counts.tolist(), strict=True))

    @property
    def wins(self) -> dict[str, int]:
        """How often A and B won."""
        self._require(self.model.has_types and not (self.model.mutates or self.duration), "wins")
        return self._by_type()

    @property
    def ancestor_type(self) -> dict[str, int]:
        """With mutation, how often the common ancestor was A and B at the start."""
        mutates = self.model.has_types and self.model.mutates
        self._require(mutates and not self.duration, "ancestor_type")
        return self._by_type()

    def _by_type(self) -> dict[str, int]:
        return dict(zip("AB", self.outcome_counts.dense(2).tolist(), strict=True))

    @property
    def final_count(self) -> Array:
        """How often a run of the chosen duration ended with k A's, for k = 0..N."""
        self._require(self.model.has_types and self.duration is not None, "final_count")
        return self.outcome_counts.dense(self.model.size + 1)

    @property
    def all_unfit(self) -> Array:
        """How often such a run ended with B on all of positions 1..n, for n = 0..N."""
        self._require(self.model.has_types and self.duration is not None, "all_unfit")
        return frozen(np.cumsum(self.prefix_counts.dense(self.model.size + 1)[::-1])[::-1])

    @property
    def allele_count(self) -> Array:
        """How often there were 1..N different alleles."""
        self._require(self.model.has_alleles, "allele_count")
        return self.outcome_counts.dense(self.model.size)

    @property
    def site_spectrum(self) -> Array:
        """How many mutations, in all the runs, just i of the lines carried, for i = 1..N-1."""
        self._require(self.model.has_alleles, "site_spectrum")
        return frozen(self.site_moments.sums or np.zeros(self.model.size - 1), np.int64)

    @property
    def mean_time(self) -> float | None:
        """The mean time to fixation, or with mutation until there is a common ancestor.

        It is None for runs of a chosen duration, and for Algorithm 1, which has no clock.
        """
        if not self.runs or self.method != "arrows" or self.duration:
            return None
        return self.time_sum / self.runs * TIME_QUANTUM * time_bin_width(self.model)

    @property
    def mean_time_error(self) -> float | None:
        """The standard error of `mean_time`."""
        if self.mean_time is None or self.runs < 2:
            return None
        square = self.time_square_sum / self.runs * SQUARE_QUANTUM * time_bin_width(self.model) ** 2
        return math.sqrt(max(0.0, square - self.mean_time**2) / (self.runs - 1))
