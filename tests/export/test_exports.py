"""Exports, rendered by other programs and compared with our own PNG."""

import csv
import io
import json
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from charting import model_for
from PIL import Image, ImageFilter, ImageSequence
from programs import call, typeset
from support import AWKWARD_TEXT
from viewing import run_shown_in

from moran_engine import Labelled, MoranError, __version__, load, save, simulate
from moran_gui.charts import CHARTS
from moran_gui.cli import main
from moran_gui.diagram.options import Cursor, ViewOptions
from moran_gui.diagram.request import VisibleRange
from moran_gui.export.film import RunFilm
from moran_gui.export.formats.registry import FORMATS
from moran_gui.export.settings import Settings
from moran_gui.export.source import ExportSource
from moran_gui.export.writing import export, export_worksheet
from moran_gui.scene.symbols import COMMAND_OF_SYMBOL
from moran_gui.views import DRAWS, VIEWS
from moran_gui.views.cyclic import SHIFT

pytestmark = pytest.mark.usefixtures("qapp")
WIDTH = 900


def source_of(view="defining", **more):
    options = ViewOptions(view).with_value(SHIFT, 2).with_value(DRAWS, (4, 6, 2))
    return ExportSource(run_shown_in(options, simulate(Labelled(6, 0.6), 797)), options, **more)


def opened(path):
    """The picture with its file closed again, since Windows can't replace an open file."""
    return Image.open(io.BytesIO(path.read_bytes()))


def rendered(path):
    picture = path.with_name("theirs.png")
    if path.suffix == ".svg":
        call("rsvg-convert", "-w", WIDTH, "-o", picture, path)
    else:
        source = typeset(path) if path.suffix == ".tex" else path
        size = ("-scale-to-x", WIDTH, "-scale-to-y", "-1")
        call("pdftoppm", "-png", "-singlefile", *size, source, picture.with_suffix(""))
    return opened(picture)


def difference(ours, theirs):
    """The part of the ink that the pictures don't share, after a blur that forgives fonts."""
    assert ours.height == pytest.approx(theirs.height, rel=0.01)
    first, second = (
        255.0
        - np.asarray(image.convert("RGB").resize(ours.size).filter(ImageFilter.GaussianBlur(4)))
        for image in (ours, theirs)
    )
    return np.abs(first - second).sum() / (first + second).sum()


@pytest.mark.parametrize("suffix", [".svg", ".pdf", ".tex"])
@pytest.mark.parametrize("view", VIEWS)
def test_other_programs_render_what_the_png_shows(tmp_path, view, suffix):
    settings = Settings(pixels=WIDTH, standalone=True)
    for name in ("ours.png", f"figure{suffix}"):
        export(source_of(view), tmp_path / name, settings)
    theirs = rendered(tmp_path / f"figure{suffix}")
    assert difference(opened(tmp_path / "ours.png"), theirs) < 0.1


def test_the_comparison_notices_a_different_picture(tmp_path):
    settings, source = Settings(pixels=WIDTH, height_cm=10), source_of("plain")
    export(source, tmp_path / "a.png", settings)
    export(replace(source, run=simulate(Labelled(6, 0.6), 955)), tmp_path / "b.png", settings)
    assert difference(opened(tmp_path / "a.png"), opened(tmp_path / "b.png")) > 0.15


@pytest.mark.parametrize("suffix", [".svg", ".pdf", ".tex"])
def test_a_dense_run_is_an_image_with_a_note(tmp_path, suffix):
    source, path = (
        ExportSource(simulate(Labelled(400, 0.005), 1), ViewOptions()),
        tmp_path / f"a{suffix}",
    )
    settings = Settings(pixels=WIDTH, standalone=True)
    assert "Too dense" in export(source, path, settings)
    export(source, tmp_path / "ours.png", settings)
    assert path.stat().st_size < 300_000
    assert difference(opened(tmp_path / "ours.png"), rendered(path)) < 0.05
    assert load(tmp_path / "ours.png") == source.run


def test_users_text_stays_text(tmp_path):
    folder = tmp_path / "mit größe"
    folder.mkdir()
    source = source_of(title=AWKWARD_TEXT, notes="--> ]]> \x01\n\\end{document}")
    settings = Settings(width_cm=17, standalone=True)
    for name in ("a.svg", "a.png", "b.pdf", "c.tex"):
        export(source, folder / name, settings)
    root = ElementTree.parse(folder / "a.svg").getroot()
    assert AWKWARD_TEXT in ["".join(text.itertext()) for text in root.findall(".//{*}text")]
    assert {"lines", "arrows", "legend"} <= {group.get("id") for group in root.findall("{*}g")}
    assert opened(folder / "a.png").text["Title"] == AWKWARD_TEXT
    assert "100% \\input{x} $a_b$" in call("pdftotext", folder / "b.pdf", "-")
    assert "100% \\input{x}" in call("pdftotext", typeset(folder / "c.tex"), "-")
    assert load(folder / "a.svg") == load(folder / "a.png") == source.run


def test_tikz_compiles_inside_a_document_whatever_the_letters(tmp_path):
    export(
        source_of(title="σ ≤ 2 Łódź ą 漢字 Ж ð «x» 😀"),
        tmp_path / "figure.tex",
        Settings(style="paper"),
    )
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{tikz}\begin{document}\input{figure}\end{document}"
    )
    assert "selective defining" in call("pdftotext", typeset(tmp_path / "paper.tex"), "-").replace(
        "ﬁ", "fi"
    )


def test_a_pdf_is_cropped_with_its_fonts_and_says_what_it_shows(tmp_path):
    export(source_of(), tmp_path / "a.pdf", Settings(width_cm=12.7))
    about = call("pdfinfo", tmp_path / "a.pdf")
    assert " 360 x " in about
    assert f"{__version__}: labelled model, N = 6, s = 0.6, seed 797" in about
    assert {line.split()[-5] for line in call("pdffonts", tmp_path / "a.pdf").splitlines()[2:]} == {
        "yes"
    }


def test_png_options(tmp_path):
    def png(source=None, **settings):
        export(source or source_of(), tmp_path / "a.png", Settings(**settings))
        return np.asarray(opened(tmp_path / "a.png")).astype(int)

    assert png(width_cm=12.7, dpi=100).shape[1] == 500
    assert png(transparent=True)[0, 0, 3] == 0
    assert np.ptp(png(style="paper"), axis=2).max() == 0
    small, large = ((255 - png(pixels=pixels)).mean() for pixels in (500, 3000))
    assert small == pytest.approx(large, rel=0.05)
    part = source_of(cursor=Cursor(4.5), visible=VisibleRange(2, 5))
    assert (255 - png(part, extent="moment")).sum() < (255 - png(part)).sum()
    assert png(part, extent="visible").shape[0] < png(part).shape[0]


@pytest.mark.parametrize("view", ["cyclic", "asg", "construction"])
def test_a_gif_ends_on_the_whole_picture(tmp_path, view):
    source, settings = source_of(view), Settings(seconds=1, film_size=(641, 361))
    export(source, tmp_path / "a.gif", settings)
    frames = [frame.convert("RGB") for frame in ImageSequence.Iterator(opened(tmp_path / "a.gif"))]
    assert (len(frames), frames[0].size) == (25, (640, 360))
    assert (
        difference(frames[-1], FORMATS[".gif"].image(RunFilm(source, settings), 24))
        < 0.1
        < difference(frames[0], frames[-1])
    )


def test_an_mp4_plays_everywhere(tmp_path):
    export(source_of(), tmp_path / "ä b.mp4", Settings(seconds=1, film_size=(651, 370)))
    about = call("ffprobe", "-v", "error", "-show_streams", "-of", "json", tmp_path / "ä b.mp4")
    stream = json.loads(about)["streams"][0]
    wanted = {
        "codec_name": "h264",
        "pix_fmt": "yuv420p",
        "width": 650,
        "height": 370,
        "nb_frames": "25",
    }
    assert {key: stream[key] for key in wanted} == wanted


@pytest.mark.parametrize("name", ["a.gif", "a.mp4"])
def test_a_cancelled_film_leaves_the_old_file(tmp_path, name):
    def cancel(done, _total):
        if done == 3:
            raise KeyboardInterrupt

    (tmp_path / name).write_text("old")
    with pytest.raises(KeyboardInterrupt):
        export(source_of(), tmp_path / name, Settings(), cancel)
    assert [path.read_text("utf-8") for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("module", "name", "extra"),
    [("imageio_ffmpeg", "a.mp4", "video"), ("tskit", "a.trees", "trees")],
)
def test_a_missing_extra_is_named(tmp_path, monkeypatch, module, name, extra):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(MoranError, match=rf"\[{extra}\]"):
        export(source_of(), tmp_path / name, Settings())


def test_a_worksheet_gives_nothing_away_before_its_second_page(tmp_path):
    export_worksheet(source_of(), tmp_path / "a.pdf")
    exercise, solution, _ = call("pdftotext", tmp_path / "a.pdf", "-").split("\f")
    assert ("has fixed" in exercise, "Label 2 has fixed" in solution) == (False, True)


@pytest.mark.parametrize("name", CHARTS)
def test_a_chart_exports_as_a_picture_and_as_numbers(tmp_path, name):
    source = tmp_path / "a.moran"
    save(simulate(model_for(name, 5, 0.5), 1), source)
    for output in ("ours.png", "a.svg", "a.csv"):
        line = [
            "--chart",
            name,
            "--runs",
            "500",
            "--pixels",
            str(WIDTH),
            "-o",
            str(tmp_path / output),
        ]
        assert main(["export", str(source), *line]) == 0
    assert difference(opened(tmp_path / "ours.png"), rendered(tmp_path / "a.svg")) < 0.08
    header, *rows = csv.reader((tmp_path / "a.csv").read_text("utf-8").splitlines())
    assert {len(row) for row in rows} == {len(header)}


def test_mathematics_in_a_title_compiles_whatever_is_typed(tmp_path):
    title = r"$\sigma \leq \Omega$ $x^2'_a^b_c$ $y'^2$ $^^5cend$ $5\% & #~{$ $é_漢$ $\,$"
    title += r" $\log_2 x \pmod 3 \max^a$ " + " ".join(map("${}$".format, COMMAND_OF_SYMBOL))
    export(source_of(title=title), tmp_path / "a.tex", Settings(width_cm=17, standalone=True))
    assert call("pdftotext", typeset(tmp_path / "a.tex"), "-").startswith("σ ≤ ")
