"""The commands about one run: simulate, inspect, transform and ancestry."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

import moran_engine
from moran_engine import MoranError, Realisation
from moran_engine.events import NO_ROLE, ROLE_NAMES, Mark
from moran_engine.files import Document, FileKind, kind_of, row_chunks, save_document

from ..diagram.narration import provenance
from .arguments import (
    PATH,
    POSITIONS,
    WHOLE,
    CheckedCommand,
    duration_option,
    json_option,
    output_option,
    run_option,
    seed_option,
    warn_without_effect,
)
from .lessons import inspect_lesson
from .model_flags import ModelFlags, model_flag_names, model_options, opened
from .output import print_facts, print_json, print_json_with_list, print_table, warn

_ARROW_KEYS = ("time", "tail", "head", "kind", "used", "role")


def _summary(run: Realisation) -> dict[str, Any]:
    return {
        "model": run.model.name,
        "size": run.size,
        "selection": run.model.selection,
        "types": run.types,
        "seed": run.seed,
        "run": run.origin.run,
        "made": run.origin.how,
        "final": run.final,
        "fixation_time": run.fixation_time,
        "ancestor": run.ancestor,
        "targets": run.targets,
        "winner": run.winner,
        "duration": run.duration,
    } | _mutation_fields(run)


def _mutation_fields(run: Realisation) -> dict[str, Any]:
    if not run.model.mutates:
        return {}
    fields = run.model.mutation_values | {"common_ancestor": run.common_ancestor}
    if run.model.has_alleles:
        return fields | {"site_spectrum": moran_engine.haplotypes(run).spectrum}
    return fields | {"ancestor_type": run.ancestor_type}


def _facts(run: Realisation) -> dict[str, object]:
    facts: dict[str, object] = {
        "run": provenance(run, rounded=False),
        "types at the top": run.types,
        "arrows": f"{len(run.arrows):,}, of which {int(run.used.sum()):,} act",
    }
    if run.model.mutates:
        marks, changing = len(run.events) - len(run.arrows), int(run.acts.sum() - run.used.sum())
        silent = f", of which {marks - changing:,} are silent"
        return facts | {
            "mutations": f"{marks:,}" + silent * run.model.has_types,
            "duration": run.duration,
            "final": run.final,
            "common ancestor": run.common_ancestor or "none yet",
            "its type": run.ancestor_type,
        }
    return facts | {
        "duration": run.chosen_duration,
        "fixation time": run.fixation_time if run.fixed else "not fixed",
        "final": None if run.fixed else run.final,
        "ancestor": run.ancestor,
        "targets": run.targets,
        "winner": run.winner,
    }


def _write(document: Document, output: Path, as_json: bool) -> None:
    warn(*save_document(document, output))
    if as_json:
        print_json(_summary(document.run) | {"file": output})
    else:
        print_facts(_facts(document.run) | {"written to": output})


def _arrow_rows(run: Realisation) -> Iterator[tuple[object, ...]]:
    first, used_arrows = 0, run.used
    for rows in row_chunks(run.arrows):
        part = slice(first, first + len(rows))
        roles = run.defining_roles
        codes = [NO_ROLE] * len(rows) if roles is None else roles.codes[part].tolist()
        for arrow, used, code in zip(rows, used_arrows[part].tolist(), codes, strict=True):
            yield *arrow, used, ROLE_NAMES[code]
        first = part.stop


@click.command(cls=CheckedCommand)
@model_options
@seed_option
@run_option
@click.option("--ancestor", type=WHOLE, help="Condition on this label fixing.")
@click.option(
    "--targets", type=POSITIONS, help='Condition on exactly these targets: 3,5 or "none".'
)
@click.option(
    "--selective-count", type=WHOLE, help="Condition on this many selective defining events."
)
@click.option("--winner", metavar="A|B", help="Condition on this type fixing.")
@click.option("--short", is_flag=True, help="Pick a run of few arrows, not a typical one.")
@duration_option
@output_option
@json_option
def simulate(flags: ModelFlags, output: Path, as_json: bool, **choices: Any) -> None:
    """Simulate one run to fixation, or to its common ancestor, and save it."""
    _write(Document(moran_engine.simulate(flags.model(), **choices)), output, as_json)


@click.command(cls=CheckedCommand)
@click.argument("file", type=PATH)
@model_options
@json_option
def inspect(file: Path, flags: ModelFlags, as_json: bool) -> None:
    """Say what happened in a run; or check a lesson, and list its steps."""
    if kind_of(file) is FileKind.LESSON:
        inspect_lesson(file, as_json)
        warn_without_effect(model_flag_names(), "on a lesson")
        return
    document = opened(file, flags)
    run = document.run
    if as_json:
        arrows = (dict(zip(_ARROW_KEYS, row, strict=True)) for row in _arrow_rows(run))
        summary = _summary(run) | {"title": document.title, "notes": document.notes}
        summary["mutations"] = [mark._asdict() for mark in run.marks]
        print_json_with_list(summary, "arrows", arrows)
        return
    print_facts({"title": document.title or None} | _facts(run))
    print_table(("arrow", *_ARROW_KEYS), ((n, *row) for n, row in enumerate(_arrow_rows(run), 1)))
    if run.marks:
        print_table(("mutation", *Mark._fields), ((n, *row) for n, row in enumerate(run.marks, 1)))


@click.command(cls=CheckedCommand)
@click.argument("file", type=PATH)
@model_options
@click.option("--reflect", is_flag=True, help="Swap A and B. A two-type run is reduced first.")
@click.option("--shift", type=WHOLE, metavar="D", help="Move every arrow D positions to the right.")
@output_option
@json_option
def transform(
    file: Path, flags: ModelFlags, reflect: bool, shift: int | None, output: Path, as_json: bool
) -> None:
    """Reflect or shift a run, and save the result."""
    if reflect == (shift is not None):
        raise MoranError("Give either --reflect or --shift D.")
    document = opened(file, flags)
    run = document.run
    image = moran_engine.reflect(run) if shift is None else moran_engine.shift(run, shift)
    _write(Document(image, document.title, document.notes), output, as_json)


@click.command(cls=CheckedCommand)
@click.argument("file", type=PATH)
@model_options
@click.option("--of", "sample", type=POSITIONS, required=True, help="Final positions, such as 2,5.")
@click.option(
    "--graph",
    type=click.Choice(("killed", "pruned"), case_sensitive=False),
    help="Also trace the killed graph, or the pruned lookdown graph of one position.",
)
@json_option
def ancestry(
    file: Path, flags: ModelFlags, sample: tuple[int, ...], graph: str | None, as_json: bool
) -> None:
    """Trace final positions to the top."""
    run = opened(file, flags).run
    result: dict[str, Any] = {"sample": sample} | asdict(moran_engine.ancestry(run, sample))
    if graph == "killed":
        lines = moran_engine.killed_lines(run, sample)
        result["lines"] = lines if as_json or lines is not None else "killed by a beneficial mark"
    elif graph == "pruned":
        if len(sample) > 1:
            raise MoranError(f"The pruned graph traces one position, but --of names {len(sample)}.")
        result["levels"], result["immune"] = moran_engine.pruned_levels(run, sample[0])
    if as_json:
        print_json(result)
    else:
        print_facts({name.replace("_", " "): value for name, value in result.items()})
