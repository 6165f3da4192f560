"""Making runs: single, conditioned, edited and in batches."""

from . import editing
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
from .count_path import count_path
from .editing import reread, with_model
from .seeded import demonstration_run, ordinary_run
from .single import is_quick, origin_is_true, remake, simulate
from .tally import TIME_BINS, Tally, time_bin_width

__all__ = [
    "METHODS",
    "TIME_BINS",
    "Interrupted",
    "Tally",
    "ancestors_so_far",
    "checked_condition",
    "checked_draws",
    "chunk_runs",
    "construct",
    "count_path",
    "demonstration_run",
    "editing",
    "example_run",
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
    "with_model",
]
