"""PDF, which Qt paints."""

from pathlib import Path

from moran_engine.files import write_bytes

from ...scene.shapes import Scene
from ..pages import Pages
from ..settings import Metadata, Settings
from ..whole_slide import is_whole_slide
from .base import PictureFormat


class Pdf(PictureFormat):
    title = "PDF"
    suffixes = (".pdf",)
    needs_qt = True
    paints_white = False
    reads = PictureFormat.reads | {"step_by", "transparent"}

    def write(self, scene: Scene, path: Path, settings: Settings, metadata: Metadata) -> None:
        self.write_pages(Pages.of(scene), path, settings, metadata)

    def write_pages(self, pages: Pages, path: Path, settings: Settings, metadata: Metadata) -> None:
        from ..qt.pages import pdf

        scenes = list(pages)
        size = settings.size_cm(scenes[0].width, scenes[0].height)
        write_bytes(path, pdf(scenes, size, metadata, transparent=settings.transparent))

    def advice(self, settings: Settings) -> str:
        if is_whole_slide(settings):
            return "Show it full screen, in any PDF viewer."
        if settings.step_by:
            return (
                r"For under a frame's title in beamer: \includegraphics<1>[page=1]{file}, and so "
                "on. For a deck of its own, choose the size Slide 16:9 (whole-slide)."
            )
        return r"In LaTeX: \includegraphics{file}."
