"""Checking fields against a JSON Schema, with errors that give the field and the rule."""

import difflib
import json
import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ..errors import MoranError, quoted
from ..models import MODELS, all_parameters, missing_parameters

MAX_NESTING = 20
MAX_VALUES = 1_000_000

_TYPE_WORDS = {
    "string": "text in quotes",
    "integer": "a whole number",
    "number": "a number",
    "boolean": "true or false",
    "array": "a list",
    "object": "a table of fields",
    "null": "null",
}
_JSON_TYPES = {int: "integer", float: "number", str: "string"}
_OTHER_SPELLINGS = {"labeled": "labelled"}


class FieldError(MoranError):
    """A refusal of one field. `path` leads to it, so that a reader can add its line."""

    def __init__(self, path: Iterable[str | int], rule: str) -> None:
        self.path = tuple(path)
        place = ".".join(map(str, self.path))
        rule = rule if rule.endswith((".", "?")) else f"{rule}."
        super().__init__(f"Field {place}: {rule}" if place else rule[0].upper() + rule[1:])

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return MoranError, (str(self),)


def table_schema(required: list[str], **properties: Any) -> dict[str, Any]:
    """The schema of a table that has these fields and no others."""
    return {
        "type": "object",
        "required": required,
        "properties": properties,
        "additionalProperties": False,
    }


def _model_schema() -> dict[str, Any]:
    parameters = {
        name: {"type": _JSON_TYPES[parameter.kind]} for name, parameter in all_parameters().items()
    }
    needed_by_each = [{one.name for one in missing_parameters(name, {})} for name in MODELS]
    needed = [name for name in parameters if all(name in names for names in needed_by_each)]
    return table_schema(["name", *needed], name={"enum": list(MODELS)}, **parameters)


def document_schema() -> dict[str, Any]:
    """The schema of a .moran file. The models say what its field `model` may hold."""
    schema: dict[str, Any] = json.loads(Path(__file__).with_name("moran.schema.json").read_bytes())
    schema["properties"]["model"] = _model_schema()
    return schema


def too_deeply_nested() -> MoranError:
    return MoranError(f"Its lists and tables are nested past the limit, {MAX_NESTING} deep.")


def check_size(fields: dict[str, Any]) -> None:
    """Refuse fields that would take the schema's validator too long, or too deep."""
    containers: list[Any] = [fields]
    count = 0
    for _ in range(MAX_NESTING):
        count += sum(map(len, containers))
        if count > MAX_VALUES:
            raise MoranError(f"Its fields are past the limit, {MAX_VALUES:,} values in all.")
        members = (one.values() if isinstance(one, dict) else one for one in containers)
        containers = [one for group in members for one in group if isinstance(one, dict | list)]
        if not containers:
            return
    raise too_deeply_nested()


def _folded(word: str) -> str:
    word = re.sub(r"[\s_-]+", "", word).casefold()
    return _OTHER_SPELLINGS.get(word, word)


def _respelled(word: str, known: Iterable[object]) -> str:
    matches = (one for one in known if isinstance(one, str) and _folded(one) == _folded(word))
    return next(matches, word)


def respelled(data: Any, schema: dict[str, Any]) -> Any:
    """The data with the schema's own spelling of names and choices, whatever their case."""
    if isinstance(data, str):
        return _respelled(data, schema.get("enum", [schema.get("const")]))
    items = schema.get("items")
    if isinstance(data, list) and isinstance(items, dict) and items.keys() & {"enum", "properties"}:
        return [respelled(item, items) for item in data]
    if not isinstance(data, dict) or "properties" not in schema:
        return data
    known, fields = schema["properties"], {}
    for key, value in data.items():
        name = key if key in known else _respelled(key, known)
        if name in fields:
            raise FieldError([name], "it is given twice")
        fields[name] = respelled(value, known.get(name, {}))
    return fields


def unknown_field(name: str, known: Iterable[str]) -> str:
    """Words for a field that nothing reads, with the known one that it is most like."""
    close = difflib.get_close_matches(name[:60].lower(), known, 1)
    return f"there is no field {quoted(name)}" + (f"; is it {close[0]}?" if close else "")


def _described(value: object) -> str:
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "a table of fields"
    return json.dumps(value) if isinstance(value, bool | None) else quoted(value)


def _broken_rule(error: Any) -> str:
    """The validator's own messages quote the whole value, in Python's notation."""
    rule, value = error.validator_value, error.instance
    match error.validator:
        case "type":
            wanted = " or ".join(
                _TYPE_WORDS[one] for one in ([rule] if isinstance(rule, str) else rule)
            )
            return f"it must be {wanted}, not {_described(value)}"
        case "enum":
            return f"it must be one of {', '.join(rule)}, not {_described(value)}"
        case "const":
            return f"it must be {json.dumps(rule)}, not {_described(value)}"
        case "required":
            return f"the field {next(name for name in rule if name not in value)} is missing"
        case "additionalProperties":
            known = error.schema["properties"]
            return unknown_field(next(name for name in value if name not in known), known)
        case "minimum" | "maximum":
            bound = "least" if error.validator == "minimum" else "most"
            return f"it must be at {bound} {rule:,}, not {_described(value)}"
        case "minItems" | "maxItems":
            bound = "least" if error.validator == "minItems" else "most"
            return f"it must have at {bound} {rule:,} entries, not {len(value):,}"
        case "maxLength":
            return f"it has {len(value):,} characters, past the limit of {rule:,}"
    return str(error.message)


def _is_number(_checker: object, value: object) -> bool:
    return (type(value) is int and abs(value) < 1e300) or (
        type(value) is float and math.isfinite(value)
    )


def _unique_items(_validator: Any, wanted: bool, items: Any, _schema: Any) -> Iterator[Any]:
    """The validator's own check compares every pair of a list that it can't sort."""
    from jsonschema import ValidationError

    if wanted and isinstance(items, list):
        numbers = [item for item in items if isinstance(item, int | float)]
        if len(set(numbers)) < len(numbers):
            yield ValidationError("a position is given twice")


def validate(data: object, schema: dict[str, Any]) -> None:
    from jsonschema import Draft202012Validator, validators

    checker = Draft202012Validator.TYPE_CHECKER.redefine("number", _is_number)
    validator = validators.extend(  # type: ignore[no-untyped-call]
        Draft202012Validator, {"uniqueItems": _unique_items}, type_checker=checker
    )
    error = next(validator(schema).iter_errors(data), None)
    if error is not None:
        raise FieldError(error.absolute_path, _broken_rule(error))


def check_version(data: dict[str, Any], newest: int) -> None:
    version = data.get("format_version")
    if isinstance(version, int | float) and version > newest:
        raise MoranError(
            f"It comes from a newer version of moran-animator (format {quoted(version)}; this one "
            f"reads up to {newest}). Please upgrade."
        )
