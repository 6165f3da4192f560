"""Printing results: a readable table, or one JSON object."""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

import click
import orjson

_BLOCK = 5000


def print_json(result: dict[str, Any]) -> None:
    click.echo(orjson.dumps(result, option=orjson.OPT_SERIALIZE_NUMPY).decode())


def cell(value: object) -> str:
    if value is None or value != value:
        return "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ", ".join(map(str, value)) or "none"
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def print_facts(facts: dict[str, object]) -> None:
    shown = {name: value for name, value in facts.items() if value is not None}
    room = max(map(len, shown))
    for name, value in shown.items():
        click.echo(f"{name:<{room}}  {cell(value)}")


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Right-aligned columns, printed in blocks so that a million rows need little memory."""
    click.echo()
    texts = itertools.chain([list(header)], ([cell(value) for value in row] for row in rows))
    widths = [0] * len(header)
    while block := list(itertools.islice(texts, _BLOCK)):
        widths = [max(width, *(len(row[at]) for row in block)) for at, width in enumerate(widths)]
        click.echo("\n".join("  ".join(map(str.rjust, row, widths)) for row in block))
