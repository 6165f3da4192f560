"""What every view draws with: a timed scene, on a page with panels and a legend."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from moran_engine import Realisation
from moran_engine.compiled import Array

from ..scene.markup import width
from ..scene.recording import Recorder
from ..scene.shapes import Box, Layer, Lines, Rect, Shape, Text
from ..scene.style import SMALL, TEXT
from ..scene.timed import Keyframes, Pinned, Steps, TimedScene
from ..scene.transforms import TurningCanvas
from .axis import TimeAxis
from .columns import ColumnNeeds, Columns, columns_side_by_side, stacked_columns
from .details import Detail
from .legend import Entry, draw_legend, fits_aside, legend_height, legend_width
from .page import Extra, Page
from .palettes import colour_rank
from .panel import OFF_PAGE, Panel
from .picture import Diagram, Layout
from .request import PictureRequest, VisibleRange
from .ruler import RULER_WIDTH, draw_arrow_numbers, draw_ruler, ruler_width

# Past this many rows in a panel, arrows give way to a map. The screen has to keep its pace.
_MOST_IN_PRINT, _MOST_ON_SCREEN = 360.0, 200.0
_GATHERED = "too dense for arrows: lines are gathered by descent"
_DENSE = "too dense for arrows"
_STRETCHED = "$t$ in generations, stretched to space the arrows evenly"
_TRUE_TIME = "$t$ in generations"
_NOT_TO_SCALE, _WITH_UNIT = "$t$ not to scale", "$t$ in generations, not to scale"
_MOST_KEYS, _MOST_INTERVALS = 3000, 250


def _evenly(first: int, last: int, most: int) -> Array:
    """At most so many of the numbers from `first` to `last`, with those two."""
    return np.linspace(first, last, min(most, last - first + 1)).round().astype(np.int64)


def _key_arrows(panel: Panel, numbers: range) -> Array:
    """Enough of these shown arrows to place any moment within a pixel, and all that are drawn."""
    arrows = panel.axis.indices(_evenly(numbers.start, numbers.stop - 1, _MOST_KEYS))
    if len(numbers) <= _MOST_KEYS:
        return arrows
    drawn = panel.drawn_arrows
    return np.union1d(arrows, drawn[(drawn >= arrows[0]) & (drawn <= arrows[-1])])


def _edge_moments(panel: Panel, level: float) -> Steps:
    """For each scroll of the panel, the number of arrows above the edge that starts at `level`."""
    above, below = panel.scroll_rows
    if not (above or below):
        return Steps((), (panel.count_above(level),))
    arrows = _key_arrows(panel, panel.axis.numbers_between(level - above, level + below))
    scrolls = (panel.axis.levels(arrows) - level) * panel.row
    return Steps(
        tuple(scrolls.tolist()), (panel.count_above(level - above), *(arrows + 1).tolist())
    )


def _is_on_page(shape: Shape) -> bool:
    """Marks on a line that is out of view have been put far off the page."""
    match shape:
        case Text(x) | Box(Rect(x)) | Lines(_, [(x, *_)]):
            return abs(x) < OFF_PAGE / 2
    return True


class SceneBuilder:
    """A timed scene that a view is drawing, for the moments and the levels that a request names.

    `scene` is the canvas on which time runs down, whichever way it is shown. What stands around
    the panels is drawn on the `page`, as it will be seen. The legend has room for all its
    `entries`, and lists at each moment those whose key is in use.
    """

    def __init__(self, request: PictureRequest, axis: TimeAxis, entries: Sequence[Entry]) -> None:
        self.request = request
        self.axis = axis
        self.style = request.style
        self.scene = Recorder()
        self.turns = request.options.time_right
        self.draws_merged = request.options.merged
        self.draws_future = request.options.ahead
        self.panels: list[Panel] = []
        # How many arrows had no room for their mark.
        self.lacking_marks = 0
        first, last = request.moments or (request.cursor.moment, request.cursor.moment)
        end = len(request.run.events) + 1.0
        self.moments = min(first, end), min(last, end)
        self._key_lifetimes: dict[str, list[tuple[float, float]]] = {}
        self._most_rows = _MOST_IN_PRINT
        self._approximate = False
        self._columns: Columns | None = None
        margin = 3.0 if request.for_print else 10.0
        room = Rect(margin, margin, request.width - 2 * margin, request.height - 2 * margin)
        canvas = TurningCanvas(self.scene) if self.turns else self.scene
        self.page = Page(canvas, room, self.style, request.least_text)
        self.page.write_around(request.title, request.subtitle, request.caption)
        self._entries = self._legend_entries(entries)
        self._legend_rect = self._take_legend_room()

    def keeps(self, extra: Extra) -> bool:
        """Whether the page is to have this part. If not, it counts as omitted."""
        if extra in self.request.without:
            self.page.omitted.add(extra)
        return extra not in self.request.without

    def _take_legend_room(self) -> Rect | None:
        request, entries = self.request, self._entries + self._room_for_note()
        wanted = request.legend and request.shows(Detail.LEGEND)
        if not (wanted and (entries or request.legend_room) and self.keeps(Extra.LEGEND)):
            return None
        room = self.page.room
        if request.legend_aside:
            across = max(request.legend_room, legend_width(entries, room.width))
            return self.page.take_right(across)
        rect = self.page.take_bottom(max(request.legend_room, legend_height(entries, room.width)))
        if request.options.time_right and request.for_print:
            # The ruler's numbers stand right above it.
            self.page.take_bottom(5)
        return rect

    def _legend_entries(self, entries: Sequence[Entry]) -> list[Entry]:
        footnotes = enumerate(self.request.options.footnotes, 1)
        notes = [Entry(f"{'*' * stars} {text}", literal=True) for stars, (_, text) in footnotes]
        if self.request.shows(Detail.TIMES) and not self.request.for_print:
            notes.append(Entry(_STRETCHED if self.axis.even else _TRUE_TIME, key="time"))
        elif self.request.shows(Detail.TIMES) and self.axis.even:
            # A slide has a speaker to give the unit.
            is_brief = self.request.style.zoom > 1
            notes.append(Entry(_NOT_TO_SCALE if is_brief else _WITH_UNIT, key="time"))
        known_keys = self.request.legend_keys
        return [one for one in (*entries, *notes) if known_keys is None or one.key in known_keys]

    def _room_for_note(self) -> list[Entry]:
        """A dense picture says so: in room of its own, unless other entries leave some."""
        known_keys = self.request.legend_keys
        if known_keys is None:
            needed = len(self._entries) <= 1 and self.axis.total > _MOST_ON_SCREEN
        else:
            needed = "dense" in known_keys
        return [Entry(_GATHERED)] if needed else []

    def columns(
        self,
        shares: Sequence[float],
        above: float = 0,
        lines: int | None = None,
        heading_rows: int = 0,
    ) -> list[Rect]:
        """Share out the page's room, leaving `above` free before the first row of states.

        The rows of states have room for the run's lines in view, or else for so many `lines`.
        A column with a share of 1 gets room for so many rows of a `heading`.
        """
        request = self.request
        if lines is None:
            size = request.run.size
            lines = len(request.visible.slots(size)) if request.visible else size
        if not request.for_print:
            self._most_rows = _MOST_ON_SCREEN / (shares.count(1) or 1) ** 0.7
        if heading_rows and not self.keeps(Extra.HEADINGS):
            heading_rows = 0
        if heading_rows > 1 and not self.keeps(Extra.NOTES):
            heading_rows = 1
        needs = ColumnNeeds(shares, above, lines, request.run.size, heading_rows)
        if self.turns:
            self._columns = stacked_columns(self.page.room, needs)
        else:
            ruler = ruler_width(self.axis, request.visible) if request.for_print else RULER_WIDTH
            self._columns = columns_side_by_side(self.page.room, needs, ruler)
        return self._columns.rects

    def panel(
        self,
        rect: Rect,
        run: Realisation | None = None,
        offset: float = 0.0,
        may_gather: bool = True,
        with_times: bool = True,
        rank: Array | None = None,
        kind: Callable[..., Panel] = Panel,
        with_ruler: bool = True,
    ) -> Panel:
        """Add a panel, for the request's run unless given another. The first gets the ruler."""
        request = self.request
        run = run or request.run
        panel = kind(
            run,
            self.axis,
            request.visible or VisibleRange(0, self.axis.extent),
            rect,
            may_gather and request.options.gather,
            self._most_rows,
            colour_rank(run) if rank is None else rank,
            request.spare_rows,
            offset,
            len(self.panels),
            self.turns,
            request.least_text,
        )
        if with_ruler and not self.panels:
            assert self._columns is not None
            edge = self._columns.ruler_edge
            with_numbers = with_times and not request.shows(Detail.TIMES)
            with_times &= request.shows(Detail.TIMES)
            draw_ruler(self.scene, panel, self.style, edge, with_times)
            if with_times and not panel.dense:
                self.list_in_legend("time")
            if with_numbers:
                draw_arrow_numbers(self.scene, panel, request, edge, self.draws_future)
        self.panels.append(panel)
        return panel

    def heading(self, panel: Panel, text: str, notes: Sequence[str] = ()) -> None:
        """Name a panel, in the rows that `columns` has kept for that."""
        assert self._columns is not None
        rows, page, muted = self._columns.headings[panel.number], self.page, self.style.muted
        if not rows:
            return
        notes = notes if notes and self.keeps(Extra.NOTES) else ()
        if not self.turns:
            page.write(text, rows[0], part=Extra.HEADINGS)
            for note, row in zip(notes, rows[1:], strict=False):
                page.write(note, row, muted, SMALL)
            return
        (row,), indent = rows, width(text, TEXT) + 12
        page.write(text, row, part=Extra.HEADINGS, anchor="start")
        if notes:
            rest = row._replace(x=row.x + indent, width=0.68 * row.width - indent)
            page.write(";  ".join(notes), rest, muted, SMALL, anchor="start")

    def heading_end(self, panel: Panel) -> Rect | None:
        """With time to the right, the room that a heading leaves in its row."""
        assert self._columns is not None
        for row in self._columns.headings[panel.number]:
            return row._replace(x=row.x + 0.7 * row.width, width=0.3 * row.width)
        return None

    @property
    def arrows_in_time(self) -> slice:
        """The indices of the arrows that happen while the scene plays."""
        return slice(int(self.moments[0]), int(self.moments[1]))

    def thinned(self, changes: Array, most: int = _MOST_INTERVALS) -> Array:
        """At most so many. Leaving any out makes the scene approximate."""
        if len(changes) <= most:
            return changes
        self._approximate = True
        return changes[_evenly(0, len(changes) - 1, most)]

    def happening(self, arrows: Array, most: int = _MOST_INTERVALS) -> list[float]:
        """The moments at which these arrows, given in order, happen while the scene plays."""
        during = self.arrows_in_time
        first, last = np.searchsorted(arrows, np.array([during.start, during.stop], arrows.dtype))
        return list((self.thinned(arrows[first:last], most) + 1.0).tolist())

    def intervals(self, name: str, changes: Sequence[float]) -> Iterator[PictureRequest]:
        """Draw something anew at each of the moments `changes`. Yields that moment's request."""
        for moment in self.scene.intervals((name,), self.moments, changes):
            yield self.request.at(moment)

    def list_in_legend(self, key: str, start: float = -math.inf) -> None:
        """List the entries with this key, from the moment `start`, within any interval."""
        first, end = self.scene.lifetime
        lifetimes = self._key_lifetimes.setdefault(key, [])
        start = max(start, first)
        if not lifetimes or start < lifetimes[-1][0] or end > lifetimes[-1][1]:
            lifetimes.append((start, end))

    def _keys_at(self, moment: float) -> set[str]:
        return {
            key
            for key, lifetimes in self._key_lifetimes.items()
            if any(start <= moment < end for start, end in lifetimes)
        }

    def _draw_footnote_signs(self, panel: Panel) -> None:
        for stars, (number, _) in enumerate(self.request.options.footnotes, 1):
            _, tail, head, _ = panel.run.events[number - 1]
            y = panel.arrow_y(number - 1)
            aside, anchor = (-6, "end") if tail < head else (6, "start")
            x = panel.x_after(tail, number - 1)
            sign = Text(x + aside, y + 3, "*" * stars, 18, self.style.ink, anchor, True)
            if self.turns:
                sign = sign._replace(x=x + 1.5 * aside + 3, y=y, anchor="middle")
            self.scene.shape(("footnote", stars), Pinned(y), number).add(Layer.MARKS, sign)

    def _draw_legend(self, panel: Panel, room: Rect) -> None:
        advice = " (zoom in)" if self.request.visible and not self.request.for_print else ""
        model = panel.run.model
        gathered = _GATHERED.replace("descent", model.states.value) if model.mutates else _GATHERED
        note = Entry((gathered if panel.gathered else _DENSE) + advice)
        changes = [
            edge for spans in self._key_lifetimes.values() for span in spans for edge in span
        ]
        for now in self.intervals("legend", changes):
            keys = self._keys_at(now.cursor.moment)
            if now.steady_legend:
                keys |= now.legend_keys or set()
            entries = [entry for entry in self._entries if entry.key in keys]
            fits = legend_height([*entries, note], room.width) <= room.height
            if panel.dense and panel.has_arrows and fits:
                entries.append(note)
            draw_legend(self.page.canvas, entries, room, self.style, self.request.legend_aside)

    def _present(self, panel: Panel) -> Keyframes:
        first, last = self.moments
        arrows = _key_arrows(panel, range(self.axis.passed(first) + 1, self.axis.passed(last) + 1))
        heights = dict(zip((arrows + 1.0).tolist(), panel.ys(arrows).tolist(), strict=True))
        heights = {first: panel.moment_y(first)} | heights | {last: panel.moment_y(last)}
        return Keyframes(tuple(heights), tuple(heights.values()))

    def finished(self) -> Diagram:
        request, panel = self.request, self.panels[0]
        self._draw_footnote_signs(panel)
        self.list_in_legend("")
        if panel.dense and panel.has_arrows:
            self.list_in_legend("dense")
        if panel.mapped:
            self.list_in_legend("map")
        if self._legend_rect:
            self._draw_legend(panel, self._legend_rect)
        shapes = self.scene.shapes()
        if request.visible and request.visible.part < 1:
            for shape in shapes:
                shape.parts = [part for part in shape.parts if _is_on_page(part[1])]
        timed = TimedScene(
            *request.size_in_time,
            self.style.background,
            (panel.rect.y, panel.rect.bottom),
            self._present(panel),
            _edge_moments(panel, panel.visible.top),
            _edge_moments(panel, panel.visible.bottom),
            shapes,
            self.scene.hotspots,
            self.turns,
        )
        keys = {
            key for key, spans in self._key_lifetimes.items() if min(spans)[0] <= self.moments[1]
        }
        scrolls = request.spare_rows > 0
        return Diagram(
            timed, self.panels, frozenset(keys), scrolls, self._approximate, self._layout()
        )

    def _layout(self) -> Layout:
        assert self._columns is not None
        legend, aside = self._legend_rect or Rect(0, 0, 0, 0), self.request.legend_aside
        overflows = aside and not fits_aside(self._entries + self._room_for_note(), legend)
        return Layout(
            self._columns,
            self._columns.fits and not overflows,
            legend.width if aside else legend.height,
            frozenset(self.page.omitted),
            self.lacking_marks,
        )
