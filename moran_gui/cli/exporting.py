"""The commands export and course."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from moran_engine.checks import MAX_RUNS, parse_whole_number, whole_number
from moran_engine.files import Document, FileKind, kind_of
from moran_engine.models import DEFAULT_MODEL, MODELS, States

from ..charts import CHARTS
from ..charts.collecting import collect_statistics
from ..charts.statistics import ChartRequest
from ..diagram.options import DEFAULT_VIEW
from ..export import writing
from ..export.chart_source import ChartSource
from ..export.choices import chosen_settings, chosen_source, model_note
from ..export.formats.base import Progress
from ..export.formats.registry import FORMATS, chart_formats, format_of
from ..export.settings import EXTENTS, SIZES, STEP_KINDS, TIMES, Settings
from ..export.source import ExportSource
from ..lessons.lesson import load_lesson
from ..scene.style import EXPORT_STYLES
from ..views import (
    VIEWS,
    load_with_view,
    view_flags,
)
from .arguments import (
    NUMBER,
    PATH,
    SIZE,
    WHOLE,
    CheckedCommand,
    flag_name,
    given_flags,
    json_option,
    late_options,
    output_option,
    warn_without_effect,
)
from .display import check_qt_libraries
from .export_flags import flags_without_effect
from .model_flags import ModelFlags, model_flag_names, model_options, opened
from .output import print_json, warn


def _takes_k_as_cut(file: Path, flags: ModelFlags, view_name: str | None) -> bool:
    """Whether -k says how many labels the view takes as A, and is no parameter of the model."""
    if "k" not in flags.values or "types" in flags.values:
        return False
    saved = None if kind_of(file) is FileKind.TABLE else load_with_view(file)
    model_name = flags.name or (saved.run.model.name if saved else DEFAULT_MODEL)
    view_name = view_name or (saved.view.get("name") if saved else None) or DEFAULT_VIEW
    return MODELS[model_name].states is States.LABELS and VIEWS[view_name].takes_k


def _opened_for_view(file: Path, flags: ModelFlags, view_name: str | None) -> Document:
    """FILE with MODEL, and with the view's k brought into line."""
    if _takes_k_as_cut(file, flags, view_name):
        document = opened(file, flags.without("k"))
        k = whole_number(flags.values["k"], "k", 0, document.run.size)
    else:
        document = opened(file, flags)
        if not {"k", "types"} & flags.values.keys():
            return document
        k = document.run.model.fit_count
    return replace(document, view=document.view | {"k": k})


def _chart_source(source: ExportSource, settings: Settings, choices: dict[str, Any]) -> ChartSource:
    chart, run = CHARTS[choices["chart"]], source.run
    chart.check_fits(run.model)
    runs = whole_number(choices["runs"], "The number of runs", 1, MAX_RUNS)
    pairs = (text.partition("=") for text in choices["sliders"])
    typed = {
        name.strip(): parse_whole_number(value, f"The value in --slider {name}=…")
        for name, _, value in pairs
    }
    sliders = chart.checked_sliders(run.model, typed)
    statistics = collect_statistics(run.model, run.seed or 0, runs, chart.source)
    request = ChartRequest(statistics, settings.look, run, choices["log"], sliders)
    return ChartSource(chart, request, choices.get("title", ""))


@contextlib.contextmanager
def _progress_bar() -> Iterator[Progress]:
    from tqdm import tqdm

    with tqdm(unit=" pictures", leave=False, delay=0.5) as bar:

        def progress(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield progress


def _report(output: Path, note: str, as_json: bool) -> None:
    if as_json:
        print_json({"file": output, "note": note or None})
    else:
        click.echo(f"Wrote {output}. {note}".strip())


def _view_options() -> list[click.Option]:
    names = click.Choice(list(VIEWS))
    return [
        click.Option(["--view"], type=names, help="The saved view, unless given."),
        *(
            click.Option([one.name], metavar=one.metavar, help=one.help)
            for one in view_flags().values()
        ),
    ]


class _ExportCommand(CheckedCommand):
    def format_help_text(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        super().format_help_text(ctx, formatter)
        groups: dict[str, list[str]] = {}
        for suffix, one in FORMATS.items():
            groups.setdefault(one.group, []).append(suffix)
        formatter.write_paragraph()
        with formatter.indentation():
            formatter.write_dl([(group, " ".join(found)) for group, found in groups.items()])


@click.command(cls=_ExportCommand)
@click.argument("file", type=PATH)
@model_options
@late_options(_view_options)
@click.option("--even/--true-time", default=None, help="The spacing of the arrows.")
@click.option("--unused/--no-unused", default=None, help="Show unused selective arrows.")
@click.option("--merged/--no-merged", default=None, help="Mark arrows 1 and 1+s.")
@click.option("--marks/--no-marks", default=None, help="Mark the arrows at all.")
@click.option("--title", help="The saved title, unless given.")
@click.option("--style", type=click.Choice(list(EXPORT_STYLES)), help="colour, unless given.")
@click.option(
    "--extent", type=click.Choice(EXTENTS), help="All, --from to --until, or up to a moment."
)
@click.option("--from", "start", type=NUMBER, metavar="T", help="Show only what follows time T.")
@click.option("--until", type=NUMBER, metavar="T", help="The moment; the saved one unless given.")
@click.option("--time", type=click.Choice(TIMES), help="Its direction; as saved, or else down.")
@click.option(
    "--size",
    "page_size",
    type=click.Choice(list(SIZES)),
    help="For a journal, in a beamer frame, or alone.",
)
@click.option("--width", "width_cm", type=NUMBER, metavar="CM")
@click.option("--height", "height_cm", type=NUMBER, metavar="CM")
@click.option("--legend/--no-legend", default=True)
@click.option(
    "--caption", is_flag=True, help="Print version, parameters and seed under the picture."
)
@click.option("--parameters", is_flag=True, help="Print the model's parameters over the picture.")
@click.option("--steps", is_flag=True, help="A page, an overlay or a slide for each step.")
@click.option("--step-by", type=click.Choice(STEP_KINDS), help="What a step is; implies --steps.")
@click.option("--dpi", type=NUMBER, help="For PNG; 300 unless given.")
@click.option("--pixels", type=WHOLE, help="For PNG: the width, instead of --dpi.")
@click.option("--transparent", is_flag=True, help="Without a background.")
@click.option("--standalone/--fragment", default=False, help="For TikZ: a whole document, or not.")
@click.option("--seconds", type=NUMBER, help="For films; 10 unless given.")
@click.option("--film-size", type=SIZE, help="For films; 1280x720 unless given.")
@click.option("--end-pause", type=NUMBER, metavar="S", help="For films: seconds on the last frame.")
@click.option("--once", is_flag=True, help="For GIF: play once, and stop.")
@click.option("--one-tree", is_flag=True, help="For Newick: join several trees at the top.")
@click.option("--worksheet", is_flag=True, help="A PDF of the arrows alone, with a solution page.")
@click.option(
    "--chart", type=click.Choice(list(CHARTS)), help="A chart for the run's model instead."
)
@click.option("--runs", type=WHOLE, default=10_000, help="For a chart; 10,000 unless given.")
@click.option("--log", is_flag=True, help="For a chart: a log scale.")
@click.option(
    "--slider",
    "sliders",
    multiple=True,
    metavar="NAME=N",
    help="For a chart: set a slider, as in terms=3.",
)
@click.option("--this-run", is_flag=True, help="For a chart: mark the outcome of FILE's run.")
@click.option("--verdict", is_flag=True, help="For a chart: say how well the numbers agree.")
@click.option("--plot", type=WHOLE, help="For a chart of several plots: only this one, from 1.")
@output_option
@json_option
def export(file: Path, flags: ModelFlags, output: Path, as_json: bool, **given: Any) -> None:
    """Write a picture, film, web page or data, by the extension of the output."""
    if kind_of(file) is FileKind.LESSON:
        lesson = load_lesson(file)
        warn(*(warning for index in range(len(lesson)) for warning in lesson.warnings(index)))
        warn_without_effect([*given, *model_flag_names()], "on a lesson")
        with _progress_bar() as progress:
            writing.export_lesson(lesson, output, progress)
        _report(output, "", as_json)
        return
    choices = {name: value for name, value in given.items() if value is not None}
    settings = chosen_settings(choices)
    document = _opened_for_view(file, flags, choices.get("view"))
    source = chosen_source(document, choices, warn)
    notes = [model_note(document, source)]
    formats = chart_formats() if "chart" in choices else None
    if choices["worksheet"] or format_of(output, formats).needs_qt:
        check_qt_libraries()
    with _progress_bar() as progress:
        if "chart" in choices:
            chart = _chart_source(source, settings, choices)
            notes.append(writing.export_chart(chart, output, settings, progress))
        elif choices["worksheet"]:
            writing.export_worksheet(source, output, choices.get("title", ""))
        else:
            notes.append(writing.export(source, output, settings, progress))
    typed = {name: given[name] for name in given_flags(given)}
    if source.run.model != document.run.model:
        typed.pop("view", None)
    for name, reason in flags_without_effect(typed, output, VIEWS[source.options.name]):
        warn(f"{flag_name(name)} has no effect {reason}.")
    _report(output, " ".join(filter(None, notes)), as_json)


@click.command(cls=CheckedCommand)
@output_option
@json_option
def course(output: Path, as_json: bool) -> None:
    """Write all the lessons as one web page, such as course.html."""
    with _progress_bar() as progress:
        writing.export_lesson(None, output, progress)
    _report(output, "", as_json)
