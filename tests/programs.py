"""The other programs that exports are checked with. A test that lacks one is skipped."""

import os
import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import pytest

_PDFLATEX = ("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape")
_LEAST_DOCUMENT = (
    r"\documentclass{article}\usepackage{tikz}"
    r"\begin{document}\tikz\node{a \textbf{b} $c_1$};\end{document}"
)


def lacking(what):
    if os.environ.get("MORAN_REQUIRE_CHECKERS"):
        pytest.fail(f"{what} is required here, and is not installed")
    pytest.skip(f"{what} is not installed")


def _run(command, folder):
    program = shutil.which(command[0]) or lacking(command[0])
    return subprocess.run(
        [program, *map(str, command[1:])],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=120,
    )


def call(*command, folder=None):
    """What the program prints."""
    done = _run(command, folder)
    assert done.returncode == 0, done.stdout[-1500:] + done.stderr[-1500:]
    return done.stdout.decode(errors="replace").replace("\r\n", "\n")


@cache
def _has_tikz():
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "least.tex").write_text(_LEAST_DOCUMENT, "utf-8")
        return _run((*_PDFLATEX, "least.tex"), folder).returncode == 0


def typeset(path, needs=None):
    """The PDF that pdflatex makes of this source, which `needs` a class."""
    if needs and _run(("kpsewhich", f"{needs}.cls"), None).returncode:
        lacking(needs)
    if not _has_tikz():
        lacking("LaTeX with TikZ")
    call(*_PDFLATEX, path.name, folder=path.parent)
    return path.with_suffix(".pdf")
