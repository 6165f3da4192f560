"""A run with marks, in every view that has meaning for it and in every format."""

import pytest
from support import DATA

from moran_engine import TwoType, load, save, simulate
from moran_gui.cli import main

pytestmark = pytest.mark.usefixtures("qapp")
SAVED = DATA / "format-2.moran"
VIEWS = ("plain", "killed", "pruned", "genealogy")


def exported(source, path, *flags):
    assert main(["export", str(source), "-o", str(path), *flags]) == 0
    return path


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("suffix", ["svg", "png", "html"])
def test_a_picture_holds_the_whole_run(tmp_path, view, suffix):
    assert load(exported(SAVED, tmp_path / f"a.{suffix}", "--view", view)) == load(SAVED)


@pytest.mark.parametrize(
    ("suffix", "start"), [("pdf", b"%PDF"), ("tex", b"%"), ("gif", b"GIF"), ("pptx", b"PK")]
)
def test_the_pruned_graph_is_written_in_the_other_formats(tmp_path, suffix, start):
    flags = ["--seconds", "1"] if suffix == "gif" else ["--steps"]
    path = exported(SAVED, tmp_path / f"a.{suffix}", "--view", "pruned", *flags)
    assert path.read_bytes().startswith(start)


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("size", [1, 30, 300])
def test_long_runs_and_a_single_line_are_drawn_both_ways(tmp_path, view, size):
    run = simulate(TwoType(size, 0.1, mutation=0.05), 1, duration=30)
    save(run, tmp_path / "run.moran")
    for time in ("down", "right"):
        path = exported(tmp_path / "run.moran", tmp_path / "a.svg", "--view", view, "--time", time)
        assert load(path) == run


def test_a_saved_picture_of_format_version_2_opens_whole():
    assert load(SAVED.with_suffix(".svg")) == load(SAVED)
