"""What a model's fast loop reports of runs whose arrows it doesn't keep."""

from typing import NamedTuple

import numpy as np

from ..compiled import Array

# What a loop returns in place of its number of arrows when it has given up.
CANCELLED = -1
# Up to this N there are few enough sets of targets to count each.
MAX_TARGET_SET_SIZE = 5


class Outcomes(NamedTuple):
    """Run by run: the arrows drawn, the state that fixed, Y and the time.

    `targets` has a column for each position: how often it was a target, and in which run first.
    `target_set` has a bit for each target of a run, as long as N is small. For a run of a chosen
    duration, `unfit_prefix` is the number of B's left of the first A at its end.

    With alleles, the state is their number. `site_sums` has the sum of the runs' spectra and that
    of their squares, and `waits` a row a run with the times for which it had 2, 3, ... lineages.
    """

    arrows: Array
    state: Array
    selective_count: Array
    time: Array
    targets: Array
    target_set: Array
    unfit_prefix: Array
    site_sums: Array | None = None
    waits: Array | None = None

    @property
    def at_fixation(self) -> tuple[Array, Array, Array, Array, Array, Array]:
        """The columns that a run to fixation fills."""
        return self[:6]

    @classmethod
    def empty(cls, runs: int, size: int) -> "Outcomes":
        """Zeros, for a loop to fill."""
        arrows, state, selective_count, target_set, unfit_prefix = np.zeros((5, runs), np.int64)
        targets = np.zeros((2, size), np.int64)
        return cls(
            arrows, state, selective_count, np.zeros(runs), targets, target_set, unfit_prefix
        )


def cancel_flag() -> Array:
    """Set element 0 to 1, from any thread, and the loops that were given the flag give up."""
    return np.zeros(1, np.int32)


def playing_steps(runs: int, size: int) -> float:
    """About the work of playing runs to fixation: a neutral one takes N² arrows."""
    return runs * (5.0 * size**2 + 200)
