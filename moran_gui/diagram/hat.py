"""Positions as slips in a hat, each under its own line. Those that are drawn rise to the top."""

from ..scene.shapes import Box, Layer, Rect, Stroke, Text
from ..scene.style import SMALL
from .builder import SceneBuilder
from .panel import Panel
from .roles import draw_outcome_tags
from .states import draw_disc, draw_positions, has_discs

_TALLEST_RISE, _TALLEST_CROWN = 170.0, 130.0
_BRIM, _BRIM_OVERHANG = 12.0, 26.0


def _draw_slip(builder: SceneBuilder, panel: Panel, position: int, y: float, fill: str) -> None:
    x, style = panel.x(position), builder.style
    if has_discs(panel):
        draw_disc(builder.scene, panel, x, y, str(position), fill, style.ink)
    else:
        colour = style.muted if fill == style.background else fill
        builder.scene.line(Layer.STATES, Stroke(colour, 1.6), (x, y - 5, x, y + 5))


def draw_hat(builder: SceneBuilder, panel: Panel, drawn: tuple[int, ...]) -> None:
    """`drawn` are in the order of drawing. The leftmost is the ancestor."""
    scene, style, rect = builder.scene, builder.style, panel.rect
    mouth = rect.y + min(_TALLEST_RISE, 0.5 * rect.height)
    height = min(_TALLEST_CROWN, 0.5 * rect.height)
    brim = Rect(rect.x, mouth, rect.width, min(_BRIM, height / 4))
    inset = min(_BRIM_OVERHANG, max(0.0, panel.spacing / 2 - panel.radius - 5))
    crown = Rect(rect.x + inset, mouth + 1, rect.width - 2 * inset, height - 1)
    scene.add(Layer.GUIDES, Box(crown, 12, style.faded(style.faint, 0.3), Stroke(style.muted, 1.4)))
    scene.add(Layer.MAP, Box(brim, brim.height / 2, style.muted))
    y = (brim.bottom + crown.bottom) / 2
    for position in set(range(1, panel.size + 1)).difference(drawn):
        _draw_slip(builder, panel, position, y, style.background)
    if not has_discs(panel):
        draw_positions(scene, panel, style, crown.bottom + 12)
    for number, position in enumerate(drawn, 1):
        fill = style.strong if position == min(drawn) else style.accent
        _draw_slip(builder, panel, position, panel.top_row, fill)
        x, top = panel.x(position), rect.y + 6
        if panel.turns and panel.spacing >= 16 and mouth - top > 60:
            name = Text(x, top + 2, f"draw {number}", SMALL + 1, style.ink, "start")
            scene.add(Layer.LABELS, name)
            top += name.length + 8
        elif panel.spacing >= 48 and not panel.turns:
            scene.add(Layer.LABELS, Text(x, top + 8, f"draw {number}", SMALL + 1, style.ink))
            top += 20
        scene.line(Layer.GUIDES, Stroke(style.muted), (x, top, x, mouth))
    if drawn:
        ancestor, *targets = sorted(drawn)
        draw_outcome_tags(builder, panel, ancestor, tuple(targets))
