"""The charts of the alleles model and of drift: simulated values beside the right laws."""

from dataclasses import replace

import numpy as np
import pytest
from charting import batch_figure
from support import AGREES, fit

from moran_engine import Alleles, Lookdown, Reduced, TwoType, simulate
from moran_gui.charts import CHARTS
from moran_gui.charts.collecting import collect_statistics
from moran_gui.charts.paths import path_times
from moran_gui.charts.statistics import About, ChartRequest, Source
from moran_gui.scene.style import LIGHT

MODEL = Alleles(7, 0.3)


def gaps(table):
    """Between estimate and law, in standard errors."""
    errors = (table["high_95"] - table["estimate"]) / 1.96
    return abs(table["estimate"] - table["exact"]) / (errors + 1e-7)


def test_the_means_stand_beside_the_laws_of_the_manual():
    waits, sites = (batch_figure(name, MODEL, 30_000).table for name in ("mergers", "spectrum"))
    assert waits["exact"].tolist() == [7 / (j * (j - 1)) for j in range(2, 8)]
    assert sites["exact"] == pytest.approx([2.1 / i for i in range(1, 7)])
    assert max(*gaps(waits), *gaps(sites)) < 4


@pytest.mark.parametrize("name", ["ancestor-time", "allele-count"])
def test_the_shares_follow_their_law_and_a_bar_leads_to_such_a_run(name):
    figure = batch_figure(name, MODEL, 30_000)
    assert fit(figure.table["count"], figure.table["exact"] / sum(figure.table["exact"])) > AGREES
    region = figure.plots[0].regions[3]
    run = simulate(MODEL, 1, region.run_request.run)
    value = run.duration if name == "ancestor-time" else len(set(run.final))
    assert region.left <= value < region.right


@pytest.mark.parametrize("kind", [TwoType, Reduced, Lookdown])
@pytest.mark.parametrize(("selection", "mutation"), [(0, 0), (0.5, 0), (0.5, 0.2)])
def test_drift_follows_its_law_in_every_model_with_types(kind, selection, mutation):
    model = kind(9, selection, k=3, mutation=mutation)
    statistics = collect_statistics(model, 1, 3000, Source.PATHS)
    paths, decay = (
        CHARTS[name].build(ChartRequest(statistics, LIGHT)).table
        for name in ("paths", "heterozygosity")
    )
    assert max(*gaps(paths), *gaps(decay)) < 4
    if not selection:
        assert decay["exact"] == pytest.approx(0.5 * np.exp(-2 * decay["time"] / 9))
        assert paths["exact"] == pytest.approx(3)
    other = batch_figure("paths", replace(model, selection=selection + 0.2), 0).table
    assert not np.allclose(other["exact"], paths["exact"], atol=0.2)
    times = path_times(model)
    for number, path in enumerate(statistics.paths.first[:3]):
        run = simulate(model, 1, number, duration=times[-1])
        assert [run.state_at(time).count("A") for time in times] == path.tolist()


@pytest.mark.parametrize("model", [Alleles(1, 1), Alleles(2, 0), Alleles(150, 0.5)], ids=repr)
@pytest.mark.parametrize("runs", [0, 1, 40])
def test_every_chart_that_fits_is_built_at_the_edges(model, runs):
    fitting = [name for name, chart in CHARTS.items() if chart.fits(model)]
    assert {CHARTS[name].about for name in fitting} == {About.ANY_RUN, About.ALLELES}
    for name in fitting:
        (plot,) = batch_figure(name, model, runs, simulate(model, 1)).plots
        assert plot.x.low < plot.x.high and plot.y.low < plot.y.high


def test_the_bands_of_a_run_hold_every_line():
    run = simulate(Alleles(60, 0.3), 1)
    table = batch_figure("run", run.model, 0, run).table
    assert (sum(column for name, column in table.items() if name != "time") == 60).all()
