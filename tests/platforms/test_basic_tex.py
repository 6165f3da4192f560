"""TikZ for a TeX that has little else, under any file name."""

import re

import pytest
from programs import call, typeset

from moran_engine import Labelled, simulate
from moran_gui.diagram.options import ViewOptions
from moran_gui.export.settings import Settings
from moran_gui.export.source import ExportSource
from moran_gui.export.writing import export

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.mark.parametrize("size_cm", [(12.7, 7.62), (50.8, 101.6)])
def test_a_whole_document_is_one_cropped_page_in_scalable_fonts(tmp_path, size_cm):
    title = r"$5 § 3 © 20° a·b ~^\|<>_{} Łódź σ"
    source = ExportSource(simulate(Labelled(6, 0.6), 797), ViewOptions("defining"), title=title)
    settings = Settings(width_cm=size_cm[0], height_cm=size_cm[1], standalone=True)
    export(source, tmp_path / "a.tex", settings)
    source = (tmp_path / "a.tex").read_text("utf-8")
    needs = re.findall(r"\\(?:documentclass|usepackage|RequirePackage)[^{]*\{(.*?)\}", source)
    assert set(needs) == {"article", "fix-cm", "tikz"}
    pdf = typeset(tmp_path / "a.tex")
    about = call("pdfinfo", pdf)
    assert re.search(r"Pages: +1\n", about)
    points = [float(side) for side in re.search(r"size: +(\S+) x (\S+)", about).groups()]
    assert points == pytest.approx([72 * side / 2.54 for side in size_cm], abs=0.5)
    fonts = call("pdffonts", pdf).splitlines()[2:]
    assert fonts
    assert [font for font in fonts if "Type 1" not in font] == []


def test_every_source_has_an_image_of_its_own(tmp_path):
    dense, images = ExportSource(simulate(Labelled(200, 0.5), 1), ViewOptions()), {}
    for stem in ("рис", "график", "a b", "a-b", "a_b", "a--b", "A-b", "a.b", "figure", "-"):
        export(dense, tmp_path / f"{stem}.tex", Settings())
        source = (tmp_path / f"{stem}.tex").read_text("utf-8")
        (images[stem],) = re.findall(r"\\includegraphics\[.*?\]\{\\moranfolder (.*?)\}", source)
        assert re.fullmatch(r"[a-z0-9-]+\.png", images[stem])
    assert len(set(images.values())) == len(images)
    assert set(images.values()) == {path.name for path in tmp_path.glob("*.png")}
    assert images["a-b"] == "a-b-map-1.png"
