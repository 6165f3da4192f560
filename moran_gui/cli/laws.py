"""The commands about many runs: theory, sample and construct."""

from collections.abc import Iterator, Sequence
from typing import Any

import click
import numpy as np

import moran_engine
from moran_engine import ExactLaws, Interrupted, MoranError, Tally
from moran_engine.compiled import Array
from moran_engine.laws.evidence import interval
from moran_engine.models.catalogue import TypedModel, has_moran_law
from moran_engine.random.stream import chosen_seed
from moran_engine.simulation.batch import METHODS
from moran_engine.simulation.construction import checked_draws, random_draws, step_after

from ..diagram.narration import parameters
from .arguments import (
    POSITIONS,
    WHOLE,
    CheckedCommand,
    ModelFlags,
    json_option,
    model_options,
    run_option,
    seed_option,
    strength_options,
    warn_without_effect,
)
from .output import cell, print_facts, print_json, print_json_with_list, print_table

# Each step repeats the targets so far, so their lists grow with the square of the draws.
MAX_DRAWS_AS_JSON = 3000
_MOST_LISTED_TARGETS = 20
_BY_K = ("fixation", "loss", "mean_time", "mean_time_given_fixation")
_COUNTS = {"ancestor": ("I", 1), "selective_count": ("Y", 0), "targets": ("target", 1)}


@click.command(cls=CheckedCommand)
@strength_options
@json_option
def theory(flags: ModelFlags, as_json: bool) -> None:
    """Print the exact laws."""
    model = flags.model()
    laws, size = ExactLaws(model.size, model.selection), model.size
    facts: dict[str, Any] = {"size": size, "selection": model.selection, "sigma": model.sigma}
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


def _print_tally(tally: Tally) -> None:
    model, laws = tally.model, ExactLaws(tally.model.size, tally.model.selection)
    lawful, mean = has_moran_law(model), None
    if tally.mean_time is not None:
        mean = f"{cell(tally.mean_time)} +/- {1.96 * (tally.mean_time_error or 0):.2g}"
        mean += f" (exact {cell(laws.mean_time_of(model))})" if lawful else ""
    runs = f"{tally.runs:,}" + " (partial: interrupted)" * tally.partial
    print_facts({"model": parameters(model), "seed": tally.seed, "runs": runs, "mean time": mean})
    if isinstance(model, TypedModel):
        k = model.fit_count
        exact = np.array([laws.fixation[k], laws.loss[k]] if lawful else [np.nan] * 2)
        _print_estimates("winner", "AB", np.array(list(tally.wins.values())), tally.runs, exact)
        return
    for key, (name, first) in _COUNTS.items():
        values = range(first, first + model.size)
        _print_estimates(name, values, getattr(tally, key), tally.runs, getattr(laws, key))


def _tally_fields(tally: Tally) -> dict[str, Any]:
    model = tally.model
    fields: dict[str, Any] = {"model": model.name, "size": model.size, "selection": model.selection}
    fields |= {
        name: getattr(tally, name) for name in ("method", "runs", "seed", "partial", "mean_time")
    }
    if isinstance(model, TypedModel):
        return fields | {"wins": tally.wins}
    joint = [[*pair, count] for pair, count in sorted(tally.joint.items())]
    return fields | {name: getattr(tally, name) for name in _COUNTS} | {"joint": joint}


@click.command(cls=CheckedCommand)
@model_options
@click.option("--runs", type=WHOLE, required=True, help="How many runs to tally.")
@seed_option
@click.option("--workers", type=WHOLE, help="Threads; one for each core unless given.")
@click.option(
    "--method", type=click.Choice(METHODS), default="arrows", help="construction: Algorithm 1."
)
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
        case = None if n == 0 else "b" if draw < ancestor else "a"
        least = sorted([*least, draw])[: _MOST_LISTED_TARGETS + 1]
        ancestor, *targets = least
        more = f" and {n - len(targets):,} more" if n > len(targets) else ""
        yield n, draw, case, ancestor, cell(tuple(targets)) + more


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
    if flags.size is None:
        raise MoranError("The population size is missing: give -N.")
    if (draws is None) == (flags.selection is None and flags.sigma is None):
        raise MoranError("Give either --draws, or -s to let chance draw.")
    if draws is None:
        seed = chosen_seed(seed)
        draws = random_draws(flags.model(), seed, run)
    else:
        seed, draws = None, checked_draws(flags.size, draws)
        warn_without_effect(("seed", "run"), "beside --draws")
    if not as_json:
        print_facts({"N": flags.size, "seed": seed, "Y": len(draws) - 1})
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
        print_json_with_list({"size": flags.size, "seed": seed, "draws": draws}, "steps", steps)
