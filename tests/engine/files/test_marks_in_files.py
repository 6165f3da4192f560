"""Marks of mutation and a chosen duration, in each kind of file."""

import json

import pytest
import tskit
from support import DATA

from moran_engine import (
    Labelled,
    Lookdown,
    MoranError,
    MoranWarning,
    TwoType,
    genealogy,
    load,
    save,
    simulate,
)
from moran_engine.files import write_tree_sequence

MODEL = TwoType(5, 1, k=2, mutation=0.5, beneficial=0.25)
SAVED = DATA / "format-2.moran"


@pytest.mark.parametrize(
    ("model", "duration", "version"),
    [
        (MODEL, None, 2),
        (Lookdown(5, 1, mutation=0.5), 3.5, 2),
        (Labelled(5, 1), 2.0, 2),
        (TwoType(5, 1, k=2), None, 1),
    ],
)
def test_a_run_comes_back_whole_from_the_oldest_format_that_holds_it(
    tmp_path, model, duration, version
):
    run, path = simulate(model, 3, duration=duration), tmp_path / "run.moran"
    save(run, path)
    fields = json.loads(path.read_text())
    assert (load(path), fields["format_version"]) == (run, version)
    path.write_text(json.dumps(fields | {"arrows": None}))
    assert load(path) == run


def test_the_saved_sample_of_format_2_opens_and_its_seed_keeps_its_meaning():
    run = load(SAVED)
    assert run == simulate(TwoType(5, 1, mutation=0.5, beneficial=0.25), 1, duration=2)
    assert run.marks and run.origin.how == "simulated"


def test_a_run_that_has_lost_a_mark_no_longer_counts_as_simulated(tmp_path):
    fields = json.loads(SAVED.read_text())
    fields["arrows"].remove([row for row in fields["arrows"] if row[1] == row[2]][-1])
    (tmp_path / "run.moran").write_text(json.dumps(fields))
    with pytest.warns(MoranWarning, match="counts as given"):
        load(tmp_path / "run.moran")


def test_a_table_keeps_the_marks_and_says_that_it_lacks_the_duration(tmp_path):
    run = simulate(MODEL, 3, duration=4)
    with pytest.warns(MoranWarning, match="without the duration"):
        save(run, tmp_path / "run.csv")
    assert load(tmp_path / "run.csv", MODEL).marks == run.marks


@pytest.mark.parametrize("tail", ["2", "2.0", "", " ", "NA", "NaN", "-"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_the_tail_of_a_mark_is_its_head_or_empty(tmp_path, tail, delimiter):
    rows = ["time,tail,head,kind", f"0.5,{tail},2,Deleterious", "0.7,2,3,neutral"]
    (tmp_path / "run.csv").write_text("\n".join(rows).replace(",", delimiter))
    assert load(tmp_path / "run.csv", MODEL).marks == ((0.5, 2, "deleterious", False),)


@pytest.mark.parametrize(
    ("row", "cause"),
    [("1,1,2,beneficial", "Row 2.*a mark has one line"), ("1,,2,mutation", "time 1 .*which way")],
)
def test_a_wrong_mark_is_named(tmp_path, row, cause):
    (tmp_path / "run.csv").write_text(f"time,tail,head,kind\n{row}\n")
    with pytest.raises(MoranError, match=cause):
        load(tmp_path / "run.csv", MODEL)


@pytest.mark.parametrize("duration", [None, 0.7, 30])
@pytest.mark.parametrize("seed", range(12))
def test_tskit_finds_the_final_types(tmp_path, seed, duration):
    run, path = simulate(MODEL, seed, duration=duration), tmp_path / "run.trees"
    with path.open("wb") as file:
        write_tree_sequence(run, genealogy(run), file)
    assert tuple(tskit.load(path).haplotypes()) == run.final
