"""Each example meets the description of its figure."""

import pytest

from moran_engine import construct, reflect, shift
from moran_engine.arguments import Transformation
from moran_engine.events import REGAINED
from moran_engine.files import load_document
from moran_gui.examples import example_paths


def example(number):
    document = load_document(example_paths()[f"figure-{number}"])
    return document.run, document.view


@pytest.mark.parametrize(("number", "model"), [(1, "two-type"), (3, "labelled")])
def test_the_two_models(number, model):
    run, view = example(number)
    assert (run.model.name, run.size, view["name"], run.fixed) == (model, 8, "plain", True)
    assert {arrow.kind for arrow in run.arrows.take(run.used)} == {"neutral", "selective"}


def test_figure_2():
    run, view = example(2)
    assert (run.size, run.model.k, view["name"]) == (8, 5, "reflection")
    assert (run.winner, reflect(run).winner, run.roles.count("external")) == ("A", "B", 4)


def test_figure_4():
    run, view = example(4)
    assert (run.size, run.ancestor, shift(run, view["shift"]).ancestor, view["name"]) == (
        8,
        8,
        5,
        "cyclic",
    )
    assert Transformation.cyclic_shift(run, view["shift"]).ledger().cancelled_pairs == 1


def test_figure_5():
    run, view = example("5a")
    roles, (star, stars) = run.defining_roles, (note[0] - 1 for note in view["footnotes"])
    assert run.reading.parent[roles.defining].tolist() == [run.ancestor] * 2
    assert min(run.reading.parent[star], run.reading.replaced[star]) > run.ancestor
    assert roles.codes[stars] == REGAINED
    run, view = example("5b")
    assert run.reading.parent[run.defining_roles.defining[0]] < run.ancestor
    assert view["name"] == "defining"


def test_figure_6():
    run, view = example(6)
    assert (run.size, run.ancestor, run.targets, view["name"]) == (5, 2, (3, 5), "defining")
    assert [run.reading.replaced[i] for i in run.target_arrows if run.arrows.head[i] == 3] == [4]


@pytest.mark.parametrize("number", [7, 8])
def test_figures_7_and_8(number):
    start = example(f"{number}a")[1]["draws"]
    assert (len(start) == 1) == (number == 7)
    for part, case in (("b", "a"), ("c", "b")):
        run, view = example(f"{number}{part}")
        step = construct(run.size, view["draws"])[-1]
        assert (view["name"], view["draws"][:-1], step.case) == ("construction", start, case)
        assert (run.ancestor, run.targets) == (step.ancestor, step.targets)
