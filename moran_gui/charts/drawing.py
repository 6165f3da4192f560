"""A chart as a scene, so that it exports like any other picture."""

import numpy as np

from moran_engine.compiled import Array

from ..diagram.page import title_lines
from ..scene.markup import width, wrapped
from ..scene.shapes import Box, Curve, Layer, Point, Rect, Scene, Stroke, Text, circle
from ..scene.style import SMALL, TEXT, Style
from .plot import Band, Bars, Dots, Figure, Line, Marker, Plot, Series, Whiskers, colour_of

_TITLE_ROW = 22.0


def named_series(plot: Plot) -> list[Series]:
    """One series for each entry of the legend."""
    return list({series.name: series for series in plot.series if series.name}.values())


def _triangle(x: float, y: float) -> list[Point]:
    return [(x, y), (x - 5, y - 8), (x + 5, y - 8)]


def _draw_series(scene: Scene, plot: Plot, rect: Rect, series: Series) -> None:
    def xs(values: Array | float) -> list[float]:
        places = np.interp(plot.x.place(np.atleast_1d(values)), plot.x.ends, (rect.x, rect.right))
        return list(places.tolist())

    def ys(values: Array | float) -> list[float]:
        places = np.interp(plot.y.place(np.atleast_1d(values)), plot.y.ends, (rect.bottom, rect.y))
        return list(places.tolist())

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
        colour, needs = colour_of(series), 24 + width(series.name, SMALL)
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
            scene.add(Layer.LEGEND, Box(Rect(x + 7, y - 5, 10, 10), 0, colour))
        scene.add(Layer.LEGEND, Text(x + 21, y, series.name, SMALL, style.muted, "start"))
        x += needs + 8
    return y + 12 - rect.y if x > rect.x else 0


def _draw_plot(scene: Scene, plot: Plot, cell: Rect, style: Style, legend: bool) -> None:
    top = cell.y + 6
    if plot.title:
        scene.add(Layer.LABELS, Text(cell.centre + 20, top + 6, plot.title, TEXT, style.ink))
        top += 18
    y_ticks = plot.y.ticks(int(cell.height / 48))
    left = cell.x + 30 + max((width(text, SMALL) for _, text in y_ticks), default=0)
    if legend:
        top += _draw_key(scene, plot, Rect(left, top, cell.right - left, 0), style)
    rect = Rect(left, top + 4, cell.right - left - 12, cell.bottom - top - 46)
    ink = Stroke(style.muted)
    corner = rect.x, rect.bottom
    scene.line(Layer.LABELS, ink, (rect.x, rect.y, *corner), (*corner, rect.right, rect.bottom))
    for place, text in plot.x.ticks(int(rect.width / 42)):
        x = float(np.interp(place, plot.x.ends, (rect.x, rect.right)))
        scene.line(Layer.LABELS, ink, (x, rect.bottom, x, rect.bottom + 4))
        scene.add(Layer.LABELS, Text(x, rect.bottom + 13, text, SMALL, style.ink))
    for place, text in y_ticks:
        y = float(np.interp(place, plot.y.ends, (rect.bottom, rect.y)))
        scene.line(Layer.LABELS, ink, (rect.x - 4, y, rect.x, y))
        scene.add(Layer.LABELS, Text(rect.x - 7, y, text, SMALL, style.ink, "end"))
    scene.add(Layer.LABELS, Text(rect.centre, rect.bottom + 31, plot.x.label, TEXT - 1, style.ink))
    middle = rect.y + rect.height / 2
    scene.add(
        Layer.LABELS, Text(cell.x + 10, middle, plot.y.label, TEXT - 1, style.ink, upright=True)
    )
    for series in plot.series:
        _draw_series(scene, plot, rect, series)


def chart_scene(
    figure: Figure,
    style: Style,
    size: tuple[float, float | None],
    legend: bool,
    caption: str = "",
    title: str = "",
) -> Scene:
    """The plots in a grid of two columns, over the remark. Without a height, one is chosen."""
    columns = min(2, len(figure.plots))
    rows, full = -(-len(figure.plots) // columns), size[0]
    notes = [(line, False) for line in wrapped(figure.remark if legend else "", SMALL, full - 8)]
    notes += [(line, True) for line in wrapped(caption, SMALL, full - 8, True)]
    notes = [note for note in notes if note[0]]
    titles, _ = title_lines(title, full)
    top = _TITLE_ROW * len(titles)
    around = top + 16 * len(notes)
    height = size[1] or rows * max(220, 0.68 * full / columns) + around
    scene, cell_height = Scene(full, height, style.background), (height - around) / rows
    for row, line in enumerate(titles):
        y = (row + 0.6) * _TITLE_ROW
        scene.add(Layer.LABELS, Text(full / 2, y, line, TEXT + 2, style.ink, bold=True))
    for index, plot in enumerate(figure.plots):
        row, column = divmod(index, columns)
        cell = Rect(column * full / columns, top + row * cell_height, full / columns, cell_height)
        _draw_plot(scene, plot, cell, style, legend)
    for row, (line, literal) in enumerate(notes):
        y = top + rows * cell_height + 16 * row + 7
        scene.add(Layer.LEGEND, Text(full / 2, y, line, SMALL, style.muted, literal=literal))
    return scene
