"""Opening and saving realisations."""

import os
import warnings
from dataclasses import replace
from pathlib import Path

from ..checks import MAX_REALISATION_SIZE, size_within
from ..errors import MoranError, MoranWarning
from ..models import Model, checked_model
from ..realisation import Realisation, checked_realisation
from ..simulation import with_model
from .atomic import atomic_write
from .document import Document, read_document, write_document
from .embedded import read_picture
from .kinds import TABLE_SUFFIXES, FileKind, kind_of
from .table import read_table, write_table
from .table_header import find_layouts
from .text import checked_path, checked_text, decode, read_bytes, with_plain_line_ends

_EXPORTED_SUFFIXES = (".svg", ".png", ".pdf", ".tex", ".gif", ".mp4", ".html", ".pptx")


def _read_table_file(path: Path, model: Model | None) -> Document:
    text = decode(read_bytes(path), only_ascii_matters=True)
    if model is None:
        find_layouts(with_plain_line_ends(text))
        raise MoranError("A table holds only arrows, so it needs a model: give N and s.")
    size_within(model.size, MAX_REALISATION_SIZE, "a realisation")
    table = read_table(text, model.size)
    return Document(Realisation(model, table.arrows), warnings=table.warnings)


def _read_file(path: Path, model: Model | None) -> Document:
    match kind_of(path):
        case FileKind.RUN:
            return read_document(with_plain_line_ends(decode(read_bytes(path))))
        case FileKind.PICTURE:
            return read_picture(read_bytes(path))
        case FileKind.TABLE:
            return _read_table_file(path, model)
        case FileKind.LESSON:
            raise MoranError("This is a lesson, not a run. Open it in the window, or inspect it.")


def load_document(path: Path, model: Model | None = None) -> Document:
    """Read a .moran file, an exported SVG or PNG, or, given its model, a table of arrows."""
    try:
        document = _read_file(path, model)
    except MoranError as error:
        raise MoranError(f"{path.name}: {error}") from None
    return replace(document, warnings=tuple(f"{path.name}: {one}" for one in document.warnings))


def is_saved_as_table(path: Path) -> bool:
    return path.suffix.lower() in TABLE_SUFFIXES


def save_document(document: Document, path: Path) -> list[str]:
    """Write a table or a .moran file, by the name. Return warnings of what the name belies."""
    suffix = path.suffix.lower()
    if suffix in _EXPORTED_SUFFIXES:
        raise MoranError(f"A run is saved as .moran or .csv; for {path.suffix}, use export.")
    with atomic_write(path) as file:
        if is_saved_as_table(path):
            write_table(document.run.field_events, file, "\t" if suffix == ".tsv" else ",")
        else:
            write_document(document, file)
    if is_saved_as_table(path):
        lost = " and ".join(name for name in ("title", "notes") if getattr(document, name))
        if document.run.stated_duration:
            lost = " and ".join(filter(None, [lost, "duration"]))
        return [f"{path.name} holds only the arrows, without the {lost}."] if lost else []
    if suffix[1:2].isalpha() and suffix not in (".moran", ".json"):
        return [
            f"{path.name} is a .moran file (JSON), although its name ends in {path.suffix}. "
            "For a tree or a picture, use export."
        ]
    return []


def _warn(messages: tuple[str, ...] | list[str]) -> None:
    for message in messages:
        warnings.warn(message, MoranWarning, stacklevel=3)


def load(path: str | os.PathLike[str], model: Model | None = None) -> Realisation:
    """Open a .moran file, an exported SVG or PNG, or a table of arrows, whatever its name.

    A column or field that goes unused is named in a `MoranWarning`.

    Args:
        path: The file. A leading ~ is the home folder.
        model: The model of a table, which holds only arrows. With any other file it replaces the
            saved model, on the same arrows.

    Example:
        >>> save(simulate(Labelled(8, 0.25), seed=1), "run.moran")
        >>> load("run.moran", TwoType(8, 0.25, k=3)).winner
        'A'
    """
    document = load_document(checked_path(path), None if model is None else checked_model(model))
    _warn(document.warnings)
    return document.run if model is None else with_model(document.run, model)


def save(
    run: Realisation, path: str | os.PathLike[str], title: str | None = "", notes: str | None = ""
) -> None:
    """Write a run to a file. If that fails, an earlier file of the name stays whole.

    Args:
        run: The run.
        path: A .moran file; or a .csv or .tsv file, for the arrows alone. A leading ~ is the home
            folder.
        title: Shown over the picture.
        notes: Any text to keep with the run.

    Example:
        >>> run = simulate(Labelled(8, 0.25), seed=1)
        >>> save(run, "run.moran", title="Label 3 fixes")
        >>> load("run.moran") == run
        True
    """
    texts = checked_text(title, "The title"), checked_text(notes, "The notes")
    _warn(save_document(Document(checked_realisation(run), *texts), checked_path(path)))
