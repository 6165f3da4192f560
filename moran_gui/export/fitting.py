"""Choosing what a small page gives up, so that the picture itself stays clear."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from moran_engine import MoranError

from ..diagram.page import Extra
from ..scene.legibility import misplaced_texts, without
from ..scene.shapes import Layer, Scene
from ..scene.transforms import scaled_scene
from .settings import Settings

# What each loss costs, against the merit of a picture. They are given up in this order.
_COSTS = {
    Extra.NOTES: 3.0,
    Extra.COUNTER: 4.0,
    Extra.LEDGER_ROWS: 4.0,
    Extra.LEGEND: 12.0,
    Extra.LINE_COUNT: 14.0,
    Extra.HAPLOTYPES: 30.0,
    Extra.LEDGER: 24.0,
    Extra.HEADINGS: 28.0,
}
_COST_ASIDE = 2.0
# Scales of the type and their costs. At the last, small print has 6 pt.
_SCALES = {1.0: 0.0, 0.91: 3.0, 0.83: 7.0}
_SLIDE_SCALES = {1.0: 0.0, 0.86: 2.0, 0.75: 5.0, 0.65: 10.0}
# In the units of a scene at zoom 1, this is 5 pt.
_FIVE_POINTS, _LEAST_TEXT = 7.6, 8.0
_GROWTHS = (1.15, 1.3, 1.5, 1.75, 2, 2.5, 3, 4, 6, 10)
_Result = TypeVar("_Result")


class TooSmallError(Exception):
    """Its message ends a sentence about a page."""


class Economy(NamedTuple):
    """One way to save room: smaller type, extras left out, and the legend at the side."""

    scale: float = 1.0
    without: frozenset[Extra] = frozenset()
    aside: bool = False

    def least_text(self, settings: Settings) -> float:
        return max(_LEAST_TEXT, _FIVE_POINTS / (settings.look.zoom * self.scale))


class Trial(NamedTuple):
    """How an economy came out. `merit` is that of the picture itself."""

    economy: Economy
    merit: float
    omitted: frozenset[Extra]


def check_text(scene: Scene) -> None:
    """A mark on an arrow can be left out, but no other text."""
    if any(layer is not Layer.MARKS for layer, _ in misplaced_texts(scene)):
        raise TooSmallError("its text would collide")


def finished(scene: Scene, economy: Economy) -> Scene:
    """At the size of the page, without the marks that have no room."""
    return scaled_scene(without(scene, misplaced_texts(scene)), economy.scale)


def _economies(
    scales: dict[float, float], extras: frozenset[Extra], may_move: bool
) -> Iterator[tuple[float, Economy]]:
    order = [extra for extra in _COSTS if extra in extras]
    for count in range(len(order) + 1):
        given_up = frozenset(order[:count])
        cost = sum(_COSTS[extra] for extra in given_up)
        for scale, scale_cost in scales.items():
            yield cost + scale_cost, Economy(scale, given_up)
            if may_move and Extra.LEGEND in extras - given_up:
                yield cost + scale_cost + _COST_ASIDE, Economy(scale, given_up, True)


def best_trial(attempt: Callable[[Economy], Trial], settings: Settings, may_move: bool) -> Trial:
    """The economy with the most merit for its cost. `attempt` may raise `TooSmallError`."""
    scales = _SLIDE_SCALES if settings.is_for_slides else _SCALES

    def worth(trial: Trial) -> float:
        losses = sum(_COSTS.get(extra, 0) for extra in trial.omitted)
        economy = trial.economy
        return trial.merit - losses - scales[economy.scale] - _COST_ASIDE * economy.aside

    # The barest page shows whether anything can be done, and the most merit that is to be had.
    best = barest = attempt(Economy(min(scales), frozenset(_COSTS)))
    extras = barest.omitted | ({Extra.LEDGER_ROWS} if Extra.LEDGER in barest.omitted else set())
    for cost, economy in sorted(_economies(scales, extras, may_move), key=lambda pair: pair[0]):
        if barest.merit - cost < worth(best):
            break
        try:
            best = max(best, attempt(economy), key=worth)
        except TooSmallError:
            continue
    return best


def _larger_sizes(width: float, height: float | None) -> Iterator[tuple[float, float | None]]:
    for growth in _GROWTHS:
        wider = min(200, math.ceil(2 * growth * width) / 2)
        if height is not None:
            taller = min(200, math.ceil(2 * growth * height) / 2)
            yield from ((width, taller), (wider, height), (wider, taller))
        else:
            yield wider, None


def _size_words(width: float, height: float | None) -> str:
    return f"{width:g} × {height:g} cm" if height else f"a width of {width:g} cm"


def at_size(
    make: Callable[[float, float | None], _Result],
    settings: Settings,
    usual_width: float,
    advice: str = "",
) -> _Result:
    """What `make` gives for the size in cm. A size that was not asked for grows as needed."""
    asked_width, height = settings.asked_size_cm
    width = asked_width or usual_width
    try:
        return make(width, height)
    except TooSmallError as error:
        refusal = f"There is too little room at {_size_words(width, height)}: {error}."
    for larger in _larger_sizes(width, height):
        try:
            result = make(*larger)
        except TooSmallError:
            continue
        if asked_width is None and larger[1] == height:
            return result
        raise MoranError(f"{refusal} It would fit at {_size_words(*larger)}.{advice}")
    raise MoranError(refusal + advice)
