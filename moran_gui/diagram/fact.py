"""A value that a lesson quotes or asks for, and how an answer is judged against it."""

import math
from collections.abc import Callable
from typing import NamedTuple

from moran_engine import MoranError
from moran_engine.checks import parse_number

from ..scene.markup import number, signed
from .request import PictureRequest

# A probability counts as guessed if it is this close.
_CLOSE_ENOUGH = 0.1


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

    def accepts(self, answer: str) -> bool:
        if isinstance(self.value, str):
            return answer.strip(" ()").lower() == self.value.lower()
        top, slash, bottom = answer.strip().removesuffix("%").partition("/")
        divisor = parse_number(bottom, "The answer") if slash else 100 if "%" in answer else 1
        guess = parse_number(top, "The answer") / divisor if divisor else math.nan
        return math.isclose(
            guess, self.value, rel_tol=_CLOSE_ENOUGH * isinstance(self.value, float)
        )


def known(value: int | str | None, what: str) -> int | str:
    if value is None:
        raise MoranError(f"this step's run has no {what}")
    return value


# It gets the number that follows the fact's name, which is 1 unless given.
FactFinder = Callable[[PictureRequest, int], Fact]
