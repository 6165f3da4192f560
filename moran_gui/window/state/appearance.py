"""The preferences, and the style that follows from them."""

from dataclasses import dataclass
from functools import cache

from ...scene.style import DARK, LIGHT, Style
from .observable import Observable


@dataclass(frozen=True)
class Preferences:
    """What is kept between starts."""

    theme: str = "system"
    reduced_motion: bool = False
    auto_next: bool = False
    speed: float = 1.0
    show_controls: bool = True
    show_charts: bool = True
    long_sentences: bool = False
    charts: tuple[str, ...] = ("ancestor", "run")
    # The charts chosen for views that bring their own, each choice after the name of its view.
    view_charts: tuple[tuple[str, tuple[str, ...]], ...] = ()


@dataclass(eq=False)
class AppearanceState(Observable):
    preferences: Preferences
    presenting: bool = False
    system_is_dark: bool = False

    @property
    def dark(self) -> bool:
        theme = self.preferences.theme
        return self.system_is_dark if theme == "system" else theme == "dark"

    @property
    def style(self) -> Style:
        return _style(self.dark, self.presenting)


@cache
def _style(dark: bool, presenting: bool) -> Style:
    style = DARK if dark else LIGHT
    return style.for_slides() if presenting else style
