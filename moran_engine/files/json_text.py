"""From the text of a .moran file to its fields and its arrows."""

import json
import re
from typing import Any

import numpy as np
import orjson

from ..checks import MAX_REALISATION_SIZE
from ..errors import MoranError, quoted
from ..events import KIND_CODES, Arrows
from .schema import FieldError, too_deeply_nested

_SLICE = 1 << 19


def _kind_code(kind: object) -> int | None:
    if type(kind) is not str:
        return None
    code = KIND_CODES.get(kind)
    return KIND_CODES.get(kind.strip().lower()) if code is None else code


def arrows_of(rows: list[Any], before: int = 0) -> Arrows:
    """Arrows from JSON rows, which follow `before` others in the file."""
    kinds = []
    for number, row in enumerate(rows, before + 1):
        if not (
            type(row) is list
            and len(row) == 4
            and type(row[0]) in (int, float)
            and type(row[1]) in (int, float)
            and type(row[2]) in (int, float)
            and (code := _kind_code(row[3])) is not None
        ):
            raise MoranError(
                f'Arrow {number} must be like [0.5, 1, 2, "neutral"]: a time, a tail, a head, and '
                f"neutral, selective or merged. It is {quoted(row)}."
            )
        kinds.append(code)
    time, tail, head = (np.array([row[column] for row in rows], float) for column in range(3))
    for name, end in (("tail", tail), ("head", head)):
        broken = ~((end >= 1) & (end <= MAX_REALISATION_SIZE) & (end == np.floor(end)))
        if broken.any():
            number = before + int(broken.argmax()) + 1
            raise MoranError(f"Arrow {number}: its {name} must be a position, counted from 1 to N.")
    return Arrows(time, tail, head, np.array(kinds, np.uint8))


def _fields_given_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            raise FieldError([name[:60]], "it is given twice")
        fields[name] = value
    return fields


def _whole_number(digits: str) -> int | float:
    return int(digits) if len(digits) < 40 else float(digits)


def _parse(text: str) -> Any:
    return json.loads(text, object_pairs_hook=_fields_given_once, parse_int=_whole_number)


def _parse_in_slices(text: str) -> tuple[Any, Arrows] | None:
    """Parse a long list of arrows piece by piece: little memory, and other threads can run."""
    opening = re.search(r'(?<!\\)"arrows"\s*+:\s*+\[', text) if len(text) > _SLICE else None
    closing = opening and re.compile(r"\]\s*+\]").search(text, opening.end())
    if not opening or not closing:
        return None
    parts, count = [], 0
    start, end = opening.end(), closing.start() + 1
    try:
        fields = _parse(text[:start] + text[end:])
        if not isinstance(fields, dict) or fields.get("arrows") != []:
            return None
        while start < end:
            cut = text.find("],", start + _SLICE, end) + 1 or end
            parts.append(arrows_of(orjson.loads(f"[{text[start:cut]}]"), count))
            count += len(parts[-1])
            start = cut + 1
    except json.JSONDecodeError:
        return None
    columns = zip(*(part.columns for part in parts), strict=True)
    return fields, Arrows(*map(np.concatenate, columns))


def _syntax_refusal(text: str, error: json.JSONDecodeError, format_name: str) -> MoranError:
    start = text.lstrip()[:400]
    if not start.startswith("{") and format_name in start and "{" in start:
        return MoranError("Line 1: nothing may stand before the opening brace, not even a comment.")
    if not start.startswith("{") or (format_name not in text and len(text) > 40):
        return MoranError("This is not a .moran file.")
    ends_early = not text.rstrip().endswith("}") or error.pos >= len(text.rstrip())
    if ends_early and error.msg != "Extra data":
        return MoranError("The file is truncated: it ends in the middle.")
    cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
    if text[error.pos : error.pos + 1] in "“”‘’„'":
        cause = 'quotes must be straight and double, as in "title"'
    elif text[max(0, error.pos - 200) : error.pos + 1].rstrip("]}").rstrip().endswith(","):
        cause = "a comma stands after the last entry"
    return MoranError(f"The file is damaged at line {error.lineno}: {cause}.")


def parse_fields(text: str, format_name: str) -> tuple[Any, Arrows | None]:
    """The JSON value, and its arrows apart if they are many."""
    try:
        return _parse_in_slices(text) or (_parse(text), None)
    except json.JSONDecodeError as error:
        raise _syntax_refusal(text, error, format_name) from None
    except RecursionError:
        raise too_deeply_nested() from None
