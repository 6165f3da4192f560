"""Colours and weights. Weight, dashes and numerals repeat all that colour says."""

from dataclasses import dataclass, replace
from functools import lru_cache

from .shapes import Stroke

TEXT, SMALL = 13.0, 11.0
WHITE = "#ffffff"


def channels(colour: str) -> tuple[int, int, int]:
    return int(colour[1:3], 16), int(colour[3:5], 16), int(colour[5:7], 16)


@lru_cache(maxsize=4096)
def mix(first: str, second: str, part: float) -> str:
    """The colour `part` of the way from the first to the second."""
    pairs = zip(channels(first), channels(second), strict=True)
    return "#" + "".join(f"{round(a + (b - a) * part):02x}" for a, b in pairs)


@lru_cache(maxsize=1024)
def legible_on(colour: str) -> str:
    red, green, blue = channels(colour)
    return "#000000" if 0.3 * red + 0.59 * green + 0.11 * blue > 140 else "#ffffff"


@dataclass(frozen=True)
class Style:
    """`strong` is for A or the fitter side, `weak` for the other, `accent` for targets.

    `ramp` orders the labels by lightness as well as hue, so colour-blind viewers can follow it.
    `zoom` enlarges everything, and `weight` only the lines.
    """

    background: str
    ink: str
    muted: str
    faint: str
    strong: str
    weak: str
    accent: str
    glow: str
    ramp: tuple[str, ...]
    weight: float = 1.0
    zoom: float = 1.0
    monochrome: bool = False

    @property
    def dark(self) -> bool:
        return legible_on(self.background) == WHITE

    def on_ramp(self, part: float) -> str:
        place = part * (len(self.ramp) - 1)
        index = min(int(place), len(self.ramp) - 2)
        return mix(self.ramp[index], self.ramp[index + 1], place - index)

    def faded(self, colour: str, part: float = 0.72) -> str:
        return mix(colour, self.background, part)

    def for_text(self, colour: str) -> str:
        """The colour, or a darker shade if it would be too pale on a light ground."""
        is_pale = not self.dark and legible_on(colour) != WHITE
        return mix(colour, self.ink, 0.3) if is_pale else colour

    def bold(self, colour: str) -> Stroke:
        return Stroke(colour, 3.6 * self.weight)

    def medium(self, colour: str) -> Stroke:
        return Stroke(colour, (1.4 if self.monochrome else 2.6) * self.weight)

    def thin(self, colour: str) -> Stroke:
        return Stroke(colour, (1.0 if self.monochrome else 1.4) * self.weight)

    def for_slides(self) -> "Style":
        return replace(self, weight=1.2, zoom=1.4, muted=mix(self.muted, self.ink, 0.4))


LIGHT = Style(
    background="#ffffff",
    ink="#1c2230",
    muted="#667085",
    faint="#dde1e8",
    strong="#1c5cb8",
    weak="#c9780a",
    accent="#d3302a",
    glow="#ffe58a",
    ramp=("#3a0f6b", "#3546b0", "#1b80b8", "#12a08f", "#5fb33c", "#bfb110", "#f5a623"),
)
DARK = Style(
    background="#171a21",
    ink="#e8ebf1",
    muted="#98a2b3",
    faint="#343a47",
    strong="#6cabff",
    weak="#f0b04c",
    accent="#ff6f61",
    glow="#5c4c0f",
    ramp=("#9163f2", "#5b86f5", "#2fa9e0", "#27c2ac", "#79d457", "#d3dc45", "#ffe08a"),
)
PAPER = Style(
    background="#ffffff",
    ink="#000000",
    muted="#444444",
    faint="#cccccc",
    strong="#000000",
    weak="#000000",
    accent="#000000",
    glow="#dddddd",
    ramp=("#000000", "#d0d0d0"),
    weight=0.9,
    monochrome=True,
)
EXPORT_STYLES = {
    "paper": PAPER,
    "colour": LIGHT,
    "slides": LIGHT.for_slides(),
    "dark": DARK.for_slides(),
}
