"""The geometry of one set of N lines, and which line lies under a point of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moran_engine import Realisation
from moran_engine.compiled import Array
from moran_engine.events import History
from moran_engine.lineages import Pedigree

from ..scene.markup import width
from ..scene.shapes import Rect
from .axis import TimeAxis
from .palettes import colouring
from .pointer import Hit, Part
from .request import VisibleRange

# The x of a line that is out of view. What is drawn there is left out of the scene.
OFF_PAGE = 1e5
_MOST_LINES = 120
_NUMBERS_ROW = 16.0
_LEAST_ROW = 2.4
# Across many lines, close arrows weave a plaid, where a pedigree would still show descent.
_MANY_LINES, _LEAST_ROW_AMONG_MANY = 16, 5.0
_LEAST_PEDIGREE_SPACING = 4.5
_PEDIGREE_ROW = 24.0
_MOST_GENERATIONS_IN_ROW = 5


@dataclass(frozen=True, eq=False)
class Panel:
    """The place of a run in a picture. It is the same at every moment.

    `rect` spans the lines, without the states above and below, and shows what is `visible`.
    `spare_rows` more are drawn above and below it, for scrolling. `offset` moves the lines to the
    right, cyclically. Past `most_rows` arrows in view, they give way to an image, in which the
    founders' families stand in the order of `rank` if the panel may `gather` them.
    If it `turns`, it is shown with time to the right, and its text then stands across the lines.
    """

    run: Realisation
    axis: TimeAxis
    visible: VisibleRange
    rect: Rect
    gather: bool
    most_rows: float
    rank: Array
    spare_rows: float = 0.0
    offset: float = 0.0
    number: int = 0
    turns: bool = False
    least_text: float = 0.0

    # Whether zooming in would bring its arrows back.
    has_arrows = True

    @property
    def size(self) -> int:
        """The number of lines, in view or not."""
        return self.run.size

    @cached_property
    def slots(self) -> range:
        """The places for lines that are in view, counted from 0 at the far left."""
        return self.visible.slots(self.size)

    @property
    def shows_all_lines(self) -> bool:
        return len(self.slots) == self.size

    @cached_property
    def spacing(self) -> float:
        return self.rect.width / len(self.slots)

    @cached_property
    def row(self) -> float:
        """The height of one level."""
        return self.rect.height / self.visible.span

    @cached_property
    def drawn_share(self) -> float:
        """The share of the arrows that it draws: those with an end in view."""
        return 1 - (1 - len(self.slots) / self.size) ** 2

    @property
    def arrow_gap(self) -> float:
        """The mean distance between the arrows that it draws."""
        return self.row / self.drawn_share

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

    def extent(self, text: str, size: float) -> tuple[float, float]:
        """The room that a text takes across the lines, and along them."""
        return (size, width(text, size)) if self.turns else (width(text, size), size)

    def slot_x(self, slot: float) -> float:
        return self.rect.x + (slot - self.slots.start + 0.5) * self.spacing

    def x(self, position: float) -> float:
        place = (position - 0.5 + self.offset) % self.size - self.slots.start
        if 0 <= place <= len(self.slots):
            return self.rect.x + place * self.spacing
        return OFF_PAGE if place > 0 else -OFF_PAGE

    def xs(self, positions: Array) -> Array:
        places = (positions - 0.5 + self.offset) % self.size - self.slots.start
        xs: Array = self.rect.x + places * self.spacing
        if not self.shows_all_lines:
            xs[places < 0] = -OFF_PAGE
            xs[places > len(self.slots)] = OFF_PAGE
        return xs

    def x_after(self, position: int, count: int) -> float:
        """Where the individual on a position stands after `count` arrows, gathered or not."""
        if not self.gathered:
            return self.x(position)
        slot = int(np.flatnonzero(self._gathered_positions(count) == position)[0])
        return self.slot_x(slot) if slot in self.slots else OFF_PAGE

    def arrow_ends(self, arrows: Array) -> tuple[Array, Array]:
        """The x of the tails and of the heads."""
        return self.xs(self.run.events.tail[arrows]), self.xs(self.run.events.head[arrows])

    def within(self, x: float) -> float:
        return min(max(x, self.rect.x), self.rect.right)

    def stretches(self, history: History) -> tuple[Array, Array, Array, Array, Array]:
        """`History.stretches` for the drawn levels, and the x of each."""
        position, value, begin, end = history.stretches(*map(self.count_above, self.drawn_levels))
        return position, value, begin, end, self.xs(position)

    def y(self, level: float) -> float:
        return self.rect.y + (level - self.visible.top) * self.row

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
        """The indices of the arrows in view or within the spare rows, past and future.

        There are none if the panel is dense.
        """
        if self.dense:
            return np.zeros(0, np.int32)
        arrows = self.axis.between(*self.drawn_levels)
        if self.shows_all_lines:
            return arrows
        tails, heads = self.arrow_ends(arrows)
        kept: Array = arrows[np.minimum(abs(tails), abs(heads)) < OFF_PAGE]
        return kept

    @cached_property
    def dense(self) -> bool:
        """Whether arrows would be a blur. It depends on the zoom alone, so it never flickers."""
        most = self.most_rows / self.drawn_share
        crowded = self.gather and self.size >= _MANY_LINES and self.shows_all_lines
        least_gap = _LEAST_ROW_AMONG_MANY if crowded else _LEAST_ROW
        if self.arrow_gap < least_gap or min(self.visible.span, self.axis.extent) > most:
            return True
        return len(self.axis.numbers_between(self.visible.top, self.visible.bottom)) > 3 * most

    @cached_property
    def mapped(self) -> bool:
        """Whether the lines are painted as an image."""
        return self.dense or len(self.slots) > _MOST_LINES

    @cached_property
    def _suits_pedigree(self) -> bool:
        generations_in_row = _PEDIGREE_ROW / self.row / self.size
        fits = self.spacing >= _LEAST_PEDIGREE_SPACING and self.shows_all_lines
        # With mutation a family holds both types, so lines are gathered by type instead.
        fits &= not self.run.model.mutates
        return fits and generations_in_row <= _MOST_GENERATIONS_IN_ROW

    @cached_property
    def gathered(self) -> bool:
        """Whether the lines are sorted by descent, so that x no longer means position."""
        if not (self.gather and self.dense):
            return False
        if self.run.model.mutates:
            return True
        pixels_per_change = self.size * self.row
        return self._suits_pedigree or pixels_per_change < (9 if self.spacing < 7 else 3)

    @cached_property
    def founder_order(self) -> Array:
        """The founders from left to right, when they are gathered."""
        return np.argsort(self.rank, kind="stable") + 1

    @cached_property
    def pedigree_levels(self) -> Array:
        rows = max(1, round(self.axis.extent * self.row / _PEDIGREE_ROW))
        return np.linspace(0, self.axis.extent, rows + 1)

    @cached_property
    def pedigree(self) -> Pedigree | None:
        """The gathered lines one by one, if there is room for more than their families."""
        if not (self.gathered and self._suits_pedigree):
            return None
        counts = np.append(0, self.axis.counts(self.pedigree_levels[1:]))
        return Pedigree.of(self.run, counts, self.founder_order)

    def position_at(self, x: float) -> int:
        """The line nearest to this x, if they are not gathered."""
        place = ((x - self.rect.x) / self.spacing + self.slots.start - self.offset) % self.size
        return min(self.size, int(place + 1))

    def _gathered_positions(self, count: int) -> Array:
        founders = colouring(self.run).state(count) - 1
        return np.lexsort((founders, self.rank[founders])) + 1

    def _individual_at(self, x: float, moment: float) -> tuple[int, float] | None:
        """The position and the moment of the individual that is drawn nearest."""
        if not self.gathered:
            return self.position_at(x), moment
        slot = min(self.slots[-1], self.slots.start + int((x - self.rect.x) / self.spacing))
        if self.pedigree:
            row = int(abs(self.pedigree_levels - self.axis.level_at(moment)).argmin())
            return int(self.pedigree.position[row, slot]), float(self.pedigree.counts[row])
        return int(self._gathered_positions(int(min(moment, len(self.run.events))))[slot]), moment

    def line_at(self, x: float, y: float, present: float) -> Hit | None:
        """The line under a point, or its top or bottom, whatever arrow may cross it there."""
        margin = 2 * self.state_reach + 4
        # The numbers of the positions belong to the lines' ends.
        height = self.rect.height + 2 * margin + _NUMBERS_ROW
        around = self.rect._replace(y=self.rect.y - margin, height=height)
        if not around.holds(x, y):
            return None
        moment = self.axis.moment_at(self.level_at(min(max(y, self.rect.y), self.rect.bottom)))
        found = self._individual_at(x, self._moment_of_row(y, moment, present))
        if found is None:
            return None
        position, moment = found
        if y < self.rect.y:
            return Hit(Part.TOP, position, panel=self.number)
        if y > self.rect.bottom:
            return Hit(Part.BOTTOM, position, present, panel=self.number)
        return Hit(Part.LINE, position, moment, panel=self.number)

    def _moment_of_row(self, y: float, moment: float, present: float) -> float:
        """The rows of states above and below never run ahead of the present."""
        return moment if self.rect.y <= y <= self.rect.bottom else min(moment, present)
