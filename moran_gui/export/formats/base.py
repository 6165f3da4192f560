"""What a format is, and the kinds there are: pictures, films, trees and data."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from PIL import Image

from moran_engine import MoranError, Realisation
from moran_engine.files import atomic_write
from moran_engine.lineages import Genealogy

from ...diagram.request import RunCache
from ...scene.markup import counted
from ...scene.shapes import Scene
from ...views import sampled_genealogy
from ..chart_source import ChartSource
from ..film import ChartFilm, Film, RunFilm, chart_frame, check_converges
from ..pages import Pages
from ..picture_pages import picture_pages
from ..settings import Metadata, Settings
from ..source import DENSE_NOTE, ExportSource

# Called with the frames done and their total. It may raise to cancel.
Progress = Callable[[int, int], None]
_PAGE = frozenset({"title", "style", "legend", "caption", "parameters", "time", "true_time"})
# What only a chart reads.
CHART_SETTINGS = frozenset({"this_run", "verdict", "plot"})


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
    # Whether a white background is painted, or left to the page.
    paints_white = True
    # The settings that it reads, by their names in `Settings`, and "title".
    reads: frozenset[str] = frozenset()

    @abstractmethod
    def export(
        self, source: ExportSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        """Write a run. Return a note for the user, or an empty text."""

    def export_chart(
        self, chart: ChartSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        raise MoranError(f"A chart can't be written as {self.title}.")

    def suited(self, settings: Settings) -> Settings:
        """The settings as it will use them."""
        return settings if "step_by" in self.reads else replace(settings, step_by=None)

    def preview(self, source: ExportSource, settings: Settings, cache: RunCache) -> Pages:
        return picture_pages(source, self.suited(settings), cache)

    def preview_chart(self, chart: ChartSource, settings: Settings) -> Pages:
        return chart.pages(self.suited(settings))

    def remark(self, preview: Pages, settings: Settings) -> str:
        """For the dialog: what will be written. Raises `MoranError` if it can't be."""
        return ""


class PictureFormat(Format):
    """A subclass writes one scene, and may write steps. Runs and charts both come that way."""

    group = "pictures"
    shows_view = shows_stretch = takes_charts = True
    reads = _PAGE | {"page_size", "width_cm", "height_cm"}
    # Whether the file carries its run, so that it can be opened again.
    carries_run = False
    # What to say of a run that is too dense to be drawn line by line.
    dense_note = DENSE_NOTE

    @abstractmethod
    def write(self, scene: Scene, path: Path, settings: Settings, metadata: Metadata) -> None: ...

    def write_pages(self, pages: Pages, path: Path, settings: Settings, metadata: Metadata) -> None:
        """A format that reads `step_by` writes them all."""
        self.write(pages.last, path, settings, metadata)

    def advice(self, settings: Settings) -> str:
        """How to use the file."""
        return ""

    def export(
        self, source: ExportSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        pages = self.preview(source, settings, RunCache(source.run))
        dense = self.dense_note if pages.last.has_raster else ""
        metadata = source.metadata(self.carries_run, dense=bool(dense))

        def scene(page: int) -> Scene:
            progress(page, pages.count)
            return pages.scene(page)

        counting = replace(pages, scene=scene) if pages.count > 1 else pages
        self.write_pages(counting, path, self.suited(settings), metadata)
        return f"{dense} {pages.note}".strip()

    def export_chart(
        self, chart: ChartSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        pages = self.preview_chart(chart, settings)
        self.write_pages(pages, path, self.suited(settings), chart.metadata)
        return pages.note

    def remark(self, preview: Pages, settings: Settings) -> str:
        steps = f", {counted(preview.count, 'step')}" if preview.count > 1 else ""
        dense = DENSE_NOTE if preview.last.has_raster else ""
        size = size_words(preview.last, settings)
        return f"{size}{steps}. {self.advice(settings)} {dense} {preview.note}"


def size_words(scene: Scene, settings: Settings) -> str:
    return "{:.1f} × {:.1f} cm".format(*settings.size_cm(scene.width, scene.height))


class FilmFormat(Format):
    """A subclass writes the frames as they are drawn, so that memory stays flat."""

    group = "films"
    needs_qt = shows_view = shows_stretch = takes_charts = True
    reads = _PAGE | {"seconds", "film_size", "end_pause"}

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
            self.write(RunFilm(source, settings), file, progress)
        return ""

    def export_chart(
        self, chart: ChartSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        with atomic_write(path) as file:
            self.write(ChartFilm(chart, settings), file, progress)
        return ""

    def preview(self, source: ExportSource, settings: Settings, cache: RunCache) -> Pages:
        film = RunFilm(source, settings)
        return Pages.of(film.scene(film.frames - 1))

    def preview_chart(self, chart: ChartSource, settings: Settings) -> Pages:
        check_converges(chart)
        return Pages.of(chart_frame(chart, settings))

    def remark(self, preview: Pages, settings: Settings) -> str:
        return "The last frame of the film."


class TreeFormat(Format):
    """A subclass writes the genealogy of the sample."""

    group = "data"

    @abstractmethod
    def write(
        self, run: Realisation, tree: Genealogy, file: BinaryIO, settings: Settings
    ) -> None: ...

    def export(
        self, source: ExportSource, path: Path, settings: Settings, progress: Progress
    ) -> str:
        tree = sampled_genealogy(source.request(settings))
        with atomic_write(path) as file:
            self.write(source.run, tree, file, settings)
        if tree.common_ancestor:
            return ""
        note = f"The sample has no common ancestor in this run: {len(tree.roots)} trees."
        if "one_tree" not in self.reads:
            return note
        if settings.one_tree:
            return f"{note} They are joined at the top, under a root that is no ancestor."
        return f"{note} Some programs read only the first; --one-tree joins them."
