"""Charts of the fixation probability and of the time that fixation takes."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from moran_engine import DiffusionLimit
from moran_engine.compiled import Array
from moran_engine.laws import interval
from moran_engine.models import Model
from moran_engine.simulation import TIME_BINS, time_bin_width

from ..diagram.details import Detail
from ..scene.markup import number
from .colours import bar_colour, printed_dash
from .comparison import Outcomes, compare, estimate_text, exact_dots, remark_on, watching
from .outcomes import FIXATION_FORMULA, request_for, winner_request
from .plot import (
    Axis,
    Band,
    Dots,
    Figure,
    HitRegion,
    Line,
    Marker,
    Plot,
    RunRequest,
    Series,
    Whiskers,
    probability_axis,
)
from .statistics import About, Chart, ChartRequest, K, fixations


def some_counts(size: int, most: int = 25) -> Array:
    """0..N, or as many of them as can be told apart."""
    return np.unique(np.linspace(0, size, min(size + 1, most + 1)).round().astype(int))


def _fixation_request(request: ChartRequest, k: int) -> RunRequest | None:
    if request.model.has_types:
        return winner_request(request.tally, "A")
    return request_for(request.tally, (1, k)) if k else None


def _simulated_fixations(
    request: ChartRequest, k: Array
) -> tuple[list[Series], dict[str, ArrayLike]]:
    tally, style = request.tally, request.style
    hits = fixations(tally)[k]
    share = hits / max(tally.runs, 1)
    low, high = interval(hits, tally.runs)
    fills = [bar_colour(style, style.strong)] * len(k)
    series: list[Series] = [
        Dots("simulated", k, share, fills, style.strong, 11 if len(k) < 14 else 8),
    ]
    if request.shows(Detail.INTERVALS):
        series.append(Whiskers("95%", k, low, high, style.ink))
    table = {"k": k, "count": hits, "estimate": share, "low_95": low, "high_95": high}
    return series if tally.runs else [], dict(table)


def _against_k(request: ChartRequest) -> Figure:
    tally, model, style, run = request.tally, request.model, request.style, request.run
    size, shown = model.size, some_counts(model.size)
    law = model.laws.fixation if model.laws and request.shows(Detail.LAW) else None
    k = np.array([model.fit_count]) if model.has_types else shown
    series, table = _simulated_fixations(request, k)
    hits, share, low, high = (
        np.asarray(table[name]) for name in ("count", "estimate", "low_95", "high_95")
    )
    reach = size / (len(shown) - 1) / 2
    regions = [
        HitRegion(
            at - reach,
            at + reach,
            estimate_text(
                request,
                f"A fixes from $k = {at}$",
                int(count),
                tally.runs,
                ends,
                None if law is None else law[at],
            ),
            _fixation_request(request, at),
        )
        for at, count, ends in zip(k.tolist(), hits, zip(low, high, strict=True), strict=True)
    ]
    if law is not None:
        fine = np.linspace(0, size, 201)
        kimura = DiffusionLimit(model.sigma).fixation(fine / size)
        grey = style.faded(style.muted, 0 if style.monochrome else 0.4)
        curves = [Line("no selection", fine, fine / size, grey, printed_dash(style, "dotted"), 1.4)]
        if request.shows(Detail.LIMIT):
            dash = printed_dash(style, "dashed")
            curves.append(Line("Kimura's limit", fine, kimura, style.ink, dash, 1.0))
        series = [*curves, *series, exact_dots(shown, law[shown], style)._replace(size=6)]
        regions += [
            HitRegion(
                at - reach, at + reach, f"A fixes from $k = {at}$: exact ${number(law[at], 4)}$"
            )
            for at in np.setdiff1d(shown, k).tolist()
        ]
        table["exact"] = law[k]
    if run and run.fixed:
        place = run.ancestor or int(k[0])
        height = share[0] if law is None else law[place]
        series.append(Marker("this run", place, height, style.ink))
    x = Axis("number $k$ of A's at the start", -0.03 * size, 1.03 * size, whole=True)
    label = "share won by A" if law is None else "$h_k$"
    y = Axis(label, 0, 1.12)
    if request.log:
        y = probability_axis(label, np.append(share, 1) if law is None else law, True)
    remark = remark_on(request, hits, tally.runs, None if law is None else law[k])
    return Figure([Plot(x, y, series, regions)], remark, table)


def _convergence(request: ChartRequest) -> Figure:
    tally, model, style = request.tally, request.model, request.style
    k = K.value(model, request.parameters)
    trail = {
        runs: counts[k]
        for runs, counts in (*request.statistics.trail, (tally.runs, fixations(tally)))
    }
    trail.pop(0, None)
    runs, hits = np.array(list(trail), int), np.array(list(trail.values()), int)
    share = hits / runs
    low, high = interval(hits, runs)
    exact = float(model.laws.fixation[k]) if model.laws and request.shows(Detail.LAW) else None
    x = Axis("runs", 1, 10.0 ** max(1, np.ceil(np.log10(max(tally.runs, 1)))), log=True)
    series: list[Series] = [Line("estimate", runs, share, style.strong, width=2)]
    if request.shows(Detail.INTERVALS):
        pale = style.faded(bar_colour(style, style.strong), 0.55)
        series.insert(0, Band("95%", runs, low, high, pale))
    if exact is not None:
        series.append(
            Line(
                "exact",
                np.array([1, x.high]),
                np.full(2, exact),
                style.ink,
                printed_dash(style, "dashed"),
                1.2,
            )
        )
    run = request.run
    if run and run.origin.follows_stream and run.seed == tally.seed and run.origin.run < tally.runs:
        place = run.origin.run + 1
        series.append(Marker("this run", place, float(np.interp(place, runs, share)), style.ink))
    regions = [
        HitRegion(
            runs[at],
            runs[at + 1] if at + 1 < len(runs) else np.inf,
            estimate_text(request, "A fixed", hits[at], runs[at], (low[at], high[at]), exact),
            _fixation_request(request, k),
        )
        for at in range(len(runs))
    ]
    label = "share won by A" if exact is None else f"$h_{{{k}}}$"
    y = (
        probability_axis(label, np.array([(exact or 0.1) / 10, 1]), True)
        if request.log
        else Axis(label, 0, 1.08)
    )
    remark = remark_on(request, hits[-1:], tally.runs, None if exact is None else np.array([exact]))
    table = {"runs": runs, "count": hits, "estimate": share, "low_95": low, "high_95": high}
    return Figure([Plot(x, y, series, regions)], remark, dict(table))


@lru_cache(maxsize=4)
def _time_law(model: Model) -> Array | None:
    if model.laws is None:
        return None
    return model.laws.time_histogram(model, time_bin_width(model), TIME_BINS)


def _time(request: ChartRequest) -> Figure:
    tally, model, run = request.tally, request.model, request.run
    width, seen = time_bin_width(model), tally.time_counts
    left = np.arange(TIME_BINS + 1) * width
    names = [f"Time {start:.6g} to {start + width:.6g}" for start in left[:-1]]
    outcomes = Outcomes(
        Axis("generations (last bar: all later)", 0, left[-1] + width),
        left,
        left + width,
        [*names, f"Time over {left[-1]:.6g}"],
        [RunRequest(seen.first_run(seen.keys == index)) for index in range(TIME_BINS + 1)],
        seen.dense(TIME_BINS + 1),
        tally.runs,
        _time_law(model),
        (request.style.muted,),
    )
    time = run.fixation_time if run else None
    figure = compare(request, watching(outcomes, time and min(time, left[-1] + width / 2)))
    plot, remark = figure.plots[0], figure.remark if outcomes.exact is not None else ""
    remark = remark or f"{tally.runs:,} runs."
    if tally.mean_time is not None and tally.mean_time_error is not None:
        remark += (
            f" Mean ${number(tally.mean_time, 4)} ± {number(1.96 * tally.mean_time_error, 2)}$."
        )
    if model.laws and request.shows(Detail.LAW):
        mean, dash = model.laws.mean_time_of(model), printed_dash(request.style, "dashed")
        line = Line(
            "exact mean", np.full(2, mean), np.array([0, plot.y.high]), request.style.ink, dash
        )
        plot = replace(plot, series=[line, *plot.series])
        remark += f" Exact mean ${number(mean, 4)}$."
    table = figure.table | {"to": np.append(left[1:], np.inf)}
    return Figure([plot], remark, table)


FIXATION = Chart(
    "fixation",
    "Fixation probability against k",
    "Selection lifts the chance that A fixes above $k/N$. With labels, A wins if $I ≤ k$.",
    FIXATION_FORMULA,
    _against_k,
    about=About.FIXATION,
)
CONVERGENCE = Chart(
    "convergence",
    "An estimate converges",
    "The share of runs in which A fixes from $k$ closes in on $h_k$. A hundred times the runs "
    "give one more digit.",
    r"\hat h_k \approx h_k \pm 1.96 \sqrt{h_k (1 - h_k) / \text{runs}}",
    _convergence,
    (K,),
    needs_trail=True,
    about=About.FIXATION,
)
TIME = Chart(
    "time",
    "Time to fixation",
    "In a generation, each individual has one neutral birth on average: $N$ steps of the "
    "textbook's model at $s = 0$. The mean from $k$ A's is $t_k$.",
    r"(1+s)(t_{k+1} - t_k) + t_{k-1} - t_k = -\frac{N}{k(N-k)}",
    _time,
    about=About.FIXATION,
)
