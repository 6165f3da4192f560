"""The models: four readings of one field of arrows.

On each ordered pair of the N lines, neutral arrows fall at rate 1/N and selective arrows at rate
s/N, in the continuous time of Kluth and Baake (2013). Neutral arrows always act. The models differ
in which selective arrows do.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ..checks import (
    MAX_THEORY_SIZE,
    MoranError,
    of_type,
    quoted,
    selection_strength,
    size_within,
    whole_number,
)


@dataclass(frozen=True)
class Model:
    """A population of `size` N under selection of strength `selection` s."""

    size: int
    selection: float

    name: ClassVar[str]
    needs_weaker_head: ClassVar[bool]
    turns_neutral_arrows: ClassVar[bool] = False

    def __post_init__(self) -> None:
        if isinstance(self.size, int):
            size_within(self.size, MAX_THEORY_SIZE, "any calculation")
        size = whole_number(self.size, "The population size N", 1, MAX_THEORY_SIZE)
        object.__setattr__(self, "size", size)
        object.__setattr__(self, "selection", selection_strength(self.selection))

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


@dataclass(frozen=True)
class Labelled(Model):
    """The labelled Moran model: line i starts with label i, and a lower label is fitter.

    A selective arrow acts if its tail has a lower label than its head.

    Args:
        size: The number N of individuals.
        selection: The selection strength s, from 0 to 1,000. Each line sends neutral arrows at
            rate 1 and selective ones at rate s, which sets the unit of time.

    Example:
        >>> Labelled(size=8, selection=0.25).sigma
        2.0
    """

    name = "labelled"
    needs_weaker_head = True


@dataclass(frozen=True)
class TypedModel(Model):
    """A model of types A (more fit) and B. Give `k`, the number of A's, or all the `types`."""

    k: int | None = None
    types: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.k is not None:
            k = whole_number(self.k, f"k, the number of A's among N = {self.size},", 0, self.size)
            object.__setattr__(self, "k", k)
        if self.types is not None:
            types = checked_types(self.types, self.size)
            if self.k not in (None, types.count("A")):
                raise MoranError(f"k = {self.k}, but the types hold {types.count('A')} A's.")
            object.__setattr__(self, "types", types)
            object.__setattr__(self, "k", types.count("A"))
        elif self.k is None:
            raise MoranError(f"The {self.name} model needs k (the number of A's) or the types.")
        elif not self.turns_neutral_arrows:
            object.__setattr__(self, "types", "A" * self.k + "B" * (self.size - self.k))

    @property
    def fit_count(self) -> int:
        """The number of A's at the start, however it was given."""
        return self.k or 0


@dataclass(frozen=True)
class TwoType(TypedModel):
    """The Moran model of types A (more fit) and B. A selective arrow acts if its tail is A.

    Args:
        size: The number N of individuals.
        selection: The selection strength s, from 0 to 1,000: the rate of a line's selective
            arrows, where that of its neutral ones is 1.
        k: The number of A's at the start. They stand on positions 1..k.
        types: Instead of `k`, the type on each position, as a text or a list of "A" and "B".

    Example:
        >>> TwoType(size=5, selection=0.5, k=2).types
        'AABBB'
    """

    name = "two-type"
    needs_weaker_head = False


@dataclass(frozen=True)
class Reduced(TypedModel):
    """The two-type model in which a selective arrow acts only if it points from A to B.

    Args:
        size: The number N of individuals.
        selection: The selection strength s, from 0 to 1,000: the rate of a line's selective
            arrows, where that of its neutral ones is 1.
        k: The number of A's at the start. They stand on positions 1..k.
        types: Instead of `k`, the type on each position, as a text or a list of "A" and "B".

    Example:
        >>> Reduced(size=5, selection=0.5, types="ABABB").k
        2
    """

    name = "reduced"
    needs_weaker_head = True


@dataclass(frozen=True)
class Lookdown(TypedModel):
    """The two-type model with each neutral arrow turned to point to the higher position.

    Its counts follow the Moran laws only from a random start, that is with `k`.

    Args:
        size: The number N of individuals.
        selection: The selection strength s, from 0 to 1,000: the rate of a line's selective
            arrows, where that of its neutral ones is 1.
        k: The number of A's at the start. They stand on random positions.
        types: Instead of `k`, the type on each position, as a text or a list of "A" and "B".

    Example:
        >>> Lookdown(size=5, selection=0.5, k=2).types is None
        True
    """

    name = "lookdown"
    needs_weaker_head = False
    turns_neutral_arrows = True


MODELS: dict[str, type[Model]] = {
    model.name: model for model in (Labelled, TwoType, Reduced, Lookdown)
}


def checked_model(model: object) -> Model:
    return of_type(model, Model, "The model", "a model, such as Labelled(8, 0.25)")


def checked_types(types: object, size: int) -> str:
    letters = types.tolist() if isinstance(types, np.ndarray) else types
    text = None
    if isinstance(letters, Sequence) and all(isinstance(letter, str) for letter in letters):
        text = "".join("".join(letters).split()).upper()
    if text is None or set(text) - {"A", "B"}:
        raise MoranError(f"The types must be letters A and B, as in AABAB, not {quoted(types)}.")
    if len(text) != size:
        raise MoranError(f"There are {len(text)} types for N = {size} lines.")
    return text


def make_model(
    name: str, size: int, selection: float, k: int | None = None, types: str | None = None
) -> Model:
    """The model of this name."""
    if name not in MODELS:
        raise MoranError(f"There is no model {name!r}; choose from {', '.join(MODELS)}.")
    model = MODELS[name]
    if issubclass(model, TypedModel):
        return model(size, selection, k, types)
    if k is not None or types is not None:
        raise MoranError("The labelled model has no types, so no k; choose the two-type model.")
    return model(size, selection)


def has_moran_law(model: Model) -> bool:
    """Whether the exact laws apply. They don't to a lookdown started on chosen positions."""
    return not (isinstance(model, Lookdown) and model.types and 0 < model.fit_count < model.size)
