"""How each founder's descendants are drawn and named."""

from collections.abc import Sequence
from colorsys import hls_to_rgb
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from weakref import WeakKeyDictionary

import numpy as np

from moran_engine import Realisation
from moran_engine.compiled import Array
from moran_engine.events import History

from ..scene.shapes import Stroke
from ..scene.style import Style, mix

_MOST_COLOURS, _MOST_HUES = 32, 42


@dataclass(frozen=True, eq=False)
class LineagePalette:
    """Founder f has the class `classes[f-1]`, and each class a stroke and a colour for areas.

    `rank` orders the founders by fitness. Without `letters`, a founder is named by its rank + 1.
    `shaded` fills run along the ramp, which only a map needs in black and white.
    """

    classes: Array
    strokes: Sequence[Stroke]
    fills: Sequence[str]
    rank: Array
    letters: str | None = None
    shaded: bool = False

    @cached_property
    def _tables(self) -> tuple[list[int], list[int]]:
        return [0, *self.classes.tolist()], [0, *self.rank.tolist()]

    def stroke(self, founder: int) -> Stroke:
        return self.strokes[self._tables[0][founder]]

    def fill(self, founder: int) -> str:
        return self.fills[self._tables[0][founder]]

    def rank_of(self, founder: int) -> int:
        return self._tables[1][founder]

    def name(self, founder: int) -> str:
        rank = self.rank_of(founder)
        return self.letters[rank] if self.letters else str(rank + 1)

    def faded(self, style: Style) -> "LineagePalette":
        strokes = [style.thin(style.faded(stroke.colour, 0.64)) for stroke in self.strokes]
        return replace(self, strokes=strokes)


def type_palette(rank: Array, style: Style, swapped: float = 0.0) -> LineagePalette:
    """A bold and B thin, or `swapped` part of the way to the reverse."""
    strokes = [style.bold(style.strong), style.thin(style.weak)]
    fills = [style.strong, style.faint if style.monochrome else style.faded(style.weak, 0.55)]
    pairs = ((0, 1), (1, 0))
    strokes = [
        Stroke(
            mix(strokes[own].colour, strokes[other].colour, swapped),
            strokes[own].width + swapped * (strokes[other].width - strokes[own].width),
        )
        for own, other in pairs
    ]
    fills = [mix(fills[own], fills[other], swapped) for own, other in pairs]
    return LineagePalette(rank, strokes, fills, 1 - rank if swapped > 0.5 else rank, "AB")


@lru_cache(maxsize=8)
def label_palette(size: int, style: Style) -> LineagePalette:
    count, rank = min(size, _MOST_COLOURS), np.arange(size)
    fills = [style.on_ramp(index / max(1, count - 1)) for index in range(count)]
    strokes = [style.medium(style.ink if style.monochrome else fill) for fill in fills]
    return LineagePalette(rank * count // size, strokes, fills, rank, shaded=True)


@lru_cache(maxsize=8)
def allele_palette(alleles: int, style: Style) -> LineagePalette:
    """The ancestor's allele is grey. The others' hues step by the golden angle, so that those of
    about one age differ most. In black and white they are bold, and told apart by their numbers.
    """
    hues = np.arange(_MOST_HUES)
    lightness = np.array([0.66, 0.54, 0.75] if style.dark else [0.42, 0.52, 0.32])[hues % 3]
    fills = [style.faint if style.monochrome else style.faded(style.muted, 0.45)]
    for hue, light in zip(((0.47 + 0.381966 * hues) % 1).tolist(), lightness.tolist(), strict=True):
        red, green, blue = (round(255 * part) for part in hls_to_rgb(hue, light, 0.64))
        fills.append(f"#{red:02x}{green:02x}{blue:02x}")
    strokes = [style.medium(fill) for fill in fills]
    if style.monochrome:
        fills[1:] = [style.on_ramp(0.382 * hue % 0.8) for hue in range(_MOST_HUES)]
        strokes = [style.thin(style.ink)] + [Stroke(style.ink, 2.6 * style.weight)] * _MOST_HUES
    number = np.arange(alleles)
    classes = np.where(number, (number - 1) % _MOST_HUES + 1, 0)
    return LineagePalette(classes, strokes, fills, number - 1, shaded=True)


def _nested_rank(parents: Array) -> Array:
    """For each allele its place, such that it is followed by those that arose from it."""
    parent, sizes = parents.tolist(), [1] * len(parents)
    for allele in range(len(parent) - 1, 0, -1):
        sizes[parent[allele]] += sizes[allele]
    place, free = [0] * len(parent), [1] * len(parent)
    for allele in range(1, len(parent)):
        place[allele] = free[parent[allele]]
        free[parent[allele]] += sizes[allele]
        free[allele] = place[allele] + 1
    return np.array(place)


_nested_ranks = WeakKeyDictionary[History, Array]()


def colouring(run: Realisation) -> History:
    """What a palette's "founders" are read from. With mutation they are the states."""
    return run.states if run.model.mutates else run.descent


def colour_rank(run: Realisation) -> Array:
    """The values of `colouring`, in order of fitness, or else of kinship."""
    if run.model.has_alleles:
        if run.states not in _nested_ranks:
            _nested_ranks[run.states] = _nested_rank(run.allele_parents)
        return _nested_ranks[run.states]
    return np.arange(2, dtype=np.int16) if run.model.mutates else run.rank


def plain_palette(run: Realisation, style: Style) -> LineagePalette:
    if run.model.has_alleles:
        return allele_palette(len(run.allele_parents), style)
    return (
        label_palette(run.size, style) if run.has_labels else type_palette(colour_rank(run), style)
    )


def split_palette(size: int, k: int, style: Style) -> LineagePalette:
    """Labels, with those up to k drawn as A."""
    rank = np.arange(size)
    return replace(type_palette((rank >= k).astype(np.int16), style), rank=rank, letters=None)


def side_palette(rank: Array, ancestor: int, winning: Array, style: Style) -> LineagePalette:
    """The fitter side as A and the other as B, with the ancestor's descendants boldest."""
    classes = np.where(winning, 1, 2)
    classes[ancestor - 1] = 0
    allies = Stroke(style.faded(style.strong, 0.36), 2.8 * style.weight)
    strokes = [style.bold(style.strong), allies, style.thin(style.weak)]
    fills = [style.strong, style.faded(style.strong, 0.6), style.faded(style.weak, 0.55)]
    if style.monochrome:
        fills[1:] = ["#bbbbbb", "#eeeeee"]
    elif not winning[np.argmin(rank)]:
        strokes = [style.bold(style.weak), style.thin(style.weak), allies]
        fills = [style.weak, fills[2], fills[1]]
    return LineagePalette(classes, strokes, fills, rank)
