"""Charts of how runs end: the ancestor, Y and the targets."""

from dataclasses import replace

import numpy as np

from moran_engine import Tally
from moran_engine.compiled import Array
from moran_engine.laws import interval
from moran_engine.origin import Condition

from ..diagram.details import Detail
from ..scene.markup import number
from ..scene.style import mix
from .colours import label_colours
from .comparison import (
    MOST_BARS,
    Outcomes,
    compare,
    estimate_text,
    group_edges,
    grouped,
    remark_on,
    span_name,
    watching,
    whole_outcomes,
)
from .plot import Axis, Bars, ColourScale, Dots, Figure, HitRegion, Marker, Plot, RunRequest, Series
from .statistics import About, Chart, ChartParameter, ChartRequest

_MOST_CELLS = 16
FIXATION_FORMULA = r"h_k = \frac{1 - (1+s)^{-k}}{1 - (1+s)^{-N}}"


def request_for(
    tally: Tally, ancestors: tuple[int, int] | None = None, counts: tuple[int, int] | None = None
) -> RunRequest:
    """The first run with I and Y within these bounds, or else the condition that makes one."""
    which = np.ones(len(tally.outcome_counts.keys), bool)
    for values, bounds in zip(tally.outcome_pairs(), (ancestors, counts), strict=True):
        if bounds:
            which &= (bounds[0] <= values) & (values <= bounds[1])
    condition = Condition(
        ancestors[0] if ancestors else None, selective_count=counts[0] if counts else None
    )
    return RunRequest(tally.outcome_counts.first_run(which), condition)


def winner_request(tally: Tally, winner: str) -> RunRequest:
    which = tally.outcome_counts.keys == "AB".index(winner)
    return RunRequest(tally.outcome_counts.first_run(which), Condition(winner=winner))


def compare_types(
    request: ChartRequest,
    column: str,
    label: str,
    names: list[str],
    run_requests: list[RunRequest | None],
    data: tuple[dict[str, int], tuple[float, float] | None, str | None],
) -> Figure:
    """A bar for A and one for B, from their counts, their law, and the type of the run on show."""
    counts, law, watched = data
    outcomes = Outcomes(
        Axis(label, 0, 2, names=((0.5, "A"), (1.5, "B"))),
        np.array([0.15, 1.15]),
        np.array([0.85, 1.85]),
        names,
        run_requests,
        np.array([counts["A"], counts["B"]]),
        request.tally.runs,
        np.array(law) if law else None,
        (request.style.strong, request.style.weak),
    )
    figure = compare(request, watching(outcomes, "AB".index(watched) + 0.5 if watched else None))
    return at_values(figure, column, np.array(["A", "B"]))


def _winners(request: ChartRequest) -> Figure:
    tally, laws, k = request.tally, request.model.laws, request.model.fit_count
    law = (laws.fixation[k], laws.loss[k]) if laws else None
    return compare_types(
        request,
        "winner",
        "type that fixes",
        ["A wins", "B wins"],
        [winner_request(tally, winner) for winner in "AB"],
        (tally.wins, law, request.run.winner if request.run else None),
    )


def _ancestor_colours(request: ChartRequest, edges: Array) -> tuple[str, ...]:
    return label_colours(request.style, (edges[:-1] + 1).tolist(), request.model.size)


def ancestor_outcomes(request: ChartRequest, tally: Tally, edges: Array | None = None) -> Outcomes:
    law = request.laws.ancestor
    edges = group_edges(law, tally.ancestor, request.log) if edges is None else edges
    data = tally.ancestor, tally.runs, law
    colours = _ancestor_colours(request, edges)
    return whole_outcomes(
        "I", "label $I$ that fixes", 1, data, lambda *i: request_for(tally, i), edges, colours
    )


def count_outcomes(request: ChartRequest, tally: Tally, edges: Array | None = None) -> Outcomes:
    law, label = request.laws.selective_count, "number of targets $Y$"
    edges = group_edges(law, tally.selective_count, request.log) if edges is None else edges
    data = tally.selective_count, tally.runs, law
    colours = (request.style.accent,)
    return whole_outcomes(
        "Y", label, 0, data, lambda *n: request_for(tally, None, n), edges, colours
    )


def _who_fixes(request: ChartRequest) -> Figure:
    if request.model.has_types:
        return _winners(request)
    ancestor = request.run.ancestor if request.run else None
    return compare(request, watching(ancestor_outcomes(request, request.tally), ancestor))


def _selective_count(request: ChartRequest) -> Figure:
    count = request.run.selective_count if request.run else None
    return compare(request, watching(count_outcomes(request, request.tally), count))


def sampled_outcomes(
    label: str,
    values: Array,
    names: list[str],
    run_requests: list[RunRequest | None],
    data: tuple[Array, int, Array],
    colour: str,
) -> Outcomes:
    """Bars at some of the values of a whole number, where bars can't be summed into groups."""
    half = (values[1] - values[0]) / 2 if len(values) > 1 else 0.5
    axis = Axis(label, values[0] - half, values[-1] + half, whole=True)
    return Outcomes(axis, values - half, values + half, names, run_requests, *data, (colour,))


def at_values(figure: Figure, name: str, values: Array) -> Figure:
    numbers = {key: column for key, column in figure.table.items() if key not in ("from", "to")}
    return replace(figure, table={name: values, **numbers})


def _coefficients(request: ChartRequest) -> Figure:
    tally, laws = request.tally, request.laws
    last = group_edges(laws.selective_count, tally.selective_count, request.log)[-1]
    n = np.arange(0, last, -(-last // MOST_BARS))
    tails = np.cumsum(tally.selective_count[::-1])[::-1]
    outcomes = sampled_outcomes(
        "$n$",
        n,
        [f"$Y ≥ {value}$" for value in n],
        [request_for(tally, None, (int(value), laws.size)) for value in n],
        (tails[n], tally.runs, laws.coefficients[n]),
        request.style.accent,
    )
    count = request.run.selective_count if request.run else None
    return at_values(compare(request, watching(outcomes, count), "$a_n$"), "n", n)


def _targets(request: ChartRequest) -> Figure:
    tally, size = request.tally, request.model.size
    j, seen = np.arange(1, size + 1, -(-size // MOST_BARS)), tally.target_counts
    outcomes = sampled_outcomes(
        "position $j$",
        j,
        [f"Position {value} is a target" for value in j],
        [
            RunRequest(seen.first_run(seen.keys == at - 1), Condition(targets=(at,)))
            for at in j.tolist()
        ],
        (tally.targets[j - 1], tally.runs, request.laws.targets[j - 1]),
        request.style.accent,
    )
    targets = (request.run.targets if request.run else None) or ()
    return at_values(compare(request, watching(outcomes, *targets)), "position", j)


GIVEN = ChartParameter(
    "given", "$Y$", lambda m: (0, max(1, int(m.size * m.selective_share) - 1), m.size - 1)
)


def _ancestor_given(request: ChartRequest) -> Figure:
    tally, run, n = request.tally, request.run, GIVEN.value(request.model, request.parameters)
    ancestors, counts = tally.outcome_pairs()
    hits, law = np.zeros(request.model.size, np.int64), request.laws.ancestor_given(n)
    hits[ancestors[counts == n] - 1] = tally.outcome_counts.counts[counts == n]
    edges = group_edges(law, hits, request.log)
    outcomes = whole_outcomes(
        "I",
        f"label $I$ that fixes, given $Y = {n}$",
        1,
        (hits, int(hits.sum()), law),
        lambda *i: request_for(tally, i, (n, n)),
        edges,
        _ancestor_colours(request, edges),
    )
    figure = compare(
        request, watching(outcomes, run.ancestor if run and run.selective_count == n else None)
    )
    return figure if hits.any() else replace(figure, remark=f"No run with $Y = {n}$ counted yet.")


def _depth(shares: Array, log: bool) -> Array:
    """How deep the colour is, from 0 to 1, for these shares of the greatest probability."""
    depth: Array = 1 + np.log10(np.maximum(shares, 1e-8)) / 8 if log else np.sqrt(shares)
    return depth


def _shades(request: ChartRequest, depths: Array) -> list[str]:
    style = request.style
    return [mix(style.background, style.accent, round(min(1.0, d), 2)) for d in depths.tolist()]


def _joint_scale(request: ChartRequest, top: float) -> ColourScale:
    axis = Axis("probability", 1e-8 * top if request.log else 0, top, request.log)
    places, names = zip(*axis.ticks(5), strict=True)
    values = 10.0 ** np.array(places) if request.log else np.array(places)
    depths = _depth(values / top, request.log).tolist()
    ticks = [(depth, name) for depth, name in zip(depths, names, strict=True) if depth <= 1]
    return ColourScale(axis.label, _shades(request, np.linspace(0, 1, 41)), ticks)


def _joint(request: ChartRequest) -> Figure:
    tally, laws, style, run = request.tally, request.laws, request.style, request.run
    across = group_edges(laws.ancestor, tally.ancestor, request.log, _MOST_CELLS)
    down = group_edges(laws.selective_count, tally.selective_count, request.log, _MOST_CELLS)
    rows = np.array([grouped(laws.joint(n), across) for n in range(down[0], down[-1])])
    exact, counts = grouped(rows, down - down[0]), np.zeros((len(down) - 1, len(across) - 1), int)
    ancestors, selective = tally.outcome_pairs()
    cell = np.searchsorted(down, selective, "right") - 1, np.searchsorted(across, ancestors) - 1
    np.add.at(counts, cell, tally.outcome_counts.counts)
    row, column = np.nonzero((exact > 0) | (counts > 0))
    order = np.argsort(-exact[row, column])
    row, column = row[order], column[order]
    exact, counts = exact[row, column], counts[row, column]
    share, (low, high), top = counts / max(tally.runs, 1), interval(counts, tally.runs), exact.max()

    def shades(values: Array) -> list[str]:
        return _shades(request, _depth(values / top, request.log))

    left, right = across[column] + 0.5, across[column + 1] + 0.5
    bottom, upper = down[row] - 0.5, down[row + 1] - 0.5
    size = 9 if len(across) <= 11 else 5
    series: list[Series] = [
        Bars("cell: simulated", left, right, bottom, upper, shades(share)),
    ]
    if request.shows(Detail.LAW):
        middles = (left + right) / 2, (bottom + upper) / 2
        rim = style.faded(style.muted, 0.35)
        series.append(Dots("dot: exact", *middles, shades(exact), rim, size))
    if run and run.ancestor and run.selective_count is not None:
        series.append(Marker("this run", run.ancestor, run.selective_count, style.ink))
    regions = []
    for index in range(len(exact)):
        i, n = (
            (int(left[index] + 0.5), int(right[index])),
            (int(bottom[index] + 0.5), int(upper[index])),
        )
        name, ends = f"{span_name('I', *i)}, {span_name('Y', *n)}", (low[index], high[index])
        text = estimate_text(request, name, int(counts[index]), tally.runs, ends, exact[index])
        run_request = request_for(tally, i, n)
        regions.append(
            HitRegion(left[index], right[index], text, run_request, bottom[index], upper[index])
        )
    x = Axis("label $I$ that fixes", across[0] + 0.5, across[-1] + 0.5, whole=True)
    y = Axis("$Y$", down[0] - 0.5, down[-1] - 0.5, whole=True)
    table = {"I_from": left + 0.5, "I_to": right - 0.5, "Y_from": bottom + 0.5, "Y_to": upper - 0.5}
    table |= {"count": counts, "estimate": share, "low_95": low, "high_95": high, "exact": exact}
    remark = f"{remark_on(request, counts, tally.runs, exact)} Full colour is ${number(top, 2)}$."
    return Figure(
        [Plot(x, y, series, regions, scale=_joint_scale(request, top))], remark, dict(table)
    )


WHO_FIXES = Chart(
    "ancestor",
    "Who fixes?",
    "Each label fixes $1+s$ times as often as the next, less fit one.",
    r"\eta_i = (1+s)^{N-i}\,\eta_N",
    _who_fixes,
    about=About.FIXATION,
    for_types=(
        "A fixes from $k$ individuals with probability $h_k$. Without selection that is $k/N$.",
        FIXATION_FORMULA,
    ),
)
SELECTIVE_COUNT = Chart(
    "selective-count",
    "How many targets?",
    "Each of the $N − I$ defining events is selective with probability $s/(1+s)$; $Y$ counts them.",
    r"P(Y = n) = \binom{N}{n+1} s^n\, \eta_N",
    _selective_count,
)
COEFFICIENTS = Chart(
    "coefficients",
    "The coefficients of the series",
    "The coefficient $a_n$ in the series for $h_k$ is the chance of at least $n$ selective "
    "defining events.",
    r"a_n = P(Y \geq n)",
    _coefficients,
)
JOINT = Chart(
    "joint",
    "Ancestor and Y together",
    "A fitter ancestor has more positions after it, so more events can be selective. "
    "Each dot fades into its cell as simulation and theory meet.",
    r"P(I = i, Y = n) = \binom{N-i}{n} s^n\, \eta_N",
    _joint,
)
ANCESTOR_GIVEN = Chart(
    "ancestor-given",
    "The ancestor, given Y",
    "Given $Y = n$, the ancestor is the least of $n+1$ positions drawn at random, whatever $s$ is.",
    r"P(I \leq i \mid Y = n) = 1 - \binom{N-i}{n+1} / \binom{N}{n+1}",
    _ancestor_given,
    (GIVEN,),
)
TARGETS = Chart(
    "targets",
    "Where are the targets?",
    "Position $j$ is a target if the ancestor lies before it and its defining event is selective.",
    r"P(j \text{ is a target}) = h_{j-1}\, \frac{s}{1+s}",
    _targets,
)
