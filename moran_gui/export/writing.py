"""Writing an export, in the format that the file's extension names."""

import csv
import io
from pathlib import Path

import numpy as np

from moran_engine import MoranError, __version__
from moran_engine.files import save_document
from moran_engine.files.atomic import atomic_write, write_bytes
from moran_engine.files.tree_sequence import write_tree_sequence
from moran_engine.trees import genealogy_after

from ..charts.drawing import chart_scene
from ..charts.findings import Chart, Request
from ..charts.plot import Figure
from ..diagram.narration import parameters, provenance
from ..diagram.scene import Scene
from ..diagram.views import VIEWS
from .film import Film, Progress, write_gif, write_mp4
from .pages import pdf, png
from .settings import FILMS, PICTURES, TREES, Settings, Stamp
from .subject import DENSE_NOTE, Subject, picture_scene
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


def _write_picture(scene: Scene, path: Path, settings: Settings, stamp: Stamp) -> None:
    suffix = path.suffix.lower()
    if suffix == ".svg":
        data = svg(scene, settings, stamp)
    elif suffix == ".png":
        data = png(scene, settings, stamp)
    elif suffix == ".pdf":
        data = pdf(
            [scene],
            (scene.width / settings.units_per_cm, scene.height / settings.units_per_cm),
            stamp,
        )
    else:
        data, images = tikz(scene, settings, stamp, path.name.removesuffix(".tex"))
        for name, image in images.items():
            write_bytes(path.with_name(name), image)
    write_bytes(path, data)


def export(
    subject: Subject, path: Path, settings: Settings, progress: Progress = lambda *_: None
) -> str:
    """Write a picture, a film or data. Return a note for the user, or an empty text."""
    suffix, run = (
        checked_suffix(path, (*PICTURES, *FILMS, *TREES, ".csv", ".tsv", ".moran")),
        subject.run,
    )
    if suffix in PICTURES:
        scene = picture_scene(subject, settings)
        dense = scene.has_raster and suffix != ".png"
        _write_picture(scene, path, settings, subject.stamp(suffix in (".svg", ".png"), dense))
        beside = " Keep the PNG beside it with it." if suffix in (".tex", ".tikz") else ""
        return DENSE_NOTE + beside if dense else ""
    if suffix in FILMS:
        with atomic_write(path) as file:
            (write_gif if suffix == ".gif" else write_mp4)(Film(subject, settings), file, progress)
    elif suffix in TREES:
        shot = subject.shot(settings)
        tree = genealogy_after(run, VIEWS["genealogy"].sample(shot), shot.sample_count)
        with atomic_write(path) as file:
            if suffix == ".trees":
                write_tree_sequence(run, tree, file)
            else:
                file.write(tree.newick().encode())
        if tree.common_ancestor is None:
            return f"The sample has no common ancestor in this run: {len(tree.roots)} trees."
    else:
        save_document(subject.document, path)
    return ""


def export_worksheet(subject: Subject, path: Path, title: str = "") -> None:
    checked_suffix(path, (".pdf",))
    pages = worksheet_pages(subject.run, subject.description, title)
    write_bytes(path, pdf(pages, A4_CM, subject.stamp(False), MARGIN_CM))


def chart_stamp(chart: Chart, request: Request) -> Stamp:
    tally = request.tally
    source = f"{parameters(tally.model)}, seed {tally.seed}"
    if chart.source == "run" and request.run:
        source = provenance(request.run)
    elif chart.source:
        source += f", {tally.runs} runs"
    return Stamp(chart.title, f"moran-animator {__version__}: {source}.")


def chart_picture(figure: Figure, settings: Settings, stamp: Stamp, title: str = "") -> Scene:
    units = settings.units_per_cm
    width = settings.width_cm or (11 if len(figure.plots) == 1 else 17) * settings.look.zoom
    size = width * units, settings.height_cm and settings.height_cm * units
    return chart_scene(
        figure,
        settings.look,
        size,
        settings.legend,
        stamp.description if settings.caption else "",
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
    figure: Figure, path: Path, settings: Settings, stamp: Stamp, title: str = ""
) -> None:
    if checked_suffix(path, (*PICTURES, ".csv")) == ".csv":
        write_bytes(path, chart_table(figure).encode())
    else:
        scene = chart_picture(figure, settings, stamp, title)
        _write_picture(scene, path, settings, stamp._replace(title=title or stamp.title))
