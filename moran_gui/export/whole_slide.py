"""A picture as a slide that needs no deck around it: with a title, a sentence and its number."""

from dataclasses import replace

from ..diagram.page import Page
from ..scene.markup import first_sentence, title_markup
from ..scene.shapes import Rect, Scene
from ..scene.style import SMALL, TEXT
from ..scene.transforms import moved
from .pages import Pages
from .settings import Settings

_MARGIN_CM, _TITLE_CM, _SENTENCE_CM = 0.4, 1.0, 0.9


def is_whole_slide(settings: Settings) -> bool:
    return settings.page_size == "whole-slide"


def picture_size_cm(
    settings: Settings, width: float, height: float | None
) -> tuple[float, float | None]:
    """What a page of this size leaves for the picture."""
    if not is_whole_slide(settings) or height is None:
        return width, height
    return width - 2 * _MARGIN_CM, height - _TITLE_CM - _SENTENCE_CM


def on_slides(pages: Pages, title: str, settings: Settings) -> Pages:
    unit, style = settings.units_per_cm, settings.look
    # The type is as large on the slide in every style.
    size = 1.4 / style.zoom

    def scene(number: int) -> Scene:
        picture = pages.scene(number)
        margin, top = unit * _MARGIN_CM, unit * _TITLE_CM
        across, down = picture.width + 2 * margin, picture.height + top + unit * _SENTENCE_CM
        layers = {
            layer: [moved(shape, margin, top) for shape in shapes]
            for layer, shapes in picture.layers.items()
        }
        slide = Scene(across, down, picture.background, layers)
        page = Page(slide, Rect(margin, 0, across - 2 * margin, down - margin / 3), style)
        page.write(
            title_markup(" ".join(title.split())), page.take_top(top), size=size * (TEXT + 3)
        )
        page.take_top(picture.height)
        if pages.count > 1:
            corner = page.take_right(size * 44)
            page.write(
                f"{number + 1} / {pages.count}",
                corner,
                style.muted,
                size * (SMALL - 2),
                anchor="end",
            )
        page.write(
            first_sentence(pages.sentence(number)), page.room, size=size * SMALL, anchor="start"
        )
        return slide

    return replace(pages, scene=scene)
