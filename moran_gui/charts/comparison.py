"""The usual chart: simulated shares with their intervals, beside the exact values."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from moran_engine.compiled import Array
from moran_engine.laws import disagrees, interval

from ..diagram.details import Detail
from ..scene.markup import counted, number
from ..scene.style import Style
from .colours import bar_colour
from .plot import (
    Axis,
    Bars,
    Dots,
    Figure,
    HitRegion,
    Marker,
    Plot,
    RunRequest,
    Series,
    Whiskers,
    probability_axis,
)
from .statistics import ChartRequest

MOST_BARS = 40


def group_edges(law: Array, counts: Array, log: bool, most: int = MOST_BARS) -> Array:
    """Indices that cut the part of a law that matters into at most `most` equal groups."""
    first, last = 0, len(law)
    if len(law) > 16:
        matters = np.flatnonzero((law > law.max() * (1e-10 if log else 1e-4)) | (counts > 0))
        first, last = int(matters[0]), min(len(law), max(int(matters[-1]) + 1, int(matters[0]) + 6))
    step = -(-(last - first) // most)
    return np.append(np.arange(first, last, step), last)


def grouped(values: Array, edges: Array) -> Array:
    return np.add.reduceat(values[: edges[-1]], edges[:-1])


def span_name(symbol: str, first: int, last: int) -> str:
    return f"${symbol} = {first}$" if first == last else f"${first} ≤ {symbol} ≤ {last}$"


def exact_dots(x: Array, y: Array, style: Style, name: str = "exact") -> Dots:
    return Dots(name, x, y, [style.ink] * len(x), style.background, 7 if len(x) <= 20 else 5)


def verdict(counts: Array, runs: int, exact: Array | None) -> str:
    """How well simulation and theory agree, in words that may be watched continuously."""
    if exact is None:
        return f"{counted(runs, 'run')}. No exact law is known for this case."
    if not runs:
        return "No runs counted yet."
    gap = number(float(np.abs(counts / runs - exact).max()), 2)
    if disagrees(counts, runs, exact):
        return f"{counted(runs, 'run')}: largest gap ${gap}$, more than chance explains."
    if runs < 30:
        return f"{counted(runs, 'run')}: largest gap ${gap}$, but too few to judge."
    return f"{counted(runs, 'run')}: largest gap ${gap}$, in keeping with the exact law."


def remark_on(request: ChartRequest, counts: Array, runs: int, exact: Array | None) -> str:
    if request.shows(Detail.LAW) and request.shows(Detail.INTERVALS):
        return verdict(counts, runs, exact)
    return f"{counted(runs, 'run')} counted."


def estimate_text(
    request: ChartRequest,
    name: str,
    count: int,
    runs: int,
    ends: tuple[float, float],
    exact: float | None,
) -> str:
    text = name
    if runs:
        text += f": {count:,} of {counted(runs, 'run')}, ${number(count / runs, 4)}$"
    if runs and request.shows(Detail.INTERVALS):
        text += f" (95%: ${number(ends[0], 4)}$ to ${number(ends[1], 4)}$)"
    if exact is not None and request.shows(Detail.LAW):
        text += f"; exact ${number(exact, 4)}$"
    return text


@dataclass(frozen=True)
class Outcomes:
    """Outcomes on the stretches `left` to `right` of an axis, each counted among `runs` runs.

    `colours` has one for each outcome, or one for all.
    """

    axis: Axis
    left: Array
    right: Array
    names: list[str]
    run_requests: list[RunRequest | None]
    counts: Array
    runs: int
    exact: Array | None
    colours: tuple[str, ...]
    watched: tuple[float, ...] = ()

    @property
    def middle(self) -> Array:
        middle: Array = (self.left + self.right) / 2
        return middle

    @property
    def share(self) -> Array:
        return self.counts / max(self.runs, 1)


def whole_outcomes(
    symbol: str,
    label: str,
    first: int,
    data: tuple[Array, int, Array],
    run_request: Callable[[int, int], RunRequest | None],
    edges: Array,
    colours: tuple[str, ...],
) -> Outcomes:
    """The values `first`, `first`+1, ... of a whole number, from their counts, runs and law."""
    counts, runs, law = data
    spans = list(zip((edges[:-1] + first).tolist(), (edges[1:] + first - 1).tolist(), strict=True))
    left, right = edges[:-1] + first - 0.5, edges[1:] + first - 0.5
    return Outcomes(
        Axis(label, float(left[0]), float(right[-1]), whole=True),
        left,
        right,
        [span_name(symbol, *span) for span in spans],
        [run_request(*span) for span in spans],
        grouped(counts, edges),
        runs,
        grouped(law, edges),
        colours,
    )


def compare(request: ChartRequest, outcomes: Outcomes, label: str = "probability") -> Figure:
    style, runs, exact, x = request.style, outcomes.runs, outcomes.exact, outcomes.middle
    share, (low, high) = outcomes.share, interval(outcomes.counts, runs)
    if not request.shows(Detail.LAW):
        exact = None
    heights = share if exact is None else np.append(share, exact)
    y = probability_axis(
        label if request.shows(Detail.LAW) else "share of runs", heights, request.log
    )
    inset = 0.12 * (outcomes.right - outcomes.left)
    colours = [bar_colour(style, one) for one in np.resize(outcomes.colours, len(x)).tolist()]
    series: list[Series] = [
        Bars("simulated", outcomes.left + inset, outcomes.right - inset, 0 * x, share, colours)
    ]
    if runs and request.shows(Detail.INTERVALS):
        series.append(Whiskers("95%", x, low, high, style.ink))
    if exact is not None:
        seen = exact >= y.low
        series.append(exact_dots(x[seen], exact[seen], style))
    tops = share if exact is None else np.maximum(share, exact)
    for place in outcomes.watched[:MOST_BARS]:
        if outcomes.axis.low <= place <= outcomes.axis.high:
            bar = int(np.abs(x - place).argmin())
            series.append(Marker("this run", float(x[bar]), float(tops[bar]), style.ink))
    regions = [
        HitRegion(
            outcomes.left[bar],
            outcomes.right[bar],
            estimate_text(
                request,
                name,
                int(outcomes.counts[bar]),
                runs,
                (low[bar], high[bar]),
                None if exact is None else exact[bar],
            ),
            outcomes.run_requests[bar],
        )
        for bar, name in enumerate(outcomes.names)
    ]
    half = 0.5 if outcomes.axis.whole else 0.0
    table = {"from": outcomes.left + half, "to": outcomes.right - half, "count": outcomes.counts}
    table |= {"runs": np.full(len(x), runs), "estimate": share, "low_95": low, "high_95": high}
    table |= {} if exact is None else {"exact": exact}
    remark = remark_on(request, outcomes.counts, runs, exact)
    return Figure([Plot(outcomes.axis, y, series, regions)], remark, dict(table))


def watching(outcomes: Outcomes, *places: float | None) -> Outcomes:
    return replace(outcomes, watched=tuple(place for place in places if place is not None))
