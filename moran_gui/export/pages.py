"""PNG and PDF, which Qt paints."""

import io
from collections.abc import Sequence

from PIL import Image, PngImagePlugin
from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QSizeF
from PySide6.QtGui import QImage, QPagedPaintDevice, QPageSize, QPainter, QPdfWriter

from moran_engine import MoranError

from ..scene.shapes import Scene
from .painter import ensure_application, paint, render
from .settings import Metadata, Settings


def as_pillow(image: QImage, transparent: bool = False) -> Image.Image:
    mode, layout = (
        ("RGBA", QImage.Format.Format_RGBA8888)
        if transparent
        else ("RGB", QImage.Format.Format_RGB888)
    )
    plain = image.convertToFormat(layout)
    size = plain.width(), plain.height()
    return Image.frombytes(mode, size, bytes(plain.constBits()), "raw", mode, plain.bytesPerLine())


def png(scene: Scene, settings: Settings, metadata: Metadata) -> bytes:
    width, height = settings.pixel_size(scene.width, scene.height)
    image = as_pillow(render(scene, width, height, settings.transparent), settings.transparent)
    texts, file = PngImagePlugin.PngInfo(), io.BytesIO()
    for key, text in zip(("Title", "Description", "Comment", "moran"), metadata, strict=True):
        if text:
            texts.add_itxt(key, text.encode(errors="replace").decode())
    dpi = width / (scene.width / settings.units_per_cm / 2.54)
    image.save(file, "PNG", pnginfo=texts, dpi=(dpi, dpi))
    return file.getvalue()


def _pages_to_print(device: QPagedPaintDevice, count: int) -> list[int]:
    """The page numbers that the print dialog asked for. Qt leaves all of this to the program."""
    pages = list(range(1, count + 1))
    if isinstance(device, QPdfWriter):
        return pages
    from PySide6.QtPrintSupport import QPrinter

    assert isinstance(device, QPrinter)
    ranges = device.pageRanges()
    if device.printRange() == QPrinter.PrintRange.PageRange and not ranges.isEmpty():
        pages = [page for page in pages if ranges.contains(page)]
    if not pages:
        raise MoranError(
            f"Nothing was printed: the pages are 1 to {count}, not {ranges.toString()}."
        )
    if device.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        pages.reverse()
    copies = 1 if device.supportsMultipleCopies() else device.copyCount()
    if device.collateCopies():
        return pages * copies
    return [page for page in pages for _ in range(copies)]


def paint_pages(device: QPagedPaintDevice, scenes: Sequence[Scene]) -> None:
    """One scene a page, as large as fits."""
    scenes = [scenes[page - 1] for page in _pages_to_print(device, len(scenes))]
    painter = QPainter()
    if not painter.begin(device):
        raise MoranError("The printer or file could not be opened.")
    try:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        for number, scene in enumerate(scenes):
            if number:
                device.newPage()
            scale = min(device.width() / scene.width, device.height() / scene.height)
            painter.resetTransform()
            painter.scale(scale, scale)
            paint(painter, scene)
    finally:
        painter.end()


def pdf(
    scenes: Sequence[Scene], size_cm: tuple[float, float], metadata: Metadata, margin_cm: float = 0
) -> bytes:
    ensure_application()
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(metadata.title or "The Moran model")
    writer.setCreator(metadata.description)
    size = QSizeF(10 * size_cm[0], 10 * size_cm[1])
    writer.setPageSize(
        QPageSize(size, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch)
    )
    writer.setPageMargins(QMarginsF(*[10 * margin_cm] * 4))
    paint_pages(writer, scenes)
    return bytes(buffer.data().data())
