"""What a model is: one way to read a field of arrows.

On each ordered pair of the N lines, neutral arrows fall at rate 1/N and selective arrows at rate
s/N, in the continuous time of Kluth and Baake (2013).
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import Enum
from typing import Any, ClassVar

from ..checks import of_type, population_size, selection_strength
from ..compiled import Array
from ..errors import MoranError
from ..events import NEW_ALLELE, EventLog
from ..laws import ExactLaws, MutationLaws, moran_laws
from .outcomes import Outcomes
from .parameters import SELECTION, SIZE, Parameter
from .rule import Rule


class States(Enum):
    """What a line can hold. The value is the word for one of them."""

    LABELS = "label"
    TYPES = "type"
    ALLELES = "allele"


class Feature(Enum):
    """What only some models allow. The value is its name in a refusal."""

    CONDITIONING = "runs with a chosen outcome"
    TARGETS = "targets"
    CONSTRUCTION = "construction by Algorithm 1"
    SHIFT = "cyclic shift"
    REFLECTION = "reflection"


@dataclass(frozen=True)
class Model(ABC):
    """A population of `size` N under selection of strength `selection` s.

    A subclass declares the class variables below, `laws` and `play`. Each of its `parameters` is
    a field of the dataclass.
    """

    size: int
    selection: float

    name: ClassVar[str]
    states: ClassVar[States]
    rule: ClassVar[Rule]
    allows: ClassVar[frozenset[Feature]]
    parameters: ClassVar[tuple[Parameter, ...]] = (SIZE, SELECTION)
    # The kinds of mark that it can have.
    mark_kinds: ClassVar[tuple[str, ...]] = ()
    # Whether a seed's events are read from the present upwards, which makes that a typical moment.
    drawn_upwards: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        own = vars(cls)
        if "name" in own:
            for declaration in ("states", "rule", "allows"):
                if not hasattr(cls, declaration):
                    raise TypeError(f"The model {cls.__name__} must declare `{declaration}`.")
        if "rule" in own and "laws" not in own:
            raise TypeError(f"{cls.__name__} has its own rule, so it must declare its own `laws`.")

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", population_size(self.size))
        object.__setattr__(self, "selection", selection_strength(self.selection))

    @property
    @abstractmethod
    def laws(self) -> ExactLaws | None:
        """The exact laws that its runs follow, or None if none are known."""

    @abstractmethod
    def play(self, seed: int, runs: range, cancel: Array) -> Outcomes | None:
        """Play these runs of a seed without keeping their arrows. None if cancelled."""

    @classmethod
    def values_kept_from(cls, earlier: "Model", given: dict[str, Any]) -> dict[str, Any]:
        """The values of an earlier model that still hold beside those `given`."""
        names = {parameter.name for parameter in cls.parameters} - given.keys()
        return {name: value for name, value in earlier.values.items() if name in names}

    @property
    def values(self) -> dict[str, Any]:
        """Its parameters, by name."""
        return {parameter.name: getattr(self, parameter.name) for parameter in self.parameters}

    @property
    def stated_values(self) -> dict[str, Any]:
        """Those that a description names: all that are set, but for mutation where it is off."""
        return {
            one.name: value
            for one in self.parameters
            if (value := getattr(self, one.name)) is not None
            and (self.mutates or value != one.without_mutation)
        }

    @property
    def mutation_values(self) -> dict[str, Any]:
        """Those of its parameters that belong to mutation."""
        own = (one.name for one in self.parameters if one.without_mutation is not None)
        return {name: getattr(self, name) for name in own}

    @property
    def mark_rate(self) -> float:
        """Marks of mutation per unit of time, on all the lines: θ = Nu."""
        return 0.0

    @property
    def beneficial_share(self) -> float:
        """The probability ν that a mark is beneficial."""
        return 0.0

    @property
    def mutates(self) -> bool:
        """Whether its runs may have marks, so that nothing fixes."""
        return self.mark_rate > 0

    @property
    def arrows_per_mark(self) -> float:
        return self.arrow_rate / self.mark_rate if self.mark_rate else math.inf

    @property
    def mutation_laws(self) -> MutationLaws | None:
        """The exact laws that its runs follow if it has mutation, where `laws` is None."""
        return None

    def play_for(self, duration: float, seed: int, runs: range, cancel: Array) -> Outcomes | None:
        """As `play`, up to a time. A run's `state` is then its final number of A's, plus 1."""
        raise MoranError(
            f"Runs of a chosen duration are tallied by their A's, which the {self.name} model "
            "lacks; choose the two-type model."
        )

    def expected_events(self, duration: float | None = None) -> float:
        """About how many arrows and marks a run has."""
        return (self.arrow_rate + self.mark_rate) * (duration or self.time_scale)

    def check_length(self, duration: float | None, limit: int) -> None:
        """Refuse at once a run that would be too long. Without mutation, N alone bounds it."""
        events = self.expected_events(duration) if duration or self.mutates else 0
        if events > limit:
            run = f"of duration {duration:g}" if duration else "to the common ancestor"
            longest = 0.995 * limit / self.expected_events(1.0)
            raise MoranError(
                f"A run {run} would have about {events:.3g} arrows and marks, past the limit of "
                f"{limit:,} events. Give a duration of at most {longest:.3g}."
            )

    @property
    def sigma(self) -> float:
        """The scaled selection strength σ = Ns."""
        return self.size * self.selection

    @property
    def arrow_rate(self) -> float:
        """Arrows per unit of time, counting unused ones and those from a line to itself."""
        return self.size * (1 + self.selection)

    @property
    def selective_share(self) -> float:
        """The probability s/(1+s) that an arrow is selective."""
        return self.selection / (1 + self.selection)

    def has_arrows_of(self, other: "Model") -> bool:
        """Whether a seed gives both models the same arrows at the same times."""
        own, others = (
            (one.size, one.arrow_rate, one.selective_share, one.drawn_upwards)
            for one in (self, other)
        )
        return own == others

    def check_events(self, log: EventLog) -> None:
        """Refuse kinds of event that it can't read."""
        if not log.has_marks:
            return
        kinds = log.events.kind
        if kinds.max() == NEW_ALLELE and not self.has_alleles:
            raise MoranError(
                f"The mark at time {log.events.time[kinds.argmax()]:g} is of the kind mutation, "
                "which makes a new allele, so it needs the alleles model. "
                "With two types, say which way it goes: it is beneficial or deleterious."
            )
        if not self.mutates:
            needs = "a mutation rate u above 0" if self.has_types else "a model with types"
            raise MoranError(f"This run has marks of mutation, so it needs {needs}.")

    @property
    def has_labels(self) -> bool:
        return self.states is States.LABELS

    @property
    def has_types(self) -> bool:
        return self.states is States.TYPES

    @property
    def has_alleles(self) -> bool:
        return self.states is States.ALLELES

    @property
    def fit_count(self) -> int:
        """The number of A's at the start."""
        raise MoranError(f"The {self.name} model has no types.")

    @property
    def starts_by_chance(self) -> bool:
        """Whether each run has a start of its own, which has to be saved with it."""
        return False

    def starting_types(self, seed: int, run: int) -> str | None:
        """The type on each position at the start of a run, if the model has types."""
        return None

    def checked_start(self, types: object) -> str | None:
        """The starting types of a run whose arrows are given, with or without `types`."""
        if types is not None:
            raise MoranError(f"The {self.name} model has no types; choose the two-type model.")
        return None

    def check_winner(self, winner: str) -> None:
        """Refuse a type that can't win."""
        raise MoranError(
            "A winner needs a model of types; in the labelled one ask for an ancestor."
        )

    @property
    def why_no_laws(self) -> str:
        if self.mutates:
            return "With mutation nothing fixes, so the laws of fixation don't hold. Set u to 0."
        return f"No exact law is known for the {self.name} model."

    def required_laws(self) -> ExactLaws:
        if self.laws is None:
            raise MoranError(self.why_no_laws)
        return self.laws

    @property
    def time_scale(self) -> float:
        """The mean time to fixation if it has the Moran laws. If not, it is a guess."""
        if self.mutates:
            # The mean time to a common ancestor under drift alone.
            return self.size - 1.0
        return moran_laws(self.size, self.selection).mean_time_of(self)

    @property
    def start_count(self) -> int | None:
        """What the laws of time start from: the number of A's, or None for labels."""
        return self.fit_count if self.has_types else None

    def require(self, feature: Feature) -> None:
        if feature not in self.allows:
            raise MoranError(f"The {self.name} model has no {feature.value}.")
        if self.mutates:
            raise MoranError(
                f"With mutation nothing fixes, so the model has no {feature.value}. With u = 0 a "
                "seed has the same arrows, without the marks."
            )


def checked_model(model: object) -> Model:
    return of_type(model, Model, "The model", "a model, such as Labelled(8, 0.25)")  # type: ignore[type-abstract]
