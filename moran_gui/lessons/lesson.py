"""Reading lesson files: TOML that holds only data. docs/files.md describes them."""

import contextlib
import threading
from collections.abc import Iterator
from pathlib import Path

from moran_engine import MoranError, Realisation
from moran_engine.checks import MAX_REALISATION_SIZE, size_within
from moran_engine.errors import quoted
from moran_engine.files import (
    FieldError,
    check_size,
    check_version,
    lesson_text,
    read_bytes,
    respelled,
    validate,
    with_plain_line_ends,
)
from moran_engine.models import Model
from moran_engine.simulation import is_quick

from ..charts import CHARTS
from ..scene.formula import check_formula
from .facts import check_fact_names
from .links import Terms
from .question import check_stated
from .schema import FORMAT, FORMAT_VERSION, MAX_TERMS, Fields, header_schema, in_field, step_schema
from .step import Step, has_own_run, make_step, model_of, own_run, text_warnings, texts_of
from .syntax import StepLines, parse_toml

MAX_STEPS = 200
MAX_LESSON_BYTES = 1024**3


def _header_fields(text: str, lines: StepLines) -> Fields:
    schema = header_schema()
    fields = parse_toml(text)
    check_size(fields)
    fields = dict(respelled(fields, schema))
    if fields.get("format") != FORMAT:
        raise MoranError(f'This is not a lesson: it lacks the line format = "{FORMAT}".')
    check_version(fields, FORMAT_VERSION)
    if "step" not in fields:
        raise MoranError("The lesson has no step. Each one starts with the line [[step]].")
    validate(fields, schema)
    if len(fields["step"]) > MAX_STEPS:
        raise MoranError(
            f"Line {lines.line(MAX_STEPS) or 1}: the lesson has {len(fields['step']):,} steps, "
            f"past the limit of {MAX_STEPS}. Split it into several lessons."
        )
    if len(fields.get("terms", ())) > MAX_TERMS:
        raise FieldError(["terms"], f"it is past the limit of {MAX_TERMS} entries")
    return fields


def _check_without_run(fields: Fields) -> None:
    for name, text in texts_of(fields):
        with in_field(name):
            check_fact_names(text)
    with in_field("formula"):
        check_formula(fields.get("formula", "").strip())
    with in_field("reveal"):
        check_formula(fields.get("reveal", {}).get("formula", "").strip())
    with in_field("answer"):
        if ("question" in fields) != ("answer" in fields):
            raise MoranError("a question and its answer go together")
        if "answer" in fields and "choices" not in fields:
            check_stated(fields["answer"])
    tasks = [name for name in ("question", "challenge", "collect") if fields.get(name)]
    if len(tasks) > 1:
        raise FieldError([tasks[1]], f"the step has a {tasks[0]} already; give each its own step")
    chart = CHARTS.get(fields.get("chart", ""))
    if fields.get("collect") and not (chart and chart.source.counts_runs):
        raise FieldError(["collect"], 'it needs a chart that counts runs, such as "ancestor"')


def _with_named_run(fields: Fields, runs: Fields) -> Fields:
    """A step may name one of the lesson's runs, in place of giving its own."""
    for key, name in fields.items():
        if key.casefold() == "run" and isinstance(name, str):
            known = respelled(name, {"enum": list(runs)}) if name not in runs else name
            if known not in runs:
                raise FieldError(["run"], f"the lesson's table runs has no {quoted(name)}")
            return fields | {key: runs[known]}
    return fields


class Lesson:
    """A lesson's title and steps. A step is made when asked for, so one run is held at a time.

    Reading checks all that needs no run. Steps count from 0.
    """

    def __init__(self, text: str, file_name: str = "") -> None:
        self._prefix = f"{file_name}: " if file_name else ""
        self._lock = threading.Lock()
        self._last_run: tuple[int, Realisation, list[str]] | None = None
        self._last_step: tuple[int, Step] | None = None
        self._fields: list[Fields] = []
        # For each step, the step whose run it shows, and that run's model.
        self._sources: list[tuple[int, Model]] = []
        self.text = text = with_plain_line_ends(text)
        self._lines = StepLines(text)
        with naming(self._prefix):
            header = _header_fields(text, self._lines)
        self.title: str = header["title"]
        self.goal: str = header.get("goal", "")
        self.recap: str = header.get("recap", "")
        self.terms = Terms(header.get("terms", {}), header["format_version"] > 1)
        self._tolerance = {"tolerance": header["tolerance"]} if "tolerance" in header else {}
        schema = step_schema()
        for index, fields in enumerate(header["step"]):
            with self._in_step(index):
                whole = respelled(_with_named_run(fields, header.get("runs", {})), schema)
                self._add(self._tolerance | whole, schema)

    def _add(self, fields: Fields, schema: Fields) -> None:
        validate(fields, schema)
        _check_without_run(fields)
        if has_own_run(fields):
            model = model_of(fields)
            with in_field("run"):
                size_within(model.size, MAX_REALISATION_SIZE, "a realisation")
            self._sources.append((len(self._fields), model))
        elif self._sources:
            self._sources.append(self._sources[-1])
        else:
            raise FieldError(["run"], "the first step needs a run or an example")
        self._fields.append(fields)

    def _place(self, index: int, field: str = "") -> str:
        line = self._lines.line(index, field)
        return f"{self._prefix}{f'Line {line}, ' if line else ''}Step {index + 1}: "

    @contextlib.contextmanager
    def _in_step(self, index: int) -> Iterator[None]:
        try:
            yield
        except MoranError as error:
            field = str(error.path[0]) if isinstance(error, FieldError) and error.path else ""
            raise MoranError(self._place(index, field) + str(error)) from None

    def __len__(self) -> int:
        return len(self._fields)

    def model(self, index: int) -> Model:
        """The model of a step's run, before its view reads it in any other."""
        return self._sources[index][1]

    def _run(self, index: int) -> tuple[Realisation, list[str]]:
        source = self._sources[index][0]
        if self._last_run is None or self._last_run[0] != source:
            self._last_run = None
            with self._in_step(source):
                self._last_run = (source, *own_run(self._fields[source]))
        return self._last_run[1], self._last_run[2] if source == index else []

    def step(self, index: int) -> Step:
        """May raise `MoranError`, if the step asks for something that its run doesn't have."""
        with self._lock:
            if self._last_step is None or self._last_step[0] != index:
                self._last_step = None
                run, warnings = self._run(index)
                with self._in_step(index):
                    self._last_step = (
                        index,
                        make_step(self._fields[index], run, warnings, self.terms),
                    )
            return self._last_step[1]

    def warnings(self, index: int) -> list[str]:
        """Those of one step, and with the first those of the lesson. It tries any challenge."""
        step, texts = self.step(index), {"goal": self.goal, "recap": self.recap}
        of_step = list(step.warnings)
        if step.challenge and step.challenge.solution() is None:
            of_step.append("Field challenge: no way to meet it was found.")
        of_lesson = [one for pair in texts.items() for one in text_warnings(*pair, self.terms)]
        of_lesson += [
            f"Field {name}: a fact is shown as typed, since only a step has a run."
            for name, text in texts.items()
            if "{{" in text
        ]
        return [
            *(self._prefix + warning for warning in of_lesson if index == 0),
            *(self._place(index) + warning for warning in of_step),
        ]

    def check_quick_steps(self) -> None:
        """Make each step that takes no time, so that its faults show on opening."""
        for index in range(len(self)):
            if is_quick(self.model(index)):
                self.step(index)


@contextlib.contextmanager
def naming(prefix: str) -> Iterator[None]:
    try:
        yield
    except MoranError as error:
        raise MoranError(f"{prefix}{error}") from None


def read_lesson(text: str, file_name: str = "") -> Lesson:
    lesson = Lesson(text, file_name)
    lesson.check_quick_steps()
    return lesson


def load_lesson(path: Path) -> Lesson:
    with naming(f"{path.name}: "):
        text = lesson_text(read_bytes(path, MAX_LESSON_BYTES))
    return read_lesson(text, path.name)
