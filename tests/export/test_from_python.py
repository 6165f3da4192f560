"""`draw` and `chart`, in a script, on a server and in a notebook."""

import os
import subprocess
import sys
from pathlib import Path
from typing import get_type_hints
from xml.etree import ElementTree

import numpy as np
import pytest

from moran_engine import Labelled, MoranError, MoranWarning, sample, save, simulate
from moran_gui import chart, draw
from moran_gui.cli import main
from moran_gui.cli.exporting import export
from moran_gui.export.keywords import ChartKeywords, DrawKeywords

MODEL = Labelled(6, 0.6)
RUN = simulate(MODEL, 797)
NOTEBOOK = Path(__file__).parents[2] / "docs" / "figures.ipynb"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(RUN, "run.moran")


@pytest.mark.filterwarnings("ignore::moran_engine.MoranWarning")
@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({"view": "defining", "style": "paper"}, "--view defining --style paper"),
        (
            {"view": "cyclic", "shift": np.int64(2), "width": 15},
            "--view cyclic --shift 2 --width 15",
        ),
        ({"view": "asg", "of": [2, 5], "time": "right"}, "--view asg --of 2,5 --time right"),
        ({"view": "reflection", "k": 4, "size": "page"}, "--view reflection -k 4 --size page"),
        ({"even": False, "start": 0.5, "until": 2}, "--true-time --from 0.5 --until 2"),
        ({"steps": True, "title": "A $x$", "height": None}, "--steps --title A_$x$"),
    ],
)
def test_draw_writes_what_the_command_writes(keywords, flags):
    words = [word.replace("_", " ") for word in flags.split()]
    assert main(["export", "run.moran", *words, "-o", "a.tex"]) == 0
    for source in (RUN, "run.moran"):
        draw(source, **keywords).save("b.tex")
        assert Path("b.tex").read_bytes() == Path("a.tex").read_bytes()


@pytest.mark.parametrize("name", ["ancestor", "convergence", "line-count"])
def test_a_tally_is_charted_as_the_command_charts_it(name):
    assert main(["export", "run.moran", "--chart", name, "--runs", "300", "-o", "a.csv"]) == 0
    chart(sample(MODEL, runs=300, seed=797), name).save("b.csv")
    chart(RUN, name, runs=300).save("c.csv")
    assert len({Path(f"{one}.csv").read_text("utf-8") for one in "abc"}) == 1


def test_every_option_of_the_command_is_a_keyword():
    export.make_context("export", ["a.moran", "-o", "a.svg"])
    flags = {one.name.removesuffix("_cm").removeprefix("page_") for one in export.params}
    flags -= {"file", "output", "as_json", "chart", "worksheet"}
    flags -= {"name", "selection", "sigma", "types", "mutation", "theta", "beneficial"}
    assert flags == {*get_type_hints(DrawKeywords), *get_type_hints(ChartKeywords)}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: draw(RUN, veiw="asg"), "no option 'veiw'. Did you mean view?"),
        (lambda: draw(RUN, view="tree"), "view must be one of plain"),
        (lambda: draw(RUN, size="a4"), "size must be one of column"),
        (lambda: draw(RUN, width="wide"), "width must be a number"),
        (lambda: draw(RUN, marks="no"), "marks must be True or False"),
        (lambda: draw(RUN, view="asg", of=[9]), "9"),
        (lambda: draw(MODEL), "must be a run"),
        (lambda: draw(RUN).save("a.docx"), "Can't tell the format"),
        (lambda: chart(RUN, "pie"), "chart must be one of run"),
        (lambda: chart(sample(MODEL, runs=5, seed=1), "run"), "give it a run"),
        (lambda: chart(sample(MODEL, runs=5, seed=1), "ancestor", runs=9), "leave out runs"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(MoranError, match=words):
        call()


def test_nothing_is_passed_over_in_silence():
    with pytest.warns(MoranWarning, match="shift has no effect in the plain view"):
        draw(RUN, shift=2)
    with pytest.warns(MoranWarning, match="Left out for lack of room"):
        draw(RUN, view="cyclic", width=5, height=5).save("a.svg")


def test_figures_share_no_ids_in_a_notebook():
    for figure in (draw(RUN), chart(RUN, "ancestor", runs=10)):
        root = ElementTree.fromstring(figure._repr_svg_())
        assert len(root.findall(".//{*}text")) > 10 and not root.findall(".//*[@id]")


def test_svg_and_tikz_need_no_qt():
    code = """
import sys
sys.modules["PySide6"] = sys.modules["pyqtgraph"] = None
from moran_engine import Labelled, sample, simulate
from moran_gui import chart, draw
for suffix in ("svg", "tex"):
    draw(simulate(Labelled(5, 0.5), 1), view="cyclic").save(f"a.{suffix}")
    draw(simulate(Labelled(300, 0.5), 1)).save(f"b.{suffix}")
    chart(sample(Labelled(5, 0.5), runs=9, seed=1), "joint").save(f"c.{suffix}")
"""
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    subprocess.run(
        [sys.executable, "-c", code],
        check=True,
        env=bare | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )
    assert len([*Path().glob("?.svg"), *Path().glob("?.tex")]) == 6


def test_the_example_notebook_runs_and_shows_its_figures(tmp_path):
    nbclient, nbformat = map(pytest.importorskip, ("nbclient", "nbformat"))
    notebook = nbformat.read(NOTEBOOK, 4)
    nbclient.execute(notebook, cwd=str(tmp_path))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output for output in outputs if output.get("name") == "stderr"] == []
    assert sum("image/svg+xml" in output.get("data", {}) for output in outputs) == 4
    assert (tmp_path / "figure.tex").exists()
