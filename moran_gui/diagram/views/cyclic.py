"""The cyclic shift: the same arrows moved d positions to the right."""

from dataclasses import replace

from moran_engine import Labelled
from moran_engine.transforms import Transformation

from ..frame import Frame
from ..legend import Entry, state_entries
from ..looks import label_look, side_look
from ..scene import Box, Layer, Rect, Stroke
from ..sheet import Sheet
from ..shot import Shot
from .transformed import Side, TransformedView


def _labels(first: int, last: int) -> str:
    return f"labels {first} to {last}" if last > first else f"descendants of label {first}"


class CyclicView(TransformedView):
    name = "cyclic"
    title = "Cyclic shift"
    tip = "The run beside its cyclic permutation, with every arrow moved d lines to the right"
    needs = (Labelled,)

    def _distance(self, shot: Shot) -> int:
        return round(shot.options.shift if shot.slide is None else shot.slide) % shot.run.size

    def transformation(self, shot: Shot) -> Transformation:
        distance = self._distance(shot)
        return shot.study.keep(
            "shift", distance, lambda: Transformation.cyclic_shift(shot.run, distance)
        )

    def sides(self, shot: Shot) -> tuple[Side, Side, list[Entry]]:
        run, style, transformation = shot.run, shot.style, self.transformation(shot)
        roles, after = transformation.roles, transformation.rank_after
        left, right = "The run", f"Shifted by $d = {shot.options.shift}$"
        offset = shot.options.shift if shot.slide is None else shot.slide
        if roles is None or run.ancestor is None or shot.secret:
            look = label_look(run.size, style)
            image = replace(look, classes=look.classes[after], rank=after)
            return Side(left, look), Side(right, image, offset), state_entries(shot)
        look = side_look(run.rank, run.ancestor, roles.winning, style, style.weak)
        entries = [Entry("the ancestor's descendants", look.strokes[0])]
        if not style.monochrome:
            entries += [
                Entry("its side", look.strokes[1]),
                Entry("the other side", look.strokes[2]),
            ]
        return (
            Side(f"{left}: $I = {run.ancestor}$", look),
            Side(
                f"{right}: $I′ = {after[run.ancestor - 1] + 1}$", replace(look, rank=after), offset
            ),
            entries,
        )

    def decorate(self, sheet: Sheet, frame: Frame) -> None:
        """Encircle the two sides."""
        size, distance = frame.run.size, self._distance(sheet.shot)
        cut, reach = distance if frame.number else size - distance, max(frame.radius, 5) + 4
        inset = max(1.0, frame.spacing / 2 - reach)
        for first, last in ((0, cut), (cut, size)):
            if last > first and not frame.counts_in_view[0]:
                left = frame.rect.x + first * frame.spacing + inset
                length = max(2.0, (last - first) * frame.spacing - 2 * inset)
                rect = Rect(left, frame.top_row - reach, length, 2 * reach)
                ring = Box(rect, min(reach, length / 2), None, Stroke(sheet.style.muted, 1.1))
                sheet.scene.add(Layer.GUIDES, ring)

    def side_names(self, shot: Shot) -> tuple[str, str]:
        size = shot.run.size
        cut = size - self._distance(shot)
        low, high = _labels(1, cut), _labels(cut + 1, size)
        return (low, high) if (shot.run.ancestor or 1) <= cut else (high, low)

    def law(self, shot: Shot) -> str:
        return "I−I′"
