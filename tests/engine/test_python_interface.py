"""The public names take what a scientist would pass, and refuse the rest with `MoranError`."""

import doctest
import inspect
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import moran_engine
from moran_engine import (
    Arrows,
    DiffusionLimit,
    ExactLaws,
    Interrupted,
    Labelled,
    Lookdown,
    MoranError,
    Realisation,
    TwoType,
    ancestry,
    construct,
    genealogy,
    load,
    reflect,
    sample,
    save,
    shift,
    simulate,
)
from moran_engine.checks import parse_number, parse_positions, parse_whole_number
from moran_engine.simulation import tally_runs

MODEL = Labelled(8, 0.25)
ROWS = [(0.9, 3, 1, "neutral"), (0.2, 2, 3, "selective")]
DOCUMENTED = [name for name in moran_engine.__all__ if not name.startswith(("_", "Moran"))]


@pytest.fixture(scope="module")
def run():
    return simulate(MODEL, 1)


def test_arrows_can_be_sliced_and_masked(run):
    rows = list(run.arrows)
    assert list(run.arrows[:3]) == rows[:3]
    assert list(run.arrows[[4, 1]]) == [rows[4], rows[1]]
    assert len(run.arrows[run.used]) == run.used.sum()
    assert run.arrows[np.int64(-1)] == rows[-1]
    with pytest.raises(IndexError):
        run.arrows[len(rows)]


@pytest.mark.parametrize(
    "rows",
    [
        ROWS,
        [list(row) for row in ROWS],
        [dict(zip(("time", "tail", "head", "kind"), row, strict=True)) for row in ROWS],
        np.array(ROWS, dtype="f8,i8,i8,U9"),
        [(np.float32(2), 3.0, np.int8(1), "Neutral"), (Fraction(1, 2), 2, 3, "s")],
        Arrows([0.2, 0.9], [2, 3], [3, 1], ["selective", "neutral"]),
    ],
)
def test_rows_stand_in_for_arrows(rows):
    model = Labelled(3, 0.5)
    assert Realisation(model, rows).targets == (3,)
    assert Realisation(model, arrows=rows) == Realisation(model, Arrows(rows))
    assert Arrows(rows) == Arrows.of(rows)


def test_one_position_stands_in_for_a_list(run):
    assert simulate(MODEL, 1, targets=3) == simulate(MODEL, 1, targets=[3])
    assert ancestry(run, 2) == ancestry(run, np.array([2])) == ancestry(run, np.array(2))
    assert genealogy(run, np.int32(2)) == genealogy(run, {2})
    assert construct(5, 3) == construct(5.0, range(3, 4))


def test_numbers_of_any_type():
    assert (
        Labelled(np.int64(8), Decimal("0.25")) == Labelled(np.float32(8), Fraction(1, 4)) == MODEL
    )
    assert TwoType(3, 1, types=["A", "b", "A"]) == TwoType(3, 1, types=np.array(list("ABA")))
    assert ExactLaws(8, 0.25).joint(2.0).tolist() == ExactLaws(8, 0.25).joint(2).tolist()
    assert DiffusionLimit(np.int8(0)).fixation([0, Fraction(1, 4), 1]).tolist() == [0, 0.25, 1]


def test_a_tilde_is_the_home_folder(run, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    save(run, "~/a.moran")
    assert load(tmp_path / "a.moran") == load("~/a.moran") == run


def calls_with(run):
    """Each public callable, with good arguments."""
    laws, limit = ExactLaws(8, 0.25), DiffusionLimit(2)
    simulating = {"seed": 1, "run": 0, "ancestor": 1, "targets": [2], "selective_count": 1}
    return [
        (Labelled, {"size": 8, "selection": 1}),
        (Lookdown, {"size": 2, "selection": 1, "k": 1, "types": "AB"}),
        (ExactLaws, {"size": 8, "selection": 1}),
        (DiffusionLimit, {"sigma": 1}),
        (Arrows.of, {"rows": ROWS}),
        (Arrows, {"time": [1], "tail": [1], "head": [2], "kind": [0]}),
        (Realisation, {"model": MODEL, "field_arrows": ROWS, "origin": None, "types": None}),
        (simulate, {"model": MODEL, **simulating, "short": False}),
        (simulate, {"model": TwoType(4, 1, k=2), "winner": "A"}),
        (sample, {"model": MODEL, "runs": 1, "seed": 1, "workers": 1, "method": "arrows"}),
        (sample, {"model": MODEL, "runs": 1, "executor": None, "progress": None}),
        (shift, {"run": run, "distance": 1}),
        (reflect, {"run": simulate(TwoType(4, 1, k=2), 1)}),
        (construct, {"size": 5, "draws": [1]}),
        (ancestry, {"run": run, "sample": [1], "time": 1}),
        (genealogy, {"run": run, "sample": [1], "time": 1}),
        (save, {"run": run, "path": "a.moran", "title": "", "notes": ""}),
        (load, {"path": "a.moran", "model": MODEL}),
        (run.state_at, {"time": 1}),
        (run.arrows.__getitem__, {"index": 1}),
        (laws.joint, {"selective_count": 1}),
        (laws.ancestor_given, {"selective_count": 1}),
        (laws.selective_count_given, {"ancestor": 1}),
        (laws.series_terms, {"k": 1}),
        (limit.fixation, {"frequency": 1}),
        (limit.loss, {"frequency": 1}),
        (limit.ancestor_density, {"place": 1}),
        (limit.selective_count, {"terms": 1}),
        (limit.coefficients, {"terms": 1}),
        (limit.selective_count_given, {"place": 1, "terms": 1}),
    ]


@pytest.mark.parametrize(
    "wrong",
    [
        object(),
        1j,
        [[1, 2], [3]],
        {"a": 1},
        float("nan"),
        np.ones((2, 2)) * 1.5,
        [None],
        -(10**5000),
    ],
    ids=range(8),
)
def test_a_wrong_value_in_any_argument_gets_moran_error(run, wrong, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for call, good in calls_with(run):
        call(**good)
        for name in good:
            if isinstance(wrong, int) and name in ("short", "index"):
                continue
            with pytest.raises(MoranError):
                call(**good | {name: wrong})
                pytest.fail(f"{call} took it as {name}")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: DiffusionLimit(2).fixation(2), "between 0 and 1"),
        (lambda: DiffusionLimit(2).loss([0.5, -0.1]), "between 0 and 1"),
        (lambda: DiffusionLimit(2).selective_count_given(3, 5), "between 0 and 1"),
        (lambda: sample(MODEL, 10, 1) + sample(MODEL, 20, 1), "count twice"),
        (lambda: Arrows([1.0], [65537], [2], [0]), "tail can't be 65537"),
        (lambda: Arrows([1.0], [1], [2.5], [0]), "head can't be 2.5"),
        (lambda: simulate(Labelled, 1), "such as Labelled"),
        (lambda: simulate(MODEL, 1, short="no"), "True or False"),
        (lambda: simulate(Lookdown(3, 1, types="ABB"), winner="B"), "impossible"),
        (lambda: simulate(Lookdown(3, 0, types="BAB"), winner="A"), "impossible"),
        (lambda: parse_number("1,000", "σ"), "1 or 1000"),
        (lambda: parse_number("-12,500", "s"), "ambiguous"),
        (lambda: parse_whole_number("2.000", "N"), "2 or 2000"),
        (lambda: parse_positions("3, 1,050", "A target"), "1050, or 1 and 50"),
    ],
)
def test_what_would_be_silently_wrong_is_refused(call, cause):
    with pytest.raises(MoranError, match=cause):
        call()


def test_numbers_with_one_reading():
    texts = [
        "0,250",
        "1,5",
        "1.125",
        "1,0000",
        "1,000.5",
        "1.000,5",
        "1 000",
        "1,000,000",
        "1234,567",
    ]
    numbers = [0.25, 1.5, 1.125, 1, 1000.5, 1000.5, 1000, 1e6, 1234.567]
    assert [parse_number(text, "s") for text in texts] == numbers
    assert parse_whole_number("1.8446744073709551615e19", "seed") == 2**64 - 1
    assert (
        parse_whole_number("1.000.000", "runs") == parse_whole_number("1,000,000", "runs") == 10**6
    )


def test_tallies_of_other_runs_add_up():
    parts = [tally_runs(MODEL, 1, runs) for runs in (range(7, 10), range(3), range(3, 7))]
    assert parts[0] + parts[1] + parts[2] == sample(MODEL, 10, 1)


def test_public_objects_have_a_repr_compare_and_pickle(run):
    tally = sample(MODEL, 10, 1)
    objects = [MODEL, run, run.arrows, run.arrows[0], tally, ExactLaws(8, 0.25), DiffusionLimit(2)]
    objects += [ancestry(run, 2), genealogy(run), construct(5, [3, 1])[1], Lookdown(3, 1, k=1)]
    for one in objects:
        copy = pickle.loads(pickle.dumps(one))
        assert (copy, hash(copy), repr(copy)) == (one, hash(one), repr(one))
        assert " at 0x" not in repr(one)
        assert [other for other in (*objects, None, 3) if other == one] == [one]
    assert not pickle.loads(pickle.dumps(run)).arrows.time.flags.writeable
    assert pickle.loads(pickle.dumps(Interrupted(tally))).tally == tally


@pytest.mark.parametrize("name", DOCUMENTED)
def test_a_public_docstring_gives_the_parameters_and_an_example_that_runs(
    name, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    public = getattr(moran_engine, name)
    if "Attributes:" not in public.__doc__:
        for parameter in inspect.signature(public).parameters:
            assert f"{parameter}:" in public.__doc__ or f"`{parameter}`" in public.__doc__
    example = doctest.DocTestParser().get_doctest(
        public.__doc__, {**vars(moran_engine)}, name, "", 0
    )
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted > failed == 0
