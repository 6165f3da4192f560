"""The export command."""

import math
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import click

from moran_engine import MoranError
from moran_engine.arguments.transforms import checked_shift
from moran_engine.checks import MAX_RUNS, positions_within, whole_number
from moran_engine.files import load_document
from moran_engine.files.document import Document
from moran_engine.files.kinds import FileKind, kind_of
from moran_engine.files.text import checked_text
from moran_engine.lineages.tracing import checked_sample

from ..charts import CHARTS
from ..charts.collecting import collect_statistics
from ..charts.statistics import ChartRequest
from ..diagram.options import END, Cursor, unfitting_fields, view_from
from ..diagram.request import PictureRequest, RunCache, VisibleRange
from ..export.settings import EXTENTS, Settings
from ..export.source import ExportSource
from ..scene.style import EXPORT_STYLES
from ..views import VIEWS, rereading_words, run_for
from .arguments import (
    NUMBER,
    PATH,
    POSITIONS,
    SIZE,
    WHOLE,
    CheckedCommand,
    ModelFlags,
    flag_name,
    given_flags,
    json_option,
    model_options,
    opened,
    output_option,
)
from .display import check_qt_libraries
from .export_flags import flags_without_effect
from .output import print_json, warn


def _opened_for_view(file: Path, flags: ModelFlags, view: str | None) -> Document:
    """FILE with MODEL. Of a labelled run, -k says how many labels a view takes as A."""
    model_name, k = flags.name, flags.k
    if k is not None and model_name is None and flags.types is None:
        saved = None if kind_of(file) is FileKind.TABLE else load_document(file)
        model_name = saved.run.model.name if saved else "labelled"
        view = view or (saved.view.get("name") if saved else None)
    if k is not None and model_name == "labelled" and view in ("comparison", "reflection"):
        document = opened(file, replace(flags, k=None))
        k = whole_number(k, "k", 0, document.run.size)
    else:
        document = opened(file, flags)
        if document.run.types is None or (k is None and flags.types is None):
            return document
        k = document.run.types.count("A")
    return replace(document, view=document.view | {"k": k})


def _source(document: Document, choices: dict[str, Any]) -> ExportSource:
    """The saved view, changed by the flags."""
    options, cursor = view_from(document.view, document.run)
    warn(*unfitting_fields(document.view, options, document.run))
    size = document.run.size
    changes: dict[str, Any] = {
        key: choices[key] for key in ("even", "unused", "merged", "marks") if key in choices
    }
    if "view" in choices:
        changes["name"] = choices["view"]
    if "shift" in choices:
        changes["shift"] = checked_shift(choices["shift"], size)
    if "sample" in choices:
        changes |= {"sample": checked_sample(choices["sample"], size), "sample_after": None}
    if "draws" in choices:
        changes["draws"] = positions_within(choices["draws"], "A draw", size)
    options = replace(options, **changes)
    run = run_for(options, document.run)
    options, visible = options.fitted(run), None
    axis = VIEWS[options.name].axis(PictureRequest(RunCache(run), options))
    start, until = choices.get("start", 0.0), choices.get("until", math.inf)
    if not 0 <= start < until:
        raise MoranError("Times start at 0, and --from must lie before --until.")
    if "until" in choices:
        cursor = Cursor(axis.moment_at_time(until), cursor.stage if cursor else run.size)
    if "start" in choices or "until" in choices:
        top, bottom = (axis.level_at(axis.moment_at_time(time)) for time in (start, until))
        if bottom <= top:
            raise MoranError(f"The run is over before time {start:g}.")
        visible = VisibleRange(top, bottom - top)
    title = checked_text(choices.get("title", document.title), "--title")
    return ExportSource(run, options, cursor or END, visible, title, document.notes)


def _write_chart(
    source: ExportSource, output: Path, settings: Settings, choices: dict[str, Any]
) -> None:
    from ..export.writing import chart_metadata, export_chart

    chart, run = CHARTS[choices["chart"]], source.run
    chart.check_fits(run.model)
    runs = whole_number(choices["runs"], "The number of runs", 1, MAX_RUNS)
    statistics = collect_statistics(run.model, run.seed or 0, runs, chart.source)
    request = ChartRequest(statistics, settings.look, run, choices["log"])
    metadata, title = chart_metadata(chart, request), choices.get("title", "")
    export_chart(chart.build(request), output, settings, metadata, title)


def _model_note(document: Document, source: ExportSource) -> str:
    before, after = document.run, source.run
    if after.model == before.model:
        return ""
    note = f"This view reads the run in {rereading_words(before, after)}"
    if before.types and after.types is None and "BA" in before.types:
        note += " Labels start in order, whatever the order of the types."
    return note


@click.command(cls=CheckedCommand)
@click.argument("file", type=PATH)
@model_options
@click.option("--view", type=click.Choice(list(VIEWS)), help="The saved view, unless given.")
@click.option("--shift", type=WHOLE, metavar="D", help="For the cyclic view.")
@click.option("--of", "sample", type=POSITIONS, help="The sample, for the graph and the genealogy.")
@click.option("--draws", type=POSITIONS, help="For the construction.")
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
@click.option("--width", "width_cm", type=NUMBER, metavar="CM")
@click.option("--height", "height_cm", type=NUMBER, metavar="CM")
@click.option("--legend/--no-legend", default=True)
@click.option(
    "--caption", is_flag=True, help="Print version, parameters and seed under the picture."
)
@click.option("--dpi", type=NUMBER, help="For PNG; 300 unless given.")
@click.option("--pixels", type=WHOLE, help="For PNG: the width, instead of --dpi.")
@click.option("--transparent", is_flag=True, help="For PNG and SVG.")
@click.option("--standalone/--fragment", default=False, help="For TikZ: a whole document, or not.")
@click.option("--seconds", type=NUMBER, help="For films; 10 unless given.")
@click.option("--film-size", type=SIZE, help="For films; 1280x720 unless given.")
@click.option("--worksheet", is_flag=True, help="A PDF of the arrows alone, with a solution page.")
@click.option(
    "--chart", type=click.Choice(list(CHARTS)), help="A chart for the run's model instead."
)
@click.option("--runs", type=WHOLE, default=10_000, help="For a chart; 10,000 unless given.")
@click.option("--log", is_flag=True, help="For a chart: a log scale.")
@output_option
@json_option
def export(file: Path, flags: ModelFlags, output: Path, as_json: bool, **given: Any) -> None:
    """Write a picture, film or data, by the extension of the output.

    \b
    pictures  .svg .pdf .png .tex
    films     .gif .mp4
    data      .csv .tsv .moran .nwk .trees
    """
    choices = {name: value for name, value in given.items() if value is not None}
    choices.setdefault(
        "extent", "visible" if "start" in choices else "moment" if "until" in choices else "whole"
    )
    settings = Settings(**{f.name: choices[f.name] for f in fields(Settings) if f.name in choices})
    document = _opened_for_view(file, flags, choices.get("view"))
    source = _source(document, choices)
    notes = [_model_note(document, source)]
    check_qt_libraries()
    from tqdm import tqdm

    from ..export import writing

    if "chart" in choices:
        _write_chart(source, output, settings, choices)
    elif choices["worksheet"]:
        writing.export_worksheet(source, output, choices.get("title", ""))
    else:
        with tqdm(unit=" frames", leave=False, delay=0.5) as bar:

            def progress(done: int, total: int) -> None:
                bar.total = total
                bar.update(done - bar.n)

            notes.append(writing.export(source, output, settings, progress))
    typed = {name: given[name] for name in given_flags(given)}
    if source.run.model != document.run.model:
        typed.pop("view", None)
    for name, reason in flags_without_effect(typed, output.suffix.lower(), source.options.name):
        warn(f"{flag_name(name)} has no effect {reason}.")
    note = " ".join(filter(None, notes))
    if as_json:
        print_json({"file": output, "note": note or None})
    else:
        click.echo(f"Wrote {output}. {note}".strip())
