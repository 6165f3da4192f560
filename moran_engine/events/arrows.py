"""Arrows: one, or many as columns.

A mark of mutation is a row among them, with its line as both tail and head. So a run has one
order of events, and whatever follows only descent passes over the marks.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, SupportsIndex, overload

import numpy as np

from ..checks import MAX_REALISATION_SIZE, real_number, whole_number
from ..compiled import Array, frozen
from ..errors import MoranError, quoted

NEUTRAL, SELECTIVE, MERGED, BENEFICIAL, DELETERIOUS, NEW_ALLELE = range(6)
MARK_KINDS = ("beneficial", "deleterious", "mutation")
KINDS = ("neutral", "selective", "merged", *MARK_KINDS)
KIND_CODES = {kind: code for code, kind in enumerate(KINDS)} | {"n": NEUTRAL, "s": SELECTIVE}
MAX_TIME = 1e15


class Arrow(NamedTuple):
    """One birth: the parent on position `tail` replaces the individual on position `head`.

    Attributes:
        time: When it falls, in the model's time, in which each line has one neutral birth a unit.
        tail: The parent's position, from 1 to N.
        head: The offspring's position, from 1 to N.
        kind: "neutral", "selective", or "merged" where the two are not told apart.

    Example:
        >>> Arrow(0.2, 2, 3, "selective").head
        3
    """

    time: float
    tail: int
    head: int
    kind: str


class Mark(NamedTuple):
    """One mutation: "beneficial" makes its line A, and "deleterious" makes it B.

    It is `silent` if the line had that type already. In the alleles model its kind is "mutation",
    and it makes a new allele.
    """

    time: float
    line: int
    kind: str
    silent: bool


def _kind_code(kind: object) -> int:
    code = KIND_CODES.get(kind.strip().lower()) if isinstance(kind, str) else None
    if code is None:
        raise MoranError(
            f"An arrow is neutral, selective or merged, not {quoted(kind)}. A mark is beneficial "
            "or deleterious, or in the alleles model a mutation."
        )
    return code


def _coded_row(row: Any) -> tuple[float, int, int, int]:
    try:
        cells = [row[name] for name in Arrow._fields] if isinstance(row, Mapping) else row
        time, tail, head, kind = cells
    except (TypeError, ValueError, KeyError):
        raise MoranError(
            f'An arrow is a row like (0.5, 1, 2, "neutral"): a time, a tail, a head and a kind. '
            f"This is {quoted(row)}."
        ) from None
    # A data frame has NaN for an empty cell.
    is_empty = tail is None or (isinstance(tail, float) and np.isnan(tail))
    if is_empty and _kind_code(kind) >= BENEFICIAL:
        tail = head
    return (
        real_number(time, "An arrow's time"),
        whole_number(tail, "An arrow's tail", 1, MAX_REALISATION_SIZE),
        whole_number(head, "An arrow's head", 1, MAX_REALISATION_SIZE),
        _kind_code(kind),
    )


def _columns_of_rows(rows: Any) -> list[Array]:
    if hasattr(rows, "to_dict") and hasattr(rows, "columns"):
        rows = rows.to_dict("records")
    if isinstance(rows, str) or not np.iterable(rows):
        raise MoranError(f"The arrows must be a list of rows, not {quoted(rows)}.")
    table = np.array([_coded_row(row) for row in rows], float).reshape(-1, 4)
    return list(table[np.argsort(table[:, 0], kind="stable")].T)


def _column(values: Any, name: str, dtype: str) -> Array:
    """One column in its own type. A value that the type would wrap or round is refused."""
    try:
        given = np.asarray(values)
    except ValueError:
        given = np.asarray(None)
    if name == "kind" and given.ndim == 1 and given.dtype.kind in "UO":
        given = np.array([_kind_code(kind) for kind in given.tolist()])
    if given.ndim != 1 or given.dtype.kind not in "biuf":
        raise MoranError(f"The column {name} must be a list of numbers, not {quoted(values)}.")
    with np.errstate(invalid="ignore"):
        column = frozen(given, dtype)
    if name != "time" and given.dtype != column.dtype and not np.array_equal(given, column):
        wrong = given[given != column][0].item()
        raise MoranError(f"An arrow's {name} can't be {quoted(wrong)}.")
    return column


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Arrows:
    """A read-only sequence of `Arrow`, in order of time.

    Make one from rows, with `Arrows.of(rows)` or `Arrows(rows)`, or from its four columns. An
    index gives one `Arrow`; a slice, a mask or a list of indices gives `Arrows`.

    Attributes:
        time: The times, as an array, in the model's time.
        tail: The parents' positions, from 1.
        head: The offspring's positions, from 1.
        kind: 0 for neutral, 1 for selective and 2 for merged. Among the `events` of a run, 3 is a
            beneficial mark, 4 a deleterious one and 5 a new allele.

    Example:
        >>> arrows = Arrows.of([(0.9, 3, 1, "neutral"), (0.2, 2, 3, "selective")])
        >>> arrows[0]
        Arrow(time=0.2, tail=2, head=3, kind='selective')
        >>> arrows[1:].tail.tolist()
        [3]
    """

    time: Array
    tail: Array
    head: Array
    kind: Array

    def __init__(self, time: Any, tail: Any = None, head: Any = None, kind: Any = None) -> None:
        given_as_rows = tail is None and head is None and kind is None
        columns = _columns_of_rows(time) if given_as_rows else [time, tail, head, kind]
        types = ("f8", "i2", "i2", "u1")
        for name, dtype, values in zip(Arrow._fields, types, columns, strict=True):
            object.__setattr__(self, name, _column(values, name, dtype))
        if not len(self.time) == len(self.tail) == len(self.head) == len(self.kind):
            raise MoranError("The columns of the arrows differ in length.")

    @classmethod
    def of(cls, rows: Iterable[Any]) -> "Arrows":
        """Arrows from rows, sorted by time. Rows of equal time keep their order.

        Args:
            rows: Tuples (time, tail, head, kind), dictionaries with those keys, or a data frame
                with those columns.
        """
        return rows if isinstance(rows, Arrows) else cls(rows)

    @property
    def columns(self) -> tuple[Array, Array, Array, Array]:
        return self.time, self.tail, self.head, self.kind

    def take(self, which: Any) -> "Arrows":
        """The arrows that a slice, a mask or an array of indices picks."""
        return Arrows(*(column[which] for column in self.columns))

    def joined(self, *others: "Arrows") -> "Arrows":
        """These and the other arrows, in order of time."""
        parts = zip(self.columns, *(other.columns for other in others), strict=True)
        both = Arrows(*(np.concatenate(part) for part in parts))
        if np.all(both.time[1:] >= both.time[:-1]):
            return both
        return both.take(np.argsort(both.time, kind="stable"))

    def check(self, size: int) -> None:
        """Refuse arrows that a population of this size can't have."""
        time, tail, head, kind = self.columns
        for broken, rule in (
            (~((time >= 0) & (time <= MAX_TIME)), f"its time must be between 0 and {MAX_TIME:g}"),
            (np.append(False, time[1:] < time[:-1]), "it is earlier than the arrow before it"),
            ((tail < 1) | (tail > size), f"its tail must be between 1 and N = {size}"),
            ((head < 1) | (head > size), f"its head must be between 1 and N = {size}"),
            (kind >= len(KINDS), "it must be neutral, selective or merged"),
            ((kind >= BENEFICIAL) & (tail != head), "a mark has one line, so tail and head agree"),
        ):
            if broken.any():
                raise MoranError(f"Arrow {int(broken.argmax()) + 1}: {rule}.")

    def __len__(self) -> int:
        return len(self.time)

    @overload
    def __getitem__(self, index: SupportsIndex) -> Arrow: ...

    @overload
    def __getitem__(self, index: slice | list[int]) -> "Arrows": ...

    def __getitem__(self, index: Any) -> "Arrow | Arrows":
        if isinstance(index, int | np.integer) and not isinstance(index, bool):
            time, tail, head, kind = (column[index].item() for column in self.columns)
            return Arrow(time, tail, head, KINDS[kind])
        try:
            return self.take(index)
        except (IndexError, TypeError, ValueError):
            raise MoranError(
                f"Arrows are picked by an index, a slice, a mask or a list of indices below "
                f"{len(self):,}, not by {quoted(index)}."
            ) from None

    def __iter__(self) -> Iterator[Arrow]:
        return (self[index] for index in range(len(self)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Arrows) and all(map(np.array_equal, self.columns, other.columns))

    def __hash__(self) -> int:
        return hash((len(self), self.tail[:16].tobytes(), self.head[:16].tobytes()))

    def __repr__(self) -> str:
        rows = ", ".join(repr(tuple(arrow)) for arrow in self[:4])
        more = f", and {len(self) - 4:,} more" if len(self) > 4 else ""
        return f"Arrows([{rows}{more}])"

    def __reduce__(self) -> tuple[Any, ...]:
        # Unpickled arrays can be written to, so they go through the constructor again.
        return Arrows, self.columns
