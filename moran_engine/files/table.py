"""Tables of arrows, as people type them and as spreadsheets, R, pandas and numpy write them."""

import csv
import itertools
from array import array
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

import numpy as np

from ..checks import number_readings
from ..errors import MoranError, quoted
from ..events import KIND_CODES, KINDS, MARK_KINDS, Arrows
from .table_header import (
    BLANKS,
    COLUMNS,
    Layout,
    find_layouts,
    is_comment,
    is_rule,
    lines_of,
    plain,
    rows_of,
)
from .table_numbers import NumberColumns
from .text import with_plain_line_ends

# As R, pandas, databases and people write a cell without a value.
_EMPTY_CELLS = ("", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "-", "–", "—")
_CHUNK = 20_000
_MOST_NAMED_COLUMNS = 12


class Table(NamedTuple):
    """A table's arrows in order of time, and what to tell the user about its other content."""

    arrows: Arrows
    warnings: tuple[str, ...]


def _kind_refusal(cell: str, layout: Layout) -> MoranError:
    if layout.kind_codes is not KIND_CODES:
        return MoranError(f"whether it is selective must be true or false, not {quoted(cell)}.")
    rule = f"the kind must be neutral, selective or merged, not {quoted(cell)}"
    if any(kind.startswith(cell) for kind in KINDS):
        return MoranError(f"{rule}; is the file truncated?")
    if set(number_readings(cell).values()) & {0, 1}:
        return MoranError(
            f"{rule}, which could mean either. If 1 means selective, name the column selective."
        )
    return MoranError(f"{rule}. A mark is beneficial, deleterious or, with alleles, mutation.")


class _RowReader:
    """Reads the rows under one layout, and notes every cell that it doesn't use."""

    def __init__(self, layout: Layout, size: int) -> None:
        self._layout = layout
        self._numbers = NumberColumns([name for name in layout.places if name != "kind"], size)
        self._kinds = array("B")
        self._used_places = set(layout.places.values())
        self._header = [plain(layout.titles[place]) for place in layout.places.values()]
        self._filled_places: set[int] = set()
        # A table in Markdown starts each row with a bar.
        self._first_place = 1 if layout.delimiter == "|" and not layout.titles[0].strip() else 0
        self._first_cells_are_whole = True
        self._first_cells_count_rows = True
        self._comma_doubt: MoranError | None = None
        self._times_are_whole = True

    def _check_quotes(self, number: int, row: list[str]) -> None:
        """A quote that is never closed takes the following rows into its cell."""
        for cell in row:
            if "\n" in cell and any(map(self._layout.is_arrow, cell.split("\n")[1:])):
                raise MoranError(
                    f"Row {number}: a quote is opened and not closed, so it hides the rows below."
                )

    def _check_cell_count(self, number: int, row: list[str]) -> None:
        """Between blanks an empty cell can't be seen. Only a kind that comes last would tell."""
        layout = self._layout
        if layout.delimiter == BLANKS and layout.places["kind"] < max(self._used_places):
            exact = len(layout.titles) > len(self._used_places)
            if exact and len(row) != len(layout.titles):
                raise MoranError(
                    f"Row {number} has {len(row)} cells for {len(layout.titles)} columns."
                )

    def _check_decimal_comma(self, number: int, row: list[str]) -> None:
        """Between commas, an unquoted 0,25 is two cells, and pushes the rest along."""
        layout, place = self._layout, self._layout.places.get("time")
        if layout.delimiter != "," or place is None or place >= len(row):
            return
        named = max(at for at, title in enumerate(layout.titles) if title.strip()) + 1
        if layout.row_names:
            self._times_are_whole &= row[place].strip().isdigit()
            first = 0 if place == 1 else None
        else:
            first = place if "".join(row[named:]).strip() else None
        halves = [] if first is None else [cell.strip() for cell in row[first : first + 2]]
        if len(halves) < 2 or not all(half.isdigit() for half in halves):
            return
        advice = "a decimal comma needs quotes in a table that commas separate."
        kind_place = layout.places["kind"]
        if layout.row_names:
            self._comma_doubt = self._comma_doubt or MoranError(
                f"Row {number}, column time: {','.join(halves)} could be the time "
                f"{'.'.join(halves)}, or a row name and the time {halves[1]}; {advice}"
            )
        elif place > kind_place or plain("".join(row[kind_place:][:1])) not in layout.kind_codes:
            raise MoranError(f"Row {number}, column time: {advice}")

    def _note_unused_cells(self, row: list[str]) -> None:
        if len(row) > len(self._used_places):
            filled = {place for place, cell in enumerate(row) if cell.strip()}
            self._filled_places |= filled - self._used_places

    def _note_first_cell(self, cell: str) -> None:
        whole = cell.isdecimal() and len(cell) < 16
        self._first_cells_are_whole &= whole
        self._first_cells_count_rows &= whole and int(cell) - len(self._kinds) in (0, 1)

    @staticmethod
    def _fill_in_mark(number: int, cells: dict[str, str]) -> None:
        """A mark has its line in the column head. Its tail is the same, or empty."""
        if cells["tail"] in _EMPTY_CELLS:
            cells["tail"] = cells["head"]
        tails, heads = (set(number_readings(cells[end]).values()) for end in ("tail", "head"))
        if tails and heads and not tails & heads:
            raise MoranError(
                f"Row {number}: a mark has one line, so its tail must be its head, or empty."
            )

    def add(self, number: int, row: list[str]) -> None:
        layout = self._layout
        if not row or is_comment(row[0]):
            # A comment's quote would hide rows just as well.
            self._check_quotes(number, row)
            return
        cells = [plain(row[place]) if place < len(row) else "" for place in layout.places.values()]
        self._check_quotes(number, row)
        if cells == self._header or is_rule("".join(row)):
            return
        self._note_unused_cells(row)
        if not any(cells):
            if any(plain(cell) in KINDS for cell in row):
                raise MoranError(f"Row {number}: its cells don't stand under the header's columns.")
            return
        self._check_cell_count(number, row)
        self._check_decimal_comma(number, row)
        if self._first_place not in self._used_places:
            self._note_first_cell(plain(row[self._first_place]))
        by_column = dict(zip(layout.places, cells, strict=True))
        if by_column["kind"] in MARK_KINDS:
            self._fill_in_mark(number, by_column)
        for column, cell in by_column.items():
            try:
                if not cell:
                    raise MoranError("the cell is empty; is the row cut short?")
                if column != "kind":
                    self._numbers.add(number, column, cell)
                elif cell in layout.kind_codes:
                    self._kinds.append(layout.kind_codes[cell])
                else:
                    raise _kind_refusal(cell, layout)
            except MoranError as error:
                raise MoranError(f"Row {number}, column {column}: {error}") from None

    def _unused_columns(self) -> list[str]:
        layout, names = self._layout, []
        timed = "time" in layout.places
        row_numbers = self._first_cells_count_rows or (timed and self._first_cells_are_whole)
        for place in sorted(self._filled_places):
            title = "".join(layout.titles[place : place + 1]).strip()
            if title or place != self._first_place or not row_numbers:
                names.append(quoted(title) if title else f"number {place + 1}, which has no name")
        if len(names) > _MOST_NAMED_COLUMNS:
            names[_MOST_NAMED_COLUMNS:] = [f"{len(names) - _MOST_NAMED_COLUMNS} more"]
        return names

    def finish(self, names_are_quoted: bool) -> Table:
        if self._comma_doubt and self._times_are_whole and not names_are_quoted:
            raise self._comma_doubt
        columns, warnings = self._numbers.finish(self._layout.delimiter)
        if unused := self._unused_columns():
            which = "One column is" if len(unused) == 1 else "These columns are"
            warning = f"{which} not used: {'; '.join(unused)}."
            if "time" not in columns:
                warning += " No column is named time, so row r falls at time r."
            warnings.append(warning)
        time = columns.get("time", np.arange(1.0, len(self._kinds) + 1))
        arrows = Arrows(time, columns["tail"], columns["head"], np.array(self._kinds, np.uint8))
        return Table(arrows.take(np.argsort(time, kind="stable")), tuple(warnings))


def _read_under(layout: Layout, text: str, size: int) -> Table:
    def lines() -> Iterator[str]:
        return itertools.islice(lines_of(text), layout.header_row, None)

    reader, number = _RowReader(layout, size), layout.header_row
    try:
        for number, row in enumerate(rows_of(lines(), layout.delimiter), layout.header_row + 1):
            reader.add(number, row)
    except csv.Error:
        raise MoranError(
            f"Row {number + 1}: a quote is opened and not closed, so it hides the rows below."
        ) from None
    return reader.finish(names_are_quoted=next(lines(), "").lstrip().startswith('"'))


def read_table(text: str, size: int) -> Table:
    """Read a table for N = `size`. Without a time column, row r falls at time r."""
    text = with_plain_line_ends(text)
    likeliest, *others = find_layouts(text)
    try:
        return _read_under(likeliest, text, size)
    except MoranError as refusal:
        # Tabs may part the cells, or only line them up.
        aligned = [layout for layout in others if layout.delimiter == BLANKS]
        if likeliest.delimiter != "\t" or not aligned:
            raise
        try:
            return _read_under(aligned[0], text, size)
        except MoranError:
            raise refusal from None


def row_chunks(arrows: Arrows) -> Iterator[list[tuple[float, int, int, str]]]:
    """The arrows as plain rows, some thousands at a time."""
    for first in range(0, len(arrows), _CHUNK):
        time, tail, head, kind = (part[first : first + _CHUNK].tolist() for part in arrows.columns)
        yield list(zip(time, tail, head, map(KINDS.__getitem__, kind), strict=True))


def write_table(arrows: Arrows, file: BinaryIO, delimiter: str = ",") -> None:
    file.write(delimiter.join(COLUMNS).encode() + b"\n")
    for rows in row_chunks(arrows):
        text = "".join(f"{time!r},{tail},{head},{kind}\n" for time, tail, head, kind in rows)
        file.write(text.replace(",", delimiter).encode())
