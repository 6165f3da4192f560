"""Running a command, and reading back what is promised of the file that it writes."""

import contextlib
import csv
import io
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageSequence
from release_answers import describe_run, digest, near

from moran_engine import load
from moran_gui.cli import main

LAYER_DEFAULTS = {
    "even": True,
    "unused": False,
    "merged": False,
    "marks": True,
    "gather": True,
    "no_spoilers": False,
    "split": False,
}
CENTIMETRES = {"cm": 1, "mm": 0.1, "in": 2.54, "pt": 2.54 / 72, "px": 2.54 / 96, "": 2.54 / 96}


def run_command(words):
    """The exit status, and what went to standard output."""
    output = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True)
    with contextlib.redirect_stdout(output):
        status = main([str(word) for word in words])
    return status, output.buffer.getvalue().decode("utf-8")


def value_of(words, flag):
    return words[words.index(flag) + 1] if flag in words else None


def describe_document(path):
    """The run, title, notes and view of a .moran file."""
    fields = json.loads(Path(path).read_text("utf-8"))
    view = LAYER_DEFAULTS | fields.get("view", {})
    if not view["split"] and view.get("name") != "comparison":
        # It is stored with every view, but means nothing in the others.
        view.pop("k", None)
    return {
        "run": describe_run(load(path)),
        "title": fields.get("title", ""),
        "notes": fields.get("notes", ""),
        "view": view,
    }


def reopened(path):
    """What a run or a picture holds, once it has been opened and saved again."""
    status, _ = run_command(["export", path, "-o", "reopened.moran"])
    assert status == 0
    return describe_document("reopened.moran")


def _asked_size(words, width, height):
    sides = {"--width": width, "--height": height}
    return {flag: round(cm, 1) for flag, cm in sides.items() if flag in words}


def _svg(path, words):
    root = ElementTree.parse(path).getroot()
    sides = [re.fullmatch(r"([\d.]+)(\w*)", root.get(side)) for side in ("width", "height")]
    size = _asked_size(words, *(float(side[1]) * CENTIMETRES[side[2]] for side in sides))
    texts = ("".join(one.itertext()) for one in root.findall(".//{*}text"))
    answer = {"root": root.tag, "cm": size}
    if title := value_of(words, "--title"):
        answer["shows the title"] = title in " ".join(texts)
    return answer


def _png(path, words):
    with Image.open(path) as image:
        answer, (width, height) = {"format": image.format}, image.size
        colours = image.convert("RGBA")
    answer["blank"] = colours.getcolors(1) is not None
    answer["transparent"] = colours.getchannel("A").getextrema()[0] == 0
    if "--pixels" in words:
        return answer | {"pixels": width}
    per_cm = float(value_of(words, "--dpi") or 300) / 2.54
    return answer | {"cm": _asked_size(words, width / per_cm, height / per_cm)}


def _pdf(path, words):
    data = path.read_bytes()
    box = re.search(rb"/MediaBox\s*\[([^\]]+)\]", data)[1].split()
    return {
        "whole": data.startswith(b"%PDF-") and data.rstrip().endswith(b"%%EOF"),
        "pages": len(re.findall(rb"/Type\s*/Page\b", data)),
        "cm": _asked_size(words, *(float(side) * CENTIMETRES["pt"] for side in box[2:])),
    }


def _tikz(path, _words):
    text = re.sub(r"(?m)^\s*%.*", "", path.read_text("utf-8"))
    parts = (r"\documentclass", r"\begin{tikzpicture}", r"\end{tikzpicture}", r"\end{document}")
    return {part: part in text for part in parts}


def _gif(path, _words):
    with Image.open(path) as image:
        durations = [frame.info["duration"] for frame in ImageSequence.Iterator(image)]
        answer = {"format": image.format, "size": image.size}
    return answer | {"moves": len(durations) > 1, "seconds": round(sum(durations) / 1000, 1)}


def _mp4(path, _words):
    frames = pytest.importorskip("imageio_ffmpeg").read_frames(str(path))
    about = next(frames)
    pictures = list(frames)
    seconds = round(len(pictures) / about["fps"], 1)
    return {"size": about["size"], "moves": len(set(pictures)) > 1, "seconds": seconds}


def _cell(text):
    try:
        return None if text.lower() in ("", "nan") else float(text)
    except ValueError:
        return text


def _csv(path, words):
    rows = list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig"))))
    columns = {name: [_cell(row[name]) for row in rows] for name in rows[0]}
    if "--chart" in words:
        # Some of a chart's numbers are differences, so their tails hold rounding error.
        return near(columns, absolute=1e-12)
    return {name: digest(column) for name, column in columns.items()}


def _newick(path, _words):
    return path.read_text("utf-8").splitlines()


def _tree_sequence(path, _words):
    trees = pytest.importorskip("tskit").load(path)
    return {
        "samples": trees.samples(),
        "times": near(trees.nodes_time, absolute=1e-12),
        "nodes": [node.metadata for node in trees.nodes()],
        "edges": [[edge.parent, edge.child] for edge in trees.edges()],
        "software": json.loads(trees.provenance(0).record)["software"]["name"],
    }


READERS = {
    ".svg": _svg,
    ".png": _png,
    ".pdf": _pdf,
    ".tex": _tikz,
    ".tikz": _tikz,
    ".gif": _gif,
    ".mp4": _mp4,
    ".csv": _csv,
    ".nwk": _newick,
    ".newick": _newick,
    ".trees": _tree_sequence,
}


def describe_output(words):
    """The file that the command with these words has written."""
    path = Path(value_of(words, "-o") or value_of(words, "--output"))
    if path.suffix == ".moran" and words[0] == "export":
        return describe_document(path)
    if path.suffix == ".moran":
        return describe_run(load(path))
    answer = {"content": READERS[path.suffix](path, words)}
    if path.suffix in (".svg", ".png") and "--chart" not in words:
        answer["reopened"] = reopened(path)
    return answer
