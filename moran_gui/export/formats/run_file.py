"""The .moran file, which keeps the view too."""

from pathlib import Path

from moran_engine.files import save_document

from ..settings import Settings
from ..source import ExportSource
from .base import Format, Progress


class RunFile(Format):
    title = "Run"
    suffixes = (".moran",)
    group = "data"
    shows_view = True
    reads = frozenset({"title"})

    def export(
        self, source: ExportSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        save_document(source.document, path)
        return ""
