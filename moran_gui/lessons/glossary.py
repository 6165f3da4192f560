"""The terms of the model: what each means, how it looks, and what it names in a picture."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from moran_engine.compiled import Array
from moran_engine.events import BENEFICIAL, DEFINING, DELETERIOUS, LOST, NEUTRAL, SELECTIVE

from ..diagram.details import Detail
from ..diagram.narration import favoured
from ..diagram.palettes import label_palette
from ..diagram.pointer import Lit
from ..diagram.request import PictureRequest
from ..scene.markup import capitalised
from ..views import VIEWS

_MOST_LIT = 2000


class Look(NamedTuple):
    """How a word is set: in the colour of its thing, and underlined with that thing's dashes."""

    colour: str
    dash: str = ""


@dataclass(frozen=True)
class Term:
    name: str
    meaning: str
    lights: Callable[[PictureRequest], Lit] = lambda _: Lit()
    look: Callable[[PictureRequest], Look] = lambda request: Look(request.style.ink)

    @property
    def title(self) -> str:
        symbols = {"h": "$h_k$", "eta": "$η_i$", "s": "$s$", "Y": "$Y$", "W": "$W$", "sigma": "$σ$"}
        return symbols.get(self.name) or capitalised(self.name)


def _arrows(chosen: Array) -> Lit:
    return Lit(arrows=tuple(np.flatnonzero(chosen)[:_MOST_LIT].tolist()))


def _positions(request: PictureRequest) -> tuple[int, ...]:
    return tuple(range(1, request.run.size + 1))


def _of_type(request: PictureRequest, letter: str) -> Lit:
    run, k = request.run, request.options.k
    types = run.types or "A" * k + "B" * (run.size - k)
    starts = tuple(at for at, held in enumerate(types, 1) if held == letter)
    # With mutation a family doesn't keep its type.
    return Lit(tops=starts) if run.model.mutates else Lit(families=starts)


def _with_role(request: PictureRequest, detail: Detail) -> Lit:
    """Only roles that are drawn are lit, so that pointing gives no answer away."""
    roles = VIEWS[request.options.name].roles(request)
    if roles is None or not request.shows(detail):
        return Lit()
    return _arrows(roles.codes == DEFINING if detail is Detail.DEFINING else roles.codes >= LOST)


def _unused(request: PictureRequest) -> Lit:
    return _arrows(~request.run.acts[: request.count])


def _favoured(request: PictureRequest) -> Lit:
    return _arrows(favoured(request.run, np.arange(min(request.count, _MOST_LIT))))


def _ancestor(request: PictureRequest) -> Lit:
    run = request.run
    known = run.ancestor and not request.secret and VIEWS[request.options.name].shows_run
    return Lit(families=(run.ancestor,)) if known and run.ancestor else Lit()


def _targets(request: PictureRequest) -> Lit:
    run, view = request.run, VIEWS[request.options.name]
    if request.secret or not (view.shows_targets and request.shows(Detail.TARGETS) and run.targets):
        return Lit()
    return Lit(arrows=tuple(run.target_arrows[:_MOST_LIT].tolist()), tops=run.targets)


def _accent(request: PictureRequest) -> Look:
    return Look(request.style.accent)


_TERMS = (
    Term(
        "line",
        "One of the $N$ places in the population, also called a position. It holds one individual "
        "at a time, and time runs down it.",
        lambda request: Lit(lines=_positions(request)),
    ),
    Term(
        "arrow",
        "A birth. The offspring of the individual at the tail replaces the one at the head.",
        lambda request: _arrows(np.ones(min(len(request.run.events), _MOST_LIT), bool)),
    ),
    Term(
        "A",
        "The mutant type: the one that has the new version of the gene.",
        lambda request: _of_type(request, "A"),
        lambda request: Look(request.style.strong),
    ),
    Term(
        "B",
        "The old type, which lacks the mutation.",
        lambda request: _of_type(request, "B"),
        lambda request: Look(request.style.weak),
    ),
    Term("run", "One random history of the population: all its arrows, until it has fixed."),
    Term(
        "fix", "A type or a label has fixed when every line holds it. After that nothing changes."
    ),
    Term("drift", "Change in a population by chance alone, with nobody fitter than anybody else."),
    Term("generation", "The unit of time. In it, each line has one neutral birth on average."),
    Term(
        "neutral",
        "An arrow with one head. It always acts. They fall at rate $1/N$ from each line to each "
        "other line.",
        lambda request: _arrows(request.run.events.kind == NEUTRAL),
    ),
    Term(
        "selective",
        "An arrow with two heads, marked $s$. It acts only for a fitter parent. They fall $s$ "
        "times as often as neutral arrows.",
        lambda request: _arrows(request.run.events.kind == SELECTIVE),
    ),
    Term(
        "unused",
        "A selective arrow whose parent is not fit enough to use it. It changes nothing.",
        _unused,
        lambda request: Look(request.style.muted),
    ),
    Term("s", "The selective advantage: A has $1+s$ births for every one of B."),
    Term("h", "$h_k$ is the probability that A fixes, if it starts on $k$ of the $N$ lines."),
    Term(
        "weight",
        "An arrow from a fitter individual to a less fit one may be neutral or selective, and "
        "weighs $1+s$. Any other weighs 1. A run's weight is the product over its arrows.",
        _favoured,
    ),
    Term("reflection", "The run with the same arrows, and A and B swapped at the top."),
    Term(
        "takeover",
        "The first arrow by which the winning side takes a position that began on the losing side. "
        "It is dashed.",
        lambda request: _with_role(request, Detail.DEFINING),
        lambda request: Look(request.style.ink, "dashed"),
    ),
    Term(
        "external pair",
        "The losing side takes a position, and the winning side takes it back. Both arrows are "
        "dotted.",
        lambda request: _with_role(request, Detail.EXTERNAL),
        lambda request: Look(request.style.ink, "dotted"),
    ),
    Term(
        "ledger",
        "The account under a run and its partner. It multiplies up by how much the right one's "
        "arrows outweigh the left one's.",
    ),
    Term(
        "label",
        "A number that offspring inherit. Line $i$ starts with label $i$, and a lower label is "
        "fitter. A small numeral beside an arrow's head is the label that arrives.",
        lambda request: Lit(tops=_positions(request)),
    ),
    Term(
        "ancestor",
        "The label $I$ that fixes. In the end everyone descends from its first holder.",
        _ancestor,
    ),
    Term("eta", "$η_i$, read “eta i”, is the probability that label $i$ fixes."),
    Term(
        "defining event",
        "The first arrow by which a label up to $I$ takes a given position right of $I$. It is "
        "dashed.",
        lambda request: _with_role(request, Detail.DEFINING),
        lambda request: Look(request.style.ink, "dashed"),
    ),
    Term(
        "cyclic shift",
        "The run with every arrow moved $d$ lines to the right, and round the edge to the left. "
        "The labels at the top stay.",
    ),
    Term(
        "target",
        "A position whose defining event is selective. The targets are called $J_1$, $J_2$, … from "
        "the left.",
        _targets,
        _accent,
    ),
    Term("Y", "The number of targets.", _targets, _accent),
    Term("W", "It stands for $Y+1$.", look=_accent),
    Term("sigma", "It stands for $Ns$. In a large population, only that product matters."),
    Term("coefficient", "$a_n$ is the probability of at least $n$ targets.", look=_accent),
    Term(
        "potential ancestor",
        "A line that could hold an individual's ancestor, as long as one doesn't know which "
        "selective arrows acted.",
        lambda request: VIEWS[request.options.name].traced(request),
        lambda request: Look(request.style.muted),
    ),
    Term("lookdown", "The model in which every neutral arrow is turned to point to the right."),
    Term(
        "mutation",
        "A change within one life, drawn as a mark. Each line gets $u$ marks a generation.",
        lambda request: _arrows(request.run.events.kind >= BENEFICIAL),
    ),
    Term(
        "circle",
        "A mutation that makes its line A. A share $ν$ of all marks are circles.",
        lambda request: _arrows(request.run.events.kind == BENEFICIAL),
    ),
    Term(
        "cross",
        "A mutation that makes its line B.",
        lambda request: _arrows(request.run.events.kind == DELETERIOUS),
    ),
    Term(
        "common ancestor",
        "The individual from which everyone at the bottom descends.",
    ),
    Term("allele", "One version of a gene. In the alleles model, every mutation makes a new one."),
    Term("lineage", "The path from an individual up through its parent, grandparent, and so on."),
    Term("coalescent", "The tree of a sample's lineages, which merge, or coalesce, going up."),
    Term("haplotype", "Which of the sample's mutations one individual carries."),
    Term("spectrum", "How many mutations have one carrier in the sample, how many two, and so on."),
    Term("seed", "With the run's number, it settles every arrow. New run takes the next number."),
)
GLOSSARY = {term.name: term for term in _TERMS}
_OTHER_NAMES = {"position": "line", "birth": "arrow", "fixe": "fix", "fixed": "fix"}
_OTHER_NAMES |= {"fixation": "fix", "weigh": "weight", "external": "external pair"}
_OTHER_NAMES |= {"crosse": "cross", "mark": "mutation"}


def _numbered(noun: str, number: int) -> Term:
    """One label, position or arrow."""

    def lights(request: PictureRequest) -> Lit:
        if noun == "arrow":
            shown = VIEWS[request.options.name].axis(request).shown
            return Lit(arrows=tuple(shown[number - 1 : number].tolist()))
        chosen = (number,) if number <= request.run.size else ()
        return Lit(families=chosen) if noun == "label" else Lit(lines=chosen)

    def look(request: PictureRequest) -> Look:
        run, view = request.run, VIEWS[request.options.name]
        # With mutation, a line has the colour of its state, and a family has none.
        if noun != "label" or number > run.size or run.model.mutates:
            return Look(request.style.ink)
        return Look(
            (view.palette(request) or label_palette(run.size, request.style)).stroke(number).colour
        )

    general = GLOSSARY[_OTHER_NAMES.get(noun, noun)]
    return Term(general.name, general.meaning, lights, look)


def find_term(words: str, own: dict[str, str]) -> Term | None:
    """The term that some words name, in the singular or the plural. `own` are a lesson's."""
    words = " ".join(words.replace("$", "").split())
    if found := re.fullmatch(r"(label|line|position|arrow) ([1-9]\d{0,5})", words, re.I | re.A):
        return _numbered(found[1].lower(), int(found[2]))
    terms = GLOSSARY | {name: Term(name, meaning) for name, meaning in own.items()}
    by_name = {name.casefold(): term for name, term in terms.items()}
    spellings = words.casefold(), words.casefold().removesuffix("s")
    names = (*spellings, *(_OTHER_NAMES.get(one, one) for one in spellings))
    return next((by_name[name] for name in names if name in by_name), None)
