"""PowerPoint: a slide for each step, with its sentence in the notes."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from moran_engine.errors import missing_extra
from moran_engine.files import write_bytes

from ...diagram.request import RunCache
from ...scene.markup import as_plain, title_markup, without_control_characters
from ...scene.shapes import Scene
from ...views import VIEWS
from ..chart_source import ChartSource
from ..pages import Pages
from ..settings import Metadata, Settings
from ..source import ExportSource
from .base import PictureFormat, Progress

# In PowerPoint's unit, of which 360,000 make a centimetre.
_HEIGHT, _WIDTH, _NARROW_WIDTH = 6_858_000, 12_192_000, 9_144_000
_MARGIN, _TITLE_HEIGHT = 300_000, 900_000
# As on a beamer frame of the same shape, which sets the size of the type.
_WIDE_CM, _NARROW_CM = (15.2, 7.4), (11.9, 7.8)
_TITLE_ONLY_LAYOUT, _PIXELS = 5, 2400


def _library() -> Any:
    try:
        import pptx
        import pptx.dml.color
    except ImportError:
        raise missing_extra("slides", "A PowerPoint file") from None
    return pptx


def _without_dates(archive: bytes) -> bytes:
    """So that the same export gives the same bytes."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(archive)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            new.writestr(zipfile.ZipInfo(name), old.read(name), zipfile.ZIP_DEFLATED)
    return result.getvalue()


def _add_slide(deck: Any, scene: Scene, settings: Settings, title: str, sentence: str) -> None:
    from ..qt.painter import pillow_image

    pptx, style = _library(), settings.look
    colour = pptx.dml.color.RGBColor.from_string
    slide = deck.slides.add_slide(deck.slide_layouts[_TITLE_ONLY_LAYOUT])
    slide.background.fill.solid()
    slide.background.fill.fore_color.rgb = colour(style.background[1:])
    across, down = deck.slide_width - 2 * _MARGIN, _HEIGHT - _TITLE_HEIGHT - _MARGIN
    heading = slide.shapes.title
    heading.left, heading.top, heading.width, heading.height = _MARGIN, 0, across, _TITLE_HEIGHT
    heading.text = title
    font = heading.text_frame.paragraphs[0].runs[0].font
    font.size, font.color.rgb = pptx.util.Pt(30 if len(title) < 45 else 20), colour(style.ink[1:])
    png = io.BytesIO()
    pillow_image(scene, _PIXELS, round(_PIXELS * scene.height / scene.width)).save(png, "PNG")
    scale = min(across / scene.width, down / scene.height)
    width, height = round(scale * scene.width), round(scale * scene.height)
    place = (deck.slide_width - width) // 2, _TITLE_HEIGHT + (down - height) // 2
    picture = slide.shapes.add_picture(png, *place, width, height)
    # What a screen reader says.
    picture.element.nvPicPr.cNvPr.set("descr", sentence or title)
    if sentence:
        slide.notes_slide.notes_text_frame.text = sentence


def _add_number(deck: Any, number: str, settings: Settings) -> None:
    """In the last slide's corner."""
    pptx, across, down = _library(), 4 * _MARGIN, _MARGIN
    place = deck.slide_width - across, _HEIGHT - down - _MARGIN // 3
    frame = deck.slides[-1].shapes.add_textbox(*place, across, down).text_frame
    frame.text = number
    font = frame.paragraphs[0].runs[0].font
    font.size = pptx.util.Pt(14)
    font.color.rgb = pptx.dml.color.RGBColor.from_string(settings.look.muted[1:])


class PowerPoint(PictureFormat):
    """The pictures are PNG, which every version shows. The title is the slide's own."""

    title = "PowerPoint"
    suffixes = (".pptx",)
    needs_qt = True
    reads = PictureFormat.reads | {"step_by"}
    dense_note = ""

    def suited(self, settings: Settings) -> Settings:
        """Unless it is to have another size, the picture fills the slide under the title."""
        if settings.width_cm or settings.page_size in ("column", "page"):
            return settings
        width, height = _NARROW_CM if settings.page_size == "slide" else _WIDE_CM
        return replace(settings, width_cm=width, height_cm=settings.height_cm or height)

    def preview(self, source: ExportSource, settings: Settings, cache: RunCache) -> Pages:
        return super().preview(replace(source, title=""), settings, cache)

    def preview_chart(self, chart: ChartSource, settings: Settings) -> Pages:
        return super().preview_chart(replace(chart, title=""), settings)

    def remark(self, preview: Pages, settings: Settings) -> str:
        _library()
        slides = f"{preview.count} slides, each" if preview.count > 1 else "One slide,"
        return f"{slides} with the picture under a title. {preview.note}"

    def export(
        self, source: ExportSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        titled = replace(source, title=source.title or VIEWS[source.options.name].title)
        return super().export(titled, path, settings, progress)

    def write(self, scene: Scene, path: Path, settings: Settings, metadata: Metadata) -> None:
        self.write_pages(Pages.of(scene), path, settings, metadata)

    def write_pages(self, pages: Pages, path: Path, settings: Settings, metadata: Metadata) -> None:
        deck = _library().Presentation()
        deck.slide_width = _NARROW_WIDTH if settings.page_size == "slide" else _WIDTH
        deck.slide_height = _HEIGHT
        words = without_control_characters(as_plain(title_markup(metadata.title))).split()
        title = " ".join(words) or "The Moran model"
        about = deck.core_properties
        about.title, about.comments = title[:255], metadata.description[:255]
        about.author = about.last_modified_by = ""
        for page, scene in enumerate(pages):
            _add_slide(deck, scene, settings, title, as_plain(pages.sentence(page)))
            if pages.count > 1:
                _add_number(deck, f"{page + 1} / {pages.count}", settings)
        file = io.BytesIO()
        deck.save(file)
        write_bytes(path, _without_dates(file.getvalue()))
