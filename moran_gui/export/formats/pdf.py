"""PDF, which Qt paints."""

from pathlib import Path

from moran_engine.files import write_bytes

from ...scene.shapes import Scene
from ..settings import Metadata, Settings
from .base import PictureFormat


class Pdf(PictureFormat):
    title = "PDF"
    suffixes = (".pdf",)
    needs_qt = True

    def write(self, scene: Scene, path: Path, settings: Settings, metadata: Metadata) -> None:
        from ..qt.pages import pdf

        write_bytes(path, pdf([scene], settings.size_cm(scene.width, scene.height), metadata))

    def advice(self, settings: Settings) -> str:
        return r"In LaTeX: \includegraphics{file}."
