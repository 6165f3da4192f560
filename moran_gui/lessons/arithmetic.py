"""Reading a typed answer such as 3/7, 40% or 0.84*(6/8)*(2/7). Nothing is run as code."""

import math
import re

from moran_engine import MoranError
from moran_engine.checks import parse_number
from moran_engine.errors import quoted

MAX_LENGTH = 100

_SPELLINGS = str.maketrans(
    {"×": "*", "·": "*", "⋅": "*", "x": "*", "÷": "/", "⁄": "/", "−": "-", "–": "-"}
    | {"[": "(", "]": ")", "{": "(", "}": ")", "²": "^2", "³": "^3", "⁴": "^4"}
    | {"½": "(1/2)", "⅓": "(1/3)", "⅔": "(2/3)", "¼": "(1/4)", "¾": "(3/4)"}
)
_TOKEN = re.compile(r"[\d.,]++(?:e[+-]?\d++)?|\S", re.A)


class _Unreadable(Exception):
    pass


def _power(base: float, exponent: float) -> float:
    result = base**exponent
    return result if isinstance(result, float) else math.nan


class _Parser:
    """Each method reads one level of precedence, from sums down to single numbers."""

    def __init__(self, text: str) -> None:
        self._tokens: list[str] = _TOKEN.findall(text)[::-1]

    def _takes(self, *wanted: str) -> str:
        return self._tokens.pop() if self._tokens and self._tokens[-1] in wanted else ""

    def whole(self) -> float:
        value = self._sum()
        if self._tokens:
            raise _Unreadable
        return value

    def _sum(self) -> float:
        value = self._product()
        while sign := self._takes("+", "-"):
            value += self._product() * (1 if sign == "+" else -1)
        return value

    def _product(self) -> float:
        value = self._signed()
        while (sign := self._takes("*", "/")) or self._tokens[-1:] == ["("]:
            value = value / self._signed() if sign == "/" else value * self._signed()
        return value

    def _signed(self) -> float:
        if sign := self._takes("+", "-"):
            return self._signed() * (1 if sign == "+" else -1)
        value = self._single()
        if self._takes("%"):
            value /= 100
        return _power(value, self._signed()) if self._takes("^") else value

    def _single(self) -> float:
        if self._takes("("):
            value = self._sum()
            if not self._takes(")"):
                raise _Unreadable
            return value
        if not self._tokens or self._tokens[-1][0] not in "0123456789.,":
            raise _Unreadable
        return parse_number(self._tokens.pop(), "The answer")


def evaluate(text: str) -> float:
    if len(text) > MAX_LENGTH:
        raise MoranError(f"The answer is longer than {MAX_LENGTH} characters.")
    if re.search(r"\d\s*[½⅓⅔¼¾]", text):
        raise MoranError(f"{quoted(text.strip())} could be a sum or a product. Write + or *.")
    plain = text.lower().translate(_SPELLINGS).replace("**", "^").strip().lstrip("=≈~")
    try:
        value = _Parser(plain).whole()
    except _Unreadable:
        raise MoranError(
            f"{quoted(text.strip())} can't be read as a number. "
            "Use numbers only, as in 0.25, 25%, 1/4 or (1/2)*(1/2)."
        ) from None
    except ZeroDivisionError:
        raise MoranError(f"{quoted(text.strip())} divides by zero.") from None
    except OverflowError:
        value = math.nan
    if not math.isfinite(value):
        raise MoranError(f"{quoted(text.strip())} has no finite value.")
    return value
