"""Starting the commands and the window, with and without compiled kernels."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from measuring import report, seconds
from released import RELEASE, ROOT, measured, release_checkout, retina_screen

ROUNDS = 11
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def python(tree, *arguments, **variables):
    settings = os.environ | {"PYTHONPATH": str(tree)} | variables
    command = [sys.executable, *map(str, arguments)]
    return seconds(
        lambda: subprocess.run(command, env=settings, cwd=tree, check=True, capture_output=True)
    )


def first_frame(tree, **variables):
    start = time.time()
    return measured(tree, "first_frame.py", screen | variables) - start


def simulate(tree, **variables):
    flags = ["simulate", "-N", "8", "-s", "0.25", "--seed", "1", "-o"]
    return python(tree, "main.py", *flags, Path(scratch) / "a.moran", **variables)


def with_nothing_compiled(start, tree):
    with tempfile.TemporaryDirectory() as empty:
        return start(tree, NUMBA_CACHE_DIR=empty)


def compare(what, work, baseline):
    times = np.array([(work(), baseline()) for _ in range(ROUNDS)])
    own, other = np.median(times, axis=0)
    report(what, f"{own / other:.2f} ({own:.2f} s and {other:.2f} s)")


with (
    release_checkout() as release,
    retina_screen() as screen,
    tempfile.TemporaryDirectory() as scratch,
):
    python(ROOT, "-m", "moran_gui.window.control.warming")
    for tree in (release, ROOT):
        first_frame(tree)
    for flag in ("--help", "--version"):
        compare(
            f"moran {flag}, over importing numpy",
            lambda flag=flag: python(ROOT, "main.py", flag),
            lambda: python(ROOT, "-c", "import numpy"),
        )
    for what, start in (("A moving picture", first_frame), ("A small simulate", simulate)):
        compare(
            f"{what}, first start over a later one",
            lambda start=start: with_nothing_compiled(start, ROOT),
            lambda start=start: start(ROOT),
        )
    compare(
        f"A moving picture, later start, over {RELEASE}",
        lambda: first_frame(ROOT),
        lambda: first_frame(release),
    )
