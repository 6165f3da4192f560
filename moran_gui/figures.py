"""Pictures and charts from Python. They show themselves in a notebook, and can be saved."""

import html
import os
import warnings
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, Unpack

from moran_engine import MoranError, MoranWarning, Realisation, Tally
from moran_engine.checks import MAX_RUNS, of_type, whole_number
from moran_engine.errors import quoted
from moran_engine.files import Document, checked_path, checked_text

from .charts import CHARTS
from .charts.collecting import caught_up, collect_statistics
from .charts.statistics import Chart, ChartRequest, Source, Statistics
from .export import writing
from .export.chart_source import ChartSource
from .export.choices import chosen_settings, chosen_source, model_note
from .export.formats.svg import svg
from .export.keywords import ChartKeywords, DrawKeywords, checked_keywords
from .export.pages import Pages
from .export.picture_pages import picture_pages
from .export.settings import Metadata, Settings
from .export.source import ExportSource
from .views import VIEWS, load_with_view, view_flags

_USUAL_RUNS = 10_000


def _warn(*messages: str) -> None:
    for message in filter(None, messages):
        warnings.warn(message, MoranWarning, stacklevel=3)


def _check_name(name: object, known: Mapping[str, object], what: str) -> None:
    if not isinstance(name, str) or name not in known:
        raise MoranError(f"The {what} must be one of {', '.join(known)}, not {quoted(name)}.")


class Drawing(ABC):
    """What `draw` and `chart` return."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings

    @abstractmethod
    def _lay_out(self) -> tuple[Pages, Metadata]: ...

    @abstractmethod
    def _write(self, path: Path) -> str: ...

    @cached_property
    def _still(self) -> tuple[Pages, Metadata]:
        return self._lay_out()

    @property
    def note(self) -> str:
        """What had to be left out for lack of room, if anything."""
        return self._still[0].note

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it in the format that the suffix names. A warning says what was left out."""
        _warn(self._write(checked_path(path)))

    def _repr_svg_(self) -> str:
        pages, metadata = self._still
        return svg(pages.last, self._settings, metadata, named=False).decode()


class _RunDrawing(Drawing):
    def __init__(self, source: ExportSource, settings: Settings) -> None:
        super().__init__(settings)
        self._source = source.as_set(settings)

    def _lay_out(self) -> tuple[Pages, Metadata]:
        still = replace(self._settings, step_by=None)
        return picture_pages(self._source, still), self._source.metadata(with_run=False)

    def _write(self, path: Path) -> str:
        return writing.export(self._source, path, self._settings)

    def _repr_html_(self) -> str | None:
        """The player. A run that is too long for a page shows its SVG instead."""
        from .export.web.run_page import fits_a_page, run_page

        if not fits_a_page(self._source.run):
            return None
        page = run_page(self._source, self._settings, lambda *_: None, alone=True)
        look = 'style="width: 100%; max-width: 860px; height: 660px; border: 0"'
        # A sandbox keeps the page and the notebook from each other.
        frame = f'<iframe title="The Moran model" sandbox="allow-scripts" {look}'
        return f'<div>{frame} srcdoc="{html.escape(page)}"></iframe></div>'

    def __repr__(self) -> str:
        return f"<The {self._source.options.name} view. {self._source.description}>"


class _ChartDrawing(Drawing):
    def __init__(self, source: ChartSource, settings: Settings) -> None:
        super().__init__(settings)
        self._source = source

    def _lay_out(self) -> tuple[Pages, Metadata]:
        return self._source.pages(self._settings), self._source.metadata

    def _write(self, path: Path) -> str:
        return writing.export_chart(self._source, path, self._settings)

    def __repr__(self) -> str:
        return f"<The chart {self._source.chart.name}. {self._source.metadata.description}>"


def draw(run: Realisation | str | os.PathLike[str], **options: Unpack[DrawKeywords]) -> Drawing:
    """A picture of a run, or of a saved run with its view.

    The keywords are the options of `moran export`. SVG and TikZ need neither a display nor Qt.

    What is shown: view, of (the sample), shift, draws, k, layout, extent, start, until, even,
    unused, merged, marks. The page: style, size, width, height, time, title, legend, parameters,
    caption. The file: steps, step_by, dpi, pixels, transparent, standalone, seconds, film_size,
    end_pause, once, one_tree.

    Example:
        >>> from moran_engine import Labelled, simulate
        >>> picture = draw(simulate(Labelled(5, 0.5), seed=1), view="defining", size="column")
        >>> picture.save("figure.svg")  # doctest: +SKIP
    """
    choices = checked_keywords(options, DrawKeywords)
    if isinstance(run, str | os.PathLike):
        document = load_with_view(checked_path(run))
        _warn(*document.warnings)
    else:
        document = Document(of_type(run, Realisation, "What is drawn", "a run or a file's path"))
    if "view" in choices:
        _check_name(choices["view"], VIEWS, "view")
    if "k" in choices:
        k = whole_number(choices["k"], "k", 0, document.run.size)
        document = replace(document, view=document.view | {"k": k})
    source = chosen_source(document, choices, _warn)
    view = VIEWS[source.options.name]
    idle = [flag.keyword for flag in view_flags().values() if flag not in view.flags]
    _warn(
        model_note(document, source),
        *(
            f"{name} has no effect in the {view.name} view."
            for name in (*idle, *view.fixed_layers)
            if name in choices
        ),
    )
    return _RunDrawing(source, chosen_settings(choices))


def _statistics_of(tally: Tally, kind: Chart, choices: Mapping[str, Any]) -> Statistics:
    if kind.source is Source.RUN or choices.get("this_run"):
        raise MoranError("That chart shows one run, so give it a run and not a tally.")
    if "runs" in choices:
        raise MoranError(f"This tally has its {tally.runs:,} runs already, so leave out runs.")
    if tally.method != "arrows":
        raise MoranError("A chart shows simulated arrows, but this tally is of Algorithm 1.")
    if not kind.needs_trail:
        return caught_up(Statistics(tally), kind.source)
    if tally.run_numbers != (range(tally.runs),):
        raise MoranError("This chart follows the runs from the first, and the tally has gaps.")
    return collect_statistics(tally.model, tally.seed, tally.runs, kind.source)


def chart(data: Tally | Realisation, name: str, **options: Unpack[ChartKeywords]) -> Drawing:
    """A chart of a tally beside the exact law. Given a run, it counts `runs` of that run's seed.

    The names and the keywords are those of `moran export --chart`.

    Example:
        >>> from moran_engine import Labelled, sample
        >>> tally = sample(Labelled(8, 0.25), runs=1000, seed=1)
        >>> chart(tally, "ancestor", parameters=True).save("ancestor.svg")  # doctest: +SKIP
    """
    choices = checked_keywords(options, ChartKeywords)
    _check_name(name, CHARTS, "chart")
    kind, settings = CHARTS[name], chosen_settings(choices)
    if isinstance(data, Realisation):
        kind.check_fits(data.model)
        runs = whole_number(choices.get("runs", _USUAL_RUNS), "The number of runs", 1, MAX_RUNS)
        statistics, run = collect_statistics(data.model, data.seed or 0, runs, kind.source), data
    else:
        kind.check_fits(of_type(data, Tally, "What is charted", "a tally or a run").model)
        statistics, run = _statistics_of(data, kind, choices), None
    sliders = kind.checked_sliders(data.model, choices.get("sliders", {}))
    request = ChartRequest(statistics, settings.look, run, choices.get("log", False), sliders)
    title = checked_text(choices.get("title", ""), "The title")
    return _ChartDrawing(ChartSource(kind, request, title), settings)
