"""The cyclic shift: the same arrows moved d positions to the right."""

from dataclasses import replace

from moran_engine import Labelled
from moran_engine.transforms import Transformation

from ..diagram.builder import SceneBuilder
from ..diagram.legend import Entry, state_entries
from ..diagram.palettes import label_palette, side_palette
from ..diagram.panel import Panel
from ..diagram.request import PictureRequest
from ..scene.shapes import Box, Layer, Rect, Stroke
from .transformed import Side, TransformedView


def _labels(first: int, last: int) -> str:
    return f"labels {first} to {last}" if last > first else f"descendants of label {first}"


class CyclicView(TransformedView):
    name = "cyclic"
    title = "Cyclic shift"
    tip = "The run beside its cyclic permutation, with every arrow moved d lines to the right"
    needs = (Labelled,)

    def _distance(self, request: PictureRequest) -> int:
        return (
            round(request.options.shift if request.slide is None else request.slide)
            % request.run.size
        )

    def transformation(self, request: PictureRequest) -> Transformation:
        distance = self._distance(request)
        return request.cache.keep(
            "shift", distance, lambda: Transformation.cyclic_shift(request.run, distance)
        )

    def sides(self, request: PictureRequest) -> tuple[Side, Side, list[Entry]]:
        run, style, transformation = request.run, request.style, self.transformation(request)
        roles, after = transformation.roles, transformation.rank_after
        left, right = "The run", f"Shifted by $d = {request.options.shift}$"
        offset = request.options.shift if request.slide is None else request.slide
        if roles is None or run.ancestor is None or request.secret:
            palette = label_palette(run.size, style)
            image = replace(palette, classes=palette.classes[after], rank=after)
            return Side(left, palette), Side(right, image, offset), state_entries(request)
        palette = side_palette(run.rank, run.ancestor, roles.winning, style, style.weak)
        entries = [Entry("the ancestor's descendants", palette.strokes[0])]
        if not style.monochrome:
            entries += [
                Entry("its side", palette.strokes[1]),
                Entry("the other side", palette.strokes[2]),
            ]
        return (
            Side(f"{left}: $I = {run.ancestor}$", palette),
            Side(
                f"{right}: $I′ = {after[run.ancestor - 1] + 1}$",
                replace(palette, rank=after),
                offset,
            ),
            entries,
        )

    def decorate(self, builder: SceneBuilder, panel: Panel) -> None:
        """Encircle the two sides."""
        size, distance = panel.run.size, self._distance(builder.request)
        cut, reach = distance if panel.number else size - distance, max(panel.radius, 5) + 4
        inset = max(1.0, panel.spacing / 2 - reach)
        for first, last in ((0, cut), (cut, size)):
            if last > first and not panel.counts_in_view[0]:
                left = panel.rect.x + first * panel.spacing + inset
                length = max(2.0, (last - first) * panel.spacing - 2 * inset)
                rect = Rect(left, panel.top_row - reach, length, 2 * reach)
                ring = Box(rect, min(reach, length / 2), None, Stroke(builder.style.muted, 1.1))
                builder.scene.add(Layer.GUIDES, ring)

    def side_names(self, request: PictureRequest) -> tuple[str, str]:
        size = request.run.size
        cut = size - self._distance(request)
        low, high = _labels(1, cut), _labels(cut + 1, size)
        return (low, high) if (request.run.ancestor or 1) <= cut else (high, low)

    def law(self, request: PictureRequest) -> str:
        return "I−I′"
