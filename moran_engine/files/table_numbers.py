"""The numbers of a table. The whole table decides whether 1,500 is one and a half."""

import re
from array import array
from typing import NamedTuple

import numpy as np

from ..checks import number_readings, two_readings
from ..compiled import Array
from ..errors import MoranError, quoted
from ..events import MAX_TIME

# Nearly every cell is like this, and has one meaning.
_SIMPLE = re.compile(r"\d{1,15}(\.(\d{1,2}|\d{4,}+))?", re.A)


class _AmbiguousCell(NamedTuple):
    row: int
    column: str
    text: str

    def refusal(self) -> MoranError:
        readings = two_readings(self.text, number_readings(self.text))
        return MoranError(
            f"Row {self.row}, column {self.column}: the value is ambiguous: {readings}"
        )


class NumberColumns:
    """Collects times and positions. It keeps both readings of a cell until the table has ended."""

    def __init__(self, columns: list[str], size: int) -> None:
        self._size = size
        self._values = {column: array("d") for column in columns}
        self._comma_readings = {column: (array("q"), array("d")) for column in columns}
        self._decimal_marks: set[str] = set()
        self._first_ambiguous: dict[str, _AmbiguousCell] = {}

    def _is_valid(self, column: str, number: float) -> bool:
        if column == "time":
            return 0 <= number <= MAX_TIME
        return number.is_integer() and 1 <= number <= self._size

    def _broken_rule(self, column: str, cell: str, readings: dict[str, float]) -> MoranError:
        if not readings:
            return MoranError(f"the value must be a number such as 0.25, not {quoted(cell)}.")
        if column == "time":
            return MoranError(f"a time must be between 0 and {MAX_TIME:g}, not {cell[:40]}.")
        if 0 in readings.values():
            return MoranError("positions count from 1, not from 0. Add 1 to every tail and head.")
        return MoranError(
            f"a position must be a whole number from 1 to N = {self._size}, not {cell[:40]}."
        )

    def add(self, row: int, column: str, cell: str) -> None:
        values = self._values[column]
        if _SIMPLE.fullmatch(cell) and self._is_valid(column, number := float(cell)):
            values.append(number)
            if "." in cell:
                self._decimal_marks.add(".")
            return
        readings = number_readings(cell)
        valid = {mark: one for mark, one in readings.items() if self._is_valid(column, one)}
        if not valid:
            raise self._broken_rule(column, cell, readings)
        if len(valid) == 1:
            self._decimal_marks.update(valid)
        elif valid["."] != valid[","]:
            indices, numbers = self._comma_readings[column]
            indices.append(len(values))
            numbers.append(valid[","])
            form = "comma" if "," in cell else "time" if column == "time" else "position"
            self._first_ambiguous.setdefault(form, _AmbiguousCell(row, column, cell))
        values.append(valid["."] if "." in valid else valid[","])

    def _has_times_just_below_1000(self) -> bool:
        times = np.array(self._values["time"])
        return bool(np.any((times >= 100) & (times < 1000) & (times == np.floor(times))))

    def _decimal_mark(self, delimiter: str) -> str:
        if len(self._decimal_marks) == 1:
            return next(iter(self._decimal_marks))
        for form, cell in self._first_ambiguous.items():
            # A point in a time is decimal, unless a German spreadsheet may have written it.
            if form != "time" or (delimiter != "," and self._has_times_just_below_1000()):
                raise cell.refusal()
        return "."

    def finish(self, delimiter: str) -> tuple[dict[str, Array], list[str]]:
        """The columns, and a warning if a mark was taken to set off thousands."""
        mark = self._decimal_mark(delimiter)
        columns = {column: np.array(values) for column, values in self._values.items()}
        if mark == ",":
            for column, (indices, numbers) in self._comma_readings.items():
                columns[column][np.array(indices, np.int64)] = numbers
        warnings = [
            f"Row {cell.row}, column {cell.column}: {cell.text} is read as "
            f"{number_readings(cell.text)[mark]:.0f}, since {mark!r} is the decimal mark elsewhere."
            for cell in self._first_ambiguous.values()
            if mark not in cell.text and cell.column == "time"
        ]
        return columns, warnings
