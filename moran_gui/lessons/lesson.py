"""Lesson files: TOML that holds only data. docs/files.md describes them."""

import contextlib
import io
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import tomli_w

from moran_engine import MoranError, Realisation
from moran_engine.files import load_document
from moran_engine.files.atomic import write_bytes
from moran_engine.files.document import run_fields, run_of
from moran_engine.files.embedded import needs_arrows
from moran_engine.files.schema import check_version, document_schema, validate
from moran_engine.files.table import read_table, write_table
from moran_engine.files.text import decode, read_bytes

from ..charts import CHARTS
from ..diagram.formula import formula_svg
from ..diagram.options import END, Cursor, ViewOptions, view_from
from ..diagram.shot import Shot, Study
from ..diagram.views import VIEWS, run_for
from ..examples import example_paths
from ..paths import RESOURCES
from .facts import Fact, fact_of, filled

LESSON_SUFFIX = ".toml"
FORMAT, FORMAT_VERSION = "moran-animator-lesson", 1
MAX_STEPS = 200


@dataclass(frozen=True)
class Step:
    """A state of the window, and what to say of it. `highlight` is an arrow's index."""

    title: str
    text: str
    formula: str
    run: Realisation
    options: ViewOptions
    cursor: Cursor
    play: bool = False
    highlight: int | None = None
    chart: str | None = None
    knobs: tuple[tuple[str, int], ...] = ()
    question: str = ""
    answer: Fact | None = None


@dataclass(frozen=True)
class Lesson:
    title: str
    steps: tuple[Step, ...]


def _table(required: list[str], **properties: Any) -> dict[str, Any]:
    return {
        "type": "object",
        "required": required,
        "properties": properties,
        "additionalProperties": False,
    }


def _step_schema() -> dict[str, Any]:
    document, text = document_schema(), {"type": "string", "maxLength": 5000}
    shared = document["properties"]
    about_run = {
        name: shared[name] for name in ("model", "types", "made", "seed", "run", "condition")
    }
    knobs = {knob.name: {"type": "integer"} for chart in CHARTS.values() for knob in chart.knobs}
    return {"$defs": document["$defs"]} | _table(
        ["title", "text"],
        title=text,
        text=text,
        formula=text | {"maxLength": 400},
        question=text,
        answer=text,
        example={"enum": list(example_paths())},
        run=_table(["model"], arrows={"type": "string"}, **about_run),
        view=shared["view"],
        play={"type": "boolean"},
        highlight={"type": "integer", "minimum": 1},
        chart={"enum": list(CHARTS)},
        sliders=_table([], **knobs),
    )


@contextlib.contextmanager
def _naming(place: str) -> Iterator[None]:
    try:
        yield
    except MoranError as error:
        raise MoranError(f"{place}: {str(error).rstrip('.')}.") from None


def _run(fields: dict[str, Any], before: Realisation | None) -> Realisation:
    if "example" in fields:
        return load_document(example_paths()[fields["example"]]).run
    if "run" not in fields:
        if before is None:
            raise MoranError("the first step needs a run or an example")
        return before
    about = fields["run"]
    if "arrows" in about:
        return run_of(about, read_table(about["arrows"], int(about["model"]["size"])))
    return run_of({"made": "picked" if "condition" not in about else "conditioned"} | about)


def _step(fields: dict[str, Any], run: Realisation) -> Step:
    options, cursor = view_from(fields.get("view", {}), run.size)
    run, play = run_for(options, run), fields.get("play", False)
    options, chart = options.fitted(run), fields.get("chart")
    shot = Shot(Study(run), replace(options, no_spoilers=False))
    texts = {}
    for name in ("title", "text", "question"):
        with _naming(f"Field {name}"):
            texts[name] = filled(fields.get(name, ""), shot)
    with _naming("Field formula"):
        formula_svg(formula := fields.get("formula", "").strip())
    with _naming("Field answer"):
        if ("question" in fields) != ("answer" in fields):
            raise MoranError("a question and its answer go together")
        answer = fact_of(shot, fields["answer"]) if "answer" in fields else None
    shown, highlight = VIEWS[options.name].axis(shot).shown, fields.get("highlight")
    if highlight and highlight > len(shown):
        raise MoranError(f"Field highlight: the step shows only {len(shown)} arrows")
    if chart and not CHARTS[chart].fits(run.model):
        raise MoranError(f"Field chart: {chart} needs the labelled model")
    if chart:
        # Typesetting now lets the step appear at once later.
        formula_svg(CHARTS[chart].explanation(run.model)[1])
    start = VIEWS[options.name].track(shot).cursor(0, END)
    return Step(
        formula=formula,
        run=run,
        options=options,
        cursor=cursor or (start if play else END),
        play=play,
        highlight=highlight and int(shown[int(highlight) - 1]),
        chart=chart,
        knobs=tuple((name, int(value)) for name, value in fields.get("sliders", {}).items()),
        answer=answer,
        **texts,
    )


def _parsed(text: str) -> dict[str, Any]:
    try:
        fields = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise MoranError(f"This is not valid TOML: {error}") from None
    if fields.get("format") != FORMAT:
        raise MoranError(f'This is not a lesson: it lacks the line format = "{FORMAT}"')
    check_version(fields, FORMAT_VERSION)
    steps = {"type": "array", "minItems": 1, "maxItems": MAX_STEPS}
    header = {
        "format": {},
        "format_version": {"const": FORMAT_VERSION},
        "title": {"type": "string"},
    }
    validate(fields, _table([*header, "step"], step=steps, **header))
    return fields


def read_lesson(text: str) -> Lesson:
    fields, steps, run = _parsed(text), [], None
    schema = _step_schema()
    for number, step in enumerate(fields["step"], 1):
        with _naming(f"Step {number}"):
            validate(step, schema)
            with _naming("Field run"):
                run = _run(step, run)
            steps.append(_step(step, run))
    return Lesson(fields["title"], tuple(steps))


def load_lesson(path: Path) -> Lesson:
    with _naming(path.name):
        return read_lesson(decode(read_bytes(path)))


def shipped_lessons() -> dict[Path, str]:
    """The lessons that come with the program, in order, with their titles."""
    paths = sorted((RESOURCES / "lessons").glob(f"*{LESSON_SUFFIX}"))
    return {path: tomllib.loads(path.read_text("utf-8"))["title"] for path in paths}


def append_step(path: Path, run: Realisation, fields: dict[str, Any]) -> int:
    """Add a step to a lesson file, new or not, and return its number. The rest stays as typed."""
    about = run_fields(run)
    if needs_arrows(run):
        table = io.BytesIO()
        write_table(run.field_arrows, table)
        about["arrows"] = table.getvalue().decode()
    with _naming(path.name):
        header = {"format": FORMAT, "format_version": FORMAT_VERSION, "title": path.stem}
        text = decode(read_bytes(path)) if path.exists() else tomli_w.dumps(header)
        step = tomli_w.dumps({"step": fields | {"run": about}}, multiline_strings=True)
        text = f"{text.rstrip()}\n\n{step.replace('[step]', '[[step]]', 1)}"
        lesson = read_lesson(text)
    write_bytes(path, text.encode())
    return len(lesson.steps)
