"""Printing results: a readable table, or one JSON object."""

import itertools
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import click
import orjson

_BLOCK = 5000


def warn(*messages: str) -> None:
    """Name what was given and not used. The command goes on."""
    for message in messages:
        click.echo(f"moran: warning: {message}", err=True)


def _print_utf8(data: bytes) -> None:
    """Past the stream's own encoding, which on Windows is a code page."""
    if hasattr(sys.stdout, "buffer"):
        click.echo(data, nl=False)
    else:
        click.echo(data.decode(), nl=False)


def _as_json(value: object) -> bytes:
    return orjson.dumps(value, default=_file_name, option=orjson.OPT_SERIALIZE_NUMPY)


def _file_name(path: object) -> str:
    """A file's name may hold bytes that are no letters."""
    return str(path).encode(errors="replace").decode()


def print_json(result: dict[str, Any]) -> None:
    _print_utf8(_as_json(result) + b"\n")


def print_json_with_list(result: dict[str, Any], key: str, items: Iterator[object]) -> None:
    """As `print_json` with one more key, whose long list is never held whole."""
    _print_utf8(_as_json(result | {key: []}).removesuffix(b"]}"))
    separator = b""
    while block := list(itertools.islice(items, _BLOCK)):
        _print_utf8(separator + _as_json(block)[1:-1])
        separator = b","
    _print_utf8(b"]}\n")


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
