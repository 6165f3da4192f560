"""Compiled kernels outlive a damaged cache, a full disk and a read-only installation."""

import os
import subprocess
import sys

import pytest

SOURCES = {
    "__init__.py": "",
    "values.py": "STEP = 1\n",
    "inner.py": (
        "from moran_engine.compiled import kernel\nfrom .values import STEP\n"
        "@kernel\ndef step(x):\n    return x + STEP\n"
    ),
    "outer.py": (
        "from moran_engine.compiled import kernel\nfrom .inner import step\n"
        "@kernel\ndef twice(x):\n    return 2 * step(x)\n"
    ),
}
USE = """
from toy.outer import twice
print(twice.dispatcher(10), len(twice.dispatcher.stats.cache_hits))
"""
# As on Windows, the folder passes for writable, and yet no file can be made in it.
REFUSE = """
import errno, os, sys
def refuse(event, arguments):
    if event == "open" and {part!r} in str(arguments[0]) and arguments[2] & os.O_CREAT:
        raise OSError(errno.{error}, "refused")
sys.addaudithook(refuse)
"""


@pytest.fixture
def use(tmp_path):
    """Calls a kernel in a new process. Gives its result, and whether it came from the cache."""
    (tmp_path / "toy").mkdir()
    for name, text in SOURCES.items():
        (tmp_path / "toy" / name).write_text(text, "utf-8")
    homes = ("HOME", "LOCALAPPDATA", "XDG_CACHE_HOME")
    variables = os.environ | dict.fromkeys(homes, str(tmp_path / "user")) | {"NUMBA_CACHE_DIR": ""}

    def use(before=""):
        command = [sys.executable, "-B", "-c", before + USE]
        done = subprocess.run(
            command, cwd=tmp_path, env=variables, capture_output=True, timeout=120
        )
        assert (done.returncode, done.stderr) == (0, b"")
        result, hits = map(int, done.stdout.split())
        return result, hits > 0

    return use


def test_a_damaged_file_is_made_again(use, tmp_path):
    assert use() == (22, False)
    for damage in (
        lambda _: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:300] + bytes(200) + data[500:],
    ):
        for path in tmp_path.rglob("*.nbc"):
            path.write_bytes(damage(path.read_bytes()))
        assert use() == (22, False)
    assert use() == (22, True)


def test_an_edit_in_another_file_leaves_no_stale_code(use, tmp_path):
    assert use() == (22, False)
    (tmp_path / "toy" / "inner.py").write_text(SOURCES["inner.py"].replace("+", "-"), "utf-8")
    assert use() == (18, False)
    (tmp_path / "toy" / "values.py").write_text("STEP = 3\n", "utf-8")
    assert use() == (14, False)
    assert len(list(tmp_path.rglob("*.nbc"))) == 2


def test_a_read_only_installation_uses_the_users_folder(use, tmp_path):
    read_only = REFUSE.format(part="__pycache__", error="EACCES")
    assert [use(read_only), use(read_only)] == [(22, False), (22, True)]
    assert len(list((tmp_path / "user").rglob("*.nbc"))) == 2


def test_a_full_disk_means_no_cache(use, tmp_path):
    assert use(REFUSE.format(part="", error="ENOSPC")) == (22, False)
    assert {path.name for path in tmp_path.rglob("*") if path.is_file()} == set(SOURCES)
