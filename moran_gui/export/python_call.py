"""Python code that draws what the export dialog shows."""

import json
from dataclasses import replace
from typing import Any, NamedTuple

from moran_engine import MoranError, Realisation, simulate
from moran_engine.files import Document
from moran_engine.models import Model, make_model
from moran_engine.origin import Made
from moran_engine.simulation import is_quick

from ..diagram.options import ViewOptions
from ..views import VIEWS
from .choices import LAYER_CHOICES, chosen_settings, chosen_source
from .formats.base import Format
from .formats.svg import svg
from .keywords import SETTING_OF, DrawKeywords, checked_keywords
from .picture_pages import picture_pages
from .settings import Metadata, Settings
from .source import ExportSource

_LONGEST_LINE = 88
_KEYWORD_OF = {setting: keyword for keyword, setting in SETTING_OF.items()}


class PythonCall(NamedTuple):
    """`reads` is the file of the run, if its seed and the keywords can't give this picture."""

    code: str
    reads: str | None
    is_exact: bool

    @property
    def advice(self) -> str:
        first = "Paste it into a notebook."
        if self.reads:
            first = f"It reads {self.reads}, so save the run under that name, with File, Save as."
        return first + " It draws the visible times to their end." * (not self.is_exact)


def _literal(value: object) -> str:
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    return repr(value)


def _call(start: str, first: list[str], keywords: dict[str, Any]) -> str:
    parts = [*first, *(f"{name}={_literal(value)}" for name, value in keywords.items())]
    line = f"{start}({', '.join(parts)})"
    if len(line) <= _LONGEST_LINE:
        return line
    return "\n".join([f"{start}(", *(f"    {part}," for part in parts), ")"])


def _model_keywords(model: Model) -> dict[str, Any]:
    """Without the types, if k implies them."""
    brief = {name: value for name, value in model.stated_values.items() if name != "types"}
    return brief if make_model(model.name, **brief) == model else model.stated_values


def _recipe(run: Realisation) -> dict[str, Any] | None:
    """The keywords with which `simulate` gives these events, if there are any."""
    origin = run.origin
    if origin.seed is None or origin.how.by_hand:
        return None
    recipe: dict[str, Any] = {"seed": origin.seed, "run": origin.run}
    if origin.condition:
        recipe |= vars(origin.condition) | {"short": origin.how == Made.PICKED or None}
    recipe["duration"] = run.chosen_duration
    recipe = {name: value for name, value in recipe.items() if value is not None}
    if not is_quick(run.model, run.chosen_duration):
        return recipe if origin.follows_stream else None
    try:
        again = simulate(run.model, **recipe)
    except MoranError:
        return None
    return recipe if (again.events, again.types) == (run.events, run.types) else None


def _page_keywords(source: ExportSource, chosen: Format, settings: Settings) -> dict[str, Any]:
    read = (chosen.reads | {"extent"}) - {"title", "time", "true_time"}
    keywords = {
        _KEYWORD_OF.get(name, name): value
        for name, value in vars(settings).items()
        if name in read and value != getattr(Settings(), name)
    }
    if settings.extent == "visible" and source.visible:
        axis = VIEWS[source.options.name].axis(source.request(settings))
        edges = source.visible.top, source.visible.bottom
        keywords["start"], keywords["until"] = (axis.time_at(axis.moment_at(at)) for at in edges)
    return keywords


def _view_keywords(source: ExportSource) -> dict[str, Any]:
    options, view = source.options, VIEWS[source.options.name]
    layers = {
        name: getattr(options, name)
        for name in LAYER_CHOICES
        if name not in view.fixed_layers and getattr(options, name) != getattr(ViewOptions, name)
    }
    time = {"time": "right"} if options.time_right else {}
    return {"view": options.name, **source.flag_values, **layers, **time}


def _looks_alike(
    source: ExportSource, settings: Settings, document: Document, keywords: dict[str, Any]
) -> bool:
    """Whether the document, drawn with these keywords, is the same picture."""

    def drawn(one: ExportSource, page: Settings) -> bytes:
        page = replace(page, step_by=None)
        return svg(picture_pages(one.as_set(page), page).last, page, Metadata("", ""))

    choices = checked_keywords(keywords, DrawKeywords)
    if "k" in choices:
        document = replace(document, view=document.view | {"k": choices["k"]})
    again = chosen_source(document, choices, lambda *_: None)
    return drawn(again, chosen_settings(choices)) == drawn(source, settings)


def python_call(source: ExportSource, chosen: Format, settings: Settings, stem: str) -> PythonCall:
    """The code writes a file named `stem`, in the format that is `chosen`."""
    source, model = source.as_set(settings), source.run.model
    keywords = _view_keywords(source) | _page_keywords(source, chosen, settings)
    if source.title:
        keywords["title"] = source.title
    run, kind = source.run, type(model).__name__
    is_part = settings.extent == "visible"
    is_exact = not is_part or _looks_alike(source, settings, source.document, keywords)
    # A caption says of a run that was picked what `simulate` can't know.
    says_more = settings.caption and run.origin.how == Made.PICKED and not run.origin.condition
    recipe = None if says_more else _recipe(run)
    if recipe and _looks_alike(source, settings, Document(run), keywords):
        reads, lines = None, [f"from moran_engine import {kind}, simulate"]
        making = [
            _call(f"model = {kind}", [], _model_keywords(model)),
            *["# This run was picked, and is not typical."] * (run.origin.how == Made.PICKED),
            _call("run = simulate", ["model"], recipe),
        ]
    else:
        reads, lines = f"{stem}.moran", []
        making = [f"run = {_literal(reads)}"]
    lines += ["from moran_gui import draw", "", *making, _call("picture = draw", ["run"], keywords)]
    lines += [f"picture.save({_literal(stem + chosen.suffixes[0])})", "picture", ""]
    return PythonCall("\n".join(lines), reads, is_exact)
