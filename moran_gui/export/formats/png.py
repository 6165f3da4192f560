"""PNG, which Qt paints."""

import io
from pathlib import Path

from PIL import PngImagePlugin

from moran_engine.files import write_bytes

from ...scene.shapes import Scene
from ..pages import Pages
from ..settings import Metadata, Settings
from .base import PictureFormat, size_words

_CM_PER_INCH = 2.54


class Png(PictureFormat):
    title = "PNG"
    suffixes = (".png",)
    needs_qt = True
    reads = PictureFormat.reads | {"dpi", "pixels", "transparent"}
    carries_run = True
    dense_note = ""

    def write(self, scene: Scene, path: Path, settings: Settings, metadata: Metadata) -> None:
        from ..qt.painter import pillow_image

        width, height = settings.pixel_size(scene.width, scene.height)
        image = pillow_image(scene, width, height, settings.transparent)
        texts = PngImagePlugin.PngInfo()
        for key, text in zip(("Title", "Description", "Comment", "moran"), metadata, strict=True):
            if text:
                texts.add_itxt(key, text.encode(errors="replace").decode())
        dpi = width / (scene.width / settings.units_per_cm / _CM_PER_INCH)
        file = io.BytesIO()
        image.save(file, "PNG", pnginfo=texts, dpi=(dpi, dpi))
        write_bytes(path, file.getvalue())

    def remark(self, preview: Pages, settings: Settings) -> str:
        scene = preview.last
        width, height = settings.pixel_size(scene.width, scene.height)
        return f"{size_words(scene, settings)}, {width:,} × {height:,} pixels. {preview.note}"
