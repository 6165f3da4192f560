"""Which flags of `moran export` have an effect on which output."""

from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from ..charts import CHARTS
from ..charts.statistics import Source
from ..export.choices import LAYER_CHOICES
from ..export.formats.base import CHART_SETTINGS, Format, TreeFormat
from ..export.formats.registry import format_of
from ..views import SAMPLE_FLAG, View, view_flags

_STRETCH = {"extent", "start", "until"}


def _read_by(output: Format, given: dict[str, Any]) -> Collection[str]:
    """The flags that an output reads."""
    if "chart" in given:
        drawn = CHART_SETTINGS if output.reads else ()
        return {"chart", "runs", "log", "sliders", *drawn, *output.reads} - {"time", "step_by"}
    if given.get("worksheet"):
        return {"worksheet", "title"}
    flags = set(output.reads) | ({"steps"} if "step_by" in output.reads else set())
    if output.shows_view:
        flags |= {"view", *LAYER_CHOICES, *(one.keyword for one in view_flags().values())}
    if output.shows_stretch:
        flags |= _STRETCH
    if isinstance(output, TreeFormat):
        flags.add(SAMPLE_FLAG.keyword)
    return flags


def _output_words(path: Path, given: dict[str, Any]) -> str:
    if "chart" in given:
        return f"a chart as {path.suffix.lower()}"
    return "a worksheet" if given.get("worksheet") else f"a {path.suffix.lower()} file"


def _reason_in_view(name: str, given: dict[str, Any], view: View) -> str | None:
    of_other_views = [flag.keyword for flag in view_flags().values() if flag not in view.flags]
    needs_time = name in ("start", "until")
    if name in (*of_other_views, *view.fixed_layers) or (needs_time and not view.shows_run):
        return f"in the {view.name} view"
    extent = given.get("extent")
    if (name == "start" and extent in ("whole", "moment")) or (name, extent) == ("until", "whole"):
        return f"with --extent {extent}"
    if (name, extent) == ("extent", "visible") and not {"start", "until"} & given.keys():
        return "on the start of the picture without --from"
    return None


def _reason_in_chart(name: str, chart_name: str) -> str | None:
    chart = CHARTS[chart_name]
    counted_only = name in ("runs", "this_run") and not chart.source.counts_runs
    one_only = (name == "verdict" and chart.source is Source.RUN) or (
        name == "plot" and chart.plots == 1
    )
    if counted_only or one_only or (name == "log" and not chart.has_tails):
        return f"on the chart {chart_name}"
    return None


def flags_without_effect(
    given: dict[str, Any], path: Path, view: View
) -> Iterator[tuple[str, str]]:
    """Each given flag that changes nothing, with the words that follow "has no effect"."""
    output = format_of(path)
    read = _read_by(output, given)
    for name in given:
        reason = None
        if name not in read:
            reason = f"on {_output_words(path, given)}"
        elif name == "transparent" and not output.paints_white and given.get("style") != "dark":
            reason = "on a light figure in this format, which never has a background"
        elif name == "dpi" and "pixels" in given:
            reason = "beside --pixels"
        elif name == "page_size" and {"width_cm", "height_cm"} <= given.keys():
            reason = "beside --width and --height"
        elif "chart" in given:
            reason = _reason_in_chart(name, given["chart"])
        elif output.shows_stretch:
            reason = _reason_in_view(name, given, view)
        if reason:
            yield name, reason
