"""Getting ready for the first frame."""

from dataclasses import replace

from moran_engine import Labelled, TwoType, simulate

from ..diagram.options import ViewOptions
from ..diagram.request import PictureRequest, RunCache
from .individual import INDIVIDUAL
from .registry import VIEWS


def warm_up() -> None:
    """Load or compile the loops that the window's own thread calls, so that it never waits."""
    simulate(TwoType(4, 1, k=2), 0, winner="A").state_at(0)
    request = PictureRequest(RunCache(simulate(Labelled(40, 0), 0)), width=300, height=240)
    for options in (
        ViewOptions("cyclic"),
        ViewOptions("construction"),
        ViewOptions("comparison"),
        ViewOptions().with_value(INDIVIDUAL, (1, 0)),
    ):
        VIEWS[options.name].draw(replace(request, options=options))
