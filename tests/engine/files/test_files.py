import errno
import json
import os
import subprocess
import sys

import jsonschema
import pytest
from hypothesis import given
from support import AWKWARD_TEXT, DATA, case, runs

from moran_engine import Labelled, Lookdown, MoranError, load, save, shift, simulate
from moran_engine.files import atomic, document_schema, load_document

TABLE = (DATA / "cases" / "targets.csv").read_text("utf-8")
ROWS = [line.split(",") for line in TABLE.splitlines()]
SAVED = DATA / "format-1.moran"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("größe und raum")


def opened(folder, content, name="table.csv"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load(path, Labelled(5, 0.5) if name.endswith("csv") else None)


def joined(rows, delimiter=","):
    return "\n".join(delimiter.join(row) for row in rows)


@given(runs())
def test_a_saved_run_comes_back_whole(folder, run):
    save(run, folder / "a.moran", title=AWKWARD_TEXT, notes='two\nlines "arrows": [')
    document = load_document(folder / "a.moran")
    assert (document.run, document.title) == (run, AWKWARD_TEXT)
    jsonschema.validate(json.loads((folder / "a.moran").read_bytes()), document_schema())


def test_long_conditioned_merged_and_tabled_runs_come_back(folder):
    long = simulate(Labelled(300, 0.001), 1, ancestor=7, targets=(9,))
    for run in (long, shift(long, 3), simulate(Lookdown(5, 1, k=2), 1, winner="B")):
        save(run, folder / "a.moran", notes='"arrows": [[1], [2]]')
        assert load(folder / "a.moran") == run
    save(long, folder / "a.csv")
    assert load(folder / "a.csv", long.model).arrows == long.arrows


def test_format_version_1_opens():
    document = load_document(SAVED)
    assert (document.run.ancestor, document.run.targets, document.run.seed) == (2, (3, 5), 11)
    assert (document.title, document.notes) == ("Größe & <title>", "Two\nlines")
    assert document.view == {"name": "defining", "moment": 3.5, "unused": True}


def test_a_saved_picture_that_holds_only_a_seed_still_gives_the_same_arrows():
    run = load(DATA / "format-1.png")
    assert (run.ancestor, run.targets) == (7, (9,))
    assert (len(run.arrows), run.fixation_time, run.arrows.tail.sum()) == (
        84354,
        279.9443939238108,
        12694116,
    )


@pytest.mark.parametrize(
    "content",
    [
        TABLE.encode("utf-8-sig"),
        TABLE.encode("utf-16"),
        TABLE.encode("utf-16-be"),
        ("Übung für März\n\n" + TABLE).encode("cp1252"),
        ("Занятие 3\n" + TABLE).encode("cp1251"),
        "Arrows by tail head and kind\n" + TABLE,
        "sep=;\n" + joined(ROWS, ";").replace(".", ","),
        joined(ROWS, "\t"),
        joined(ROWS, "  "),
        joined([[f'"{cell.replace(".", ",")}"' for cell in row] for row in ROWS]),
        joined(ROWS, " ,\u00a0").upper(),
        joined([["note", *row[::-1], "x"] for row in ROWS]),
        TABLE.replace("\n", "\r"),
        TABLE + "# the end, at last",
        TABLE.replace("\n", "\r\n,,,\r\n\r\n"),
        TABLE.replace(",3,", ",3.0,"),
        joined([ROWS[0], *ROWS[:0:-1]]),
    ],
)
@pytest.mark.filterwarnings("ignore::moran_engine.MoranWarning")
def test_tables_as_people_save_them(folder, content):
    assert opened(folder, content) == case("targets")[0]


def test_rows_without_times_are_evenly_spaced(folder):
    run = opened(folder, joined([row[1:] for row in ROWS]))
    assert (run.arrows.time.tolist(), run.targets) == (list(range(1, 11)), (3, 5))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (TABLE.replace("0.1,2,3", "0.1,2,6"), "Row 3, column head: .* 1 to N = 5"),
        (TABLE.replace("0.1,2,3", "0.1,2.5,3"), "Row 3, column tail: .*whole number"),
        (TABLE.replace("0.1,", "-1,"), "Row 3, column time"),
        (TABLE.replace("0.1,", "#N/A,"), "Row 3, column time"),
        (TABLE.replace("0.1,", "nan,"), "Row 3, column time"),
        (TABLE.replace("0.1,2,3,selective", "0.1,2,3,fast"), "Row 3, column kind"),
        (TABLE.replace("head", "haed"), "no column head"),
        (TABLE.replace("time", "tail"), "two columns named tail"),
        ("tail,head,kind,time\n1,2,neutral,0,5", "decimal comma"),
        (TABLE.strip()[:-4], "truncated"),
        ("", "empty"),
        ("a,b\n1,2", "not a table of arrows"),
        (b"PK\x03\x04abc", "spreadsheet"),
    ],
)
def test_a_bad_table_names_the_row_the_column_and_the_rule(folder, content, cause):
    with pytest.raises(MoranError, match=cause):
        opened(folder, content)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: text[:-40], "truncated"),
        (lambda text: text.replace('"format_version": 1', '"format_version": 3'), "newer version"),
        (lambda text: text.replace('"size": 5', '"size": "five"'), "model.size"),
        (lambda text: text.replace('"size": 5', '"size": 3'), r"Arrow \d+: .* N = 3"),
        (lambda text: text.replace('"neutral"', '"fast"'), r"Arrow \d+ must be like"),
        (lambda text: text.replace('"title"', "title"), "damaged at line"),
        (lambda text: '{"a": 1}', "not a .moran file"),
        (lambda text: "Dear Ann,", "not a .moran file"),
        (lambda text: TABLE, "needs a model"),
    ],
)
def test_a_bad_document_is_named_as_such(folder, change, cause):
    with pytest.raises(MoranError, match=cause):
        opened(folder, change(SAVED.read_text("utf-8")), "a.moran")


@pytest.mark.parametrize("unnamed", [True, False])
def test_a_full_disk_leaves_the_old_file_and_no_other(tmp_path, monkeypatch, unnamed):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    if not unnamed:
        monkeypatch.setattr(atomic, "_unnamed_file", lambda _folder: None)
    atomic.write_bytes(tmp_path / "a.moran", b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(MoranError, match="No space left"):
        save(simulate(Labelled(5, 1), 1), tmp_path / "a.moran")
    assert [(path.name, path.read_text("utf-8")) for path in tmp_path.iterdir()] == [
        ("a.moran", "old")
    ]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has unnamed files")
def test_a_kill_leaves_the_old_file_and_no_other(tmp_path):
    (tmp_path / "a.moran").write_text("old")
    code = (
        "import os, pathlib\nfrom moran_engine.files.atomic import atomic_write\n"
        "with atomic_write(pathlib.Path('a.moran')) as file:\n"
        "    file.write(b'new'); file.flush(); os.kill(os.getpid(), 9)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == -9
    assert [(path.name, path.read_text("utf-8")) for path in tmp_path.iterdir()] == [
        ("a.moran", "old")
    ]


def test_a_missing_folder_or_file_is_named(tmp_path):
    with pytest.raises(MoranError, match="folder doesn't exist"):
        save(simulate(Labelled(5, 1), 1), tmp_path / "no" / "a.moran")
    with pytest.raises(MoranError, match="no such file"):
        load(tmp_path / "a.moran")
