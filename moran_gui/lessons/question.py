"""A step's question: its right answer, and what to say to each wrong one."""

import math
import re
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from moran_engine import MoranError
from moran_engine.errors import quoted
from moran_engine.files import FieldError

from ..diagram.fact import Fact
from ..diagram.request import PictureRequest
from ..scene.markup import as_plain, signed
from .arithmetic import evaluate
from .arrow_kinds import ARROW_KINDS
from .facts import fact_of, filled, is_fact, parse_query
from .schema import Fields, in_field

USUAL_TOLERANCE = 0.1
# As in "label 3" or "type A".
_NOUN = re.compile(r"^\s*(label|position|line|arrow|type|case)\s+", re.I)


def _bare(text: str) -> str:
    return _NOUN.sub("", text).strip(" ().").casefold()


def _number(text: str) -> float:
    return evaluate(_NOUN.sub("", text))


def matches(fact: Fact, text: str, tolerance: float) -> bool:
    """A whole number has to be exact. Text that is no answer of this kind raises `MoranError`."""
    if isinstance(fact.value, str):
        return _bare(text) == _bare(fact.value)
    close = tolerance if isinstance(fact.value, float) else 1e-9
    return math.isclose(_number(text), fact.value, rel_tol=close)


@dataclass(frozen=True)
class Question:
    """`query` names the fact that is the `answer`, if one is. To a `guess`, any answer will do."""

    text: str
    answer: Fact
    query: str = ""
    choices: tuple[str, ...] = ()
    mistakes: tuple[tuple[Fact, str], ...] = ()
    guess: bool = False
    tolerance: float = USUAL_TOLERANCE

    @property
    def solution(self) -> str:
        """The answer in words. A simple fraction is given as one."""
        answer = self.answer
        if isinstance(answer.value, float):
            top, bottom = Fraction(answer.value).limit_denominator(100).as_integer_ratio()
            if top and bottom > 1 and math.isclose(top / bottom, answer.value, rel_tol=1e-12):
                return f"{signed(top)}/{bottom}"
        return f"arrow {answer.text}" if answer.kind == "arrow" else answer.text.rstrip(".")

    def is_right(self, text: str) -> bool:
        return matches(self.answer, text, self.tolerance)

    def hint_for(self, text: str) -> str:
        """What the author says to this wrong answer, if anything."""
        hints = (hint for wrong, hint in self.mistakes if matches(wrong, text, self.tolerance))
        return next(hints, "")

    def why_wrong(self, request: PictureRequest, text: str) -> str:
        """What the engine can say to any wrong answer."""
        if self.answer.kind == "arrow":
            name, n = parse_query(self.query)
            return ARROW_KINDS[name].why_not(request, n, round(_number(text)))
        if self.answer.kind != "number" or isinstance(self.answer.value, str):
            return ""
        return f"That is too {'high' if _number(text) > self.answer.value else 'low'}."

    def is_about(self, request: PictureRequest) -> bool:
        """Whether the answer, and its reason, are also those of this picture."""
        try:
            fact = fact_of(request, self.query)
        except MoranError:
            return False
        return (
            self.is_right(_choice_for(fact, self.choices, self.tolerance))
            if self.choices
            else fact == self.answer
        )


def _choice_for(fact: Fact, choices: tuple[str, ...], tolerance: float) -> str:
    """The one choice that states the fact, or else nothing."""

    def states_it(choice: str) -> bool:
        try:
            return matches(fact, as_plain(choice), tolerance)
        except MoranError:
            return False

    fitting = list(filter(states_it, choices))
    return fitting[0] if len(fitting) == 1 else ""


def _is_letter(value: str) -> bool:
    return re.fullmatch(r"\s*[A-Za-z]\s*", value) is not None


def check_stated(value: Any) -> None:
    if isinstance(value, str) and not _is_letter(value):
        (parse_query if re.match(r"\s*([^\W\d]|$)", value) else evaluate)(value)


def stated(value: Any, request: PictureRequest) -> Fact:
    """An answer as its author gave it: the name of a fact, a number or a sum, or a word."""
    if not isinstance(value, str):
        return Fact("number", value)
    check_stated(value)
    if is_fact(value):
        return fact_of(request, value)
    if _is_letter(value):
        return Fact("letter", value.strip())
    number = evaluate(value)
    return Fact("number", int(number) if re.fullmatch(r"\s*[-−]?\d{1,15}\s*", value) else number)


def _chosen(value: Any, request: PictureRequest, question: Question) -> Fact:
    """The choice that an author's answer stands for."""
    text = filled(str(value), request)
    same = [choice for choice in question.choices if _bare(choice) == _bare(text)]
    if same:
        return Fact("choice", same[0])
    if not is_fact(text):
        raise MoranError(f"{quoted(text)} is neither one of the choices nor a fact")
    fact = fact_of(request, text)
    if not (choice := _choice_for(fact, question.choices, question.tolerance)):
        raise MoranError(f"the answer is {as_plain(fact.text)}, and just one choice must say so")
    return Fact("choice", choice, fact.why)


def _mistakes(
    fields: Fields, request: PictureRequest, question: Question
) -> tuple[tuple[Fact, str], ...]:
    mistakes = []
    for entry in fields.get("mistake", ()):
        value = entry["answer"]
        wrong = _chosen(value, request, question) if question.choices else stated(value, request)
        if isinstance(wrong.value, str) != isinstance(question.answer.value, str):
            raise MoranError(f"{quoted(value)} is not the kind of answer that is asked for")
        if question.is_right(str(wrong.value)):
            raise MoranError(f"{quoted(value)} would be taken as the right answer")
        mistakes.append((wrong, filled(entry["hint"], request)))
    return tuple(mistakes)


def make_question(fields: Fields, request: PictureRequest) -> Question:
    with in_field("question"):
        text = filled(fields["question"], request)
    with in_field("choices"):
        choices = tuple(filled(str(choice), request) for choice in fields.get("choices", ()))
    if len(set(map(_bare, choices))) < len(choices):
        raise FieldError(["choices"], "two of them are the same")
    value, tolerance = fields["answer"], fields.get("tolerance", USUAL_TOLERANCE)
    question = Question(text, Fact("", 0), "", choices, (), fields.get("guess", False), tolerance)
    with in_field("answer"):
        answer = _chosen(value, request, question) if choices else stated(value, request)
    names_fact = is_fact(str(value)) and _bare(str(value)) not in map(_bare, choices)
    question = replace(question, answer=answer, query=value if names_fact else "")
    with in_field("mistake"):
        return replace(question, mistakes=_mistakes(fields, request, question))
