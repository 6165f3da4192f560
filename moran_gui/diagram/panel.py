"""The geometry of one set of N lines, and which line lies under a point of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moran_engine import Realisation
from moran_engine.compiled import Array

from ..scene.shapes import Rect
from .axis import TimeAxis
from .pointer import Hit, Part
from .request import VisibleRange

_MOST_LINES = 120
_LEAST_ROW = 2.4


@dataclass(frozen=True, eq=False)
class Panel:
    """The place of a run in a picture. It is the same at every moment.

    `rect` spans the lines, without the states above and below, and shows the levels `visible`.
    `spare_rows` more are drawn above and below it, for scrolling. `offset` moves the lines to the
    right, cyclically. Past `most_rows` in view, arrows give way to an image.
    """

    run: Realisation
    axis: TimeAxis
    visible: VisibleRange
    rect: Rect
    gather: bool
    most_rows: float
    spare_rows: float = 0.0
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

    @property
    def state_reach(self) -> float:
        """Half the height of a row of states, be they discs or a strip."""
        return max(self.radius, 5)

    @property
    def top_row(self) -> float:
        return self.rect.y - self.state_reach - 1

    @property
    def bottom_row(self) -> float:
        return self.rect.bottom + self.state_reach + 1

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

    def arrow_y(self, arrow: int) -> float:
        return float(self.ys(np.array([arrow]))[0])

    def moment_y(self, moment: float) -> float:
        return self.y(self.axis.level_at(moment))

    def level_at(self, y: float) -> float:
        return self.visible.top + (y - self.rect.y) / self.row

    def count_above(self, level: float) -> int:
        """The number of the run's arrows above a level."""
        return int(self.axis.counts(np.array([level]))[0]) if level > 0 else 0

    @cached_property
    def scroll_rows(self) -> tuple[float, float]:
        """How many rows it can scroll up and down, within the run."""
        above = min(self.spare_rows, self.visible.top)
        below = min(self.spare_rows, self.axis.extent - self.visible.bottom)
        return max(0.0, above), max(0.0, below)

    @cached_property
    def drawn_levels(self) -> tuple[float, float]:
        above, below = self.scroll_rows
        return self.visible.top - above, self.visible.bottom + below

    @cached_property
    def drawn_heights(self) -> tuple[float, float]:
        above, below = self.scroll_rows
        return self.rect.y - above * self.row, self.rect.bottom + below * self.row

    def is_drawn(self, y: float) -> bool:
        return self.drawn_heights[0] <= y <= self.drawn_heights[1]

    @cached_property
    def drawn_arrows(self) -> Array:
        """The indices of the shown arrows in view or within the spare rows, past and future."""
        return self.axis.between(*self.drawn_levels)

    @property
    def no_arrows(self) -> Array:
        return self.axis.shown[:0]

    @cached_property
    def dense(self) -> bool:
        """Whether arrows would be a blur. It depends on the zoom alone, so it never flickers."""
        if self.row < _LEAST_ROW or min(self.visible.span, self.axis.extent) > self.most_rows:
            return True
        return len(self.axis.between(self.visible.top, self.visible.bottom)) > 3 * self.most_rows

    @cached_property
    def mapped(self) -> bool:
        """Whether the lines are painted as an image."""
        return self.dense or self.run.size > _MOST_LINES

    @cached_property
    def gathered(self) -> bool:
        """Whether lines change so often in a few pixels that only families can be made out."""
        pixels_per_change = self.run.size * self.row
        return self.gather and self.dense and pixels_per_change < (9 if self.spacing < 7 else 3)

    def position_at(self, x: float) -> int:
        """The line nearest to this x."""
        place = ((x - self.rect.x) / self.spacing - self.offset) % self.run.size
        return min(self.run.size, int(place + 1))

    def _gathered_position_at(self, x: float, moment: float) -> int:
        founders = self.run.descent.state(int(min(moment, len(self.run.arrows))))
        founders = (founders + round(self.offset) - 1) % self.run.size
        order = np.lexsort((founders, self.run.rank[founders]))
        column = min(self.run.size - 1, int((x - self.rect.x) / self.spacing))
        return int(order[column]) + 1

    def line_at(self, x: float, y: float, present: float) -> Hit | None:
        """The line under a point, or its top or bottom, whatever arrow may cross it there."""
        margin = 2 * self.state_reach + 4
        around = self.rect._replace(y=self.rect.y - margin, height=self.rect.height + 2 * margin)
        if not around.holds(x, y):
            return None
        if y < self.rect.y:
            return Hit(Part.TOP, self.position_at(x), panel=self.number)
        if y > self.rect.bottom:
            return Hit(Part.BOTTOM, self.position_at(x), present, panel=self.number)
        moment = self.axis.moment_at(self.level_at(y))
        position = self._gathered_position_at(x, moment) if self.gathered else self.position_at(x)
        return Hit(Part.LINE, position, moment, panel=self.number)
