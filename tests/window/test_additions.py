"""A view, a model and a format are each added from here alone, and then work everywhere."""

import json
from dataclasses import dataclass

import pytest
from pictures import screenshot
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from viewing import texts_of

from moran_engine import load
from moran_engine.compiled import kernel
from moran_engine.models import MODELS, Parameter, Rule, TypedModel
from moran_gui.cli import main
from moran_gui.diagram.arrows import plain_arrow_style
from moran_gui.diagram.builder import SceneBuilder
from moran_gui.diagram.options import Option
from moran_gui.diagram.palettes import plain_palette
from moran_gui.diagram.traces import draw_run
from moran_gui.export.formats.base import PictureFormat
from moran_gui.export.formats.registry import FORMATS
from moran_gui.views import VIEWS, Change, Flag, Slider, View

MARKED = Option("marked", 0, {"type": "integer", "minimum": 0})


class MarkedView(View):
    name = "marked"
    title = "Marked"
    tip = "Names one line"
    options = (MARKED,)
    controls = (Slider.of(MARKED, "The marked line", "m"),)
    flags = (
        Flag("--marked", "M", "Mark a line.", lambda o, text, _: o.with_value(MARKED, int(text))),
    )
    side_charts = ("time",)

    def compose(self, request):
        palette = plain_palette(request.run, request.style)
        builder = SceneBuilder(request, self.axis(request), [])
        builder.page.write(f"line {request.options[MARKED]} is marked", builder.page.take_top(24))
        panel = builder.panel(builder.columns([1])[0])
        draw_run(
            builder, panel, palette, lambda e: plain_arrow_style(e, palette, request.style, False)
        )
        return builder

    def click(self, situation, hit, extend):
        return Change(situation.request.options.with_value(MARKED, hit.position))


@kernel
def tail_is_b(tail_state, _head_state):
    return tail_state == 2


PACE = Parameter("pace", float, "--pace", "pace", "How fast time runs.", "p", "Pace $p$")


@dataclass(frozen=True)
class Contrary(TypedModel):
    """B is the fitter type, and all rates are multiplied by the pace."""

    pace: float = 1.0

    name = "contrary"
    parameters = (*TypedModel.parameters, PACE)
    rule = Rule(tail_is_b, "its tail is B", lambda *_: "its tail is B", lambda *_: "its tail is A")
    allows = frozenset()

    @property
    def arrow_rate(self):
        return self.pace * super().arrow_rate

    @property
    def laws(self):
        return None


class Words(PictureFormat):
    title = "Words"
    suffixes = (".words",)

    def write(self, scene, path, settings, metadata):
        path.write_text("\n".join(texts_of(scene)), "utf-8")


@pytest.fixture(autouse=True)
def additions(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(VIEWS, "marked", MarkedView())
    monkeypatch.setitem(MODELS, "contrary", Contrary)
    monkeypatch.setitem(FORMATS, ".words", Words())


def test_the_view_gets_a_tab_its_control_its_clicks_and_its_chart(app):
    app.choose_view("Marked")
    QTest.keyClick(app.control("The marked line"), Qt.Key.Key_Right)
    assert "line 1 is marked" in texts_of(app.diagram.picture.scene)
    app.click(app.top(5))
    assert "line 5 is marked" in texts_of(app.diagram.picture.scene)
    assert app.control("The marked line").value() == 5
    cards = app.window.charts.cards
    app.until(lambda: "time" in cards and cards["time"].isVisible())
    before = screenshot(app.diagram).tobytes()
    app.key("Right")
    assert screenshot(app.diagram).tobytes() != before


def test_the_view_is_saved_with_its_option_and_exported_by_the_command(app, tmp_path):
    app.choose_view("Marked")
    app.click(app.top(5))
    app.key("Ctrl+S")
    saved = str(next(tmp_path.glob("*.moran")))
    assert main(["export", saved, "-o", "saved.words"]) == 0
    assert main(["export", saved, "--view", "marked", "--marked", "2", "-o", "flag.words"]) == 0
    assert "line 5 is marked" in (tmp_path / "saved.words").read_text("utf-8")
    assert "line 2 is marked" in (tmp_path / "flag.words").read_text("utf-8")


def test_the_model_gets_a_field_and_is_counted_by_its_own_rule(app):
    form = app.window.controls.parameters
    assert not form.fields["pace"].isVisible()
    app.choose(form.model, "contrary")
    app.type(form.fields["selection"], "1000")
    app.until(lambda: not app.state.document.busy)
    slow = app.run
    app.type(form.fields["pace"], "4")
    app.until(lambda: not app.state.document.busy)
    assert app.run.model == Contrary(8, 1000, k=3, pace=4)
    assert app.run.fixation_time == pytest.approx(slow.fixation_time / 4)
    assert app.run.winner == "B"
    app.key("End")
    assert "B" in app.sentence
    app.until(lambda: "No exact law" in app.window.charts.cards["ancestor"].remark.markup)


def test_the_model_gets_a_flag_and_is_saved(capsys):
    flags = [
        "--model",
        "contrary",
        "-N",
        "6",
        "-s",
        "1000",
        "-k",
        "3",
        "--pace",
        "2,5",
        "--seed",
        "1",
    ]
    assert main(["simulate", *flags, "-o", "a.moran"]) == 0
    assert load("a.moran").model == Contrary(6, 1000, k=3, pace=2.5)
    capsys.readouterr()
    assert main(["sample", *flags, "--runs", "200", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["wins"] == {"A": 0, "B": 200}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("simulate --model contrary -N 6 -s 1 -k 3 --winner A", "no runs with a chosen outcome"),
        ("simulate -N 6 -s 1 --pace 2", "choose the contrary model"),
    ],
)
def test_what_a_model_lacks_is_refused_by_name(line, cause, capsys):
    assert main([*line.split(), "-o", "a.moran"]) == 2
    assert cause in capsys.readouterr().err


def test_the_format_is_offered_by_the_dialog_and_takes_charts(app, tmp_path):
    app.press(app.window.top_bar.tools["export"])
    dialog = app.dialog
    app.press(dialog.choices[".words"])
    app.press(dialog.save)
    app.until(lambda: list(tmp_path.glob("*.words")))
    assert "$t$" in next(tmp_path.glob("*.words")).read_text("utf-8")
