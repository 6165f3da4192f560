"""Where a realisation came from: enough to say so, and often enough to remake it."""

from dataclasses import dataclass
from enum import StrEnum


@dataclass(frozen=True)
class Condition:
    """An outcome asked for. What is None is left to chance."""

    ancestor: int | None = None
    targets: tuple[int, ...] | None = None
    selective_count: int | None = None
    winner: str | None = None


class Made(StrEnum):
    """How a realisation was made. Only a simulated one is a fair draw from its model."""

    SIMULATED = "simulated"
    CONDITIONED = "conditioned"
    PICKED = "picked"
    EXTENDED = "extended"
    TRANSFORMED = "transformed"
    EDITED = "edited"
    GIVEN = "given"

    @property
    def by_hand(self) -> bool:
        """Whether the arrows claim to follow no seed and no law."""
        return self in (Made.GIVEN, Made.EDITED, Made.TRANSFORMED)


@dataclass(frozen=True)
class Origin:
    """How a realisation was made, from which run of which seed, and on what condition."""

    how: Made = Made.GIVEN
    seed: int | None = None
    run: int = 0
    condition: Condition | None = None

    @property
    def follows_stream(self) -> bool:
        """Whether the arrows are just those of (seed, run), up to the model's own stop."""
        unconditioned = self.how in (Made.SIMULATED, Made.PICKED) and not self.condition
        return unconditioned and self.seed is not None
