"""A run's arrows drawn as a list of those that could come first, for teaching weights."""

from moran_engine import Realisation

from ..diagram.arrow_field import draw_arrows
from ..diagram.arrows import ArrowEvent, ArrowStyle, coming_arrow_style, plain_arrow_style
from ..diagram.builder import SceneBuilder
from ..diagram.lines import draw_guides
from ..diagram.options import Lasts, Option
from ..diagram.palettes import LineagePalette
from ..diagram.ruler import draw_arrow_numbers, ruler_label
from ..diagram.states import draw_positions, draw_state_row
from ..scene.shapes import Layer
from ..scene.style import TEXT
from ..scene.timed import Clock, Side

_MOST_ARROWS = 40
LISTING = Option[bool](
    "listing",
    False,
    {"type": "boolean"},
    lambda listing, run: listing and len(run.events) <= _MOST_ARROWS and not run.model.mutates,
    Lasts.FOR_THE_ARROWS,
)


def draw_listing(builder: SceneBuilder, palette: LineagePalette) -> None:
    """Each arrow is read against the top row. With the coming arrows on, it is left grey."""
    request, style, scene = builder.request, builder.style, builder.scene
    run, merged = request.run, request.options.merged
    panel = builder.panel(builder.columns([1])[0], may_gather=False, with_ruler=False)

    def style_of(event: ArrowEvent) -> ArrowStyle:
        if request.options.ahead:
            return coming_arrow_style(event, style, merged)
        arrow = run.field_events[event.arrow]
        acts = bool(
            Realisation(
                run.model, [arrow], types=run.types if run.model.starts_by_chance else None
            ).used[0]
        )
        first = event._replace(used=acts, parent=arrow.tail, replaced=arrow.head)
        return plain_arrow_style(first, palette, style, merged)._replace(note="")

    draw_guides(builder, panel, Side.WHOLE)
    draw_arrows(builder, panel, style_of, with_future=True)
    edge = panel.rect.right if panel.turns else panel.rect.x
    draw_arrow_numbers(scene, panel, request, edge, with_future=True)
    for number in range(1, panel.axis.total):
        word = ruler_label(panel, edge, panel.y(number + 0.5), "or", TEXT, style.ink)
        scene.add(Layer.LABELS, word._replace(bold=True))
    draw_state_row(builder, panel, palette, Clock.TOP_EDGE)
    draw_positions(scene, panel, style, panel.bottom_row)
