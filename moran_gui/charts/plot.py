"""What a chart shows, as data. The window draws it with pyqtgraph; exports go through a scene."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from moran_engine.compiled import Array
from moran_engine.origin import Condition

from ..diagram.ruler import round_step
from ..scene.markup import signed


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    log: bool = False
    whole: bool = False
    names: tuple[tuple[float, str], ...] = ()
    # Whether the upper end always has a tick.
    marks_end: bool = False

    def place(self, values: ArrayLike) -> Array:
        """Values as coordinates, kept within the axis."""
        kept: Array = np.clip(values, self.low, self.high)
        return np.log10(kept) if self.log else kept

    @property
    def ends(self) -> tuple[float, float]:
        low, high = self.place([self.low, self.high]).tolist()
        return low, high

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Coordinates with their labels, in markup."""
        if self.names:
            return list(self.names)
        low, high = self.ends
        step = round_step((high - low) / max(most, 2))
        step = max(step, 1.0) if self.log or self.whole else step
        places = [
            n * step for n in range(math.ceil(low / step - 1e-9), int(high / step + 1e-9) + 1)
        ]
        places = [place for place in places if place <= high + 1e-9]
        if self.marks_end:
            places = [*(place for place in places if place < high - 0.6 * step), high]
        if self.log:
            return [
                (place, f"$10^{{{signed(round(place))}}}$" if place else "1") for place in places
            ]
        return [(place, f"{place:.6g}") for place in places]


class Bars(NamedTuple):
    name: str
    left: Array
    right: Array
    bottom: Array
    top: Array
    colours: Sequence[str]


class Whiskers(NamedTuple):
    name: str
    x: Array
    low: Array
    high: Array
    colour: str


class Dots(NamedTuple):
    name: str
    x: Array
    y: Array
    colours: Sequence[str]
    rim: str
    size: float = 7.0


class Line(NamedTuple):
    name: str
    x: Array
    y: Array
    colour: str
    dash: str = ""
    width: float = 1.6


class Band(NamedTuple):
    name: str
    x: Array
    low: Array
    high: Array
    colour: str


class Marker(NamedTuple):
    """A triangle that points down at (x, y)."""

    name: str
    x: float
    y: float
    colour: str


Series = Bars | Whiskers | Dots | Line | Band | Marker
_GREY = "#a0a0a0"


def key_colours(series: Series) -> list[str]:
    """For its entry in the key. Bars of many colours get the first, a middle one and the last."""
    if not isinstance(series, Bars | Dots):
        return [series.colour]
    colours = list(dict.fromkeys(series.colours)) or [_GREY]
    if isinstance(series, Dots):
        return colours if len(colours) == 1 else [_GREY]
    return list(dict.fromkeys([colours[0], colours[len(colours) // 2], colours[-1]]))


class RunRequest(NamedTuple):
    """What a click asks for: a run of the batch, else a conditioned one, or draws to build on."""

    run: int | None = None
    condition: Condition | None = None
    draws: tuple[int, ...] = ()


class HitRegion(NamedTuple):
    """A region of the plot, with what to say on hover and to do on a click."""

    left: float
    right: float
    text: str
    run_request: RunRequest | None = None
    bottom: float = -math.inf
    top: float = math.inf


class ColourScale(NamedTuple):
    """The key to colours that stand for numbers: from the foot up, with ticks from 0 to 1."""

    label: str
    colours: Sequence[str]
    ticks: Sequence[tuple[float, str]]


@dataclass(frozen=True)
class Plot:
    x: Axis
    y: Axis
    series: Sequence[Series]
    regions: Sequence[HitRegion] = ()
    title: str = ""
    scale: ColourScale | None = None

    def region_at(self, x: float, y: float) -> HitRegion | None:
        """The region at these coordinates."""
        x, y = 10**x if self.x.log else x, 10**y if self.y.log else y
        inside = (s for s in self.regions if s.left <= x < s.right and s.bottom <= y < s.top)
        return next(inside, None)


@dataclass(frozen=True)
class Figure:
    """A chart's plots, a remark on what they show just now, and its numbers by column."""

    plots: Sequence[Plot]
    remark: str = ""
    table: dict[str, ArrayLike] = field(default_factory=dict)
    # What it was drawn for, if that is not the model on show.
    parameters: str = ""


def probability_axis(label: str, values: Array, log: bool, limit: float = 1.1) -> Axis:
    """An axis that holds these values. It moves in steps, so it stands still as runs come in."""
    top = float(values.max(initial=0)) or 1.0
    if log:
        least = float(values[values > 0].min(initial=top))
        low = max(math.floor(math.log10(least) - 0.3), math.log10(top) - 12)
        return Axis(label, 10.0**low, 2.5 * 10.0 ** math.ceil(math.log10(top) - 1e-9), log=True)
    step = round_step(max(top, 1e-300) / 8)
    high = step * math.ceil(1.14 * top / step)
    return Axis(label, 0.0, min(high, limit) if top <= 1 else high)
