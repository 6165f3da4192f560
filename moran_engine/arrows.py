"""A field of arrows, as columns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .checks import MAX_REALISATION_SIZE, MoranError, whole_number
from .compiled import Array, frozen

NEUTRAL, SELECTIVE, MERGED = range(3)
KINDS = ("neutral", "selective", "merged")
MAX_TIME = 1e15


class Arrow(NamedTuple):
    """One arrow, from the parent's position `tail` to the offspring's position `head`."""

    time: float
    tail: int
    head: int
    kind: str


@dataclass(frozen=True, eq=False)
class Arrows:
    """Arrows in order of time. Positions count from 1; `kind` indexes `KINDS`."""

    time: Array
    tail: Array
    head: Array
    kind: Array

    def __post_init__(self) -> None:
        for name, dtype in (("time", "f8"), ("tail", "i2"), ("head", "i2"), ("kind", "u1")):
            object.__setattr__(self, name, frozen(getattr(self, name), dtype))
        if not len(self.time) == len(self.tail) == len(self.head) == len(self.kind):
            raise MoranError("The columns of the arrows differ in length.")

    @classmethod
    def of(cls, rows: Iterable[tuple[float, int, int, str]]) -> "Arrows":
        """Arrows from rows (time, tail, head, kind). Rows of equal time keep their order."""
        ordered = sorted(rows, key=lambda row: row[0])
        for _, tail, head, kind in ordered:
            whole_number(tail, "An arrow's tail", 1, MAX_REALISATION_SIZE)
            whole_number(head, "An arrow's head", 1, MAX_REALISATION_SIZE)
            if kind not in KINDS:
                raise MoranError(f"An arrow is neutral, selective or merged, not {kind!r}.")
        coded = [(*row[:3], KINDS.index(row[3])) for row in ordered]
        return cls(*np.array(coded, float).reshape(-1, 4).T)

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
        ):
            if broken.any():
                raise MoranError(f"Arrow {int(broken.argmax()) + 1}: {rule}.")

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, index: int) -> Arrow:
        time, tail, head, kind = (column[index].item() for column in self.columns)
        return Arrow(time, tail, head, KINDS[kind])

    def __iter__(self) -> Iterator[Arrow]:
        return (self[index] for index in range(len(self)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Arrows) and all(map(np.array_equal, self.columns, other.columns))
