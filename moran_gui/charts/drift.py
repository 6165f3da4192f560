"""Charts of drift in the models with types: many runs at once, and the loss of variation."""

from functools import lru_cache

import numpy as np

from moran_engine.compiled import Array
from moran_engine.laws import MAX_TIME_LAW_SIZE
from moran_engine.models import Model
from moran_engine.simulation import Moments

from ..diagram.details import Detail
from ..scene.markup import number
from .colours import bar_colour, printed_dash
from .means import Means
from .paths import STEPS, exact_count_laws, heterozygosity, path_times
from .plot import Axis, Dots, Figure, HitRegion, Line, Plot, Series, probability_axis
from .statistics import About, Chart, ChartRequest, Source

_EVERY = 10
_laws_of = lru_cache(maxsize=4)(exact_count_laws)


def _refusal(model: Model) -> str | None:
    if model.laws is None and model.mutation_laws is None:
        return model.why_no_laws
    if model.size > MAX_TIME_LAW_SIZE:
        return f"This chart needs the law at a time, which is known for N ≤ {MAX_TIME_LAW_SIZE}."
    return None


def _over_time(
    request: ChartRequest, moments: Moments, exact: Array, y: Axis, behind: list[Series]
) -> Figure:
    style, runs, times = request.style, request.statistics.paths.runs, path_times(request.model)
    values, errors = moments.estimates(runs, STEPS + 1)
    means = Means(times[::_EVERY], values[::_EVERY], errors[::_EVERY], runs, exact[::_EVERY])
    series = list(behind)
    if request.shows(Detail.LAW):
        series.append(Line("exact mean", times, exact, style.ink))
    if runs:
        fills = [bar_colour(style, style.strong)] * len(means.x)
        series += [
            Dots("simulated mean", means.x, means.values, fills, style.strong, 9),
            *means.whiskers(request),
        ]
    reach = float(times[_EVERY]) / 2
    regions = [
        HitRegion(time - reach, time + reach, means.words(request, f"$t = {number(time)}$", at))
        for at, time in enumerate(means.x.tolist())
    ]
    x = Axis("time $t$, in generations", 0, 1.02 * float(times[-1]))
    return Figure(
        [Plot(x, y, series, regions)], means.remark(request), dict(means.table(request, "time"))
    )


def _paths(request: ChartRequest) -> Figure:
    model, style, paths = request.model, request.style, request.statistics.paths
    times = path_times(model)
    lines: list[Series] = [
        Line(
            "single runs",
            times,
            counts,
            style.faded(style.strong, (0.3, 0.45, 0.58)[number % 3]),
            width=1,
        )
        for number, counts in enumerate(paths.first)
    ]
    y = Axis("number of A's", 0, model.size, whole=True, marks_end=True)
    return _over_time(request, paths.counts, _laws_of(model) @ np.arange(model.size + 1), y, lines)


def _heterozygosity(request: ChartRequest) -> Figure:
    model, style, times = request.model, request.style, path_times(request.model)
    exact = _laws_of(model) @ heterozygosity(np.arange(model.size + 1), model.size)
    drift: list[Series] = []
    if request.shows(Detail.LAW) and (model.selection or model.mutates):
        alone = exact[0] * np.exp(-2 * times / model.size)
        drift = [Line("drift alone", times, alone, style.weak, printed_dash(style, "dashed"), 1.2)]
    y = probability_axis("two lines differ", exact[exact > 1e-5 * exact.max()], request.log)
    return _over_time(request, request.statistics.paths.heterozygosities, exact, y, drift)


PATHS = Chart(
    "paths",
    "Many runs at once",
    "From one start, the runs fan out. Drift alone leaves their mean where it was.",
    r"E[k_t] = k \text{ if } s = u = 0",
    _paths,
    about=About.TYPES,
    source=Source.PATHS,
    has_tails=False,
    further_refusal=_refusal,
)
HETEROZYGOSITY = Chart(
    "heterozygosity",
    "The decay of heterozygosity",
    "Two lines with a recent ancestor in common are alike, so drift wears variation down.",
    r"H_t = H_0\, e^{-2t/N} \text{ if } s = u = 0",
    _heterozygosity,
    about=About.TYPES,
    source=Source.PATHS,
    further_refusal=_refusal,
)
