"""The examples in the README and the manual run, and their links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

import moran_engine
from moran_engine import Labelled, load
from moran_engine.models import MODELS
from moran_gui.charts import CHARTS
from moran_gui.cli import main
from moran_gui.diagram.details import Detail
from moran_gui.export.formats.registry import FORMATS
from moran_gui.lessons.facts import all_facts
from moran_gui.lessons.lesson import read_lesson
from moran_gui.lessons.schema import Controls, Means, step_schema
from moran_gui.views import VIEWS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text("utf-8")
    for language, code in re.findall(r"```(\w+)\n(.*?)```", text, re.S):
        if language == "console":
            for line in code.splitlines():
                assert main(shlex.split(line.removeprefix("$ moran"))) == 0, line
        elif language == "python":
            exec(code, {})
        elif language == "toml":
            assert read_lesson(code).step(0).question
        elif language in ("json", "csv"):
            path = tmp_path / ("a.csv" if language == "csv" else "a.moran")
            path.write_text(code, "utf-8")
            assert load(path, Labelled(3, 0.5)).targets == (3,)
    for target in re.findall(r"\]\((?!https://)([^)#]+)", text):
        assert (page.parent / target).exists(), target


def test_the_public_names_and_the_facts_are_documented():
    commands, lessons = (
        (ROOT / "docs" / name).read_text("utf-8") for name in ("commands.md", "writing-lessons.md")
    )
    assert [name for name in moran_engine.__all__ if f"`{name}" not in commands] == ["__version__"]
    assert [name for name in all_facts() if f"`{name}" not in lessons] == []
    fields = [*step_schema()["properties"], *Detail, *Controls, *Means]
    assert [name for name in fields if f"`{name}`" not in lessons] == []
    assert f"version: {moran_engine.__version__}" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_every_format_view_and_model_is_documented():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    assert [
        name for name in (*FORMATS, *VIEWS, *MODELS, *CHARTS) if f"`{name}`" not in manual
    ] == []


def test_the_example_of_a_view_works(monkeypatch, tmp_path):
    code = re.search(r"```py\n(.*?)```", (ROOT / "docs/architecture.md").read_text("utf-8"), re.S)[
        1
    ]
    module = {"__name__": "moran_gui.views.hits", "__package__": "moran_gui.views"}
    exec(code, module)
    monkeypatch.setitem(VIEWS, "hits", module["HitsView"]())
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split("simulate -N 5 -s 0 --seed 1 -o a.moran")) == 0
    assert main(shlex.split("export a.moran --view hits --hit 2 -o a.svg")) == 0
    hits = sum(arrow.head == 2 for arrow in load("a.moran").arrows)
    assert f"{hits} hits on position 2" in Path("a.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("row", "example"),
    [
        ("Labelled", moran_engine.TwoType(4, 1, k=2)),
        ("Alleles", moran_engine.Alleles(4, 1)),
        ("Realisation", moran_engine.simulate(Labelled(4, 1), seed=1)),
        ("Tally", moran_engine.sample(Labelled(4, 1), runs=1, seed=1)),
        ("ExactLaws", moran_engine.ExactLaws(4, 1)),
        ("DiffusionLimit", moran_engine.DiffusionLimit(2)),
        ("AlleleLaws", moran_engine.AlleleLaws(4, 1)),
        ("MutationLaws", moran_engine.MutationLaws(4, 1, 1, 0.5)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_members_that_the_manual_calls_public_exist(row, example):
    manual = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    members = re.findall(r"`(\w+)[`(]", re.search(rf"^\| `{row}\b.*? \| (.*)", manual, re.M)[1])
    assert members
    assert set(members) - set(dir(example)) == set()
