"""Reflection: the same arrows with A and B swapped."""

from moran_engine import Reduced
from moran_engine.transforms import Transformation

from ..diagram.legend import Entry, type_entries
from ..diagram.palettes import type_palette
from ..diagram.request import PictureRequest
from .transformed import Side, TransformedView


class ReflectionView(TransformedView):
    name = "reflection"
    title = "Reflection"
    tip = "The run beside its reflection, with A and B swapped"
    needs = (Reduced,)

    def transformation(self, request: PictureRequest) -> Transformation:
        return request.cache.keep(
            "reflection", None, lambda: Transformation.reflection(request.run)
        )

    def sides(self, request: PictureRequest) -> tuple[Side, Side, list[Entry]]:
        run, style = request.run, request.style
        k = (run.types or "").count("A")
        left, right = f"Reduced model, $k = {k}$", f"Reflection, $N − k = {run.size - k}$"
        if run.winner and not request.secret:
            left += f": {run.winner} wins"
            right += f": {'B' if run.winner == 'A' else 'A'} wins"
        swapped = 1.0 if request.slide is None else round(request.slide, 2)
        return (
            Side(left, type_palette(run.rank, style)),
            Side(right, type_palette(run.rank, style, swapped)),
            type_entries(style),
        )

    def side_names(self, request: PictureRequest) -> tuple[str, str]:
        return ("A's", "B's") if request.run.winner == "A" else ("B's", "A's")

    def law(self, request: PictureRequest) -> str:
        return "−(N−k)" if request.run.winner == "A" else "k"
