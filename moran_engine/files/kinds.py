"""What a file holds, judged by its content. Its name only decides which refusal it gets."""

import re
from enum import Enum
from pathlib import Path

from ..errors import MoranError
from .table_header import find_layouts
from .text import encoding_of, read_bytes, with_plain_line_ends

TABLE_SUFFIXES = (".csv", ".tsv", ".txt")
LESSON_SUFFIX = ".toml"
PNG_SIGNATURE = b"\x89PNG"
# What an exported web page says that it holds.
PAGE_CONTENT = re.compile(
    r"""<meta name=.?moran-animator.? content=.?moran-animator-(run|lesson|course)"""
)
_START_BYTES = 2**18
_LESSON_LINE = re.compile(
    r"""^[ \t]*+(format[ \t]*+=[ \t]*+.?moran-animator-lesson|\[\[?+[ \t]*+steps?[ \t]*+\])""",
    re.I | re.M,
)


class FileKind(Enum):
    RUN = "run"
    PICTURE = "picture"
    TABLE = "table"
    LESSON = "lesson"


def _has_table_header(text: str) -> bool:
    try:
        find_layouts(text)
    except MoranError:
        return False
    return True


def kind_of(path: Path) -> FileKind:
    """A file that can't be read counts as a run, whose reader then says why."""
    try:
        start = read_bytes(path, only_first=_START_BYTES)
    except MoranError:
        return FileKind.RUN
    text = with_plain_line_ends(start.decode(encoding_of(start), "replace")).lstrip("\ufeff")
    if text.lstrip().startswith("<") and (found := PAGE_CONTENT.search(text)):
        return FileKind.PICTURE if found[1] == "run" else FileKind.LESSON
    if start.startswith(PNG_SIGNATURE) or (text.lstrip().startswith("<") and "<svg" in text):
        return FileKind.PICTURE
    if re.match(r"""\s*+\{\s*+["'“}]""", text):
        return FileKind.RUN
    if _LESSON_LINE.search(text):
        return FileKind.LESSON
    suffix = path.suffix.lower()
    if suffix in TABLE_SUFFIXES or _has_table_header(text):
        return FileKind.TABLE
    by_suffix = dict.fromkeys((".svg", ".png", ".html", ".htm"), FileKind.PICTURE)
    by_suffix[LESSON_SUFFIX] = FileKind.LESSON
    # Any other name may be a table's, and that reader says best what its header lacks.
    return by_suffix.get(suffix, FileKind.RUN if suffix in (".moran", ".json") else FileKind.TABLE)
