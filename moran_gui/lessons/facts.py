"""What a lesson may quote or ask. The engine works each one out, so no lesson can be wrong."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from moran_engine import DiffusionLimit, MoranError
from moran_engine.arguments.transforms import Transformation
from moran_engine.checks import parse_number, quoted, whole_number
from moran_engine.compiled import Array
from moran_engine.events import NEUTRAL, SELECTIVE
from moran_engine.lineages.tracing import Trace
from moran_engine.roles import DEFINING, LOST
from moran_engine.simulation.construction import step_after

from ..charts.statistics import laws_of
from ..diagram import narration
from ..diagram.request import Hit, PictureRequest
from ..scene.markup import listed, number, signed, source_parts
from ..views import VIEWS
from ..views.construction import draws_of
from ..views.selection_graph import SelectionGraphView

# A probability counts as guessed if it is this close.
_CLOSE_ENOUGH = 0.1
_PLACEHOLDER = re.compile(r"\{\{([^{}]*+)\}\}")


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


def _known(value: int | str | None, what: str) -> int | str:
    if value is None:
        raise MoranError(f"this step's run has no {what}")
    return value


def _arrow(request: PictureRequest, indices: Array, n: int) -> Fact:
    """Arrow n among `indices`, numbered as the sentence under the picture numbers it."""
    view = VIEWS[request.options.name]
    axis = view.axis(request)
    indices = np.intersect1d(indices, axis.shown)
    if not 1 <= n <= len(indices):
        raise MoranError(f"this step shows {len(indices)} such arrows, so there is no number {n}")
    index = int(indices[n - 1])
    return Fact("arrow", axis.passed(index + 1), view.explain(request, Hit("arrow", item=index)))


def _role_codes(request: PictureRequest) -> Array:
    roles = request.run.defining_roles
    return np.zeros(0) if roles is None else roles.codes


def _turned_arrow(request: PictureRequest, n: int) -> Fact:
    _, tail, head, kind = request.run.field_arrows.columns
    return _arrow(request, np.flatnonzero((kind == NEUTRAL) & (tail > head)), n)


def _ancestor(request: PictureRequest, _: int) -> Fact:
    return Fact(
        "position", _known(request.run.ancestor, "ancestor"), narration.outcome(request.run)
    )


def _target(request: PictureRequest, n: int) -> Fact:
    targets = request.run.targets or ()
    target = targets[whole_number(n, "The target's number", 1, len(targets)) - 1]
    index = int(
        request.run.target_arrows[request.run.arrows.head[request.run.target_arrows] == target][0]
    )
    return Fact(
        "position", target, f"Its defining event: {narration.what_happens(request.run, index)}"
    )


def _defining_count(request: PictureRequest, _: int) -> Fact:
    _known(request.run.ancestor or request.run.winner, "outcome")
    count = request.run.roles.count("defining")
    return Fact(
        "number",
        count,
        f"There is one for each of the {count} positions that start on the losing side.",
    )


def _exponent(request: PictureRequest, _: int) -> Fact:
    run = request.run
    if run.types is None:
        ledger = Transformation.cyclic_shift(run, request.options.shift).ledger()
    else:
        ledger = Transformation.reflection(run).ledger()
    why = f"The external pairs cancel, and {ledger.defining} defining arrows remain."
    return Fact("number", ledger.exponent, why)


def _shifted_ancestor(request: PictureRequest, _: int) -> Fact:
    ancestor, distance = int(_ancestor(request, 0).value), request.options.shift
    moved = (ancestor + distance - 1) % request.run.size + 1
    return Fact(
        "position",
        moved,
        f"The ancestor moves with the arrows: {distance} lines on from {ancestor}.",
    )


def _case(request: PictureRequest, n: int) -> Fact:
    draws = draws_of(request)
    n = whole_number(n, "The step", 1, len(draws) - 1)
    case, ancestor = step_after(draws[: n + 1]).case, min(draws[:n])
    side = "right" if case == "a" else "left"
    return Fact(
        "letter", str(case), f"Position {draws[n]} lies {side} of the ancestor, {ancestor}."
    )


def _graph(request: PictureRequest) -> Trace:
    return SelectionGraphView().graph(request)


def _best_potential_ancestor(request: PictureRequest, _: int) -> Fact:
    top = _graph(request).top
    best = min(top, key=lambda line: int(request.run.rank[line - 1]))
    why = (
        f"The potential ancestors are {listed(top)}, and the fittest of them wins every branching."
    )
    return Fact(
        "position" if request.run.types is None else "letter", request.run.state_of(best), why
    )


def _law(name: str, first: int, why: str) -> Callable[[PictureRequest, int], Fact]:
    def fact(request: PictureRequest, n: int) -> Fact:
        values = getattr(laws_of(request.run.model), name)
        value = float(values[whole_number(n, "Its number", first, len(values) - 1 + first) - first])
        return Fact("number", value, f"${why.replace('#', str(n))} = {number(value, 4)}$.")

    return fact


def _series_term(request: PictureRequest, n: int) -> Fact:
    terms = laws_of(request.run.model).series_terms(request.options.k)
    value = float(terms[whole_number(n, "The term's number", 0, len(terms) - 1)])
    return Fact(
        "number", value, f"It is $a_{{{n}}}$ times the chance of a first entry at step {n}."
    )


def _kimura(request: PictureRequest, k: int) -> Fact:
    model = request.run.model
    frequency = whole_number(k, "k", 0, model.size) / model.size
    return Fact("number", float(DiffusionLimit(model.sigma).fixation(frequency)))


FACTS: dict[str, Callable[[PictureRequest, int], Fact]] = {
    "size": lambda request, _: Fact("number", request.run.size),
    "selection": lambda request, _: Fact("number", request.run.model.selection),
    "sigma": lambda request, _: Fact("number", request.run.model.sigma),
    "k": lambda request, _: Fact(
        "number", request.run.types.count("A") if request.run.types else request.options.k
    ),
    "winner": lambda request, _: Fact(
        "letter", _known(request.run.winner, "winner"), narration.outcome(request.run)
    ),
    "ancestor": _ancestor,
    "target": _target,
    "selective_count": lambda request, _: Fact(
        "number", _known(request.run.selective_count, "Y"), narration.targets_sentence(request.run)
    ),
    "defining_count": _defining_count,
    "defining_arrow": lambda request, n: _arrow(
        request, np.flatnonzero(_role_codes(request) == DEFINING), n
    ),
    "external_arrow": lambda request, n: _arrow(
        request, np.flatnonzero(_role_codes(request) >= LOST), n
    ),
    "selective_arrow": lambda request, n: _arrow(
        request, np.flatnonzero(request.run.arrows.kind == SELECTIVE), n
    ),
    "unused_arrow": lambda request, n: _arrow(request, np.flatnonzero(~request.run.used), n),
    "turned_arrow": _turned_arrow,
    "exponent": _exponent,
    "shifted_ancestor": _shifted_ancestor,
    "case": _case,
    "potential_count": lambda request, _: Fact(
        "number", len(_graph(request).top), f"They are {listed(_graph(request).top)}."
    ),
    "sample_state": _best_potential_ancestor,
    "fixation": _law("fixation", 0, "h_{#}"),
    "loss": _law("loss", 0, "1 − h_{#}"),
    "ancestor_probability": _law("ancestor", 1, "η_{#}"),
    "coefficient": _law("coefficients", 0, "a_{#}"),
    "series_term": _series_term,
    "kimura": _kimura,
}


def parse_query(query: str) -> tuple[str, int]:
    """A fact's name, and its number if it takes one, as in "defining_arrow 2"."""
    found = re.fullmatch(r"\s*+([a-z_]++)(?:\s++(\d{1,9}))?\s*+", query.lower())
    if not found or found[1] not in FACTS:
        raise MoranError(f"{quoted(query)} is not a fact; choose from {', '.join(FACTS)}")
    return found[1], int(found[2] or 1)


def check_fact_names(text: str) -> None:
    for query in _PLACEHOLDER.findall(text):
        parse_query(query)


def fact_of(request: PictureRequest, query: str) -> Fact:
    name, n = parse_query(query)
    return request.cache.keep(f"fact {name} {n}", request.options, lambda: FACTS[name](request, n))


def filled(text: str, request: PictureRequest) -> str:
    """The text with each {{fact}} replaced by its value."""

    def fill(piece: str, is_math: bool) -> str:
        def value(found: re.Match[str]) -> str:
            text = fact_of(request, found[1]).text
            return text.strip("$") if is_math else text

        piece = _PLACEHOLDER.sub(value, piece)
        return f"${piece}$" if is_math else piece

    return "".join(fill(*part) for part in source_parts(text))
