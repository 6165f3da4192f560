"""The two-type model."""

from dataclasses import dataclass

from ..compiled import kernel
from ..events import A
from ..laws import ExactLaws
from .base import Feature
from .rule import Rule
from .typed import TypedModel


@kernel
def _tail_is_a(tail_state: int, _head_state: int) -> bool:
    return tail_state == A


@dataclass(frozen=True)
class TwoType(TypedModel):
    """The Moran model of types A (more fit) and B. A selective arrow acts if its tail is A.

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
        >>> TwoType(size=5, selection=0.5, k=2).types
        'AABBB'
    """

    name = "two-type"
    rule = Rule(
        _tail_is_a,
        "its tail is A",
        lambda _tail, _head: "its tail is A",
        lambda _tail, _head: "its tail is B",
    )
    allows = frozenset({Feature.CONDITIONING, Feature.REFLECTION})

    @property
    def laws(self) -> ExactLaws | None:
        return self._fixation_laws
