"""The export command."""

import math
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import click

from moran_engine import MoranError
from moran_engine.checks import MAX_RUNS, positions_within, whole_number
from moran_engine.files.document import Document
from moran_engine.tracing import checked_sample
from moran_engine.transforms import checked_shift

from ..charts import CHARTS
from ..charts.findings import Request
from ..charts.survey import survey
from ..diagram.options import END, Cursor, view_from
from ..diagram.shot import Shot, Study, Window
from ..diagram.style import EXPORT_STYLES
from ..diagram.views import VIEWS, run_for
from ..export.settings import EXTENTS, Settings
from ..export.subject import Subject
from .arguments import (
    NUMBER,
    PATH,
    POSITIONS,
    SIZE,
    WHOLE,
    ModelFlags,
    json_option,
    model_options,
    opened,
    output_option,
)
from .display import check_qt_libraries
from .output import print_json


def _subject(document: Document, choices: dict[str, Any]) -> Subject:
    """The saved view, changed by the flags."""
    options, cursor = view_from(document.view, document.run.size)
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
    options, window = options.fitted(run), None
    axis = VIEWS[options.name].axis(Shot(Study(run), options))
    start, until = choices.get("start", 0.0), choices.get("until", math.inf)
    if not 0 <= start < until:
        raise MoranError("Times start at 0, and --from must lie before --until.")
    if "until" in choices:
        cursor = Cursor(axis.moment_at_time(until), (cursor or END).stage)
    if "start" in choices or "until" in choices:
        top, bottom = (axis.level_at(axis.moment_at_time(time)) for time in (start, until))
        if bottom <= top:
            raise MoranError(f"The run is over before time {start:g}.")
        window = Window(top, bottom - top)
    title = choices.get("title", document.title)
    return Subject(run, options, cursor or END, window, title, document.notes)


def _write_chart(
    subject: Subject, output: Path, settings: Settings, choices: dict[str, Any]
) -> None:
    from ..export.writing import chart_stamp, export_chart

    chart, run = CHARTS[choices["chart"]], subject.run
    if not chart.fits(run.model):
        raise MoranError(f"The chart {chart.name} needs the labelled model.")
    runs = whole_number(choices["runs"], "The number of runs", 1, MAX_RUNS)
    findings = survey(run.model, run.seed or 0, runs, chart.source)
    figure = chart.build(Request(findings, settings.look, run, choices["log"]))
    export_chart(figure, output, settings, chart_stamp(chart, findings.tally))


@click.command()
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
    data      .csv .moran .nwk .trees
    """
    choices = {name: value for name, value in given.items() if value is not None}
    choices.setdefault(
        "extent", "visible" if "start" in choices else "moment" if "until" in choices else "whole"
    )
    settings = Settings(**{f.name: choices[f.name] for f in fields(Settings) if f.name in choices})
    document = opened(file, flags)
    subject, notes = _subject(document, choices), []
    if subject.run.model != document.run.model:
        notes.append(f"This view reads the same arrows in the {subject.run.model.name} model.")
    check_qt_libraries()
    from tqdm import tqdm

    from ..export import writing

    if "chart" in choices:
        _write_chart(subject, output, settings, choices)
    elif choices["worksheet"]:
        writing.export_worksheet(subject, output)
    else:
        with tqdm(unit=" frames", leave=False, delay=0.5) as bar:

            def progress(done: int, total: int) -> None:
                bar.total = total
                bar.update(done - bar.n)

            notes.append(writing.export(subject, output, settings, progress))
    note = " ".join(filter(None, notes))
    if as_json:
        print_json({"file": str(output), "note": note or None})
    else:
        click.echo(f"Wrote {output}. {note}".strip())
