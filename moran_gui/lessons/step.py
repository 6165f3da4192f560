"""One step of a lesson, made from its fields: the run, the view, and the texts with their facts."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from moran_engine import MoranError, Realisation
from moran_engine.files import (
    FieldError,
    document_schema,
    load_document,
    model_from,
    read_table,
    run_of,
    table_schema,
)
from moran_engine.models import Model

from ..charts import CHARTS
from ..diagram.fact import Fact
from ..diagram.options import END, Cursor, ViewOptions
from ..diagram.request import PictureRequest, RunCache
from ..examples import example_paths
from ..scene.formula import MAX_FORMULA_LENGTH, formula_svg
from ..scene.markup import unknown_commands
from ..views import VIEWS, run_for, unfitting_fields, view_from, view_schema
from .facts import fact_of, filled

MAX_TEXT_LENGTH = 5000

Fields = dict[str, Any]


@dataclass(frozen=True)
class Step:
    """A state of the window, and what to say of it.

    `highlight` is an arrow's index. `asked` names the fact that is the `answer`. `warnings` name
    the fields that go unused.
    """

    title: str
    text: str
    formula: str
    run: Realisation
    options: ViewOptions
    cursor: Cursor
    play: bool = False
    highlight: int | None = None
    chart: str | None = None
    parameters: tuple[tuple[str, int], ...] = ()
    question: str = ""
    asked: str = ""
    answer: Fact | None = None
    warnings: tuple[str, ...] = ()


def step_schema() -> dict[str, Any]:
    document = document_schema()
    text = {"type": "string", "maxLength": MAX_TEXT_LENGTH}
    shared = document["properties"]
    about_run = {
        name: shared[name] for name in ("model", "types", "made", "seed", "run", "condition")
    }
    parameters = {
        parameter.name: {"type": "integer"}
        for chart in CHARTS.values()
        for parameter in chart.parameters
    }
    return {"$defs": document["$defs"]} | table_schema(
        ["title", "text"],
        title=text,
        text=text,
        formula=text | {"maxLength": MAX_FORMULA_LENGTH},
        question=text,
        answer=text,
        example={"enum": list(example_paths())},
        run=table_schema(["model"], arrows={"type": "string"}, **about_run),
        view=view_schema(),
        play={"type": "boolean"},
        highlight={"type": "integer", "minimum": 1},
        chart={"enum": list(CHARTS)},
        sliders=table_schema([], **parameters),
    )


@contextlib.contextmanager
def in_field(name: str) -> Iterator[None]:
    try:
        yield
    except MoranError as error:
        raise FieldError([name], str(error)) from None


def has_own_run(fields: Fields) -> bool:
    return "example" in fields or "run" in fields


def model_of(fields: Fields) -> Model:
    """The model of a step that has its own run."""
    if "example" in fields:
        return load_document(example_paths()[fields["example"]]).run.model
    with in_field("run"):
        return model_from(fields["run"]["model"])


def own_run(fields: Fields) -> tuple[Realisation, list[str]]:
    """The run of a step that has its own, and warnings of what went unused."""
    if "example" in fields:
        unused = (
            ["Field run is not used, since the step has an example."] if "run" in fields else []
        )
        return load_document(example_paths()[fields["example"]]).run, unused
    about = fields["run"]
    with in_field("run"):
        if "arrows" not in about:
            # The author chose the seed, so the run is no fair draw.
            made = "conditioned" if about.get("condition") else "picked"
            return run_of({"made": made} | about, None)
        table = read_table(about["arrows"], model_from(about["model"]).size)
        run, warnings = run_of(about, table.arrows)
    return run, [*table.warnings, *warnings]


def _slider_warnings(fields: Fields, model: Model) -> Iterator[str]:
    parameters = (
        {parameter.name: parameter for parameter in CHARTS[fields["chart"]].parameters}
        if "chart" in fields
        else {}
    )
    for name, value in fields.get("sliders", {}).items():
        if name not in parameters:
            yield f"Field sliders.{name} is not used, since the step has no chart with it."
        elif (nearest := parameters[name].value(model, {name: value})) != value:
            yield f"Field sliders.{name} is out of the slider's range, and counts as {nearest}."


def _warnings(fields: Fields, options: ViewOptions, run: Realisation) -> Iterator[str]:
    yield from unfitting_fields(fields.get("view", {}), options, run)
    yield from _slider_warnings(fields, run.model)
    for name in ("title", "text", "question"):
        if commands := unknown_commands(fields.get(name, "")):
            yield f"Field {name}: {commands[0]} is shown as typed; only a formula can typeset it."


def _check_chart(name: str, model: Model) -> None:
    with in_field("chart"):
        CHARTS[name].check_fits(model)
    # Typesetting now lets the chart appear at once.
    formula_svg(CHARTS[name].explanation(model)[1])


def _highlighted_arrow(fields: Fields, request: PictureRequest) -> int | None:
    if "highlight" not in fields:
        return None
    shown = VIEWS[request.options.name].axis(request).shown
    if fields["highlight"] > len(shown):
        raise FieldError(["highlight"], f"the step shows only {len(shown)} arrows")
    return int(shown[int(fields["highlight"]) - 1])


def make_step(fields: Fields, run: Realisation, run_warnings: list[str]) -> Step:
    """The step for fields that the schema has passed."""
    saved_options, cursor = view_from(fields.get("view", {}), run)
    run = run_for(saved_options, run)
    options = saved_options.fitted(run)
    request = PictureRequest(RunCache(run), replace(options, no_spoilers=False))
    texts = {}
    for name in ("title", "text", "question"):
        with in_field(name):
            texts[name] = filled(fields.get(name, ""), request)
    with in_field("formula"):
        formula_svg(formula := fields.get("formula", "").strip())
    with in_field("answer"):
        answer = fact_of(request, fields["answer"]) if "answer" in fields else None
    if "chart" in fields:
        _check_chart(fields["chart"], run.model)
    play = fields.get("play", False)
    if cursor is None:
        cursor = VIEWS[options.name].playback_path(request).cursor(0, END) if play else END
    step = Step(
        formula=formula,
        run=run,
        options=options,
        cursor=cursor,
        play=play,
        highlight=_highlighted_arrow(fields, request),
        chart=fields.get("chart"),
        parameters=tuple((name, int(value)) for name, value in fields.get("sliders", {}).items()),
        asked=fields.get("answer", ""),
        answer=answer,
        warnings=(*run_warnings, *_warnings(fields, saved_options, run)),
        **texts,
    )
    request.cache.forget()
    return step
