"""Whatever the view, the style and the size: nothing collides, or a size that would do is named."""

import re
from dataclasses import replace
from functools import cache
from itertools import combinations, product
from xml.etree import ElementTree

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from programs import call, typeset
from viewing import run_shown_in

from moran_engine import Labelled, MoranError, TwoType, simulate
from moran_gui.charts import CHARTS
from moran_gui.charts.collecting import collect_statistics
from moran_gui.charts.statistics import ChartRequest
from moran_gui.diagram.options import ViewOptions
from moran_gui.diagram.page import Extra
from moran_gui.export.chart_source import ChartSource
from moran_gui.export.picture_pages import picture_pages
from moran_gui.export.settings import SIZES, Settings
from moran_gui.export.source import ExportSource
from moran_gui.export.writing import export, export_chart
from moran_gui.scene.markup import width, wrapped
from moran_gui.scene.shapes import Layer, Polygons, Text
from moran_gui.scene.style import EXPORT_STYLES
from moran_gui.views import VIEWS

pytestmark = pytest.mark.usefixtures("qapp")
CHINESE = "莫兰模型中的选择与固定概率：一个很长的中文标题，需要换行才能放得下"
TITLES = ["", "Drift", "Why label $1$ fixes most often, in a long title", CHINESE, "W" * 40]
RUNS = [
    (Labelled(8, 0.5), 596),
    (Labelled(3, 1.0), 2),
    (Labelled(12, 0.3), 4),
    (Labelled(30, 0.1), 1),
    (Labelled(150, 0.05), 1),
    (TwoType(6, 0.5, k=2), 3),
    (Labelled(1, 0.5), 1),
]


@cache
def source_of(view, run=0):
    simulated = simulate(*RUNS[run])
    options = ViewOptions(view).fitted(simulated)
    return ExportSource(run_shown_in(options, simulated), options)


@cache
def chart_of(name, run=0):
    model, seed = RUNS[run]
    statistics = collect_statistics(model, seed, 300, CHARTS[name].source)
    request = ChartRequest(statistics, EXPORT_STYLES["colour"], simulate(model, seed))
    return ChartSource(CHARTS[name], request)


def overlap(first, second):
    """Of two boxes given as left, top, right and bottom: the lesser of its width and height."""
    return min(
        min(first[2], second[2]) - max(first[0], second[0]),
        min(first[3], second[3]) - max(first[1], second[1]),
    )


def check_scene(scene, choices):
    texts = [one for one in scene.shapes() if isinstance(one, Text) and one.text.strip()]
    boxes = [(*one.box[:2], one.box.right, one.box.bottom) for one in texts]
    for text, (left, top, right, bottom) in zip(texts, boxes, strict=True):
        assert min(left, top, scene.width - right, scene.height - bottom) > -0.5, text
        assert text.size / choices.units_per_cm * 72 / 2.54 >= 4.95, text
    for (a, first), (b, second) in combinations(zip(texts, boxes, strict=True), 2):
        assert overlap(first, second) < 0.7, (a, b)
    size = choices.size_cm(scene.width, scene.height)
    for asked, got in zip(choices.asked_size_cm, size, strict=True):
        assert asked is None or got == pytest.approx(asked)


def laid_out(lay_out, choices):
    """The pages at the size that was asked for, or else at the one that the refusal names."""
    try:
        return lay_out(choices), choices
    except MoranError as error:
        assert choices.asked_size_cm != (None, None)
        sides = re.findall(r"[\d.]+", re.search(r"It would fit at (.*?) cm", str(error))[1])
        choices = replace(choices, width_cm=float(sides[0]))
        if sides[1:]:
            choices = replace(choices, height_cm=float(sides[1]))
        return lay_out(choices), choices


sides = st.none() | st.floats(4, 24).map(lambda side: round(side, 1))
page_choices = st.builds(
    Settings,
    style=st.sampled_from(list(EXPORT_STYLES)),
    page_size=st.none() | st.sampled_from(list(SIZES)),
    width_cm=sides,
    height_cm=sides,
    title=st.sampled_from(TITLES),
    caption=st.booleans(),
    parameters=st.booleans(),
    verdict=st.booleans(),
    time=st.sampled_from(["down", "right"]),
)


@settings(max_examples=150)
@given(st.sampled_from(list(VIEWS)), st.sampled_from(range(len(RUNS))), page_choices, st.booleans())
def test_no_text_of_a_picture_collides_or_leaves_the_page(view, run, choices, even):
    source = source_of(view, run).as_set(choices)
    source = replace(source, options=replace(source.options, even=even))
    pages, choices = laid_out(lambda one: picture_pages(source, one), choices)
    check_scene(pages.last, choices)


@settings(max_examples=100)
@given(st.sampled_from(list(CHARTS)), st.sampled_from([0, 1, 4, 5]), page_choices, st.booleans())
def test_no_text_of_a_chart_collides_or_leaves_the_page(name, run, choices, log):
    assume(CHARTS[name].fits(RUNS[run][0]))
    chart = chart_of(name, run).as_set(choices)
    chart = replace(chart, request=replace(chart.request, log=log))
    pages, choices = laid_out(chart.pages, choices)
    check_scene(pages.last, choices)


@pytest.mark.parametrize("time", ["down", "right"])
@pytest.mark.parametrize("view", VIEWS)
def test_no_text_of_any_step_collides(view, time):
    choices = Settings("slides", page_size="wide-slide", time=time, step_by="arrows")
    for scene in picture_pages(source_of(view).as_set(choices), choices):
        check_scene(scene, choices)


@pytest.mark.parametrize("time", ["down", "right"])
@pytest.mark.parametrize("view", VIEWS)
def test_no_named_size_is_refused_for_a_run_that_suits_it(view, time):
    """A fault of the layout would otherwise pass for a page that is too small."""
    for run, size, style in product((0, 1, 4, 5, 6), SIZES, ("paper", "slides")):
        choices = Settings(style, page_size=size, time=time)
        check_scene(picture_pages(source_of(view, run).as_set(choices), choices).last, choices)


@pytest.mark.parametrize("name", CHARTS)
def test_no_named_size_is_refused_for_a_chart(name):
    for run, size, style in product((0, 1, 4, 5), SIZES, ("paper", "slides")):
        if CHARTS[name].fits(RUNS[run][0]):
            choices = Settings(style, page_size=size, parameters=True)
            check_scene(chart_of(name, run).pages(choices).last, choices)


@pytest.mark.parametrize("view", ["cyclic", "defining"])
def test_the_arrows_keep_their_heads_on_a_small_slide(view):
    source = source_of(view)
    pages = picture_pages(source, Settings("slides", width_cm=12, height_cm=7))
    shapes = pages.last.layers[Layer.ARROWS] + pages.last.layers[Layer.TRACED]
    heads = [head for one in shapes if isinstance(one, Polygons) for head in one.outlines]
    assert len(heads) >= VIEWS[view].breadth * source.run.used.sum()
    assert Extra.LEDGER not in pages.omitted


def test_an_export_says_what_it_dropped(tmp_path):
    small = Settings(width_cm=5, height_cm=5)
    note = export(source_of("cyclic"), tmp_path / "a.svg", small)
    assert note.startswith("Left out for lack of room: ") and "the legend" in note
    assert "fitter group" not in (tmp_path / "a.svg").read_text("utf-8")
    assert export(source_of("defining"), tmp_path / "a.svg", Settings()) == ""


def test_what_cannot_be_read_is_refused(tmp_path):
    with pytest.raises(MoranError, match=r"too little room at 6 × 4 cm.*It would fit at"):
        export_chart(chart_of("limit"), tmp_path / "a.svg", Settings(width_cm=6, height_cm=4))
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("text", [CHINESE, "W" * 40, "a $x_1 + y$ " * 9])
def test_any_text_wraps_whole(text):
    lines = wrapped(text, 15, 120)
    assert max(width(line, 15) for line in lines) <= 120
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert not any(line[0] in "，：" for line in lines)


def words_of(pdf):
    """The page's size, and each word with its box, as poppler finds them."""
    root = ElementTree.fromstring(
        re.sub(r"[\x00-\x08\x0b-\x1f]", "", call("pdftotext", "-bbox", pdf, "-"))
    )
    page, names = root.find(".//{*}page"), ("xMin", "yMin", "xMax", "yMax")
    words = [(one.text or "", [float(one.get(name)) for name in names]) for one in page]
    return float(page.get("width")), float(page.get("height")), words


@pytest.mark.parametrize("suffix", [".pdf", ".tex"])
@pytest.mark.parametrize(
    ("what", "choices"),
    [
        ("cyclic", Settings("slides", width_cm=12, height_cm=7)),
        ("reflection", Settings("paper", page_size="column")),
        ("defining", Settings("dark", page_size="slide", time="right", title=TITLES[2])),
        ("comparison", Settings(page_size="wide-slide", time="right", caption=True)),
        ("limit", Settings("paper", page_size="column", parameters=True, verdict=True)),
    ],
)
def test_words_stay_apart_and_on_the_page_in_the_real_file(tmp_path, what, choices, suffix):
    path, choices = tmp_path / f"a{suffix}", replace(choices, standalone=True)
    if what in VIEWS:
        export(source_of(what), path, choices)
    else:
        export_chart(chart_of(what), path, choices)
    across, down, words = words_of(typeset(path) if suffix == ".tex" else path)
    assert len(words) > 40
    for word, (left, _, right, bottom) in words:
        assert left > -0.5 and right < across + 0.5 and bottom < down + 1.5, word
    # A word's box has the height of its font's tallest and deepest signs, so only its core counts.
    cores = [
        (word, (left, 0.7 * top + 0.3 * bottom, right, 0.3 * top + 0.7 * bottom))
        for word, (left, top, right, bottom) in words
        if word.isalpha() and len(word) > 1
    ]
    assert [(a, b) for (a, m), (b, n) in combinations(cores, 2) if overlap(m, n) > 0.3] == []


def test_no_svg_text_of_several_spans_relies_on_its_anchor(tmp_path):
    export(source_of("reflection"), tmp_path / "a.svg", Settings())
    texts = [
        one
        for one in ElementTree.parse(tmp_path / "a.svg").findall(".//{*}text")
        if len([*one.itertext()]) > 1
    ]
    assert {text.get("text-anchor") for text in texts} == {"start"}
