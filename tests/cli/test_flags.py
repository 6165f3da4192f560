"""Every flag is used or named, and what a command says of its work is true."""

import csv
import io
import json
import os
import subprocess
import sys
import tracemalloc
from xml.etree import ElementTree

import pytest

from moran_engine import Labelled, Lookdown, TwoType, construct, load, save, simulate
from moran_engine.files import load_document
from moran_gui.charts import CHARTS
from moran_gui.cli import main
from moran_gui.cli.exporting import export

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture
def moran(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(simulate(Labelled(6, 0.6), 797), "labels.moran")
    save(simulate(TwoType(8, 0.25, k=5), 1), "types.moran")

    def run(line, *words, status=0):
        assert main([*line.split(), *words]) == status
        return capsys.readouterr()

    return run


def svg_texts(name):
    return ["".join(text.itertext()) for text in ElementTree.parse(name).findall(".//{*}text")]


EXPORT_FLAGS = {
    "view": "--view defining",
    "shift": "--shift 2",
    "of": "--of 2,3",
    "layout": "--layout untangled",
    "draws": "--draws 3,1",
    "even": "--true-time",
    "unused": "--unused",
    "merged": "--merged",
    "marks": "--no-marks",
    "title": "--title Drift",
    "style": "--style paper",
    "extent": "--extent visible",
    "start": "--from 0.5",
    "until": "--until 1",
    "width_cm": "--width 12",
    "height_cm": "--height 12",
    "legend": "--no-legend",
    "caption": "--caption",
    "dpi": "--dpi 50",
    "pixels": "--pixels 200",
    "transparent": "--transparent",
    "standalone": "--standalone",
    "seconds": "--seconds 0.3",
    "film_size": "--film-size 200x120",
    "runs": "--runs 7",
    "log": "--log",
    "page_size": "--size column",
    "time": "--time right",
    "parameters": "--parameters",
    "steps": "--steps",
    "step_by": "--step-by events",
    "end_pause": "--end-pause 1",
    "once": "--once",
    "this_run": "--this-run",
    "verdict": "--verdict",
    "plot": "--plot 1",
}


def test_the_list_of_export_flags_is_complete():
    others = {"file", "output", "as_json", "chart", "worksheet"}
    # A slider that the chart lacks is refused, and a single tree is one already.
    others |= {"sliders", "one_tree"}
    others |= {
        "name",
        "size",
        "selection",
        "sigma",
        "k",
        "types",
        "mutation",
        "theta",
        "beneficial",
    }
    export.make_context("export", ["a.moran", "-o", "a.svg"])
    assert {parameter.name for parameter in export.params} == others | set(EXPORT_FLAGS)


@pytest.mark.parametrize(
    "output",
    [
        "a.svg",
        "a.tex",
        "a.tex --view cyclic",
        "a.tex --view asg",
        "a.tex --view construction",
        "a.csv",
        "a.moran",
        "a.nwk",
        "a.tex --chart ancestor",
        "a.tex --chart series",
        "a.csv --chart run",
    ],
)
def test_each_flag_changes_the_export_or_is_named(moran, tmp_path, output):
    def exported(flag=""):
        warnings = moran(f"export labels.moran -o {output} {flag}").err
        return (tmp_path / output.split()[0]).read_bytes(), warnings

    plain, warnings = exported()
    assert warnings == ""
    for flag in EXPORT_FLAGS.values():
        data, warnings = exported(flag)
        assert data != plain or flag.split()[0] in warnings, flag


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("export labels.moran --transparent --seconds 0.2 -o a.gif", "--transparent has no effect"),
        ("export labels.moran --dpi 50 --pixels 99 -o a.png", "--dpi has no effect beside"),
        ("export labels.moran --worksheet --style slides -o a.pdf", "--style has no effect"),
        ("export labels.moran --from 1 --extent whole -o a.svg", "--from has no effect"),
        ("simulate -N 5 -s 1 -o z.nwk", "z.nwk is a .moran file"),
        ("construct -N 5 --draws 2 --seed 3", "--seed has no effect"),
        ("ancestry labels.moran --of 2 --of 5", "--of is given 2 times"),
    ],
)
def test_a_flag_without_effect_gets_one_warning(moran, line, words):
    _progress, warning = moran(line).err.split("moran: warning: ")
    assert words in warning


def test_an_ambiguous_number_is_refused_with_both_readings(moran):
    assert "could mean 1 or 1000" in moran("theory -N 2000 --sigma 1,000", status=2).err


@pytest.mark.parametrize(
    ("line", "k"),
    [("types.moran", 5), ("types.moran -k 6", 6), ("labels.moran -k 4", 4), ("labels.moran", 2)],
)
def test_three_models_are_compared_at_the_given_k(moran, line, k):
    moran(f"export {line} --view comparison -o a.svg")
    assert f"A, or labels ≤ {k}" in svg_texts("a.svg")


def test_the_note_counts_the_arrows_that_another_model_needs(moran):
    note = json.loads(moran("export types.moran --view comparison --json -o a.svg").out)["note"]
    before, after = (len(load(name).arrows) for name in ("types.moran", "a.svg"))
    assert after > before
    assert f"the same {before} arrows and {after - before} more" in note


@pytest.mark.parametrize("chart", ["", "--chart ancestor --runs 10"])
@pytest.mark.parametrize(
    ("title", "shown"),
    [(r"$\sigma = 2$", "σ = 2"), ("$5 to $10", "$5 to $10"), (r"$\x$ $s$", r"$\x$ $s$")],
)
def test_a_title_is_shown_with_its_mathematics(moran, chart, title, shown):
    moran(f"export labels.moran {chart} -o a.svg --title", title)
    assert shown in svg_texts("a.svg")


@pytest.mark.parametrize("name", ["a.moran", "a.svg"])
def test_an_export_up_to_a_time_reopens(moran, tmp_path, name):
    moran(f"export labels.moran --unused --until 1 -o {name}")
    document = load_document(tmp_path / name)
    assert document.run.count_at(1) == int(document.view["moment"])


@pytest.mark.parametrize(
    "chart", [name for name, one in CHARTS.items() if one.fits(Lookdown(8, 0.25, types="ABBBBBBB"))]
)
def test_no_chart_claims_a_law_for_a_lookdown_from_given_types(moran, tmp_path, chart):
    save(simulate(Lookdown(8, 0.25, types="ABBBBBBB"), 1), "a.moran")
    line = f"export a.moran --chart {chart} -o"
    if chart in ("series", "limit"):
        assert "No exact law" in moran(line, "a.csv", status=2).err
        return
    moran(line, "a.csv")
    moran(line, "a.svg")
    assert "exact" not in next(csv.reader(io.StringIO((tmp_path / "a.csv").read_text("utf-8"))))
    assert not {"exact", "exact mean", "Kimura", "neutral"} & set(svg_texts("a.svg"))


def test_a_long_construction_prints_in_step_with_its_draws(moran):
    out = moran("construct -N 10000 -s 1000 --seed 1").out
    assert len(out) < 200 * 10_000
    assert "limit for --json" in moran("construct -N 10000 -s 1000 --json", status=2).err
    draws = list(range(60, 0, -2))
    out = moran("construct -N 60 --draws", ",".join(map(str, draws))).out
    assert out.endswith(", ".join(map(str, construct(60, draws)[-1].targets)) + "\n")


def test_inspect_streams_its_json(tmp_path, monkeypatch):
    def peak(*words):
        with (tmp_path / "out").open("w", encoding="utf-8") as file:
            monkeypatch.setattr(sys, "stdout", file)
            tracemalloc.start()
            assert main([*words, str(tmp_path / "a.moran"), "--json"]) == 0
            most = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        return most

    run = simulate(Labelled(400, 0), 1)
    save(run, tmp_path / "a.moran")
    loading = peak("ancestry", "--of", "1")
    assert peak("inspect") < 1.5 * loading
    arrows = json.loads((tmp_path / "out").read_bytes())["arrows"]
    assert [arrow["role"] for arrow in arrows] == list(run.roles)


def test_json_is_utf8_whatever_the_code_page(tmp_path):
    save(simulate(Labelled(3, 1), 1), tmp_path / "a.moran", title="Größe σ Дрейф")
    code = "import sys; from moran_gui.cli import main; sys.exit(main())"
    done = subprocess.run(
        [sys.executable, "-c", code, "inspect", str(tmp_path / "a.moran"), "--json"],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        check=True,
    )
    assert json.loads(done.stdout.decode("utf-8"))["title"] == "Größe σ Дрейф"
