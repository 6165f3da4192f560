"""Making runs: single, conditioned, edited and in batches."""

from .batch import METHODS, Interrupted, chunk_runs, sample, tally_runs, typical_arrows
from .conditions import checked_condition, log_probability, outcome_of
from .construction import (
    ancestors_so_far,
    checked_draws,
    construct,
    example_run,
    random_draws,
    step_after,
)
from .editing import (
    blank,
    continued,
    extended,
    flipped,
    reread,
    with_arrow,
    with_changed_arrow,
    with_model,
    without_arrow,
)
from .moments import Moments
from .seeded import demonstration_run, ordinary_run
from .single import is_quick, origin_is_true, remake, simulate
from .tally import TIME_BINS, Tally, time_bin_width

__all__ = [
    "METHODS",
    "TIME_BINS",
    "Interrupted",
    "Moments",
    "Tally",
    "ancestors_so_far",
    "blank",
    "checked_condition",
    "checked_draws",
    "chunk_runs",
    "construct",
    "continued",
    "demonstration_run",
    "example_run",
    "extended",
    "flipped",
    "is_quick",
    "log_probability",
    "ordinary_run",
    "origin_is_true",
    "outcome_of",
    "random_draws",
    "remake",
    "reread",
    "sample",
    "simulate",
    "step_after",
    "tally_runs",
    "time_bin_width",
    "typical_arrows",
    "with_arrow",
    "with_changed_arrow",
    "with_model",
    "without_arrow",
]
