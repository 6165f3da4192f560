"""The lessons that come with the program."""

import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from moran_engine.files import LESSON_SUFFIX

from ..paths import RESOURCES


class CourseLesson(NamedTuple):
    """`name` is that of its file without the number, and stays if the course is reordered."""

    path: Path
    name: str
    title: str
    goal: str
    steps: int


@cache
def course() -> tuple[CourseLesson, ...]:
    lessons = []
    for path in sorted((RESOURCES / "lessons").glob(f"*{LESSON_SUFFIX}")):
        fields = tomllib.loads(path.read_text("utf-8"))
        name = path.stem.partition("-")[2]
        lessons.append(
            CourseLesson(path, name, fields["title"], fields["goal"], len(fields["step"]))
        )
    return tuple(lessons)
