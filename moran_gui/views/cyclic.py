"""The cyclic shift: the same arrows moved d positions to the right."""

import math
from dataclasses import replace
from types import MappingProxyType

import numpy as np

from moran_engine import Labelled, MoranError, Realisation
from moran_engine.arguments import Transformation, checked_shift
from moran_engine.checks import parse_whole_number
from moran_engine.compiled import Array
from moran_engine.origin import Condition

from ..diagram.builder import SceneBuilder
from ..diagram.details import Detail
from ..diagram.fact import Fact, known
from ..diagram.legend import Entry, state_entries
from ..diagram.options import Option, ViewOptions
from ..diagram.palettes import LineagePalette, label_palette, side_palette
from ..diagram.panel import Panel
from ..diagram.pointer import Hit, Part
from ..diagram.request import PictureRequest
from ..scene.shapes import Box, Layer, Rect, Stroke
from ..scene.style import Style
from ..scene.timed import Clock
from .declarations import Button, Change, Command, Flag, Situation, Slide, Slider, Tick
from .transformed import Side, TransformedView

SHIFT = Option("shift", 1, {"type": "integer", "minimum": 0}, lambda d, run: min(d, run.size))
# Whether each family has the colour of its twin, and not that of its group.
TWINS = Option("twins", False, {"type": "boolean"})
_SLIDE_SECONDS = 0.16
# A longer run is shown gathered, where there are no lines to watch as they slide.
_MOST_SLIDING_ARROWS = 600


def _shifted_by(situation: Situation, step: int) -> Change:
    options = situation.request.options
    return Change(options.with_value(SHIFT, (options[SHIFT] + step) % situation.request.run.size))


def _toggle_twins(situation: Situation) -> Change:
    options = situation.request.options
    return Change(options.with_value(TWINS, not options[TWINS]))


def _paper_case(situation: Situation) -> Change:
    """Label N fixes on the left, and the shift d makes label d fix on the right."""
    size = situation.request.run.size
    options = situation.request.options.with_value(SHIFT, max(1, round(5 * size / 8)))
    return Change(options, condition=Condition(ancestor=size), short_run=size > 5)


def _is_explained(request: PictureRequest) -> bool:
    return request.shows(Detail.EXPLANATION)


def _with_typed_shift(options: ViewOptions, text: str, run: Realisation) -> ViewOptions:
    return options.with_value(SHIFT, checked_shift(parse_whole_number(text, "--shift"), run.size))


def _labels(first: int, last: int) -> str:
    return f"labels {first} to {last}" if last > first else f"descendants of label {first}"


def _group_entries(palette: LineagePalette, winning: Array, style: Style) -> list[Entry]:
    """Colour says which group is the fitter. Print has only weight, which follows the winner."""
    entries = [Entry("boldest: the ancestor's family")]
    if not style.monochrome and not winning.all():
        entries.append(Entry("fitter group", style.medium(style.strong)))
        return [*entries, Entry("less fit group", style.medium(style.weak))]
    entries = [Entry("the ancestor's family", palette.strokes[0])]
    if np.count_nonzero(winning) > 1:
        entries.append(Entry("the rest of its group", palette.strokes[1]))
    if not winning.all():
        entries.append(Entry("the other group", palette.strokes[2]))
    return entries


def _exponent(request: PictureRequest, _: int) -> Fact:
    """Where the ledger ends: that of the shift, or with types that of the reflection."""
    run = request.run
    if run.has_labels:
        ledger = Transformation.cyclic_shift(run, request.options[SHIFT]).ledger()
    else:
        ledger = Transformation.reflection(run).ledger()
    why = f"The external pairs cancel, and {ledger.defining} defining arrows remain."
    return Fact("number", ledger.exponent, why)


def _shifted_ancestor(request: PictureRequest, _: int) -> Fact:
    ancestor = int(known(request.run.ancestor, "ancestor"))
    distance = request.options[SHIFT]
    moved = (ancestor + distance - 1) % request.run.size + 1
    return Fact(
        "position",
        moved,
        f"The ancestor moves with the arrows: {distance} lines on from {ancestor}.",
    )


class CyclicView(TransformedView):
    name = "cyclic"
    title = "Cyclic shift"
    tip = "The run beside its cyclic permutation, with every arrow moved d lines to the right"
    needs = (Labelled,)
    with_mutation = "the shift moves labels, and labels don't mutate", "pruned"
    options = (SHIFT, TWINS)
    recorded_slider = Slider.of(SHIFT, "Shift d", "d")
    controls = (recorded_slider, Button("paper_case", _is_explained))
    commands = (
        Command(
            "shift_right",
            "Shift one more to the right",
            lambda now: _shifted_by(now, 1),
            ("Shift+Right",),
        ),
        Command(
            "shift_left",
            "Shift one back to the left",
            lambda now: _shifted_by(now, -1),
            ("Shift+Left",),
        ),
        Command(
            "twins",
            "Colour the shift's twins alike",
            _toggle_twins,
            checked=lambda request: request.options[TWINS],
        ),
        Command(
            "paper_case",
            "Show a run in which label N fixes",
            _paper_case,
            icon="book",
            short="Label N fixes",
        ),
    )
    flags = (Flag("--shift", "D", "For the cyclic view.", _with_typed_shift),)
    side_charts = ("ancestor", "fixation")
    facts = MappingProxyType({"exponent": _exponent, "shifted_ancestor": _shifted_ancestor})

    def animate(self, request: PictureRequest, tick: Tick) -> Slide:
        """The right picture starts as the left one, and eases towards the shift."""
        shown, target = tick.slide or 0.0, request.options[SHIFT]
        too_long = len(request.run.events) > _MOST_SLIDING_ARROWS
        if tick.reduced_motion or too_long or abs(target - shown) <= 0.01:
            return Slide(target)
        part = 1 - math.exp(-tick.since_last_frame / _SLIDE_SECONDS)
        return Slide(shown + (target - shown) * part, moving=True)

    def nearest_rest(self, request: PictureRequest) -> tuple[PictureRequest, float]:
        """Within half a line of a whole shift no line wraps round, so its scene just moves."""
        if request.slide is None:
            return request, 0.0
        whole = round(request.slide)
        options = request.options.with_value(SHIFT, whole)
        return replace(request, options=options, slide=None), request.slide - whole

    def shown_position(self, request: PictureRequest, hit: Hit) -> int:
        shift = request.options[SHIFT] if hit.panel else 0
        return (hit.position + shift - 1) % request.run.size + 1

    def click(self, situation: Situation, hit: Hit, extend: bool) -> Change | None:
        """A click on a label shifts so that this label fixes on the right."""
        request, run = situation.request, situation.request.run
        if hit.part == Part.LINE:
            return None
        if run.ancestor is None:
            raise MoranError("This run has not fixed, so no shift can make a label fix.")
        distance = (self.shown_position(request, hit) - run.ancestor) % run.size
        return Change(request.options.with_value(SHIFT, distance))

    def opened(self, situation: Situation) -> Change | None:
        """Until a shift is chosen, it makes label 1 win, or else one in the middle."""
        request, run = situation.request, situation.request.run
        if request.options[SHIFT] != SHIFT.default or run.ancestor is None or request.secret:
            return None
        distance = run.size - run.ancestor + 1 if run.ancestor > 1 else run.size // 2
        return Change(request.options.with_value(SHIFT, distance))

    def summary(self, request: PictureRequest) -> str:
        return (
            f"Every arrow is moved $d$ lines {request.directions.onwards}, so that another label "
            "wins. The ledger compares their chances."
        )

    def hint(self, request: PictureRequest) -> str:
        return "Click a label to make it fix."

    def flag_values(self, request: PictureRequest) -> dict[str, object]:
        return {"shift": request.options[SHIFT]}

    def winners(self, request: PictureRequest) -> tuple[str, str]:
        return f"Label {request.run.ancestor}", f"label {_shifted_ancestor(request, 0).value}"

    def _distance(self, request: PictureRequest) -> int:
        return request.options[SHIFT] % request.run.size

    def transformation(self, request: PictureRequest) -> Transformation:
        distance = self._distance(request)
        return request.cache.keep(
            "shift", distance, lambda: Transformation.cyclic_shift(request.run, distance)
        )

    def sides(self, request: PictureRequest) -> tuple[Side, Side, list[Entry]]:
        run, style, transformation = request.run, request.style, self.transformation(request)
        roles, after = transformation.roles, transformation.rank_after
        left, right = "The run", f"Shifted by $d = {request.options[SHIFT]}$"
        offset = request.options[SHIFT]
        palette = label_palette(run.size, style)
        if request.options[TWINS]:
            twins = [Entry("twins have the same colour")]
            return Side(left, palette), Side(right, replace(palette, rank=after), offset), twins
        if roles is None or run.ancestor is None or request.secret:
            image = replace(palette, classes=palette.classes[after], rank=after)
            return Side(left, palette), Side(right, image, offset), state_entries(request)
        before, shifted = (
            side_palette(rank, run.ancestor, roles.winning, style) for rank in (run.rank, after)
        )
        return (
            Side(f"{left}: $I = {run.ancestor}$", before),
            Side(f"{right}: $I′ = {after[run.ancestor - 1] + 1}$", shifted, offset),
            _group_entries(before, roles.winning, style),
        )

    def decorate(self, builder: SceneBuilder, panel: Panel) -> None:
        """Encircle the two sides, as long as the top row shows the start."""
        size, distance = panel.run.size, self._distance(builder.request)
        cut = distance if panel.number else size - distance
        reach = panel.state_reach + 4
        inset = max(1.0, panel.spacing / 2 - reach)
        hidden = builder.request.secret or builder.request.options[TWINS]
        if hidden or panel.count_above(panel.drawn_levels[0]):
            return
        rings = builder.scene.shape(("sides", panel.number), end=1, clock=Clock.TOP_EDGE)
        for first, last in (
            (panel.slots.start, min(cut, panel.slots.stop)),
            (max(cut, panel.slots.start), panel.slots.stop),
        ):
            if last > first:
                left = panel.slot_x(first - 0.5) + inset
                length = max(2.0, (last - first) * panel.spacing - 2 * inset)
                rect = Rect(left, panel.top_row - reach, length, 2 * reach)
                stroke = Stroke(builder.style.muted, 1.1)
                rings.add(
                    Layer.MARKS if panel.mapped else Layer.GUIDES,
                    Box(rect, min(reach, length / 2), None, stroke),
                )

    def side_names(self, request: PictureRequest) -> tuple[str, str]:
        size = request.run.size
        cut = size - self._distance(request)
        low, high = _labels(1, cut), _labels(cut + 1, size)
        return (low, high) if (request.run.ancestor or 1) <= cut else (high, low)

    def law(self, request: PictureRequest) -> str:
        return "I−I′"
