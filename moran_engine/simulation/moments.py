"""Sums of whole numbers and of their squares, for means that add up exactly."""

from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from ..compiled import Array

_QUANTUM, _SQUARE_QUANTUM = 2.0**-32, 2.0**-24


def _added(first: tuple[int, ...], second: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(map(sum, zip_longest(first, second, fillvalue=0)))


@dataclass(frozen=True)
class Moments:
    """For several quantities, in multiples of `quanta`, since float sums depend on order."""

    sums: tuple[int, ...] = ()
    squares: tuple[int, ...] = ()
    quanta: tuple[float, float] = (1.0, 1.0)

    @classmethod
    def of(cls, rows: Array, unit: float = 1.0) -> "Moments":
        """From a row for each run. The values are at most some hundred times the `unit`."""
        quanta = unit * _QUANTUM, unit**2 * _SQUARE_QUANTUM
        sums, squares = (
            tuple(np.rint(values / quantum).astype(np.int64).sum(axis=0).tolist())
            for values, quantum in zip((rows, rows * rows), quanta, strict=True)
        )
        return cls(sums, squares, quanta)

    def __add__(self, other: "Moments") -> "Moments":
        quanta = self.quanta if self.sums else other.quanta
        return Moments(_added(self.sums, other.sums), _added(self.squares, other.squares), quanta)

    def estimates(self, runs: int, length: int) -> tuple[Array, Array]:
        """The means of so many quantities, and their standard errors."""
        if not self.sums:
            return np.zeros(length), np.zeros(length)
        means = np.array(self.sums[:length], float) * self.quanta[0] / runs
        squares = np.array(self.squares[:length], float) * self.quanta[1] / runs
        return means, np.sqrt(np.maximum(squares - means**2, 0) / max(1, runs - 1))
