"""The geometry of one set of N lines, and what lies under a point of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moran_engine import Realisation
from moran_engine.compiled import Array

from ..scene.shapes import Rect
from .axis import TimeAxis
from .request import Hit, VisibleRange

_MOST_LINES = 120
_REACH = 6.0


@dataclass(frozen=True, eq=False)
class Panel:
    """`rect` spans the lines, without the states above and below. `offset` shifts cyclically."""

    run: Realisation
    axis: TimeAxis
    visible: VisibleRange
    rect: Rect
    moment: float
    gather: bool
    most_arrows: float
    offset: float = 0.0
    number: int = 0

    @cached_property
    def spacing(self) -> float:
        return self.rect.width / self.run.size

    @cached_property
    def row(self) -> float:
        """The height of one level."""
        return self.rect.height / self.visible.span

    @cached_property
    def radius(self) -> float:
        """The radius of the discs that hold labels and types."""
        return min(12.0, 0.42 * self.spacing)

    @cached_property
    def level(self) -> float:
        return self.axis.level_at(self.moment)

    @cached_property
    def front(self) -> float:
        """The height of the present, kept within the frame."""
        return min(max(self.y(self.level), self.rect.y), self.rect.bottom)

    @cached_property
    def count(self) -> int:
        return int(min(self.moment, len(self.run.arrows)))

    @property
    def top_row(self) -> float:
        return self.rect.y - max(self.radius, 5) - 1

    @property
    def bottom_row(self) -> float:
        return self.rect.bottom + max(self.radius, 5) + 1

    def x(self, position: float) -> float:
        return self.rect.x + (position - 0.5 + self.offset) % self.run.size * self.spacing

    def y(self, level: float) -> float:
        return self.rect.y + (level - self.visible.top) * self.row

    def xs(self, positions: Array) -> Array:
        xs: Array = self.rect.x + (positions - 0.5 + self.offset) % self.run.size * self.spacing
        return xs

    def ys(self, arrows: Array) -> Array:
        """The heights of arrows, given by index."""
        return self.rect.y + (self.axis.levels(arrows) - self.visible.top) * self.row

    def level_at(self, y: float) -> float:
        return self.visible.top + (y - self.rect.y) / self.row

    @cached_property
    def in_view(self) -> Array:
        """The shown arrows within the window, past and future."""
        return self.axis.between(self.visible.top, sum(self.visible))

    @cached_property
    def counts_in_view(self) -> tuple[int, int]:
        """The numbers of arrows above the window's top and above its bottom."""
        first, last = self.axis.counts(np.array([self.visible.top, sum(self.visible)])).tolist()
        return first if self.visible.top > 0 else 0, last

    @cached_property
    def dense(self) -> bool:
        """Whether arrows would be a blur. It depends on the zoom alone, so it never flickers."""
        rows = min(self.visible.span, self.axis.extent)
        return self.row < 2.4 or rows > self.most_arrows or len(self.in_view) > 3 * self.most_arrows

    @cached_property
    def mapped(self) -> bool:
        """Whether the lines are painted as an image."""
        return self.dense or self.run.size > _MOST_LINES

    @cached_property
    def gathered(self) -> bool:
        """Whether lines change so often in a few pixels that only families can be made out."""
        pixels_per_change = self.run.size * self.row
        return self.gather and self.dense and pixels_per_change < (9 if self.spacing < 7 else 3)

    def place_at(self, x: float) -> float:
        """The position at this x, with a fraction."""
        return ((x - self.rect.x) / self.spacing - self.offset) % self.run.size + 0.5

    def hit(self, x: float, y: float, with_future: bool = False) -> Hit | None:
        margin = 2 * max(self.radius, 5) + 4
        around = self.rect._replace(y=self.rect.y - margin, height=self.rect.height + 2 * margin)
        if not around.holds(x, y):
            return None
        position = min(self.run.size, int(self.place_at(x) + 0.5))
        if y < self.rect.y:
            return Hit("top", position, panel=self.number)
        if y > self.rect.bottom:
            return Hit("bottom", position, self.moment, panel=self.number)
        moment = self.axis.moment_at(self.level_at(y))
        if self.gathered:
            founders = self.run.descent.state(int(min(moment, len(self.run.arrows))))
            founders = (founders + round(self.offset) - 1) % self.run.size
            order = np.lexsort((founders, self.run.rank[founders]))
            column = min(self.run.size - 1, int((x - self.rect.x) / self.spacing))
            position = int(order[column]) + 1
        elif not self.dense:
            arrows = self.in_view if with_future else self.in_view[self.in_view < self.count]
            ends = self.xs(self.run.arrows.tail[arrows]), self.xs(self.run.arrows.head[arrows])
            across = (np.minimum(*ends) + 2 <= x) & (x <= np.maximum(*ends) - 2)
            distance = np.where(across, np.abs(self.ys(arrows) - y), np.inf)
            if len(arrows) and distance.min() <= _REACH:
                return Hit("arrow", position, moment, int(arrows[distance.argmin()]), self.number)
        return Hit("line", position, moment, panel=self.number)
