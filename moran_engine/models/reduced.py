"""The reduced two-type model."""

from dataclasses import dataclass

from ..laws import ExactLaws
from .base import Feature
from .rule import Rule, tail_is_fitter
from .typed import TypedModel


@dataclass(frozen=True)
class Reduced(TypedModel):
    """The two-type model in which a selective arrow acts only if it points from A to B.

    Args:
        size: The number N of individuals.
        selection: The selection strength s, from 0 to 1,000: the rate of a line's selective
            arrows, where that of its neutral ones is 1.
        k: The number of A's at the start. They stand on positions 1..k.
        types: Instead of `k`, the type on each position, as a text or a list of "A" and "B".
        mutation: The rate u of marks on each line, from 0 to 1,000. Above 0, and without `k` or
            `types`, a run starts in equilibrium.
        beneficial: The probability ν that a mark makes its line A. Any other makes it B.

    Example:
        >>> Reduced(size=5, selection=0.5, types="ABABB").k
        2
    """

    name = "reduced"
    rule = Rule(
        tail_is_fitter,
        "it points from A to B",
        lambda _tail, _head: "type A beats type B",
        lambda tail, _head: "its tail is B" if tail == "B" else "its head is already A",
    )
    allows = frozenset({Feature.CONDITIONING, Feature.REFLECTION})

    @property
    def laws(self) -> ExactLaws | None:
        return self._fixation_laws
