"""Panels that show a selection graph by its columns: all the way, or on the way there."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from moran_engine.compiled import Array
from moran_engine.events import History
from moran_engine.lineages import UntangledGraph

from .panel import OFF_PAGE, Panel

# A graph of so few lines is shown whole, however the run is zoomed across.
_ALWAYS_IN_VIEW = 60


@dataclass(frozen=True, eq=False)
class UntangledPanel(Panel):
    """Its lines are the graph's columns, so it takes histories that the graph has `packed`."""

    graph: UntangledGraph = field(kw_only=True)

    @property
    def size(self) -> int:
        return self.graph.width

    @cached_property
    def slots(self) -> range:
        return range(self.size) if self.size <= _ALWAYS_IN_VIEW else super().slots

    @cached_property
    def _crossing(self) -> Array:
        """The arrows at which the graph branches or merges."""
        crossing: Array = self.graph.arrows[self.graph.tails != self.graph.heads]
        return crossing

    @cached_property
    def drawn_share(self) -> float:
        in_view = 1 - (1 - len(self.slots) / self.size) ** 2
        return in_view * (len(self._crossing) + 1) / self.axis.extent

    def _crossing_between(self, top: float, bottom: float) -> Array:
        first, last = np.searchsorted(
            self._crossing, [self.count_above(top), self.count_above(bottom)]
        )
        return self._crossing[first:last]

    @cached_property
    def dense(self) -> bool:
        return self.visible.span * self.drawn_share > 2 * self.most_rows

    @cached_property
    def drawn_arrows(self) -> Array:
        arrows = self._crossing[:0] if self.dense else self._crossing_between(*self.drawn_levels)
        tails, heads = self.arrow_ends(arrows)
        kept: Array = arrows[np.minimum(abs(tails), abs(heads)) < OFF_PAGE]
        return kept

    def arrow_ends(self, arrows: Array) -> tuple[Array, Array]:
        """An arrow outside the graph is nowhere."""
        ends = np.full((2, len(arrows)), OFF_PAGE)
        inside = np.isin(arrows, self.graph.arrows)
        ends[:, inside] = [self.xs(columns) for columns in self.graph.ends(arrows[inside])]
        return ends[0], ends[1]

    def x_after(self, position: int, count: int) -> float:
        column = int(self.graph.columns.state(count)[position - 1])
        return self.x(column) if column else OFF_PAGE

    def _moment_of_row(self, y: float, moment: float, present: float) -> float:
        return moment

    def _individual_at(self, x: float, moment: float) -> tuple[int, float] | None:
        columns = self.graph.columns.state(int(min(moment, len(self.run.events))))
        positions = np.flatnonzero(columns == self.position_at(x))
        return (int(positions[0]) + 1, moment) if len(positions) else None


@dataclass(frozen=True, eq=False)
class UntanglingPanel(Panel):
    """The graph's lines have come `part` of the way from their positions to their columns."""

    graph: UntangledGraph = field(kw_only=True)
    part: float = field(kw_only=True)

    def _towards(self, xs: Array, columns: Array) -> Array:
        goals = self.rect.x + (columns - 0.5) * self.rect.width / self.graph.width
        return np.where(columns > 0, xs + self.part * (goals - xs), xs)

    def arrow_ends(self, arrows: Array) -> tuple[Array, Array]:
        columns = np.zeros((2, len(arrows)))
        inside = np.isin(arrows, self.graph.arrows)
        columns[:, inside] = self.graph.ends(arrows[inside])
        tails, heads = super().arrow_ends(arrows)
        return self._towards(tails, columns[0]), self._towards(heads, columns[1])

    def stretches(self, history: History) -> tuple[Array, Array, Array, Array, Array]:
        position, value, begin, end, xs = super().stretches(history)
        counts = np.maximum(begin + 1, self.count_above(self.drawn_levels[0]))
        columns = self.graph.columns.states(counts)[np.arange(len(counts)), position - 1]
        return position, value, begin, end, self._towards(xs, columns)

    def x_after(self, position: int, count: int) -> float:
        column = self.graph.columns.state(count)[position - 1 : position]
        return float(self._towards(np.array([self.x(position)]), column)[0])
