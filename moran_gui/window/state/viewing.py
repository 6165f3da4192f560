"""How the run is being looked at. What changes with every frame is kept apart from what doesn't."""

from dataclasses import dataclass, field

from ...diagram.options import DEFAULT_VIEW, Cursor, ViewOptions
from ...diagram.pointer import Hit, Lit
from ...diagram.viewport import Viewport
from ...lessons.schema import Controls
from .observable import Observable


@dataclass(eq=False)
class ViewState(Observable):
    options: ViewOptions
    editing: bool = False


@dataclass(eq=False)
class PlaybackState(Observable):
    playing: bool = False


@dataclass(eq=False)
class CursorState(Observable):
    """Where playback is, and what part of the run is in view on lines `lines_height` tall."""

    cursor: Cursor = field(default_factory=Cursor)
    viewport: Viewport = field(default_factory=Viewport)
    lines_height: float = 400.0


@dataclass(eq=False)
class PointerState(Observable):
    """What the mouse or the keyboard points at: in the diagram, a chart or a lesson's text."""

    hover: Hit | None = None
    lit: Lit | None = None
    chart_text: str = ""


@dataclass(eq=False)
class SelectionState(Observable):
    """The selected arrow, and the positions being picked as targets, while any are."""

    arrow: int | None = None
    picked: tuple[int, ...] | None = None


@dataclass(eq=False)
class ChartState(Observable):
    """The chart in the diagram's place, the charts' sliders, and those on a log scale.

    The enlarged chart may stand `beside` the diagram, and show only one `plot`, counted from 1.
    The side charts are those of the view `followed`.
    """

    enlarged: str | None = None
    parameters: dict[str, int] = field(default_factory=dict)
    log_scales: frozenset[str] = frozenset()
    beside: bool = False
    plot: int | None = None
    followed: str = DEFAULT_VIEW


@dataclass(eq=False)
class LessonState(Observable):
    """What a lesson asks of the window. `speed` stands in for the preferred one while it is on.

    Without `controls`, all are offered. While it `judges_edits`, nothing else remarks on them.
    """

    active: bool = False
    speed: float = 1.0
    controls: frozenset[Controls] | None = None
    judges_edits: bool = False
    course_shown: bool = False
