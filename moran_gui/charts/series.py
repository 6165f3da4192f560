"""The series for the fixation probability, term by term."""

import numpy as np

from moran_engine.laws import moran_laws
from moran_engine.models import Model

from ..diagram.details import Detail
from ..scene.markup import counted, number
from .colours import bar_colour, printed_dash
from .comparison import exact_dots
from .fixation import some_counts
from .plot import (
    Axis,
    Bars,
    Dots,
    Figure,
    HitRegion,
    Line,
    Plot,
    RunRequest,
    Series,
    probability_axis,
)
from .statistics import About, Chart, ChartParameter, ChartRequest, K, Source

_MOST_LAYERS = 12


def _terms_span(model: Model) -> tuple[int, int, int]:
    coefficients = moran_laws(model.size, model.selection).coefficients
    most = min(model.size, max(8, int(np.count_nonzero(coefficients > 1e-9))))
    return 1, min(3, most), most


TERMS = ChartParameter("terms", "terms", _terms_span)


def _entering_at(step: int, k: int, size: int) -> RunRequest | None:
    """Draws with which the ancestor first enters 1..k at this step."""
    if k == 0 or step > size - k:
        return None
    outside = np.linspace(size, k + 1, step).round().astype(int).tolist()
    return RunRequest(draws=(*outside, k))


def _series(request: ChartRequest) -> Figure:
    model, laws, style = request.model, request.laws, request.style
    size, count, chosen = (
        model.size,
        TERMS.value(model, request.parameters),
        K.value(model, request.parameters),
    )
    k = np.union1d(some_counts(size, 20), [chosen] if size <= 20 else []).astype(int)
    terms = np.array([laws.series_terms(at)[:count] for at in k.tolist()])
    sums, half = np.cumsum(terms, axis=1), 0.38 * size / (len(k) - 1)
    layers = min(count, _MOST_LAYERS)
    # The neutral term is grey, and those of selective defining events have their colour.
    shades = [style.faded(style.accent, (0.1, 0.6, 0.35, 0.75)[n % 4]) for n in range(layers - 1)]
    colours = [bar_colour(style, style.muted), *shades]
    stack: list[Series] = []
    regions = []
    for n in range(layers):
        # The last layer holds all further terms.
        last = n if n < layers - 1 else count - 1
        bottom, top = sums[:, n] - terms[:, n], sums[:, last]
        name = ("first draw: $k/N$" if n == 0 else f"draw {n + 1}") if n < 4 else ""
        name = "later" if n == 4 else name
        stack.append(Bars(name, k - half, k + half, bottom, top, [colours[n]] * len(k)))
        which = f"term {n}" if last == n else f"terms {n} to {last}"
        coefficient = f"$a_{{{n}}} = {number(laws.coefficients[n], 4)}$"
        for at, low, high in zip(k.tolist(), bottom.tolist(), top.tolist(), strict=True):
            text = f"$k = {at}$, {which}: ${number(high - low, 4)}$, with {coefficient}"
            regions.append(
                HitRegion(at - half, at + half, text, _entering_at(n, at, size), low, high)
            )
    stack.append(exact_dots(k, laws.fixation[k], style, "exact $h_k$"))
    x = Axis("number $k$ of A's at the start", -half, size + 1.3 * half, whole=True)
    stacked = Plot(x, Axis("chance that A fixes", 0, 1.08), stack, regions)

    steps = np.arange(min(_terms_span(model)[2], 40))
    a, entry = laws.coefficients[steps], laws.entry_probabilities(chosen)[steps]
    fills = [colours[min(n, layers - 1)] if n < count else style.faint for n in steps.tolist()]
    factors = Plot(
        Axis(f"step $n$ of Algorithm 1, for $k = {chosen}$", -0.5, len(steps) - 0.5, whole=True),
        probability_axis("probability", np.append(a, a * entry), request.log),
        [
            Bars("", steps - 0.38, steps + 0.38, 0 * a, a * entry, fills),
            Line(
                "first entry into 1…$k$", steps, entry, style.muted, printed_dash(style, "dashed")
            ),
            Dots("$a_n$", steps, a, [style.accent] * len(a), style.background),
        ],
        [
            HitRegion(
                n - 0.5,
                n + 0.5,
                f"Step {n} is reached with probability $a_{{{n}}} = {number(a[n], 4)}$; "
                f"the ancestor first enters 1…{chosen} there with ${number(entry[n], 4)}$. "
                f"The term is ${number(a[n] * entry[n], 4)}$",
                _entering_at(n, chosen, size),
            )
            for n in steps.tolist()
        ],
    )
    total, exact = float(laws.series_terms(chosen)[:count].sum()), float(laws.fixation[chosen])
    remark = f"With {counted(count, 'term')}: ${number(total, 5)}$"
    remark += f" of $h_{{{chosen}}} = {number(exact, 5)}$."
    table = {"k": k, "exact": laws.fixation[k]} | {f"term_{n}": terms[:, n] for n in range(count)}
    remark = remark if request.shows(Detail.EXPLANATION) else ""
    return Figure([stacked, factors], remark, dict(table))


SERIES = Chart(
    "series",
    "The series, term by term",
    "The first term is the neutral $k/N$. Term $n$ is what the $n$th selective defining event "
    "adds: it happens with probability $a_n$, and first brings the ancestor into 1…$k$.",
    r"h_k = \sum_{n \geq 0} a_n\, \frac{k}{N} \prod_{j<n} \frac{N-k-j}{N-1-j}",
    _series,
    (TERMS, K),
    about=About.FIXATION,
    source=Source.NOTHING,
    plots=2,
)
