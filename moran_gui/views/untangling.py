"""Untangling the selection graph: the option, its animation, and the panel that it calls for."""

import math
from typing import Any

from moran_engine import MoranError, Realisation
from moran_engine.errors import quoted
from moran_engine.lineages import Trace, UntangledGraph

from ..diagram.builder import SceneBuilder
from ..diagram.details import Detail
from ..diagram.options import Option, ViewOptions
from ..diagram.page import Extra
from ..diagram.panel import Panel
from ..diagram.request import PictureRequest
from ..diagram.untangled_panels import UntangledPanel, UntanglingPanel
from ..scene.shapes import Rect
from .declarations import Change, Command, Flag, Situation, Slide, Tick

# Whether the graph's lines are packed side by side. None: if the run is too long to follow.
UNTANGLED = Option[bool | None]("untangled", None, {"type": "boolean"})
_MOST_TANGLED_ARROWS, _LEAST_COLUMNS = 600, 5
_UNTANGLING_SECONDS = 0.9


def is_untangled(request: PictureRequest) -> bool:
    chosen = request.options[UNTANGLED]
    return len(request.run.events) > _MOST_TANGLED_ARROWS if chosen is None else chosen


def _toggle_untangled(situation: Situation) -> Change:
    request = situation.request
    return Change(request.options.with_value(UNTANGLED, not is_untangled(request)))


def _with_typed_layout(options: ViewOptions, text: str, _run: Realisation) -> ViewOptions:
    layouts = {"tangled": False, "untangled": True}
    if (word := text.strip().lower()) not in layouts:
        raise MoranError(f"--layout must be tangled or untangled, not {quoted(text)}.")
    return options.with_value(UNTANGLED, layouts[word])


def layout_value(request: PictureRequest) -> dict[str, object]:
    chosen = request.options[UNTANGLED]
    return {} if chosen is None else {"layout": "untangled" if chosen else "tangled"}


def untangled_part(request: PictureRequest) -> float:
    """From 0 for lines on their positions to 1 for lines in their columns."""
    if request.slide is None:
        return float(is_untangled(request))
    return eased(request.slide)


def eased(slide: float) -> float:
    return (1 - math.cos(math.pi * slide)) / 2


UNTANGLE = Command(
    "untangle",
    "Untangle the selection graph",
    _toggle_untangled,
    ("Shift+U",),
    "untangle",
    "Untangle",
    checked=is_untangled,
)
LAYOUT_FLAG = Flag(
    "--layout",
    "WORD",
    "For the selection graph and the coalescent: tangled or untangled.",
    _with_typed_layout,
)


def slide_towards(goal: float, tick: Tick) -> Slide:
    step = tick.since_last_frame / _UNTANGLING_SECONDS
    if tick.slide is None or tick.reduced_motion or abs(goal - tick.slide) <= step:
        return Slide(goal)
    return Slide(tick.slide + math.copysign(step, goal - tick.slide), moving=True)


def counts_lines(builder: SceneBuilder) -> bool:
    return builder.request.shows(Detail.LINE_COUNT) and builder.keeps(Extra.LINE_COUNT)


def graph_panel(builder: SceneBuilder, trace: Trace) -> tuple[Panel, Rect]:
    """The panel of a graph, and the room for the count of its lines."""
    request = builder.request
    shares = [1, (0.33 if builder.turns else 0.26) if counts_lines(builder) else 0]
    part = untangled_part(request)
    if not part:
        left, right = builder.columns(shares)
        return builder.panel(left, may_gather=False), right
    graph = request.cache.keep(
        "untangled", trace, lambda: UntangledGraph.of(request.run, trace, _LEAST_COLUMNS)
    )
    left, right = builder.columns(shares, lines=min(graph.width, request.run.size))

    def kind(*arguments: Any) -> Panel:
        on_the_way = UntanglingPanel(*arguments, graph=graph, part=part)
        # Among arrows that can't be told apart there is nothing to follow on its way.
        if part == 1 or on_the_way.mapped or not on_the_way.shows_all_lines:
            return UntangledPanel(*arguments, graph=graph)
        return on_the_way

    return builder.panel(left, may_gather=False, kind=kind), right


def as_drawn(panel: Panel, trace: Trace) -> Trace:
    if isinstance(panel, UntangledPanel):
        return Trace(panel.graph.packed(trace.lines), trace.events)
    return trace
