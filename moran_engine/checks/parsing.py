"""Reading numbers and lists as people type them."""

import re
from decimal import Decimal

from ..errors import MoranError, quoted

_PLAIN_NUMBER = re.compile(
    r"[+-]?((\d++\.?+\d*+|\.\d++)(e[+-]?\d++)?|inf|infinity|nan)", re.I | re.A
)
_GROUPED_NUMBER = re.compile(
    r"(?P<whole>[+-]?[1-9]\d{0,2}(?P<separator>[,.'’ \u00a0\u202f])\d{3}((?P=separator)\d{3})*+)"
    r"((?!(?P=separator))(?P<mark>[.,])(?P<fraction>\d++))?",
    re.A,
)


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
