"""The window takes the flags, preferences, crash copy and lessons of release 1.0.0.

See release_answers.py. Words are matched loosely, since the window may be restyled.
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from release_answers import SAVED, differences, recorded
from release_outputs import describe_document
from release_window import lesson_as_followed, run_on_opening, visit

# A lock names its machine, so none is kept in saved/. This leaves one as a crash does.
DIE_HOLDING_A_LOCK = """
import os, sys
from PySide6.QtCore import QLockFile
lock = QLockFile(sys.argv[1])
os._exit(0 if lock.tryLock(0) else 1)
"""


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("home").mkdir()


def among(texts, pattern):
    return any(re.search(pattern, text, re.I) for text in texts)


@pytest.mark.parametrize("line", recorded("openings"))
def test_the_window_opens_on_the_recorded_run(line):
    assert differences(run_on_opening(line), recorded("openings")[line]) == []


def test_the_preferences_are_in_force(tmp_path):
    settings = (SAVED / "settings.ini").read_text("utf-8")
    Path("home/settings.ini").write_text(
        settings.replace("/home/user", tmp_path.as_posix()), "utf-8"
    )
    for name in ("labelled.moran", "two-type.moran"):
        shutil.copy(SAVED / name, name)
    seen = visit("look_at_preferences", "--seed", "1")
    checked, words = seen["checked"], seen["words"]

    assert seen["lightness"] < 100
    assert among(checked, "dark")
    assert among(checked, "reduce.*motion")
    assert among(checked, "next run")
    assert not among(checked, r"^(show )?controls$")
    assert among(words, r"(?<![\d.])4(\.0+)? ?[×x]|[×x] ?4(?![\d.])")
    for chart in ("targets", "time to fixation|fixation time"):
        assert among(checked, chart)
        assert among(words, chart)
    assert not among(checked, "who fixes|run over time")
    assert len(seen["recent"]) == 2
    assert "labelled.moran" in seen["recent"][0]


def test_the_crash_copy_is_offered_and_restored():
    copy = Path("home/recovery/feec55bea05b20c4.moran").absolute()
    copy.parent.mkdir()
    shutil.copy(SAVED / "crash-copy.moran", copy)
    subprocess.run(
        [sys.executable, "-c", DIE_HOLDING_A_LOCK, copy.with_suffix(".lock")], check=True
    )
    visit("restore_after_a_crash", "--seed", "1")
    then = recorded("saved")["crash-copy.moran"]["saved again"]
    assert differences(describe_document("saved.moran"), then) == []
    assert not copy.exists()


@pytest.mark.parametrize("name", recorded("lessons"))
def test_a_lesson_shows_its_steps_in_turn(name):
    assert differences(lesson_as_followed(name), recorded("lessons")[name]) == []
