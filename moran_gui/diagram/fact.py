"""A value that a lesson quotes or asks for."""

from collections.abc import Callable
from typing import NamedTuple

from moran_engine import MoranError

from ..scene.markup import number, signed
from .request import PictureRequest


class Fact(NamedTuple):
    """`kind` is how it is answered: "arrow" and "position" by a click too, the rest by typing."""

    kind: str
    value: int | float | str
    why: str = ""

    @property
    def text(self) -> str:
        if isinstance(self.value, float):
            return f"${number(self.value, 4)}$"
        return signed(self.value) if isinstance(self.value, int) else self.value


def known(value: int | str | None, what: str) -> int | str:
    if value is None:
        raise MoranError(f"this step's run has no {what}")
    return value


# It gets the number that follows the fact's name, which is 1 unless given.
FactFinder = Callable[[PictureRequest, int], Fact]
