"""What release 1.1.0 added still answers as it did. See release_1_1.py."""

import shutil

import pytest
from release_1_1 import CASES, SAVED_NOW, keywords_of
from release_answers import differences, recorded
from release_commands import listed_flags
from release_python import parameters

import moran_engine
from moran_gui.window.control.storage import Progress, Storage

THEN = recorded("1.1.0")


def test_no_name_parameter_or_keyword_is_lost():
    assert all(hasattr(moran_engine, name) for name in THEN["names"])
    for name, then in THEN["parameters"].items():
        now = parameters(name)
        assert now["positional"][: len(then["positional"])] == then["positional"], name
        assert set(now["named"]) >= set(then["named"]), name
        assert set(now["required"]) <= set(then["required"]), name
    for name, then in THEN["keywords"].items():
        assert set(keywords_of(name)) >= set(then)


@pytest.mark.parametrize("command", THEN["flags"])
def test_no_flag_or_choice_is_lost(command):
    now = listed_flags(command)
    for flag, values in THEN["flags"][command].items():
        assert set(now[flag]) >= set(values), flag


@pytest.mark.parametrize("name", THEN["cases"])
def test_a_call_a_command_or_a_file_answers_as_recorded(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert differences(CASES[name](), THEN["cases"][name]) == []


def test_its_preferences_and_progress_are_read(tmp_path, monkeypatch):
    shutil.copy(SAVED_NOW / "settings.ini", tmp_path)
    monkeypatch.setenv("MORAN_HOME", str(tmp_path))
    preferences, progress = Storage().preferences, Storage().progress("drift")
    assert (preferences.theme, preferences.long_sentences) == ("dark", True)
    assert dict(preferences.view_charts) == {"plain with mutation": ("levels", "run")}
    assert progress == Progress(3, True)
