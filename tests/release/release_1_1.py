"""What release 1.1.0 added to the promises. See release_answers.py.

answers/1.1.0.json and saved/1.1.0 were written by that release: the first by running this file,
which replaces no record.
"""

import contextlib
import inspect
import json
import tempfile
from functools import partial
from pathlib import Path

from release_answers import FOLDER, SAVED, describe_run, digest, near, plain
from release_commands import COMMANDS, listed_flags
from release_outputs import run_command
from release_python import parameters

import moran_engine
import moran_gui
from moran_engine import (
    AlleleLaws,
    Alleles,
    Lookdown,
    MutationLaws,
    Reduced,
    TwoType,
    haplotypes,
    killed_lines,
    load,
    pruned_levels,
    sample,
    simulate,
)

SAVED_NOW = SAVED / "1.1.0"
CALLABLES = """
    Alleles AlleleLaws AlleleLaws.ewens AlleleLaws.ancestor_within MutationLaws
    MutationLaws.ancestor_type MutationLaws.count_after TwoType Reduced Lookdown Realisation
    simulate sample genealogy haplotypes killed_lines pruned_levels
"""
MODELS = {
    "two-type": TwoType(6, 1, k=2, mutation=0.3, beneficial=0.25),
    "reduced": Reduced(7, 0.5, mutation=0.2),
    "lookdown": Lookdown(5, 0.5, k=2, mutation=0.5),
    "alleles": Alleles(8, 0.3),
}
MUTATING = "--model two-type -N 5 -s 1 --theta 2 --beneficial 0.3"
LINES = (
    f"theory {MUTATING}",
    "theory --model alleles -N 6 -u 0.4",
    f"sample {MUTATING} -k 2 --runs 2000 --seed 1",
    f"sample {MUTATING} -k 2 --runs 2000 --seed 1 --duration 1.5",
    "sample --model alleles -N 6 --theta 2 --runs 2000 --seed 1",
    f"simulate {MUTATING} --seed 2 --duration 3 -o out.moran",
    "inspect saved/marks.moran",
    "inspect saved/alleles.moran",
    "ancestry saved/marks.moran --of 2,3 --graph killed",
    "ancestry saved/marks.moran --of 3 --graph pruned",
)


def _with_marks(run):
    marks = digest([mark.time, mark.line, mark.kind, mark.silent] for mark in run.marks)
    ending = {"final": run.final, "duration": run.duration, "common_ancestor": run.common_ancestor}
    return describe_run(run) | ending | {"marks": marks, "ancestor_type": run.ancestor_type}


def _seeded(name):
    runs = (simulate(MODELS[name], seed, number) for seed, number in ((0, 0), (2**64 - 1, 7)))
    return [*map(_with_marks, (*runs, simulate(MODELS[name], 3, duration=2.5)))]


def _graphs():
    run = simulate(MODELS["two-type"], 3)
    return [[killed_lines(run, [at]), pruned_levels(run, at)] for at in range(1, run.size + 1)]


def _sites():
    sites, tally = haplotypes(simulate(MODELS["alleles"], 4)), sample(MODELS["alleles"], 500, 1)
    return [sites.sample, sites.alleles, sites.table, sites.spectrum, tally.allele_count]


def _laws():
    laws, alleles = MutationLaws(9, 0.5, 0.2, 0.25), AlleleLaws(9, 0.2)
    of_types = [laws.ancestor_type(), laws.ancestor_type(3), laws.count_after(1.5, 3)]
    of_alleles = [alleles.waiting_times, alleles.ewens([3, 1]), alleles.ancestor_within(8)]
    return near([*of_types, *of_alleles, alleles.heterozygosity, alleles.theta])


def _printed(line):
    words = [
        str(SAVED_NOW / word.removeprefix("saved/")) if word.startswith("saved/") else word
        for word in line.split()
    ]
    return near(json.loads(run_command([*words, "--json"])[1]))


def _saved(name):
    return _with_marks(load(SAVED_NOW / name))


def keywords_of(name):
    hint = inspect.signature(getattr(moran_gui, name)).parameters["options"].annotation
    return sorted(hint.__args__[0].__annotations__)


CASES = {
    **{f"seed {name}": partial(_seeded, name) for name in MODELS},
    "graphs": _graphs,
    "sites": _sites,
    "laws": _laws,
    **{line: partial(_printed, line) for line in LINES},
    **{
        name: partial(_saved, name)
        for name in ("marks.moran", "marks.svg", "alleles.moran", "alleles.png")
    },
}


def record(path):
    answers = {
        "names": moran_engine.__all__,
        "parameters": {name: parameters(name) for name in CALLABLES.split()},
        "keywords": {name: keywords_of(name) for name in moran_gui.__all__},
        "flags": {name: listed_flags(name) for name in (*COMMANDS, "course")},
    }
    with tempfile.TemporaryDirectory() as empty, contextlib.chdir(empty):
        answers["cases"] = {name: case() for name, case in CASES.items()}
    with path.open("x", encoding="utf-8", newline="\n") as file:
        file.write(json.dumps(plain(answers), separators=(",", ":"), allow_nan=False) + "\n")


if __name__ == "__main__":
    record(Path(FOLDER / "answers" / "1.1.0.json").absolute())
