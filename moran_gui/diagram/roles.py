"""How the roles of arrows, the ancestor and the targets are marked, in every view that has them."""

import math
from typing import NamedTuple

from moran_engine.events import DEFINING, LOST, Roles

from ..scene.markup import width
from ..scene.shapes import Box, Layer, Rect, Stroke, Text, circle
from ..scene.style import TEXT, Style
from ..scene.timed import Clock, Pinned
from .arrows import ArrowStyle
from .builder import SceneBuilder
from .details import Detail
from .highlights import draw_glow
from .panel import Panel
from .picture import Picture
from .request import PictureRequest

TAG_ROOM = 24.0
NOT_FIXED = "Roles are known only once the run has fixed"
SECRET = "No spoilers: who will fix?"
_MOST_TAGS = 200
_TICK, _TAG_HEIGHT = 22.0, 20.0


class _Tag(NamedTuple):
    position: int
    text: str
    colour: str


def with_role(
    request: PictureRequest, arrow_style: ArrowStyle, roles: Roles | None, arrow: int
) -> ArrowStyle:
    """Dashed for a defining arrow, and dotted for one of an external pair."""
    if roles is None or roles.codes[arrow] < DEFINING:
        return arrow_style
    dash, key = ("dotted", "external") if roles.codes[arrow] >= LOST else ("dashed", "defining")
    if not request.shows(Detail(key)):
        return arrow_style
    stroke = Stroke(arrow_style.stroke.colour, max(arrow_style.stroke.width, 1.6), dash)
    return ArrowStyle(stroke, arrow_style.mark, arrow_style.double, arrow_style.note, key)


def draw_partner_glow(picture: Picture, roles: Roles | None) -> None:
    """Light the other arrow of the external pair that is pointed at, if it is drawn yet."""
    request, arrow = picture.request, picture.request.pointed_arrow
    if not roles or arrow is None or not request.shows(Detail.EXTERNAL):
        return
    partner = roles.partner(arrow)
    if partner is not None and (partner < request.count or request.options.ahead):
        for panel in picture.panels:
            draw_glow(picture.overlay, panel, request.style, partner)


def _tags(style: Style, ancestor: int, targets: tuple[int, ...]) -> list[_Tag]:
    numbered = enumerate(targets[: _MOST_TAGS - 1], 1)
    return [
        _Tag(ancestor, "$I$", style.strong),
        *(_Tag(target, f"$J_{{{n}}}$", style.accent) for n, target in numbered),
    ]


def _draw_gathered_tags(
    builder: SceneBuilder, panel: Panel, ancestor: int, targets: tuple[int, ...]
) -> None:
    """Gathered lines have no positions, so I names its family, and each J the time of its hit."""
    scene, style, run = builder.scene, builder.style, panel.run
    if panel.drawn_levels[0] <= 0:
        x, y = panel.x_after(ancestor, 0), panel.top_row - panel.state_reach
        text = f"$I = {ancestor}$"
        room = panel.extent(text, TEXT + 1)[0] / 2
        tag = scene.shape(("tag", panel.number, ancestor), end=1, clock=Clock.TOP_EDGE)
        if panel.within(x) == x:
            tag.line(Layer.STATES, Stroke(style.strong, 1.6), (x, y - 6, x, y))
            middle = min(max(x, panel.rect.x + room), panel.rect.right - room)
            name = Text(middle, y - 14, text, TEXT, style.strong, bold=True)
            if panel.turns:
                name = name._replace(y=y - 8, text="$I$", anchor="end")
            tag.add(Layer.LABELS, name)
    arrows, free = run.target_arrows[:_MOST_TAGS], -math.inf
    for arrow, y in zip(arrows.tolist(), panel.ys(arrows).tolist(), strict=True):
        if not panel.is_drawn(y):
            continue
        target, right = int(run.events.head[arrow]), panel.rect.right
        tag = scene.shape(("tag", panel.number, target), Pinned(y), arrow + 1)
        tag.line(Layer.TRACED, Stroke(style.accent, 1.4), (right - _TICK, y, right, y))
        text = f"$J_{{{targets.index(target) + 1}}} = {target}$"
        across, along = 1.1 * width(text, TEXT) + 12, _TAG_HEIGHT
        across, along = (along, across) if panel.turns else (across, along)
        top = max(min(y - along / 2, panel.drawn_heights[1] - along), panel.drawn_heights[0])
        if top >= free and across + _TICK <= panel.rect.width:
            plate = Rect(right - _TICK - across, top, across, along)
            tag.add(Layer.STATES, Box(plate, 4, style.background, Stroke(style.accent)))
            tag.add(Layer.LABELS, Text(plate.centre, plate.middle - 1, text, TEXT, style.accent))
            free = plate.bottom


def draw_outcome_tags(
    builder: SceneBuilder, panel: Panel, ancestor: int, targets: tuple[int, ...]
) -> None:
    """Ring the tops of the ancestor and the targets, and name as many as there is room for."""
    if panel.gathered:
        _draw_gathered_tags(builder, panel, ancestor, targets)
        return
    taken: list[tuple[float, float]] = []
    y = panel.top_row - panel.state_reach - 13
    for position, text, colour in _tags(builder.style, ancestor, targets):
        tag = builder.scene.shape(("tag", panel.number, position))
        x, half_width = panel.x(position), panel.extent(text, TEXT + 1)[0] / 2 + 1.5
        if panel.radius >= 7:
            ring = circle(x, panel.top_row, panel.radius + 2.6, None, Stroke(colour, 1.6))
            tag.add(Layer.STATES, ring)
        else:
            tag.line(Layer.STATES, Stroke(colour, 1.6), (x, y + 8, x, panel.top_row))
        if all(abs(x - other) >= half_width + reach for other, reach in taken):
            name = Text(x, y - 1, text, TEXT + 1, colour, bold=True)
            tag.add(Layer.LABELS, name._replace(y=y + 7, anchor="end") if panel.turns else name)
            taken.append((x, half_width))
