"""What a format is, and the kinds there are: pictures, films, trees and data."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO

from PIL import Image

from moran_engine import MoranError, Realisation
from moran_engine.files import atomic_write
from moran_engine.lineages import Genealogy

from ...diagram.request import RunCache
from ...scene.shapes import Scene
from ...views import sampled_genealogy
from ..chart_source import ChartSource
from ..film import Film
from ..settings import Metadata, Settings
from ..source import DENSE_NOTE, ExportSource, picture_scene

# Called with the frames done and their total. It may raise to cancel.
Progress = Callable[[int, int], None]
_PAGE = frozenset({"title", "style", "legend", "caption"})


class Format(ABC):
    """One kind of file that `moran export` writes. The first of its `suffixes` is the usual one."""

    title: str
    suffixes: tuple[str, ...]
    # Under which word the command's help lists it.
    group: str
    needs_qt = False
    # Whether it is of the view, so that the view's options matter; and whether of a stretch of it.
    shows_view = False
    shows_stretch = False
    # Whether it can hold a chart.
    takes_charts = False
    # The settings that it reads, by their names in `Settings`, and "title".
    reads: frozenset[str] = frozenset()

    @abstractmethod
    def export(
        self, source: ExportSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        """Write a run. Return a note for the user, or an empty text."""

    def export_chart(self, chart: ChartSource, path: Path, settings: Settings) -> None:
        raise MoranError(f"A chart can't be written as {self.title}.")

    def preview(self, source: ExportSource, settings: Settings, cache: RunCache) -> Scene:
        return picture_scene(source, settings, cache)

    def remark(self, preview: Scene, settings: Settings) -> str:
        """For the dialog: what will be written. Raises `MoranError` if it can't be."""
        return ""


class PictureFormat(Format):
    """A subclass writes one scene. Runs and charts both come to it that way."""

    group = "pictures"
    shows_view = shows_stretch = takes_charts = True
    reads = _PAGE | {"width_cm", "height_cm"}
    # Whether the file carries its run, so that it can be opened again.
    carries_run = False
    # What to say of a run that is too dense to be drawn line by line.
    dense_note = DENSE_NOTE

    @abstractmethod
    def write(self, scene: Scene, path: Path, settings: Settings, metadata: Metadata) -> None: ...

    def advice(self, settings: Settings) -> str:
        """How to use the file."""
        return ""

    def export(
        self, source: ExportSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        scene = picture_scene(source, settings)
        note = self.dense_note if scene.has_raster else ""
        self.write(scene, path, settings, source.metadata(self.carries_run, dense=bool(note)))
        return note

    def export_chart(self, chart: ChartSource, path: Path, settings: Settings) -> None:
        self.write(chart.scene(settings), path, settings, chart.metadata)

    def remark(self, preview: Scene, settings: Settings) -> str:
        dense = DENSE_NOTE if preview.has_raster else ""
        return f"{size_words(preview, settings)}. {self.advice(settings)} {dense}"


def size_words(scene: Scene, settings: Settings) -> str:
    return "{:.1f} × {:.1f} cm".format(*settings.size_cm(scene.width, scene.height))


class FilmFormat(Format):
    """A subclass writes the frames as they are drawn, so that memory stays flat."""

    group = "films"
    needs_qt = shows_view = shows_stretch = True
    reads = _PAGE | {"seconds", "film_size"}

    @abstractmethod
    def write(self, film: Film, file: BinaryIO, progress: Progress) -> None: ...

    def image(self, film: Film, frame: int) -> Image.Image:
        from ..qt.painter import pillow_image

        return pillow_image(film.scene(frame), *film.size)

    def images(self, film: Film, progress: Progress) -> Iterator[Image.Image]:
        for frame in range(film.frames):
            progress(frame, film.frames)
            yield self.image(film, frame)
        progress(film.frames, film.frames)

    def export(
        self, source: ExportSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        with atomic_write(path) as file:
            self.write(Film(source, settings), file, progress)
        return ""

    def preview(self, source: ExportSource, settings: Settings, cache: RunCache) -> Scene:
        film = Film(source, settings)
        return film.scene(film.frames - 1)

    def remark(self, preview: Scene, settings: Settings) -> str:
        return "The last frame of the film."


class TreeFormat(Format):
    """A subclass writes the genealogy of the sample."""

    group = "data"

    @abstractmethod
    def write(self, run: Realisation, tree: Genealogy, file: BinaryIO) -> None: ...

    def export(
        self, source: ExportSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        tree = sampled_genealogy(source.request(settings))
        with atomic_write(path) as file:
            self.write(source.run, tree, file)
        if tree.common_ancestor is None:
            return f"The sample has no common ancestor in this run: {len(tree.roots)} trees."
        return ""
