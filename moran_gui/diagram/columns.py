"""Sharing out the page among panels: side by side, or stacked if time runs to the right."""

from collections.abc import Sequence
from typing import NamedTuple

from ..scene.markup import width
from ..scene.shapes import Rect
from ..scene.style import SMALL

_GUTTER, _STACKED_GUTTER = 30.0, 10.0
_WIDEST_SPACING, _WIDEST_STACKED_SPACING = 130.0, 72.0
_HEADING, _NOTE = 22.0, 15.0
_STACKED_HEADING, _STACKED_RULER = 19.0, 26.0
_LEAST_BREADTH, _LEAST_LENGTH = 20.0, 20.0


class ColumnNeeds(NamedTuple):
    """`lines` of the run's `size` are in view. `above` stays free before the first states."""

    shares: Sequence[float]
    above: float
    lines: int
    size: int
    heading_rows: int


class Columns(NamedTuple):
    """`rects` and `ruler_edge` are in the scene, where time runs down; `headings` on the page.

    `spare` is the breadth that they leave unused. They may not have been able to fit.
    """

    rects: list[Rect]
    headings: list[list[Rect]]
    ruler_edge: float
    spare: float
    fits: bool


def _unit(free: float, needs: ColumnNeeds, widest_spacing: float) -> float:
    """The breadth of a column whose share is 1."""
    return min(max(_LEAST_BREADTH, free) / sum(needs.shares), max(needs.size, 2) * widest_spacing)


def _state_row(unit: float, lines: int) -> float:
    return 2 * min(12.0, max(5.0, 0.45 * unit / lines)) + 3


def columns_side_by_side(room: Rect, needs: ColumnNeeds, ruler_width: float) -> Columns:
    """The ruler stands left of the first."""
    shares, rows = needs.shares, needs.heading_rows
    gutter = min(_GUTTER, 0.05 * room.width)
    free = room.width - ruler_width - gutter * (len(shares) - 1) - 6
    unit = _unit(free, needs, _WIDEST_SPACING)
    spare = max(0, free - unit * sum(shares))
    x = room.x + ruler_width + 3 + spare / 2
    above = needs.above + (_HEADING + 3 + _NOTE * (rows - 1) if rows else 0)
    state_row = _state_row(unit, needs.lines)
    top, length = room.y + above + state_row, room.height - above - 2 * state_row - 21
    rects, headings = [], []
    for share in shares:
        rect = Rect(round(x), round(top), round(unit * share), round(max(_LEAST_LENGTH, length)))
        row = Rect(rect.x - 3, room.y, rect.width + 6, _HEADING)
        notes = (row._replace(y=row.bottom + _NOTE * n, height=_NOTE) for n in range(rows - 1))
        rects.append(rect)
        headings.append([row, *notes] if rows else [])
        x += unit * share + gutter
    fits = free >= _LEAST_BREADTH and length >= _LEAST_LENGTH
    return Columns(rects, headings, rects[0].x, spare, fits)


def stacked_columns(room: Rect, needs: ColumnNeeds) -> Columns:
    """Each heading takes one row, and the ruler runs under the last."""
    heading = _STACKED_HEADING if needs.heading_rows else 0.0
    count = sum(share > 0 for share in needs.shares)
    gutter = _STACKED_GUTTER / 2 if heading else _STACKED_GUTTER
    free = room.height - _STACKED_RULER - heading * count - gutter * (count - 1) - 4
    unit = _unit(free, needs, _WIDEST_STACKED_SPACING)
    spare = max(0, free - unit * sum(needs.shares))
    x = room.y + 4 + spare / 2
    state_row = _state_row(unit, needs.lines)
    # The ruler's first number, and a tag such as "I = 120", stand level.
    before = state_row + max(6.0, 1.25 * needs.above)
    after = state_row + max(16.0, width(str(needs.size), SMALL) + 8)
    start, length = room.x + before, room.width - before - after
    rects, headings = [], []
    for share in needs.shares:
        row = Rect(start - state_row, x, length + 2 * state_row, heading)
        size = round(unit * share), round(max(_LEAST_LENGTH, length))
        rects.append(Rect(round(x + heading), round(start), *size))
        headings.append([row] if heading else [])
        x += heading + unit * share + gutter
    edge = max(rect.right for rect in rects if rect.width)
    return Columns(rects, headings, edge, spare, free >= _LEAST_BREADTH and length >= _LEAST_LENGTH)
