"""Tables as people and programs write them: read right, or refused with the cause."""

import io
import warnings

import numpy as np
import pytest
from support import DATA, case

from moran_engine import Labelled, MoranError, MoranWarning, load, save, simulate

TABLE = (DATA / "cases" / "targets.csv").read_text("utf-8")
HEADER, *ROWS = (line.split(",") for line in TABLE.splitlines())


@pytest.fixture
def read(tmp_path):
    """The run of a table, and its warnings."""

    def read(text, size=5, name="table.csv"):
        (tmp_path / name).write_bytes(text.encode())
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", MoranWarning)
            run = load(tmp_path / name, Labelled(size, 0.5))
        return run, " ".join(str(warning.message) for warning in caught)

    return read


def table(header, row_format):
    rows = (row_format.format(*row, n=n, i=n - 1, k=row[3][0]) for n, row in enumerate(ROWS, 1))
    return "\n".join([header, *rows]) + "\n"


def saved_by_numpy(**options):
    file = io.StringIO()
    np.savetxt(file, np.array(ROWS), fmt="%s", **options)
    return file.getvalue()


def with_times(*times, delimiter=","):
    rows = [delimiter.join([f'"{time}"', "1", "2", "neutral"]) for time in times]
    return "\n".join([delimiter.join(HEADER), *rows])


CLEAN_TABLES = {
    "R write.table": table('"time" "tail" "head" "kind"', '"{n}" {} {} {} "{}"'),
    "R write.table unquoted": table("time tail head kind", "{n} {} {} {} {}"),
    "R write.table with commas": table('"time","tail","head","kind"', '"{n}",{},{},{},"{}"'),
    "R write.table with tabs": table("time\ttail\thead\tkind", "{n}\t{}\t{}\t{}\t{}"),
    "R write.csv": table('"","time","tail","head","kind"', '"{n}",{},{},{},"{}"'),
    "R write.csv2": table('"";"time";"tail";"head";"kind"', '"{n}";{};{};{};{}').replace(".", ","),
    "pandas to_csv": table(",time,tail,head,kind", "{i},{},{},{},{}"),
    "pandas without index label": table("time,tail,head,kind", "{i},{},{},{},{}"),
    "pandas to_string": table("   time  tail  head       kind", "{i:<3}{:>4}{:>6}{:>6}{:>11}"),
    "markdown": table("| time | tail | head | kind |\n|---:|---|---|:--|", "| {} | {} | {} | {} |"),
    "pandas to_markdown": table("| | time | tail | head | kind |", "| {i} | {} | {} | {} | {} |"),
    "numpy": saved_by_numpy(header="time tail head kind"),
    "numpy with commas": saved_by_numpy(header="time,tail,head,kind", delimiter=","),
    "numpy with two delimiters": saved_by_numpy(header="time tail head kind", delimiter=","),
    "numpy under a title": saved_by_numpy(header="Run 3, seed 12\ntime tail head kind"),
    "aligned by tabs": table("time\t\ttail\thead\tkind", "{}\t{}\t\t{}\t{}"),
    "aligned by tabs and spaces": table("time\ttail\thead\tkind", " {} \t\t{}  {}\t{} "),
    "aligned only later": TABLE.replace(",", "\t").replace("\t5\t", "\t\t5\t"),
    "t": table("t,tail,head,kind", "{},{},{},{}"),
    "parent and offspring": table("Time (s),Parent,Offspring,Type", "{},{},{},{}"),
    "from and to": table("from to type t", "{1} {2} {3} {0}"),
    "source and target": table("event_time;source;target;kind", "{};{};{};{}"),
    "letters for kinds": table("time,tail,head,kind", "{},{},{},{k}"),
    "a truth value": table("time,tail,head,selective", "{},{},{},{k}x")
    .replace("sx", "TRUE")
    .replace("nx", "FALSE"),
}


@pytest.mark.parametrize("name", CLEAN_TABLES)
def test_a_table_as_a_program_writes_it_is_read_without_a_warning(read, name):
    assert read(CLEAN_TABLES[name]) == (case("targets")[0], "")


@pytest.mark.parametrize("name", ["a.dat", "a.tab", "arrows", "a.moran", "a.toml", "a.svg"])
def test_a_table_is_judged_by_its_content(read, name):
    assert read(TABLE, name=name) == (case("targets")[0], "")


def test_a_column_named_t_orders_the_arrows(read):
    run, _ = read("t,tail,head,kind\n0.9,3,1,neutral\n0.2,2,3,selective\n")
    assert list(run.arrows) == [(0.2, 2, 3, "selective"), (0.9, 3, 1, "neutral")]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (table("Zeit,tail,head,kind", "{},{},{},{}"), "'Zeit'. No column is named time"),
        (table(",tail,head,kind", "{},{},{},{}"), "number 1, which has no name. No column"),
        (table("tail head kind", "{} {} {} {}"), "number 1, which has no name. No column"),
        (table("tail,head,kind", "{1},{2},{3},{0}"), "number 4, which has no name. No column"),
        (table("time,t,tail,head,kind", "{},{n},{},{},{}"), "not used: 't'."),
        (table("time tail head kind note", "{} {} {} {} a"), "not used: 'note'."),
        (table("time,tail,head,kind,a,b", '{},{},{},{},"two\nlines",1'), "not used: 'a'; 'b'."),
    ],
)
def test_a_column_that_is_not_read_is_named(read, text, words):
    run, warning = read(text)
    assert run.targets == (3, 5)
    assert words in warning


@pytest.mark.parametrize(
    ("times", "delimiter", "expected"),
    [
        (["0,250", "1,5"], ",", [0.25, 1.5]),
        (["1,000", "0,5"], ",", [0.5, 1]),
        (["1,000", "999.5"], ",", [999.5, 1000]),
        (["1,000", "2,000,000"], ",", [1000, 2e6]),
        (["1.000", "1.200,5"], ";", [1000, 1200.5]),
        (["1 000,5", "1’200.5"], ";", [1000.5, 1200.5]),
        (["1.125", "2"], ";", [1.125, 2]),
        (["1.125", "999"], ",", [1.125, 999]),
    ],
)
def test_the_rest_of_the_table_settles_the_decimal_mark(read, times, delimiter, expected):
    assert read(with_times(*times, delimiter=delimiter))[0].arrows.time.tolist() == expected


def test_positions_with_a_thousands_mark(read):
    text = 'tail,head,kind\n"1,000",2,neutral\n'
    with pytest.raises(MoranError, match=r"column tail: .* could mean 1 or 1000"):
        read(text, size=2000)
    assert read(text + '"1,234",2,neutral', size=2000)[0].arrows.tail.tolist() == [1000, 1234]


def with_note(*notes):
    rows = [",".join([*row, note]) for row, note in zip(ROWS, [*notes, *[""] * 10], strict=False)]
    return "\n".join(["time,tail,head,kind,note", *rows])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (with_times("1,000", "999"), "Row 2, column time: .* could mean 1 or 1000"),
        (with_times("12,500", "0.5", "0,5"), "could mean 12.5 or 12500"),
        (with_times("999", "1.000", delimiter=";"), "Row 3, .* could mean 1 or 1000"),
        (with_note('"first'), "Row 2: a quote is opened and not closed"),
        (with_note("", '"second', "", '"fourth'), "Row 3: a quote is opened and not closed"),
        (TABLE.replace("\n", '\n# a,"b\n', 1), "Row 2: a quote is opened and not closed"),
        (with_note('"first') + "\n9,1,2,neutral" * 20_000, "Row 2: a quote is opened"),
        ("time,tail,head,kind\n1,5,2,3,neutral\n2,5,3,1,neutral", "time 1.5, or a row name"),
        ("time,tail,head,kind\n1,2,3,neutral\n2,5,3,1,neutral", "Row 3, column time: a decimal"),
        ("tail,head,kind\n0,1,neutral", "count from 1, not from 0"),
        ("tail,head,kind\n2,1,1", "could mean either"),
        ("from,parent,to,kind\n1,1,2,neutral", "two columns for the tail: from, parent"),
        ("0.1,1,2,neutral\n" + TABLE, "Row 1 is an arrow above the header"),
        (TABLE + ",,,,0.5,1,2,neutral", "Row 12: its cells don't stand under"),
        ("kind time tail head id\nneutral 1 2 3 4\nneutral 2 3 4", "Row 3 has 4 cells for 5"),
        (TABLE + "9" * 200_000, "limit for a table's row"),
        ("title\n" * 200 + TABLE, "first 200 rows"),
    ],
    ids=lambda value: value[:30],
)
def test_a_table_that_could_be_misread_is_refused(read, text, cause):
    with pytest.raises(MoranError, match=cause):
        read(text)


def test_a_tsv_file_is_written_with_tabs(tmp_path):
    run = simulate(Labelled(5, 0.5), 1)
    save(run, tmp_path / "a.TSV")
    assert (tmp_path / "a.TSV").read_text("utf-8").startswith("time\ttail\thead\tkind\n")
    assert "," not in (tmp_path / "a.TSV").read_text("utf-8")
    assert load(tmp_path / "a.TSV", run.model).arrows == run.arrows
