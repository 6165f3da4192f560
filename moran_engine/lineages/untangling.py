"""A selection graph with its lines packed into columns, in which a line that moves stays put."""

from dataclasses import dataclass

import numpy as np

from ..compiled import Array, frozen, kernel
from ..events import History
from ..realisation import Realisation
from .tracing import BRANCHES, MERGES, MOVES, Trace

_NO_COLUMN = 0


@kernel
def _nearest_free(taken: Array, column: int) -> int:
    for distance in range(1, len(taken)):
        for near in (column + distance, column - distance):
            if 1 <= near < len(taken) and not taken[near]:
                return near
    return _NO_COLUMN


@kernel
def _assign_columns(
    tail: Array, head: Array, events: Array, column: Array, taken: Array
) -> tuple[Array, Array]:
    """Go up through the graph's arrows. `column` has that of each position's line, or 0."""
    tails, heads = np.empty(len(events), np.int16), np.empty(len(events), np.int16)
    for index in range(len(events) - 1, -1, -1):
        parent, offspring = tail[index] - 1, head[index] - 1
        own = int(column[offspring])
        if events[index] == MOVES:
            column[parent] = own
        elif events[index] == MERGES:
            taken[own] = False
        elif events[index] == BRANCHES:
            column[parent] = _nearest_free(taken, own)
            taken[column[parent]] = True
        if events[index] <= MERGES:
            column[offspring] = _NO_COLUMN
        tails[index], heads[index] = column[parent], own
    return tails, heads


@dataclass(frozen=True, eq=False)
class UntangledGraph:
    """`arrows` are the graph's own, with the columns (from 1) of their `tails` and `heads`.

    `columns` gives over time the column of the line on each position, or 0.
    """

    width: int
    arrows: Array
    tails: Array
    heads: Array
    columns: History

    @classmethod
    def of(cls, run: Realisation, graph: Trace, least_width: int = 1) -> "UntangledGraph":
        arrows, lines = np.flatnonzero(graph.events), graph.lines
        events = graph.events[arrows]
        gained = (events == MERGES).astype(np.int64) - (events == BRANCHES)
        width = max(least_width, int(len(graph.top) + np.cumsum(gained).max(initial=0)))
        sample = np.flatnonzero(lines.state(len(run.events)))
        column, taken = np.zeros(run.size, np.int16), np.zeros(width + 1, np.bool_)
        column[sample] = (width - len(sample)) // 2 + 1 + np.arange(len(sample))
        taken[column[sample]] = True
        tail, head = frozen(run.events.tail[arrows]), frozen(run.events.head[arrows])
        tails, heads = _assign_columns(tail, head, frozen(events), column, taken)
        values = heads[np.searchsorted(arrows, lines.arrow)] * lines.value
        return cls(
            width, arrows, tails, heads, History(column, lines.arrow, lines.position, values)
        )

    def ends(self, arrows: Array) -> tuple[Array, Array]:
        """The columns of the tails and heads of some of the graph's arrows."""
        places = np.searchsorted(self.arrows, arrows)
        return self.tails[places], self.heads[places]

    def packed(self, lines: History) -> History:
        """Lines within the graph, such as the true ancestors, by column rather than position."""
        initial = np.zeros(self.width, np.int16)
        initial[self.columns.initial[lines.initial > 0] - 1] = 1
        tails, heads = self.ends(lines.arrow)
        # Read downwards, a line starts at an arrow's head and ends at its tail.
        columns, across = np.where(lines.value > 0, heads, tails), tails != heads
        return History(initial, lines.arrow[across], columns[across], lines.value[across])
