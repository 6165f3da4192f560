"""The .moran file: a realisation with its title, notes and view, as readable JSON."""

import json
import re
from dataclasses import asdict, dataclass, field
from typing import Any, BinaryIO

import numpy as np
import orjson

from ..arrows import KINDS, Arrows
from ..checks import MAX_REALISATION_SIZE, MoranError
from ..models import Model, TypedModel, make_model
from ..origin import Condition, Origin
from ..realisation import Realisation
from ..simulation import remake
from ..version import __version__
from .schema import check_version, document_schema, validate
from .table import row_chunks

FORMAT, FORMAT_VERSION = "moran-animator", 1
_CODES = {kind: code for code, kind in enumerate(KINDS)}
_SLICE = 1 << 19


@dataclass(frozen=True)
class Document:
    """What a file holds. `view` is the window's business, and passes through unread."""

    run: Realisation
    title: str = ""
    notes: str = ""
    view: dict[str, Any] = field(default_factory=dict)


def _without_none(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def model_fields(model: Model) -> dict[str, Any]:
    return {"name": model.name, **_without_none(asdict(model))}


def run_fields(run: Realisation) -> dict[str, Any]:
    """All about a run but its arrows."""
    origin = run.origin
    fields = {"model": model_fields(run.model), "made": origin.how}
    if isinstance(run.model, TypedModel) and run.model.types is None:
        fields["types"] = run.types or ""
    condition = _without_none(asdict(origin.condition)) if origin.condition else None
    return fields | _without_none({"seed": origin.seed, "run": origin.run, "condition": condition})


def write_document(document: Document, file: BinaryIO, with_arrows: bool = True) -> None:
    header = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "written_by": __version__,
        "title": document.title,
        "notes": document.notes,
        **run_fields(document.run),
        "view": document.view,
    }
    lines = (
        f'  "{key}": {json.dumps(value, ensure_ascii=False)},\n' for key, value in header.items()
    )
    file.write(("{\n" + "".join(lines) + '  "arrows": ').encode(errors="replace"))
    if not with_arrows:
        file.write(b"null\n}\n")
        return
    file.write(b"[")
    for number, rows in enumerate(row_chunks(document.run.field_arrows)):
        text = orjson.dumps(rows)[1:-1].replace(b",", b", ").replace(b"], ", b"],\n    ")
        file.write((b",\n    " if number else b"\n    ") + text)
    file.write(b"\n  ]\n}\n")


def _arrows_of(rows: list[Any], before: int = 0) -> Arrows:
    for number, row in enumerate(rows, before + 1):
        if not (
            type(row) is list
            and len(row) == 4
            and type(row[0]) in (int, float)
            and type(row[1]) in (int, float)
            and type(row[2]) in (int, float)
            and row[3] in KINDS
        ):
            raise MoranError(
                f'Arrow {number} must be like [0.5, 1, 2, "neutral"]: a time, a tail, a head, and '
                f"neutral, selective or merged. It is {row!r:.60}."
            )
    time, tail, head = (np.array([row[column] for row in rows], float) for column in range(3))
    for name, end in (("tail", tail), ("head", head)):
        broken = ~((end >= 1) & (end <= MAX_REALISATION_SIZE) & (end == np.floor(end)))
        if broken.any():
            number = before + int(broken.argmax()) + 1
            raise MoranError(f"Arrow {number}: its {name} must be a whole number from 1 to N.")
    return Arrows(time, tail, head, np.array([_CODES[row[3]] for row in rows]))


def run_of(fields: dict[str, Any], arrows: Arrows | None = None) -> Realisation:
    """The realisation that fields, already checked against the schema, describe."""
    model, condition = make_model(**fields["model"]), fields.get("condition")
    if condition is not None:
        numbers = {
            name: tuple(map(int, value)) if name == "targets" else int(value)
            for name, value in condition.items()
            if name != "winner"
        }
        condition = Condition(winner=condition.get("winner"), **numbers)  # type: ignore[arg-type]
    seed = None if fields.get("seed") is None else int(fields["seed"])
    origin = Origin(fields.get("made", "given"), seed, int(fields.get("run", 0)), condition)
    if arrows is None and fields.get("arrows") is not None:
        arrows = _arrows_of(fields["arrows"])
    if arrows is None:
        return remake(model, origin)
    return Realisation(model, arrows, origin, fields.get("types"))


def _parse_in_slices(text: str) -> tuple[Any, Arrows] | None:
    """Parse a long list of arrows piece by piece: little memory, and other threads can run."""
    opening = re.search(r'(?<!\\)"arrows"\s*:\s*\[', text) if len(text) > _SLICE else None
    closing = opening and re.compile(r"\]\s*\]\s*\}\s*$").search(text, len(text) - 1000)
    if not opening or not closing:
        return None
    parts, count, start, end = [], 0, opening.end(), closing.start() + 1
    try:
        while start < end:
            cut = text.find("],", start + _SLICE, end) + 1 or end
            parts.append(_arrows_of(orjson.loads(f"[{text[start:cut]}]"), count))
            count, start = count + len(parts[-1]), cut + 1
        fields = orjson.loads(text[: opening.end()] + text[end:])
    except (orjson.JSONDecodeError, MoranError):
        return None
    columns = zip(*(part.columns for part in parts), strict=True)
    return (fields, Arrows(*map(np.concatenate, columns))) if parts else None


def read_document(text: str) -> Document:
    try:
        fields, arrows = _parse_in_slices(text) or (orjson.loads(text), None)
    except orjson.JSONDecodeError as error:
        start = text.lstrip()[:400]
        if not start.startswith("{") or (FORMAT not in start and len(text) > 40):
            raise MoranError("This is not a .moran file.") from None
        if not text.rstrip().endswith("}") or "end of data" in error.msg:
            raise MoranError("The file is truncated: it ends in the middle.") from None
        raise MoranError(f"The file is damaged at line {error.lineno}: {error.msg}.") from None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise MoranError("This is JSON, but not a .moran file.")
    check_version(fields, FORMAT_VERSION)
    # The schema would take minutes over a million arrows, so they have checks of their own.
    has_rows = isinstance(fields.get("arrows"), list)
    validate(fields | {"arrows": []} if has_rows else fields, document_schema())
    title, notes, view = fields.get("title", ""), fields.get("notes", ""), fields.get("view", {})
    return Document(run_of(fields, arrows), title, notes, view)
