"""From the choices of `moran export` or of `draw`, by name, to what is exported and how."""

import math
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from typing import Any

from moran_engine import MoranError
from moran_engine.files import Document, checked_text

from ..diagram.options import END, Cursor
from ..diagram.request import PictureRequest, RunCache, VisibleRange
from ..views import VIEWS, rereading_words, run_for, unfitting_fields, view_flags, view_from
from .settings import Settings
from .source import ExportSource

LAYER_CHOICES = ("even", "unused", "merged", "marks")


def chosen_settings(choices: Mapping[str, Any]) -> Settings:
    implied: dict[str, Any] = {
        "extent": "visible" if "start" in choices else "moment" if "until" in choices else "whole",
        "step_by": "arrows" if choices.get("steps") else None,
    }
    given = {one.name: choices[one.name] for one in fields(Settings) if one.name in choices}
    # The title goes with the source, where it is checked.
    given.pop("title", None)
    return Settings(**(implied | given))


def chosen_source(
    document: Document, choices: Mapping[str, Any], warn: Callable[..., None]
) -> ExportSource:
    """The saved view, changed by the choices. `warn` is given any warnings."""
    options, cursor = view_from(document.view, document.run)
    warn(*unfitting_fields(document.view, options, document.run))
    layers = {name: choices[name] for name in LAYER_CHOICES if name in choices}
    options = replace(options, name=choices.get("view", options.name), **layers)
    for flag in view_flags().values():
        if flag.keyword in choices:
            options = flag.apply(options, choices[flag.keyword], document.run)
    run = run_for(options, document.run)
    options = options.fitted(run)
    visible = None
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


def model_note(document: Document, source: ExportSource) -> str:
    before, after = document.run, source.run
    if after.model == before.model:
        return ""
    note = f"This view reads the run in {rereading_words(before, after)}"
    if before.types and after.types is None and "BA" in before.types:
        note += " Labels start in order, whatever the order of the types."
    return note
