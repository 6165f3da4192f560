"""Drawing each kind of picture once, so that the kernels behind them are loaded."""

from dataclasses import replace

from moran_engine import Alleles, Labelled, TwoType, simulate

from ..diagram.options import ViewOptions
from ..diagram.request import PictureRequest, RunCache
from .individual import INDIVIDUAL
from .registry import VIEWS


def draw_every_view() -> None:
    request = PictureRequest(RunCache(simulate(Labelled(40, 0), 0)), width=400, height=400)
    for options in (
        ViewOptions("asg"),
        ViewOptions("cyclic"),
        ViewOptions("construction"),
        ViewOptions("comparison"),
        ViewOptions().with_value(INDIVIDUAL, (1, 0)),
    ):
        VIEWS[options.name].draw(replace(request, options=options))
    marked = RunCache(simulate(TwoType(6, 1, mutation=0.5), 0))
    for name in ("plain", "killed", "pruned", "genealogy"):
        VIEWS[name].draw(replace(request, cache=marked, options=ViewOptions(name)))
    alleles = RunCache(simulate(Alleles(20, 0.1), 0))
    for name in ("plain", "coalescent"):
        VIEWS[name].draw(replace(request, cache=alleles, options=ViewOptions(name)))
