"""The page that every view draws on: title above, panels side by side, legend below."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from moran_engine import Realisation
from moran_engine.compiled import Array

from ..scene.markup import escaped, title_markup, width, wrapped
from ..scene.recording import Recorder
from ..scene.shapes import Box, Layer, Lines, Rect, Shape, Text
from ..scene.style import SMALL, TEXT
from ..scene.timed import Keyframes, Pinned, Steps, TimedScene
from .axis import TimeAxis
from .details import Detail
from .legend import Entry, draw_legend, legend_height
from .panel import OFF_PAGE, Panel
from .picture import Diagram
from .request import PictureRequest, VisibleRange
from .ruler import RULER_WIDTH, draw_arrow_numbers, draw_ruler

_WIDEST_SPACING = 130.0
_GUTTER = 30.0
_MOST_TITLE_LINES, _LONGEST_TITLE = 3, 2000
# Past this many rows in a panel, arrows give way to a map. The screen has to keep its pace.
_MOST_IN_PRINT, _MOST_ON_SCREEN = 360.0, 200.0
_GATHERED = "too dense for arrows: lines are gathered by descent"
_DENSE = "too dense for arrows"
_STRETCHED = "$t$ in generations, stretched to space the arrows evenly"
_TRUE_TIME = "$t$ in generations"
_MOST_KEYS, _MOST_INTERVALS = 3000, 250


def title_lines(title: str, room: float) -> list[str]:
    """A user's title as lines of markup. An ellipsis shows where a very long one is cut."""
    lines = wrapped(title_markup(title[:_LONGEST_TITLE]), TEXT + 2, 0.92 * room)
    if len(lines) > _MOST_TITLE_LINES or len(title) > _LONGEST_TITLE:
        lines = lines[:_MOST_TITLE_LINES]
        lines[-1] += " …"
    return [line for line in lines if line]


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

    It shares out the page, and `scene` is the canvas. The legend has room for all its `entries`,
    and lists at each moment those whose key is in use.
    """

    def __init__(self, request: PictureRequest, axis: TimeAxis, entries: Sequence[Entry]) -> None:
        self.request = request
        self.axis = axis
        self.style = request.style
        self.scene = Recorder()
        self.draws_merged = request.options.merged
        self.draws_future = request.options.ahead
        self._has_legend = request.legend and request.shows(Detail.LEGEND)
        self.panels: list[Panel] = []
        first, last = request.moments or (request.cursor.moment, request.cursor.moment)
        end = len(request.run.arrows) + 1.0
        self.moments = min(first, end), min(last, end)
        self._key_lifetimes: dict[str, list[tuple[float, float]]] = {}
        self._most_rows = _MOST_IN_PRINT
        self._approximate = False
        margin = 3.0 if request.for_print else 10.0
        self.room = Rect(margin, margin, request.width - 2 * margin, request.height - 2 * margin)
        self._draw_title_and_caption()
        self._entries = self._legend_entries(entries)
        height = legend_height(self._entries + self._room_for_note(), self.room.width)
        self._legend_rect = self.take_bottom(height if self._has_legend else 0)

    def _draw_title_and_caption(self) -> None:
        for line in title_lines(self.request.title, self.room.width):
            rect = self.take_top(TEXT + 9)
            title = Text(rect.centre, rect.middle, line, TEXT + 2, self.style.ink, bold=True)
            self.scene.add(Layer.LABELS, title)
        caption = wrapped(escaped(self.request.caption), SMALL - 2, self.room.width)
        for line in filter(None, reversed(caption)):
            rect = self.take_bottom(SMALL + 5)
            self.scene.add(
                Layer.LABELS, Text(rect.centre, rect.middle, line, SMALL - 2, self.style.muted)
            )

    def _legend_entries(self, entries: Sequence[Entry]) -> list[Entry]:
        footnotes = enumerate(self.request.options.footnotes, 1)
        notes = [Entry(f"{'*' * stars} {text}", literal=True) for stars, (_, text) in footnotes]
        if self.request.shows(Detail.TIMES) and not self.request.for_print:
            notes.append(Entry(_STRETCHED if self.axis.even else _TRUE_TIME, key="time"))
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

    def take_top(self, height: float) -> Rect:
        taken = self.room._replace(height=height)
        self.room = self.room._replace(y=taken.bottom, height=self.room.height - height)
        return taken

    def take_bottom(self, height: float) -> Rect:
        self.room = self.room._replace(height=self.room.height - height)
        return self.room._replace(y=self.room.bottom, height=height)

    def write(self, text: str, rect: Rect, colour: str | None = None, size: float = TEXT) -> None:
        """One centred line, made smaller if it wouldn't fit."""
        size = min(size, round(size * max(rect.width, 20) / (width(text, size) or 1), 1))
        line = Text(rect.centre, rect.middle, text, size, colour or self.style.ink)
        self.scene.add(Layer.LABELS, line)

    def columns(
        self, shares: Sequence[float], above: float = 0, lines: int | None = None
    ) -> list[Rect]:
        """Share out the room, leaving `above` free over the top row of states.

        The rows of states have room for the run's lines in view, or else for so many `lines`.
        """
        size, room = self.request.run.size, self.room
        if lines is None:
            lines = len(self.request.visible.slots(size)) if self.request.visible else size
        if not self.request.for_print:
            self._most_rows = _MOST_ON_SCREEN / (shares.count(1) or 1) ** 0.7
        free = room.width - RULER_WIDTH - _GUTTER * (len(shares) - 1)
        unit = min(max(20.0, free - 6) / sum(shares), max(size, 2) * _WIDEST_SPACING)
        x = room.x + RULER_WIDTH + max(0, free - unit * sum(shares)) / 2
        state_row = 2 * min(12.0, max(5.0, 0.45 * unit / lines)) + 3
        top = room.y + above + state_row
        height = max(20.0, room.height - above - 2 * state_row - 21)
        rects = []
        for share in shares:
            rects.append(Rect(round(x), round(top), round(unit * share), round(height)))
            x += unit * share + _GUTTER
        return rects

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
            run.rank if rank is None else rank,
            request.spare_rows,
            offset,
            len(self.panels),
        )
        if with_ruler and not self.panels:
            with_numbers = with_times and not request.shows(Detail.TIMES)
            with_times &= request.shows(Detail.TIMES)
            draw_ruler(self.scene, panel, self.style, with_times)
            if with_times and not panel.dense:
                self.list_in_legend("time")
            if with_numbers:
                draw_arrow_numbers(self.scene, panel, self.style, self.draws_future)
        self.panels.append(panel)
        return panel

    def heading(self, panel: Panel, text: str, lift: float = 0) -> None:
        top = panel.top_row - panel.state_reach - lift - 24
        self.write(text, Rect(panel.rect.x - 8, top, panel.rect.width + 16, 22))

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
            _, tail, head, _ = panel.run.arrows[number - 1]
            y = panel.arrow_y(number - 1)
            aside, anchor = (-6, "end") if tail < head else (6, "start")
            x = panel.x_after(tail, number - 1)
            sign = Text(x + aside, y + 3, "*" * stars, 18, self.style.ink, anchor, True)
            self.scene.shape(("footnote", stars), Pinned(y), number).add(Layer.MARKS, sign)

    def _draw_legend(self, panel: Panel) -> None:
        advice = " (zoom in)" if self.request.visible and not self.request.for_print else ""
        note = Entry((_GATHERED if panel.gathered else _DENSE) + advice)
        changes = [
            edge for spans in self._key_lifetimes.values() for span in spans for edge in span
        ]
        for now in self.intervals("legend", changes):
            keys = self._keys_at(now.cursor.moment)
            entries = [entry for entry in self._entries if entry.key in keys]
            room = self._legend_rect
            if panel.dense and legend_height([*entries, note], room.width) <= room.height:
                entries.append(note)
            draw_legend(self.scene, entries, room, self.style)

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
        if panel.dense:
            self.list_in_legend("dense")
        if panel.mapped:
            self.list_in_legend("map")
        if self._has_legend:
            self._draw_legend(panel)
        shapes = self.scene.shapes()
        if request.visible and request.visible.part < 1:
            for shape in shapes:
                shape.parts = [part for part in shape.parts if _is_on_page(part[1])]
        timed = TimedScene(
            request.width,
            request.height,
            self.style.background,
            (panel.rect.y, panel.rect.bottom),
            self._present(panel),
            _edge_moments(panel, panel.visible.top),
            _edge_moments(panel, panel.visible.bottom),
            shapes,
            self.scene.hotspots,
        )
        keys = {
            key for key, spans in self._key_lifetimes.items() if min(spans)[0] <= self.moments[1]
        }
        return Diagram(
            timed, self.panels, frozenset(keys), request.spare_rows > 0, self._approximate
        )
