"""Writing an export, in the format that the file's extension names."""

import csv
import io
from pathlib import Path

import numpy as np

from moran_engine import MoranError, __version__
from moran_engine.files import save_document
from moran_engine.files.atomic import atomic_write, write_bytes
from moran_engine.files.tree_sequence import write_tree_sequence
from moran_engine.lineages.trees import genealogy_after

from ..charts.drawing import chart_scene
from ..charts.plot import Figure
from ..charts.statistics import Chart, ChartRequest
from ..diagram.narration import parameters, provenance
from ..scene.shapes import Scene
from ..views import VIEWS
from .film import Film, Progress, write_gif, write_mp4
from .pages import pdf, png
from .settings import FILMS, PICTURES, TREES, Metadata, Settings
from .source import DENSE_NOTE, ExportSource, picture_scene
from .svg import svg
from .tikz import tikz
from .worksheet import A4_CM, MARGIN_CM, worksheet_pages


def checked_suffix(path: Path, allowed: tuple[str, ...]) -> str:
    suffix = path.suffix.lower()
    if suffix not in allowed:
        raise MoranError(
            f"Can't tell the format of {path.name}: end it in one of {', '.join(allowed)}."
        )
    return suffix


def _write_picture(scene: Scene, path: Path, settings: Settings, metadata: Metadata) -> None:
    suffix = path.suffix.lower()
    if suffix == ".svg":
        data = svg(scene, settings, metadata)
    elif suffix == ".png":
        data = png(scene, settings, metadata)
    elif suffix == ".pdf":
        data = pdf(
            [scene],
            (scene.width / settings.units_per_cm, scene.height / settings.units_per_cm),
            metadata,
        )
    else:
        data, images = tikz(scene, settings, metadata, path.name.removesuffix(".tex"))
        for name, image in images.items():
            write_bytes(path.with_name(name), image)
    write_bytes(path, data)


def export(
    source: ExportSource, path: Path, settings: Settings, progress: Progress = lambda *_: None
) -> str:
    """Write a picture, a film or data. Return a note for the user, or an empty text."""
    suffix, run = (
        checked_suffix(path, (*PICTURES, *FILMS, *TREES, ".csv", ".tsv", ".moran")),
        source.run,
    )
    if suffix in PICTURES:
        scene = picture_scene(source, settings)
        dense = scene.has_raster and suffix != ".png"
        _write_picture(scene, path, settings, source.metadata(suffix in (".svg", ".png"), dense))
        beside = " Keep the PNG beside it with it." if suffix in (".tex", ".tikz") else ""
        return DENSE_NOTE + beside if dense else ""
    if suffix in FILMS:
        with atomic_write(path) as file:
            (write_gif if suffix == ".gif" else write_mp4)(Film(source, settings), file, progress)
    elif suffix in TREES:
        request = source.request(settings)
        tree = genealogy_after(run, VIEWS["genealogy"].sample(request), request.sample_count)
        with atomic_write(path) as file:
            if suffix == ".trees":
                write_tree_sequence(run, tree, file)
            else:
                file.write(tree.newick().encode())
        if tree.common_ancestor is None:
            return f"The sample has no common ancestor in this run: {len(tree.roots)} trees."
    else:
        save_document(source.document, path)
    return ""


def export_worksheet(source: ExportSource, path: Path, title: str = "") -> None:
    checked_suffix(path, (".pdf",))
    pages = worksheet_pages(source.run, source.description, title)
    write_bytes(path, pdf(pages, A4_CM, source.metadata(False), MARGIN_CM))


def chart_metadata(chart: Chart, request: ChartRequest) -> Metadata:
    tally = request.tally
    source = f"{parameters(tally.model)}, seed {tally.seed}"
    if chart.source == "run" and request.run:
        source = provenance(request.run)
    elif chart.source:
        source += f", {tally.runs} runs"
    return Metadata(chart.title, f"moran-animator {__version__}: {source}.")


def chart_picture(figure: Figure, settings: Settings, metadata: Metadata, title: str = "") -> Scene:
    units = settings.units_per_cm
    width = settings.width_cm or (11 if len(figure.plots) == 1 else 17) * settings.look.zoom
    size = width * units, settings.height_cm and settings.height_cm * units
    return chart_scene(
        figure,
        settings.look,
        size,
        settings.legend,
        metadata.description if settings.caption else "",
        title,
    )


def chart_table(figure: Figure) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(figure.table)
    for row in zip(*(np.asarray(column).tolist() for column in figure.table.values()), strict=True):
        writer.writerow(
            int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in row
        )
    return text.getvalue()


def export_chart(
    figure: Figure, path: Path, settings: Settings, metadata: Metadata, title: str = ""
) -> None:
    if checked_suffix(path, (*PICTURES, ".csv")) == ".csv":
        write_bytes(path, chart_table(figure).encode())
    else:
        scene = chart_picture(figure, settings, metadata, title)
        _write_picture(scene, path, settings, metadata._replace(title=title or metadata.title))
