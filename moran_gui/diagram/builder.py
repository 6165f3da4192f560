"""The page that every view draws on: title above, frames side by side, legend below."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from moran_engine.compiled import Array

from ..scene.markup import escaped, title_markup, width, wrapped
from ..scene.shapes import Layer, Rect, Scene, Stroke, Text, circle
from ..scene.style import SMALL, TEXT
from .arrows import ArrowStyle, Event, draw_arrow, draw_arrows, draw_glow
from .axis import TimeAxis
from .legend import Entry, draw_legend, legend_height
from .lines import draw_ends, draw_lines
from .palettes import LineagePalette
from .panel import Panel
from .request import Hit, PictureRequest, VisibleRange
from .ruler import RULER_WIDTH, draw_ruler

_WIDEST_SPACING = 130.0
_GUTTER = 30.0
_MOST_TITLE_LINES, _LONGEST_TITLE = 3, 2000
# Past this many rows in a frame, arrows give way to a map. The screen has to keep its pace.
_MOST_IN_PRINT, _MOST_ON_SCREEN = 360.0, 200.0
_GATHERED = "too dense for arrows: lines are gathered by descent"
_DENSE = "too dense for arrows"


def title_lines(title: str, room: float) -> list[str]:
    """A user's title as lines of markup. An ellipsis shows where a very long one is cut."""
    lines = wrapped(title_markup(title[:_LONGEST_TITLE]), TEXT + 2, 0.92 * room)
    if len(lines) > _MOST_TITLE_LINES or len(title) > _LONGEST_TITLE:
        lines = lines[:_MOST_TITLE_LINES]
        lines[-1] += " …"
    return [line for line in lines if line]


class SceneBuilder:
    """A scene being drawn."""

    def __init__(self, request: PictureRequest, axis: TimeAxis, entries: Sequence[Entry]) -> None:
        self.request, self.axis, self.style = request, axis, request.style
        self.scene = Scene(request.width, request.height, request.style.background)
        self.panels: list[Panel] = []
        self.regions: list[tuple[Rect, Hit]] = []
        self.keys = {""}
        self.hits_future = False
        self._most_arrows = _MOST_IN_PRINT
        margin = 3.0 if request.for_print else 10.0
        self.room = Rect(margin, margin, request.width - 2 * margin, request.height - 2 * margin)
        for line in title_lines(request.title, self.room.width):
            self._user_line(line, TEXT + 2, self.style.ink, self.take_top)
        for line in wrapped(escaped(request.caption), SMALL - 2, self.room.width)[::-1]:
            self._user_line(line, SMALL - 2, self.style.muted, self.take_bottom)
        notes = enumerate(request.options.footnotes, 1)
        self._entries = [
            *entries,
            *(Entry(f"{'*' * n} {note[1]}", literal=True) for n, note in notes),
        ]
        if request.legend_keys is not None:
            self._entries = [entry for entry in self._entries if entry.key in request.legend_keys]
        height = legend_height(self._entries, self.room.width) if request.legend else 0
        self._legend_rect = self.take_bottom(height)

    def _user_line(
        self, line: str, size: float, colour: str, take: Callable[[float], Rect]
    ) -> None:
        if line:
            rect = take(size + 7)
            y, bold = rect.y + rect.height / 2, size > TEXT
            self.scene.add(Layer.LABELS, Text(rect.centre, y, line, size, colour, "middle", bold))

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
        y = rect.y + rect.height / 2
        self.scene.add(Layer.LABELS, Text(rect.centre, y, text, size, colour or self.style.ink))

    def columns(self, shares: Sequence[float], above: float = 0) -> list[Rect]:
        """Share out the room, leaving `above` free over the top row of states."""
        size, room = self.request.run.size, self.room
        if not self.request.for_print:
            self._most_arrows = _MOST_ON_SCREEN / (shares.count(1) or 1) ** 0.7
        gutters = _GUTTER * (len(shares) - 1)
        unit = max(20.0, room.width - RULER_WIDTH - gutters - 6) / sum(shares)
        unit = min(unit, max(size, 2) * _WIDEST_SPACING)
        x = (
            room.x
            + RULER_WIDTH
            + max(0, room.width - RULER_WIDTH - gutters - unit * sum(shares)) / 2
        )
        disc = 2 * min(12.0, max(5.0, 0.45 * unit / size)) + 3
        top, height = room.y + above + disc, max(20.0, room.height - above - 2 * disc - 21)
        rects = []
        for share in shares:
            rects.append(Rect(round(x), round(top), round(unit * share), round(height)))
            x += unit * share + _GUTTER
        return rects

    def panel(self, rect: Rect, timed: bool = True, **changes: object) -> Panel:
        """Add a frame. The first gets the time axis."""
        request = self.request
        visible = request.visible or VisibleRange(0, self.axis.extent)
        gather = request.options.gather and request.options.individual is None
        panel = Panel(
            request.run, self.axis, visible, rect, request.cursor.moment, gather, self._most_arrows
        )
        panel = replace(panel, number=len(self.panels), **changes)  # type: ignore[arg-type]
        if not self.panels:
            draw_ruler(self.scene, panel, self.style, timed)
        self.panels.append(panel)
        return panel

    def heading(self, panel: Panel, text: str, lift: float = 0) -> None:
        top = panel.top_row - max(panel.radius, 5) - lift - 24
        self.write(text, Rect(panel.rect.x - 8, top, panel.rect.width + 16, 22))

    def arrows(
        self,
        panel: Panel,
        style_of: Callable[[Event], ArrowStyle | None],
        indices: Array | None = None,
        with_future: bool = False,
    ) -> None:
        self.keys |= draw_arrows(self.scene, panel, self.request, style_of, indices, with_future)

    def run(
        self, panel: Panel, palette: LineagePalette, style_of: Callable[[Event], ArrowStyle | None]
    ) -> None:
        """The usual picture: lines, arrows, and the states above and below."""
        request = self.request
        # Here an arrow's pen doesn't depend on the moment, so it is worked out only once.
        key = request.options, request.style, request.secret, request.slide
        arrow_styles = request.cache.keep(
            f"pens {panel.number}", key, lambda: lru_cache(1024)(style_of)
        )
        draw_lines(self.scene, panel, palette, self.style)
        self.arrows(panel, arrow_styles)
        draw_ends(self.scene, panel, palette, self.style)

    def _draw_pointer(self, panel: Panel) -> None:
        request, style = self.request, self.style
        for index in {request.pointed_arrow, request.selected}:
            draw_glow(self.scene, panel, style, index)
        tops = set(request.picked)
        if request.hover and request.hover.part == "top":
            tops.add(request.hover.position)
        for position in tops:
            halo = circle(panel.x(position), panel.top_row, max(panel.radius, 3) + 6, style.glow)
            self.scene.add(Layer.HIGHLIGHTS, halo)
        if request.hover and request.hover.part == "line" and not panel.gathered:
            y = panel.y(self.axis.level_at(request.hover.moment))
            if panel.rect.y <= y <= panel.rect.bottom:
                self.scene.add(
                    Layer.HIGHLIGHTS, circle(panel.x(request.hover.position), y, 8, style.glow)
                )
        if request.draft and panel.number == 0:
            tail, head, moment = request.draft
            arrow_style = ArrowStyle(Stroke(style.accent, 2), layer=Layer.MARKS)
            y = panel.y(self.axis.level_at(moment))
            draw_arrow(
                self.scene, arrow_style, (panel.x(tail), panel.x(head)), y, 20, panel.spacing
            )

    def _draw_footnote_signs(self, panel: Panel) -> None:
        for stars, (number, _) in enumerate(self.request.options.footnotes, 1):
            arrow, y = panel.run.arrows[number - 1], float(panel.ys(np.array([number - 1]))[0])
            if number <= panel.count and panel.rect.y <= y <= panel.rect.bottom:
                way, anchor = (-1, "end") if arrow.tail < arrow.head else (1, "start")
                x, ink = panel.x(arrow.tail) + 6 * way, self.style.ink
                self.scene.add(Layer.MARKS, Text(x, y + 3, "*" * stars, 18, ink, anchor, True))

    def finished(self) -> "SceneBuilder":
        for panel in self.panels:
            self._draw_pointer(panel)
        first = self.panels[0]
        self._draw_footnote_signs(first)
        self.keys |= {"map"} if first.mapped else set()
        entries = [entry for entry in self._entries if entry.key in self.keys]
        if first.dense:
            advice = "" if self.request.for_print or not self.request.visible else " (zoom in)"
            note = Entry((_GATHERED if first.gathered else _DENSE) + advice)
            if legend_height([*entries, note], self.room.width) <= self._legend_rect.height:
                entries.append(note)
        if self.request.legend:
            draw_legend(self.scene, entries, self._legend_rect, self.style)
        return self

    def hit(self, x: float, y: float) -> Hit | None:
        for rect, hit in self.regions:
            if rect.holds(x, y):
                return hit
        hits = (panel.hit(x, y, self.hits_future) for panel in self.panels)
        return next(filter(None, hits), None)
