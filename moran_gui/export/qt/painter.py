"""Painting a scene with Qt: on the screen, in an image or on a PDF page."""

import os
from functools import cache, lru_cache

from PIL import Image
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QImage,
    QPainter,
    QPen,
    QPolygonF,
)

from ...scene import markup
from ...scene.shapes import (
    ANCHORS,
    BASELINE,
    FONT_FAMILIES,
    Box,
    Curve,
    Lines,
    Polygons,
    Raster,
    Scene,
    Shape,
    Stroke,
    Text,
)

# Fonts have whole pixel sizes, so text is laid out larger and scaled down.
_OVERSIZE = 8


@cache
def ensure_application() -> object:
    """Fonts need an application object. Without a window, none needs a display."""
    if QGuiApplication.instance() is None and os.name != "nt":
        # Windows always has a display, and its offscreen platform has no fonts.
        return QGuiApplication(["moran", "-platform", "offscreen"])
    return QGuiApplication.instance() or QGuiApplication(["moran"])


def _font(pixels: int, bold: bool = False, italic: bool = False) -> QFont:
    font = QFont(list(FONT_FAMILIES))
    font.setPixelSize(max(1, pixels))
    font.setBold(bold)
    font.setItalic(italic)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


@cache
def _font_shrink() -> float:
    """Layout expects Helvetica's widths, so a wider fallback font is set smaller."""
    probe = "the ancestor's descendants, 1 to 8"
    actual = QFontMetricsF(_font(100)).horizontalAdvance(probe)
    return min(1.0, 1.02 * markup.width(probe, 100) / (actual or 1))


@lru_cache(maxsize=2048)
def _laid_out(
    text: str, size: float, bold: bool, literal: bool
) -> tuple[list[tuple[QFont, float, float, str]], float]:
    pieces, x = [], 0.0
    size *= _OVERSIZE * _font_shrink()
    for span in markup.spans(text, literal):
        font = _font(round(size * (markup.SCRIPT_SIZE if span.script else 1)), bold, span.italic)
        pieces.append((font, x, size * (BASELINE + markup.SCRIPT_DROP[span.script]), span.text))
        x += QFontMetricsF(font).horizontalAdvance(span.text)
    return pieces, x


@lru_cache(maxsize=1024)
def qt_colour(colour: str) -> QColor:
    return QColor(colour)


@lru_cache(maxsize=1024)
def _pen(stroke: Stroke) -> QPen:
    pen = QPen(qt_colour(stroke.colour), stroke.width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if stroke.pattern:
        pen.setDashPattern([length / stroke.width for length in stroke.pattern])
    return pen


def _paint_text(painter: QPainter, text: Text) -> None:
    pieces, width = _laid_out(text.text, text.size, text.bold, text.literal)
    start, transform = -width * ANCHORS[text.anchor], painter.transform()
    painter.translate(text.x, text.y)
    painter.scale(1 / _OVERSIZE, 1 / _OVERSIZE)
    if text.upright:
        painter.rotate(-90)
    if width > 1.03 * _OVERSIZE * text.length > 0:
        # Letters from a fallback font may be wider than the layout has allowed for.
        painter.scale(_OVERSIZE * text.length / width, 1)
    painter.setPen(qt_colour(text.colour))
    for font, x, y, piece in pieces:
        painter.setFont(font)
        painter.drawText(QPointF(start + x, y), piece)
    painter.setTransform(transform)


def _paint_box(painter: QPainter, box: Box) -> None:
    painter.setPen(_pen(box.stroke) if box.stroke else QPen(Qt.PenStyle.NoPen))
    painter.setBrush(qt_colour(box.fill) if box.fill else Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(QRectF(*box.rect), box.radius, box.radius)


def _paint_lines(painter: QPainter, lines: Lines) -> None:
    painter.setPen(_pen(lines.stroke))
    painter.drawLines([QLineF(*segment) for segment in lines.segments])


def _paint_polygons(painter: QPainter, polygons: Polygons) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(qt_colour(polygons.fill))
    for outline in polygons.outlines:
        painter.drawPolygon(QPolygonF([QPointF(*point) for point in outline]))


def _paint_curve(painter: QPainter, curve: Curve) -> None:
    painter.setPen(_pen(curve.stroke))
    painter.drawPolyline(QPolygonF([QPointF(*point) for point in curve.points]))


def image_of(raster: Raster) -> QImage:
    """It shares the raster's pixels, which have to outlive it."""
    rows, columns = raster.pixels.shape
    return QImage(raster.pixels.data, columns, rows, 4 * columns, QImage.Format.Format_RGB32)


def _paint_raster(painter: QPainter, raster: Raster) -> None:
    image = image_of(raster)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.drawImage(QRectF(*raster.rect), image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)


def paint_shape(painter: QPainter, shape: Shape) -> None:
    match shape:
        case Text():
            _paint_text(painter, shape)
        case Lines():
            _paint_lines(painter, shape)
        case Box():
            _paint_box(painter, shape)
        case Polygons():
            _paint_polygons(painter, shape)
        case Curve():
            _paint_curve(painter, shape)
        case Raster():
            _paint_raster(painter, shape)


def paint(painter: QPainter, scene: Scene) -> None:
    """Paint the shapes, but not the background, in the painter's present coordinates."""
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    for shape in scene.shapes():
        paint_shape(painter, shape)


def render(scene: Scene, width: int, height: int, transparent: bool = False) -> QImage:
    """The scene as an image of this size, scaled as a whole and centred."""
    ensure_application()
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(QColor(0, 0, 0, 0) if transparent else QColor(scene.background))
    scale = min(width / scene.width, height / scene.height)
    with QPainter(image) as painter:
        painter.translate((width - scale * scene.width) / 2, (height - scale * scene.height) / 2)
        painter.scale(scale, scale)
        paint(painter, scene)
    return image


def pillow_image(scene: Scene, width: int, height: int, transparent: bool = False) -> Image.Image:
    """As `render`, for Pillow to encode."""
    mode = "RGBA" if transparent else "RGB"
    layout = QImage.Format.Format_RGBA8888 if transparent else QImage.Format.Format_RGB888
    image = render(scene, width, height, transparent).convertToFormat(layout)
    pixels = bytes(image.constBits())
    return Image.frombytes(mode, (width, height), pixels, "raw", mode, image.bytesPerLine())
