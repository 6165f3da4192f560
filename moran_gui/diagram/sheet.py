"""The page that every view draws on: title above, frames side by side, legend below."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from moran_engine.compiled import Array

from .arrows import Event, Pen, draw_arrow, draw_arrows, draw_glow
from .axis import TimeAxis
from .frame import Frame
from .legend import Entry, draw_legend, legend_height
from .lines import draw_ends, draw_lines
from .looks import Look
from .markup import escaped, title_markup, width, wrapped
from .ruler import RULER_WIDTH, draw_ruler
from .scene import Layer, Rect, Scene, Stroke, Text, circle
from .shot import Hit, Shot, Window
from .style import SMALL, TEXT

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


class Sheet:
    """A scene being drawn. It keeps its frames and `spots`, to say what lies under the pointer."""

    def __init__(self, shot: Shot, axis: TimeAxis, entries: Sequence[Entry]) -> None:
        self.shot, self.axis, self.style = shot, axis, shot.style
        self.scene = Scene(shot.width, shot.height, shot.style.background)
        self.frames: list[Frame] = []
        self.spots: list[tuple[Rect, Hit]] = []
        self.keys = {""}
        self.hits_future = False
        self._most_arrows = _MOST_IN_PRINT
        margin = 3.0 if shot.for_print else 10.0
        self.room = Rect(margin, margin, shot.width - 2 * margin, shot.height - 2 * margin)
        for line in title_lines(shot.title, self.room.width):
            self._user_line(line, TEXT + 2, self.style.ink, self.take_top)
        for line in wrapped(escaped(shot.caption), SMALL - 2, self.room.width)[::-1]:
            self._user_line(line, SMALL - 2, self.style.muted, self.take_bottom)
        notes = enumerate(shot.options.footnotes, 1)
        self._entries = [
            *entries,
            *(Entry(f"{'*' * n} {note[1]}", literal=True) for n, note in notes),
        ]
        if shot.legend_keys is not None:
            self._entries = [entry for entry in self._entries if entry.key in shot.legend_keys]
        height = legend_height(self._entries, self.room.width) if shot.legend else 0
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
        size, room = self.shot.run.size, self.room
        if not self.shot.for_print:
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

    def frame(self, rect: Rect, timed: bool = True, **changes: object) -> Frame:
        """Add a frame. The first gets the time axis."""
        shot = self.shot
        window = shot.window or Window(0, self.axis.extent)
        gather = shot.options.gather and shot.options.individual is None
        frame = Frame(
            shot.run, self.axis, window, rect, shot.cursor.moment, gather, self._most_arrows
        )
        frame = replace(frame, number=len(self.frames), **changes)  # type: ignore[arg-type]
        if not self.frames:
            draw_ruler(self.scene, frame, self.style, timed)
        self.frames.append(frame)
        return frame

    def heading(self, frame: Frame, text: str, lift: float = 0) -> None:
        top = frame.top_row - max(frame.radius, 5) - lift - 24
        self.write(text, Rect(frame.rect.x - 8, top, frame.rect.width + 16, 22))

    def arrows(
        self,
        frame: Frame,
        pen_of: Callable[[Event], Pen | None],
        indices: Array | None = None,
        with_future: bool = False,
    ) -> None:
        self.keys |= draw_arrows(self.scene, frame, self.shot, pen_of, indices, with_future)

    def run(self, frame: Frame, look: Look, pen_of: Callable[[Event], Pen | None]) -> None:
        """The usual picture: lines, arrows, and the states above and below."""
        shot = self.shot
        # Here an arrow's pen doesn't depend on the moment, so it is worked out only once.
        key = shot.options, shot.style, shot.secret, shot.slide
        pens = shot.study.keep(f"pens {frame.number}", key, lambda: lru_cache(1024)(pen_of))
        draw_lines(self.scene, frame, look, self.style)
        self.arrows(frame, pens)
        draw_ends(self.scene, frame, look, self.style)

    def _draw_pointer(self, frame: Frame) -> None:
        shot, style = self.shot, self.style
        for index in {shot.pointed_arrow, shot.selected}:
            draw_glow(self.scene, frame, style, index)
        tops = set(shot.picked)
        if shot.hover and shot.hover.part == "top":
            tops.add(shot.hover.position)
        for position in tops:
            halo = circle(frame.x(position), frame.top_row, max(frame.radius, 3) + 6, style.glow)
            self.scene.add(Layer.HIGHLIGHTS, halo)
        if shot.hover and shot.hover.part == "line" and not frame.gathered:
            y = frame.y(self.axis.level_at(shot.hover.moment))
            if frame.rect.y <= y <= frame.rect.bottom:
                self.scene.add(
                    Layer.HIGHLIGHTS, circle(frame.x(shot.hover.position), y, 8, style.glow)
                )
        if shot.draft and frame.number == 0:
            tail, head, moment = shot.draft
            pen = Pen(Stroke(style.accent, 2), layer=Layer.MARKS)
            y = frame.y(self.axis.level_at(moment))
            draw_arrow(self.scene, pen, (frame.x(tail), frame.x(head)), y, 20, frame.spacing)

    def _draw_footnote_signs(self, frame: Frame) -> None:
        for stars, (number, _) in enumerate(self.shot.options.footnotes, 1):
            arrow, y = frame.run.arrows[number - 1], float(frame.ys(np.array([number - 1]))[0])
            if number <= frame.count and frame.rect.y <= y <= frame.rect.bottom:
                way, anchor = (-1, "end") if arrow.tail < arrow.head else (1, "start")
                x, ink = frame.x(arrow.tail) + 6 * way, self.style.ink
                self.scene.add(Layer.MARKS, Text(x, y + 3, "*" * stars, 18, ink, anchor, True))

    def finished(self) -> "Sheet":
        for frame in self.frames:
            self._draw_pointer(frame)
        first = self.frames[0]
        self._draw_footnote_signs(first)
        self.keys |= {"map"} if first.mapped else set()
        entries = [entry for entry in self._entries if entry.key in self.keys]
        if first.dense:
            advice = "" if self.shot.for_print or not self.shot.window else " (zoom in)"
            note = Entry((_GATHERED if first.gathered else _DENSE) + advice)
            if legend_height([*entries, note], self.room.width) <= self._legend_rect.height:
                entries.append(note)
        if self.shot.legend:
            draw_legend(self.scene, entries, self._legend_rect, self.style)
        return self

    def hit(self, x: float, y: float) -> Hit | None:
        for rect, hit in self.spots:
            if rect.holds(x, y):
                return hit
        hits = (frame.hit(x, y, self.hits_future) for frame in self.frames)
        return next(filter(None, hits), None)
