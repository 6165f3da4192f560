"""Simulated means with their intervals, beside the exact values."""

from typing import NamedTuple

import numpy as np

from moran_engine.compiled import Array

from ..diagram.details import Detail
from ..scene.markup import counted, number
from .colours import bar_colour
from .comparison import exact_dots
from .plot import Axis, Bars, Figure, HitRegion, Plot, Series, Whiskers, probability_axis
from .statistics import ChartRequest

# With fewer runs, the normal law says little about a mean.
_LEAST_RUNS = 30


class Means(NamedTuple):
    """At the places `x`, over so many `runs`, with their standard `errors`."""

    x: Array
    values: Array
    errors: Array
    runs: int
    exact: Array

    @property
    def ends(self) -> tuple[Array, Array]:
        return np.maximum(self.values - 1.96 * self.errors, 0), self.values + 1.96 * self.errors

    def whiskers(self, request: ChartRequest) -> list[Series]:
        if self.runs < _LEAST_RUNS or not request.shows(Detail.INTERVALS):
            return []
        return [Whiskers("95%", self.x, *self.ends, request.style.ink)]

    def words(self, request: ChartRequest, name: str, at: int) -> str:
        if self.runs:
            name += f": ${number(self.values[at], 4)}$ on average, in {counted(self.runs, 'run')}"
        if self.whiskers(request):
            low, high = (number(ends[at], 4) for ends in self.ends)
            name += f" (95%: ${low}$ to ${high}$)"
        return name + (
            f"; exact ${number(self.exact[at], 4)}$" if request.shows(Detail.LAW) else ""
        )

    def remark(self, request: ChartRequest) -> str:
        runs = counted(self.runs, "run")
        if not (self.whiskers(request) and request.shows(Detail.LAW) and len(self.x)):
            return f"{runs} counted."
        low, high = self.ends
        held = np.count_nonzero((low - 1e-6 <= self.exact) & (self.exact <= high + 1e-6))
        return f"{runs}: {held} of {counted(len(self.x), 'interval')} hold the exact value."

    def table(self, request: ChartRequest, name: str) -> dict[str, Array]:
        table = {name: self.x, "runs": np.full(len(self.x), self.runs), "estimate": self.values}
        table["low_95"], table["high_95"] = self.ends
        return table | ({"exact": self.exact} if request.shows(Detail.LAW) else {})


def compare_means(
    request: ChartRequest, means: Means, symbol: str, labels: tuple[str, str]
) -> Figure:
    """A bar at each of some whole numbers. `labels` are those of the two axes."""
    style, x, shows_law = request.style, means.x, request.shows(Detail.LAW)
    heights = np.append(means.values, means.exact if shows_law else [])
    y = probability_axis(labels[1], heights, request.log, limit=np.inf)
    colours = [bar_colour(style, style.muted)] * len(x)
    series = [
        Bars("simulated", x - 0.38, x + 0.38, 0 * x, means.values, colours),
        *means.whiskers(request),
    ]
    if shows_law:
        series.append(exact_dots(x[means.exact >= y.low], means.exact[means.exact >= y.low], style))
    regions = [
        HitRegion(at - 0.5, at + 0.5, means.words(request, f"${symbol} = {at}$", bar))
        for bar, at in enumerate(x.tolist())
    ]
    across = Axis(labels[0], x[0] - 0.5, x[-1] + 0.5, whole=True)
    return Figure(
        [Plot(across, y, series, regions)],
        means.remark(request),
        dict(means.table(request, symbol)),
    )
