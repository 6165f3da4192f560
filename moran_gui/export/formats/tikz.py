"""TikZ with named colours and styles, and labels set by LaTeX."""

import hashlib
import re
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

from moran_engine.files import write_bytes

from ...scene.markup import as_plain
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
from ...scene.style import WHITE
from ..pages import Pages
from ..settings import Metadata, Settings
from ..source import DENSE_NOTE
from .base import PictureFormat
from .bitmap import raster_png
from .latex_text import latex

_POINTS_PER_CM = 28.4528
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}
_LONGEST_UNFITTED = 3
# Each is defined within the picture, if that uses it.
_MACROS = {
    r"\moranletter": [
        "% A letter that this document can't set becomes a question mark.",
        r"\def\moranletter#1{\ifdefined\Umathchar#1\else"
        r"\ifcsname u8:\detokenize{#1}\endcsname\begingroup"
        r"\expandafter\def\csname TextSymbolUnavailable\endcsname##1{?}"
        r"#1\endgroup\else?\fi\fi}",
    ],
    r"\moranfit": [
        "% A label that this document's fonts set wider than its room is made smaller.",
        r"\def\moranfit#1#2{\resizebox{\ifdim\width>#1 #1\else\width\fi}{!}{#2}}",
    ],
    r"\moranfolder": [
        "% The images lie beside this file, wherever it is included from.",
        r"\edef\moranfolder{\ifdefined\CurrentFilePath"
        r"\ifx\CurrentFilePath\empty\else\CurrentFilePath/\fi\fi}",
    ],
}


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


def _beamer_preamble(width_cm: float, height_cm: float) -> list[str]:
    return [
        r"\documentclass{beamer}",
        r"\usepackage{tikz}",
        "% The frame is the picture.",
        rf"\geometry{{papersize={{{width_cm:.3f}cm,{height_cm:.3f}cm}}}}",
        r"\setbeamersize{text margin left=0pt, text margin right=0pt}",
        r"\setbeamertemplate{navigation symbols}{}",
        r"\begin{document}",
        r"\begin{frame}[plain,t,fragile]",
        r"\vbox to 0pt{\vskip-.2cm\hbox to 0pt{%",
    ]


def _overlays(steps: list[int]) -> str:
    """Rising numbers as beamer writes them, such as "1-3,5"."""
    runs = (
        [step for _, step in run] for _, run in groupby(enumerate(steps), lambda p: p[1] - p[0])
    )
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


class _Picture:
    """Names colours and styles as the shapes come to need them."""

    def __init__(self, points_per_unit: float, stem: str) -> None:
        self.scale, self.stem = points_per_unit, stem
        self.colours: dict[str, str] = {"#000000": "black", "#ffffff": "white"}
        self.styles: dict[str, str] = {}
        self.images: dict[bytes, str] = {}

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
        label = latex(text.text, text.literal)
        if len(as_plain(text.text)) > _LONGEST_UNFITTED:
            label = f"\\moranfit{{{text.length * self.scale:.1f}pt}}{{{label}}}"
        return f"\\node[{options}] at {place} {{{label}}};"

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
                fresh = _image_name(self.stem, len(self.images) + 1)
                name = self.images.setdefault(raster_png(shape), fresh)
                width, height = rect.width * self.scale, rect.height * self.scale
                size = f"width={width:.2f}pt, height={height:.2f}pt"
                image = f"\\includegraphics[{size}]{{\\moranfolder {name}}}"
                return [f"\\node[anchor=north west] at {_at(rect.x, rect.y)} {{{image}}};"]


def _body(picture: _Picture, scenes: list[Scene]) -> list[str]:
    """Each command stands once, with the steps in which it shows."""
    body = []
    for layer in Layer:
        steps_of: dict[str, list[int]] = {}
        for step, scene in enumerate(scenes, 1):
            shapes = scene.layers[layer]
            for command in dict.fromkeys(c for one in shapes for c in picture.commands(one, layer)):
                steps_of.setdefault(command, []).append(step)
        if steps_of:
            body.append(f"% {layer.name.lower()}")
        # A name may stay while its disc is drawn anew, and has to stay on top.
        for command in sorted(steps_of, key=lambda command: command.startswith(r"\node[lettering")):
            steps = steps_of[command]
            always = len(steps) == len(scenes)
            body.append(command if always else f"\\only<{_overlays(steps)}>{{{command}}}")
    return body


def tikz(
    pages: Iterable[Scene], settings: Settings, metadata: Metadata, stem: str
) -> tuple[bytes, dict[str, bytes]]:
    """The source, and by name any images that it includes. Several scenes become overlays."""
    scenes, picture = list(pages), _Picture(_POINTS_PER_CM / settings.units_per_cm, stem)
    scene, stepped, unit = scenes[0], len(scenes) > 1, 1 / settings.units_per_cm
    whole, body = f"(0,0) rectangle {_at(scene.width, scene.height)}", _body(picture, scenes)
    if scene.background != WHITE and not settings.transparent:
        body.insert(0, f"\\fill[{picture.colour(scene.background)}] {whole};")
    if stepped:
        body.append(f"\\only<{len(scenes)}>{{}}% the last step")
    remarks = f"{metadata.title}\n{metadata.description}\n{metadata.notes}"
    lines = ["% " + "".join(filter(str.isprintable, line)) for line in remarks.splitlines() if line]
    if settings.standalone:
        lines += (_beamer_preamble if stepped else _preamble)(
            scene.width * unit, scene.height * unit
        )
    else:
        where = " in a beamer frame" if stepped else ""
        lines.append(rf"% Needs \usepackage{{tikz}}. Include it with \input{where}.")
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
    for macro, definition in _MACROS.items():
        if any(macro in command for command in body):
            lines += [f"  {line}" for line in definition]
    lines.append(f"  \\useasboundingbox {whole};")
    lines += [*(f"  {command}" for command in body), r"\end{tikzpicture}%"]
    if settings.standalone:
        lines += [r"\hss}\vss}", r"\end{frame}"] if stepped else []
        lines.append(r"\end{document}")
    return "\n".join([*lines, ""]).encode(), {name: png for png, name in picture.images.items()}


class Tikz(PictureFormat):
    title = "TikZ"
    suffixes = (".tex", ".tikz")
    reads = PictureFormat.reads | {"standalone", "step_by", "transparent"}
    paints_white = False
    dense_note = f"{DENSE_NOTE} Keep the PNG beside it with it."

    def write(self, scene: Scene, path: Path, settings: Settings, metadata: Metadata) -> None:
        self.write_pages(Pages.of(scene), path, settings, metadata)

    def write_pages(self, pages: Pages, path: Path, settings: Settings, metadata: Metadata) -> None:
        source, images = tikz(pages, settings, metadata, path.name.removesuffix(".tex"))
        for name, image in images.items():
            write_bytes(path.with_name(name), image)
        write_bytes(path, source)

    def advice(self, settings: Settings) -> str:
        where = "a beamer frame" if settings.step_by else "LaTeX"
        return "" if settings.standalone else rf"In {where}: \usepackage{{tikz}}, \input{{file}}."
