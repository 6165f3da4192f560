"""Reading and writing runs."""

from .atomic import atomic_write, write_bytes
from .document import Document, model_from, run_fields, run_of
from .embedded import COURSE_MARKER, lesson_payload, lesson_text, needs_arrows, payload
from .kinds import LESSON_SUFFIX, FileKind, kind_of
from .opening import is_saved_as_table, load, load_document, save, save_document
from .schema import (
    MAX_NESTING,
    FieldError,
    check_size,
    check_version,
    document_schema,
    respelled,
    table_schema,
    too_deeply_nested,
    validate,
)
from .table import read_table, row_chunks, write_table
from .text import checked_path, checked_text, decode, is_unicode, read_bytes, with_plain_line_ends
from .tree_sequence import write_tree_sequence

__all__ = [
    "COURSE_MARKER",
    "LESSON_SUFFIX",
    "MAX_NESTING",
    "Document",
    "FieldError",
    "FileKind",
    "atomic_write",
    "check_size",
    "check_version",
    "checked_path",
    "checked_text",
    "decode",
    "document_schema",
    "is_saved_as_table",
    "is_unicode",
    "kind_of",
    "lesson_payload",
    "lesson_text",
    "load",
    "load_document",
    "model_from",
    "needs_arrows",
    "payload",
    "read_bytes",
    "read_table",
    "respelled",
    "row_chunks",
    "run_fields",
    "run_of",
    "save",
    "save_document",
    "table_schema",
    "too_deeply_nested",
    "validate",
    "with_plain_line_ends",
    "write_bytes",
    "write_table",
    "write_tree_sequence",
]
