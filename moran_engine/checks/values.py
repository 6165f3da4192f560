"""Checking the values that a caller passes."""

import math
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TypeVar

import numpy as np

from ..errors import MoranError, quoted
from .limits import MAX_MUTATION, MAX_SELECTION, MAX_THEORY_SIZE

_Value = TypeVar("_Value")


def of_type(value: object, kind: type[_Value], name: str, wanted: str) -> _Value:
    """Return `value` if it is a `kind`. `wanted` describes that type to the user."""
    if not isinstance(value, kind):
        raise MoranError(f"{name} must be {wanted}, not {quoted(value)}.")
    return value


def _scalar(value: object) -> object:
    """A numpy scalar, or an array without axes, as the Python value that it holds."""
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        return value.item()
    return value


def real_number(value: object, name: str) -> float:
    """Return a number of any real type as a float. It may be infinite or NaN."""
    value = _scalar(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise MoranError(f"{name} must be a number, not {quoted(value)}.")
    try:
        return float(value)
    except (OverflowError, ValueError):
        raise MoranError(f"{name} must be finite, not {quoted(value)}.") from None


def whole_number(value: object, name: str, least: int, most: int) -> int:
    """Return `value` as an int, if it is a whole number within the bounds."""
    value = _scalar(value)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise MoranError(f"{name} must be a whole number, not {quoted(value)}.")
    number = int(value)
    if not least <= number <= most:
        given = f"{number:,}" if abs(number) < 10**40 else quoted(number)
        raise MoranError(f"{name} must be between {least:,} and {most:,}, not {given}.")
    return number


def truth_value(value: object, name: str) -> bool:
    value = _scalar(value)
    if value is not None and not isinstance(value, int):
        raise MoranError(f"{name} must be True or False, not {quoted(value)}.")
    return bool(value)


def positions_within(values: object, name: str, size: int) -> tuple[int, ...]:
    """Return one position or several as a tuple, if they are distinct and lie in 1..size."""
    values = _scalar(values)
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        values = [values]
    positions: dict[int, None] = {}
    for value in values:
        position = whole_number(value, name, 1, size)
        if position in positions:
            raise MoranError(f"Position {position} is given twice; positions must be distinct.")
        positions[position] = None
    return tuple(positions)


def size_within(size: int, limit: int, what: str) -> None:
    if size > limit:
        given = f"N = {size:,}" if size < 10**40 else "N"
        raise MoranError(f"{given} is past the limit for {what}, N = {limit:,}.")


def population_size(value: object) -> int:
    if isinstance(value, int):
        size_within(value, MAX_THEORY_SIZE, "any calculation")
    return whole_number(value, "The population size N", 1, MAX_THEORY_SIZE)


def selection_strength(value: object) -> float:
    selection = real_number(value, "The selection strength s")
    if not math.isfinite(selection):
        raise MoranError(f"The selection strength s must be finite, not {selection}.")
    if selection < 0:
        raise MoranError(
            f"The selection strength s can't be negative (s = {selection:g}). A harmful mutant "
            "of relative fitness r < 1 is type B with s = 1/r - 1."
        )
    if selection > MAX_SELECTION:
        raise MoranError(f"s = {selection:g} is past the limit, s = {MAX_SELECTION:,.0f}.")
    return abs(selection)


def mutation_rate(value: object) -> float:
    rate = real_number(value, "The mutation rate u")
    if not math.isfinite(rate):
        raise MoranError(f"The mutation rate u must be finite, not {rate}.")
    if rate < 0:
        raise MoranError(f"The mutation rate u can't be negative (u = {rate:g}).")
    if rate > MAX_MUTATION:
        raise MoranError(f"u = {rate:g} is past the limit, u = {MAX_MUTATION:,.0f}.")
    return abs(rate)


def beneficial_share(value: object) -> float:
    name = "The share ν of beneficial marks"
    share = real_number(value, name)
    if not 0 <= share <= 1:
        raise MoranError(f"{name} is a probability, from 0 to 1, not {share:.15g}.")
    return abs(share)


def positive_duration(value: object) -> float:
    duration = real_number(value, "The duration")
    if not 0 < duration < math.inf:
        raise MoranError(f"The duration must be a finite time above 0, not {duration:g}.")
    return duration
