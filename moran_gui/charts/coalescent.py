"""Charts of the alleles model: the times of the coalescent, the alleles and the spectrum."""

from itertools import pairwise

import numpy as np

from moran_engine import AlleleLaws, Alleles
from moran_engine.models import MOST_TIMED_LINEAGES, Model
from moran_engine.simulation import TIME_BINS, time_bin_width

from ..scene.markup import number
from .comparison import MOST_BARS, Outcomes, compare, group_edges, watching, whole_outcomes
from .means import Means, compare_means
from .plot import Axis, Figure, RunRequest
from .statistics import About, Chart, ChartRequest


def _laws(request: ChartRequest) -> AlleleLaws:
    assert isinstance(request.model, Alleles)
    return request.model.allele_laws


def _needs_two(model: Model) -> str | None:
    return "One line has no other to meet, so this chart needs N ≥ 2." if model.size < 2 else None


def _mergers(request: ChartRequest) -> Figure:
    tally, lineages = request.tally, np.arange(2, min(request.model.size, MOST_TIMED_LINEAGES) + 1)
    estimates = tally.wait_moments.estimates(tally.runs, len(lineages))
    means = Means(lineages, *estimates, tally.runs, _laws(request).waiting_times[: len(lineages)])
    return compare_means(request, means, "j", ("lineages $j$", "generations"))


def _ancestor_time(request: ChartRequest) -> Figure:
    tally, seen = request.tally, request.tally.time_counts
    edges = time_bin_width(request.model) * np.arange(TIME_BINS + 1)
    firsts = [seen.first_run(seen.keys == key) for key in range(TIME_BINS)]
    outcomes = Outcomes(
        Axis("generations back to the common ancestor", 0, float(edges[-1])),
        edges[:-1],
        edges[1:],
        [f"From ${number(a)}$ to ${number(b)}$" for a, b in pairwise(edges.tolist())],
        [None if run is None else RunRequest(run) for run in firsts],
        seen.dense(TIME_BINS + 1)[:TIME_BINS],
        tally.runs,
        np.diff(_laws(request).ancestor_within(edges)).clip(0),
        (request.style.muted,),
    )
    run = request.run
    whole = run and run.origin.follows_stream and run.chosen_duration is None
    return compare(request, watching(outcomes, run.duration if run and whole else None))


def _allele_count(request: ChartRequest) -> Figure:
    tally, law, seen = request.tally, _laws(request).allele_count, request.tally.outcome_counts

    def first_run(least: int, most: int) -> RunRequest | None:
        run = seen.first_run((seen.keys >= least - 1) & (seen.keys < most))
        return None if run is None else RunRequest(run)

    data, edges = (
        (tally.allele_count, tally.runs, law),
        group_edges(law, tally.allele_count, request.log),
    )
    outcomes = whole_outcomes(
        "K", "number $K$ of alleles", 1, data, first_run, edges, (request.style.muted,)
    )
    return compare(
        request, watching(outcomes, len(set(request.run.final)) if request.run else None)
    )


def _spectrum(request: ChartRequest) -> Figure:
    tally, carriers = request.tally, np.arange(1, min(request.model.size - 1, MOST_BARS) + 1)
    estimates = tally.site_moments.estimates(tally.runs, len(carriers))
    means = Means(carriers, *estimates, tally.runs, _laws(request).site_spectrum[: len(carriers)])
    return compare_means(request, means, "i", ("carriers $i$", "mutations"))


MERGERS = Chart(
    "mergers",
    "Waiting for the next merger",
    "Any two lineages merge at the rate $2/N$. The more there are, the shorter the wait.",
    r"E[T_j] = \frac{N}{j\,(j-1)}",
    _mergers,
    about=About.ALLELES,
    further_refusal=_needs_two,
)
ANCESTOR_TIME = Chart(
    "ancestor-time",
    "Time to the common ancestor",
    "It is the sum of all the waits. The last, for two lineages, makes up more than half of it.",
    r"E[T] = N - 1",
    _ancestor_time,
    about=About.ALLELES,
    further_refusal=_needs_two,
)
ALLELE_COUNT = Chart(
    "allele-count",
    "How many alleles?",
    "After $i$ lines have been looked at, the next has a new allele with probability $θ/(θ+i)$.",
    r"E[K] = \sum_{i=0}^{N-1} \frac{\theta}{\theta + i}",
    _allele_count,
    about=About.ALLELES,
)
SPECTRUM = Chart(
    "spectrum",
    "The site frequency spectrum",
    "How many mutations are carried by just $i$ of the lines. Most are young, and so rare.",
    r"E[\xi_i] = \frac{\theta}{i}",
    _spectrum,
    about=About.ALLELES,
    further_refusal=_needs_two,
)
