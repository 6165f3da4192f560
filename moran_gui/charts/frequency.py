"""The run being watched, over time: the number of A's, or of each label."""

from typing import NamedTuple

import numpy as np

from moran_engine import Realisation
from moran_engine.compiled import Array

from ..diagram.palettes import colour_rank, colouring, plain_palette
from ..scene.markup import number
from ..scene.style import Style
from .colours import bar_colour
from .plot import Axis, Band, ColourScale, Figure, HitRegion, Line, Plot, Series
from .statistics import About, Chart, ChartRequest, Source

_MOMENTS = 240
_MOST_BANDS = 24


def _key(first_labels: list[int], colours: list[str], size: int) -> ColourScale:
    count = len(first_labels)
    ticks = [((band + 0.5) / count, str(first + 1)) for band, first in enumerate(first_labels)]
    return ColourScale("label" if count == size else "labels from", colours, ticks)


class _Bands(NamedTuple):
    """Each band has a name and a colour, and a column of `counts` with a row for each time."""

    counts: Array
    names: list[str]
    colours: list[str]
    label: str
    scale: ColourScale | None = None


def _label_bands(run: Realisation, ranks: Array, style: Style) -> _Bands:
    """Many labels share a band, but those that last longest each get their own."""
    size, kinds = run.size, np.arange(run.size)
    if size > _MOST_BANDS:
        few = (np.unique(row) for row in ranks)
        even = np.arange(_MOST_BANDS) * size // _MOST_BANDS
        kinds = np.union1d(0, next((row for row in few if len(row) <= _MOST_BANDS), even))
    counts = np.add.reduceat(_counts(ranks, size), kinds, axis=1)
    colours = [style.on_ramp(kind / max(1, size - 1)) for kind in kinds.tolist()]
    if size > _MOST_BANDS:
        colours[1::2] = [style.faded(colour, 0.22) for colour in colours[1::2]]
    names = [f"label{'s from' * (size > _MOST_BANDS)} {kind + 1}" for kind in kinds]
    return _Bands(counts, names, colours, "lines by label", _key(kinds.tolist(), colours, size))


def _allele_bands(run: Realisation, alleles: Array, style: Style) -> _Bands:
    """Each beside the allele that it arose from. One that stays rare counts with that one."""
    palette, parents = plain_palette(run, style), run.allele_parents.tolist()
    seen = np.bincount(alleles.ravel(), minlength=len(parents))
    kept = {
        0,
        *np.argsort(-seen, kind="stable")[: min(_MOST_BANDS, np.count_nonzero(seen))].tolist(),
    }
    shown = sorted(kept, key=colour_rank(run).__getitem__)
    band: list[int] = []
    for allele, parent in enumerate(parents):
        band.append(shown.index(allele) if allele in kept else band[parent])
    names, colours = [f"allele {one}" for one in shown], [palette.fill(one + 1) for one in shown]
    return _Bands(_counts(np.array(band)[alleles], len(shown)), names, colours, "lines by allele")


def _counts(values: Array, kinds: int) -> Array:
    return np.array([np.bincount(row, minlength=kinds) for row in values])


def _bands(run: Realisation, ranks: Array, style: Style) -> _Bands:
    if run.model.has_types:
        fill = style.faded(bar_colour(style, style.strong), 0.45)
        return _Bands(_counts(ranks, 2), ["A", "B"], [fill], "number of A's")
    return (_label_bands if run.has_labels else _allele_bands)(run, ranks, style)


def _frequency_over_time(request: ChartRequest) -> Figure:
    run, style = request.run, request.style
    assert run is not None
    changes, end = colouring(run).arrow, (run.log.end_time or 1.0) * 1.03
    if len(changes) <= _MOMENTS:
        times = np.concatenate([[0], run.events.time[changes], [end]])
    else:
        times = np.linspace(0, end, _MOMENTS)
    ranks = run.states.states(np.searchsorted(run.events.time, times, "right")) - 1
    counts, names, colours, label, scale = _bands(run, ranks, style)
    tops = np.cumsum(counts, axis=1)
    x, high, low = times, tops, tops - counts
    if len(changes) <= _MOMENTS:
        x, high, low = np.repeat(times, 2)[1:], *(np.repeat(y, 2, axis=0)[:-1] for y in (high, low))
    series: list[Series] = [
        Band("", x, low[:, band], high[:, band], colour) for band, colour in enumerate(colours)
    ]
    if run.model.has_types:
        series.append(Line("", x, high[:, 0], style.strong, width=2))
    regions = []
    for start, stop, row in zip(times.tolist(), times[1:].tolist(), counts.tolist(), strict=False):
        alive = sorted(((-count, band) for band, count in enumerate(row) if count))[:4]
        shares = ", ".join(f"{names[band]}: {-count}" for count, band in alive)
        regions.append(HitRegion(start, stop, f"$t = {number(start)}$, {shares}"))
    y = Axis(label, 0, run.size, whole=True, marks_end=True)
    table = {"time": times} | {name: counts[:, band] for band, name in enumerate(names)}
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
    for_alleles=("Alleles arise, drift, and mostly vanish. A rare one counts with its parent.", ""),
    has_tails=False,
    for_types=(
        "The number $i$ of A's goes up $1+s$ times as often as down.",
        r"\text{up: } (1+s)\,i(N-i)/N, \quad \text{down: } i(N-i)/N",
    ),
)
