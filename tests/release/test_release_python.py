"""The names of `moran_engine` answer as in release 1.0.0. See release_answers.py."""

import re

import pytest
from release_answers import differences, near, recorded
from release_python import CASES, parameters

import moran_engine


def test_every_name_is_still_exported():
    for name in recorded("names")["__all__"]:
        assert name in moran_engine.__all__
        assert hasattr(moran_engine, name)
    assert re.match(r"\d+\.\d+", moran_engine.__version__)


@pytest.mark.parametrize("name", recorded("parameters"))
def test_no_parameter_is_lost_moved_or_newly_required(name):
    now, then = parameters(name), recorded("parameters")[name]
    assert now["positional"][: len(then["positional"])] == then["positional"]
    assert set(now["named"]) >= set(then["named"])
    assert set(now["required"]) <= set(then["required"])


@pytest.mark.parametrize("name", recorded("python"))
def test_a_call_answers_as_recorded(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert differences(CASES[name](), recorded("python")[name]) == []


def test_the_comparison_allows_only_new_keys_and_rounding_in_laws():
    then = {"law": near([0.5, 1e-200]), "time": 0.5, "fixed": True}
    assert not differences(then | {"new": 1, "law": near([0.5 + 1e-12, 1e-200])}, then)
    assert differences({"law": then["law"], "time": 0.5}, then)
    for change in (
        {"law": near([0.5 + 1e-8, 1e-200])},
        {"law": near([0.5, 0])},
        {"law": near([0.5])},
        {"time": 0.5 + 1e-15},
        {"fixed": 1},
    ):
        assert differences(then | change, then)
