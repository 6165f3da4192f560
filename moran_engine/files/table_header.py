"""Finding a table's header, and how the rows under it are cut into cells."""

import csv
import itertools
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ..errors import MoranError
from ..events import KIND_CODES, NEUTRAL, SELECTIVE

COLUMNS = ("time", "tail", "head", "kind")
# Stands for any run of spaces and tabs.
BLANKS = " "
MAX_HEADER_ROW = 200
MAX_LINE_LENGTH = 100_000

_DELIMITERS = (",", ";", "\t", "|", BLANKS)
_OTHER_NAMES = {
    "time": ("t", "times", "event time", "arrow time", "timestamp", "when"),
    "tail": ("parent", "from", "source", "src", "tails"),
    "head": ("offspring", "child", "to", "target", "destination", "dest", "dst", "heads"),
    "kind": ("type", "kinds", "arrow type", "event type", "arrow kind", "event kind"),
}
# A column of this name holds the kind as true or false.
_TRUTH_NAMES = ("selective", "is selective")
_TRUTH_CODES = dict.fromkeys(("true", "t", "yes", "1", "1.0"), SELECTIVE)
_TRUTH_CODES |= dict.fromkeys(("false", "f", "no", "0", "0.0"), NEUTRAL)
_LONGEST_NAME = 80
# The space tells a comment from a spreadsheet's error, such as #N/A.
_COMMENT = re.compile(r"\s*+#++(\s|$)")
_RULE = re.compile(r"[\s,;|:+=\"-]*+$")


@dataclass(frozen=True)
class Layout:
    """Where a table's columns are. `places` has those that are read, `titles` all as typed.

    With `row_names`, each row starts with a cell that the header leaves out, as R writes it.
    """

    header_row: int
    delimiter: str
    titles: tuple[str, ...]
    places: dict[str, int]
    kind_codes: dict[str, int]
    row_names: bool = False

    def with_row_names(self) -> "Layout":
        places = {column: place + 1 for column, place in self.places.items()}
        return replace(self, titles=("", *self.titles), places=places, row_names=True)

    def is_arrow(self, line: str) -> bool:
        """Whether the line has a kind where this layout expects one."""
        cells, place = split_line(line, self.delimiter), self.places["kind"]
        return place < len(cells) and plain(cells[place]) in self.kind_codes


def plain(cell: str) -> str:
    """A cell without the spaces, quotes and invisible marks that typing and pasting leave."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell)
        cell = "".join(char for char in cell if unicodedata.category(char) != "Cf")
    return cell.strip().removeprefix('="').strip("\"'“”‘’").strip().lower()


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def is_rule(line: str) -> bool:
    """Whether the line is empty, or only draws a table's borders."""
    return _RULE.match(line) is not None


def lines_of(text: str) -> Iterator[str]:
    """One line at a time, so that a long table is not held twice."""
    start, number = 0, 1
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        if end - start > MAX_LINE_LENGTH:
            raise MoranError(
                f"Row {number} is past the limit for a table's row, {MAX_LINE_LENGTH:,} characters."
            )
        yield text[start:end]
        start, number = end, number + 1


def rows_of(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    if delimiter == BLANKS:
        lines = (" ".join(line.split()) + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def split_line(line: str, delimiter: str) -> list[str]:
    return next(rows_of([line.rstrip("\n")], delimiter), [])


def column_name(title: str) -> str:
    """A column's title without its unit, such as "(s)", and the marks around it."""
    name = re.sub(r"\s*[(\[].*[)\]]$|[:*]$|^#\s*", "", plain(title[:_LONGEST_NAME]))
    return re.sub(r"[\s._-]+", " ", name)


def _places_of(column: str, names: list[str]) -> list[int]:
    """Where a column may be. Its own name wins over the others that it goes by."""
    choices = [(column,), _OTHER_NAMES[column], _TRUTH_NAMES if column == "kind" else ()]
    for wanted in choices:
        if places := [place for place, name in enumerate(names) if name in wanted]:
            return places
    return []


@dataclass(frozen=True)
class _HeaderCandidate:
    """One way to cut one line into titles, with every place that each column may have."""

    row: int
    delimiter: str
    titles: tuple[str, ...]
    places: dict[str, list[int]]

    @classmethod
    def of(cls, row: int, line: str, delimiter: str) -> "_HeaderCandidate":
        titles = split_line(
            re.sub(r"^\s*#+ +" if delimiter == BLANKS else "^$", "", line), delimiter
        )
        names = [column_name(title) for title in titles]
        places = {column: _places_of(column, names) for column in COLUMNS}
        return cls(row, delimiter, tuple(titles), {key: at for key, at in places.items() if at})

    @property
    def missing(self) -> list[str]:
        return [column for column in COLUMNS[1:] if column not in self.places]

    @property
    def may_be_sentence(self) -> bool:
        return self.delimiter == BLANKS and len(self.titles) > sum(map(len, self.places.values()))

    def layout(self, delimiter: str) -> Layout:
        places = {column: at[0] for column, at in self.places.items()}
        by_truth = column_name(self.titles[places["kind"]]) in _TRUTH_NAMES
        codes = _TRUTH_CODES if by_truth else KIND_CODES
        return Layout(self.row, delimiter, self.titles, places, codes)

    def fitting_layouts(self, first_row: str) -> list[Layout]:
        """numpy lets the header and the rows have different delimiters."""
        layouts = [self.layout(one) for one in dict.fromkeys((self.delimiter, *_DELIMITERS))]
        layouts += [layout.with_row_names() for layout in layouts]
        return [layout for layout in layouts if layout.is_arrow(first_row)]

    def check_is_unique(self) -> None:
        for column, places in self.places.items():
            if len(places) > 1:
                first, second = (column_name(self.titles[place]) for place in places[:2])
                which = (
                    f"named {first}" if first == second else f"for the {column}: {first}, {second}"
                )
                raise MoranError(f"Row {self.row}: the header has two columns {which}.")


def _layouts_under(headers: list[_HeaderCandidate], first_row: str) -> list[Layout]:
    """The layouts of a line that names all the columns; none if it is only a title."""
    fitting = [layout for header in headers for layout in header.fitting_layouts(first_row)]
    certain = [header for header in headers if not header.may_be_sentence]
    rows_follow = not first_row or len(re.findall(r"\d+", first_row)) >= 2
    if not fitting and not (certain and rows_follow):
        return []
    (certain or headers)[0].check_is_unique()
    # Even if the first row is faulty, reading it gives the best message.
    return fitting or [certain[0].layout(certain[0].delimiter)]


def find_layouts(text: str) -> list[Layout]:
    """The ways in which the table may be laid out, the likeliest first."""
    lines = list(itertools.islice(lines_of(text), 2 * MAX_HEADER_ROW))
    filled = [row for row, line in enumerate(lines, 1) if not is_rule(line)]
    closest: _HeaderCandidate | None = None
    for row in (row for row in filled if row <= MAX_HEADER_ROW):
        line = lines[row - 1]
        if not re.search("kind|type|selective|tail|parent|from|source|src|time", plain(line)):
            continue
        candidates = [_HeaderCandidate.of(row, line, delimiter) for delimiter in _DELIMITERS]
        below = (lines[later - 1] for later in filled if later > row)
        first_row = next((later for later in below if not is_comment(later)), "")
        headers = [candidate for candidate in candidates if not candidate.missing]
        if layouts := _layouts_under(headers, first_row):
            for above, title in enumerate(lines[: row - 1], 1):
                if layouts[0].is_arrow(title) and not is_comment(title):
                    raise MoranError(f"Row {above} is an arrow above the header in row {row}.")
            return layouts
        for candidate in candidates:
            best = len(closest.places) if closest else 1
            if len(candidate.places) > best and not candidate.may_be_sentence:
                closest = candidate
    if closest is None:
        raise MoranError(
            "This is not a table of arrows: it has no header time,tail,head,kind in its first "
            f"{MAX_HEADER_ROW} rows."
        )
    if not closest.missing:
        return [closest.layout(closest.delimiter)]
    raise MoranError(
        f"Row {closest.row}: the header has no column {' and '.join(closest.missing)}."
    )
