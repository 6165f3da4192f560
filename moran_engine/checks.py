"""The error and the warning, the limits, and the checks that name the cause of bad input."""

import math
import numbers
import re
import reprlib
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TypeVar

import numpy as np

MAX_REALISATION_SIZE = 2_000
MAX_BATCH_SIZE = 10_000
MAX_THEORY_SIZE = 1_000_000
MAX_SELECTION = 1_000.0
MAX_SEED = 2**64 - 1
MAX_RUNS = 10**15
MAX_FILE_BYTES = 2 * 1024**3

_Value = TypeVar("_Value")
_PLAIN_NUMBER = re.compile(
    r"[+-]?((\d++\.?+\d*+|\.\d++)(e[+-]?\d++)?|inf|infinity|nan)", re.I | re.A
)
_GROUPED_NUMBER = re.compile(
    r"(?P<whole>[+-]?[1-9]\d{0,2}(?P<separator>[,.'’ \u00a0\u202f])\d{3}((?P=separator)\d{3})*+)"
    r"((?!(?P=separator))(?P<mark>[.,])(?P<fraction>\d++))?",
    re.A,
)


class MoranError(ValueError):
    """Bad input or an impossible request. The message names the cause."""


class MoranWarning(UserWarning):
    """The work was done, but part of the input went unused. The message names that part."""


def missing_extra(extra: str, what: str) -> MoranError:
    return MoranError(
        f'{what} needs the extra "{extra}". In the project\'s folder, run: '
        f'"{sys.executable}" -m pip install ".[{extra}]"'
    )


def quoted(value: object) -> str:
    """A value as it stands in a message: short, however long or deeply nested it is."""
    if isinstance(value, str):
        return repr(str(value) if len(value) <= 60 else f"{value[:60]}...")
    if isinstance(value, int) and abs(value) >= 10**40:
        return "a number of more than 40 digits"
    shortener = reprlib.Repr()
    shortener.maxlevel = 2
    return shortener.repr(value)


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


def number_readings(text: str) -> dict[str, float]:
    """What a typed number means if the decimal mark is "." and if it is ",".

    A mark under which the text is no number is left out. So "1,5" has one reading, "15" has two
    that agree, and "1,500" has two that differ.
    """
    text = text.strip().replace("−", "-")
    readings = {}
    for mark, other in (".,", ",."):
        if other not in text and _PLAIN_NUMBER.fullmatch(text.replace(mark, ".")):
            readings[mark] = float(text.replace(mark, "."))
    if found := _GROUPED_NUMBER.fullmatch(text):
        digits = found["whole"].replace(found["separator"], "")
        for mark in found["mark"] or ".,".replace(found["separator"], ""):
            readings[mark] = float(f"{digits}.{found['fraction'] or 0}")
    return readings


def two_readings(text: str, readings: dict[str, float]) -> str:
    """The words that refuse an ambiguous number."""
    smaller, larger = sorted(readings.values())
    decimal = f"{smaller:g}" if smaller.is_integer() else f"{smaller:.4f}"
    return (
        f"{text.strip()} could mean {smaller:g} or {larger:.0f}; write {decimal} or {larger:.0f}."
    )


def parse_number(text: str, name: str) -> float:
    """Read a number typed with a decimal point or a decimal comma, whatever the locale."""
    readings = number_readings(text)
    if not readings:
        raise MoranError(f"{name} must be a number such as 0.25, not {quoted(text.strip())}.")
    if len(readings) == 2 and "," in text:
        raise MoranError(f"{name} is ambiguous: {two_readings(text, readings)}")
    return readings["."] if "." in readings else readings[","]


def parse_whole_number(text: str, name: str) -> int:
    """Read a count typed as 1000000, 1,000,000, 1_000_000 or 1e6."""
    cleaned = text.strip().replace("_", "").replace("−", "-")
    if (found := _GROUPED_NUMBER.fullmatch(cleaned)) and not found["mark"]:
        if cleaned.count(".") == 1:
            raise MoranError(f"{name} is ambiguous: {two_readings(text, number_readings(cleaned))}")
        cleaned = cleaned.replace(found["separator"], "")
    # A float would round a long seed.
    if len(cleaned) <= 40 and _PLAIN_NUMBER.fullmatch(cleaned) and abs(float(cleaned)) < 1e40:
        number = Decimal(cleaned) if float(cleaned) else Decimal(0)
        if number == int(number):
            return int(number)
    raise MoranError(f"{name} must be a whole number, not {quoted(text.strip())}.")


def parse_positions(text: str, name: str) -> tuple[int, ...]:
    """Read a list such as "3,5". An empty text or "none" is the empty list."""
    if text.strip().lower() == "none":
        return ()
    if found := re.search(r"\b(\d),(0\d\d)\b", text, re.A):
        raise MoranError(
            f"{name} is ambiguous: {found[0]} could mean {found[1]}{found[2]}, or {found[1]} and "
            f"{int(found[2])}; leave out the comma or the zeros."
        )
    return tuple(parse_whole_number(part, name) for part in re.split(r"[,;\s]+|and", text) if part)
