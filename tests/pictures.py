"""Reading the lines and arrows back out of a picture: from its shapes, or from its pixels."""

import re
from itertools import groupby, pairwise
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np
from PIL import Image
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from moran_gui.scene.shapes import Layer, Lines, Polygons, Text


class Segment(NamedTuple):
    """`dashes` are the lengths of dash and gap, if there are any."""

    x1: float
    y1: float
    x2: float
    y2: float
    width: float
    dashes: tuple[float, ...] = ()


class Drawn(NamedTuple):
    """An arrow as it looks. `tail` and `head` are positions, or x in a `Drawing`."""

    tail: float
    head: float
    heads: int
    dash: str
    width: float
    y: float


def dash_name(dash, gap, width):
    """Dots are about as long as they are wide, and dashes are longer than their gaps."""
    if dash < gap and 0.75 < dash / width < 1.6:
        return "dotted"
    if dash > gap and 2.5 < dash / width < 4.7:
        return "dashed"
    return f"on {dash:.1f} off {gap:.1f} at width {width:.1f}"


class Drawing(NamedTuple):
    """The shapes of the lines and the arrows. A triangle starts with its tip."""

    lines: list[Segment]
    shafts: list[Segment]
    triangles: list

    @property
    def columns(self):
        return sorted({line.x1 for line in self.lines})

    @property
    def front(self):
        """How far down the lines have come."""
        return max((line.y2 for line in self.lines), default=0)

    def line_width(self, position, y):
        x = self.columns[position - 1]
        return next(line.width for line in self.lines if line.x1 == x and line.y1 <= y < line.y2)

    def arrows(self):
        """From the top down. A shaft starts at its tail, and its heads say where it points."""
        arrows = []
        for y, pieces in groupby(sorted(self.shafts, key=lambda s: s.y1), lambda s: s.y1):
            shaft, heads = next(pieces), [one for one in self.triangles if one[0][1] == y]
            (rightwards,) = {tip[0] > back[0] for tip, back, _ in heads}
            tip = (max if rightwards else min)(one[0][0] for one in heads)
            assert rightwards == (tip > shaft.x1)
            dash = dash_name(*shaft.dashes, shaft.width) if shaft.dashes else "solid"
            arrows.append(Drawn(shaft.x1, tip, len(heads), dash, shaft.width, y))
        return arrows


def numbers_in(text):
    return [float(number) for number in re.findall(r"-?\d+\.?\d*", text)]


def _drawing(segments, corners):
    """From the segments and the outlines of each named group."""
    return Drawing(
        segments["lines"],
        segments["arrows"] + segments["traced"],
        [np.reshape(outline, (3, 2)) for outline in corners["arrows"] + corners["traced"]],
    )


def _groups():
    return {"lines": [], "arrows": [], "traced": []}


def read_svg(path):
    root, segments, corners = ElementTree.parse(path).getroot(), _groups(), _groups()
    for group in segments:
        for element in root.findall(f"{{*}}g[@id='{group}']/{{*}}path"):
            for part in element.get("d").split("M")[1:]:
                if element.get("stroke"):
                    dashes = tuple(numbers_in(element.get("stroke-dasharray", "")))
                    width = float(element.get("stroke-width"))
                    segments[group].append(Segment(*numbers_in(part), width, dashes))
                else:
                    corners[group].append(numbers_in(part))
    return _drawing(segments, corners)


def read_tikz(path):
    """With widths and dashes in the units of the coordinates."""
    source, segments, corners = path.read_text("utf-8"), _groups(), _groups()
    points_per_unit = float(re.search(r"x=([\d.]+)cm", source)[1]) * 72.27 / 2.54
    styles = dict(re.findall(r"^ +(.+)/\.style=\{(.*)\},$", source, re.MULTILINE))
    for group in segments:
        found = re.search(rf"  % {group}\n((?:  \\.*\n)*)", source)
        for command, style, rest in re.findall(r"\\(\w+)\[(.*?)\](.*)", found[1] if found else ""):
            if command == "draw":
                lengths = re.findall(r"([\d.]+)pt", styles[style])
                width, *dashes = (float(length) / points_per_unit for length in lengths)
                segments[group].append(Segment(*numbers_in(rest), width, tuple(dashes)))
            else:
                corners[group].append(numbers_in(rest))
    return _drawing(segments, corners)


def _scene_and_span(app, panel):
    sheet = app.diagram.prepare_frame()
    rect = sheet.panels[panel].rect
    return sheet.scene, rect.x, rect.right


def read_scene(app, panel=0):
    """What the window would paint at this instant, in one of its panels."""
    scene, left, right = _scene_and_span(app, panel)
    segments, corners = _groups(), _groups()
    for group in segments:
        for shape in scene.layers[Layer[group.upper()]]:
            if isinstance(shape, Lines):
                look = shape.stroke.width, shape.stroke.pattern or ()
                inside = (ends for ends in shape.segments if left <= ends[0] <= right)
                segments[group] += [Segment(*ends, *look) for ends in inside]
            elif isinstance(shape, Polygons):
                corners[group] += [one for one in shape.outlines if left <= one[0][0] <= right]
    return _drawing(segments, corners)


def lettering(app, group, panel=0):
    """The texts of a group, "marks", "states" or "labels", in rows from the top left."""
    scene, left, right = _scene_and_span(app, panel)
    shapes = scene.layers[Layer[group.upper()]]
    texts = [one for one in shapes if isinstance(one, Text) and left <= one.x <= right]
    return [text.text for text in sorted(texts, key=lambda text: (text.y, text.x))]


def screenshot(widget):
    QApplication.processEvents()
    return snapshot(widget)


def snapshot(widget):
    """As it is at this instant: no timer gets to move it on first."""
    return pillow_of(widget.grab())


def pillow_of(pixmap):
    image = pixmap.toImage().convertToFormat(QImage.Format.Format_RGB888)
    size, data = (image.width(), image.height()), bytes(image.constBits())
    return Image.frombytes("RGB", size, data, "raw", "RGB", image.bytesPerLine())


def ink_of(image):
    """0 for white and 1 for black."""
    return 1 - np.asarray(image.convert("L")) / 255


def stretches(mask):
    """The start and the stop of each stretch of true values."""
    return np.flatnonzero(np.diff(np.r_[0, mask, 0])).reshape(-1, 2)


def _longest(mask):
    return max(stretches(mask).tolist(), key=lambda ends: ends[1] - ends[0], default=(0, 0))


DARK = 0.3


class Pixels:
    """A finished picture of one run on white, measured with no knowledge of its layout."""

    def __init__(self, image):
        self.ink = ink = ink_of(image)
        lengths = np.array([np.ptp(_longest(column > DARK)) for column in ink.T])
        ruler, *self.columns = (
            int(start + stop) // 2 for start, stop in stretches(lengths > 0.6 * lengths.max())
        )
        self.top, self.bottom = _longest(ink[:, ruler] > DARK)
        self.spacing = self.columns[1] - self.columns[0]

    def _middle(self, left):
        """The columns halfway from a line to the next, which no head reaches."""
        return slice(left + self.spacing // 4, left + 3 * self.spacing // 4)

    def line_width(self, position, y):
        x, reach = self.columns[position - 1], self.spacing // 10
        across = self.ink[int(y), x - reach : x + reach]
        return across.sum() / across.max()

    def arrows(self):
        inked = np.array(
            [(self.ink[:, self._middle(x)] > DARK).mean(axis=1) > 0.15 for x in self.columns[:-1]]
        )
        rows = [int(start + stop) // 2 for start, stop in stretches(inked.any(axis=0))]
        rows = [y for y in rows if self.top < y < self.bottom]
        reach = min(min(np.diff(rows)) // 2, self.spacing // 8)
        return [self._arrow(y, reach, np.flatnonzero(inked[:, y]) + 1) for y in rows]

    def _arrow(self, y, reach, gaps):
        left, right = int(gaps[0]), int(gaps[-1]) + 1
        strip, middle = self.ink[y - reach : y + reach], self._middle(self.columns[left - 1])
        strip = np.where(strip > 0.08, strip, 0)
        ends = slice(self.columns[left - 1] + reach // 2, self.columns[right - 1] - reach // 2)
        full = max(strip[:, middle].max(), np.percentile(strip[:, ends].max(axis=0), 95))
        thickness = np.minimum(strip / full, 1).sum(axis=0)
        shaft = thickness[middle]
        width = np.percentile(shaft, 90)
        # A line itself, and the ring of a target, lie nearer than any head's widest part.
        near = slice(self.spacing // 24 + 1, self.spacing // 4)
        at_left = _count_heads(thickness[self.columns[left - 1] :][near], width)
        at_right = _count_heads(thickness[self.columns[right - 1] :: -1][near], width)
        assert not (at_left and at_right)
        tail, head = (right, left) if at_left else (left, right)
        return Drawn(tail, head, at_left or at_right, _dash_of(shaft, width), width, y)


def _dash_of(shaft, width):
    on = shaft > width / 2
    if on.all():
        return "solid"
    dashes, gaps = (np.ptp(stretches(mask)[1:-1], axis=1) for mask in (on, ~on))
    return dash_name(dashes.mean(), gaps.mean(), width) if len(dashes) and len(gaps) else "broken"


def _count_heads(profile, width):
    """Going away from a line, a head that points at it widens slowly and then ends at once."""
    if profile.max() < 1.8 * width:
        return 0
    wide = stretches(profile > (profile.max() + 1.5 * width) / 2)
    return len(
        [start for start, stop in wide if profile[start:stop].argmax() >= (stop - start) // 3]
    )


def rises(values, least):
    """Whether the values never fall, and pass through at least this many different ones."""
    steady = all(before <= after + 1e-9 for before, after in pairwise(values))
    return steady and len(set(values)) >= least
