"""A chart as a scene, so that it exports like any other picture."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from moran_engine.compiled import Array

from ..diagram.page import Extra, Page
from ..scene.markup import width, wrapped
from ..scene.shapes import Box, Curve, Layer, Point, Rect, Scene, Stroke, Text, circle
from ..scene.style import SMALL, TEXT, Style
from .plot import (
    Band,
    Bars,
    ColourScale,
    Dots,
    Figure,
    Line,
    Marker,
    Plot,
    Series,
    Whiskers,
    key_colours,
)

_LEAST_WIDTH, _LEAST_HEIGHT, _ROOMY_CELL = 80.0, 50.0, 250.0
_TALL = 2000.0


def named_series(plot: Plot) -> list[Series]:
    """One series for each entry of the legend."""
    return list({series.name: series for series in plot.series if series.name}.values())


def _triangle(x: float, y: float) -> list[Point]:
    return [(x, y), (x - 5, y - 8), (x + 5, y - 8)]


def _xs(plot: Plot, rect: Rect, values: Array | float) -> list[float]:
    places = np.interp(plot.x.place(np.atleast_1d(values)), plot.x.ends, (rect.x, rect.right))
    return list(places.tolist())


def _ys(plot: Plot, rect: Rect, values: Array | float) -> list[float]:
    places = np.interp(plot.y.place(np.atleast_1d(values)), plot.y.ends, (rect.bottom, rect.y))
    return list(places.tolist())


def _draw_series(scene: Scene, plot: Plot, rect: Rect, series: Series) -> None:
    xs, ys = partial(_xs, plot, rect), partial(_ys, plot, rect)
    match series:
        case Bars(_, left, right, bottom, top, colours):
            for a, b, low, high, fill in zip(
                xs(left), xs(right), ys(bottom), ys(top), colours, strict=True
            ):
                if low > high:
                    scene.add(Layer.LINES, Box(Rect(a, high, b - a, low - high), 0, fill))
        case Whiskers(_, x, low_ends, high_ends, colour):
            for at, low, high in zip(xs(x), ys(low_ends), ys(high_ends), strict=True):
                caps = ((at - 2.5, y, at + 2.5, y) for y in (low, high))
                scene.line(Layer.ARROWS, Stroke(colour, 1.2), (at, low, at, high), *caps)
        case Dots(_, x, y, colours, rim, size):
            for at, height, fill in zip(xs(x), ys(y), colours, strict=True):
                scene.add(Layer.MARKS, circle(at, height, size / 2, fill, Stroke(rim, 0.8)))
        case Line(_, x, y, colour, dash, weight) if len(x) > 1:
            points = list(zip(xs(x), ys(y), strict=True))
            scene.add(Layer.ARROWS, Curve(Stroke(colour, weight, dash), points))
        case Band(_, x, low_ends, high_ends, colour) if len(x) > 1:
            outline = zip(
                xs(np.append(x, x[::-1])), ys(np.append(low_ends, high_ends[::-1])), strict=True
            )
            scene.polygon(Layer.LINES, colour, list(outline))
        case Marker(_, at, height, colour):
            scene.polygon(Layer.STATES, colour, _triangle(xs(at)[0], ys(height)[0] - 7))


def _draw_key(scene: Scene, plot: Plot, rect: Rect, style: Style) -> float:
    """Draw the legend along the top of `rect`, and return its height."""
    x, y = rect.x, rect.y + 8
    for series in named_series(plot):
        colours, needs = key_colours(series), 24 + width(series.name, SMALL)
        colour = colours[0]
        if x > rect.x and x + needs > rect.right:
            x, y = rect.x, y + 16
        if isinstance(series, Dots):
            scene.add(Layer.LEGEND, circle(x + 12, y, 3.5, colour, Stroke(series.rim, 0.8)))
        elif isinstance(series, Marker):
            scene.polygon(Layer.LEGEND, colour, _triangle(x + 12, y + 4))
        elif isinstance(series, Line):
            scene.line(Layer.LEGEND, Stroke(colour, series.width, series.dash), (x, y, x + 17, y))
        elif isinstance(series, Whiskers):
            scene.line(Layer.LEGEND, Stroke(colour, 1.2), (x + 14, y - 5, x + 14, y + 5))
        else:
            step = 10 if len(colours) == 1 else 14 / len(colours)
            for left, fill in enumerate(colours, -len(colours)):
                scene.add(Layer.LEGEND, Box(Rect(x + 17 + left * step, y - 5, step, 10), 0, fill))
        scene.add(Layer.LEGEND, Text(x + 21, y, series.name, SMALL, style.muted, "start"))
        x += needs + 8
    return y + 12 - rect.y if x > rect.x else 0


def _apart(
    ticks: Iterable[tuple[float, str]], extent: Callable[[str], float]
) -> list[tuple[float, str]]:
    """Every tick, or every second or third, so that their labels stand clear of each other."""
    ticks = list(ticks)
    for every in range(1, len(ticks)):
        kept = ticks[::every]
        if all(abs(a - b) >= (extent(m) + extent(n)) / 2 for (a, m), (b, n) in pairwise(kept)):
            return kept
    return ticks[:1]


class ChartWords(NamedTuple):
    """`title` and `caption` are users' texts, and the others markup."""

    title: str = ""
    subtitle: str = ""
    caption: str = ""
    remark: str = ""


class ChartPage:
    """A figure's plots in a grid, drawn as a `scene`. Without a height, one is chosen.

    `fits` says whether each plot can be read at all, and `roominess` how well, from 0 to 1.
    `regions` are those that can be pointed at, each with its words.
    """

    def __init__(
        self,
        figure: Figure,
        style: Style,
        size: tuple[float, float | None],
        words: ChartWords,
        legend: bool = True,
        without: frozenset[Extra] = frozenset(),
        least_text: float = 0.0,
    ) -> None:
        self._style = style
        self._least_text = least_text
        self._without = without
        self._legend = legend
        self.fits, self.roominess = True, 1.0
        self.omitted: set[Extra] = set()
        self.regions: list[tuple[Rect, str]] = []
        across, count = size[0], len(figure.plots)
        columns = 2 if count > 1 and across >= 2 * _ROOMY_CELL else 1
        down = size[1]
        if down is None:
            around = _TALL - self._start(across, _TALL, words).height
            down = around + -(-count // columns) * max(200, 0.68 * across / columns)
        room = self._start(across, down, words)
        if size[1] is not None:
            columns = max(
                range(1, count + 1),
                key=lambda n: min(room.width / n / 1.3, room.height / -(-count // n)),
            )
        cell = room.width / columns, room.height / -(-count // columns)
        for index, plot in enumerate(figure.plots):
            row, column = divmod(index, columns)
            self._draw_plot(plot, Rect(room.x + column * cell[0], room.y + row * cell[1], *cell))

    def _keeps(self, extra: Extra) -> bool:
        if extra in self._without:
            self.omitted.add(extra)
        return extra not in self._without

    def _start(self, across: float, down: float, words: ChartWords) -> Rect:
        """Begin the scene with all that stands around the plots, and return their room."""
        self.scene = Scene(across, down, self._style.background)
        page = Page(self.scene, Rect(2, 2, across - 4, down - 4), self._style, self._least_text)
        page.write_around(words.title, words.subtitle, words.caption)
        if words.remark and self._keeps(Extra.NOTES):
            for line in reversed(wrapped(words.remark, SMALL, page.room.width)):
                page.write(line, page.take_bottom(15), self._style.muted, SMALL)
        self.omitted |= page.omitted
        return page.room

    def _write_along(self, text: Text, room: float) -> None:
        """An axis has to have its name, so a plot without room for that doesn't fit."""
        size = min(text.size, text.size * room / (text.length or 1))
        self.fits &= size >= max(self._least_text, 1)
        self.scene.add(Layer.LABELS, text._replace(size=max(size, 1)))

    def _draw_scale(self, scale: ColourScale, rect: Rect, right: float) -> None:
        """Between the plot's `rect` and the edge of its cell."""
        scene, style = self.scene, self._style
        x, step = rect.right + 12, rect.height / len(scale.colours)
        for index, colour in enumerate(scale.colours):
            # Each reaches a little under the next, so that no seam shows.
            height = step + (0.5 if index + 1 < len(scale.colours) else 0)
            top = rect.bottom - index * step - height
            scene.add(Layer.LEGEND, Box(Rect(x, top, 10, height), 0, colour))
        frame = Stroke(style.muted, 0.7)
        scene.add(Layer.LEGEND, Box(Rect(x, rect.y, 10, rect.height), 0, None, frame))
        ticks = ((rect.bottom - part * rect.height, text) for part, text in scale.ticks)
        for y, text in _apart(ticks, lambda _: SMALL + 1):
            scene.line(Layer.LEGEND, frame, (x + 10, y, x + 13, y))
            scene.add(Layer.LEGEND, Text(x + 15, y, text, SMALL, style.ink, "start"))
        name = Text(right - 9, rect.middle, scale.label, TEXT - 1, style.ink, upright=True)
        self._write_along(name, rect.height + 10)

    def _draw_axes(self, plot: Plot, rect: Rect, cell: Rect) -> None:
        scene, ink = self.scene, self._style.ink
        stroke, corner = Stroke(self._style.muted), (rect.x, rect.bottom)
        scene.line(
            Layer.LABELS, stroke, (rect.x, rect.y, *corner), (*corner, rect.right, rect.bottom)
        )
        across = (
            (float(np.interp(place, plot.x.ends, (rect.x, rect.right))), text)
            for place, text in plot.x.ticks(int(rect.width / (26 if plot.x.whole else 42)))
        )
        for x, text in _apart(across, lambda text: width(text, SMALL) + 3):
            scene.line(Layer.LABELS, stroke, (x, rect.bottom, x, rect.bottom + 4))
            middle = min(x, cell.right - width(text, SMALL) / 2)
            scene.add(Layer.LABELS, Text(middle, rect.bottom + 12, text, SMALL, ink))
        up = (
            (float(np.interp(place, plot.y.ends, (rect.bottom, rect.y))), text)
            for place, text in plot.y.ticks(int(cell.height / 44))
        )
        for y, text in _apart(up, lambda _: SMALL + 1):
            scene.line(Layer.LABELS, stroke, (rect.x - 4, y, rect.x, y))
            scene.add(Layer.LABELS, Text(rect.x - 7, y, text, SMALL, ink, "end"))
        name = Text(rect.centre, rect.bottom + 28, plot.x.label, TEXT - 1, ink)
        self._write_along(name, 2 * min(rect.centre - cell.x - 16, cell.right - rect.centre))
        name = Text(cell.x + 8, rect.middle, plot.y.label, TEXT - 1, ink, upright=True)
        self._write_along(name, rect.height + 10)

    def _draw_plot(self, plot: Plot, cell: Rect) -> None:
        scene, style, top = self.scene, self._style, cell.y + 2
        if plot.title and self._keeps(Extra.HEADINGS):
            for line in wrapped(plot.title, TEXT - 1, cell.width - 8):
                scene.add(Layer.LABELS, Text(cell.centre, top + 7, line, TEXT - 1, style.ink))
                top += 15
        left = cell.x + 26 + _widest(plot.y.ticks(int(cell.height / 44)))
        has_key = bool(named_series(plot) or plot.scale)
        with_key = self._legend and has_key and self._keeps(Extra.LEGEND)
        scale = plot.scale if with_key else None
        if with_key:
            top += _draw_key(scene, plot, Rect(left - 8, top, cell.right - left + 8, 0), style)
        right = cell.right - (45 + _widest(scale.ticks) if scale else 10)
        rect = Rect(left, top + 7, right - left, cell.bottom - top - 45)
        self.roominess = min(self.roominess, rect.width / 170, rect.height / 110)
        if rect.width < _LEAST_WIDTH or rect.height < _LEAST_HEIGHT:
            self.fits = False
            return
        self._draw_axes(plot, rect, cell)
        if scale:
            self._draw_scale(scale, rect, cell.right)
        for series in plot.series:
            _draw_series(scene, plot, rect, series)
        for region in plot.regions:
            left, right = _xs(plot, rect, np.array([region.left, region.right]))
            bottom, top = _ys(plot, rect, np.array([region.bottom, region.top]))
            self.regions.append((Rect(left, top, right - left, bottom - top), region.text))


def _widest(ticks: Iterable[tuple[float, str]]) -> float:
    return max((width(text, SMALL) for _, text in ticks), default=0)
