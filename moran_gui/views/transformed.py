"""What reflection and the cyclic shift share: a run beside its image, over a ledger."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from moran_engine.arguments import Transformation
from moran_engine.events import DEFINING, WITHIN, Roles

from ..diagram import narration
from ..diagram.arrow_field import ArrowStyler
from ..diagram.arrows import ArrowEvent, ArrowStyle, plain_arrow_style, shaft_stroke
from ..diagram.builder import SceneBuilder
from ..diagram.ledger import LEDGER_HEIGHT, draw_ledger
from ..diagram.legend import Entry, role_entries
from ..diagram.palettes import LineagePalette
from ..diagram.panel import Panel
from ..diagram.picture import Picture
from ..diagram.playback_path import PlaybackPath
from ..diagram.pointer import Hit
from ..diagram.request import PictureRequest
from ..diagram.roles import NOT_FIXED, SECRET, draw_partner_glow, with_role
from ..diagram.traces import draw_run
from ..scene.shapes import Rect
from ..scene.style import Style
from .base import View


class Side(NamedTuple):
    """One of the two pictures: the run on the left, or its image on the right."""

    heading: str
    palette: LineagePalette
    offset: float = 0.0


def _is_favoured(event: ArrowEvent, palette: LineagePalette) -> bool:
    return palette.rank_of(event.parent) < palette.rank_of(event.replaced)


def _styler(
    own: Side, twin: Side, roles: Roles | None, style: Style, shows_unused: bool
) -> ArrowStyler:
    """Only an arrow that weighs otherwise than its twin is marked with its weight."""

    def style_of(event: ArrowEvent) -> ArrowStyle | None:
        if not event.used:
            return plain_arrow_style(event, own.palette, style, True) if shows_unused else None
        mark = ""
        if (favoured := _is_favoured(event, own.palette)) != _is_favoured(event, twin.palette):
            mark = "$1+s$" if favoured else "1"
        stroke = shaft_stroke(own.palette.stroke(event.parent))
        return with_role(
            ArrowStyle(stroke, mark, key="within" if roles else ""), roles, event.arrow
        )

    return style_of


def _weight_exponent(transformation: Transformation, arrow: int) -> int:
    """The power of 1+s by which an acting arrow's twin weighs more: 1, 0 or -1."""
    run, after = transformation.run, transformation.rank_after
    tail = run.reading.parent[arrow] - 1
    head = run.reading.replaced[arrow] - 1
    favoured_before = run.rank[tail] < run.rank[head]
    if favoured_before == (after[tail] < after[head]):
        return 0
    return -1 if favoured_before else 1


class TransformedView(View, ABC):
    breadth = 2.0
    fixed_layers = ("merged",)

    @abstractmethod
    def transformation(self, request: PictureRequest) -> Transformation: ...

    @abstractmethod
    def sides(self, request: PictureRequest) -> tuple[Side, Side, list[Entry]]:
        """The left and the right picture, and the legend for their lines."""

    @abstractmethod
    def side_names(self, request: PictureRequest) -> tuple[str, str]:
        """The winners and the losers, as they are called in the left picture."""

    @abstractmethod
    def law(self, request: PictureRequest) -> str:
        """The exponent that the ledger ends on, in symbols."""

    def decorate(self, builder: SceneBuilder, panel: Panel) -> None:
        """Add to one of the two pictures."""

    def _known_roles(self, request: PictureRequest) -> Roles | None:
        return None if request.secret else self.transformation(request).roles

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        roles = self._known_roles(request)
        return PlaybackPath(self.axis(request), roles.defining if roles else None)

    def compose(self, request: PictureRequest) -> SceneBuilder:
        style, roles = request.style, self._known_roles(request)
        left, right, entries = self.sides(request)
        entries.append(Entry("within a side", ArrowStyle(style.thin(style.ink)), "within"))
        entries += role_entries(style, "defining for these sides")
        builder = SceneBuilder(request, self.axis(request), entries)
        ledger_rect = builder.take_bottom(LEDGER_HEIGHT)
        left_rect, right_rect = builder.columns([1, 1], 30)
        for rect, own, twin in ((left_rect, left, right), (right_rect, right, left)):
            # Gathered, shifted labels change places, and swapped types stay where they were.
            rank = own.palette.rank if request.run.has_labels else None
            panel = builder.panel(rect, offset=own.offset, rank=rank)
            draw_run(builder, panel, own.palette, _styler(own, twin, roles, style, own is left))
            builder.heading(panel, own.heading, 5)
            self.decorate(builder, panel)
        if roles is None:
            builder.write(SECRET if request.run.fixed else NOT_FIXED, ledger_rect, style.muted)
        else:
            rect = ledger_rect._replace(x=left_rect.x, width=right_rect.right - left_rect.x)
            self._draw_ledger(builder, rect, roles)
        return builder

    def _draw_ledger(self, builder: SceneBuilder, rect: Rect, roles: Roles) -> None:
        request, during = builder.request, builder.arrows_in_time
        transformation = self.transformation(request)
        defining = roles.defining
        exponent = _weight_exponent(transformation, defining[0]) if len(defining) else 1
        crossings = np.flatnonzero(roles.codes[during] >= DEFINING) + during.start
        changes = [*builder.happening(crossings), request.run.reading.fixed_after or 0]
        for now in builder.intervals("ledger", changes):
            law = self.law(now) if now.has_fixed else None
            draw_ledger(builder, rect, transformation.ledger(now.count), exponent or 1, law)

    def highlight(self, picture: Picture) -> None:
        draw_partner_glow(picture, self._known_roles(picture.request))
        super().highlight(picture)

    def remark(self, request: PictureRequest, arrow: int) -> str:
        transformation, run = self.transformation(request), request.run
        if request.secret or transformation.roles is None or not run.used[arrow]:
            return ""
        reason = narration.role_reason(run, transformation.roles, arrow, self.side_names(request))
        # The sides are this picture's own, so the roles differ from those of the defining view.
        reason = f"For these two sides, {reason[0].lower()}{reason[1:]}"
        if transformation.roles.codes[arrow] == WITHIN:
            return f"{reason} Its twin weighs the same."
        gains = _weight_exponent(transformation, arrow) > 0
        return f"{reason} It weighs {'1, its twin $1+s$' if gains else '$1+s$, its twin 1'}."

    def explain(self, request: PictureRequest, hit: Hit) -> str:
        text = super().explain(request, hit)
        return f"Its twin on the left. {text}" if hit.panel else text
