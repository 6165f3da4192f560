"""The field `view` of runs and lessons: what is written, what is allowed, and how it is read."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from moran_engine import MoranError, Realisation
from moran_engine.files import Document, load_document, respelled, table_schema, validate
from moran_engine.models import Model

from ..diagram.options import END, LAYERS, Cursor, ViewOptions, usual_k
from .registry import VIEWS, view_options

_SHARED = (*LAYERS, "k", "footnotes")
_MOST_FOOTNOTES = 6


def view_schema() -> dict[str, Any]:
    footnote = {
        "type": "array",
        "prefixItems": [{"type": "integer", "minimum": 1}, {"type": "string"}],
        "minItems": 2,
        "maxItems": 2,
    }
    return table_schema(
        [],
        name={"enum": list(VIEWS)},
        moment={"type": "number", "minimum": 0},
        stage={"type": "number", "minimum": 0},
        k={"type": "integer", "minimum": 0},
        footnotes={"type": "array", "maxItems": _MOST_FOOTNOTES, "items": footnote},
        **{layer: {"type": "boolean"} for layer in LAYERS},
        **{name: option.schema for name, option in view_options().items()},
    )


def load_with_view(path: Path, model: Model | None = None) -> Document:
    """Open a run, and check its saved view too, which the engine passes on unread."""
    document = load_document(path, model)
    schema = table_schema([], view=view_schema())
    try:
        checked = respelled({"view": document.view}, schema)
        validate(checked, schema)
    except MoranError as error:
        raise MoranError(f"{path.name}: {error}") from None
    return replace(document, view=checked["view"])


def _as_lists(value: Any) -> Any:
    return [_as_lists(item) for item in value] if isinstance(value, tuple) else value


def _as_tuples(value: Any, schema: dict[str, Any]) -> Any:
    """Another program may have written a whole number as 3.0."""
    if isinstance(value, list):
        schemas = schema.get("prefixItems") or [schema.get("items", {})] * len(value)
        return tuple(map(_as_tuples, value, schemas))
    return int(value) if schema.get("type") == "integer" else value


def _values(options: ViewOptions) -> dict[str, Any]:
    shared = {name: getattr(options, name) for name in _SHARED}
    return shared | {name: options[option] for name, option in view_options().items()}


def view_fields(options: ViewOptions, cursor: Cursor) -> dict[str, Any]:
    """What a file stores. Only the name, k and what differs from the defaults is written."""
    defaults = _values(ViewOptions())
    stored = {"name": options.name, "k": options.k}
    for name, value in _values(options).items():
        if value != defaults[name]:
            stored[name] = _as_lists(value)
    if cursor != END:
        stored["moment"] = cursor.moment
        if cursor.stage:
            stored["stage"] = cursor.stage
    return stored


def usual_view_fields() -> dict[str, Any]:
    """The defaults that `view_fields` leaves out, as far as a file can state them."""
    defaults = _values(ViewOptions())
    return {name: _as_lists(value) for name, value in defaults.items() if value is not None}


def view_from(stored: dict[str, Any], run: Realisation) -> tuple[ViewOptions, Cursor | None]:
    """The reverse of `view_fields`, for fields that the schema has passed."""
    schemas = view_schema()["properties"]
    values = {name: _as_tuples(value, schemas[name]) for name, value in stored.items()}
    values.setdefault("k", run.model.fit_count if run.model.has_types else usual_k(run.size))
    options = ViewOptions(**{name: values[name] for name in ("name", *_SHARED) if name in values})
    for name, option in view_options().items():
        if name in values:
            options = options.with_value(option, values[name])
    if "moment" not in values and "stage" not in values:
        return options, None
    return options, Cursor(values.get("moment", 0.0), values.get("stage", 0.0))


def unfitting_fields(
    stored: dict[str, Any], options: ViewOptions, run: Realisation
) -> Iterator[str]:
    """A warning for each field of a saved view that points beyond the run."""
    count = len(run.events)
    fitted = _values(options.fitted(run))
    beyond = [
        name for name, value in _values(options).items() if name in stored and value != fitted[name]
    ]
    if stored.get("moment", 0) > count + 1:
        beyond.append("moment")
    for name in beyond:
        yield f"Field view.{name} points beyond N = {run.size} or the run's {count:,} arrows."
