"""Gathering what the charts need, a little at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from moran_engine import Tally
from moran_engine.compiled import Array
from moran_engine.laws import MAX_TIME_LAW_SIZE
from moran_engine.lineages import LongGraph, events_per_graph, level_counts
from moran_engine.models import Feature, Model
from moran_engine.simulation import chunk_runs, tally_runs, typical_arrows

from .experiments import (
    LARGEST_SIZE,
    Experiment,
    against_rate,
    at_times,
    from_each_start,
    into_equilibrium,
)
from .paths import STEPS, path_times
from .statistics import Source, Statistics

_GRAPH_ARROWS_PER_RUN = 200
_MOST_SIDE_RUNS, _EVENTS_PER_EXPERIMENT, _EVENTS_PER_PIECE = 100_000, 200_000_000, 2_000_000


def enough_runs(model: Model) -> int:
    """A million, for ±0.001; or a round number that takes about a minute of one core."""
    events = 4 * model.expected_events() + 1 if model.mutates else typical_arrows(model)
    return min(10**6, int(float(f"{max(1000, 1.5e10 / events):.1g}")))


def _experiments(model: Model, source: Source) -> list[Experiment | None]:
    match source:
        case Source.TIMES:
            return [*at_times(model)]
        case Source.EQUILIBRIUM:
            return [into_equilibrium(model)]
        case Source.STARTS:
            return [*from_each_start(model)]
        case Source.RATES:
            return [one for _, *pair in against_rate(model) for one in pair]
    return []


def _wanted_runs(statistics: Statistics, events: float) -> int:
    """As many as the tally has, unless that would take minutes."""
    affordable = float(f"{max(30, _EVENTS_PER_EXPERIMENT / (events + 1)):.1g}")
    return min(statistics.tally.runs, _MOST_SIDE_RUNS, int(affordable))


def _with_levels(statistics: Statistics) -> Statistics:
    model, levels = statistics.tally.model, statistics.levels
    traced, events = 0 if levels is None else int(levels.sum()), events_per_graph(model)
    runs = range(traced, _wanted_runs(statistics, events))[: 1 + _EVENTS_PER_PIECE // events]
    if not runs:
        return statistics
    more = level_counts(model, statistics.tally.seed, runs)
    return replace(statistics, levels=more if levels is None else levels + more)


def _with_paths(statistics: Statistics) -> Statistics:
    model, paths = statistics.tally.model, statistics.paths
    # Each reading of the clock and of the lines costs about as much as a hundred arrows.
    events = model.expected_events(float(path_times(model)[-1])) + STEPS * (100 + model.size)
    runs = range(paths.runs, _wanted_runs(statistics, events))[
        : 1 + int(_EVENTS_PER_PIECE / events)
    ]
    return (
        replace(statistics, paths=paths.plus(model, statistics.tally.seed, runs))
        if runs
        else statistics
    )


def _with_runs_of(statistics: Statistics, experiment: Experiment, sharing: int) -> Statistics:
    """`sharing` experiments make up one piece of work."""
    (model, duration), tally = experiment, statistics.of(experiment)
    runs = range(tally.runs, _wanted_runs(statistics, model.expected_events(duration)))
    if not (runs := runs[: 1 + chunk_runs(model, duration=duration) // sharing]):
        return statistics
    part = tally_runs(model, tally.seed, runs, duration=duration)
    assert part is not None
    return replace(statistics, experiments={**statistics.experiments, experiment: tally + part})


def _with_experiments(statistics: Statistics, sources: frozenset[Source]) -> Statistics:
    """Each gets a few more runs, so that all the dots of a chart come in together."""
    model = statistics.tally.model
    experiments = {one for source in sources for one in _experiments(model, source) if one}
    more = _with_levels(statistics) if Source.LEVELS in sources else statistics
    for experiment in experiments:
        more = _with_runs_of(more, experiment, len(experiments))
    return more


def with_side_work(statistics: Statistics, sources: frozenset[Source]) -> Statistics | None:
    """One more piece of what the charts need beside the tally. None once it has caught up."""
    tally, model = statistics.tally, statistics.tally.model
    if model.has_types:
        more = statistics
        if Source.PATHS in sources and model.size <= MAX_TIME_LAW_SIZE:
            more = _with_paths(more)
        if model.mutates and model.size <= LARGEST_SIZE:
            more = _with_experiments(more, sources)
        return None if more is statistics else more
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
