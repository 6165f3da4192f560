"""SVG with real text, named groups and plain attributes."""

import base64
from html import escape
from pathlib import Path

from moran_engine.files import write_bytes

from ...scene.markup import SCRIPT_DROP, SCRIPT_SIZE, spans, without_control_characters
from ...scene.shapes import (
    ANCHORS,
    BASELINE,
    FONT_FAMILIES,
    Box,
    Curve,
    Lines,
    Point,
    Polygons,
    Raster,
    Scene,
    Shape,
    Stroke,
    Text,
)
from ..settings import Metadata, Settings
from .base import PictureFormat
from .bitmap import raster_png


def _clean(text: str) -> str:
    return escape(without_control_characters(text), quote=False)


def _attributes(**values: float | str | None) -> str:
    return " ".join(
        f'{name.replace("_", "-")}="{value if isinstance(value, str) else f"{round(value, 2):g}"}"'
        for name, value in values.items()
        if value is not None
    )


def _stroke(stroke: Stroke | None) -> str:
    if stroke is None:
        return ""
    dashes = stroke.pattern and " ".join(f"{length:.3g}" for length in stroke.pattern)
    return " " + _attributes(
        stroke=stroke.colour, stroke_width=stroke.width, stroke_dasharray=dashes
    )


def _points(points: list[Point]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points)


def _text(text: Text) -> str:
    pieces, drop = [], 0.0
    for span in spans(text.text, text.literal):
        move = SCRIPT_DROP[span.script] * text.size - drop
        drop = SCRIPT_DROP[span.script] * text.size
        attributes = _attributes(
            dy=move or None,
            font_size=text.size * SCRIPT_SIZE if span.script else None,
            font_style="italic" if span.italic else None,
        )
        content = _clean(span.text)
        pieces.append(f"<tspan {attributes}>{content}</tspan>" if attributes else content)
    x, anchor = text.x, text.anchor
    if len(pieces) > 1:
        # Some viewers anchor each span for itself, which prints one over the other.
        x, anchor = x - ANCHORS[anchor] * text.length, "start"
    attributes = _attributes(
        x=x,
        y=text.y + BASELINE * text.size,
        font_size=text.size,
        fill=text.colour,
        text_anchor=anchor,
        font_weight="bold" if text.bold else None,
        transform=f"rotate(-90 {text.x:.2f} {text.y:.2f})" if text.upright else None,
    )
    return f'<text {attributes} xml:space="preserve">{"".join(pieces)}</text>'


def _element(shape: Shape) -> str:
    match shape:
        case Text():
            return _text(shape)
        case Lines(stroke, segments):
            path = " ".join("M{:.2f},{:.2f} L{:.2f},{:.2f}".format(*ends) for ends in segments)
            return f'<path d="{path}" fill="none"{_stroke(stroke)}/>'
        case Polygons(fill, outlines):
            path = " ".join(f"M{_points(outline)} Z" for outline in outlines)
            return f'<path d="{path}" fill="{fill}"/>'
        case Curve(stroke, points):
            look = f'fill="none" stroke-linejoin="round"{_stroke(stroke)}'
            return f'<polyline points="{_points(points)}" {look}/>'
        case Box(rect, radius, colour, rim):
            place = _attributes(**rect._asdict(), rx=radius or None, fill=colour or "none")
            return f"<rect {place}{_stroke(rim)}/>"
        case Raster(rect, _):
            data = base64.b64encode(raster_png(shape)).decode()
            place = _attributes(**rect._asdict(), preserveAspectRatio="none")
            return f'<image {place} xlink:href="data:image/png;base64,{data}"/>'


def svg(scene: Scene, settings: Settings, metadata: Metadata, named: bool = True) -> bytes:
    """Where several share a page, as in a notebook, their groups can't be `named` by ids."""
    name = "id" if named else "class"
    width, height = settings.size_cm(scene.width, scene.height)
    families = ", ".join([*FONT_FAMILIES, "sans-serif"])
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width:.3f}cm" height="{height:.3f}cm" '
        f'viewBox="0 0 {scene.width:.2f} {scene.height:.2f}" font-family="{families}">',
        f"<title>{_clean(metadata.title or 'The Moran model')}</title>",
        f"<desc>{_clean(f'{metadata.description} {metadata.notes}'.strip())}</desc>",
        f"<metadata>{metadata.payload}</metadata>",
    ]
    if not settings.transparent:
        page = _attributes(width=scene.width, height=scene.height, fill=scene.background)
        lines.append(f'<rect {name}="background" {page}/>')
    for layer, shapes in scene.layers.items():
        if shapes:
            lines += [
                f'<g {name}="{layer.name.lower()}">',
                *(f"  {_element(s)}" for s in shapes),
                "</g>",
            ]
    return "\n".join([*lines, "</svg>", ""]).encode()


def svg_element(scene: Scene, settings: Settings, metadata: Metadata) -> str:
    """To stand within a web page."""
    return svg(scene, settings, metadata, named=False).decode().partition("\n")[2]


class Svg(PictureFormat):
    title = "SVG"
    suffixes = (".svg",)
    reads = PictureFormat.reads | {"transparent"}
    carries_run = True

    def write(self, scene: Scene, path: Path, settings: Settings, metadata: Metadata) -> None:
        write_bytes(path, svg(scene, settings, metadata))
