"""What reflection and the cyclic shift share: a run beside its image, over a ledger."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

from moran_engine.roles import WITHIN
from moran_engine.transforms import Ledger, Transformation

from ..diagram import narration
from ..diagram.arrows import ArrowStyle, Event, plain_arrow_style, shaft_stroke
from ..diagram.builder import SceneBuilder
from ..diagram.legend import Entry, role_entries
from ..diagram.palettes import LineagePalette
from ..diagram.panel import Panel
from ..diagram.playback_path import PlaybackPath
from ..diagram.request import Hit, PictureRequest
from ..scene.markup import counted, from_logarithm, signed, width
from ..scene.shapes import Box, Layer, Rect, Stroke, Text
from ..scene.style import SMALL, TEXT
from .base import View
from .defining import NOT_FIXED, SECRET, draw_partner_glow, with_role

_LEDGER_HEIGHT = 78.0
_MOST_CHIPS = 10


class Side(NamedTuple):
    heading: str
    palette: LineagePalette
    offset: float = 0.0


def _favoured(event: Event, palette: LineagePalette) -> bool:
    return palette.rank_of(event.parent) < palette.rank_of(event.replaced)


def _power(exponent: int) -> str:
    return "(1+s)" if exponent == 1 else f"(1+s)^{{{signed(exponent)}}}"


def _draw_chips(builder: SceneBuilder, rect: Rect, chips: list[tuple[str, str, bool]]) -> None:
    """Chips (text, dash, cancelled) from the left, as many as fit."""
    scene, style, x, y = builder.scene, builder.style, rect.x, rect.y + rect.height / 2
    for number, (text, dash, cancelled) in enumerate(chips):
        size = 1.15 * width(text, SMALL) + 12
        if x + size > rect.right - 24 or number == _MOST_CHIPS:
            scene.add(Layer.LABELS, Text(x, y, "…", SMALL, style.muted, "start"))
            return
        colour = style.muted if cancelled else style.ink
        scene.add(Layer.LABELS, Box(Rect(x, y - 9.5, size, 19), 4, None, Stroke(colour, 1, dash)))
        scene.add(Layer.LABELS, Text(x + size / 2, y, text, SMALL, colour))
        x += size + 5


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

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        roles = self.transformation(request).roles
        return PlaybackPath(
            self.axis(request), roles.defining if roles and not request.secret else None
        )

    def draw(self, request: PictureRequest) -> SceneBuilder:
        style, transformation = request.style, self.transformation(request)
        roles = None if request.secret else transformation.roles
        left, right, entries = self.sides(request)
        within = Entry("within a side", ArrowStyle(style.thin(style.ink)), "within")
        builder = SceneBuilder(
            request,
            self.axis(request),
            [*entries, within, *role_entries(style, "defining for these sides")],
        )
        ledger_rect = builder.take_bottom(_LEDGER_HEIGHT)
        for rect, side in zip(builder.columns([1, 1], 30), (left, right), strict=True):
            panel = builder.panel(rect, offset=side.offset)

            def style_of(event: Event, number: int = panel.number) -> ArrowStyle | None:
                palette, twin = (
                    (right.palette, left.palette) if number else (left.palette, right.palette)
                )
                if not event.used:
                    return None if number else plain_arrow_style(event, palette, style, True)
                here, there = _favoured(event, palette), _favoured(event, twin)
                mark = "" if here == there else "$1+s$" if here else "1"
                arrow_style = ArrowStyle(
                    shaft_stroke(palette.stroke(event.parent)), mark, key="within" if roles else ""
                )
                return with_role(arrow_style, roles, event.number)

            builder.run(panel, side.palette, style_of)
            builder.heading(panel, side.heading, 5)
            self.decorate(builder, panel)
        draw_partner_glow(builder, roles)
        if roles is None:
            builder.write(SECRET if request.run.fixed else NOT_FIXED, ledger_rect, style.muted)
        else:
            first, second = (panel.rect for panel in builder.panels)
            rect = ledger_rect._replace(x=first.x, width=second.right - first.x)
            self._draw_ledger(builder, rect, transformation.ledger(request.count))
        return builder.finished()

    @staticmethod
    def factor(transformation: Transformation, parent: int, replaced: int) -> int:
        """The power of 1+s by which an acting arrow's weight changes."""
        before, after = transformation.run.rank, transformation.rank_after
        ends = parent - 1, replaced - 1
        return int(after[ends[0]] < after[ends[1]]) - int(before[ends[0]] < before[ends[1]])

    def _draw_ledger(self, builder: SceneBuilder, rect: Rect, ledger: Ledger) -> None:
        request, style, scene = builder.request, builder.style, builder.scene
        transformation = self.transformation(request)
        roles, reading = transformation.roles, request.run.reading
        assert roles is not None
        scene.line(Layer.GUIDES, Stroke(style.faint), (rect.x, rect.y + 2, rect.right, rect.y + 2))
        way = 0
        if len(roles.defining):
            first = roles.defining[0]
            way = self.factor(transformation, reading.parent[first], reading.replaced[first])
        won, lost = (f"${_power(sign * way or sign)}$" for sign in (1, -1))
        pairs, most = ledger.cancelled_pairs, _MOST_CHIPS + 1
        rows = [
            (
                f"{ledger.defining:,} dashed",
                [(won, "dashed", False)] * min(ledger.defining, most),
            ),
            (
                f"{counted(pairs, 'pair')} cancelled",
                [(lost, "dotted", False)] * min(ledger.open_pairs, most)
                + [(f"{lost} × {won} = 1", "dotted", True)] * min(pairs, most),
            ),
        ]
        indent = max(112.0, width(rows[1][0], SMALL + 1) + 10)
        for number, (text, chips) in enumerate(rows):
            top = rect.y + 6 + 23 * number
            scene.add(Layer.LABELS, Text(rect.x, top + 10, text, SMALL + 1, style.muted, "start"))
            _draw_chips(builder, Rect(rect.x + indent, top, rect.width - indent, 20), chips)
        value = from_logarithm(ledger.exponent * math.log1p(request.run.model.selection), 4)
        total = f"{_power(ledger.exponent)} = {value}"
        if request.has_fixed:
            text = f"Ledger, right weight over left: $(1+s)^{{{self.law(request)}}} = {total}$"
        else:
            text = f"Ledger so far, right over left: ${total}$"
        builder.write(text, Rect(rect.x, rect.y + 53, rect.width, 22), size=TEXT + 1)

    def remark(self, request: PictureRequest, index: int) -> str:
        transformation, run = self.transformation(request), request.run
        if request.secret or transformation.roles is None or not run.used[index]:
            return ""
        reason = narration.role_reason(run, transformation.roles, index, self.side_names(request))
        # The sides are this picture's own, so the roles differ from those of the defining view.
        reason = f"For these two sides, {reason[0].lower()}{reason[1:]}"
        if transformation.roles.codes[index] == WITHIN:
            return f"{reason} Its twin weighs the same."
        gains = (
            self.factor(transformation, run.reading.parent[index], run.reading.replaced[index]) > 0
        )
        return f"{reason} It weighs {'1, its twin $1+s$' if gains else '$1+s$, its twin 1'}."

    def explain(self, request: PictureRequest, hit: Hit) -> str:
        text = super().explain(request, hit)
        return f"Its twin on the left. {text}" if hit.panel else text
