"""What reflection and the cyclic shift share: a run beside its image, over a ledger."""

from abc import ABC, abstractmethod
from contextlib import nullcontext
from typing import NamedTuple

import numpy as np

from moran_engine.arguments import Transformation
from moran_engine.events import DEFINING, Roles

from ..diagram import narration
from ..diagram.arrow_field import ArrowStyler
from ..diagram.arrows import FAVOURED_MARK, ArrowEvent, ArrowStyle, neutral_mark, plain_arrow_style
from ..diagram.builder import SceneBuilder
from ..diagram.details import Detail
from ..diagram.ledger import draw_ledger, take_ledger_room, weight_ratio
from ..diagram.legend import Entry, role_entries
from ..diagram.page import Extra
from ..diagram.palettes import LineagePalette
from ..diagram.panel import Panel
from ..diagram.picture import Picture
from ..diagram.playback_path import PlaybackPath
from ..diagram.pointer import Hit
from ..diagram.request import PictureRequest
from ..diagram.roles import NOT_FIXED, SECRET, draw_partner_glow, with_role
from ..diagram.traces import draw_run
from ..scene.shapes import Rect
from .base import View
from .declarations import Group

_MOST_WHOLLY_MARKED = 12
_LEAST_LEDGER_WIDTH = 420


class Side(NamedTuple):
    """One of the two pictures: the run on the left, or its image on the right."""

    heading: str
    palette: LineagePalette
    offset: float = 0.0


def _is_favoured(event: ArrowEvent, palette: LineagePalette) -> bool:
    return palette.rank_of(event.parent) < palette.rank_of(event.replaced)


def _marks_all(request: PictureRequest) -> bool:
    """In a longer run, and in print, only arrows that differ from their twins have their weight."""
    return len(request.run.events) <= _MOST_WHOLLY_MARKED and not request.style.monochrome


def _names_labels(request: PictureRequest) -> bool:
    """Whether an arrow's head has the label that arrives. In print the weights need that room."""
    return _marks_all(request) and not request.for_print


def _styler(
    request: PictureRequest, own: Side, twin: Side, roles: Roles | None, shows_unused: bool
) -> ArrowStyler:
    style, marks_all = request.style, _marks_all(request)

    def style_of(event: ArrowEvent) -> ArrowStyle | None:
        if not event.used:
            return plain_arrow_style(event, own.palette, style, True) if shows_unused else None
        favoured = _is_favoured(event, own.palette)
        mark = FAVOURED_MARK if favoured else neutral_mark(style)
        if not marks_all and favoured == _is_favoured(event, twin.palette):
            mark = ""
        plain = plain_arrow_style(event, own.palette, style, True)
        plain = plain._replace(mark=mark, note=plain.note if _names_labels(request) else "", key="")
        return with_role(request, plain, roles, event.arrow)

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
    group = Group.SYMMETRIES
    breadth = 2.0
    merges_kinds = True
    details = (Detail.DEFINING, Detail.EXTERNAL, Detail.LEDGER, Detail.EXPLANATION)
    tick_words = "Each tick is a dashed arrow."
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
    def winners(self, request: PictureRequest) -> tuple[str, str]:
        """Who fixes in the left picture, as the start of a sentence, and who in the right."""

    @abstractmethod
    def law(self, request: PictureRequest) -> str:
        """The exponent that the ledger ends on, in symbols."""

    def decorate(self, builder: SceneBuilder, panel: Panel) -> None:
        """Add to one of the two pictures."""

    def palette(self, request: PictureRequest) -> LineagePalette:
        return self.sides(request)[0].palette

    def roles(self, request: PictureRequest) -> Roles | None:
        return None if request.secret else self.transformation(request).roles

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        roles = self.roles(request)
        return PlaybackPath(self.axis(request), roles.defining if roles else None)

    def event_path(self, request: PictureRequest) -> PlaybackPath:
        """The arrows across the sides, each of which enters the ledger."""
        roles = self.roles(request)
        if roles is None:
            return super().event_path(request)
        return PlaybackPath(self.axis(request), np.flatnonzero(roles.codes >= DEFINING))

    def compose(self, request: PictureRequest) -> SceneBuilder:
        style, roles = request.style, self.roles(request)
        left, right, entries = self.sides(request)
        defining = "a group's first takeover" if request.run.has_labels else "first takeover"
        entries += role_entries(request, defining)
        if request.run.has_labels and request.options.marks and not _marks_all(request):
            entries.append(Entry("weights are marked where they differ", key="mark"))
        if request.run.has_labels and request.options.marks and _names_labels(request):
            entries.append(Entry("bold numeral: the label that arrives", key="note"))
        builder = SceneBuilder(request, self.axis(request), entries)
        builder.draws_merged = True
        ledger_rect = take_ledger_room(builder)
        left_rect, right_rect = builder.columns([1, 1], 5, heading_rows=1)
        for rect, own, twin in ((left_rect, left, right), (right_rect, right, left)):
            # Gathered, shifted labels change places, and swapped types stay where they were.
            rank = own.palette.rank if request.run.has_labels else None
            panel = builder.panel(rect, offset=own.offset, rank=rank)
            style_of = _styler(request, own, twin, roles, own is left)
            with builder.scene.sliding() if own is right else nullcontext():
                draw_run(builder, panel, own.palette, style_of)
            builder.heading(panel, own.heading)
            self.decorate(builder, panel)
        if ledger_rect is None:
            return builder
        if roles is None:
            why = SECRET if request.run.fixed else NOT_FIXED
            builder.page.write(why, ledger_rect, style.muted, part=Extra.LEDGER)
            return builder
        if not builder.turns and right_rect.right - left_rect.x >= _LEAST_LEDGER_WIDTH:
            ledger_rect = ledger_rect._replace(x=left_rect.x, width=right_rect.right - left_rect.x)
        self._draw_ledger(builder, ledger_rect, roles)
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
        draw_partner_glow(picture, self.roles(picture.request))
        super().highlight(picture)

    def gist(self, request: PictureRequest, arrow: int) -> str:
        if not request.run.acts[arrow]:
            return ""
        first, second = request.directions.in_first, request.directions.in_second
        return {
            0: "it weighs the same on both sides.",
            1: f"it weighs 1 {first} and $1+s$ {second}.",
            -1: f"it weighs $1+s$ {first} and 1 {second}.",
        }[_weight_exponent(self.transformation(request), arrow)]

    def remark(self, request: PictureRequest, arrow: int) -> str:
        roles, run = self.roles(request), request.run
        if roles is None or not run.acts[arrow] or not request.shows(Detail.DEFINING):
            return ""
        reason = narration.role_reason(run, roles, arrow, self.side_names(request))
        # The sides are this picture's own, so the roles differ from those of the defining view.
        return f"For these two sides, {reason[0].lower()}{reason[1:]}"

    def conclusion(self, request: PictureRequest) -> str:
        if not request.run.fixed:
            return super().conclusion(request)
        words, (first, second) = request.directions, self.winners(request)
        outcome = f"{first} fixes {words.in_first} and {second} {words.in_second}"
        if not request.shows(Detail.LEDGER):
            return f"{outcome}."
        ratio = weight_ratio(self.transformation(request).ledger(), request.run.model.selection)
        return f"{outcome}, in a run that is ${ratio}$ times as likely."

    def explain(self, request: PictureRequest, hit: Hit) -> str:
        text = super().explain(request, hit)
        whose = f"These are the names of the {request.directions.first_picture} picture."
        return f"{text} {whose}" if hit.panel else text
