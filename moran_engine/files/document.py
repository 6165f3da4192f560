"""The .moran file: a realisation with its title, notes and view, as readable JSON."""

import json
import math
from dataclasses import asdict, dataclass, field, replace
from typing import Any, BinaryIO

import orjson

from ..checks import MAX_REALISATION_SIZE, positive_duration
from ..errors import MoranError
from ..events import Arrows, EventLog
from ..models import Model, make_model
from ..origin import Condition, Made, Origin
from ..realisation import Realisation
from ..simulation import origin_is_true, remake
from ..version import __version__
from .json_text import arrows_of, parse_fields
from .schema import check_size, check_version, document_schema, respelled, unknown_field, validate
from .table import row_chunks
from .text import checked_text

FORMAT, FORMAT_VERSION = "moran-animator", 2
_MOST_NAMED_FIELDS = 12


@dataclass(frozen=True)
class Document:
    """What a file holds. `view` is the window's business, and passes through unread.

    `warnings` name whatever in the file went unused, for whoever opened it to pass on.
    """

    run: Realisation
    title: str = ""
    notes: str = ""
    view: dict[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = field(default=(), compare=False)


def _without_none(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def model_fields(model: Model) -> dict[str, Any]:
    return {"name": model.name, **model.stated_values}


def model_from(fields: dict[str, Any]) -> Model:
    """The reverse of `model_fields`, for fields that the schema has passed."""
    values = dict(fields)
    return make_model(values.pop("name"), **values)


def run_fields(run: Realisation) -> dict[str, Any]:
    """All about a run but its arrows."""
    origin = run.origin
    fields = {"model": model_fields(run.model), "made": origin.how.value}
    if run.model.starts_by_chance:
        fields["types"] = run.types or ""
    condition = _without_none(asdict(origin.condition)) if origin.condition else None
    fields |= _without_none({"seed": origin.seed, "run": origin.run, "condition": condition})
    return fields | _without_none({"duration": run.stated_duration})


def _oldest_format_for(run: Realisation) -> int:
    """Version 2 added mutation and the duration. Without them, the first release opens the file."""
    of_mutation = run.model.stated_values.keys() & run.model.mutation_values
    return 2 if run.stated_duration or of_mutation else 1


def write_document(document: Document, file: BinaryIO, with_arrows: bool = True) -> None:
    header = {
        "format": FORMAT,
        "format_version": _oldest_format_for(document.run),
        "written_by": __version__,
        "title": checked_text(document.title, "The title"),
        "notes": checked_text(document.notes, "The notes"),
        **run_fields(document.run),
        "view": document.view,
    }
    lines = (
        f'  "{key}": {json.dumps(value, ensure_ascii=False)},\n' for key, value in header.items()
    )
    file.write(("{\n" + "".join(lines) + '  "arrows": ').encode())
    if not with_arrows:
        file.write(b"null\n}\n")
        return
    file.write(b"[")
    for number, rows in enumerate(row_chunks(document.run.field_events)):
        text = orjson.dumps(rows)[1:-1].replace(b",", b", ").replace(b"], ", b"],\n    ")
        file.write((b",\n    " if number else b"\n    ") + text)
    file.write(b"\n  ]\n}\n")


def _origin_of(fields: dict[str, Any], has_arrows: bool) -> Origin:
    condition = None
    if wanted := fields.get("condition"):
        numbers = {
            name: tuple(map(int, value)) if name == "targets" else int(value)
            for name, value in wanted.items()
            if name != "winner"
        }
        condition = Condition(winner=wanted.get("winner"), **numbers)  # type: ignore[arg-type]
    how = Made.GIVEN
    if not has_arrows:
        how = Made.CONDITIONED if condition else Made.SIMULATED
    seed = None if fields.get("seed") is None else int(fields["seed"])
    return Origin(Made(fields.get("made", how)), seed, int(fields.get("run", 0)), condition)


def _with_true_origin(run: Realisation) -> tuple[Realisation, list[str]]:
    """A file may have been changed by hand, and the first release kept stale conditions."""
    origin, warnings = run.origin, []
    if origin.condition is not None and origin.how not in (Made.CONDITIONED, Made.PICKED):
        warnings.append(f"The field condition is not used, since the run was {origin.how}.")
        run = replace(run, origin=replace(origin, condition=None))
    if not origin_is_true(run):
        warnings.append(
            f"The fields made, seed and condition don't describe these arrows in this model, so "
            f"the run counts as given, not as {origin.how}."
        )
        run = replace(run, origin=replace(origin, how=Made.GIVEN, condition=None))
    return run, warnings


def run_of(fields: dict[str, Any], arrows: Arrows | None) -> tuple[Realisation, list[str]]:
    """The run that fields, already checked against the schema, describe; and any warnings."""
    model = model_from(fields["model"])
    origin, types = _origin_of(fields, arrows is not None), fields.get("types")
    duration = positive_duration(fields["duration"]) if "duration" in fields else None
    if arrows is None:
        if origin.condition and duration:
            raise MoranError("A run with a condition ends at fixation, so it has no duration.")
        if origin.condition and origin.how == Made.SIMULATED:
            origin = replace(origin, how=Made.CONDITIONED)
        run, warnings = remake(model, origin, duration), list[str]()
    else:
        log = EventLog(arrows, duration) if duration else EventLog.ending_at_last_event(arrows)
        run = Realisation(model, None, origin, types if model.starts_by_chance else None, log=log)
        run, warnings = _with_true_origin(run)
    if types is not None and "".join(types.split()).upper() != run.types:
        warnings.append("The field types is not used, since the model and the seed set the start.")
    return run, warnings


def _mend_first_release(fields: dict[str, Any]) -> None:
    """Release 1.0.0 could write null for a text, and Infinity for the last stage of a view."""
    fields |= {name: "" for name in ("title", "notes") if fields.get(name) is None}
    if isinstance(view := fields.get("view"), dict) and view.get("stage") == math.inf:
        view["stage"] = MAX_REALISATION_SIZE


def read_document(text: str) -> Document:
    fields, arrows = parse_fields(text, FORMAT)
    schema = document_schema()
    if not isinstance(fields, dict):
        raise MoranError("This is JSON, but not a .moran file.")
    fields = respelled(fields, schema)
    if fields.get("format") != FORMAT:
        raise MoranError(f'This is JSON, but not a .moran file: it lacks "format": "{FORMAT}".')
    check_version(fields, FORMAT_VERSION)
    rows = fields.get("arrows")
    # The schema would take minutes over a million arrows, so they have checks of their own.
    fields["arrows"] = [] if isinstance(rows, list) else rows
    _mend_first_release(fields)
    check_size(fields)
    validate(fields, schema)
    if arrows is None and rows is not None:
        arrows = arrows_of(rows)
    run, warnings = run_of(fields, arrows)
    known = schema["properties"]
    unknown = [name for name in fields if name not in known and name != "$schema"]
    warnings += [f"Not used: {unknown_field(name, known)}" for name in unknown[:_MOST_NAMED_FIELDS]]
    if len(unknown) > _MOST_NAMED_FIELDS:
        warnings.append(f"Nor are {len(unknown) - _MOST_NAMED_FIELDS:,} more fields")
    return Document(
        run,
        checked_text(fields["title"], "The title"),
        checked_text(fields["notes"], "The notes"),
        fields.get("view", {}),
        tuple(text if text[-1] in ".?" else f"{text}." for text in warnings),
    )
