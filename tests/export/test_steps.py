"""Pages, overlays and slides for each step; films; and the same bytes each time."""

import json
import os
import re
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image, ImageSequence
from programs import call, typeset
from viewing import run_shown_in, texts_of

from moran_engine import Labelled, MoranError, load, save, simulate
from moran_gui.charts import CHARTS
from moran_gui.charts.collecting import collect_statistics
from moran_gui.charts.statistics import ChartRequest
from moran_gui.cli import main
from moran_gui.diagram.options import ViewOptions
from moran_gui.export.chart_source import ChartSource
from moran_gui.export.film import ChartFilm
from moran_gui.export.picture_pages import picture_pages
from moran_gui.export.settings import Settings
from moran_gui.export.source import ExportSource
from moran_gui.scene.shapes import Layer, Lines, Text
from moran_gui.scene.style import LIGHT
from moran_gui.views import SHIFT, VIEWS

pytestmark = pytest.mark.usefixtures("qapp")
RUN = simulate(Labelled(6, 0.6), 797)
SHOWN = int(RUN.used.sum())


@pytest.fixture
def export(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(RUN, "run.moran")

    def run(line, file="run.moran"):
        assert main(["export", file, *line.split()]) == 0
        return tmp_path / line.split()[-1]

    return run


def page_count(pdf):
    return int(re.search(r"Pages: +(\d+)", call("pdfinfo", pdf))[1])


def pages_of(view, step_by, **options):
    options = ViewOptions(view, **options)
    return picture_pages(
        ExportSource(run_shown_in(options, RUN), options), Settings(step_by=step_by)
    )


def test_a_pdf_has_a_page_for_the_start_and_for_each_arrow(export):
    assert page_count(export("--steps -o a.pdf")) == SHOWN + 1


def test_events_are_those_of_the_view():
    defining = pages_of("defining", "events")
    assert defining.count == 1 + RUN.size - RUN.ancestor
    assert all("defining event" in defining.sentence(page) for page in range(1, defining.count))
    changes = sum(a != b for a, b in map(RUN.states_at_ends, np.flatnonzero(RUN.used)))
    assert pages_of("plain", "events").count == 1 + changes
    assert pages_of("construction", "events").count == 2 + RUN.selective_count


@pytest.mark.parametrize("no_spoilers", [False, True])
@pytest.mark.parametrize("view", VIEWS)
def test_all_steps_share_one_frame(view, no_spoilers):
    def frame(scene):
        lines = (one for one in scene.layers[Layer.GUIDES] if isinstance(one, Lines))
        ruler = next(one for one in lines if one.stroke.colour == LIGHT.muted)
        return scene.width, scene.height, ruler.segments[0]

    scenes = list(pages_of(view, "arrows", no_spoilers=no_spoilers))
    assert len(scenes) > 1 and len(set(map(frame, scenes))) == 1


def test_too_many_steps_are_refused_with_a_way_out():
    source = ExportSource(simulate(Labelled(40, 0), 1), ViewOptions())
    with pytest.raises(MoranError, match=r"more than 200 steps.*step by events"):
        picture_pages(source, Settings(step_by="arrows"))


@pytest.mark.parametrize("theme", ["default", "Madrid"])
@pytest.mark.parametrize(("size", "option"), [("slide", "43"), ("wide-slide", "169")])
def test_a_beamer_deck_has_no_overfull_box(export, tmp_path, size, option, theme):
    (tmp_path / "figures").mkdir()
    save(simulate(Labelled(300, 0.01), 1), "dense.moran")
    look = f"--style slides --size {size}"
    export(f"--view cyclic --shift 2 --steps {look} -o figures/steps.tex")
    export(f"--view defining --time right {look} -o figures/still.pdf")
    export(f"{look} -o figures/dense.tex", "dense.moran")
    export("--style slides -o figures/usual.pdf")
    frames = [r"\input{figures/steps}", r"\input{figures/dense}"]
    frames += [r"\includegraphics{figures/still}", r"\includegraphics{figures/usual}"]
    (tmp_path / "deck.tex").write_text(
        rf"\documentclass[aspectratio={option}]{{beamer}}\usetheme{{{theme}}}\usepackage{{tikz}}"
        + r"\begin{document}"
        + "".join(rf"\begin{{frame}}{{A title}}{frame}\end{{frame}}" for frame in frames)
        + r"\end{document}"
    )
    deck = typeset(tmp_path / "deck.tex", "beamer")
    assert "Overfull" not in (tmp_path / "deck.log").read_text("latin-1")
    assert page_count(deck) == SHOWN + 1 + 3
    first, last = (call("pdftotext", "-f", page, "-l", page, deck, "-") for page in (1, SHOWN + 1))
    assert ("so far" in first, "so far" in last) == (True, False)


def test_stepped_tikz_can_stand_alone(export):
    source = export("--view defining --step-by events --standalone --style dark -o a.tex")
    assert page_count(typeset(source, "beamer")) == 1 + RUN.size - RUN.ancestor


@pytest.mark.parametrize("suffix", ["pdf", "tex"])
def test_a_dark_figure_brings_its_background(export, tmp_path, suffix):
    path = export(f"--style dark --standalone -o a.{suffix}")
    call("pdftoppm", "-png", "-singlefile", typeset(path) if suffix == "tex" else path, "page")
    with Image.open(tmp_path / "page.png") as page:
        assert page.convert("RGB").getpixel((2, 2)) == (0x17, 0x1A, 0x21)


def test_powerpoint_has_each_sentence_in_the_notes(export):
    pptx = pytest.importorskip("pptx")
    deck = pptx.Presentation(export("--view defining --steps --title <b>&x -o a.pptx"))
    notes = [slide.notes_slide.notes_text_frame.text for slide in deck.slides]
    assert len(notes) == SHOWN + 1
    assert all(note.startswith(f"Arrow {n} of {SHOWN}") for n, note in enumerate(notes[1:-1], 1))
    assert notes[-1].startswith(f"Label {RUN.ancestor} has fixed")
    assert {slide.shapes.title.text for slide in deck.slides} == {"<b>&x"}
    for shape in deck.slides[0].shapes:
        assert shape.left + shape.width <= deck.slide_width
        assert shape.top + shape.height <= deck.slide_height


def test_powerpoint_names_its_extra(export, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "pptx", None)
    assert main(["export", "run.moran", "-o", "a.pptx"]) == 2
    assert "[slides]" in capsys.readouterr().err


def test_the_same_export_gives_the_same_bytes_in_another_process(export, tmp_path):
    pytest.importorskip("pptx")
    names = [f"a.{suffix}" for suffix in ("pdf", "svg", "tex", "png", "pptx")]
    lines = [f"--view defining -o {name}" for name in names] + ["--chart joint --runs 50 -o b.pdf"]
    code = "import sys; from moran_gui.cli import main\n"
    code += "for line in sys.argv[1:]: main(['export', 'run.moran', *line.split()])"
    ours = [export(line).read_bytes() for line in lines]
    later = os.environ | {"TZ": "Asia/Tokyo", "PYTHONPATH": os.pathsep.join(sys.path)}
    subprocess.run([sys.executable, "-c", code, *lines], check=True, env=later, capture_output=True)
    theirs = [(tmp_path / line.split()[-1]).read_bytes() for line in lines]
    assert [line for line, a, b in zip(lines, ours, theirs, strict=True) if a != b] == []


def test_a_picture_reopens_with_its_direction(export):
    export("--time right -o a.svg")
    assert json.loads(export("-o b.moran", "a.svg").read_text("utf-8"))["view"]["time_right"]
    assert load("b.moran") == RUN


def test_a_gif_can_play_once_and_rest_at_its_end(export):
    short = "--seconds 0.4 --film-size 200x120"
    with Image.open(export(f"{short} -o a.gif")) as film:
        assert film.info["loop"] == 0
    with Image.open(export(f"{short} --once --end-pause 1 -o b.gif")) as film:
        assert "loop" not in film.info
        frames = [frame.convert("RGB").tobytes() for frame in ImageSequence.Iterator(film)]
    assert (len(frames), len(set(frames[9:])), len(set(frames[:10]))) == (35, 1, 10)


def test_an_mp4_says_what_its_colours_mean(export):
    path = export("--chart ancestor --runs 50 --seconds 0.4 --film-size 320x200 -o a.mp4")
    (stream,) = json.loads(call("ffprobe", "-show_streams", "-of", "json", path))["streams"]
    assert {stream[f"color_{name}"] for name in ("space", "primaries", "transfer")} == {"bt709"}


def chart_source(name, runs=2000):
    statistics = collect_statistics(RUN.model, 1, runs, CHARTS[name].source)
    return ChartSource(CHARTS[name], ChartRequest(statistics, LIGHT, RUN))


def test_a_chart_film_counts_up_on_fixed_axes():
    film = ChartFilm(chart_source("ancestor"), Settings(seconds=1))
    texts = [texts_of(film.scene(frame)) for frame in range(film.frames)]
    counts = [int(re.search(r"([\d,]+) runs?$", one[0])[1].replace(",", "")) for one in texts]
    assert (counts[0], counts[-1], counts) == (1, 2000, sorted(counts))
    assert len({tuple(one[1:]) for one in texts}) == 1
    with pytest.raises(MoranError, match="counts no runs"):
        ChartFilm(chart_source("series"), Settings())


def test_a_chart_has_its_extras_only_on_request():
    def said(**choices):
        return " | ".join(texts_of(chart_source("ancestor").pages(Settings(**choices)).last))

    extras = {"this_run": "this run", "verdict": "largest gap", "parameters": "$s = 0.6$; 2,000"}
    for asked in (None, *extras):
        text = said(**{asked: True} if asked else {})
        assert [name for name, words in extras.items() if words in text] == [asked] * bool(asked)


@pytest.mark.parametrize("name", CHARTS)
def test_a_chart_declares_its_plots(name):
    if CHARTS[name].fits(RUN.model):
        assert len(chart_source(name, 20).figure(Settings()).plots) == CHARTS[name].plots


def test_the_colour_bar_gives_the_colours_of_the_cells():
    figure = chart_source("joint").figure(Settings())
    (plot,) = figure.plots
    parts, values = np.array([(part, float(text)) for part, text in plot.scale.ticks]).T
    for share, colour in zip(figure.table["estimate"], plot.series[0].colours, strict=True):
        if share < values[-1]:
            part = np.interp(share**0.5, values**0.5, parts)
            on_bar = plot.scale.colours[round(part * (len(plot.scale.colours) - 1))]
            assert abs(int(on_bar[3:5], 16) - int(colour[3:5], 16)) <= 5


def test_the_bands_of_a_run_have_a_key():
    (plot,) = chart_source("run").figure(Settings()).plots
    assert list(plot.scale.colours) == [band.colour for band in plot.series]
    assert [name for _, name in plot.scale.ticks] == list("123456")


def test_whole_slides_are_16_to_9_with_a_title_a_sentence_and_a_number(export):
    pdf = export("--view cyclic --shift 2 --style slides --size whole-slide --steps -o deck.pdf")
    width, height = map(float, re.search(r"size: +(\S+) x (\S+)", call("pdfinfo", pdf)).groups())
    assert width / height == pytest.approx(16 / 9, rel=0.005)
    third = call("pdftotext", "-f", "3", "-l", "3", pdf, "-")
    for words in ("Cyclic shift", f"Arrow 2 of {SHOWN}", f"3 / {SHOWN + 2}", "at s = 0.6"):
        assert words.replace(" ", "") in "".join(third.split())


def test_the_last_arrow_has_a_whole_slide_before_the_conclusion():
    choices = Settings("slides", page_size="whole-slide", step_by="events")
    pages = picture_pages(ExportSource(RUN, ViewOptions("cyclic").with_value(SHIFT, 2)), choices)
    assert pages.sentence(pages.count - 2).startswith(f"Arrow {SHOWN} of {SHOWN}")
    assert pages.scene(pages.count - 2).layers[Layer.HIGHLIGHTS]
    assert pages.sentence(pages.count - 1).startswith(f"Label {RUN.ancestor} fixes on the left")


def test_each_step_but_the_last_lights_its_new_arrow():
    pages = picture_pages(ExportSource(RUN, ViewOptions()), Settings(step_by="arrows"))
    glows = [scene.layers[Layer.HIGHLIGHTS] for scene in pages]
    assert [len(glow) for glow in glows] == [0, *[1] * (SHOWN - 1), 0]
    heights = [glow[0].segments[0][1] for glow in glows[1:-1]]
    assert heights == sorted(set(heights))


def test_a_whole_slide_of_another_size_keeps_its_title_and_opens_with_the_summary():
    choices = Settings(
        "slides", page_size="whole-slide", width_cm=24, height_cm=13.5, step_by="arrows"
    )
    first = picture_pages(ExportSource(RUN, ViewOptions("cyclic")), choices).scene(0)
    assert choices.size_cm(first.width, first.height) == pytest.approx((24, 13.5))
    texts = texts_of(first)
    assert "Cyclic shift" in texts
    assert any(text.startswith("Every arrow is moved") for text in texts)


def test_a_step_lights_no_arrow_that_is_still_to_come():
    source = ExportSource(simulate(Labelled(8, 0.5), seed=596), ViewOptions("defining"))
    assert "external" in source.run.roles
    *steps, _ = picture_pages(source, Settings(step_by="arrows"))
    lowest = [
        max(segment[1] for glow in scene.layers[Layer.HIGHLIGHTS] for segment in glow.segments)
        for scene in steps[1:]
    ]
    assert lowest == sorted(set(lowest))


@pytest.mark.parametrize("true_time", [False, True])
def test_a_figure_says_when_its_time_is_not_to_scale(true_time):
    choices = Settings(true_time=true_time)
    scene = picture_pages(ExportSource(RUN, ViewOptions()).as_set(choices), choices).last
    legend = [one.text for one in scene.layers[Layer.LEGEND] if isinstance(one, Text)]
    assert ("$t$ in generations, not to scale" in legend) is not true_time
