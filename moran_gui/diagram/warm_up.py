"""Getting ready for the first frame."""

from dataclasses import replace

import numpy as np

from moran_engine import Labelled, Realisation, TwoType, simulate
from moran_engine.batch import play
from moran_engine.field import ordinary_run
from moran_engine.models import Model

from .options import ViewOptions
from .shot import Shot, Study
from .views import VIEWS

_CANDIDATES = 60


def warm_up() -> None:
    """Load or compile the loops that the window's own thread calls, so that it never waits."""
    simulate(TwoType(4, 1, k=2), 0, winner="A")
    shot = Shot(Study(simulate(Labelled(40, 0), 0)), width=300, height=240)
    for options in (
        ViewOptions("cyclic"),
        ViewOptions("construction"),
        ViewOptions("comparison"),
        ViewOptions(individual=(1, 0)),
    ):
        VIEWS[options.name].draw(replace(shot, options=options))


def inviting_run(model: Model, seed: int) -> Realisation:
    """A run of the seed, marked as picked, that fits on the screen and has something to show."""
    if model.size > 12:
        return ordinary_run(model, seed, 0)
    outcomes = play(model, seed, range(_CANDIDATES))
    assert outcomes is not None
    dullness = np.abs(outcomes.arrows - 3.6 * model.size) + 8 * (outcomes.selective_count == 0)
    return ordinary_run(model, seed, int(dullness.argmin()), "picked")
