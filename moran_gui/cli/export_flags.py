"""Which flags of `moran export` have an effect on which output."""

from collections.abc import Collection, Iterator
from typing import Any

from ..charts import CHARTS
from ..export.settings import FILMS, PICTURES, TREES
from ..views import VIEWS

_LAYERS = {"even", "unused", "merged", "marks"}
_VIEW_FLAGS = {"shift": ("cyclic",), "sample": ("asg", "genealogy"), "draws": ("construction",)}
_STRETCH = {"extent", "start", "until"}
_OF_VIEW = {"view", *_LAYERS, *_VIEW_FLAGS}
_OF_PAGE = {"title", "style", "legend", "caption"}
_OF_FORMAT = {
    ".png": {"dpi", "pixels", "transparent"},
    ".svg": {"transparent"},
    ".tex": {"standalone"},
    ".tikz": {"standalone"},
}


def _of_picture(suffix: str) -> set[str]:
    if suffix not in PICTURES:
        return set()
    return {*_OF_PAGE, "width_cm", "height_cm", *_OF_FORMAT.get(suffix, ())}


def _of_output(given: dict[str, Any], suffix: str) -> tuple[Collection[str], str]:
    """The flags that an output reads, and the words for that output."""
    if "chart" in given:
        return {"chart", "runs", "log", *_of_picture(suffix)}, f"a chart as {suffix}"
    if given.get("worksheet"):
        return {"worksheet", "title"}, "a worksheet"
    if suffix in PICTURES:
        flags = {*_OF_VIEW, *_STRETCH, *_of_picture(suffix)}
    elif suffix in FILMS:
        flags = {*_OF_VIEW, *_STRETCH, *_OF_PAGE, "seconds", "film_size"}
    elif suffix in TREES:
        flags = {"sample"}
    elif suffix == ".moran":
        flags = {*_OF_VIEW, "until", "title"}
    else:
        flags = set()
    return flags, f"a {suffix} file"


def _reason_in_view(name: str, given: dict[str, Any], view_name: str) -> str | None:
    view = VIEWS[view_name]
    if (
        view_name not in _VIEW_FLAGS.get(name, (view_name,))
        or name in view.fixed_layers
        or (name in ("start", "until") and not view.shows_run)
    ):
        return f"in the {view_name} view"
    extent = given.get("extent")
    if (name == "start" and extent in ("whole", "moment")) or (name, extent) == ("until", "whole"):
        return f"with --extent {extent}"
    if (name, extent) == ("extent", "visible") and not {"start", "until"} & given.keys():
        return "on the start of the picture without --from"
    return None


def _reason_in_chart(name: str, chart_name: str) -> str | None:
    chart = CHARTS[chart_name]
    counts_runs = chart.source not in ("", "run")
    if (name == "runs" and not counts_runs) or (name == "log" and not chart.has_tails):
        return f"on the chart {chart_name}"
    return None


def flags_without_effect(
    given: dict[str, Any], suffix: str, view_name: str
) -> Iterator[tuple[str, str]]:
    """Each given flag that changes nothing, with the words that follow "has no effect"."""
    read, output = _of_output(given, suffix)
    for name in given:
        reason = None
        if name not in read:
            reason = f"on {output}"
        elif name == "dpi" and "pixels" in given:
            reason = "beside --pixels"
        elif "chart" in given:
            reason = _reason_in_chart(name, given["chart"])
        elif suffix in PICTURES or suffix in FILMS:
            reason = _reason_in_view(name, given, view_name)
        if reason:
            yield name, reason
