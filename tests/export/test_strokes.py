"""Dashes, weights and arrowheads reach every format, and films move."""

import numpy as np
import pytest
from pictures import DARK, Pixels, ink_of, read_svg, read_tikz, rises, stretches
from PIL import Image, ImageSequence
from programs import call, typeset
from showcase import LOOKS, ROWS, check_pixels, check_weights, exported, saved

from moran_gui.cli import main

pytestmark = pytest.mark.usefixtures("qapp")
styles = pytest.mark.parametrize("style", ["paper", "colour"])
WIDTH = 1400
PAGE = r"""\documentclass{article}\usepackage{tikz}
\begin{document}
\pdfpagewidth=16cm \pdfpageheight=11cm \hoffset=-1in \voffset=-1in
\shipout\hbox{\input{%s}}
\end{document}
"""


@styles
@pytest.mark.parametrize(("suffix", "read"), [(".svg", read_svg), (".tex", read_tikz)])
def test_the_source_has_each_arrow_and_weight(tmp_path, suffix, read, style):
    drawing = read(exported(tmp_path / f"a{suffix}", "--style", style))
    arrows = drawing.arrows()

    def position(x):
        return np.interp(x, drawing.columns, [1, 2, 3, 4])

    ends = [position(x) for arrow in arrows for x in arrow[:2]]
    assert ends == pytest.approx([end for look in LOOKS for end in look[:2]], abs=0.03)
    assert [arrow[2:4] for arrow in arrows] == [look[2:] for look in LOOKS]
    check_weights(drawing, arrows)


def test_tikz_and_svg_have_the_same_widths_and_dashes(tmp_path):
    svg, tikz = read_svg(exported(tmp_path / "a.svg")), read_tikz(exported(tmp_path / "a.tex"))
    for ours, theirs in zip(svg.lines + svg.shafts, tikz.lines + tikz.shafts, strict=True):
        assert (*ours[:5], *ours.dashes) == pytest.approx((*theirs[:5], *theirs.dashes), abs=0.06)


def first_page(path, width=WIDTH):
    size = ("-scale-to-x", width, "-scale-to-y", "-1")
    call("pdftocairo", "-png", "-singlefile", *size, path, path.with_name("page"))
    return Image.open(path.with_name("page.png"))


def frames_of(path):
    if path.suffix == ".gif":
        with Image.open(path) as film:
            return [frame.convert("L") for frame in ImageSequence.Iterator(film)]
    call("ffmpeg", "-i", path, "-pix_fmt", "gray", path.with_name("%03d.pgm"))
    return [Image.open(frame).convert("L") for frame in sorted(path.parent.glob("*.pgm"))]


def rendered(path):
    match path.suffix:
        case ".svg":
            call("rsvg-convert", "-w", WIDTH, "-o", path.with_suffix(".png"), path)
            return Image.open(path.with_suffix(".png"))
        case ".pdf":
            return first_page(path)
        case ".tex":
            page = path.with_name("paper.tex")
            page.write_text(PAGE % path.stem, "utf-8")
            return first_page(typeset(page))
        case ".png":
            return Image.open(path)
    return frames_of(path)[-1]


FILM = ("--seconds", "0.2", "--film-size", "1400x1200")
FLAGS = {
    ".svg": (),
    ".pdf": (),
    ".tex": (),
    ".png": ("--pixels", str(WIDTH)),
    ".gif": FILM,
    ".mp4": FILM,
}


@styles
@pytest.mark.parametrize("suffix", FLAGS)
def test_the_pixels_show_each_arrow_and_weight(tmp_path, suffix, style):
    path = exported(tmp_path / f"a{suffix}", "--style", style, *FLAGS[suffix])
    check_pixels(Pixels(rendered(path)))


@pytest.mark.parametrize("suffix", [".gif", ".mp4"])
def test_in_a_film_the_lines_grow_steadily_and_an_arrow_flies(tmp_path, suffix):
    flags = "--style", "paper", "--seconds", "3", "--film-size", "640x600"
    frames = frames_of(exported(tmp_path / f"a{suffix}", *flags))
    assert len(frames) == 75
    last, inks = Pixels(frames[-1]), [ink_of(frame) for frame in frames]
    first, second = last.arrows()[:2]
    row, (one, two) = second.y - first.y, last.columns[:2]
    # Line 1 is bold from the first arrow on, and the faint guide below the present is thin.
    fronts = [np.sum(ink[first.y : last.bottom - row // 2, one] > 0.6) for ink in inks]
    growing = [front for front in fronts if 10 < front < fronts[-1]]
    assert rises(fronts[fronts.index(growing[0]) :], 45)
    assert np.diff(growing) == pytest.approx(np.mean(np.diff(growing)), abs=1.5)

    # The first arrow points from line 2 to line 1.
    gap = slice(first.y - 2 * row // 3, first.y + 3), slice(two - 4, one + 3, -1)
    reaches = []
    for ink in inks:
        covered = stretches((ink[gap] > DARK).any(axis=0))
        assert len(covered) == 0 or covered[0, 0] == 0
        reaches.append(int(covered[-1, 1]) if len(covered) else 0)
    assert (reaches[0], reaches[-1]) == (0, two - one - 7)
    assert rises(reaches, 6)


def test_a_gif_lasts_as_long_as_was_asked(tmp_path):
    with Image.open(
        exported(tmp_path / "a.gif", "--seconds", "0.4", "--film-size", "160x120")
    ) as gif:
        assert [frame.info["duration"] for frame in ImageSequence.Iterator(gif)] == [40] * 10


def test_a_worksheet_draws_an_unused_arrow_like_one_that_acts(tmp_path):
    rows = [(0.5, 4, 3, "selective"), *ROWS]
    path = tmp_path / "a.pdf"
    assert main(["export", str(saved(tmp_path, rows)), "--worksheet", "-o", str(path)]) == 0
    page = Pixels(first_page(path, 2000))
    arrows = page.arrows()
    assert [arrow[:3] for arrow in arrows] == [(4, 3, 2), *(look[:3] for look in LOOKS)]
    # Both cross the last gap, where a mark interrupts the middle of the shaft.
    x = page.columns[3] - page.spacing // 5
    unused, acting = (page.ink[arrow.y - 9 : arrow.y + 9, x].sum() for arrow in arrows[0:3:2])
    assert unused == pytest.approx(acting, rel=0.1)
    assert "unused" not in call("pdftotext", "-l", "1", path, "-")
