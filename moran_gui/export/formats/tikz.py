"""TikZ with named colours and styles, and labels set by LaTeX."""

import hashlib
import itertools
import re
import unicodedata
from pathlib import Path

from moran_engine.files import write_bytes

from ...scene.markup import math_parts, math_spans
from ...scene.shapes import (
    BASELINE,
    Box,
    Curve,
    Layer,
    Lines,
    Point,
    Polygons,
    Raster,
    Scene,
    Shape,
    Stroke,
    Text,
)
from ...scene.symbols import COMMAND_OF_SYMBOL
from ..settings import Metadata, Settings
from ..source import DENSE_NOTE
from .base import PictureFormat
from .bitmap import raster_png

_POINTS_PER_CM = 28.4528
_SYMBOLS = {"−": "-", "′": "'"} | {
    symbol: f"\\{name} " for symbol, name in COMMAND_OF_SYMBOL.items()
}
_ESCAPES = {char: f"\\{char}" for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    "-": "-{}",
}
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}
# Marks that pdflatex can put on any letter, whatever the font encoding.
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_LETTERS = "ßæÆœŒøØłŁı–—‘’“”¡¿§©°·"


def _character(char: str) -> str:
    if char in _SYMBOLS:
        return f"${_SYMBOLS[char]}$"
    if (char.isascii() and char.isprintable()) or char in _LETTERS:
        return _ESCAPES.get(char, char)
    letter, *marks = list(unicodedata.normalize("NFD", char))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    # Whether any other letter can be set depends on the document, so TeX decides.
    return f"\\moranletter{{{char}}}" if char.isprintable() else " "


def _math_character(char: str) -> str:
    if char in _SYMBOLS:
        return _SYMBOLS[char]
    if char.isascii() and (char.isalnum() or char in " +-*/=<>()[]|!?.,:;'"):
        return char
    return f"\\mbox{{{_character(char)}}}"


def _math(markup: str) -> str:
    """Built from the spans, so that nothing in a user's title reaches TeX as it was typed."""
    spans, source, used_scripts = math_spans(markup), "", ""
    for script, group in itertools.groupby(spans, lambda span: span.script):
        text = "".join(span.text for span in group)
        text = "".join(map(_math_character, text)).replace("' ", "'")
        # An operator typed without spaces is set without them, as the layout expects.
        text = re.sub(r"(?<=[\w)])[+-](?=\w)", r"{\g<0>}", text)
        if not script:
            # To TeX a prime is a superscript, and a symbol can have only one.
            source += ("{}" if used_scripts and text.startswith("'") else "") + text
            used_scripts = "^" if text.endswith("'") else ""
        elif script in used_scripts:
            source += f"{{}}{script}{{{text}}}"
            used_scripts = script
        else:
            source += f"{script}{{{text}}}"
            used_scripts += script
    return f"${source}$" if source.strip() else source


def latex(text: str, literal: bool) -> str:
    """A label as LaTeX. Only its scripts and symbols are TeX; all else is escaped."""
    pieces, text = [], unicodedata.normalize("NFC", text)
    for part, is_math in [(text, False)] if literal else math_parts(text):
        if is_math:
            pieces.append(_math(part))
        else:
            pieces.append("".join(map(_character, part)))
    return re.sub(r"-\{\}(?!-)", "-", "".join(pieces))


def _at(x: float, y: float) -> str:
    return f"({round(x, 1):g},{round(y, 1):g})"


def _path(points: list[Point]) -> str:
    rows = (
        " -- ".join(_at(*point) for point in points[i : i + 6]) for i in range(0, len(points), 6)
    )
    return "\n    -- ".join(rows)


def _image_name(stem: str, number: int) -> str:
    """A name that any TeX can read, and that no other source's image has, even ignoring case."""
    plain = "-".join(re.findall("[a-z0-9]+", stem.lower()))[:100]
    if plain == stem:
        return f"{stem}-map-{number}.png"
    mark = hashlib.sha256(ascii(stem).encode()).hexdigest()[:8]
    return f"{plain or 'figure'}-map-{number}-{mark}.png"


def _preamble(width_cm: float, height_cm: float) -> list[str]:
    """A page of just this size, from LaTeX's own files and TikZ."""
    return [
        r"\RequirePackage{fix-cm}% Computer Modern at any size",
        r"\documentclass{article}",
        r"\usepackage{tikz}",
        "% The page is the picture.",
        rf"\paperwidth={width_cm:.3f}cm \paperheight={height_cm:.3f}cm",
        r"\textwidth=\dimexpr\paperwidth+1cm\relax \textheight=\dimexpr\paperheight+1cm\relax",
        r"\oddsidemargin=-1in \topmargin=-1in \headheight=0pt \headsep=0pt",
        r"\topskip=0pt \parindent=0pt \pagestyle{empty}",
        "% A basic TeX has these signs only as bitmaps in its text fonts.",
        r"\DeclareTextSymbol{\textdollar}{OT1}{36}",
        r"\DeclareTextCommand{\textsection}{OT1}{\ensuremath{\mathsection}}",
        r"\DeclareTextCommand{\textperiodcentered}{OT1}{\ensuremath{\cdot}}",
        r"\DeclareTextCommand{\textdegree}{OT1}{\ensuremath{^\circ}}",
        r"\DeclareTextCommand{\textcopyright}{OT1}{\UseTextAccent{OMS}{\textcircled}{c}}",
        r"\begin{document}",
    ]


class _Picture:
    """Names colours and styles as the shapes come to need them."""

    def __init__(self, points_per_unit: float, stem: str) -> None:
        self.scale, self.stem = points_per_unit, stem
        self.colours: dict[str, str] = {"#000000": "black", "#ffffff": "white"}
        self.styles: dict[str, str] = {}
        self.images: dict[str, bytes] = {}

    def colour(self, colour: str) -> str:
        return self.colours.setdefault(colour, f"moran{len(self.colours) - 1}")

    def style(self, name: str, options: str) -> str:
        if options not in self.styles:
            twins = sum(known.rstrip(" 0123456789") == name for known in self.styles.values())
            self.styles[options] = f"{name} {twins + 1}" if twins else name
        return self.styles[options]

    def stroke(self, stroke: Stroke, layer: Layer) -> str:
        options = f"draw={self.colour(stroke.colour)}, line width={stroke.width * self.scale:.2f}pt"
        if stroke.pattern:
            on, off = (length * self.scale for length in stroke.pattern)
            options += f", dash pattern=on {on:.2f}pt off {off:.2f}pt"
        weight = stroke.dash or ("bold" if stroke.width > 2 else "thin")
        return self.style(f"{weight} {layer.name.lower()}", options)

    def text(self, text: Text) -> str:
        size = text.size * self.scale
        font = (
            f"\\fontsize{{{size:.1f}}}{{{1.2 * size:.1f}}}\\selectfont" + r"\bfseries" * text.bold
        )
        style = self.style("lettering", f"text={self.colour(text.colour)}, font={font}")
        drop = BASELINE * text.size
        place = _at(text.x + drop, text.y) if text.upright else _at(text.x, text.y + drop)
        options = f"{style}, anchor={_ANCHORS[text.anchor]}" + ", rotate=90" * text.upright
        return f"\\node[{options}] at {place} {{{latex(text.text, text.literal)}}};"

    def box(self, box: Box, layer: Layer) -> str:
        rect, radius = box.rect, box.radius
        options = [self.stroke(box.stroke, layer)] if box.stroke else []
        options += [f"fill={self.colour(box.fill)}"] if box.fill else []
        if 2 * radius >= max(rect.width, rect.height) - 1e-6:
            outline = (
                f"{_at(rect.centre, rect.y + radius)} circle[radius={radius * self.scale:.2f}pt]"
            )
        else:
            options += [f"rounded corners={radius * self.scale:.2f}pt"] if radius else []
            outline = f"{_at(rect.x, rect.y)} rectangle {_at(rect.right, rect.bottom)}"
        return f"\\path[{', '.join(options)}] {outline};"

    def commands(self, shape: Shape, layer: Layer) -> list[str]:
        match shape:
            case Text():
                return [self.text(shape)] if shape.text else []
            case Box():
                return [self.box(shape, layer)]
            case Lines(stroke, segments):
                style = self.stroke(stroke, layer)
                return [f"\\draw[{style}] {_at(a, b)} -- {_at(c, d)};" for a, b, c, d in segments]
            case Polygons(fill, outlines):
                return [
                    f"\\fill[{self.colour(fill)}] {_path(outline)} -- cycle;"
                    for outline in outlines
                ]
            case Curve(stroke, points):
                return [f"\\draw[{self.stroke(stroke, layer)}, line join=round] {_path(points)};"]
            case Raster(rect, _):
                name = _image_name(self.stem, len(self.images) + 1)
                self.images[name] = raster_png(shape)
                width, height = rect.width * self.scale, rect.height * self.scale
                size = f"width={width:.2f}pt, height={height:.2f}pt"
                image = f"\\includegraphics[{size}]{{{name}}}"
                return [f"\\node[anchor=north west] at {_at(rect.x, rect.y)} {{{image}}};"]


def tikz(
    scene: Scene, settings: Settings, metadata: Metadata, stem: str
) -> tuple[bytes, dict[str, bytes]]:
    """The source, and by name any images that it includes."""
    picture = _Picture(_POINTS_PER_CM / settings.units_per_cm, stem)
    body = []
    for layer, shapes in scene.layers.items():
        commands = [command for shape in shapes for command in picture.commands(shape, layer)]
        body += [f"% {layer.name.lower()}", *commands] if commands else []
    unit = 1 / settings.units_per_cm
    remarks = f"{metadata.title}\n{metadata.description}\n{metadata.notes}"
    lines = ["% " + "".join(filter(str.isprintable, line)) for line in remarks.splitlines() if line]
    if settings.standalone:
        lines += _preamble(scene.width * unit, scene.height * unit)
    else:
        lines.append(r"% Needs \usepackage{tikz}. Include it with \input.")
    lines += [
        f"\\begin{{tikzpicture}}[x={unit:.6f}cm, y=-{unit:.6f}cm, inner sep=0pt, outer sep=0pt,",
        *(f"    {name}/.style={{{options}}}," for options, name in picture.styles.items()),
        "  ]",
        *(
            f"  \\definecolor{{{name}}}{{HTML}}{{{colour[1:].upper()}}}"
            for colour, name in picture.colours.items()
            if name.startswith("moran")
        ),
    ]
    if any(r"\moranletter" in command for command in body):
        lines += [
            "  % A letter that this document can't set becomes a question mark.",
            r"  \def\moranletter#1{\ifdefined\Umathchar#1\else"
            r"\ifcsname u8:\detokenize{#1}\endcsname\begingroup"
            r"\expandafter\def\csname TextSymbolUnavailable\endcsname##1{?}"
            r"#1\endgroup\else?\fi\fi}",
        ]
    lines.append(f"  \\useasboundingbox (0,0) rectangle {_at(scene.width, scene.height)};")
    lines += [*(f"  {command}" for command in body), r"\end{tikzpicture}%"]
    if settings.standalone:
        lines.append(r"\end{document}")
    return "\n".join([*lines, ""]).encode(), picture.images


class Tikz(PictureFormat):
    title = "TikZ"
    suffixes = (".tex", ".tikz")
    reads = PictureFormat.reads | {"standalone"}
    dense_note = f"{DENSE_NOTE} Keep the PNG beside it with it."

    def write(self, scene: Scene, path: Path, settings: Settings, metadata: Metadata) -> None:
        source, images = tikz(scene, settings, metadata, path.name.removesuffix(".tex"))
        for name, image in images.items():
            write_bytes(path.with_name(name), image)
        write_bytes(path, source)

    def advice(self, settings: Settings) -> str:
        return "" if settings.standalone else r"In LaTeX: \usepackage{tikz}, \input{file}."
