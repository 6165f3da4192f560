"""An exported chart and the chart on the screen both show the chart's series."""

import re
from xml.etree import ElementTree

import numpy as np
import pyqtgraph as pg
import pytest
from charting import NAMES, all_of, exported, figure_of, kind_of, model_for, table_of
from PySide6.QtWidgets import QGraphicsPathItem

from moran_engine import Labelled, TwoType, simulate
from moran_gui.window.widgets.turns import TURNS

RUNS = 100
CASES = [
    *((name, model_for(name, 6, 0.6), False) for name in NAMES),
    *((name, TwoType(7, 0.3, k=2), False) for name in ("run", "ancestor")),
    *((name, Labelled(51, 0.05), True) for name in ("selective-count", "convergence")),
]
cases = pytest.mark.parametrize(
    ("name", "model", "log"), CASES, ids=[f"{name}-{model.size}" for name, model, _ in CASES]
)


def coordinates(axis, values):
    kept = np.clip(values, axis.low, axis.high)
    return np.log10(kept) if axis.log else kept


def points_of(plot, series):
    """A series as the points that define it: a bar's two corners, a whisker's two ends."""
    match kind_of(series):
        case "Bars":
            x, y = np.c_[series.left, series.right], np.c_[series.bottom, series.top]
        case "Whiskers":
            x, y = np.c_[series.x, series.x], np.c_[series.low, series.high]
        case "Band":
            x, y = np.r_[series.x, series.x[::-1]], np.r_[series.low, series.high[::-1]]
        case _:
            x, y = series.x, series.y
    return np.c_[coordinates(plot.x, np.ravel(x)), coordinates(plot.y, np.ravel(y))]


def pairs(text):
    return np.array(re.findall(r"(-?[\d.]+),(-?[\d.]+)", text), float)


def shapes_in(root):
    """The points of an SVG chart's shapes, by the kind of series that they belong to."""

    def elements(group, tag):
        return root.findall(f"{{*}}g[@id='{group}']/{{*}}{tag}")

    def boxes(group):
        sides = ("x", "y", "width", "height")
        return [[float(rect.get(side)) for side in sides] for rect in elements(group, "rect")]

    def parts(group):
        paths = elements(group, "path")
        return [pairs(part) for path in paths for part in path.get("d").split("M")[1:]]

    return {
        "Bars": [[(x, y + height), (x + width, y)] for x, y, width, height in boxes("lines")],
        "Dots": [[(x + width / 2, y + height / 2)] for x, y, width, height in boxes("marks")],
        "Whiskers": [ends for ends in parts("arrows") if ends[0, 0] == ends[1, 0]],
        "Line": [pairs(line.get("points")) for line in elements("arrows", "polyline")],
        "Band": parts("lines"),
        # A marker's tip stands clear of the point that it marks.
        "Marker": [[corners[0] + (0, 7)] for corners in parts("states")],
        "axes": [ends for ends in parts("labels") if np.ptp(ends, axis=0).max() > 20],
    }


@cases
@pytest.mark.usefixtures("qapp")
def test_an_svg_has_a_shape_in_the_right_place_for_each_value(tmp_path, name, model, log):
    run = simulate(model, 1)
    found = shapes_in(ElementTree.parse(exported(name, run, RUNS, tmp_path / "a.svg", log)))
    plots, axes = figure_of(name, run, RUNS, log).plots, found.pop("axes")
    for plot, upright, level in zip(plots, axes[::2], axes[1::2], strict=True):
        low, high = ([plot.x.ends[end], plot.y.ends[end]] for end in (0, 1))
        corner, opposite = level[0], np.array([level[1, 0], upright[0, 1]])
        for kind, shapes in found.items():
            for series in all_of(plot, kind):
                parts = (points_of(plot, series) - low) / np.subtract(high, low)
                points = corner + parts * (opposite - corner)
                each = {"Bars": 2, "Whiskers": 2, "Dots": 1}.get(kind, len(points))
                for wanted in points.reshape(-1, each, 2):
                    if kind == "Bars" and wanted[0, 1] <= wanted[1, 1]:
                        continue
                    near = [
                        index
                        for index, shape in enumerate(shapes)
                        if len(shape) == each and np.abs(shape - wanted).max() < 0.03
                    ]
                    assert near, (series.name, kind, wanted)
                    del shapes[near[0]]
    # All that may be left is a bar too low to be seen.
    assert all(abs(low[1] - high[1]) < 0.03 for low, high in found.pop("Bars"))
    assert not any(found.values())


@pytest.mark.usefixtures("qapp")
def test_an_svgs_bars_read_against_its_own_ticks_are_the_csvs_estimates(tmp_path):
    run = simulate(Labelled(6, 0.6), 1)
    root = ElementTree.parse(exported("ancestor", run, RUNS, tmp_path / "a.svg"))
    labels = root.findall("{*}g[@id='labels']/{*}text")
    numerals = [text for text in labels if re.fullmatch(r"[\d.]+", "".join(text.itertext()))]

    def scale(anchor, attribute):
        """The slope and intercept that take a place on the page to the value printed there."""
        ticks = [text for text in numerals if text.get("text-anchor") == anchor]
        places = [float(text.get(attribute)) for text in ticks]
        return np.polyfit(places, [float(text.text) for text in ticks], 1)

    bars, table = np.array(shapes_in(root)["Bars"]), table_of("ancestor", run, RUNS, tmp_path)
    rows = [row for row in zip(table["from"], table["estimate"], strict=True) if row[1]]
    middles = np.polyval(scale("middle", "x"), bars[:, :, 0].mean(axis=1))
    heights = scale("end", "y")[0] * (bars[:, 1, 1] - bars[:, 0, 1])
    np.testing.assert_allclose(np.c_[middles, heights], rows, atol=1e-3)


def points_on_screen(item):
    if isinstance(item, pg.BarGraphItem):
        x, y = (np.c_[item.opts[f"{axis}0"], item.opts[f"{axis}1"]] for axis in "xy")
    elif isinstance(item, pg.ErrorBarItem):
        at, height = item.opts["x"], item.opts["y"]
        x, y = np.c_[at, at], np.c_[height - item.opts["bottom"], height + item.opts["top"]]
    elif isinstance(item, QGraphicsPathItem):
        corners = [item.path().elementAt(index) for index in range(item.path().elementCount())]
        x, y = [corner.x for corner in corners], [corner.y for corner in corners]
    else:
        x, y = item.getData()
    return np.c_[np.ravel(x), np.ravel(y)]


ITEMS = {
    "Bars": pg.BarGraphItem,
    "Whiskers": pg.ErrorBarItem,
    "Dots": pg.ScatterPlotItem,
    "Marker": pg.ScatterPlotItem,
    "Line": pg.PlotCurveItem,
    "Band": QGraphicsPathItem,
}


@cases
def test_the_screen_has_an_item_with_the_values_of_each_series(launch, name, model, log):
    app = launch(model)
    app.press(app.window.charts.count_bar.reset)
    app.press(app.window.charts.count_bar.adders[RUNS])
    app.until(lambda: app.controllers.sampler.count.runs == RUNS and app.controllers.jobs.idle)
    app.menu(f"enlarge_{name}")
    card, figure = app.window.centre.cards[name], figure_of(name, app.run, RUNS, log)
    if log:
        card.log.trigger()
    app.until(
        lambda: (
            card.figure
            and (card.figure.remark, card.figure.plots[0].y) == (figure.remark, figure.plots[0].y)
        )
    )
    for view, plot in zip(card.plots, figure.plots, strict=True):
        app.until(lambda view=view: not TURNS.is_waiting(view))
        box = view.getViewBox()
        np.testing.assert_allclose(box.viewRange(), [plot.x.ends, plot.y.ends], atol=1e-9)
        items = [item for item in box.childGroup.childItems() if item is not view.glow]
        for item, series in zip(items, plot.series, strict=True):
            assert isinstance(item, ITEMS[kind_of(series)])
            assert item.isVisible()
            np.testing.assert_allclose(points_on_screen(item), points_of(plot, series), atol=1e-9)
