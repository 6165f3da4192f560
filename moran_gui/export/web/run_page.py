"""A run as a page: its views, a stock of other runs, and a chart that grows."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from moran_engine import MoranError, Realisation, simulate
from moran_engine.models import Model, make_model
from moran_engine.simulation import typical_arrows

from ...charts import CHARTS
from ...charts.collecting import statistics_on_the_way
from ...charts.statistics import ChartRequest
from ...diagram.narration import provenance
from ...diagram.options import ViewOptions
from ...diagram.request import PictureRequest, RunCache
from ...scene.markup import as_html, escaped, title_markup
from ...scene.style import Style
from ...views import VIEWS, Situation, View, model_for, run_for
from ..formats.base import Progress
from ..formats.svg import svg_element
from ..picture_pages import picture_pages
from ..settings import Settings
from ..source import ExportSource
from .archive import Archive, Pair, Record
from .chart_frames import NARROW, chart_frame
from .clips import THEMES, ClipRecorder
from .document import PageParts, page

MAX_ARROWS, MAX_SIZE = 200, 24
# Other runs are added while the page stays under this many bytes.
_MOST_BYTES, _MOST_OTHERS, _LEAST_OTHERS, _MOST_TRIED = 490_000, 6, 3, 400
_COUNTS = (1, 2, 3, 5, 10, 20, 30, 50, 100, 200, 300, 500, 1000, 2000, 5000, 10_000)
_CHART = "ancestor"


def fits_a_page(run: Realisation) -> bool:
    return run.size <= MAX_SIZE and len(run.events) <= MAX_ARROWS


def check_fits_a_page(run: Realisation) -> None:
    if fits_a_page(run):
        return
    models = (
        make_model("labelled", size=size, selection=run.model.selection)
        for size in range(2, MAX_SIZE + 1)
    )
    size = max((one.size for one in models if typical_arrows(one) <= MAX_ARROWS), default=2)
    raise MoranError(
        f"A page has room for N = {MAX_SIZE} and {MAX_ARROWS} arrows; this run has N = {run.size} "
        f"and {len(run.events):,}. At this s, most runs up to N = {size} would fit. "
        "A film can show a run of any length."
    )


def _suits(view: View, options: ViewOptions, run: Realisation) -> bool:
    """A view suits if it shows the run's own arrows: as they are, or with two kinds as one."""
    if view.refusal(run) or (view.about_mutation and not run.model.mutates):
        return False
    model = model_for(replace(options, name=view.name), run)
    if run.model.mutates:
        return model == run.model
    return model == run.model or (model.has_types and run.model.has_types)


def _opened(view: View, options: ViewOptions, cache: RunCache) -> ViewOptions:
    """As the window would open it."""
    options = replace(options, name=view.name).fitted(cache.run)
    change = view.opened(Situation(PictureRequest(cache, options)))
    return change.options if change and change.options else options


def _view_record(
    recorder: ClipRecorder, view: View, run: Realisation, options: ViewOptions, as_given: bool
) -> Record:
    cache = RunCache(run_for(replace(options, name=view.name), run))
    request = PictureRequest(cache, options if as_given else _opened(view, options, cache))
    record: Record = {"name": view.name, "title": view.title}
    if (slider := view.recorded_slider) is None:
        return record | {"clips": [recorder.clip(request)], "chosen": 0}
    variants = (
        slider.write(request.options, value) for value in range(slider.largest(request) + 1)
    )
    record["clips"] = [recorder.clip(replace(request, options=one)) for one in variants]
    record["slider"] = {"name": slider.name, "symbol": slider.symbol}
    return record | {"chosen": slider.read(request.options)}


def _packed_run(
    run: Realisation, options: ViewOptions, views: list[View], styles: Pair[Style], is_own: bool
) -> str:
    archive = Archive()
    recorder = ClipRecorder(archive, styles)
    records = [
        _view_record(recorder, view, run, options, is_own and view.name == options.name)
        for view in views
    ]
    return archive.packed({"views": records, "origin": provenance(run)})


def _other_runs(run: Realisation) -> Iterator[Realisation]:
    """The seed's next runs, but for the long ones."""
    most = min(MAX_ARROWS, max(50, 0.8 * run.size**2))
    for number in range(run.origin.run + 1, run.origin.run + _MOST_TRIED):
        other = simulate(run.model, run.seed or 0, number)
        if 0 < len(other.arrows) <= most and fits_a_page(other):
            yield other


def _packed_chart(model: Model, seed: int, styles: Pair[Style]) -> str:
    archive, chart = Archive(), CHARTS[_CHART]
    frames = [
        chart_frame(archive, chart, ChartRequest(statistics, styles.light), styles, (NARROW,))
        for statistics in statistics_on_the_way(model, seed, _COUNTS, chart.source)
    ]
    sentence = archive.text(as_html(chart.explanation(model)[0]))
    return archive.packed({"title": as_html(chart.title), "frames": frames, "sentence": sentence})


def run_page(
    source: ExportSource, settings: Settings, progress: Progress, alone: bool = False
) -> str:
    """With `alone`, as in a notebook, it has only this run in this view."""
    run, options = source.run, source.options
    check_fits_a_page(run)
    look = replace(settings.look, zoom=1.0)
    styles = THEMES if look == THEMES.light else Pair(look, look)
    own = VIEWS[options.name]
    views = [
        one for one in VIEWS.values() if one is own or (not alone and _suits(one, options, run))
    ]
    runs = [_packed_run(run, options, views, styles, True)]
    data: Record = {"kind": "run", "view": options.name, "runs": runs, "alone": alone}
    data["notes"] = as_html(escaped(source.notes))
    if not alone and CHARTS[_CHART].fits(run.model):
        data["chart"] = _packed_chart(run.model, run.seed or 0, styles)
    untitled, plain = replace(source, title=""), Settings(settings.style, width_cm=17)
    parts = PageParts(
        title_markup(source.title) or "The Moran model",
        data,
        svg_element(picture_pages(untitled, plain).last, plain, source.metadata(False)),
        source.metadata(True).payload,
        "" if styles is THEMES else "dark" if settings.style == "dark" else "light",
    )
    room = _MOST_BYTES - len(page(parts).encode(errors="replace"))
    if room < _LEAST_OTHERS * len(runs[0]):
        # The others then come only in the views that take little room.
        views = [one for one in views if one.breadth < 2]
    for done, other in enumerate(() if alone else islice(_other_runs(run), _MOST_OTHERS)):
        progress(done, _MOST_OTHERS)
        packed = _packed_run(other, options.for_new_run(), views, styles, False)
        if (room := room - len(packed)) < 0 and done:
            break
        runs.append(packed)
        if room < len(packed):
            break
    return page(parts)
