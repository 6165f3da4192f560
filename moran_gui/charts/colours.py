"""A chart's colours mean what they mean in the diagram: types, labels and targets."""

from collections.abc import Iterable

from ..scene.style import Style

_PRINTED_BAR = "#c4c4c4"


def bar_colour(style: Style, colour: str) -> str:
    """The colour made light enough for the dots and whiskers that stand on a bar."""
    return _PRINTED_BAR if style.monochrome else style.faded(colour, 0.35)


def label_colours(style: Style, labels: Iterable[float], size: int) -> tuple[str, ...]:
    return tuple(style.on_ramp(min(1.0, (label - 1) / max(1, size - 1))) for label in labels)


def printed_dash(style: Style, dash: str) -> str:
    """On screen, dashes and dots are kept for the roles of arrows."""
    return dash if style.monochrome else ""
