"""The exact laws with mutation, for finite N.

Each recursion is solved from its far end, for a ratio and its complement at once. Nothing is then
subtracted, so every value keeps its digits however small it is.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ..checks import (
    beneficial_share,
    mutation_rate,
    population_size,
    positive_duration,
    selection_strength,
    size_within,
    whole_number,
)
from ..compiled import Array, frozen
from ..errors import MoranError
from .count_chain import count_rates, transition_matrix
from .exact import MAX_TIME_LAW_SIZE


def _tail_products(onwards: Array, leaving: Array, back: Array, last_rest: float) -> Array:
    """1, r₁, r₁r₂, ..., where rₙ : (1 - rₙ) = onwards : (leaving + back · (1 - rₙ₊₁))."""
    ratios, rest = [], last_rest
    for on, out, returning in zip(
        *(column[::-1].tolist() for column in (onwards, leaving, back)), strict=True
    ):
        ending = out + returning * rest
        total = on + ending or 1.0
        ratios.append(on / total)
        rest = ending / total
    return frozen(np.cumprod([1.0, *reversed(ratios)]))


@dataclass(frozen=True)
class MutationLaws:
    """The exact laws of the two-type Moran model with selection and mutation, as read-only arrays.

    Args:
        size: The number N of individuals, up to 1,000,000.
        selection: The selection strength s, from 0 to 1,000.
        mutation: The rate u of marks on each line, above 0 and up to 1,000.
        beneficial: The probability ν that a mark makes its line A.

    Example:
        >>> laws = MutationLaws(size=4, selection=1, mutation=0.5, beneficial=0.25)
        >>> round(float(laws.all_unfit[1]), 4), round(laws.ancestor_unfit, 4)
        (0.551, 0.4729)
    """

    size: int
    selection: float
    mutation: float
    beneficial: float = 0.5

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", population_size(self.size))
        object.__setattr__(self, "selection", selection_strength(self.selection))
        object.__setattr__(self, "mutation", mutation_rate(self.mutation))
        object.__setattr__(self, "beneficial", beneficial_share(self.beneficial))
        if not self.mutation:
            raise MoranError("With u = 0 there is no equilibrium; ExactLaws has that case.")

    @property
    def _mark_rates(self) -> tuple[float, float]:
        """Of beneficial and of deleterious marks, on one line."""
        return self.mutation * self.beneficial, self.mutation * (1 - self.beneficial)

    def _count_rates(self) -> tuple[Array, Array]:
        return count_rates(self.size, self.selection, *self._mark_rates)

    @cached_property
    def stationary(self) -> Array:
        """πₖ, the probability of k A's in equilibrium, for k = 0..N."""
        up, down = self._count_rates()
        if not (up[0] and down[-1]):
            return frozen(np.arange(self.size + 1) == (self.size if up[0] else 0), float)
        steps = np.log(up[:-1]) - np.log(down[1:])
        # Summed outwards from the mode, the logarithms that matter stay small, and so exact.
        mode = int(np.append(0, np.cumsum(steps)).argmax())
        below = -np.cumsum(steps[:mode][::-1])[::-1]
        weights = np.exp(np.concatenate([below, [0], np.cumsum(steps[mode:])]))
        return frozen(weights / weights.sum())

    @cached_property
    def all_unfit(self) -> Array:
        """bₙ, the probability in equilibrium that n distinct lines are all B, for n = 0..N."""
        size, (to_fit, to_unfit) = self.size, self._mark_rates
        n = np.arange(1.0, size + 1)
        branching = self.selection * (size - n) / size
        return _tail_products((n - 1) / size + to_unfit, np.full(size, to_fit), branching, 0.0)

    @cached_property
    def coefficients(self) -> Array:
        """aₙ, the probability that the pruned graph has more than n levels, for n = 0..N-1."""
        size, (to_fit, to_unfit) = self.size, self._mark_rates
        n = np.arange(1.0, size)
        branching = self.selection * (size - n) / size
        return _tail_products(branching, np.full(size - 1, to_fit), (n + 1) / size + to_unfit, 1.0)

    @cached_property
    def _ancestor_types(self) -> tuple[Array, Array]:
        """hₖ and 1 - hₖ, from Taylor's (2007) difference equation.

        That equation describes a walk on k which may also end at once, in A or in B. One pass
        upwards finds, for each k, whether the walk next reaches k + 1 or ends; one pass downwards
        adds these up.
        """
        size, (to_fit, to_unfit) = self.size, self._mark_rates
        k = np.arange(1.0, size)
        drift = k * (size - k) / size
        ends_fit, ends_unfit = k * to_unfit / (size - k + 1), (size - k) * to_fit / (k + 1)
        ups = (1 + self.selection) * drift + k * ends_unfit
        downs = drift + (size - k) * ends_fit
        fates, fit, unfit = [], 0.0, 1.0
        columns = (column.tolist() for column in (ups, downs, ends_fit, ends_unfit))
        for up, down, at_once_fit, at_once_unfit in zip(*columns, strict=True):
            fit, unfit = at_once_fit + down * fit, at_once_unfit + down * unfit
            total = up + fit + unfit
            fit, unfit = fit / total, unfit / total
            fates.append((up / total, fit, unfit))
        fits, unfits = [1.0], [0.0]
        for rises, fit, unfit in reversed(fates):
            fits.append(rises * fits[-1] + fit)
            unfits.append(rises * unfits[-1] + unfit)
        return frozen(np.minimum([0.0, *reversed(fits)], 1)), frozen([1.0, *reversed(unfits)])

    @property
    def ancestor_fit(self) -> Array:
        """hₖ, the probability that the common ancestor is A if k lines are, for k = 0..N."""
        return self._ancestor_types[0]

    @property
    def ancestor_unfit(self) -> float:
        """The probability that the common ancestor of a population in equilibrium is B."""
        return min(1.0, float(self.stationary @ self._ancestor_types[1]))

    def ancestor_type(self, k: int | None = None) -> tuple[float, float]:
        """The probabilities that the common ancestor is A and that it is B.

        Args:
            k: The number of A's at the start; in equilibrium unless given.
        """
        fit, unfit = self._ancestor_types
        if k is None:
            return min(1.0, float(self.stationary @ fit)), self.ancestor_unfit
        k = whole_number(k, "k", 0, self.size)
        return float(fit[k]), float(unfit[k])

    def count_after(self, duration: float, k: int | None = None) -> Array:
        """The law of the number of A's at a time, for N up to 300.

        Args:
            duration: The time, in the model's unit.
            k: The number of A's at the start; in equilibrium unless given.
        """
        duration = positive_duration(duration)
        if k is None:
            return self.stationary
        k = whole_number(k, "k", 0, self.size)
        size_within(self.size, MAX_TIME_LAW_SIZE, "the law at a time")
        return frozen(transition_matrix(*self._count_rates(), duration)[k])


shared_mutation_laws = lru_cache(maxsize=8)(MutationLaws)
