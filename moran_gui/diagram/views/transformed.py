"""What reflection and the cyclic shift share: a run beside its image, over a ledger."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

from moran_engine.roles import WITHIN
from moran_engine.transforms import Ledger, Transformation

from .. import narration
from ..arrows import Event, Pen, plain_pen, shaft_stroke
from ..frame import Frame
from ..legend import Entry, role_entries
from ..looks import Look
from ..markup import counted, from_logarithm, signed, width
from ..scene import Box, Layer, Rect, Stroke, Text
from ..sheet import Sheet
from ..shot import Hit, Shot
from ..style import SMALL, TEXT
from ..track import Track
from .base import View
from .defining import NOT_FIXED, SECRET, draw_partner_glow, with_role

_LEDGER_HEIGHT = 78.0
_MOST_CHIPS = 10


class Side(NamedTuple):
    heading: str
    look: Look
    offset: float = 0.0


def _favoured(event: Event, look: Look) -> bool:
    return look.rank_of(event.parent) < look.rank_of(event.replaced)


def _power(exponent: int) -> str:
    return "(1+s)" if exponent == 1 else f"(1+s)^{{{signed(exponent)}}}"


def _draw_chips(sheet: Sheet, rect: Rect, chips: list[tuple[str, str, bool]]) -> None:
    """Chips (text, dash, cancelled) from the left, as many as fit."""
    scene, style, x, y = sheet.scene, sheet.style, rect.x, rect.y + rect.height / 2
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
    def transformation(self, shot: Shot) -> Transformation: ...

    @abstractmethod
    def sides(self, shot: Shot) -> tuple[Side, Side, list[Entry]]:
        """The left and the right picture, and the legend for their lines."""

    @abstractmethod
    def side_names(self, shot: Shot) -> tuple[str, str]:
        """The winners and the losers, as they are called in the left picture."""

    @abstractmethod
    def law(self, shot: Shot) -> str:
        """The exponent that the ledger ends on, in symbols."""

    def decorate(self, sheet: Sheet, frame: Frame) -> None:
        """Add to one of the two pictures."""

    def track(self, shot: Shot) -> Track:
        roles = self.transformation(shot).roles
        return Track(self.axis(shot), roles.defining if roles and not shot.secret else None)

    def draw(self, shot: Shot) -> Sheet:
        style, transformation = shot.style, self.transformation(shot)
        roles = None if shot.secret else transformation.roles
        left, right, entries = self.sides(shot)
        within = Entry("within a side", Pen(style.thin(style.ink)), "within")
        sheet = Sheet(
            shot,
            self.axis(shot),
            [*entries, within, *role_entries(style, "defining for these sides")],
        )
        ledger_rect = sheet.take_bottom(_LEDGER_HEIGHT)
        for rect, side in zip(sheet.columns([1, 1], 30), (left, right), strict=True):
            frame = sheet.frame(rect, offset=side.offset)

            def pen_of(event: Event, number: int = frame.number) -> Pen | None:
                look, twin = (right.look, left.look) if number else (left.look, right.look)
                if not event.used:
                    return None if number else plain_pen(event, look, style, True)
                here, there = _favoured(event, look), _favoured(event, twin)
                mark = "" if here == there else "$1+s$" if here else "1"
                pen = Pen(
                    shaft_stroke(look.stroke(event.parent)), mark, key="within" if roles else ""
                )
                return with_role(pen, roles, event.number)

            sheet.run(frame, side.look, pen_of)
            sheet.heading(frame, side.heading, 5)
            self.decorate(sheet, frame)
        draw_partner_glow(sheet, roles)
        if roles is None:
            sheet.write(SECRET if shot.run.fixed else NOT_FIXED, ledger_rect, style.muted)
        else:
            first, second = (frame.rect for frame in sheet.frames)
            rect = ledger_rect._replace(x=first.x, width=second.right - first.x)
            self._draw_ledger(sheet, rect, transformation.ledger(shot.count))
        return sheet.finished()

    @staticmethod
    def factor(transformation: Transformation, parent: int, replaced: int) -> int:
        """The power of 1+s by which an acting arrow's weight changes."""
        before, after = transformation.run.rank, transformation.rank_after
        ends = parent - 1, replaced - 1
        return int(after[ends[0]] < after[ends[1]]) - int(before[ends[0]] < before[ends[1]])

    def _draw_ledger(self, sheet: Sheet, rect: Rect, ledger: Ledger) -> None:
        shot, style, scene = sheet.shot, sheet.style, sheet.scene
        transformation = self.transformation(shot)
        roles, reading = transformation.roles, shot.run.reading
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
            _draw_chips(sheet, Rect(rect.x + indent, top, rect.width - indent, 20), chips)
        value = from_logarithm(ledger.exponent * math.log1p(shot.run.model.selection), 4)
        total = f"{_power(ledger.exponent)} = {value}"
        if shot.has_fixed:
            text = f"Ledger, right weight over left: $(1+s)^{{{self.law(shot)}}} = {total}$"
        else:
            text = f"Ledger so far, right over left: ${total}$"
        sheet.write(text, Rect(rect.x, rect.y + 53, rect.width, 22), size=TEXT + 1)

    def remark(self, shot: Shot, index: int) -> str:
        transformation, run = self.transformation(shot), shot.run
        if shot.secret or transformation.roles is None or not run.used[index]:
            return ""
        reason = narration.role_reason(run, transformation.roles, index, self.side_names(shot))
        # The sides are this picture's own, so the roles differ from those of the defining view.
        reason = f"For these two sides, {reason[0].lower()}{reason[1:]}"
        if transformation.roles.codes[index] == WITHIN:
            return f"{reason} Its twin weighs the same."
        gains = (
            self.factor(transformation, run.reading.parent[index], run.reading.replaced[index]) > 0
        )
        return f"{reason} It weighs {'1, its twin $1+s$' if gains else '$1+s$, its twin 1'}."

    def explain(self, shot: Shot, hit: Hit) -> str:
        text = super().explain(shot, hit)
        return f"Its twin on the left. {text}" if hit.panel else text
