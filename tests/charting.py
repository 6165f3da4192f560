"""A chart as its series, and as the files that the export command writes."""

import csv

from moran_engine import Alleles, Labelled, TwoType, save
from moran_gui.charts import CHARTS
from moran_gui.charts.collecting import collect_statistics
from moran_gui.charts.statistics import About, ChartRequest
from moran_gui.cli import main
from moran_gui.scene.style import LIGHT

NAMES = tuple(CHARTS)


def model_for(name, size, selection):
    """A model that the chart fits."""
    size = min(size, CHARTS[name].largest_size or size)
    return {
        About.MUTATION: TwoType(size, selection, k=2, mutation=0.4, beneficial=0.3),
        About.TYPES: TwoType(size, selection, k=2),
        About.ALLELES: Alleles(size, 0.3),
    }.get(CHARTS[name].about, Labelled(size, selection))


def batch_figure(name, model, runs, run=None):
    """What the chart shows after `runs` runs of seed 1."""
    statistics = collect_statistics(model, 1, runs, CHARTS[name].source)
    return CHARTS[name].build(ChartRequest(statistics, LIGHT, run))


def figure_of(name, run, runs, log=False, **sliders):
    """What the chart shows after `runs` runs of the seed, while `run` is being watched."""
    chart = CHARTS[name]
    statistics = collect_statistics(run.model, run.seed, runs, chart.source)
    return chart.build(ChartRequest(statistics, LIGHT, run, log, sliders))


def kind_of(series):
    return type(series).__name__


def all_of(plot, kind, name=None):
    """The series of a kind: "Bars", "Whiskers", "Dots", "Line", "Band" or "Marker"."""
    return [one for one in plot.series if kind_of(one) == kind and name in (None, one.name)]


def only(plot, kind, name=None):
    (series,) = all_of(plot, kind, name)
    return series


def exported(name, run, runs, path, log=False):
    source = path.with_name("charted.moran")
    save(run, source)
    flags = ["--chart", name, "--this-run", "--runs", str(runs), *(["--log"] if log else [])]
    assert main(["export", str(source), *flags, "-o", str(path)]) == 0
    return path


def _cell(text):
    try:
        return float(text)
    except ValueError:
        return text


def table_of(name, run, runs, folder, log=False):
    """The exported CSV, by column."""
    path = exported(name, run, runs, folder / "chart.csv", log)
    header, *rows = csv.reader(path.read_text("utf-8").splitlines())
    columns = zip(header, zip(*rows, strict=True), strict=True)
    return {title: [_cell(text) for text in column] for title, column in columns}
