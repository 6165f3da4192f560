"""Charts of a population under mutation and selection: the number of A's, and a sample's types."""

from dataclasses import replace

import numpy as np

from moran_engine import Tally
from moran_engine.compiled import Array
from moran_engine.laws import wright_density
from moran_engine.models import Model

from ..diagram.details import Detail
from ..scene.markup import number
from .colours import printed_dash
from .comparison import compare, group_edges, whole_outcomes
from .experiments import TIMES, Experiment, at_times, into_equilibrium
from .plot import Figure, Line, Series
from .statistics import About, Chart, ChartParameter, ChartRequest, Source

MOMENT = ChartParameter("moment", "time", lambda _: (1, 2, TIMES))
_MOST_SAMPLED = 12


def with_curve(figure: Figure, curve: Series) -> Figure:
    (plot,) = figure.plots
    return replace(figure, plots=[replace(plot, series=[*plot.series, curve])])


def _counts_of_a(request: ChartRequest, tally: Tally, law: Array, label: str) -> Figure:
    edges = group_edges(np.ones(len(law)), tally.final_count, False)
    data = tally.final_count, tally.runs, law
    outcomes = whole_outcomes("k", label, 0, data, lambda *_: None, edges, (request.style.strong,))
    return compare(request, outcomes)


def _count_at_a_time(request: ChartRequest) -> Figure:
    experiment = at_times(request.model)[MOMENT.value(request.model, request.parameters) - 1]
    k, duration = experiment.model.fit_count, experiment.duration or 0
    law = request.mutation_laws.count_after(duration, k)
    label = f"number of A's at $t = {number(duration)}$, from $k = {k}$"
    return _counts_of_a(request, request.statistics.of(experiment), law, label)


def _settled(model: Model) -> Experiment:
    experiment = into_equilibrium(model)
    assert experiment is not None
    return experiment


def _too_slow(model: Model) -> str | None:
    if into_equilibrium(model) is None:
        return "Runs would take too long to reach equilibrium here. Raise u, or lower N."
    return None


def _equilibrium(request: ChartRequest) -> Figure:
    model, laws, style = request.model, request.mutation_laws, request.style
    tally = request.statistics.of(_settled(model))
    figure = _counts_of_a(request, tally, laws.stationary, "number of A's in equilibrium")
    if not (request.shows(Detail.LIMIT) and request.shows(Detail.LAW) and 0 < laws.beneficial < 1):
        return figure
    # At the very ends the density may be infinite.
    x = np.linspace(0.5, model.size - 0.5, 200) / model.size
    bar = float(np.asarray(figure.table["to"])[0] + 1) / model.size
    heights = bar * wright_density(x, model.sigma, model.mark_rate, laws.beneficial)
    dash = printed_dash(style, "dashed")
    figure = with_curve(
        figure, Line("Wright's limit", model.size * x, heights, style.ink, dash, 1.2)
    )
    (plot,) = figure.plots
    high = max(plot.y.high, min(1.1, 1.08 * float(heights.max())))
    return replace(figure, plots=[replace(plot, y=replace(plot.y, high=high))])


def _all_unfit(request: ChartRequest) -> Figure:
    tally = request.statistics.of(_settled(request.model))
    data = tally.all_unfit[1:], tally.runs, request.mutation_laws.all_unfit[1:]
    edges = np.arange(min(request.model.size, _MOST_SAMPLED) + 1)
    colours = (request.style.weak,)
    outcomes = whole_outcomes("n", "sample size $n$", 1, data, lambda *_: None, edges, colours)
    return compare(request, outcomes, "all are B")


COUNT_AT_A_TIME = Chart(
    "count",
    "The number of A's at a time",
    "Selection pushes the number of A's up, drift spreads it, and mutation brings back a type "
    "that was lost. In time the start is forgotten.",
    r"P(t) = e^{tQ}",
    _count_at_a_time,
    (MOMENT,),
    about=About.MUTATION,
    source=Source.TIMES,
)
EQUILIBRIUM = Chart(
    "equilibrium",
    "The number of A's in equilibrium",
    "Long after the start, the count steps up from $k − 1$ as often as it steps down from $k$.",
    r"\pi_k \, \mu_k = \pi_{k-1} \lambda_{k-1}",
    _equilibrium,
    about=About.MUTATION,
    source=Source.EQUILIBRIUM,
    further_refusal=_too_slow,
)
ALL_UNFIT = Chart(
    "all-unfit",
    "A sample that is all B",
    "In equilibrium, $n$ individuals are all B with probability $b_n$. That is the chance that "
    "crosses remove every line of their killed graph before a circle kills it.",
    r"b_n = \sum_k \pi_k \frac{(N-k)_n}{(N)_n}",
    _all_unfit,
    about=About.MUTATION,
    source=Source.EQUILIBRIUM,
    further_refusal=_too_slow,
)
