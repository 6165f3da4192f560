"""From tallies and exact laws to what each chart shows. No Qt. A new chart is listed here."""

from . import (
    coalescent,
    common_ancestor,
    cross_checks,
    drift,
    fixation,
    frequency,
    limit,
    mutation,
    outcomes,
    position_sets,
    series,
)
from .statistics import Chart

CHARTS: dict[str, Chart] = {
    chart.name: chart
    for chart in (
        frequency.FREQUENCY,
        outcomes.WHO_FIXES,
        fixation.FIXATION,
        outcomes.SELECTIVE_COUNT,
        outcomes.COEFFICIENTS,
        outcomes.JOINT,
        outcomes.ANCESTOR_GIVEN,
        outcomes.TARGETS,
        position_sets.POSITION_SETS,
        fixation.TIME,
        fixation.CONVERGENCE,
        cross_checks.CONSTRUCTION,
        cross_checks.LINE_COUNT,
        series.SERIES,
        limit.LIMIT,
        drift.PATHS,
        drift.HETEROZYGOSITY,
        mutation.COUNT_AT_A_TIME,
        mutation.EQUILIBRIUM,
        mutation.ALL_UNFIT,
        common_ancestor.ANCESTOR_TYPE,
        common_ancestor.LEVELS,
        common_ancestor.ANCESTOR_SERIES,
        common_ancestor.THRESHOLD,
        coalescent.MERGERS,
        coalescent.ANCESTOR_TIME,
        coalescent.ALLELE_COUNT,
        coalescent.SPECTRUM,
    )
}
