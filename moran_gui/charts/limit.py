"""The diffusion limit: N grows while σ = Ns stays."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from moran_engine import DiffusionLimit, ExactLaws, TwoType
from moran_engine.checks import MAX_REALISATION_SIZE, MAX_SELECTION
from moran_engine.models import Model

from ..diagram.details import Detail
from ..scene.markup import number
from .colours import bar_colour
from .comparison import exact_dots, group_edges, grouped, span_name
from .fixation import some_counts
from .plot import Axis, Bars, Dots, Figure, HitRegion, Line, Plot, probability_axis
from .statistics import About, Chart, ChartParameter, ChartRequest, Source

_PATHS, _MOMENTS = 8, 300


def _size_span(model: Model) -> tuple[int, int, int]:
    least = max(2, math.ceil(model.sigma / MAX_SELECTION))
    return least, max(least, model.size), MAX_REALISATION_SIZE


SIZE = ChartParameter("size", "$N$", _size_span, log=True)


def _regions(
    names: list[str], edges: list[float], finite: list[float], limit: list[float]
) -> list[HitRegion]:
    return [
        HitRegion(left, right, f"{name}: ${number(value, 5)}$; in the limit ${number(bound, 5)}$")
        for name, left, right, value, bound in zip(
            names, edges, edges[1:], finite, limit, strict=False
        )
    ]


def _paths(request: ChartRequest, size: int, selection: float) -> Plot:
    model, style = TwoType(size, selection, max(1, round(size / 4))), request.style
    duration = min(2.0, 14 / max(model.sigma, 1e-9) + 8 / (size * (1 + selection)))
    times, lines = np.linspace(0, duration, _MOMENTS), []
    for counts in model.fit_counts_at(size * times, request.tally.seed, range(_PATHS)):
        # A path ends where it has fixed.
        kept = 1 + np.count_nonzero((counts > 0) & (counts < size))
        x, y = np.repeat(times[:kept], 2)[1:], np.repeat(counts[:kept], 2)[:-1] / size
        lines.append(Line("", x, y, style.strong if counts[-1] else style.weak, width=1))
    across = Axis("time, in units of $N$ generations", 0, duration)
    return Plot(across, Axis("frequency of A", 0, 1.02), lines, title="Simulated paths")


def _without_limit(plot: Plot) -> Plot:
    series = [one for one in plot.series if one.name != "limit"]
    regions = [one._replace(text=one.text.partition(";")[0]) for one in plot.regions]
    return replace(plot, series=series, regions=regions)


def _limit(request: ChartRequest) -> Figure:
    size, sigma, style = (
        SIZE.value(request.model, request.parameters),
        request.model.sigma,
        request.style,
    )
    laws, limit = ExactLaws(size, min(sigma / size, MAX_SELECTION)), DiffusionLimit(sigma)
    name, fine, colour = f"$N = {size}$", np.linspace(0, 1, 201), bar_colour(style, style.strong)
    red, grey = bar_colour(style, style.accent), bar_colour(style, style.muted)
    k, bound = some_counts(size), limit.fixation(np.arange(size + 1) / size)
    reach = 0.5 / (len(k) - 1)
    curve = Plot(
        Axis("frequency $x = k/N$", -0.02, 1.02),
        Axis("chance $h$ that A fixes", 0, 1.06),
        [
            Line("limit", fine, limit.fixation(fine), style.ink),
            Dots(name, k / size, laws.fixation[k], [colour] * len(k), style.strong),
        ],
        _regions(
            [f"$k = {at}$" for at in k],
            [*(k / size - reach), 1.1],
            [*laws.fixation[k]],
            [*bound[k]],
        ),
    )

    terms = int(min(max(size, 12), sigma + 12 * math.sqrt(sigma) + 12))
    finite, poisson = np.pad(laws.selective_count, (0, 12))[:terms], limit.selective_count(terms)
    edges = group_edges(finite + poisson, np.zeros(terms), request.log, 30)
    bars, dots, cuts = grouped(finite, edges), grouped(poisson, edges), edges - 0.5
    inset = 0.12 * np.diff(cuts)
    names = [span_name("Y", first, last - 1) for first, last in pairwise(edges)]
    count = Plot(
        Axis("number of targets $Y$", cuts[0], cuts[-1], whole=True),
        probability_axis("probability", np.append(bars, dots), request.log),
        [
            Bars(name, cuts[:-1] + inset, cuts[1:] - inset, 0 * bars, bars, [red] * len(bars)),
            exact_dots((cuts[:-1] + cuts[1:]) / 2, dots, style, "limit"),
        ],
        _regions(names, [*cuts], [*bars], [*dots]),
    )

    density, heights = np.diff(laws.fixation[k]) / np.diff(k / size), limit.ancestor_density(fine)
    names = [span_name("I", first + 1, last) for first, last in pairwise(k)]
    place = Plot(
        Axis("ancestor $I/N$", 0, 1),
        probability_axis("density", np.append(density, heights), request.log),
        [
            Bars(name, k[:-1] / size, k[1:] / size, 0 * density, density, [grey] * len(density)),
            Line("limit", fine, heights, style.ink),
        ],
        _regions(names, [*(k / size)], [*np.diff(laws.fixation[k])], [*np.diff(bound[k])]),
    )

    distances = (
        np.abs(laws.fixation - bound).max(),
        np.maximum(finite - poisson, 0).sum(),
        np.abs(laws.ancestor - np.diff(bound)).sum() / 2,
    )
    titles = ("Fixation: largest gap", "Law of $Y$: distance", "Law of $I/N$: distance")
    plots = [curve, count, place]
    titled = [
        replace(plot, title=f"{title} ${number(float(distance), 2)}$")
        for plot, title, distance in zip(plots, titles, distances, strict=True)
    ]
    remark = f"$σ = {number(sigma, 4)}$, so $s = {number(laws.selection, 3)}$ at {name}."
    if not request.shows(Detail.LIMIT):
        remark = f"{name} and $s = {number(laws.selection, 3)}$."
        plots = [_without_limit(plot) for plot in plots]
    elif request.shows(Detail.EXPLANATION):
        plots = titled
        remark += " A distance is the largest gap in the chance of any event (total variation)."
    table: dict[str, ArrayLike] = {
        "quantity": ["fixation"] * len(k) + ["selective_count"] * terms,
        "value": np.append(k / size, np.arange(terms)),
        "finite": np.append(laws.fixation[k], finite),
        "limit": np.append(bound[k], poisson),
    }
    plots = [*plots, _paths(request, size, laws.selection)]
    return Figure(plots, remark, table, f"$σ = {number(sigma, 4)}$, {name}")


LIMIT = Chart(
    "limit",
    "The diffusion limit",
    "Hold $σ = Ns$ and let $N$ grow: the laws settle on limits that depend on $σ$ alone.",
    r"h(x) = \frac{1 - e^{-\sigma x}}{1 - e^{-\sigma}}, \quad "
    r"P(Y = n) = \frac{\sigma^{n+1}}{(n+1)!\,(e^\sigma - 1)}",
    _limit,
    (SIZE,),
    about=About.FIXATION,
    source=Source.NOTHING,
    plots=4,
    title_without_limit="Larger populations",
)
