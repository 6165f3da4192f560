"""The charts of mutation: what they count agrees with their law, and not with a wrong rate's."""

from dataclasses import replace

import numpy as np
import pytest
from charting import batch_figure

from moran_engine import Labelled, Lookdown, MutationLaws, TwoType
from moran_engine.laws import deterministic_unfit, disagrees, wright_density
from moran_gui.charts import CHARTS
from moran_gui.charts.statistics import About

NAMES = [name for name, chart in CHARTS.items() if chart.about is About.MUTATION]
MODEL = TwoType(6, 1, k=2, mutation=0.4, beneficial=0.2)


def table_of(name, model, runs):
    return batch_figure(name, model, runs).table


@pytest.mark.parametrize("name", [name for name in NAMES if name != "threshold"])
def test_the_counts_agree_with_the_law_but_not_with_that_of_a_wrong_rate(name):
    table, wrong = table_of(name, MODEL, 30_000), table_of(name, replace(MODEL, mutation=0.5), 0)
    assert set(table["runs"]) == {30_000}
    assert not disagrees(table["count"], 30_000, table["exact"])
    assert disagrees(table["count"], 30_000, wrong["exact"])


@pytest.mark.parametrize("who", ["population", "ancestor"])
def test_the_dots_against_u_agree_with_the_law_at_their_own_rate_alone(who):
    table = table_of("threshold", MODEL, 20_000)
    counts, exact = table[f"{who}_count"], table[f"{who}_exact"]
    assert not disagrees(counts, 20_000, exact)
    assert disagrees(counts[1:], 20_000, exact[:-1])
    assert all(table["ancestor_exact"] < table["population_exact"])


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("runs", [0, 3])
@pytest.mark.parametrize(
    "model",
    [
        TwoType(1, 0, mutation=1),
        TwoType(5, 0, mutation=0.5, beneficial=0),
        TwoType(40, 2, k=40, mutation=3, beneficial=1),
        Lookdown(4, 1, types="ABAB", mutation=0.5),
    ],
    ids=str,
)
def test_every_chart_is_drawn_at_the_edges_of_the_parameters(name, model, runs):
    assert CHARTS[name].fits(model)
    assert all(len(column) for column in table_of(name, model, runs).values())


def test_a_chart_that_does_not_fit_says_what_would():
    assert "u above 0" in CHARTS["levels"].refusal(Labelled(4, 1))
    assert "nearest chart" in CHARTS["fixation"].refusal(MODEL)
    assert "Raise u" in CHARTS["equilibrium"].refusal(replace(MODEL, mutation=1e-9))


def test_the_two_limits_are_those_of_the_exact_law():
    size, x = 100_000, np.array([0.1, 0.5, 0.9])
    law = MutationLaws(size, 3 / size, 4 / size, 0.4).stationary
    np.testing.assert_allclose(
        size * law[(x * size).astype(int)], wright_density(x, 3, 4, 0.4), 1e-3
    )
    for selection in (0, 0.1, 2):
        exact = MutationLaws(size, selection, 0.5, 0.1).all_unfit[1]
        assert deterministic_unfit(selection, np.array(0.5), 0.1) == pytest.approx(exact, 1e-3)
