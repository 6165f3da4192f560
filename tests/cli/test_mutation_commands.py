"""The commands, with mutation."""

import csv
import json

import pytest
from support import DATA

from moran_engine import MutationLaws, TwoType, sample
from moran_gui.cli import main

CASES = sorted((DATA / "mutation").glob("*.csv"))
MODEL = "--model two-type -N 4 -s 1 -u 0.5 --beneficial 0.25"


@pytest.fixture
def answer(capsys):
    def run(words, *more):
        assert main([*words.split(), *map(str, more), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize("table", CASES, ids=lambda path: path.stem)
def test_the_worked_cases(answer, table):
    case = json.loads(table.with_suffix(".json").read_text())
    flags, of = case["flags"], ",".join(map(str, case["of"]))
    assert answer(f"inspect {flags}", table)["final"] == case["final"]
    found = answer(f"ancestry {flags} --of {of} --graph killed", table)
    found |= answer(f"ancestry {flags} --of {of} --graph pruned", table)
    for key in ("ancestors", "lines", "levels", "immune"):
        assert found[key] == case[key]


@pytest.mark.parametrize("flags", [MODEL, "-N 4 -s 1 --theta 2 --beneficial 0.25"])
def test_theory_gives_the_laws(answer, flags):
    found, laws = answer(f"theory {flags}"), MutationLaws(4, 1, 0.5, 0.25)
    for name in ("stationary", "ancestor_fit", "all_unfit", "coefficients"):
        assert found[name] == getattr(laws, name).tolist()
    assert found["ancestor_unfit"] == laws.ancestor_unfit


def test_theory_with_a_rate_of_0_is_as_without(answer):
    assert answer("theory -N 4 -s 1 -u 0") == answer("theory -N 4 -s 1")


def test_sample_counts_the_ancestors_type_or_the_final_count(answer):
    model, flags = TwoType(4, 1, mutation=0.5, beneficial=0.25), f"{MODEL} --runs 50 --seed 1"
    assert answer(f"sample {flags}")["ancestor_type"] == sample(model, 50, 1).ancestor_type
    timed = answer(f"sample {flags} --duration 2")
    assert timed["final_count"] == sample(model, 50, 1, duration=2).final_count.tolist()
    assert "ancestor_type" not in timed


def test_inspect_lists_the_marks_apart_from_the_arrows(answer, tmp_path):
    answer(f"simulate {MODEL} --seed 1 --duration 3 -o", tmp_path / "run.moran")
    found = answer("inspect", tmp_path / "run.moran")
    assert found["duration"] == 3
    assert list(found["mutations"][0]) == ["time", "line", "kind", "silent"]
    assert {arrow["kind"] for arrow in found["arrows"]} == {"neutral", "selective"}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("theory -N 4 -s 1 -u -1", "can't be negative"),
        ("theory -N 4 -s 1 -u 1 --theta 4", "not both"),
        ("theory -N 4 -s 1 -u 1 --beneficial 2", "from 0 to 1"),
        ("sample -N 4 -s 1 -u 1 --runs 5", "labelled model has no version with mutation"),
        (f"sample {MODEL} --runs 5 --duration 1e15", "past the limit"),
        ("export SAVED --view defining -o unwritten.svg", "The nearest view is pruned"),
    ],
)
def test_bad_input_names_the_cause(capsys, words, cause):
    saved = str(DATA / "format-2.moran")
    assert main([saved if word == "SAVED" else word for word in words.split()]) == 2
    assert cause in capsys.readouterr().err


def test_a_charts_slider_is_set_by_a_flag(tmp_path, capsys):
    saved, path = str(DATA / "format-2.moran"), tmp_path / "count.csv"
    words = ["export", saved, "--chart", "count", "--runs", "50", "-o", str(path), "--slider"]
    means = []
    for moment in (1, 6):
        assert main([*words, f"moment={moment}"]) == 0
        rows = csv.DictReader(path.read_text().splitlines())
        means.append(sum(float(row["from"]) * float(row["exact"]) for row in rows))
    assert 0 < 3 * means[0] < means[1]
    assert main([*words, "terms=2"]) == main([*words, "moment=7"]) == 2
    assert "no slider 'terms'; it has moment" in capsys.readouterr().err
