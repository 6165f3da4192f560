"""Gathering what the charts need, a little at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from moran_engine import Tally
from moran_engine.compiled import Array
from moran_engine.lineages import LongGraph
from moran_engine.models import Feature, Model
from moran_engine.simulation import chunk_runs, tally_runs, typical_arrows

from .statistics import Source, Statistics

_GRAPH_ARROWS_PER_RUN = 200


def enough_runs(model: Model) -> int:
    """A million, for ±0.001; or a round number that takes about a minute of one core."""
    return min(10**6, int(float(f"{max(1000, 1.5e10 / typical_arrows(model)):.1g}")))


def with_side_work(statistics: Statistics, sources: frozenset[Source]) -> Statistics | None:
    """One more piece of Algorithm 1's tally or of the long graph. None once they have caught up."""
    tally, model = statistics.tally, statistics.tally.model
    if Feature.CONSTRUCTION not in model.allows:
        return None
    built = statistics.constructed or Tally(model, tally.seed, "construction")
    if Source.CONSTRUCTION in sources and built.runs < tally.runs:
        last = min(tally.runs, built.runs + chunk_runs(model, "construction"))
        part = tally_runs(model, tally.seed, range(built.runs, last), "construction")
        assert part is not None
        return replace(statistics, constructed=built + part)
    graph = statistics.graph or LongGraph.start(model, tally.seed)
    # The graph forgets its past in about N² arrows.
    wanted = tally.runs * max(_GRAPH_ARROWS_PER_RUN, model.size**2 // 50) - graph.arrows
    if Source.GRAPH in sources and wanted > 0:
        return replace(statistics, graph=graph.grown(min(wanted, 2_000_000)))
    return None


def with_runs(
    statistics: Statistics, runs: range, cancel: Array | None = None
) -> Statistics | None:
    """The statistics with these runs of the seed added. None if cancelled."""
    part = tally_runs(statistics.tally.model, statistics.tally.seed, runs, cancel=cancel)
    return None if part is None else statistics.plus(part)


def caught_up(statistics: Statistics, source: Source) -> Statistics:
    """With all the side work that a chart needs."""
    while more := with_side_work(statistics, frozenset({source})):
        statistics = more
    return statistics


def statistics_on_the_way(
    model: Model, seed: int, counts: Iterable[int], source: Source
) -> Iterator[Statistics]:
    """After each of these rising numbers of runs."""
    statistics = Statistics(Tally(model, seed))
    for runs in counts:
        while source.counts_runs and statistics.tally.runs < runs:
            part = range(statistics.tally.runs, runs)[: statistics.next_part()]
            statistics = with_runs(statistics, part) or statistics
        statistics = caught_up(statistics, source)
        yield statistics


def collect_statistics(model: Model, seed: int, runs: int, source: Source) -> Statistics:
    """All of it at once, for a chart that is exported without a window."""
    return next(statistics_on_the_way(model, seed, [runs], source))
