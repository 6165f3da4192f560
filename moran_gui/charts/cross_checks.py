"""Charts that set a second simulation beside the forward one: Algorithm 1, and the graph."""

from dataclasses import replace

import numpy as np

from moran_engine import Tally
from moran_engine.compiled import Array
from moran_engine.laws import interval

from ..diagram.details import Detail
from ..scene.markup import number
from .colours import bar_colour
from .comparison import Outcomes, compare, group_edges, grouped, remark_on, watching, whole_outcomes
from .outcomes import ancestor_outcomes, count_outcomes, request_for
from .plot import Bars, Figure, Plot, Series, Whiskers
from .statistics import Chart, ChartRequest, Source

# The columns of an exported table keep the names that they were released with.
_SERIES_NAMES = {
    "Algorithm_1": ("by arrows", "by draws"),
    "graph": ("$Y+1$, forwards", "the graph's lines"),
}


def _beside(request: ChartRequest, outcomes: Outcomes, column: str, share: Array) -> Figure:
    """Narrow the forward simulation's bars to the left, and put `share` on their right."""
    figure, style, names = compare(request, outcomes), request.style, _SERIES_NAMES[column]
    plot, quarter = figure.plots[0], 0.19 * (outcomes.right - outcomes.left)
    colour = "#777777" if style.monochrome else bar_colour(style, style.muted)
    series: list[Series] = []
    for item in plot.series:
        if isinstance(item, Bars):
            series.append(item._replace(name=names[0], right=outcomes.middle))
            item = Bars(
                names[1], outcomes.middle, item.right, item.bottom, share, [colour] * len(share)
            )
        series.append(item._replace(x=item.x - quarter) if isinstance(item, Whiskers) else item)
    regions = [
        region._replace(text=f"{region.text}; {names[1]} ${number(value, 4)}$")
        for region, value in zip(plot.regions, share.tolist(), strict=True)
    ]
    table = figure.table | {column: share}
    return Figure([replace(plot, series=series, regions=regions)], figure.remark, table)


def _construction(request: ChartRequest) -> Figure:
    forward, laws, run = request.tally, request.laws, request.run
    built = request.statistics.constructed or Tally(forward.model, forward.seed, "construction")
    plots: list[Plot] = []
    tables, counts, exact = [], [], []
    for name, outcomes_of, watched in (
        ("ancestor", ancestor_outcomes, run.ancestor if run else None),
        ("selective_count", count_outcomes, run.selective_count if run else None),
    ):
        seen = getattr(forward, name) + getattr(built, name)
        edges = group_edges(getattr(laws, name), seen, request.log, 24)
        first, second = (outcomes_of(request, tally, edges) for tally in (forward, built))
        figure = _beside(request, watching(first, watched), "Algorithm_1", second.share)
        x = second.middle + 0.19 * (second.right - second.left)
        whiskers = Whiskers("", x, *interval(second.counts, built.runs), request.style.ink)
        plot = figure.plots[0]
        plots.append(replace(plot, series=[*plot.series, whiskers]) if built.runs else plot)
        tables.append({"quantity": np.full(len(x), name)} | figure.table)
        counts.append(second.counts)
        exact.append(grouped(getattr(laws, name), edges))
    remark = remark_on(request, np.concatenate(counts), built.runs, np.concatenate(exact))
    table = {name: np.append(tables[0][name], tables[1][name]) for name in tables[0]}
    return Figure(plots, f"By draws, {remark[0].lower()}{remark[1:]}", dict(table))


def _line_count(request: ChartRequest) -> Figure:
    tally, run = request.tally, request.run
    graph = request.statistics.graph
    law = request.laws.selective_count
    durations = np.zeros(len(law)) if graph is None else graph.durations
    share = durations / (durations.sum() or 1)
    edges = group_edges(law, tally.selective_count + (share > 1e-3), request.log, 24)
    outcomes = whole_outcomes(
        "W",
        "lines in the graph, or $Y + 1$",
        1,
        (tally.selective_count, tally.runs, law),
        lambda first, last: request_for(tally, None, (first - 1, last - 1)),
        edges,
        (request.style.accent,),
    )
    count = run.selective_count if run else None
    outcomes = watching(outcomes, None if count is None else count + 1)
    figure = _beside(request, outcomes, "graph", grouped(share, edges))
    if not (durations.any() and request.shows(Detail.INTERVALS)):
        return figure
    gap = number(float(np.abs(share - law).max()), 2)
    traced = f"The graph, over time ${number(float(durations.sum()))}$: largest gap ${gap}$."
    return replace(
        figure, remark=f"Forward, {figure.remark[0].lower()}{figure.remark[1:]} {traced}"
    )


CONSTRUCTION = Chart(
    "construction",
    "Random draws against the arrows",
    "Drawing $Y+1$ positions (Algorithm 1) gives each outcome as often as the arrows do.",
    r"P(I = i, J_1 = j_1, \dots, J_n = j_n) = s^n\, \eta_N",
    _construction,
    source=Source.CONSTRUCTION,
    plots=2,
)
LINE_COUNT = Chart(
    "line-count",
    "Lines in the graph",
    "Traced for long, the ancestral selection graph spends its time on $n$ lines as often as "
    "forward runs have $W = Y + 1 = n$.",
    r"P(W = n) = \binom{N}{n} \frac{s^n}{(1+s)^N - 1}",
    _line_count,
    source=Source.GRAPH,
)
