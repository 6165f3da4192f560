"""The words for a run, an arrow and a line."""

import numpy as np

from moran_engine import Realisation
from moran_engine.compiled import Array
from moran_engine.events import DEFINING, LOST, WITHIN, Roles
from moran_engine.models import Model
from moran_engine.origin import Condition, Made
from moran_engine.simulation import log_probability

from ..scene.markup import counted, from_logarithm, listed, number, readable

ORIGIN_WORDS = {
    Made.CONDITIONED: "conditioned on its outcome",
    Made.PICKED: "picked, not typical",
    Made.EXTENDED: "extended past its end",
    Made.TRANSFORMED: "transformed",
    Made.EDITED: "edited by hand",
    Made.GIVEN: "arrows as given",
}


def _equation(symbol: str, value: float, rounded: bool) -> str:
    exact = f"{value:.15g}"
    shown = readable(value) if rounded else exact
    return f"{symbol} {'=' if shown == exact else '≈'} {shown}"


def parameters(model: Model, rounded: bool = True) -> str:
    stated = model.stated_values
    named = (one for one in model.parameters if one.symbol and one.name in stated)
    values = (_equation(one.symbol, model.values[one.name], rounded) for one in named)
    return ", ".join([f"{model.name} model", *values])


def parameters_markup(model: Model) -> str:
    name, *values = parameters(model).split(", ")
    return ", ".join([f"{name.capitalize()}", *(f"${value}$" for value in values)])


def provenance(run: Realisation, rounded: bool = True) -> str:
    """The parameters and the seed, in plain text."""
    origin, parts = run.origin, [parameters(run.model, rounded)]
    if origin.seed is not None and origin.how != Made.GIVEN:
        parts += [f"seed {origin.seed}", f"run {origin.run}"]
    return ", ".join([*parts, *filter(None, [ORIGIN_WORDS.get(origin.how)])])


def probability_sentence(model: Model, condition: Condition) -> str:
    logarithm = log_probability(model, condition)
    if logarithm is None:
        return "No exact law gives its probability."
    what = f"{condition.winner} wins with" if condition.winner else "This outcome has"
    return f"{what} probability ${from_logarithm(logarithm)}$."


def state_name(run: Realisation, state: int | str) -> str:
    return f"{run.model.states.value} {state}"


def unused_reason(run: Realisation, index: int) -> str:
    return run.model.rule.why_unused(*run.states_at_ends(index))


def what_happens(run: Realisation, index: int) -> str:
    """One short sentence, which starts with a small letter."""
    if run.is_mark(index):
        _, _, line, kind = run.events[index]
        after = run.state_on(line, index + 1)
        if run.model.has_alleles:
            before = run.state_on(line, index)
            return (
                f"a mutation turns allele {before} on position {line} into the new allele {after}."
            )
        if not run.acts[index]:
            return f"a {kind} mutation is silent, because position {line} is {after} already."
        return f"a {kind} mutation turns position {line} into type {after}."
    if not run.acts[index]:
        return f"it is unused, because {unused_reason(run, index)}."
    head = run.events[index].head
    parent, replaced = (state_name(run, state) for state in run.states_at_ends(index))
    if parent == replaced:
        return f"{parent} replaces its own kind at position {head}."
    return f"{parent} replaces {replaced} at position {head}."


def about_birth(run: Realisation, index: int, merged: bool) -> str:
    """Where an arrow comes from, and its kind; or its weight, where the kinds are merged."""
    _, tail, head, kind = run.events[index]
    if run.is_mark(index):
        return f"A mutation changes a line's {run.model.states.value}, never its descent."
    if not run.acts[index]:
        return f"It is a selective arrow from position {tail} to {head}."
    parent = f"The parent is at position {tail}"
    if not run.model.selection:
        return f"{parent}."
    if merged or kind == "merged":
        return f"{parent}, and the arrow weighs {'$1+s$' if favoured(run, index) else '1'}."
    return f"{parent}, and the birth is {kind}."


def favoured(run: Realisation, arrows: int | Array) -> Array:
    """Whether arrows lead from a fitter individual to a less fit one, and so weigh 1+s."""
    used, parent, replaced, _ = run.reading
    if run.model.mutates:
        ends = [run.states_at_ends(index) for index in np.ravel(arrows).tolist()]
        return np.reshape([one == ("A", "B") for one in ends], np.shape(arrows))
    fitter: Array = used[arrows] & (run.rank[parent[arrows] - 1] < run.rank[replaced[arrows] - 1])
    return fitter


def role_reason(run: Realisation, roles: Roles, index: int, sides: tuple[str, str]) -> str:
    """Why an arrow is or isn't defining. `sides` names the winners and the losers."""
    code, head = roles.codes[index], int(run.events.head[index])
    winners, losers = sides
    if not run.acts[index]:
        return "An unused arrow has no role."
    if code == WITHIN:
        side = winners if roles.winning[run.reading.parent[index] - 1] else losers
        return f"Not defining: both its ends are among the {side}."
    if code == DEFINING:
        return f"Defining: the {winners} reach position {head} for the first time."
    if code == LOST:
        return f"External, not defining: the {losers} take position {head}, but will lose it again."
    return f"External, not defining: the {winners} only take back position {head}."


def outcome(run: Realisation, with_time: bool = True) -> str:
    if run.model.has_alleles:
        alleles = f"There {'are' if len(set(run.final)) > 1 else 'is'} now "
        alleles += counted(len(set(run.final)), "allele")
        if run.common_ancestor is None:
            return f"{alleles}. The run doesn't reach back to a common ancestor."
        return f"{alleles}, and everyone descends from position {run.common_ancestor}."
    if run.model.mutates:
        if run.common_ancestor is None:
            return "The run ends before everyone descends from one individual."
        return (
            f"Everyone descends from position {run.common_ancestor}, "
            f"which started as type {run.ancestor_type}."
        )
    if run.fixation_time is None:
        return "The arrows end before anything has fixed."
    who = f"Label {run.ancestor}" if run.has_labels else f"Type {run.winner}"
    if run.reading.fixed_after == 0:
        return f"{who} is fixed from the start."
    when = f", after ${number(run.fixation_time)}$ generations" if with_time else ""
    return f"{who} has fixed{when}."


def targets_sentence(run: Realisation) -> str:
    if run.targets is None:
        return "The run is merged, so it has no targets."
    if not run.targets:
        return "No defining event is selective: $Y = 0$."
    noun = "targets are" if len(run.targets) > 1 else "target is"
    return f"$Y = {len(run.targets)}$, and the {noun} {listed(run.targets)}."


def opening(run: Realisation) -> str:
    if run.has_labels:
        return f"At the start, line $i$ holds label $i$, for $i$ from 1 to {run.size}."
    if run.model.has_alleles:
        return "At the start, every line counts as allele 0."
    fit = (run.types or "").count("A")
    return (
        f"At the start, type A has {fit} of the {run.size} lines and type B has {run.size - fit}."
    )


def line_description(run: Realisation, position: int, count: int) -> str:
    founder = int(run.descent.state(count)[position - 1])
    states = run.states.state(count)
    alike = int(np.count_nonzero(states == states[position - 1]))
    held = state_name(run, run.state_on(position, count))
    descent = "" if run.has_labels else f", descended from position {founder}"
    return (
        f"Position {position} holds {held}{descent}. That is {alike:,} of the {run.size:,} lines."
    )
