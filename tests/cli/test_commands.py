import json
import os
import signal
import subprocess
import sys

import pytest
from support import CASES, DATA

from moran_engine import ExactLaws, Labelled, load, sample, simulate
from moran_gui.cli import display, main

PROGRAM = [sys.executable, str(DATA.parent.parent / "main.py")]
TARGETS = f"{DATA / 'cases' / 'targets.csv'}"


def modules_loaded_by(*arguments):
    code = "import sys; from moran_gui.cli import main; assert main() == 0; print(*sys.modules)"
    command = [sys.executable, "-c", code, *arguments]
    root = {"PYTHONPATH": str(DATA.parent.parent)}
    done = subprocess.run(command, env=os.environ | root, capture_output=True, check=True)
    return done.stdout.decode(errors="replace").split()


@pytest.fixture
def moran(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line, *files):
        status = main([*line.split(), *map(str, files)])
        out, err = capsys.readouterr()
        assert status == 0, err
        return json.loads(out) if "--json" in line else out

    return run


@pytest.mark.parametrize("name", CASES)
def test_inspect_gives_the_worked_answers(moran, name):
    answers = json.loads((DATA / "cases" / f"{name}.json").read_text("utf-8"))
    result = moran(f"inspect --json {answers.pop('flags')}", DATA / "cases" / f"{name}.csv")
    result |= {key: [arrow[key] for arrow in result["arrows"]] for key in ("used", "role")}
    assert {key: result[key] for key in answers} == answers


def test_simulate_stores_the_seed_that_it_chose(moran):
    shown = moran("simulate -N 6 --sigma 1,5 -o größe.moran")
    run = load("größe.moran")
    assert f"seed {run.seed}," in shown
    assert run == simulate(Labelled(6, 0.25), run.seed)
    assert "defining" in moran("inspect größe.moran") or run.ancestor == 6


def test_conditioning_transforming_and_tracing(moran):
    moran("simulate -N 60 -s 1 --seed 1 --ancestor 57 --targets 58,60 -o a.moran")
    assert moran("inspect a.moran --json")["targets"] == [58, 60]
    moran("transform a.moran --shift 5 -o b.moran")
    shifted = moran("inspect b.moran --json")
    assert (shifted["ancestor"], shifted["targets"], shifted["arrows"][0]["kind"]) == (
        2,
        None,
        "merged",
    )
    assert moran("ancestry a.moran --of 2,5 --json")["ancestors"] == [57]
    moran("simulate --model two-type -N 6 -s 1 -k 5 --winner B -o c.moran")
    assert moran("transform c.moran --reflect -o d.moran --json")["winner"] == "A"


def test_a_saved_run_can_be_read_in_another_model(moran):
    moran("simulate -N 8 -s 0.25 --seed 1 -o a.moran")
    assert moran("inspect a.moran --model two-type -k 2 --json")["winner"] == "B"
    assert moran("inspect a.moran --model two-type -k 3 --json")["winner"] == "A"


def test_an_unfinished_table_has_nulls(moran, tmp_path):
    (tmp_path / "a.csv").write_text("tail,head,kind\n1,2,neutral\n")
    result = moran("inspect a.csv -N 3 -s 1 --json")
    assert [result[key] for key in ("fixation_time", "ancestor", "targets", "winner")] == [None] * 4
    assert result["final"] == [1, 1, 3]


def test_theory_sample_and_construct(moran):
    laws = moran("theory -N 8 --sigma 2 --json")
    assert laws["fixation"] == ExactLaws(8, 0.25).fixation.tolist()
    assert laws["mean_time_given_fixation"][0] is None
    tally = moran("sample -N 8 -s 0.25 --runs 1e3 --seed 1 --workers 3 --json")
    assert tally["targets"] == sample(Labelled(8, 0.25), 1000, 1).targets.tolist()
    assert (
        sum(moran("sample --model lookdown -N 8 -s 1 -k 2 --runs 50 --json")["wins"].values()) == 50
    )
    assert moran("sample -N 8 -s 1 --runs 50 --method construction --json")["mean_time"] is None
    assert "0.240319" in moran("sample -N 8 -s 0.25 --runs 100")
    assert "0.240319" in moran("theory -N 8 -s 0.25")
    last = moran("construct -N 9 --draws 6,8,3 --json")["steps"][-1]
    assert last == {"ancestor": 3, "targets": [6, 8], "case": "b"}
    assert moran("construct -N 9 -s 1 --seed 4") == moran("construct -N 9 -s 1 --seed 4")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("simulate -N 5 -s -0.5 -o a.moran", "type B with s = 1/r - 1"),
        ("simulate -N 5 -s nan -o a.moran", "finite"),
        ("simulate -N 2001 -s 1 -o a.moran", "2,000"),
        ("simulate -N 5 -s 1 --sigma 1 -o a.moran", "not both"),
        ("simulate -N 5 -o a.moran", "-s or --sigma"),
        ("simulate -N 5 -s 1 -k 2 -o a.moran", "two-type"),
        ("simulate --model reduced -N 5 -s 1 -k 6 -o a.moran", "between 0 and 5"),
        ("simulate -N 5 -s 1 --ancestor 3 --targets 2 -o a.moran", "right of the ancestor"),
        ("simulate -N 5 -s 1 -o no/a.moran", "folder"),
        ("sample -N 10001 -s 1 --runs 1", "10,000"),
        ("sample -N 5 -s 1 --runs 0", "number of runs"),
        ("theory -N 1000001 -s 1", "1,000,000"),
        ("theory -N 0 --sigma 1", "N must be"),
        ("construct -N 5 --draws 2,2", "twice"),
        ("inspect missing.moran", "no such file"),
        ("inspect TABLE", "needs a model"),
        ("transform TABLE -N 5 -s 1 --reflect -o a.moran", "can't be reflected"),
        ("transform TABLE -N 5 -s 1 -o a.moran", "either"),
        ("ancestry TABLE -N 5 -s 1 --of 6", "between 1 and 5"),
        ("ancestry TABLE -N 5 -s 1 --of ,", "empty"),
        ("export TABLE -N 5 -s 1 -o a.jpg", ".svg"),
        ("export TABLE -N 5 -s 1 --dpi 4800 --width 100 -o a.png", "limit"),
        ("export TABLE -N 5 -s 1 --seconds 601 -o a.gif", "600"),
        ("simulat", "No such command"),
        ("-N 3000", "2,000"),
    ],
)
def test_bad_input_gets_status_2_and_one_message(capsys, tmp_path, monkeypatch, line, cause):
    monkeypatch.chdir(tmp_path)
    assert main([TARGETS if word == "TABLE" else word for word in line.split()]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n"), list(tmp_path.iterdir())) == ("", 1, [])
    assert cause in err


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack these")
def test_a_missing_display_or_library_is_named(capsys, monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    assert main([]) == 2
    assert "no display" in capsys.readouterr().err
    monkeypatch.setitem(display.FOR_QT, "libmissing.so.1", "libmissing1")
    assert main(["export", TARGETS, "-N", "5", "-s", "1", "-o", "a.png"]) == 2
    assert "apt-get install libmissing1" in capsys.readouterr().err


def test_only_export_loads_qt_and_it_needs_no_display(tmp_path):
    code = (
        "import sys; from moran_gui.cli import main\n"
        "main('simulate -N 4 -s 1 -o a.moran'.split()); assert 'PySide6' not in sys.modules\n"
        "sys.exit(main('export a.moran -o a.pdf'.split()))"
    )
    bare = {k: v for k, v in os.environ.items() if k not in ("QT_QPA_PLATFORM", "DISPLAY")}
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=bare, check=True)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGINT to send")
def test_ctrl_c_prints_a_partial_tally():
    line = ["sample", "-N", "50", "-s", "0.1", "--runs", "1e12", "--json"]
    with subprocess.Popen(
        [*PROGRAM, *line],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        # A test runner in the background passes on that it ignores Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        process.stderr.read(1)
        process.send_signal(signal.SIGINT)
        tally = json.loads(process.communicate()[0])
    assert (process.returncode, tally["partial"]) == (130, True)
    assert sum(tally["ancestor"]) == tally["runs"] > 0


@pytest.mark.parametrize("suffix", [".svg", ".tex", ".csv", ".nwk"])
def test_only_raster_pdf_and_film_need_qt(moran, suffix):
    moran("simulate -N 5 -s 1 --seed 1 -o a.moran")
    assert "PySide6" not in modules_loaded_by("export", "a.moran", "-o", f"a{suffix}")


@pytest.mark.parametrize(
    ("line", "spared"),
    [
        ("--help", "numpy"),
        ("--version", "numpy"),
        ("theory -N 100 -s 0.1", "numba"),
        ("simulate -N 20 -s 0.1 --seed 1 -o a.moran", "numba"),
    ],
)
def test_a_light_command_loads_nothing_heavy(line, spared, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert spared not in modules_loaded_by(*line.split())
