"""The fields that a lesson file may have. docs/files.md explains each."""

import contextlib
from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import Any

from moran_engine import MoranError
from moran_engine.files import FieldError, document_schema, table_schema

from ..charts import CHARTS
from ..diagram.details import Detail
from ..examples import example_paths
from ..scene.formula import MAX_FORMULA_LENGTH
from ..views import view_schema

FORMAT, FORMAT_VERSION = "moran-animator-lesson", 2
MAX_TEXT_LENGTH = 5000
MAX_CHOICES, MAX_MISTAKES, MAX_TERMS, MAX_CHANGES = 8, 20, 200, 3

Fields = dict[str, Any]

_TEXT = {"type": "string", "maxLength": MAX_TEXT_LENGTH}
_ANSWER = {"type": ["string", "number"], "maxLength": MAX_TEXT_LENGTH}
_SWITCH = {"type": "boolean"}
_TOLERANCE = {"type": "number", "minimum": 1e-9, "maximum": 0.5}


class Controls(StrEnum):
    """The parts of the window that a step can offer."""

    PLAYBACK = "playback"
    VIEW = "view"
    EDITING = "editing"
    ZOOM = "zoom"
    VIEWS = "views"
    MODEL = "model"
    CHART = "chart"


CONTROL_WORDS = {
    Controls.PLAYBACK: "play, step and the timeline",
    Controls.VIEW: "the view's own controls",
    Controls.EDITING: "editing",
    Controls.ZOOM: "zooming",
    Controls.VIEWS: "new run, and the other views",
    Controls.MODEL: "the model's parameters",
    Controls.CHART: "a chart's sliders, and clicks on its bars",
}


class Means(StrEnum):
    """What a challenge lets the student change."""

    ADD = "add"
    DELETE = "delete"
    FLIP = "flip"
    SELECTION = "selection"
    K = "k"
    SHIFT = "shift"
    SAMPLE = "sample"

    @property
    def edits(self) -> bool:
        return self in (Means.ADD, Means.DELETE, Means.FLIP)


@contextlib.contextmanager
def in_field(name: str) -> Iterator[None]:
    try:
        yield
    except MoranError as error:
        raise FieldError([name], str(error)) from None


def _choice_of(names: Iterable[str]) -> Fields:
    return {"enum": [str(name) for name in names]}


def _list_of(item: Fields, most: int = 100, least: int = 0) -> Fields:
    return {"type": "array", "items": item, "minItems": least, "maxItems": most}


def _table_of(value: Fields) -> Fields:
    return {"type": "object", "additionalProperties": value}


def _run_schema() -> Fields:
    shared = document_schema()["properties"]
    names = ("model", "types", "made", "seed", "run", "condition", "duration")
    about = {name: shared[name] for name in names}
    return table_schema(["model"], arrows={"type": "string"}, **about)


def header_schema() -> Fields:
    return table_schema(
        ["format", "format_version", "title", "step"],
        format={"const": FORMAT},
        format_version={"type": "integer", "minimum": 1},
        title=_TEXT,
        goal=_TEXT,
        recap=_TEXT,
        tolerance=_TOLERANCE,
        terms=_table_of(_TEXT),
        runs=_table_of({"type": "object"}),
        step={"type": "array", "minItems": 1, "items": {"type": "object"}},
    )


def step_schema() -> Fields:
    parameters = {
        parameter.name: {"type": "integer"}
        for chart in CHARTS.values()
        for parameter in chart.parameters
    }
    picture = {
        "view": view_schema(),
        "play": _SWITCH,
        "until": {"type": "number", "minimum": 0, "maximum": 1},
        "highlight": {"type": "integer", "minimum": 1},
        "chart": _choice_of(CHARTS),
        "sliders": table_schema([], **parameters),
        "plot": {"type": "integer", "minimum": 1, "maximum": 4},
        "with_diagram": _SWITCH,
        "show": _list_of(_choice_of(Detail)),
        "formula": _TEXT | {"maxLength": MAX_FORMULA_LENGTH},
    }
    challenge = table_schema(
        ["task", "by", "reach"],
        task=_TEXT,
        by=_choice_of(Means),
        reach=_table_of(_ANSWER),
        changes={"type": "integer", "minimum": 1, "maximum": MAX_CHANGES},
    )
    return {"$defs": document_schema()["$defs"]} | table_schema(
        ["title", "text"],
        title=_TEXT,
        text=_TEXT,
        example=_choice_of(example_paths()),
        run=_run_schema(),
        **picture,
        controls=_list_of(_choice_of(Controls)),
        speed={"type": "number", "minimum": 0.125, "maximum": 32},
        question=_TEXT,
        answer=_ANSWER,
        choices=_list_of(_ANSWER, MAX_CHOICES, 2),
        guess=_SWITCH,
        tolerance=_TOLERANCE,
        hint=_TEXT,
        mistake=_list_of(
            table_schema(["answer", "hint"], answer=_ANSWER, hint=_TEXT), MAX_MISTAKES
        ),
        because=_TEXT,
        reveal=table_schema([], **picture),
        challenge=challenge,
        collect=_SWITCH,
    )
