"""Where a realisation came from: enough to say so, and often enough to remake it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Condition:
    """An outcome asked for. What is None is left to chance."""

    ancestor: int | None = None
    targets: tuple[int, ...] | None = None
    selective_count: int | None = None
    winner: str | None = None


@dataclass(frozen=True)
class Origin:
    """How a realisation was made. Only a "simulated" one is a fair draw from its model.

    `how` is "simulated", "conditioned", "picked", "extended", "transformed", "edited" or "given".
    """

    how: str = "given"
    seed: int | None = None
    run: int = 0
    condition: Condition | None = None

    @property
    def follows_stream(self) -> bool:
        """Whether the arrows are just those of (seed, run), up to fixation."""
        return self.how in ("simulated", "picked") and self.seed is not None and not self.condition
