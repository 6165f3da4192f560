"""Reflection: the same arrows with A and B swapped."""

from moran_engine import Reduced
from moran_engine.transforms import Transformation

from ..legend import Entry, type_entries
from ..looks import type_look
from ..shot import Shot
from .transformed import Side, TransformedView


class ReflectionView(TransformedView):
    name = "reflection"
    title = "Reflection"
    tip = "The run beside its reflection, with A and B swapped"
    needs = (Reduced,)

    def transformation(self, shot: Shot) -> Transformation:
        return shot.study.keep("reflection", None, lambda: Transformation.reflection(shot.run))

    def sides(self, shot: Shot) -> tuple[Side, Side, list[Entry]]:
        run, style = shot.run, shot.style
        k = (run.types or "").count("A")
        left, right = f"Reduced model, $k = {k}$", f"Reflection, $N − k = {run.size - k}$"
        if run.winner and not shot.secret:
            left += f": {run.winner} wins"
            right += f": {'B' if run.winner == 'A' else 'A'} wins"
        swapped = 1.0 if shot.slide is None else round(shot.slide, 2)
        return (
            Side(left, type_look(run.rank, style)),
            Side(right, type_look(run.rank, style, swapped)),
            type_entries(style),
        )

    def side_names(self, shot: Shot) -> tuple[str, str]:
        return ("A's", "B's") if shot.run.winner == "A" else ("B's", "A's")

    def law(self, shot: Shot) -> str:
        return "−(N−k)" if shot.run.winner == "A" else "k"
