"""Changing a lesson file from the window. Steps that are not touched stay as they were typed."""

import contextlib
import io
import re
from pathlib import Path

import tomli_w

from moran_engine import MoranError, Realisation
from moran_engine.files import (
    decode,
    is_unicode,
    needs_arrows,
    read_bytes,
    respelled,
    run_fields,
    with_plain_line_ends,
    write_bytes,
    write_table,
)

from ..views import usual_view_fields
from .lesson import MAX_LESSON_BYTES, Lesson, naming
from .schema import FORMAT, FORMAT_VERSION, Fields, header_schema, step_schema
from .step import Step, has_own_run, own_run
from .syntax import comments_in, parse_toml, split_at_steps

# The fields of a step that say what is on show.
PICTURE_FIELDS = ("run", "example", "view", "highlight", "chart", "sliders")
_FIELDS_OF_VERSION_1 = {"title", "text", "formula", "question", "answer", "play", *PICTURE_FIELDS}


def fields_of_run(run: Realisation) -> Fields:
    about = run_fields(run)
    if needs_arrows(run):
        table = io.BytesIO()
        write_table(run.field_events, table)
        about["arrows"] = table.getvalue().decode()
    return about


def _header_text(fields: Fields, old_text: str) -> str:
    return comments_in(old_text) + tomli_w.dumps(fields, multiline_strings=True) + "\n"


def _step_text(fields: Fields, old_text: str) -> str:
    text = _header_text({"step": fields}, "")
    return comments_in(old_text) + text.replace("[step]", "[[step]]", 1)


class LessonDraft:
    """A lesson file that may be new. Each change reads it afresh, checks it, and saves at once."""

    def __init__(self, path: Path) -> None:
        self.path = path
        # Before and after each change: the file's bytes, or None where there was no file.
        self._history: list[tuple[bytes | None, bytes]] = []
        self.header: Fields = {
            "format": FORMAT,
            "format_version": FORMAT_VERSION,
            "title": path.stem,
        }
        self.steps: list[Fields] = []
        self.read()

    def step(self, index: int) -> Step:
        return Lesson("".join(self._texts), self.path.name).step(index)

    def warnings(self, index: int) -> list[str]:
        return Lesson("".join(self._texts), self.path.name).warnings(index)

    def _bytes(self) -> bytes | None:
        return read_bytes(self.path, MAX_LESSON_BYTES) if self.path.exists() else None

    def read(self) -> None:
        with naming(f"{self.path.name}: "):
            self._data = self._bytes()
            if self._data and not is_unicode(self._data):
                raise MoranError(
                    "It is not in the UTF-8 encoding, and writing to it could garble its letters. "
                    "Save it again as UTF-8 first."
                )
        if not self._data:
            self.steps, self._texts = [], [_header_text(self.header, "")]
            return
        text = with_plain_line_ends(decode(self._data))
        Lesson(text, self.path.name)
        self.header = respelled(parse_toml(text), header_schema())
        schema = step_schema()
        self.steps = [respelled(fields, schema) for fields in self.header.pop("step")]
        # The text of the header, and then of each step.
        self._texts = split_at_steps(text)
        if not self._holds(self._texts[0], self.header) or len(self._texts) != len(self.steps) + 1:
            self._texts = [_header_text(self.header, text)]
            self._texts += [_step_text(fields, "") for fields in self.steps]

    @staticmethod
    def _holds(text: str, header: Fields) -> bool:
        """False if some of the lesson's own tables stand among its steps."""
        with contextlib.suppress(MoranError):
            return bool(respelled(parse_toml(text), header_schema()) == header)
        return False

    def _save(self, checked_step: int | None = None) -> None:
        """Write the texts, if they make a sound lesson. Either way, read what the file then has."""
        try:
            text = "".join(part if part.endswith("\n") else part + "\n\n" for part in self._texts)
            lesson = Lesson(text, self.path.name)
            if checked_step is not None:
                lesson.step(checked_step)
            line_end = "\r\n" if b"\r\n" in (self._data or b"") else "\n"
            data = text.replace("\n", line_end).encode(errors="replace")
            if len(data) > MAX_LESSON_BYTES:
                raise MoranError("With this step it would be past the limit for a lesson, 1 GB.")
            write_bytes(self.path, data)
            self._history.append((self._data, data))
        finally:
            self.read()

    def _begin_change(self, index: int | None = None) -> None:
        """A step's number means nothing any more if another program has changed the steps."""
        before = self.steps
        self.read()
        if index is not None and self.steps != before:
            raise MoranError(
                f"{self.path.name} was changed elsewhere. Please choose the step again."
            )

    def _set_step(self, index: int, fields: Fields) -> None:
        self.steps[index] = fields
        self._texts[index + 1] = _step_text(fields, self._texts[index + 1])

    def _give_own_run(self, index: int) -> None:
        """A step that shows the run of the one before keeps that run when its neighbours change."""
        if 0 < index < len(self.steps) and not has_own_run(self.steps[index]):
            source = next(filter(has_own_run, reversed(self.steps[:index])))
            kept = {name: source[name] for name in ("run", "example") if name in source}
            self._set_step(index, self.steps[index] | kept)

    def _raise_version(self, *written: Fields) -> None:
        """A file stays at version 1 until it needs more."""
        if self.header["format_version"] < FORMAT_VERSION and any(map(_is_newer, written)):
            self.header["format_version"] = FORMAT_VERSION
            self._texts[0] = _header_text(self.header, self._texts[0])

    def insert(self, index: int, fields: Fields) -> None:
        self._begin_change(index)
        self._give_own_run(index)
        self._texts.insert(index + 1, _step_text(fields, ""))
        self._raise_version(fields)
        self._save(index)

    def append(self, fields: Fields) -> None:
        self.read()
        self.insert(len(self.steps), fields)

    def replace(self, index: int, fields: Fields) -> None:
        self._begin_change(index)
        if fields.get("run") != self.steps[index].get("run"):
            self._give_own_run(index + 1)
        self._set_step(index, fields)
        self._raise_version(fields)
        self._save(index)

    def set_revealed(self, index: int, picture: Fields) -> None:
        """Have a step change to this picture, which is of its own run, once its task is done."""
        self._begin_change(index)
        step = self.step(index)
        if own_run(picture)[0].field_events != step.run.field_events:
            raise MoranError(
                "After the answer a step keeps its run, and another is on show. "
                "Preview the step, and set up the picture from there."
            )
        fields = self.steps[index]
        reveal = {
            name: value
            for name, value in fields.get("reveal", {}).items()
            if name not in PICTURE_FIELDS
        }
        reveal |= {name: value for name, value in picture.items() if name != "run"}
        # A reveal's view adds to the step's own, so what has gone back to its default is named.
        usual = usual_view_fields()
        undone = {name: usual[name] for name in fields.get("view", {}) if name in usual}
        end = {"moment": len(step.run.events) + 1, "stage": step.run.size + 1}
        cursor = {"stage": 0} if "moment" in picture["view"] else end
        reveal |= {"view": undone | cursor | picture["view"], "play": False}
        self.replace(index, fields | {"reveal": reveal})

    def delete(self, index: int) -> None:
        self._begin_change(index)
        if len(self.steps) == 1:
            raise MoranError("A lesson needs at least one step. Add another before deleting this.")
        self._give_own_run(index + 1)
        del self._texts[index + 1]
        self._save()

    def swap_with_next(self, index: int) -> None:
        self._begin_change(index)
        for neighbour in range(index, index + 3):
            self._give_own_run(neighbour)
        texts = self._texts
        texts[index + 1], texts[index + 2] = texts[index + 2], texts[index + 1]
        self._save()

    def describe(self, fields: Fields) -> None:
        """Set the title, goal, recap or terms. One that is empty is left out."""
        self._begin_change()
        changed = self.header | fields
        self.header = {name: value for name, value in changed.items() if value or name == "title"}
        self._raise_version({name: value for name, value in fields.items() if value})
        self._texts[0] = _header_text(self.header, self._texts[0])
        if self.steps:
            self._save()

    @property
    def can_undo(self) -> bool:
        return bool(self._history and self._history[-1][0])

    def undo(self) -> None:
        before, after = self._history[-1]
        if self._bytes() != after:
            raise MoranError(
                f"{self.path.name} was changed elsewhere, and undoing would lose that."
            )
        assert before is not None
        write_bytes(self.path, before)
        self._history.pop()
        self.read()


def _is_newer(fields: Fields) -> bool:
    """Whether the fields use anything that format version 1 lacks."""
    has_links = any(
        isinstance(text, str) and re.search(r"\[\[.+]]", text) for text in fields.values()
    )
    return has_links or not _FIELDS_OF_VERSION_1.issuperset(fields)
