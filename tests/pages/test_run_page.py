"""The page of a run, in Chromium."""

import base64
import io
from functools import cache

import numpy as np
import pytest
from PIL import Image, ImageFilter
from support import AWKWARD_TEXT
from viewing import run_shown_in

from moran_engine import Labelled, MoranError, TwoType, load, simulate
from moran_engine.lineages import descendants, lineages
from moran_gui import draw
from moran_gui.diagram.options import ViewOptions
from moran_gui.diagram.pointer import Hit, Part
from moran_gui.diagram.request import PictureRequest, RunCache
from moran_gui.export.formats.svg import svg
from moran_gui.export.settings import Metadata, Settings
from moran_gui.export.source import ExportSource
from moran_gui.export.web.clips import page_requests, request_at, with_legend_keys
from moran_gui.export.web.run_page import run_page
from moran_gui.export.writing import export
from moran_gui.scene.markup import as_plain, first_sentence
from moran_gui.scene.style import DARK, LIGHT, channels
from moran_gui.views import SHIFT, VIEWS

RUN = simulate(Labelled(8, 0.5), 596)
# More arrows than fit, so that the picture scrolls; and so many lines that they are gathered.
LONG, WIDE = simulate(Labelled(8, 0.5), 2), simulate(Labelled(20, 1.0), 5)
BOTTOM_ROW_HEIGHT = 42
RENDER = """async ([source, width, height]) => {
  const image = Object.assign(new Image(), {src: source});
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), {width, height});
  canvas.getContext("2d").drawImage(image, 0, 0, width, height);
  return canvas.toDataURL();
}"""


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    path = tmp_path_factory.mktemp("run") / "run.html"
    export(ExportSource(RUN, ViewOptions("defining")), path, Settings())
    return path


@cache
def alone(options, run=RUN):
    source = ExportSource(run_shown_in(options, run), options)
    return run_page(source, Settings(), lambda *_: None, alone=True)


def written(folder, text):
    (folder / "page.html").write_text(text, "utf-8")
    return folder / "page.html"


def image_of(address):
    return Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2]))).convert("RGB")


def picture(page):
    return image_of(page.locator(".stage canvas").evaluate("canvas => canvas.toDataURL()"))


def scrub(page, progress):
    page.get_by_label("Timeline").evaluate(
        "(input, value) => { input.value = value; input.dispatchEvent(new Event('input')); }",
        progress,
    )


def progress_of(page):
    return float(page.get_by_label("Timeline").input_value())


def request_of(options, part, phone=False, style=LIGHT, run=RUN):
    request = PictureRequest(RunCache(run_shown_in(options, run)), options, style=style)
    path = VIEWS[options.name].playback_path(request)
    sized = with_legend_keys(page_requests(request)[phone])
    return request_at(sized, path, part * path.length), part * path.length


def difference(page, request):
    """The part of the ink that the canvas and the SVG export don't share."""
    view = VIEWS[request.options.name]
    ours, drawn = picture(page), view.draw(request)
    scene, panel = drawn.scene, drawn.panels[0]
    source = base64.b64encode(svg(scene, Settings(), Metadata("", ""))).decode()
    theirs = image_of(page.evaluate(RENDER, [f"data:image/svg+xml;base64,{source}", *ours.size]))
    if request.visible and request.visible.span < view.axis(request).extent and not panel.turns:
        # The page's legend also lists arrows that have scrolled away, and the export's doesn't.
        above_legend = (panel.rect.bottom + BOTTOM_ROW_HEIGHT) * ours.height / request.height
        ours, theirs = (one.crop((0, 0, one.width, round(above_legend))) for one in (ours, theirs))
    first, second = (
        np.asarray(one.filter(ImageFilter.GaussianBlur(1.5)), float) - channels(scene.background)
        for one in (ours, theirs)
    )
    return np.abs(first - second).sum() / (np.abs(first) + np.abs(second)).sum()


@pytest.mark.parametrize(
    ("run", "phone", "more"),
    [
        (RUN, False, {}),
        (RUN, True, {"no_spoilers": True, "ahead": True}),
        (LONG, False, {"time_right": True, "even": False}),
        (LONG, True, {}),
        (WIDE, False, {}),
    ],
    ids=["laptop", "dark phone", "turned", "scrolling phone", "many lines"],
)
@pytest.mark.parametrize("view", VIEWS)
def test_the_picture_agrees_with_the_svg_export(visit, tmp_path, view, run, phone, more):
    options = ViewOptions(view, **more)
    page = visit(
        written(tmp_path, alone(options, run)),
        phone,
        color_scheme="dark" if phone else "light",
        device_scale_factor=2 if phone else 1,
    )
    for part in (0, 0.17, 0.43, 0.81, 1):
        request, progress = request_of(options, part, phone, DARK if phone else LIGHT, run)
        scrub(page, progress)
        assert difference(page, request) < 0.06, part
        said = as_plain(first_sentence(VIEWS[view].sentence(request)))
        assert plain_text(page.locator(".sentence")) == said.replace("^", "")


def plain_text(element):
    return element.text_content().replace("\xa0", " ").replace("\u2060", "")


def test_the_comparison_notices_two_arrows_more(visit, tmp_path):
    page = visit(written(tmp_path, alone(ViewOptions())))
    request, progress = request_of(ViewOptions(), 0.43)
    scrub(page, progress + 2)
    assert difference(page, request) > 0.06


def point_of(page, request, x, y):
    box = page.locator(".stage canvas").bounding_box()
    return box["x"] + x * box["width"] / request.width, box["y"] + y * box[
        "height"
    ] / request.height


@pytest.mark.parametrize("phone", [False, True])
def test_an_arrow_shows_its_role_and_its_twin(visit, tmp_path, phone):
    options = ViewOptions("cyclic").with_value(SHIFT, 3)
    page = visit(written(tmp_path, alone(options)), phone)
    (request, _), view = request_of(options, 1, phone), VIEWS["cyclic"]
    arrow, panel = int(view.roles(request).defining[0]), view.draw(request).panels[0]
    middle = float(np.mean(panel.arrow_ends(np.array([arrow])))) + 4
    (page.touchscreen.tap if phone else page.mouse.move)(
        *point_of(page, request, middle, panel.arrow_y(arrow))
    )
    hit = Hit(Part.ARROW, item=arrow)
    assert plain_text(page.locator(".sentence")) == as_plain(view.explain(request, hit))
    lit = (np.abs(np.asarray(picture(page), int) - channels(LIGHT.glow)).sum(axis=2) < 9).any(0)
    assert lit[: len(lit) // 2].any() and lit[len(lit) // 2 :].any()


def test_a_click_lights_exactly_the_ancestors_and_descendants(visit, tmp_path):
    page, (request, _) = (
        visit(written(tmp_path, alone(ViewOptions()))),
        request_of(ViewOptions(), 1),
    )
    panel, position, level = VIEWS["plain"].draw(request).panels[0], 4, 9.5
    page.mouse.click(*point_of(page, request, panel.x(position), panel.y(level)))
    count, image = panel.count_above(level), picture(page)
    above, below = lineages(RUN, [position], count), descendants(RUN, position, count)
    scale = image.width / request.width
    for row in np.arange(panel.axis.total + 1) + 0.5:
        places = [(panel.x(line) * scale, panel.y(row) * scale) for line in range(1, 9)]
        lit = [image.getpixel(place) == channels(LIGHT.ink) for place in places]
        trace = above if row <= level else below
        assert lit == trace.lines.state(panel.count_above(row)).astype(bool).tolist(), row


def test_it_starts_paused_and_has_the_windows_keys(visit, whole):
    page = visit(whole)
    before = picture(page)
    page.wait_for_timeout(300)
    assert picture(page) == before and page.get_by_role("button", name="Play").is_visible()
    for key in ("Home", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"):
        page.keyboard.press(key)
    page.get_by_text("Arrow 2 of").wait_for()
    page.keyboard.press("d")
    page.locator(".sentence", has_text="defining event").wait_for()
    for key in ("ArrowUp",) * 4 + (" ",):
        page.keyboard.press(key)
    assert page.get_by_label("Speed").input_value() == "16"
    page.locator(".sentence", has_text="Label 3 has fixed").wait_for()
    page.keyboard.press("3")
    assert page.get_by_role("button", pressed=True).inner_text() == "Cyclic shift"


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_the_shift_slides_unless_motion_is_reduced(visit, tmp_path, motion):
    options = ViewOptions("cyclic").with_value(SHIFT, 1)
    page = visit(written(tmp_path, alone(options)), reduced_motion=motion)
    page.clock.install()
    page.clock.pause_at("2030-01-01")
    page.get_by_label("Shift d").fill("4")
    shifted, _ = request_of(options.with_value(SHIFT, 4), 1)
    page.clock.run_for(40)
    assert (difference(page, shifted) < 0.06) == (motion == "reduce")
    page.clock.run_for(2000)
    assert difference(page, shifted) < 0.06


def test_another_run_and_the_chart_are_recorded_from_real_runs(visit, whole):
    page = visit(whole, reduced_motion="reduce")
    page.get_by_role("button", name="Another run").click()
    origin = page.get_by_text("Example 2 of").inner_text()
    other = simulate(RUN.model, 596, int(origin.rpartition("run ")[2].rstrip(".")))
    page.keyboard.press("End")
    assert f"Label {other.ancestor} has fixed" in plain_text(page.locator(".sentence"))
    for _ in range(3):
        page.get_by_role("button", name="Count up").click()
    remark = page.locator(".remark").inner_text()
    assert remark.startswith("1,000 runs") and "simulated beforehand" in remark


@pytest.mark.parametrize("phone", [False, True])
def test_every_control_has_a_name_and_nothing_sticks_out(visit, whole, phone):
    page = visit(whole, phone)
    page.get_by_role("button", name="Cyclic shift").click()
    nameless = [
        line
        for line in page.locator("body").aria_snapshot().splitlines()
        if line.strip(" -:").split(":")[0] in ("button", "slider", "combobox", "img", "textbox")
    ]
    assert nameless == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_phone_shows_every_tab_the_hint_and_the_caption_at_once(visit, whole):
    page = visit(whole, phone=True)
    assert page.locator("nav").evaluate("tabs => tabs.scrollWidth <= tabs.clientWidth")
    hint, canvas, caption, controls = (
        page.locator(name).bounding_box()
        for name in (".hint", ".stage canvas", ".sentence", ".transport")
    )
    assert hint["y"] < canvas["y"] < caption["y"] < controls["y"]
    assert caption["y"] + caption["height"] <= page.viewport_size["height"]
    assert page.locator("footer").inner_text().count(", run 0") == 1
    assert "run 1" not in page.locator("footer").inner_text()


@pytest.mark.parametrize("phone", [False, True])
def test_the_instructions_suit_the_device_and_the_view(visit, whole, phone):
    page = visit(whole, phone)
    point, click = ("Tap", "Tap") if phone else ("Point at", "Click")
    hint = page.locator(".hint")
    assert hint.inner_text() == f"{point} an arrow to explain it. {click} a line to trace it."
    assert page.get_by_text("Keys:").count() == (not phone)
    page.get_by_role("button", name="Genealogy").click()
    assert "trace" not in hint.inner_text()


def test_the_caption_explains_a_traced_path_until_it_is_cleared(visit, tmp_path):
    page = visit(written(tmp_path, alone(ViewOptions())), phone=True)
    request, _ = request_of(ViewOptions(), 1, phone=True)
    panel, caption = VIEWS["plain"].draw(request).panels[0], page.locator(".sentence")
    spot = point_of(page, request, panel.x(4), panel.y(9.5))
    before = picture(page), caption.inner_text()
    page.touchscreen.tap(*spot)
    assert "ancestors and descendants. Tap the same spot to clear it." in caption.inner_text()
    page.touchscreen.tap(*spot)
    assert (picture(page), caption.inner_text()) == before
    page.touchscreen.tap(*spot)
    page.get_by_role("button", name="To the start").tap()
    assert caption.inner_text().startswith("At the start")


def test_without_scripts_there_is_a_still_picture(visit, whole):
    page = visit(whole, java_script_enabled=False)
    assert page.locator("svg .arrows").is_visible()


def test_users_text_stays_text_and_the_page_reopens(visit, tmp_path):
    text = (
        "</script><script>alert(1)</script><!--<img src=x onerror=alert(2)> moran-animator-run:A;"
    )
    run = simulate(TwoType(3, 0.5, k=1), 1)
    options = ViewOptions(footnotes=((1, text),))
    export(
        ExportSource(run, options, title=text, notes=AWKWARD_TEXT), tmp_path / "a.html", Settings()
    )
    for scripts in (True, False):
        page = visit(tmp_path / "a.html", java_script_enabled=scripts)
        assert page.title() == page.locator("h1").text_content() == text
        assert not scripts or page.locator(".notes").text_content() == AWKWARD_TEXT
    assert load(tmp_path / "a.html") == run


def test_a_notebook_shows_the_player(visit, tmp_path):
    page = visit(written(tmp_path, draw(RUN, view="genealogy")._repr_html_()))
    frame = page.frame_locator("iframe")
    frame.get_by_role("button", name="To the start").click()
    frame.get_by_text("At the start").wait_for()
    assert draw(simulate(Labelled(40, 0), 1))._repr_html_() is None


@pytest.mark.parametrize("view", ["defining", "cyclic"])
@pytest.mark.parametrize("run", [RUN, LONG], ids=["29 arrows", "long"])
def test_a_class_size_run_stays_under_500_kilobytes(tmp_path, run, view):
    export(ExportSource(run, ViewOptions(view)), tmp_path / "a.html", Settings())
    assert (tmp_path / "a.html").stat().st_size < 500_000


def test_a_run_that_is_too_long_is_refused_with_what_would_fit(tmp_path):
    source = ExportSource(simulate(Labelled(30, 0.1), 1), ViewOptions())
    with pytest.raises(MoranError, match=r"room for N = 24 and 200 arrows.*up to N = 1\d would"):
        export(source, tmp_path / "a.html", Settings())
    assert list(tmp_path.iterdir()) == []


def test_a_bar_of_the_chart_gives_its_numbers(visit, whole):
    page = visit(whole)
    canvas, remark = page.locator(".chart canvas"), page.locator(".chart .remark")
    before, box = remark.inner_text(), canvas.bounding_box()
    canvas.click(position={"x": 0.2 * box["width"], "y": 0.5 * box["height"]})
    assert remark.inner_text().replace("\xa0", " ").startswith("I = 1: ")
    assert "exact 0.3469" in remark.inner_text()
    assert canvas.bounding_box() == box
    page.mouse.move(0, 0)
    assert remark.inner_text() == before
