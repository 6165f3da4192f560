"""A script over the window: its flags, and lessons. Each visit works in the current folder."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from release_answers import FOLDER, SAVED, describe_run
from release_outputs import describe_document

import moran_engine
from moran_engine import load

OPENINGS = (
    "open --model labelled -N 6 --sigma 3 --seed 18446744073709551615 --run 2",
    "--model two-type -N 6 -s 0.5 -k 2 --seed 1",
    "open arrows.csv --model reduced -s 0.5 --types BABAB",
    "arrows.csv --model lookdown -s 0.5 --types ABBAB",
)
LESSONS = ("drift.toml", "targets.toml", "added-steps.toml", "every-fact.toml")


def visit(task, *arguments):
    """Start the window in a process of its own, with ./home for its data. Return what was seen."""
    source = Path(moran_engine.__file__).parent.parent
    environment = os.environ | {
        "QT_QPA_PLATFORM": "offscreen",
        "MORAN_HOME": str(Path("home").absolute()),
        "PYTHONPATH": os.pathsep.join(filter(None, [str(source), os.environ.get("PYTHONPATH")])),
    }
    done = subprocess.run(
        [sys.executable, str(FOLDER / "release_user.py"), task, *arguments],
        env=environment,
        capture_output=True,
        timeout=900,
    )
    errors = done.stderr.decode(errors="replace")
    assert done.returncode == 0, errors
    assert "Traceback" not in errors, errors
    return json.loads(Path("seen.json").read_text("utf-8"))


def run_on_opening(line):
    shutil.copy(SAVED / "arrows.csv", ".")
    visit("save_the_run", *line.split())
    return describe_run(load("saved.moran"))


def _cues(step):
    """The words that show that a step is on, and how often to press Page Down to leave it."""
    opening = re.match(r"[^${\n]*", step["text"].strip())[0]
    return {"texts": [step["title"], opening], "presses": 2 if "question" in step else 1}


def _fact(text):
    """How many digits a fact is shown with may change."""
    try:
        return round(float(text), 2)
    except ValueError:
        return text


def lesson_as_followed(name):
    """For each step, the run and view on show, and any facts in square brackets."""
    steps = tomllib.loads((SAVED / name).read_text("utf-8"))["step"]
    cues = [_cues(step) for step in steps]
    cues[-1]["presses"] = 0
    Path("steps.json").write_text(json.dumps(cues), "utf-8")
    seen = visit("follow_the_lesson", str(SAVED / name))
    answers = []
    for number, (step, words) in enumerate(zip(steps, seen["steps"], strict=True)):
        document, asked = describe_document(f"step-{number}.moran"), step.get("view", {})
        moving = ("moment", "stage") if step.get("play") else ()
        kept = {"name", *asked}.difference(moving)
        facts = re.findall(r"\[([a-z ]+): ([^\]]+)\]", " ".join(words))
        answers.append(
            {
                "run": document["run"],
                "view": {key: value for key, value in document["view"].items() if key in kept},
                "facts": {fact: _fact(text.replace("−", "-")) for fact, text in facts},
            }
        )
    return answers
