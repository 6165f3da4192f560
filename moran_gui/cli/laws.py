"""The commands about many runs: theory, sample and construct."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

import click
import numpy as np

import moran_engine
from moran_engine import AlleleLaws, Alleles, Interrupted, MoranError, Tally, TwoType
from moran_engine.compiled import Array
from moran_engine.laws import MAX_TIME_LAW_SIZE, MutationLaws, interval
from moran_engine.models import FIT_COUNT, MODELS, Feature, Model
from moran_engine.random import chosen_seed
from moran_engine.simulation import METHODS, checked_draws, random_draws, step_after

from ..diagram.narration import parameters
from .arguments import (
    POSITIONS,
    WHOLE,
    CheckedCommand,
    duration_option,
    json_option,
    run_option,
    seed_option,
    warn_without_effect,
)
from .model_flags import ModelFlags, model_options, strength_options
from .output import cell, print_facts, print_json, print_json_with_list, print_table

# Each step repeats the targets so far, so their lists grow with the square of the draws.
MAX_DRAWS_AS_JSON = 3000
_MOST_LISTED_TARGETS = 20
_BY_K = ("fixation", "loss", "mean_time", "mean_time_given_fixation")
_COUNTS = {"ancestor": ("I", 1), "selective_count": ("Y", 0), "targets": ("target", 1)}


def _print_mutation_laws(laws: MutationLaws, facts: dict[str, Any], as_json: bool) -> None:
    facts |= {"mutation": laws.mutation, "theta": laws.size * laws.mutation}
    facts |= {"beneficial": laws.beneficial, "ancestor_unfit": laws.ancestor_unfit}
    tables = {"k": ("stationary", "ancestor_fit"), "n": ("all_unfit", "coefficients")}
    if as_json:
        print_json(facts | {name: getattr(laws, name) for one in tables.values() for name in one})
        return
    print_facts({name.replace("_", " "): value for name, value in facts.items()})
    for index, names in tables.items():
        columns = (getattr(laws, name).tolist() for name in names)
        rows = zip_longest(range(laws.size + 1), *columns, fillvalue=0.0)
        print_table((index, *(name.replace("_", " ") for name in names)), rows)


def _print_allele_laws(laws: AlleleLaws, facts: dict[str, Any], as_json: bool) -> None:
    facts |= {
        name: getattr(laws, name) for name in ("mutation", "theta", "mean_time", "heterozygosity")
    }
    columns = {"allele_count": laws.allele_count, "site_spectrum": laws.site_spectrum}
    if as_json:
        print_json(facts | columns | {"waiting_times": laws.waiting_times})
        return
    print_facts({name.replace("_", " "): value for name, value in facts.items()})
    waits = [None, *laws.waiting_times.tolist()]
    rows = zip_longest(range(1, laws.size + 1), *(one.tolist() for one in columns.values()), waits)
    print_table(("i", "allele count", "site spectrum", "wait with i lineages"), rows)


def _model_for_theory(flags: ModelFlags) -> Model:
    """The laws are for every start, so none is needed; and only types have mutation."""
    mutation = flags.values.keys() & {"mutation", "theta", "beneficial"}
    name = flags.name or (
        TwoType.name if mutation or flags.values.keys() & {"k", "types"} else None
    )
    start = {"k": 0} if name and FIT_COUNT in MODELS[name].parameters else {}
    if start and flags.values.keys() & {"k", "types"}:
        warn_without_effect(("k", "types"), "on the laws, which cover every k")
        start = {}
    return ModelFlags(name, flags.values | start).model()


@click.command(cls=CheckedCommand)
@model_options
@json_option
def theory(flags: ModelFlags, as_json: bool) -> None:
    """Print the exact laws."""
    model = _model_for_theory(flags)
    size = model.size
    facts: dict[str, Any] = {"size": size, "selection": model.selection, "sigma": model.sigma}
    if isinstance(model, Alleles):
        _print_allele_laws(model.allele_laws, facts, as_json)
        return
    if model.mutation_laws:
        _print_mutation_laws(model.mutation_laws, facts, as_json)
        return
    laws = model.required_laws()
    if as_json:
        print_json(
            facts | {name: getattr(laws, name) for name in (*_BY_K, *_COUNTS, "coefficients")}
        )
        return
    print_facts(facts)
    for index, first, names in (
        ("k", 0, _BY_K),
        ("i", 1, ("ancestor", "targets")),
        ("n", 0, ("selective_count", "coefficients")),
    ):
        columns = (getattr(laws, name).tolist() for name in names)
        rows = zip(range(first, size + 1), *columns, strict=False)
        print_table((index, *(name.replace("_", " ") for name in names)), rows)


def _print_estimates(
    name: str, values: Sequence[object], counts: Array, runs: int, exact: Array
) -> None:
    columns = (counts, counts / max(runs, 1), *interval(counts, runs), exact)
    rows = zip(values, *(column.tolist() for column in columns), strict=True)
    # A long tail that never occurred and hardly can would fill the screen.
    shown = (row for row in rows if len(counts) <= 30 or row[1] or row[-1] * runs > 1e-3)
    print_table((name, "count", "estimate", "95% from", "to", "exact"), shown)


def _counts_of(model: Model) -> list[str]:
    """The names of the counts that a tally of labels has."""
    return list(_COUNTS) if Feature.TARGETS in model.allows else ["ancestor"]


def _mean_time_words(tally: Tally) -> str | None:
    if tally.mean_time is None:
        return None
    model = tally.model
    words = f"{cell(tally.mean_time)} +/- {1.96 * (tally.mean_time_error or 0):.2g}"
    if model.laws:
        words += f" (exact {cell(model.laws.mean_time_of(model))})"
    elif isinstance(model, Alleles):
        words += f" (exact {cell(model.allele_laws.mean_time)})"
    return words


def _final_law(tally: Tally) -> Array:
    model, laws = tally.model, tally.model.mutation_laws
    if laws and tally.duration and (model.start_count is None or model.size <= MAX_TIME_LAW_SIZE):
        return laws.count_after(tally.duration, model.start_count)
    return np.full(model.size + 1, np.nan)


def _print_alleles(tally: Tally, laws: AlleleLaws) -> None:
    """The laws are those of equilibrium, which a run of a chosen duration falls short of."""
    known, size = np.nan if tally.duration else 1.0, laws.size
    _print_estimates(
        "alleles", range(1, size + 1), tally.allele_count, tally.runs, known * laws.allele_count
    )
    means, errors = tally.site_moments.estimates(tally.runs, size - 1)
    columns = tally.site_spectrum, means, 1.96 * errors, known * laws.site_spectrum
    rows = zip(range(1, size), *(column.tolist() for column in columns), strict=True)
    print_table(("carriers", "mutations", "a run", "+/-", "exact"), rows)


def _print_tally(tally: Tally) -> None:
    model, laws = tally.model, tally.model.laws
    runs = f"{tally.runs:,} (partial: interrupted)" if tally.partial else f"{tally.runs:,}"
    facts = {"model": parameters(model, rounded=False), "seed": tally.seed, "runs": runs}
    print_facts(facts | {"duration": tally.duration, "mean time": _mean_time_words(tally)})
    if isinstance(model, Alleles):
        _print_alleles(tally, model.allele_laws)
        return
    if tally.duration:
        counts = tally.final_count
        _print_estimates("final k", range(len(counts)), counts, tally.runs, _final_law(tally))
        return
    if model.mutates:
        known = model.mutation_laws
        exact = np.array(known.ancestor_type(model.start_count) if known else [np.nan] * 2)
        counts = np.array(list(tally.ancestor_type.values()))
        _print_estimates("ancestor's type", "AB", counts, tally.runs, exact)
        return
    if model.has_types:
        k = model.fit_count
        exact = np.array([laws.fixation[k], laws.loss[k]] if laws else [np.nan] * 2)
        _print_estimates("winner", "AB", np.array(list(tally.wins.values())), tally.runs, exact)
        return
    for key in _counts_of(model):
        name, first = _COUNTS[key]
        exact = getattr(laws, key) if laws else np.full(model.size, np.nan)
        values = range(first, first + model.size)
        _print_estimates(name, values, getattr(tally, key), tally.runs, exact)


def _tally_fields(tally: Tally) -> dict[str, Any]:
    model = tally.model
    fields: dict[str, Any] = {"model": model.name, "size": model.size, "selection": model.selection}
    for name in ("method", "runs", "seed", "partial", "mean_time"):
        fields[name] = getattr(tally, name)
    if model.mutates:
        fields |= model.mutation_values
    if model.has_alleles:
        fields |= {"duration": tally.duration} if tally.duration else {}
        return fields | {"allele_count": tally.allele_count, "site_spectrum": tally.site_spectrum}
    if tally.duration:
        return fields | {"duration": tally.duration, "final_count": tally.final_count}
    if model.mutates:
        return fields | {"ancestor_type": tally.ancestor_type}
    if model.has_types:
        return fields | {"wins": tally.wins}
    fields |= {name: getattr(tally, name) for name in _counts_of(model)}
    if Feature.TARGETS in model.allows:
        fields["joint"] = [[*pair, count] for pair, count in sorted(tally.joint.items())]
    return fields


@click.command(cls=CheckedCommand)
@model_options
@click.option("--runs", type=WHOLE, required=True, help="How many runs to tally.")
@seed_option
@click.option("--workers", type=WHOLE, help="Threads; one for each core unless given.")
@click.option(
    "--method", type=click.Choice(METHODS), default="arrows", help="construction: Algorithm 1."
)
@duration_option
@json_option
def sample(flags: ModelFlags, runs: int, as_json: bool, **choices: Any) -> int:
    """Tally many runs beside the exact laws. Ctrl-C prints what there is so far."""
    from tqdm import tqdm

    with tqdm(total=runs, unit=" runs", unit_scale=True, leave=False, delay=0.4) as bar:
        try:
            tally = moran_engine.sample(
                flags.model(), runs, progress=lambda done: bar.update(done - bar.n), **choices
            )
        except Interrupted as interruption:
            tally = interruption.tally
    if as_json:
        print_json(_tally_fields(tally))
    else:
        _print_tally(tally)
    return 130 if tally.partial else 0


def _construction_rows(draws: tuple[int, ...]) -> Iterator[tuple[object, ...]]:
    """The steps, with only the first targets of a long list."""
    ancestor = draws[0]
    least: list[int] = []
    for n, draw in enumerate(draws):
        case = "b" if draw < ancestor else "a"
        least = sorted([*least, draw])[: _MOST_LISTED_TARGETS + 1]
        ancestor, *targets = least
        more = f" and {n - len(targets):,} more" if n > len(targets) else ""
        yield n, draw, case if n else None, ancestor, cell(tuple(targets)) + more


@click.command(cls=CheckedCommand)
@strength_options
@click.option("--draws", type=POSITIONS, help="The positions in the order drawn, instead of -s.")
@seed_option
@run_option
@json_option
def construct(
    flags: ModelFlags, draws: tuple[int, ...] | None, seed: int | None, run: int, as_json: bool
) -> None:
    """Build an ancestor and its targets by Algorithm 1, step by step."""
    size = flags.values.get("size")
    if size is None:
        raise MoranError("The population size is missing: give -N.")
    has_strength = "selection" in flags.values or "sigma" in flags.values
    if (draws is not None) == has_strength:
        raise MoranError("Give either --draws, or -s to let chance draw.")
    if draws is None:
        seed = chosen_seed(seed)
        draws = random_draws(flags.model(), seed, run)
    else:
        seed, draws = None, checked_draws(size, draws)
        warn_without_effect(("seed", "run"), "beside --draws")
    if not as_json:
        print_facts({"N": size, "seed": seed, "Y": len(draws) - 1})
        print_table(("step", "draw", "case", "ancestor", "targets"), _construction_rows(draws))
        if len(draws) > _MOST_LISTED_TARGETS + 1:
            click.echo(f"\nAll the targets: {cell(step_after(draws).targets)}")
    elif len(draws) > MAX_DRAWS_AS_JSON:
        raise MoranError(
            f"{len(draws):,} draws are past the limit for --json, {MAX_DRAWS_AS_JSON:,}, since "
            "each step lists all its targets. Without --json there is no such limit."
        )
    else:
        steps = (vars(step_after(draws[:count])) for count in range(1, len(draws) + 1))
        print_json_with_list({"size": size, "seed": seed, "draws": draws}, "steps", steps)
