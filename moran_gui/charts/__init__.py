"""From tallies and exact laws to what each chart shows. No Qt. A new chart is listed here."""

from . import course, fixation, limit, outcomes, series, witnesses
from .findings import Chart

CHARTS: dict[str, Chart] = {
    chart.name: chart
    for chart in (
        course.COURSE,
        outcomes.WHO_FIXES,
        fixation.FIXATION,
        outcomes.SELECTIVE_COUNT,
        outcomes.COEFFICIENTS,
        outcomes.JOINT,
        outcomes.ANCESTOR_GIVEN,
        outcomes.TARGETS,
        fixation.TIME,
        fixation.CONVERGENCE,
        witnesses.CONSTRUCTION,
        witnesses.LINE_COUNT,
        series.SERIES,
        limit.LIMIT,
    )
}
