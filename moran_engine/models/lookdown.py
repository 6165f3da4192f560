"""The lookdown model."""

from dataclasses import dataclass, replace

from ..errors import MoranError
from ..laws import ExactLaws, MutationLaws
from .base import Feature
from .two_type import TwoType
from .typed import TypedModel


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
        mutation: The rate u of marks on each line, from 0 to 1,000. Above 0, and without `k` or
            `types`, a run starts in equilibrium.
        beneficial: The probability ν that a mark makes its line A. Any other makes it B.

    Example:
        >>> Lookdown(size=5, selection=0.5, k=2).types is None
        True
    """

    name = "lookdown"
    rule = replace(TwoType.rule, turns_neutral_arrows=True)
    allows = frozenset({Feature.CONDITIONING})
    places_at_random = True

    @property
    def laws(self) -> ExactLaws | None:
        return None if self._starts_in_given_order else self._fixation_laws

    @property
    def mutation_laws(self) -> MutationLaws | None:
        return None if self._starts_in_given_order else super().mutation_laws

    @property
    def _starts_in_given_order(self) -> bool:
        return self.types is not None and 0 < self.fit_count < self.size

    @property
    def why_no_laws(self) -> str:
        if not self._starts_in_given_order:
            return super().why_no_laws
        return "No exact law is known for a lookdown from given types; with k, its start is random."

    def check_winner(self, winner: str) -> None:
        """No neutral arrow points at position 1, and a selective one can only bring it an A."""
        super().check_winner(winner)
        first = self.types[0] if self.types else None
        if first == "A" and winner == "B":
            raise MoranError(
                "B can't win: in the lookdown it is impossible to replace an A on position 1."
            )
        if first == "B" and winner == "A" and self.selection == 0:
            raise MoranError(
                "A can't win: in the lookdown with s = 0 it is impossible to replace a B on "
                "position 1."
            )
