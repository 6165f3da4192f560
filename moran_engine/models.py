"""The models: four readings of one field of arrows.

On each ordered pair of the N lines, neutral arrows fall at rate 1/N and selective arrows at rate
s/N, in the continuous time of Kluth and Baake (2013). Neutral arrows always act. The models differ
in which selective arrows do.
"""

from dataclasses import dataclass
from typing import ClassVar

from .checks import MAX_THEORY_SIZE, MoranError, selection_strength, size_within, whole_number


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
    """Line i starts with label i. A selective arrow acts if its tail has the lower label."""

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
    """A selective arrow acts if its tail is A. With `k`, A starts on positions 1..k."""

    name = "two-type"
    needs_weaker_head = False


@dataclass(frozen=True)
class Reduced(TypedModel):
    """A selective arrow acts if it points from A to B. With `k`, A starts on positions 1..k."""

    name = "reduced"
    needs_weaker_head = True


@dataclass(frozen=True)
class Lookdown(TypedModel):
    """As `TwoType`, with each neutral arrow turned to point to the higher position.

    With `k`, the A's start on random positions: only then do the counts follow the Moran law.
    """

    name = "lookdown"
    needs_weaker_head = False
    turns_neutral_arrows = True


MODELS: dict[str, type[Model]] = {
    model.name: model for model in (Labelled, TwoType, Reduced, Lookdown)
}


def checked_types(types: object, size: int) -> str:
    text = "".join(str(types).split()).upper()
    if not isinstance(types, str) or set(text) - {"A", "B"}:
        raise MoranError(f"The types must be letters A and B, as in AABAB, not {types!r:.60}.")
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
