"""Everything that one picture depends on."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar, cast

from moran_engine import Realisation

from ..scene.style import LIGHT, Style
from .axis import TimeAxis
from .details import Detail
from .directions import TIME_DOWN, TIME_RIGHT, Directions
from .options import END, Cursor, ViewOptions
from .page import Extra
from .pointer import EVENT_PARTS, Hit, Lit

_Value = TypeVar("_Value")
LEAST_LINES = 4


class RunCache:
    """A run, and what has been worked out about it for drawing. Both are dropped together."""

    def __init__(self, run: Realisation) -> None:
        self.run = run
        self._kept: dict[str, tuple[Hashable, Any]] = {}

    def keep(self, name: str, key: Hashable, make: Callable[[], _Value]) -> _Value:
        """The value under `name`, made afresh if it was last made for another key."""
        kept = self._kept.get(name)
        if kept is None or kept[0] != key:
            kept = self._kept[name] = (key, make())
        return cast(_Value, kept[1])

    def copy(self) -> "RunCache":
        """For another thread to fill, while this one goes on using what is here."""
        other = RunCache(self.run)
        other._kept = dict(self._kept)
        return other

    def adopt(self, other: "RunCache") -> None:
        self._kept = dict(other._kept)

    def forget(self) -> None:
        """Some of what is kept refers back here, and would hold a large run until a collection."""
        self._kept.clear()

    def axis(self, even: bool, unused: bool) -> TimeAxis:
        return self.keep(f"axis {unused}", even, lambda: TimeAxis(self.run, even, unused))


class VisibleRange(NamedTuple):
    """The levels in view; and across, the `part` of the lines from `left`, both as fractions."""

    top: float
    span: float
    left: float = 0.0
    part: float = 1.0

    def slots(self, size: int) -> range:
        """Which of so many lines are in view, counted from 0."""
        count = min(size, max(LEAST_LINES, round(self.part * size)))
        first = min(max(0, round(self.left * size)), size - count)
        return range(first, first + count)

    @property
    def bottom(self) -> float:
        return self.top + self.span


@dataclass(frozen=True)
class PictureRequest:
    """A run, a way of looking at it, a moment and a canvas.

    A scene that is to play names its first and last `moments`, and `spare_rows` to scroll into.
    `flying` shows the next arrow on its way. `slide` is how far a swap (0 to 1) or a shift (in
    positions) has come. `draft` is an arrow being dragged: tail, head and moment.
    `picked` are the positions being chosen as targets, and `lit` is what a lesson's word names.
    If `legend_keys` are known in advance, the legend keeps no room for other entries, and it takes
    at least `legend_room`. A `steady_legend` lists them all at every moment.
    Only `with_words` do hotspots say anything. A small page does `without`
    some extras, and has no text smaller than `least_text`.
    """

    cache: RunCache
    options: ViewOptions = field(default_factory=ViewOptions)
    cursor: Cursor = END
    style: Style = LIGHT
    width: float = 800.0
    height: float = 600.0
    pixels_per_unit: float = 2.0
    visible: VisibleRange | None = None
    moments: tuple[float, float] | None = None
    spare_rows: float = 0.0
    title: str = ""
    subtitle: str = ""
    caption: str = ""
    legend: bool = True
    legend_keys: frozenset[str] | None = None
    legend_room: float = 0.0
    legend_aside: bool = False
    steady_legend: bool = False
    without: frozenset[Extra] = frozenset()
    least_text: float = 0.0
    for_print: bool = False
    with_words: bool = True
    flying: bool = False
    slide: float | None = None
    hover: Hit | None = None
    selected: int | None = None
    picked: tuple[int, ...] = ()
    lit: Lit | None = None
    draft: tuple[float, float, float] | None = None

    @property
    def run(self) -> Realisation:
        return self.cache.run

    @property
    def directions(self) -> Directions:
        return TIME_RIGHT if self.options.time_right else TIME_DOWN

    @property
    def size_in_time(self) -> tuple[float, float]:
        """The canvas across the lines, and along them."""
        return (self.height, self.width) if self.options.time_right else (self.width, self.height)

    def shows(self, detail: Detail) -> bool:
        return detail not in self.options.hidden

    def changed(self, **values: Any) -> "PictureRequest":
        """As `replace`, in a fifth of the time, for what is done in every frame."""
        other = object.__new__(PictureRequest)
        vars(other).update(vars(self), **values)
        return other

    def at(self, moment: float) -> "PictureRequest":
        return self.changed(cursor=Cursor(moment, self.cursor.stage))

    @property
    def count(self) -> int:
        """The number of arrows that have happened."""
        return int(min(self.cursor.moment, len(self.run.events)))

    @property
    def has_fixed(self) -> bool:
        fixed_after = self.run.settled_after
        return fixed_after is not None and self.count >= fixed_after

    @property
    def secret(self) -> bool:
        """Whether the outcome is still to be kept from the viewer."""
        return self.options.no_spoilers and not self.has_fixed

    @property
    def pointed_arrow(self) -> int | None:
        return self.hover.item if self.hover and self.hover.part in EVENT_PARTS else self.selected
