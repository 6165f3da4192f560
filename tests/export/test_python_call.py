"""The code that the export dialog copies writes the picture that the dialog would write."""

from dataclasses import replace
from pathlib import Path

import pytest
from viewing import run_shown_in

from moran_engine import Labelled, Lookdown, TwoType, simulate
from moran_engine.files import save_document
from moran_engine.simulation import without_arrow
from moran_gui.diagram.options import Cursor, ViewOptions
from moran_gui.diagram.request import VisibleRange
from moran_gui.export.formats.registry import FORMATS
from moran_gui.export.python_call import python_call
from moran_gui.export.settings import Settings
from moran_gui.export.source import ExportSource
from moran_gui.export.writing import export
from moran_gui.views import DRAWS, SAMPLE, SHIFT, VIEWS

pytestmark = [
    pytest.mark.usefixtures("qapp"),
    pytest.mark.filterwarnings("ignore::moran_engine.MoranWarning"),
]
RUN = simulate(Labelled(6, 0.6), 797)
PAPER = Settings("paper", page_size="column", time="right", caption=True)


@pytest.fixture
def remade(tmp_path, monkeypatch):
    """Runs the code, compares its file with the export, and gives the file that it has read."""
    monkeypatch.chdir(tmp_path)

    def remade(source, settings=PAPER):
        code, reads, is_exact = python_call(source, FORMATS[".tex"], settings, "figure")
        if reads:
            save_document(source.document, Path(reads))
        exec(code, {})
        export(source, Path("dialog.tex"), settings)
        assert Path("figure.tex").read_text("utf-8") == Path("dialog.tex").read_text("utf-8"), code
        assert is_exact
        return reads

    return remade


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_is_remade_from_its_seed(remade, view):
    options = ViewOptions(view, k=4).with_value(SHIFT, 2).with_value(DRAWS, (4, 6, 2))
    options = options.with_value(SAMPLE, (5,))
    assert remade(ExportSource(run_shown_in(options, RUN), options)) is None


@pytest.mark.parametrize(
    "run",
    [
        simulate(Labelled(5, 0.5), 1, ancestor=2, targets=(3, 5), short=True),
        simulate(Labelled(5, 0.5), 1, 7, selective_count=1),
        simulate(Lookdown(4, 1, k=2), 3, winner="B"),
        simulate(TwoType(4, 1, types="BABA", mutation=0.3, beneficial=0.1), 2, duration=2.5),
    ],
    ids=["short", "conditioned", "lookdown", "marks"],
)
def test_a_run_on_demand_is_asked_for_again(remade, run):
    options = ViewOptions(unused=True, even=False).fitted(run)
    source = ExportSource(run, options, title='Größe "$s$" \\ 😀')
    assert remade(source, Settings(width_cm=15, legend=False)) is None


def test_a_run_that_was_edited_is_read_from_its_file(remade):
    assert remade(ExportSource(without_arrow(RUN, 0), ViewOptions())) == "figure.moran"


def test_a_run_up_to_the_present_is_read_from_its_file(remade):
    source = ExportSource(RUN, ViewOptions(), Cursor(4.5))
    assert remade(source, replace(PAPER, extent="moment")) == "figure.moran"


def test_the_advice_admits_that_code_cannot_stop_within_the_visible_part():
    source = ExportSource(RUN, ViewOptions(), Cursor(4.5), VisibleRange(2, 5))
    call = python_call(source, FORMATS[".tex"], replace(PAPER, extent="visible"), "figure")
    assert "start=" in call.code and call.advice.endswith("the visible times to their end.")
