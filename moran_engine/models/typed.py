"""What the models of types A (more fit) and B share: their start, and their fast loop."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar

import numpy as np

from ..checks import beneficial_share, mutation_rate, whole_number
from ..compiled import Array, frozen, kernel
from ..errors import MoranError, quoted
from ..events import A, B, SelectiveTest
from ..laws import ExactLaws, MutationLaws, moran_laws, shared_mutation_laws
from ..random import (
    ARROWS,
    CLOCK,
    START,
    Word,
    advance,
    arrival,
    arrow_of,
    generator_of,
    key_of,
    selective_threshold,
    shuffle_front,
)
from .base import Model, States
from .mutating import mutating_loop, place_by_chance
from .outcomes import CANCELLED, Outcomes, cancel_flag, playing_steps
from .parameters import BENEFICIAL_SHARE, MUTATION, Parameter

FIT_COUNT = Parameter(
    "k",
    int,
    "-k",
    "starting number of A's",
    "A on positions 1..k; in the lookdown, on k at random.",
    "k",
    "A's, $k$",
)
TYPES = Parameter(
    "types", str, "--types", "starting types", "The starting types, instead of -k.", metavar="AABAB"
)
_ARROWS_BETWEEN_CHECKS = 1024


def starting_states(size: int, types: str | None) -> Array:
    """The state on each position at the start: its type's, or without types its label."""
    if types is None:
        return frozen(np.arange(1, size + 1), np.int16)
    return frozen(np.where(np.frombuffer(types.encode(), np.uint8) == ord("A"), A, B), np.int16)


def type_of(state: int) -> str:
    return "A" if state == A else "B"


def _checked_types(types: object, size: int) -> str:
    letters = types.tolist() if isinstance(types, np.ndarray) else types
    text = None
    if isinstance(letters, Sequence) and all(isinstance(letter, str) for letter in letters):
        text = "".join("".join(letters).split()).upper()
    if text is None or set(text) - {"A", "B"}:
        raise MoranError(f"The types must be letters A and B, as in AABAB, not {quoted(types)}.")
    if len(text) != size:
        raise MoranError(f"There are {len(text)} types for N = {size} lines.")
    return text


@dataclass(frozen=True)
class TypedModel(Model):
    """A model of types. Give `k`, the number of A's, or all the `types`.

    With `mutation` and neither of those, each run starts in equilibrium.
    """

    k: int | None = None
    types: str | None = None
    mutation: float = 0.0
    beneficial: float = 0.5

    states = States.TYPES
    mark_kinds = ("beneficial", "deleterious")
    parameters = (*Model.parameters, FIT_COUNT, TYPES, MUTATION, BENEFICIAL_SHARE)
    # Whether k puts the A's on random positions, rather than on 1..k.
    places_at_random: ClassVar[bool] = False

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "mutation", mutation_rate(self.mutation))
        object.__setattr__(self, "beneficial", beneficial_share(self.beneficial))
        if self.k is not None:
            k = whole_number(self.k, f"k, the number of A's among N = {self.size},", 0, self.size)
            object.__setattr__(self, "k", k)
        if self.types is not None:
            types = _checked_types(self.types, self.size)
            if self.k not in (None, types.count("A")):
                raise MoranError(f"k = {self.k}, but the types hold {types.count('A')} A's.")
            object.__setattr__(self, "types", types)
            object.__setattr__(self, "k", types.count("A"))
        elif self.k is None and not self.mutates:
            raise MoranError(f"The {self.name} model needs k (the number of A's) or the types.")
        elif self.k is not None and not self.places_at_random:
            object.__setattr__(self, "types", self._types_in_order)

    @classmethod
    def values_kept_from(cls, earlier: Model, given: dict[str, Any]) -> dict[str, Any]:
        kept = super().values_kept_from(earlier, given)
        if "types" in given:
            kept.pop("k", None)
        if "k" in given or given.get("size", earlier.size) != earlier.size:
            kept.pop("types", None)
        return kept

    @property
    def mark_rate(self) -> float:
        return self.size * self.mutation

    @property
    def beneficial_share(self) -> float:
        return self.beneficial

    @property
    def mutation_laws(self) -> MutationLaws | None:
        if not self.mutates:
            return None
        return shared_mutation_laws(self.size, self.selection, self.mutation, self.beneficial)

    @property
    def _fixation_laws(self) -> ExactLaws | None:
        return None if self.mutates else moran_laws(self.size, self.selection)

    @property
    def start_count(self) -> int | None:
        return self.k

    @property
    def _start(self) -> Array:
        return starting_states(self.size, self.types or self._types_in_order).astype(np.int32)

    @property
    def _start_law(self) -> Array:
        """The cumulative law of the number of A's in equilibrium, or nothing if k is given."""
        laws = self.mutation_laws if self.k is None else None
        return np.cumsum(laws.stationary) if laws else np.zeros(0)

    @property
    def _types_in_order(self) -> str:
        return "A" * self.fit_count + "B" * (self.size - self.fit_count)

    @property
    def fit_count(self) -> int:
        return self.k or 0

    @property
    def starts_by_chance(self) -> bool:
        return self.types is None

    def starting_types(self, seed: int, run: int) -> str:
        if self.types is not None:
            return self.types
        state = self._start
        place_by_chance(state, self._start_law, np.uint64(seed), run)
        return "".join(map(type_of, state.tolist()))

    def checked_start(self, types: object) -> str:
        if types is None and self.k is None:
            raise MoranError("These arrows need the types that they start from: give k or types.")
        if types is None and self.types is None:
            raise MoranError(f"In the {self.name}, k doesn't say where A starts: give the types.")
        letters = _checked_types(self.types if types is None else types, self.size)
        if self.types not in (None, letters):
            raise MoranError("The types differ from those of the model.")
        if self.k not in (None, letters.count("A")):
            raise MoranError(f"k = {self.k}, but {letters.count('A')} lines start as A.")
        return letters

    def check_winner(self, winner: str) -> None:
        if self.k == (0 if winner == "A" else self.size):
            raise MoranError(f"{winner} can't win: with k = {self.k}, no line starts as {winner}.")

    def play(self, seed: int, runs: range, cancel: Array) -> Outcomes | None:
        if self.mutates:
            return self.play_for(math.inf, seed, runs, cancel)
        outcomes = Outcomes.empty(len(runs), self.size)
        finished = _loop(self.rule.selective_acts, self.rule.turns_neutral_arrows)(
            np.uint64(seed),
            runs.start,
            selective_threshold(self.selective_share),
            self._start,
            self.starts_by_chance,
            outcomes.arrows,
            outcomes.state,
            outcomes.time,
            cancel,
        )
        return outcomes._replace(time=outcomes.time / self.arrow_rate) if finished else None

    def play_for(self, duration: float, seed: int, runs: range, cancel: Array) -> Outcomes | None:
        return self._play_until(np.array([duration]), seed, runs, cancel)[0]

    def fit_counts_at(self, times: Array, seed: int, runs: range) -> Array:
        """For each run, a row with its number of A's at these rising times."""
        return self._play_until(times, seed, runs, cancel_flag())[1]

    def _play_until(
        self, times: Array, seed: int, runs: range, cancel: Array
    ) -> tuple[Outcomes | None, Array]:
        outcomes = Outcomes.empty(len(runs), self.size)
        fit_counts = np.zeros((len(runs), len(times)), np.int64)
        events = self.expected_events(None if times[-1] == math.inf else times[-1]) + 10
        finished = mutating_loop(self.rule.selective_acts, self.rule.turns_neutral_arrows)(
            np.uint64(seed),
            runs.start,
            selective_threshold(self.selective_share),
            self.arrows_per_mark,
            self.beneficial,
            times * self.arrow_rate,
            self._start,
            self.starts_by_chance,
            self._start_law,
            len(runs) * events,
            fit_counts,
            outcomes.arrows,
            outcomes.state,
            outcomes.time,
            outcomes.unfit_prefix,
            cancel,
        )
        outcomes = outcomes._replace(time=outcomes.time / self.arrow_rate)
        return outcomes if finished else None, fit_counts


@cache
def _loop(selective_acts: SelectiveTest, turned: bool) -> Callable[..., bool]:
    """The fast loop for one rule."""

    def play_run(key: Word, threshold: Word, state: Array, unfit: int, cancel: Array) -> int:
        """Return the number of arrows to fixation. `unfit` is the number of B's."""
        generator = generator_of(key)
        size = np.uint64(len(state))
        count = 0
        while 0 < unfit < len(state):
            if cancel[0]:
                return CANCELLED
            for _ in range(_ARROWS_BETWEEN_CHECKS):
                generator, word = advance(generator)
                tail, head, selective = arrow_of(word, size, threshold)
                # With `and` or `if` there would be branches, which a processor can't foresee.
                if turned:
                    turn = (not selective) & (tail > head)
                    tail, head = (head if turn else tail), (tail if turn else head)
                offered, held = state[tail], state[head]
                new = held if selective & (not selective_acts(offered, held)) else offered
                state[head] = new
                unfit += int(new) - int(held)
                count += 1
                if unfit == 0 or unfit == len(state):
                    break
        return count

    variant = f"_{'turned' if turned else 'straight'}"
    play_run.__name__ += variant
    play_one = kernel(play_run, calling=selective_acts)

    def play_runs(
        seed: Word, first: int, threshold: Word, start: Array, shuffled: bool,
        arrows: Array, winner: Array, clock: Array, cancel: Array,
    ) -> bool:  # fmt: skip
        """Fill the columns of `Outcomes`, with times at unit rate. False if cancelled."""
        state = start.copy()
        unfit = int(start.sum()) - A * len(start)
        for index in range(len(clock)):
            run = first + index
            for line in range(len(state)):
                state[line] = start[line]
            if shuffled:
                shuffle_front(state, len(state), key_of(seed, run, START))
            count = play_one(key_of(seed, run, ARROWS), threshold, state, unfit, cancel)
            if count == CANCELLED:
                return False
            arrows[index] = count
            winner[index] = state[0]
            clock[index] = arrival(key_of(seed, run, CLOCK), count)
        return True

    play_runs.__name__ += variant
    return kernel(play_runs, calling=selective_acts, steps=_steps)


def _steps(
    _seed: Word, _first: int, _threshold: Word, start: Array, _shuffled: bool, *columns: Array
) -> float:
    return playing_steps(len(columns[0]), len(start))
