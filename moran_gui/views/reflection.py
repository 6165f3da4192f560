"""Reflection: the same arrows with A and B swapped."""

import math

from moran_engine import Reduced
from moran_engine.arguments import Transformation

from ..diagram.details import Detail
from ..diagram.legend import Entry, state_entries
from ..diagram.palettes import type_palette
from ..diagram.request import PictureRequest
from .declarations import Button, Change, Command, Slide, Tick
from .transformed import Side, TransformedView

_SWAP_SECONDS = 1.1


class ReflectionView(TransformedView):
    name = "reflection"
    title = "Reflection"
    tip = "The run beside its reflection, with A and B swapped"
    needs = (Reduced,)
    with_mutation = "it swaps who fixes, and nothing does", "plain"
    controls = (Button("swap"),)
    commands = (
        Command(
            "swap",
            "Swap A and B again",
            lambda _: Change(replays_animation=True),
            ("X",),
            "swap",
            "Swap again",
        ),
    )
    side_charts = ("fixation", "run")
    takes_k = True

    def animate(self, request: PictureRequest, tick: Tick) -> Slide:
        """The right picture starts as the left one, waits a little, and then swaps its types."""
        part = tick.since_start / _SWAP_SECONDS
        if part >= 1 or tick.reduced_motion:
            return Slide()
        return Slide((1 - math.cos(math.pi * max(0.0, 1.3 * part - 0.3))) / 2, moving=True)

    def summary(self, request: PictureRequest) -> str:
        return (
            "The same arrows with A and B swapped, in the reduced model. An arrow from A to B is "
            "$1+s$ times as likely as any other, so the ledger can tell which run is likelier."
        )

    def hint(self, request: PictureRequest) -> str:
        return "Point at an arrow to see its twin."

    def transformation(self, request: PictureRequest) -> Transformation:
        return request.cache.keep(
            "reflection", None, lambda: Transformation.reflection(request.run)
        )

    def sides(self, request: PictureRequest) -> tuple[Side, Side, list[Entry]]:
        run, style = request.run, request.style
        k = (run.types or "").count("A")
        left, right = f"Reduced model, $k = {k}$", f"Reflection, $N − k = {run.size - k}$"
        if not request.shows(Detail.EXPLANATION):
            left, right = "The run", "Its reflection"
        if run.winner and not request.secret:
            left += f": {run.winner} wins"
            right += f": {'B' if run.winner == 'A' else 'A'} wins"
        swapped = 1.0 if request.slide is None else round(request.slide, 2)
        return (
            Side(left, type_palette(run.rank, style)),
            Side(right, type_palette(run.rank, style, swapped)),
            state_entries(request),
        )

    def side_names(self, request: PictureRequest) -> tuple[str, str]:
        return ("A's", "B's") if request.run.winner == "A" else ("B's", "A's")

    def winners(self, request: PictureRequest) -> tuple[str, str]:
        return ("Type A", "type B") if request.run.winner == "A" else ("Type B", "type A")

    def law(self, request: PictureRequest) -> str:
        return "−(N−k)" if request.run.winner == "A" else "k"
