"""A script over every command, flag and choice of `moran`, and over the saved files.

Each line runs in the current folder. `saved/` in it means the folder beside this file.
"""

import json
import re
import shlex
from pathlib import Path

import pytest
from release_answers import SAVED, describe_run, digest, near
from release_outputs import describe_output, reopened, run_command, value_of

from moran_engine import load

COMMANDS = (
    *("open", "simulate", "inspect", "transform", "ancestry"),
    *("export", "theory", "sample", "construct"),
)
LAST_SEED = 2**64 - 1
MODEL_FLAGS = ("--model", "-N", "-s", "--sigma", "-k", "--types")
MODELS = (
    "--model labelled -N 5 -s 0.5",
    "--model two-type -N 5 --sigma 2 -k 2",
    "--model reduced -N 5 -s 0,5 --types BABAB",
    "--model lookdown -s 0.5 --types ABBAB",
)
CHARTS_OF_TALLIES = ("ancestor", "fixation", "time", "convergence")
CHARTS_OF_LABELS = (
    *("selective-count", "coefficients", "joint", "ancestor-given"),
    *("targets", "construction", "line-count"),
)
CHARTS_WITHOUT_RUNS = ("run", "series", "limit")
VIEWS = (
    *("plain", "defining", "reflection", "cyclic"),
    *("construction", "asg", "genealogy", "comparison"),
)
EXTRAS = {".mp4": "imageio_ffmpeg", ".trees": "tskit"}

SCRIPT = f"""
simulate -N 8 -s 0.25 --seed 1 -o out.moran
simulate -N 8 --sigma 2 --seed 0 --run 17 --output out.moran --json
simulate --model lookdown -N 8 -s 0.25 -k 3 --seed 2 -o out.moran --json
simulate -N 8 -s 0.25 --seed 1 -o out.csv
simulate -N 8 -s 0.25 --seed 1 --short -o out.moran --json
simulate -N 8 -s 0.25 --seed 1 --ancestor 8 -o out.moran --json
simulate -N 8 -s 0.25 --seed 1 --targets none -o out.moran --json
simulate -N 8 -s 0.25 --seed {LAST_SEED} --selective-count 4 -o out.moran --json
simulate -N 5 -s 0.5 --seed 1 --ancestor 2 --targets 3,5 --short -o out.moran --json
simulate --model two-type -N 8 -s 0.25 -k 7 --seed 1 --winner B -o out.moran --json
simulate --model reduced -N 8 -s 0.25 -k 1 --seed 1 --winner A --short -o out.moran --json
simulate --model lookdown -N 8 -s 0.25 -k 2 --seed 1 --winner A -o out.moran --json
inspect saved/labelled.moran
inspect saved/labelled.moran --model two-type -k 2 --json
inspect saved/labelled.moran -s 2 --json
inspect saved/two-type.moran --model labelled --json
inspect saved/two-type.moran --model reduced --json
transform saved/two-type.moran --reflect -o out.moran --json
transform saved/reduced.moran --reflect --output out.moran
transform saved/labelled.moran --shift 3 -o out.moran --json
transform saved/labelled.moran --shift 1 -o out.csv
transform saved/lookdown.moran --model two-type -k 3 --reflect -o out.moran --json
transform saved/arrows.csv {MODELS[0]} --shift 2 -o out.moran --json
transform saved/arrows.csv {MODELS[1]} --reflect -o out.moran --json
transform saved/arrows.csv {MODELS[2]} --reflect -o out.moran --json
ancestry saved/labelled.moran --of 2,5
ancestry saved/labelled.moran --of 2,5 --json
ancestry saved/lookdown.moran --of 1,3,4 --json
theory -N 8 -s 0.25
theory -N 8 -s 0.25 --json
theory -N 20 --sigma 2 --json
theory -N 4 -s 0 --json
sample -N 8 -s 0.25 --runs 1000 --seed 1
sample -N 8 -s 0.25 --runs 100000 --seed 1 --workers 2 --method arrows --json
sample -N 8 --sigma 2 --runs 5000 --seed {LAST_SEED} --method construction --json
sample --model lookdown -N 8 -s 0.25 -k 3 --runs 5000 --seed 0 --workers 1 --json
construct -N 9 --draws 6,8,3
construct -N 9 --draws 6,8,3,7,1 --json
construct -N 9 -s 1 --seed 1 --json
construct -N 12 --sigma 6 --seed {LAST_SEED} --run 4 --json
export saved/labelled.moran --output out.moran --json
export saved/labelled.moran -o out.csv
export saved/lookdown.moran -o out.csv
export saved/labelled.moran -o out.nwk
export saved/two-type.moran --of 1,3,5 -o out.newick
export saved/labelled.moran -o out.trees
export saved/two-type.moran --of 1,3,5 -o out.trees
export saved/labelled.moran --view cyclic --shift 2 -o out.svg
export saved/labelled.moran --view asg --of 2,5 -o out.svg
export saved/labelled.moran --view genealogy --of 1,2,4 -o out.svg
export saved/labelled.moran --view construction --draws 3,5,1 -o out.svg
export saved/labelled.moran --true-time --unused --no-marks --title 'Drift at work' -o out.svg
export saved/labelled.moran --merged --no-legend --transparent -o out.svg
export saved/view-plain.moran --even --no-unused --no-merged --marks --legend -o out.svg
export saved/labelled.moran --style paper --width 9 --height 12 --caption -o out.svg
export saved/labelled.moran --style slides --width 20 --extent whole -o out.svg
export saved/labelled.moran --extent visible --from 0.3 --until 1.5 -o out.pdf
export saved/labelled.moran --extent moment --until 1 -o out.pdf
export saved/labelled.moran --style colour --width 6 --height 8 -o out.png
export saved/labelled.moran --width 10 --height 7 --dpi 100 -o out.png
export saved/labelled.moran --pixels 333 --transparent -o out.png
export saved/labelled.moran --view defining --style paper --width 9 --height 11 -o out.pdf
export saved/picked.moran --worksheet -o out.pdf
export saved/labelled.moran -o out.tex
export saved/labelled.moran --fragment -o out.tikz
export saved/labelled.moran --view cyclic --shift 2 --standalone -o out.tex
export saved/labelled.moran --seconds 1 --film-size 320x240 -o out.gif
export saved/two-type.moran --seconds 1 --film-size 320x240 -o out.mp4
export saved/labelled.moran --chart ancestor --runs 200 --width 12 --height 8 -o out.svg
export saved/labelled.moran --chart selective-count --runs 200 --log --pixels 300 -o out.png
export saved/labelled.moran --chart fixation --runs 200 --width 12 -o out.pdf
export saved/labelled.moran --chart series -o out.tex
export saved/labelled.moran --chart ancestor -o out.csv
"""
BAD_INPUT = """
frobnicate
simulate -N 0 -s 1 --seed 1 -o out.moran
simulate -N 5 -s 1 --sigma 5 --seed 1 -o out.moran
simulate -N 5 -s 1 --seed 18446744073709551616 -o out.moran
inspect missing.moran
inspect saved/arrows.csv
transform saved/labelled.moran -o out.moran
transform saved/arrows.csv --model lookdown -s 0.5 --types ABBAB --shift 1 -o out.moran
ancestry saved/labelled.moran --of 99
export saved/labelled.moran -o out.unknown
export saved/labelled.moran --view unknown -o out.svg
theory -N 5 -s -1
sample -N 5 -s 1 --runs 0
construct -N 5 --draws 2,2
"""


def _lines():
    yield from SCRIPT.strip().splitlines()
    yield from BAD_INPUT.strip().splitlines()
    for model in MODELS:
        yield f"simulate {model} --seed {LAST_SEED} -o out.moran --json"
        yield f"sample {model} --runs 2000 --seed 3 --json"
        yield f"inspect saved/arrows.csv {model} --json"
        yield f"ancestry saved/arrows.csv {model} --of 1,4 --json"
        yield f"export saved/arrows.csv {model} -o out.moran"
    for view in VIEWS:
        run = "reduced" if view == "reflection" else "labelled"
        yield f"export saved/{run}.moran --view {view} --width 16 -o out.pdf"
        yield f"export saved/view-{view}.moran -o out.svg"
    for run in ("labelled", "two-type"):
        for chart in CHARTS_OF_TALLIES + (CHARTS_OF_LABELS if run == "labelled" else ()):
            yield f"export saved/{run}.moran --chart {chart} --runs 500 -o out.csv"
        for chart in CHARTS_WITHOUT_RUNS:
            yield f"export saved/{run}.moran --chart {chart} -o out.csv"


LINES = list(_lines())
SAVED_RUNS = sorted(one.name for one in SAVED.iterdir() if one.suffix in (".moran", ".svg", ".png"))


def _printed(text, words):
    fields = json.loads(text)
    fields.pop("note", None)
    if words[0] == "theory":
        return near(fields)
    if "mean_time" in fields:
        fields["mean_time"] = near(fields["mean_time"])
    if words[0] == "inspect":
        keys = ("time", "tail", "head", "kind", "used", "role")
        fields["arrows"] = {key: digest(row[key] for row in fields["arrows"]) for key in keys}
    in_other_model = words[0] == "inspect" and any(flag in words for flag in MODEL_FLAGS)
    if in_other_model or fields.get("made") == "transformed" or words[0] == "transform":
        # What such a run says of its making is not promised.
        for key in ("made", "seed", "run"):
            fields.pop(key, None)
    return fields


def answer_to(line):
    """The exit status of a command, the JSON that it prints and the file that it writes."""
    words = [
        str(SAVED / word.removeprefix("saved/")) if word.startswith("saved/") else word
        for word in shlex.split(line)
    ]
    output = value_of(words, "-o") or value_of(words, "--output") or ""
    for suffix, module in EXTRAS.items():
        if output.endswith(suffix):
            pytest.importorskip(module)
    status, text = run_command(words)
    answer = {"status": status}
    if status == 0 and "--json" in words:
        answer["json"] = _printed(text, words)
    elif status == 0 and not output:
        answer["prints"] = bool(text.strip())
    if status == 0 and output:
        answer["file"] = describe_output(words)
    return answer


def answer_for_saved(name):
    """A saved run or picture: loaded, inspected, and saved again."""
    answer = {
        "load": describe_run(load(SAVED / name)),
        "inspect": answer_to(f"inspect saved/{name} --json"),
        "saved again": reopened(SAVED / name),
    }
    if name != "transformed.moran":
        fields = json.loads(Path("reopened.moran").read_text("utf-8"))
        keys = ("made", "seed", "condition")
        answer["making"] = {key: fields[key] for key in keys if key in fields}
    return answer


def listed_flags(command):
    """Each flag in a command's help, with its choices, a sample value, or nothing if a switch."""
    flags = {}
    for line in run_command([command, "--help"])[1].splitlines():
        if line.startswith("  -"):
            *names, last = re.split(r"[ ,/]+", line.strip().split("  ")[0])
            if last.startswith("-"):
                flags |= {name: [] for name in (*names, last)}
            else:
                values = last.strip("[]").split("|") if last.startswith("[") else ["1"]
                flags |= dict.fromkeys(names, values)
    return flags
