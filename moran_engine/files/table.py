"""Tables of arrows, as teachers type them and spreadsheets save them."""

import csv
import io
import itertools
import re
import unicodedata
from array import array
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ..arrows import KINDS, MAX_TIME, Arrows
from ..checks import MoranError, parse_number

_COLUMNS = ("time", "tail", "head", "kind")
_DELIMITERS = (",", ";", "\t", "|", " ")
_HEADER_ROWS = 200
# The space tells a comment from a spreadsheet's error, such as #N/A.
_COMMENT = re.compile(r"\s*#+(\s|$)")
_CHUNK = 20_000


def _plain(cell: str) -> str:
    """A cell without the spaces, quotes and invisible marks that typing and pasting leave."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell)
        cell = "".join(char for char in cell if unicodedata.category(char) != "Cf")
    return cell.strip().removeprefix('="').strip("\"'“”‘’").strip().lower()


def _column_name(cell: str) -> str:
    return re.sub(r"\s*[(\[].*[)\]]$|[:*]$|^#\s*", "", _plain(cell))


def _rows(lines: Iterator[str], delimiter: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _find_header(lines: Iterator[str]) -> tuple[int, str, list[str]]:
    """Consume lines up to the header; return its number, the delimiter and the column names."""
    closest: tuple[int, int, list[str]] = (1, 0, [])
    for number, line in enumerate(itertools.islice(lines, _HEADER_ROWS), 1):
        for delimiter in _DELIMITERS:
            cells = next(_rows(iter([line[:20_000]]), delimiter), [])
            names = [_column_name(cell) for cell in cells]
            found = sum(column in names for column in _COLUMNS)
            # A title that mentions the columns is a sentence, not a header.
            if delimiter == " " and found < len([name for name in names if name]):
                continue
            if {"tail", "head", "kind"} <= set(names):
                return number, delimiter, names
            if found > closest[0]:
                closest = (found, number, names)
    _, number, names = closest
    if not names:
        raise MoranError("This is not a table of arrows: it has no header time,tail,head,kind.")
    missing = " and ".join(column for column in _COLUMNS[1:] if column not in names)
    raise MoranError(f"Row {number}: the header has no column {missing}.")


def _value(column: str, cell: str, size: int) -> float:
    if not cell:
        raise MoranError("the cell is empty; is the row cut short?")
    if column == "kind":
        if cell not in KINDS:
            cut = any(kind.startswith(cell) for kind in KINDS)
            raise MoranError(
                f"the kind must be neutral, selective or merged, not {cell[:40]!r}"
                + ("; is the file truncated?" if cut else ".")
            )
        return KINDS.index(cell)
    number = parse_number(cell, "the value")
    if column == "time":
        if not 0 <= number <= MAX_TIME:
            raise MoranError(f"a time must be between 0 and {MAX_TIME:g}, not {cell}.")
    elif not (number.is_integer() and 1 <= number <= size):
        raise MoranError(f"a position must be a whole number from 1 to N = {size}, not {cell}.")
    return number


def read_table(text: str, size: int) -> Arrows:
    """The arrows in order of time. Without a time column, row r falls at time r."""
    lines = iter(io.StringIO(text, newline=None))
    number, delimiter, names = _find_header(lines)
    for column in _COLUMNS:
        if names.count(column) > 1:
            raise MoranError(f"Row {number}: the header has two columns named {column}.")
    places = {column: names.index(column) for column in _COLUMNS if column in names}
    values = {column: array("d") for column in places}
    width = max(place for place, name in enumerate(names) if name) + 1
    try:
        for row in _rows(lines, delimiter):
            number += 1
            cells = [_plain(row[place]) if place < len(row) else "" for place in places.values()]
            if not any(cells) or cells == list(places) or _COMMENT.match(row[0]):
                continue
            for column, cell in zip(places, cells, strict=True):
                try:
                    values[column].append(_value(column, cell, size))
                except MoranError as error:
                    raise MoranError(f"Row {number}, column {column}: {error}") from None
            # With the time last, an unquoted 0,25 would otherwise read as 0.
            if "time" in places and places["time"] == width - 1 and delimiter == ",":
                spill = "".join(row[width : width + 1]).strip()
                if spill.isdigit():
                    raise MoranError(
                        f"Row {number}, column time: a decimal comma needs quotes in a table "
                        "that commas separate."
                    )
    except csv.Error as error:
        raise MoranError(f"Row {number + 1} can't be read: {error}.") from None
    tail, head, kind = (np.array(values[column]) for column in _COLUMNS[1:])
    time = np.array(values["time"]) if "time" in values else np.arange(1.0, len(tail) + 1)
    return Arrows(time, tail, head, kind).take(np.argsort(time, kind="stable"))


def row_chunks(arrows: Arrows) -> Iterator[list[tuple[float, int, int, str]]]:
    """The arrows as plain rows, some thousands at a time."""
    for first in range(0, len(arrows), _CHUNK):
        time, tail, head, kind = (part[first : first + _CHUNK].tolist() for part in arrows.columns)
        yield list(zip(time, tail, head, map(KINDS.__getitem__, kind), strict=True))


def write_table(arrows: Arrows, file: BinaryIO) -> None:
    file.write(",".join(_COLUMNS).encode() + b"\n")
    for rows in row_chunks(arrows):
        file.write(
            "".join(f"{t!r},{tail},{head},{kind}\n" for t, tail, head, kind in rows).encode()
        )
