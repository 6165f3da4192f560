"""Calling every kernel that the window uses, once. Run as a program, it fills their cache."""

import os

from moran_engine import Alleles, Labelled, Lookdown, Reduced, TwoType, simulate
from moran_engine.compiled import compiled
from moran_engine.simulation import tally_runs

from ...charts.collecting import collect_statistics
from ...charts.statistics import Source
from ...views import draw_every_view


def load_kernels(only_from_cache: bool = False) -> None:
    with compiled(only_from_cache):
        for source in (Source.CONSTRUCTION, Source.GRAPH):
            collect_statistics(Labelled(4, 1), 0, 1, source)
        collect_statistics(TwoType(4, 1, mutation=1), 0, 1, Source.LEVELS)
        draw_every_view()
        for kind in (TwoType, Reduced, Lookdown):
            tally_runs(kind(4, 1, k=2), 0, range(1))
            tally_runs(kind(4, 1, mutation=1), 0, range(1))
            simulate(kind(4, 1, k=2), 0, winner="A").state_at(0)
        tally_runs(Alleles(4, 1), 0, range(1))


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)
    load_kernels()
