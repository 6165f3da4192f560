"""The choices of an export, and their limits. The dialog and the command line share them."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from moran_engine import MoranError
from moran_engine.errors import quoted

from ..scene.style import EXPORT_STYLES, Style

EXTENTS = ("whole", "visible", "moment")
TIMES = ("down", "right")
STEP_KINDS = ("arrows", "events")
# Width and height in cm. The slides fit a beamer frame under its title, in the usual themes.
SIZES: dict[str, tuple[float, float | None]] = {
    "column": (8.5, None),
    "page": (17.0, None),
    "slide": (10.7, 6.9),
    "wide-slide": (13.9, 6.3),
    "whole-slide": (16.0, 9.0),
}
FRAME_RATE = 25
# This many scene units to the centimetre set the usual text at about 8.5 points.
UNITS_PER_CM = 43.0
MAX_SIDE_PIXELS = 20_000
MAX_PIXELS = 200_000_000
_LIMITS = {
    "width_cm": ("The width in cm", 4, 200),
    "height_cm": ("The height in cm", 4, 200),
    "dpi": ("The resolution in dpi", 10, 4800),
    "pixels": ("The width in pixels", 16, MAX_SIDE_PIXELS),
    "seconds": ("A film's length in seconds", 0.2, 600),
    "end_pause": ("The pause at the end, in seconds", 0, 60),
    "plot": ("The number of the plot", 1, 9),
}
_CHOICES: dict[str, Collection[str]] = {
    "style": EXPORT_STYLES,
    "extent": EXTENTS,
    "page_size": SIZES,
    "time": TIMES,
    "step_by": STEP_KINDS,
}


@dataclass(frozen=True)
class Settings:
    """What is None is chosen to suit the view. `pixels` is a PNG's width, and overrides `dpi`.

    A width or a height overrides that of the named `page_size`. With `step_by`, there is a picture
    for each step. docs/exporting.md explains the rest.
    """

    style: str = "colour"
    extent: str = "whole"
    width_cm: float | None = None
    height_cm: float | None = None
    legend: bool = True
    caption: bool = False
    dpi: float = 300
    pixels: int | None = None
    transparent: bool = False
    standalone: bool = False
    seconds: float = 10
    film_size: tuple[int, int] = (1280, 720)
    page_size: str | None = None
    time: str | None = None
    true_time: bool = False
    title: str | None = None
    step_by: str | None = None
    parameters: bool = False
    this_run: bool = False
    verdict: bool = False
    plot: int | None = None
    one_tree: bool = False
    once: bool = False
    end_pause: float | None = None

    def __post_init__(self) -> None:
        for field, choices in _CHOICES.items():
            if (choice := getattr(self, field)) not in (None, *choices):
                known = ", ".join(choices)
                raise MoranError(
                    f"{field.removeprefix('page_')} must be one of {known}, not {quoted(choice)}."
                )
        for field, (name, least, most) in _LIMITS.items():
            value = getattr(self, field)
            if value is not None and not least <= value <= most:
                raise MoranError(f"{name} must be between {least:,} and {most:,}, not {value:g}.")
        width, height = self.film_size
        if not (160 <= width <= 3840 and 120 <= height <= 2160):
            raise MoranError(f"A film must be between 160x120 and 3840x2160, not {width}x{height}.")

    @property
    def look(self) -> Style:
        return EXPORT_STYLES[self.style]

    @property
    def is_for_slides(self) -> bool:
        return self.look.zoom > 1

    @property
    def asked_size_cm(self) -> tuple[float | None, float | None]:
        """The width and the height, as far as they are settled."""
        usual = "slide" if self.is_for_slides and self.width_cm is None else None
        width, height = SIZES.get(self.page_size or usual or "", (None, None))
        return self.width_cm or width, self.height_cm or height

    @property
    def units_per_cm(self) -> float:
        return UNITS_PER_CM / self.look.zoom

    def size_cm(self, width: float, height: float) -> tuple[float, float]:
        """The size of a scene on paper."""
        return width / self.units_per_cm, height / self.units_per_cm

    def pixel_size(self, width: float, height: float) -> tuple[int, int]:
        """The size of the PNG of a scene."""
        across = self.pixels or round(width / self.units_per_cm / 2.54 * self.dpi)
        down = math.ceil(across * height / width - 1e-6)
        if max(across, down) > MAX_SIDE_PIXELS or across * down > MAX_PIXELS:
            raise MoranError(
                f"{across:,} x {down:,} pixels is past the limit for a picture: "
                f"{MAX_SIDE_PIXELS:,} a side and {MAX_PIXELS // 10**6} million in all."
            )
        return across, down


class Metadata(NamedTuple):
    """What a picture says of itself. `payload` is the run, for the formats that can reopen it."""

    title: str
    description: str
    notes: str = ""
    payload: str = ""
