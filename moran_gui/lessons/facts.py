"""What a lesson may quote or ask. The engine works each one out, so no lesson can be wrong."""

import contextlib
import difflib
import math
import re
from dataclasses import replace

import numpy as np

from moran_engine import DiffusionLimit, MoranError, MutationLaws
from moran_engine.checks import whole_number
from moran_engine.errors import quoted
from moran_engine.laws import moran_laws

from ..diagram import narration
from ..diagram.fact import Fact, FactFinder, known
from ..diagram.request import PictureRequest
from ..scene.markup import as_plain, number, source_parts
from ..views import VIEWS
from .arrow_kinds import ARROW_KINDS

_PLACEHOLDER = re.compile(r"\{\{([^{}]*+)\}\}")
_LARGEST_LOGARITHM = 700
_MOST_EVENTS_TO_TRY = 5000
_PARAMETERS = ("size", "selection", "mutation", "sigma", "k")


def _ancestor(request: PictureRequest, _: int) -> Fact:
    return Fact("position", known(request.run.ancestor, "ancestor"), narration.outcome(request.run))


def _target(request: PictureRequest, n: int) -> Fact:
    targets = request.run.targets or ()
    target = targets[whole_number(n, "The target's number", 1, len(targets)) - 1]
    index = int(
        request.run.target_arrows[request.run.events.head[request.run.target_arrows] == target][0]
    )
    number = VIEWS[request.options.name].axis(request).passed(index + 1)
    return Fact("position", target, f"Its defining event is arrow {number}, which is selective.")


def _final_state(request: PictureRequest, position: int) -> Fact:
    run = request.run
    state = run.final[whole_number(position, "The position", 1, run.size) - 1]
    return Fact("letter" if run.model.has_types else "number", state)


def _final_count(request: PictureRequest, _: int) -> Fact:
    run = request.run
    if run.has_labels:
        return Fact("number", sum(int(label) <= request.options.k for label in run.final))
    return Fact("number", run.final.count("A"))


def _allele_count(request: PictureRequest, _: int) -> Fact:
    if not request.run.model.has_alleles:
        raise MoranError("this step's model has no alleles")
    return Fact("number", len(set(request.run.final)))


def _winner(request: PictureRequest, _: int) -> Fact:
    run, k = request.run, request.options.k
    if not run.has_labels:
        return Fact("letter", known(run.winner, "winner"), narration.outcome(run))
    ancestor = int(known(run.ancestor, "winner"))
    why = f"Label {ancestor} fixes, and the labels up to $k = {k}$ are A."
    return Fact("letter", "A" if ancestor <= k else "B", why)


def _founder(request: PictureRequest, position: int) -> Fact:
    run = request.run
    founders = run.descent.state(len(run.events))
    return Fact("position", int(founders[whole_number(position, "The position", 1, run.size) - 1]))


def _weight(request: PictureRequest, _: int) -> Fact:
    run = request.run
    count = int(narration.favoured(run, np.arange(len(run.events))).sum())
    if count * math.log1p(run.model.selection) > _LARGEST_LOGARITHM:
        raise MoranError("this step's run weighs more than a number can hold")
    why = f"The arrows of weight $1+s$ number {count}, and all others weigh 1."
    return Fact("number", (1.0 + run.model.selection) ** count, why)


def _outcome_probability(request: PictureRequest, n: int) -> Fact:
    size, selection = request.run.size, request.run.model.selection
    n = whole_number(n, "The number of targets", 0, size - 1)
    least_fit = float(moran_laws(size, selection).ancestor[-1])
    if least_fit == 0:
        raise MoranError("at this N and s, the probability is too small for a number to hold")
    return Fact("number", selection**n * least_fit, f"It is $s^{{{n}}} η_N$.")


def _defining_count(request: PictureRequest, _: int) -> Fact:
    known(request.run.ancestor or request.run.winner, "outcome")
    count = request.run.roles.count("defining")
    return Fact(
        "number",
        count,
        f"There is one for each of the {count} positions that start on the losing side.",
    )


def _law(name: str, first: int, why: str) -> FactFinder:
    def fact(request: PictureRequest, n: int) -> Fact:
        values = getattr(moran_laws(request.run.size, request.run.model.selection), name)
        value = float(values[whole_number(n, "Its number", first, len(values) - 1 + first) - first])
        return Fact("number", value, f"${why.replace('#', str(n))} = {number(value, 4)}$.")

    return fact


def _series_term(request: PictureRequest, n: int) -> Fact:
    terms = moran_laws(request.run.size, request.run.model.selection).series_terms(
        request.options.k
    )
    value = float(terms[whole_number(n, "The term's number", 0, len(terms) - 1)])
    return Fact(
        "number", value, f"It is $a_{{{n}}}$ times the chance of a first entry at step {n}."
    )


def _mutation_laws(request: PictureRequest) -> MutationLaws:
    if (laws := request.run.model.mutation_laws) is None:
        raise MoranError("this step's model has no laws of mutation")
    return laws


def _mutation_law(name: str) -> FactFinder:
    def fact(request: PictureRequest, n: int) -> Fact:
        values = getattr(_mutation_laws(request), name)
        return Fact("number", float(values[whole_number(n, "Its number", 0, len(values) - 1)]))

    return fact


def _kimura(request: PictureRequest, k: int) -> Fact:
    model = request.run.model
    frequency = whole_number(k, "k", 0, model.size) / model.size
    return Fact("number", float(DiffusionLimit(model.sigma).fixation(frequency)))


_ABOUT_THE_RUN: dict[str, FactFinder] = {
    "size": lambda request, _: Fact("number", request.run.size),
    "selection": lambda request, _: Fact("number", request.run.model.selection),
    "mutation": lambda request, _: Fact("number", request.run.model.values.get("mutation", 0)),
    "sigma": lambda request, _: Fact("number", request.run.model.sigma),
    "k": lambda request, _: Fact(
        "number", request.run.types.count("A") if request.run.types else request.options.k
    ),
    "winner": _winner,
    "ancestor": _ancestor,
    "target": _target,
    "selective_count": lambda request, _: Fact(
        "number", known(request.run.selective_count, "Y"), narration.targets_sentence(request.run)
    ),
    "defining_count": _defining_count,
    "final_state": _final_state,
    "final_count": _final_count,
    "allele_count": _allele_count,
    "founder": _founder,
    "weight": _weight,
    "common_ancestor": lambda request, _: Fact(
        "position", known(request.run.common_ancestor, "common ancestor")
    ),
    "ancestor_type": lambda request, _: Fact(
        "letter", known(request.run.ancestor_type, "common ancestor")
    ),
    **{name: kind.fact for name, kind in ARROW_KINDS.items()},
}
_ABOUT_THE_LAWS: dict[str, FactFinder] = {
    "fixation": _law("fixation", 0, "h_{#}"),
    "loss": _law("loss", 0, "1 − h_{#}"),
    "ancestor_probability": _law("ancestor", 1, "η_{#}"),
    "coefficient": _law("coefficients", 0, "a_{#}"),
    "series_term": _series_term,
    "kimura": _kimura,
    "selective_count_probability": _law("selective_count", 0, "P(Y = #)"),
    "outcome_probability": _outcome_probability,
    **{name: _mutation_law(name) for name in ("stationary", "all_unfit", "ancestor_fit")},
    "ancestor_unfit": lambda request, _: Fact("number", _mutation_laws(request).ancestor_unfit),
}
_WORDS = {
    "ancestor": "the label that fixes",
    "shifted_ancestor": "the label that fixes on the right",
    "selective_count": "the number of targets",
    "defining_count": "the number of defining events",
    "ancestor_type": "the common ancestor's type",
    "final_count": "the number of A's at the end",
    "final_state": "what position # holds at the end",
    "founder": "the top of the descent of position #",
    "potential_count": "the number of potential ancestors",
    "exponent": "the power of $1+s$",
    "fixation": "$h_{#}$",
    "loss": "$1 − h_{#}$",
    "ancestor_probability": "the chance of label #",
    "coefficient": "$a_{#}$",
    "size": "$N$",
    "selection": "$s$",
    "mutation": "$u$",
    "sigma": "$σ$",
    "k": "the number of A's at the start",
    "target": "target number #",
    "weight": "the run's weight",
    "case": "the case of step # of the construction",
    "sample_state": "the fittest state among the potential ancestors",
    "allele_count": "the number of alleles at the end",
    "site_count": "the number of the sample's mutations",
    "sites_with": "the number of mutations carried by #",
    "series_term": "term # of the series",
    "kimura": "the diffusion limit of $h_{#}$",
    "selective_count_probability": "$P(Y = #)$",
    "outcome_probability": "the chance of an outcome with $Y = #$",
    "stationary": "the chance in equilibrium of $k = #$",
    "all_unfit": "the chance that a sample of # is all B",
    "ancestor_fit": "the chance of an A ancestor from $k = #$",
    "ancestor_unfit": "the chance of a B ancestor in equilibrium",
}


def all_facts() -> dict[str, FactFinder]:
    """The facts by name: those of the run, those that the views add, and those of the laws."""
    of_views = {name: find for view in VIEWS.values() for name, find in view.facts.items()}
    return _ABOUT_THE_RUN | of_views | _ABOUT_THE_LAWS


def parse_query(query: str) -> tuple[str, int]:
    """A fact's name, and its number if it takes one, as in "defining_arrow 2"."""
    found = re.fullmatch(r"\s*+([a-z_]++)(?:\s++(\d{1,9}))?\s*+", query.lower())
    if not found or found[1] not in all_facts():
        likeliest = difflib.get_close_matches(query[:60].lower(), all_facts(), 4, 0)
        raise MoranError(f"{quoted(query)} is not a fact; the nearest are {', '.join(likeliest)}")
    return found[1], int(found[2] or 1)


def described(query: str) -> str:
    """Words for a fact, to stand before "is"."""
    name, n = parse_query(query)
    return _WORDS.get(name, f"the {name.replace('_', ' ')}").replace("#", str(n))


def is_fact(query: str) -> bool:
    return query.lower().split()[:1] in ([name] for name in all_facts())


def check_fact_names(text: str) -> None:
    for query in _PLACEHOLDER.findall(text):
        parse_query(query)


def fact_of(request: PictureRequest, query: str) -> Fact:
    name, n = parse_query(query)
    find = all_facts()[name]
    return request.cache.keep(f"fact {name} {n}", request.options, lambda: find(request, n))


def facts_on_offer(request: PictureRequest) -> dict[str, str]:
    """The facts that a step's run has, each with its meaning and its value, as plain text.

    Those of the view come first, and the parameters last.
    """
    if len(request.run.events) > _MOST_EVENTS_TO_TRY:
        return {name: as_plain(described(name)) for name in all_facts()}
    request = replace(request, options=replace(request.options, no_spoilers=False))
    offered, own = {}, VIEWS[request.options.name].facts
    for name in sorted(all_facts(), key=lambda name: (name not in own, name in _PARAMETERS)):
        with contextlib.suppress(MoranError):
            offered[name] = as_plain(f"{described(name)}, now {fact_of(request, name).text}")
    return offered


def filled(text: str, request: PictureRequest) -> str:
    """The text with each {{fact}} replaced by its value."""

    def fill(piece: str, is_math: bool) -> str:
        def value(found: re.Match[str]) -> str:
            text = fact_of(request, found[1]).text
            return text.strip("$") if is_math else text

        piece = _PLACEHOLDER.sub(value, piece)
        return f"${piece}$" if is_math else piece

    return "".join(fill(*part) for part in source_parts(text))
