"""Opening and saving realisations."""

import os
from pathlib import Path

from ..checks import MAX_REALISATION_SIZE, MoranError, size_within
from ..editing import with_model
from ..models import Model
from ..realisation import Realisation
from .atomic import atomic_write
from .document import Document, read_document, write_document
from .embedded import read_picture
from .table import read_table, write_table
from .text import decode, read_bytes

TABLE_SUFFIXES = (".csv", ".tsv", ".txt")


def is_table(path: Path) -> bool:
    return path.suffix.lower() in TABLE_SUFFIXES


def load_document(path: Path, model: Model | None = None) -> Document:
    """Read a .moran file, an exported SVG or PNG, or, given its model, a table of arrows."""
    try:
        data = read_bytes(path)
        if path.suffix.lower() in (".svg", ".png"):
            return read_picture(data)
        text = decode(data)
        del data
        if not is_table(path) or text[:200].lstrip().startswith('{\n  "format"'):
            return read_document(text)
        if model is None:
            raise MoranError("A table holds only arrows, so it needs a model: give N and s.")
        size_within(model.size, MAX_REALISATION_SIZE, "a realisation")
        return Document(Realisation(model, read_table(text, model.size)))
    except MoranError as error:
        raise MoranError(f"{path.name}: {error}") from None


def save_document(document: Document, path: Path) -> None:
    if path.suffix.lower() in (".svg", ".png", ".pdf", ".tex", ".gif", ".mp4"):
        raise MoranError(f"A run is saved as .moran or .csv; for {path.suffix}, use export.")
    with atomic_write(path) as file:
        if is_table(path):
            write_table(document.run.field_arrows, file)
        else:
            write_document(document, file)


def load(path: str | os.PathLike[str], model: Model | None = None) -> Realisation:
    """Open a .moran file, an exported SVG or PNG, or a .csv table.

    A table needs `model`. With any other file, `model` replaces the saved one on the same arrows.
    """
    run = load_document(Path(path), model).run
    return run if model is None else with_model(run, model)


def save(run: Realisation, path: str | os.PathLike[str], title: str = "", notes: str = "") -> None:
    """Write a .moran file, or only the arrows if `path` ends in .csv. The write is atomic."""
    save_document(Document(run, title, notes), Path(path))
