"""The one error type, the limits, and the checks that name the cause of bad input."""

import math
import numbers
import re
from collections.abc import Iterable

MAX_REALISATION_SIZE = 2_000
MAX_BATCH_SIZE = 10_000
MAX_THEORY_SIZE = 1_000_000
MAX_SELECTION = 1_000.0
MAX_SEED = 2**64 - 1
MAX_RUNS = 10**15
MAX_FILE_BYTES = 2 * 1024**3

_NUMBER = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf|infinity|nan)", re.I | re.A)


class MoranError(ValueError):
    """Bad input or an impossible request. The message names the cause."""


def missing_extra(extra: str, what: str) -> MoranError:
    return MoranError(
        f'{what} needs the extra "{extra}". In the project\'s folder, run: pip install ".[{extra}]"'
    )


def whole_number(value: object, name: str, least: int, most: int) -> int:
    """Return `value` as an int, if it is a whole number within the bounds."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise MoranError(f"{name} must be a whole number, not {value!r}.")
    number = int(value)
    if not least <= number <= most:
        raise MoranError(f"{name} must be between {least:,} and {most:,}, not {number:,}.")
    return number


def positions_within(values: Iterable[object], name: str, size: int) -> tuple[int, ...]:
    """Return `values` as positions, if they are distinct and lie in 1..size."""
    positions = tuple(whole_number(value, name, 1, size) for value in values)
    seen: set[int] = set()
    for position in positions:
        if position in seen:
            raise MoranError(f"Position {position} is given twice; positions must be distinct.")
        seen.add(position)
    return positions


def size_within(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise MoranError(f"N = {size:,} is past the limit for {what}, N = {limit:,}.")


def selection_strength(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise MoranError(f"The selection strength s must be a number, not {value!r}.")
    selection = float(value)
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


def parse_number(text: str, name: str) -> float:
    """Read a number typed with a decimal point or a decimal comma, whatever the locale."""
    cleaned = text.strip().replace("−", "-").replace(",", ".")
    if not _NUMBER.fullmatch(cleaned):
        raise MoranError(f"{name} must be a number such as 0.25, not {text.strip()[:40]!r}.")
    return float(cleaned)


def parse_whole_number(text: str, name: str) -> int:
    """Read a count typed as 1000000, 1,000,000, 1_000_000 or 1e6."""
    cleaned = text.strip().replace("_", "").replace("−", "-")
    if re.fullmatch(r"[1-9]\d{0,2}([, ]\d{3})+", cleaned):
        cleaned = re.sub("[, ]", "", cleaned)
    if re.fullmatch(r"[+-]?\d{1,30}", cleaned, re.A):
        return int(cleaned)
    # 1.000 is one to some readers and a thousand to others.
    if _NUMBER.fullmatch(cleaned) and not re.fullmatch(r"\d+\.\d{3}", cleaned):
        number = float(cleaned)
        if number.is_integer():
            return int(number)
    raise MoranError(f"{name} must be a whole number, not {text.strip()[:40]!r}.")


def parse_positions(text: str, name: str) -> tuple[int, ...]:
    """Read a list such as "3,5". An empty text or "none" is the empty list."""
    if text.strip().lower() == "none":
        return ()
    return tuple(parse_whole_number(part, name) for part in re.split(r"[,;\s]+|and", text) if part)
