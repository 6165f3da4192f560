"""Checking data against a JSON Schema, with errors that give the field and the rule."""

import json
import math
from functools import cache
from pathlib import Path
from typing import Any

from ..checks import MoranError


@cache
def document_schema() -> dict[str, Any]:
    schema: dict[str, Any] = json.loads(Path(__file__).with_name("moran.schema.json").read_bytes())
    return schema


def _is_number(_checker: object, value: object) -> bool:
    return type(value) is int or (type(value) is float and math.isfinite(value))


def validate(data: object, schema: dict[str, Any]) -> None:
    from jsonschema import Draft202012Validator, validators
    from jsonschema.exceptions import best_match

    checker = Draft202012Validator.TYPE_CHECKER.redefine("number", _is_number)
    validator = validators.extend(Draft202012Validator, type_checker=checker)(schema)  # type: ignore[no-untyped-call]
    error = best_match(validator.iter_errors(data))
    if error is not None:
        place = ".".join(str(part) for part in error.absolute_path)
        message = error.message
        if len(message) > 200:
            message = f"{message[:60]} ... {message[-120:]}"
        raise MoranError(f"Field {place}: {message}." if place else f"{message}.")


def check_version(data: dict[str, Any], newest: int) -> None:
    version = data.get("format_version")
    if isinstance(version, int | float) and version > newest:
        raise MoranError(
            f"It comes from a newer version of moran-animator (format {version}; this one reads "
            f"up to {newest}). Please upgrade."
        )
