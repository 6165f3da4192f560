"""Checking input: limits, the values that callers pass, and numbers as people type them."""

from .limits import (
    MAX_BATCH_SIZE,
    MAX_FILE_BYTES,
    MAX_REALISATION_SIZE,
    MAX_RUNS,
    MAX_SEED,
    MAX_SELECTION,
    MAX_THEORY_SIZE,
)
from .parsing import (
    number_readings,
    parse_number,
    parse_positions,
    parse_whole_number,
    two_readings,
)
from .values import (
    of_type,
    population_size,
    positions_within,
    real_number,
    selection_strength,
    size_within,
    truth_value,
    whole_number,
)

__all__ = [
    "MAX_BATCH_SIZE",
    "MAX_FILE_BYTES",
    "MAX_REALISATION_SIZE",
    "MAX_RUNS",
    "MAX_SEED",
    "MAX_SELECTION",
    "MAX_THEORY_SIZE",
    "number_readings",
    "of_type",
    "parse_number",
    "parse_positions",
    "parse_whole_number",
    "population_size",
    "positions_within",
    "real_number",
    "selection_strength",
    "size_within",
    "truth_value",
    "two_readings",
    "whole_number",
]
