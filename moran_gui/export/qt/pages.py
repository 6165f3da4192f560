"""Scenes as pages, of a PDF or on a printer."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QBuffer, QHashSeed, QIODevice, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPainter, QPdfWriter

from moran_engine import MoranError

from ...scene.shapes import Scene
from ...scene.style import WHITE
from ..settings import Metadata
from .painter import ensure_application, paint, qt_colour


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


def paint_pages(
    device: QPagedPaintDevice, scenes: Sequence[Scene], transparent: bool = False
) -> None:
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
            if scene.background != WHITE and not transparent:
                # Beyond the page, so that no light rim is left.
                page = QRectF(-9, -9, device.width() + 18, device.height() + 18)
                painter.fillRect(page, qt_colour(scene.background))
            painter.scale(scale, scale)
            paint(painter, scene)
    finally:
        painter.end()


def _repeatable(data: bytes) -> bytes:
    """Without Qt's dates and random identifier, so that the same export gives the same bytes."""
    from pypdf import PdfReader, PdfWriter

    original, writer, result = PdfReader(io.BytesIO(data)), PdfWriter(), io.BytesIO()
    for page in original.pages:
        writer.add_page(page)
    about: Mapping[str, Any] = original.metadata or {}
    writer.add_metadata({name: about[name] for name in ("/Title", "/Creator", "/Producer")})
    writer.write(result)
    return result.getvalue()


def pdf(
    scenes: Sequence[Scene],
    size_cm: tuple[float, float],
    metadata: Metadata,
    margin_cm: float = 0,
    transparent: bool = False,
) -> bytes:
    ensure_application()
    # Qt writes the fonts in the order of a hash table, whose seed is otherwise random.
    QHashSeed.setDeterministicGlobalSeed()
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
    paint_pages(writer, scenes, transparent)
    return _repeatable(bytes(buffer.data().data()))
