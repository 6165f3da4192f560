"""A picture as a slide that needs no deck around it: with a title, a sentence and its number."""

from dataclasses import replace

from ..diagram.page import Page
from ..scene.markup import first_sentence, title_markup
from ..scene.shapes import Rect, Scene
from ..scene.style import SMALL, TEXT
from ..scene.transforms import moved
from .pages import Pages
from .settings import WHOLE_SLIDE_CM, Settings

_MARGIN_CM, _TITLE_CM = 0.4, 1.0


def is_whole_slide(settings: Settings) -> bool:
    return settings.page_size == "whole-slide" and not (settings.width_cm or settings.height_cm)


def on_slides(pages: Pages, title: str, settings: Settings) -> Pages:
    unit, style = settings.units_per_cm, settings.look
    across, down = (unit * side for side in WHOLE_SLIDE_CM)
    # The type is as large on the slide in every style.
    size = 1.4 / style.zoom

    def scene(number: int) -> Scene:
        picture = pages.scene(number)
        left, top = (across - picture.width) / 2, unit * _TITLE_CM
        layers = {
            layer: [moved(shape, left, top) for shape in shapes]
            for layer, shapes in picture.layers.items()
        }
        slide = Scene(across, down, picture.background, layers)
        margin = unit * _MARGIN_CM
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
