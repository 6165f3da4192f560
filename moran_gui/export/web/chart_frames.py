"""Recording a chart: one frame for each count of runs, or for each value of a slider."""

from dataclasses import replace

from ...charts.drawing import ChartPage, ChartWords
from ...charts.plot import Figure
from ...charts.statistics import Chart, ChartRequest
from ...scene.markup import as_html
from ...scene.style import Style
from .archive import Archive, Pair, Record

WIDE, HALF, NARROW = (620.0, 400.0), (380.0, 380.0), (360.0, 280.0)
_MOST_REGIONS = 60


def chart_frame(
    archive: Archive,
    chart: Chart,
    request: ChartRequest,
    styles: Pair[Style],
    sizes: tuple[tuple[float, float], ...],
    plot: int | None = None,
) -> Record:
    def figure(style: Style) -> Figure:
        whole = chart.build(replace(request, style=style))
        return replace(whole, plots=whole.plots[plot - 1 : plot] or whole.plots) if plot else whole

    figures = Pair(*map(figure, styles))
    scenes, regions = [], []
    for across, down in sizes:
        # Several plots stand one under the other on a phone.
        size = across, down * (len(figures.light.plots) if across < WIDE[0] else 1)
        pages = [ChartPage(*pair, size, ChartWords()) for pair in zip(figures, styles, strict=True)]
        spots = pages[0].regions if len(pages[0].regions) <= _MOST_REGIONS else []
        regions.append([[*map(round, rect), archive.text(as_html(says))] for rect, says in spots])
        scenes.append(archive.still(Pair(*(page.scene for page in pages))))
    remark = archive.text(as_html(figures.light.remark))
    return {"scenes": scenes, "regions": regions, "remark": remark, "runs": request.tally.runs}
