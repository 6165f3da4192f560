"""The run being watched, over time: the number of A's, or of each label."""

import numpy as np

from ..scene.markup import number
from .colours import bar_colour
from .plot import Axis, Band, ColourScale, Figure, HitRegion, Line, Plot, Series, colour_of
from .statistics import About, Chart, ChartRequest, Source

_MOMENTS = 240
_MOST_BANDS = 24


def _key(first_labels: list[int], colours: list[str], size: int) -> ColourScale:
    count = len(first_labels)
    ticks = [((band + 0.5) / count, str(first + 1)) for band, first in enumerate(first_labels)]
    return ColourScale("label" if count == size else "labels from", colours, ticks)


def _frequency_over_time(request: ChartRequest) -> Figure:
    run, style = request.run, request.style
    assert run is not None
    size, changes = run.size, (run.states if run.model.mutates else run.descent).arrow
    end = (run.log.end_time or 1.0) * 1.03
    if len(changes) <= _MOMENTS:
        times = np.concatenate([[0], run.events.time[changes], [end]])
    else:
        times = np.linspace(0, end, _MOMENTS)
    ranks = run.states.states(np.searchsorted(run.events.time, times, "right")) - 1
    # Many labels share a band, but those that last longest each get their own.
    kinds = np.arange(size if run.has_labels else 2)
    if len(kinds) > _MOST_BANDS:
        few = (np.unique(row) for row in ranks)
        even = np.arange(_MOST_BANDS) * size // _MOST_BANDS
        kinds = np.union1d(0, next((row for row in few if len(row) <= _MOST_BANDS), even))
    counts = np.array([np.bincount(row, minlength=max(size, 2)) for row in ranks])
    counts = np.add.reduceat(counts, kinds, axis=1)
    tops = np.cumsum(counts, axis=1)
    x, high, low = times, tops, tops - counts
    if len(changes) <= _MOMENTS:
        x, high, low = np.repeat(times, 2)[1:], *(np.repeat(y, 2, axis=0)[:-1] for y in (high, low))
    series: list[Series] = []
    if run.has_labels:
        for band, kind in enumerate(kinds.tolist()):
            colour = style.on_ramp(kind / max(1, size - 1))
            colour = style.faded(colour, 0.22) if size > _MOST_BANDS and band % 2 else colour
            series.append(Band("", x, low[:, band], high[:, band], colour))
        names = [
            f"label {kind + 1}" if size <= _MOST_BANDS else f"labels from {kind + 1}"
            for kind in kinds
        ]
    else:
        series.append(
            Band("", x, low[:, 0], high[:, 0], style.faded(bar_colour(style, style.strong), 0.45))
        )
        series.append(Line("", x, high[:, 0], style.strong, width=2))
        names = ["A", "B"]
    regions = []
    for start, stop, row in zip(times.tolist(), times[1:].tolist(), counts.tolist(), strict=False):
        alive = sorted(((-count, band) for band, count in enumerate(row) if count))[:4]
        shares = ", ".join(f"{names[band]}: {-count}" for count, band in alive)
        regions.append(HitRegion(start, stop, f"$t = {number(start)}$, {shares}"))
    y = Axis(
        "lines by label" if run.has_labels else "number of A's", 0, size, whole=True, marks_end=True
    )
    table = {"time": times} | {name: counts[:, band] for band, name in enumerate(names)}
    scale = _key(kinds.tolist(), [*map(colour_of, series)], size) if run.has_labels else None
    x_axis = Axis("time $t$, in generations", 0, end)
    return Figure([Plot(x_axis, y, series, regions, scale=scale)], "", dict(table))


FREQUENCY = Chart(
    "run",
    "This run over time",
    "How many lines each label holds. In the end one has them all.",
    "",
    _frequency_over_time,
    about=About.ANY_RUN,
    source=Source.RUN,
    for_mutation=(
        "Births and mutations both change the number $k$ of A's, so it never settles.",
        r"\lambda_k = (1+s)\frac{k(N-k)}{N} + (N-k)\,u\,\nu",
    ),
    has_tails=False,
    for_types=(
        "The number $i$ of A's goes up $1+s$ times as often as down.",
        r"\text{up: } (1+s)\,i(N-i)/N, \quad \text{down: } i(N-i)/N",
    ),
)
