"""How the roles of arrows, the ancestor and the targets are marked, in every view that has them."""

from typing import NamedTuple

from moran_engine.events import DEFINING, LOST, Roles

from ..scene.markup import width
from ..scene.shapes import Layer, Stroke, Text, circle
from ..scene.style import TEXT, Style
from .arrows import ArrowStyle
from .builder import SceneBuilder
from .highlights import draw_glow
from .panel import Panel
from .picture import Picture

TAG_ROOM = 24.0
NOT_FIXED = "Roles are known only once the run has fixed"
SECRET = "No spoilers: who will fix?"
_MOST_TAGS = 200


class _Tag(NamedTuple):
    position: int
    text: str
    colour: str


def with_role(arrow_style: ArrowStyle, roles: Roles | None, arrow: int) -> ArrowStyle:
    """Dashed for a defining arrow, and dotted for one of an external pair."""
    if roles is None or roles.codes[arrow] < DEFINING:
        return arrow_style
    dash, key = ("dotted", "external") if roles.codes[arrow] >= LOST else ("dashed", "defining")
    stroke = Stroke(arrow_style.stroke.colour, max(arrow_style.stroke.width, 1.6), dash)
    return ArrowStyle(stroke, arrow_style.mark, arrow_style.double, arrow_style.note, key)


def draw_partner_glow(picture: Picture, roles: Roles | None) -> None:
    """Light the other arrow of the external pair that is pointed at."""
    arrow = picture.request.pointed_arrow
    if roles and arrow is not None:
        for panel in picture.panels:
            draw_glow(picture.scene, panel, picture.request.style, roles.partner(arrow))


def _tags(style: Style, ancestor: int, targets: tuple[int, ...]) -> list[_Tag]:
    numbered = enumerate(targets[: _MOST_TAGS - 1], 1)
    return [
        _Tag(ancestor, "$I$", style.strong),
        *(_Tag(target, f"$J_{{{n}}}$", style.accent) for n, target in numbered),
    ]


def draw_outcome_tags(
    builder: SceneBuilder, panel: Panel, ancestor: int, targets: tuple[int, ...]
) -> None:
    """Ring the tops of the ancestor and the targets, and name as many as there is room for."""
    taken: list[tuple[float, float]] = []
    y = panel.top_row - panel.state_reach - 13
    for position, text, colour in _tags(builder.style, ancestor, targets):
        tag = builder.scene.shape(("tag", panel.number, position))
        x, half_width = panel.x(position), width(text, TEXT + 1) / 2 + 1.5
        if panel.radius >= 7:
            ring = circle(x, panel.top_row, panel.radius + 2.6, None, Stroke(colour, 1.6))
            tag.add(Layer.STATES, ring)
        else:
            tag.line(Layer.STATES, Stroke(colour, 1.6), (x, y + 8, x, panel.top_row))
        if all(abs(x - other) >= half_width + reach for other, reach in taken):
            tag.add(Layer.LABELS, Text(x, y - 1, text, TEXT + 1, colour, bold=True))
            taken.append((x, half_width))
