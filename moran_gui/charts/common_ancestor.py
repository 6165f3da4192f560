"""Charts of the common ancestor's type under mutation, and of the levels that decide it."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from moran_engine import MutationLaws
from moran_engine.compiled import Array
from moran_engine.laws import deterministic_unfit, interval, moran_laws
from moran_engine.models import Model

from ..diagram.details import Detail
from ..scene.markup import counted, number
from .colours import bar_colour, printed_dash
from .comparison import (
    compare,
    estimate_text,
    exact_dots,
    remark_on,
    whole_outcomes,
)
from .experiments import against_rate, from_each_start, greatest_rate
from .mutation import with_curve
from .outcomes import compare_types
from .plot import Axis, Bars, Dots, Figure, HitRegion, Line, Plot, RunRequest, Series, Whiskers
from .statistics import About, Chart, ChartRequest, Source

_MOST_LEVELS, _NAMED_TERMS = 30, 3
_SERIES = r"h_k = \sum_{n \geq 0} a_n\, \frac{k\,(N-k)_n}{(N)_{n+1}}"


def _ancestor_type(request: ChartRequest) -> Figure:
    tally, model, laws = request.tally, request.model, request.model.mutation_laws
    seen = tally.outcome_counts
    firsts = [seen.first_run(seen.keys == key) for key in (0, 1)]
    law = laws.ancestor_type(model.start_count) if laws else None
    return compare_types(
        request,
        "type",
        "type of the common ancestor",
        ["The common ancestor is A", "The common ancestor is B"],
        [None if run is None else RunRequest(run) for run in firsts],
        (tally.ancestor_type, law, request.run.ancestor_type if request.run else None),
    )


def _levels(request: ChartRequest) -> Figure:
    model, style, counts = request.model, request.style, request.statistics.levels
    counts = np.zeros(model.size, np.int64) if counts is None else counts
    runs, tails = int(counts.sum()), np.cumsum(counts[::-1])[::-1]
    without = moran_laws(model.size, model.selection).coefficients
    shown = np.arange(min(model.size, _MOST_LEVELS, max(4, int((without > 1e-3).sum()))))
    data = tails, runs, request.mutation_laws.coefficients
    edges = np.append(shown, len(shown))
    outcomes = whole_outcomes("n", "levels $n$", 0, data, lambda *_: None, edges, (style.accent,))
    figure = compare(request, outcomes, "$P(L > n)$")
    if not request.shows(Detail.LAW) or len(shown) < 2:
        return figure
    dash = printed_dash(style, "dashed")
    return with_curve(figure, Line("at $u = 0$", shown, without[shown], style.muted, dash, 1.2))


def _estimates(
    request: ChartRequest,
    name: str,
    x: Array,
    hits_in_runs: Sequence[tuple[int, int]],
    colour: str,
    about: Sequence[tuple[str, float]],
    reach: float,
) -> tuple[list[Series], list[HitRegion], dict[str, Array]]:
    """Dots with their intervals, from (hits, runs). `about` has each one's words and law."""
    hits, runs = np.array(hits_in_runs, np.int64).reshape(-1, 2).T
    ends = np.array([np.ravel(interval(np.array([a]), b)) for a, b in hits_in_runs]).reshape(-1, 2)
    share, seen = hits / np.maximum(runs, 1), runs > 0
    fills = [bar_colour(request.style, colour)] * int(seen.sum())
    series: list[Series] = [Dots(name, x[seen], share[seen], fills, colour, 10)]
    if request.shows(Detail.INTERVALS):
        series.append(Whiskers("", x[seen], ends[seen, 0], ends[seen, 1], request.style.ink))
    regions = [
        HitRegion(at - reach, at + reach, estimate_text(request, words, *one, tuple(span), exact))
        for at, one, span, (words, exact) in zip(x.tolist(), hits_in_runs, ends, about, strict=True)
    ]
    table = {"count": hits, "runs": runs, "low_95": ends[:, 0], "high_95": ends[:, 1]}
    table["exact"] = np.array([exact for _, exact in about])
    return series if seen.any() else [], regions, table


def _terms(request: ChartRequest, k: Array, half: float) -> list[Series]:
    """The terms of the series, stacked. The last layer holds all further ones."""
    model, style, a = request.model, request.style, request.mutation_laws.coefficients
    entries = moran_laws(model.size, model.selection).entry_probabilities
    sums = np.cumsum([np.append(0, a * entries(at)[: len(a)]) for at in k.tolist()], axis=1)
    layers: list[Series] = []
    for n in range(min(len(a), _NAMED_TERMS + 1)):
        is_rest = n == _NAMED_TERMS
        name = "later" if is_rest else f"level {n + 1}"
        colour = style.faded(style.accent, 0.25 * n - 0.05) if n else bar_colour(style, style.muted)
        top = sums[:, -1 if is_rest else n + 1]
        layers.append(Bars(name, k - half, k + half, sums[:, n], top, [colour] * len(k)))
    return layers


def _series(request: ChartRequest) -> Figure:
    model, style, law = request.model, request.style, request.mutation_laws.ancestor_fit
    tallies = [request.statistics.of(one) for one in from_each_start(model)]
    k = np.array([tally.model.fit_count for tally in tallies])
    hits_in_runs = [(tally.ancestor_type["A"], tally.runs) for tally in tallies]
    about = [(f"The ancestor is A, from $k = {at}$", float(law[at])) for at in k.tolist()]
    half = 0.38 * float(np.diff(k).min())
    series, regions, table = _estimates(
        request, "simulated", k, hits_in_runs, style.strong, about, half
    )
    if request.shows(Detail.LAW):
        every, dash = np.arange(model.size + 1), printed_dash(style, "dashed")
        without = moran_laws(model.size, model.selection).fixation
        curve = Line("at $u = 0$", every, without, style.muted, dash, 1.2)
        series = [*_terms(request, k, half), curve, *series, exact_dots(k, law[k], style)]
    x = Axis("number $k$ of A's at the start", -1.3 * half, model.size + 1.3 * half, whole=True)
    label = "$h_k$" if request.shows(Detail.LAW) else "share with an A ancestor"
    plot = Plot(x, Axis(label, 0, 1.08), series, regions)
    # Every start has the same number of runs.
    remark = remark_on(request, table["count"], tallies[0].runs, law[k])
    return Figure([plot], remark, {"k": k, **table})


@lru_cache(maxsize=8)
def _unfit_against_rate(model: Model) -> tuple[Array, Array, Array]:
    """Values of u, with the exact chances that an individual and that the ancestor is B."""
    rates = greatest_rate(model) * np.append(1e-6, np.arange(1, 81) / 80)
    laws = [MutationLaws(model.size, model.selection, u, model.beneficial_share) for u in rates]
    return rates, *np.array([(one.all_unfit[1], one.ancestor_unfit) for one in laws]).T


def _threshold(request: ChartRequest) -> Figure:
    model, style, statistics = request.model, request.style, request.statistics
    fine, *curves = _unfit_against_rate(model)
    rates, populations, ancestors = zip(*against_rate(model), strict=True)
    u, series, regions = np.array(rates), list[Series](), []
    table: dict[str, Array] = {"u": u}
    settled = [one and statistics.of(one) for one in populations]
    counts = {
        "population": [(int(one.all_unfit[1]), one.runs) if one else (0, 0) for one in settled],
        "ancestor": [(one.ancestor_type["B"], one.runs) for one in map(statistics.of, ancestors)],
    }
    if not request.shows(Detail.ANCESTOR):
        del counts["ancestor"]
    if request.shows(Detail.LIMIT) and request.shows(Detail.LAW):
        limit = deterministic_unfit(model.selection, fine, model.beneficial_share)
        series.append(Line("$N → ∞$", fine, limit, style.muted, printed_dash(style, "dashed"), 1.2))
    for (name, hits_in_runs), curve, colour in zip(
        counts.items(), curves, (style.weak, style.accent), strict=False
    ):
        exact = np.interp(u, fine, curve).tolist()
        about = [
            (f"B in the {name} at $u = {number(x)}$", y) for x, y in zip(rates, exact, strict=True)
        ]
        dots, spots, columns = _estimates(
            request, name, u, hits_in_runs, colour, about, rates[0] / 2
        )
        if request.shows(Detail.LAW):
            series.append(Line("", fine, curve, colour))
        series += dots
        regions.append(spots)
        table |= {f"{name}_{key}": column for key, column in columns.items()}
    both = [
        spots[0]._replace(text=". ".join(spot.text for spot in spots))
        for spots in zip(*regions, strict=True)
    ]
    x, y = Axis("mutation rate $u$", 0, 1.03 * rates[-1]), Axis("share of B", 0, 1.08)
    experiments = filter(None, (*populations, *ancestors))
    runs = {statistics.of(one).runs for one in experiments}
    remark = f"{counted(min(runs), 'run')}{' or more' * (len(runs) > 1)} for each dot."
    remark += " Curves are exact." * request.shows(Detail.LAW)
    return Figure([Plot(x, y, series, both)], remark, dict(table))


ANCESTOR_TYPE = Chart(
    "ancestor-type",
    "The common ancestor's type",
    "In the end everyone descends from one individual. If $k$ are A at the start, it is one of "
    "them with probability $h_k$, which selection lifts above $k/N$.",
    _SERIES,
    _ancestor_type,
    about=About.MUTATION,
)
LEVELS = Chart(
    "levels",
    "Levels of the pruned graph",
    "Far back in time, the pruned graph has more than $n$ levels with probability $a_n$. Marks "
    "prune it, so it is smaller than at $u = 0$.",
    r"a_n = P(L > n)",
    _levels,
    about=About.MUTATION,
    source=Source.LEVELS,
)
ANCESTOR_SERIES = Chart(
    "ancestor-series",
    "The ancestor's type, term by term",
    "The ancestor is A if any level holds an A. Each layer is the chance that the graph has that "
    "level, and that it is the first to hold one.",
    _SERIES,
    _series,
    about=About.MUTATION,
    source=Source.STARTS,
    has_tails=False,
)
THRESHOLD = Chart(
    "threshold",
    "The share of B against u",
    "More mutation brings more B. If hardly any marks are beneficial, B takes over at the error "
    "threshold $u = s$. The common ancestor is less often B than its contemporaries.",
    r"P(\text{ancestor is B}) = \sum_{n \geq 1} (a_{n-1} - a_n)\, b_n \leq b_1",
    _threshold,
    about=About.MUTATION,
    source=Source.RATES,
    has_tails=False,
)
