"""What the user is pointing at, has selected or is dragging."""

from enum import StrEnum
from typing import NamedTuple


class Part(StrEnum):
    """The kinds of thing that can be pointed at."""

    ARROW = "arrow"
    LINE = "line"
    TOP = "top"
    BOTTOM = "bottom"
    BRANCH = "branch"
    # A mutation on a tree, and its site in the table or the spectrum, which don't scroll.
    MUTATION = "mutation"
    SITE = "site"


# Those whose `item` is an event.
EVENT_PARTS = (Part.ARROW, Part.MUTATION, Part.SITE)


class Hit(NamedTuple):
    """What lies under the pointer.

    `item` is the index of the event, or of the tree's node. `position` is the line in the run
    itself, wherever the panel draws it, and `moment` is that of the pointer's height.
    """

    part: str
    position: int = 0
    moment: float = 0.0
    item: int = 0
    panel: int = 0


class Lit(NamedTuple):
    """Arrows by index, the families of some founders, whole lines, and the tops of lines."""

    arrows: tuple[int, ...] = ()
    families: tuple[int, ...] = ()
    lines: tuple[int, ...] = ()
    tops: tuple[int, ...] = ()
