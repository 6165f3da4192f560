"""Lesson files: TOML that holds only data. docs/files.md describes them."""

import contextlib
import io
import threading
import tomllib
from collections.abc import Iterator
from pathlib import Path

import tomli_w

from moran_engine import MoranError, Realisation
from moran_engine.checks import MAX_REALISATION_SIZE, size_within
from moran_engine.files import (
    LESSON_SUFFIX,
    FieldError,
    check_size,
    check_version,
    decode,
    is_unicode,
    needs_arrows,
    read_bytes,
    respelled,
    run_fields,
    table_schema,
    validate,
    with_plain_line_ends,
    write_bytes,
    write_table,
)
from moran_engine.models import Model
from moran_engine.simulation import is_quick

from ..paths import RESOURCES
from ..scene.formula import check_formula
from .facts import check_fact_names, parse_query
from .step import (
    MAX_TEXT_LENGTH,
    Fields,
    Step,
    has_own_run,
    in_field,
    make_step,
    model_of,
    own_run,
    step_schema,
)
from .syntax import StepLines, parse_toml

FORMAT, FORMAT_VERSION = "moran-animator-lesson", 1
MAX_STEPS = 200
MAX_LESSON_BYTES = 1024**3


def _header_fields(text: str, lines: StepLines) -> Fields:
    schema = table_schema(
        ["format", "format_version", "title", "step"],
        format={"const": FORMAT},
        format_version={"const": FORMAT_VERSION},
        title={"type": "string", "maxLength": MAX_TEXT_LENGTH},
        step={"type": "array", "minItems": 1},
    )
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
    return fields


def _check_without_run(fields: Fields) -> None:
    for name in ("title", "text", "question"):
        with in_field(name):
            check_fact_names(fields.get(name, ""))
    with in_field("formula"):
        check_formula(fields.get("formula", "").strip())
    with in_field("answer"):
        if ("question" in fields) != ("answer" in fields):
            raise MoranError("a question and its answer go together")
        if "answer" in fields:
            parse_query(fields["answer"])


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
        text = with_plain_line_ends(text)
        self._lines = StepLines(text)
        with _naming(self._prefix):
            header = _header_fields(text, self._lines)
        self.title: str = header["title"]
        schema = step_schema()
        for index, fields in enumerate(header["step"]):
            with self._in_step(index):
                self._add(respelled(fields, schema), schema)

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
                    self._last_step = index, make_step(self._fields[index], run, warnings)
            return self._last_step[1]

    def warnings(self, index: int) -> list[str]:
        return [self._place(index) + warning for warning in self.step(index).warnings]

    def check_quick_steps(self) -> None:
        """Make each step that takes no time, so that its faults show on opening."""
        for index in range(len(self)):
            if is_quick(self.model(index)):
                self.step(index)


@contextlib.contextmanager
def _naming(prefix: str) -> Iterator[None]:
    try:
        yield
    except MoranError as error:
        raise MoranError(f"{prefix}{error}") from None


def read_lesson(text: str, file_name: str = "") -> Lesson:
    lesson = Lesson(text, file_name)
    lesson.check_quick_steps()
    return lesson


def load_lesson(path: Path) -> Lesson:
    with _naming(f"{path.name}: "):
        text = decode(read_bytes(path, MAX_LESSON_BYTES))
    return read_lesson(text, path.name)


def shipped_lessons() -> dict[Path, str]:
    """The lessons that come with the program, in order, with their titles."""
    paths = sorted((RESOURCES / "lessons").glob(f"*{LESSON_SUFFIX}"))
    return {path: tomllib.loads(path.read_text("utf-8"))["title"] for path in paths}


def _text_to_add_to(path: Path) -> str:
    if not path.exists():
        return tomli_w.dumps(
            {"format": FORMAT, "format_version": FORMAT_VERSION, "title": path.stem}
        )
    data = read_bytes(path, MAX_LESSON_BYTES)
    if not is_unicode(data):
        raise MoranError(
            "It is not in the UTF-8 encoding, and writing to it could garble its letters. "
            "Save it again as UTF-8 first."
        )
    return decode(data)


def append_step(path: Path, run: Realisation, fields: Fields) -> int:
    """Add a step to a lesson file, new or not, and return its number. The rest stays as typed."""
    about = run_fields(run)
    if needs_arrows(run):
        table = io.BytesIO()
        write_table(run.field_arrows, table)
        about["arrows"] = table.getvalue().decode()
    step = tomli_w.dumps({"step": fields | {"run": about}}, multiline_strings=True)
    with _naming(f"{path.name}: "):
        before = _text_to_add_to(path)
        line_end = "\r\n" if "\r\n" in before else "\n"
        added = "\n\n" + step.replace("[step]", "[[step]]", 1)
        text = before.rstrip() + added.replace("\n", line_end)
        if len(data := text.encode(errors="replace")) > MAX_LESSON_BYTES:
            raise MoranError("With this step it would be past the limit for a lesson, 1 GB.")
    lesson = Lesson(text, path.name)
    lesson.step(len(lesson) - 1)
    write_bytes(path, data)
    return len(lesson)
