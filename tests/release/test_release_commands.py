"""The commands answer as in release 1.0.0, and its files open whole. See release_answers.py."""

import shlex

import pytest
from release_answers import SAVED, differences, recorded
from release_commands import answer_for_saved, answer_to
from release_outputs import describe_document, run_command, value_of

from moran_engine import __version__


@pytest.fixture(autouse=True)
def _in_an_empty_folder(qapp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MORAN_HOME", str(tmp_path / "home"))


def test_help_lists_every_command_and_version_gives_the_version():
    for flag in ("-h", "--help"):
        status, text = run_command([flag])
        assert status == 0
        assert set(recorded("flags")) <= set(text.split())
    status, text = run_command(["--version"])
    assert status == 0
    assert __version__ in text


@pytest.mark.parametrize("command", recorded("flags"))
def test_every_flag_is_still_accepted(command):
    assert run_command([command, "--no-such-flag", "--help"])[0] == 2
    for flag, values in recorded("flags")[command].items():
        assert run_command([command, flag, *values[:1], "--help"])[0] == 0, flag


@pytest.mark.parametrize("command", recorded("flags"))
def test_the_script_uses_every_flag_and_choice(command):
    """Help checks no values, so each choice must also stand in a line that is run."""
    lines = [*recorded("commands"), *(f"open {line}" for line in recorded("openings"))]
    uses = [words for words in map(shlex.split, lines) if words[0] == command]
    for flag, values in recorded("flags")[command].items():
        assert flag in ("-h", "--help") or any(flag in words for words in uses), flag
        if len(values) > 1:
            assert set(values) <= {value_of(words, flag) for words in uses}, flag


@pytest.mark.parametrize("line", recorded("commands"))
def test_a_command_answers_as_recorded(line):
    assert differences(answer_to(line), recorded("commands")[line]) == []


@pytest.mark.parametrize("name", recorded("saved"))
def test_a_saved_file_opens_whole(name):
    assert differences(answer_for_saved(name), recorded("saved")[name]) == []
    if name.endswith(".moran"):
        new = describe_document("reopened.moran")
        assert differences(new, describe_document(SAVED / name)) == []
