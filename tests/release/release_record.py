"""How answers/ was written, once, with commit b3d6557 on PYTHONPATH. It replaces no file.

To check the record, run it against that commit with an empty folder as its argument, and compare.
"""

import contextlib
import json
import sys
import tempfile
from functools import partial
from pathlib import Path

import release_commands
import release_python
import release_window
from release_answers import plain

import moran_engine


def _each(function, names):
    return {name: partial(function, name) for name in names}


PARTS = {
    "names": {"__all__": partial(list, moran_engine.__all__)},
    "parameters": _each(release_python.parameters, release_python.CALLABLES.split()),
    "python": release_python.CASES,
    "flags": _each(release_commands.listed_flags, release_commands.COMMANDS),
    "commands": _each(release_commands.answer_to, release_commands.LINES),
    "saved": _each(release_commands.answer_for_saved, release_commands.SAVED_RUNS),
    "openings": _each(release_window.run_on_opening, release_window.OPENINGS),
    "lessons": _each(release_window.lesson_as_followed, release_window.LESSONS),
}


def record(folder):
    for part, cases in PARTS.items():
        lines = []
        for name, case in cases.items():
            with tempfile.TemporaryDirectory() as empty, contextlib.chdir(empty):
                answer = json.dumps(plain(case()), separators=(",", ":"), allow_nan=False)
            lines.append(f"{json.dumps(name)}:{answer}")
        with (folder / f"{part}.json").open("x", encoding="utf-8", newline="\n") as file:
            file.write("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]).absolute())
