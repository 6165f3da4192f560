"""A lesson on a phone: meanings, questions out of sight, lights and verdicts."""

import base64
import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from moran_gui.export.writing import export_lesson
from moran_gui.lessons.lesson import read_lesson
from moran_gui.scene.style import LIGHT, channels

LONG_TEXT = "Some [[A]] and some [[B]]. " + "There is much to read here. " * 30
LESSON = f"""
format = "moran-animator-lesson"
format_version = 2
title = "By touch"

[runs.few]
model = {{ name = "two-type", size = 4, selection = 1.0, k = 1 }}
arrows = '''
time,tail,head,kind
0.3,1,3,neutral
0.6,2,4,selective
0.9,4,1,neutral
1.2,2,3,neutral
'''

[[step]]
title = "Long"
text = "{LONG_TEXT}"
run = "few"
view = {{ moment = 0 }}
show = []
controls = ["playback"]
question = "Who fixes?"
choices = ["Type A", "Type B"]
answer = "Type B"
because = "It was lucky."

[[step]]
title = "An arrow"
text = "One is [[unused]]."
run = "few"
view = {{ moment = 0, ahead = true, unused = true }}
show = []
controls = []
question = "Which?"
answer = "unused_arrow 1"

[[step]]
title = "A line"
text = "Go up."
run = "few"
show = []
controls = []
question = "Where does line 3 come from?"
answer = "founder 3"

[[step]]
title = "Many lines"
text = "Nothing has happened yet."
run = {{ model = {{ name = "two-type", size = 10, selection = 0.0, k = 3 }}, seed = 1 }}
view = {{ moment = 0, no_spoilers = true }}
show = []
controls = []
"""


@pytest.fixture(scope="module")
def lesson_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("touch") / "lesson.html"
    export_lesson(read_lesson(LESSON), path)
    return path


@pytest.fixture
def page(visit, lesson_file):
    return visit(lesson_file, phone=True, reduced_motion="reduce")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def skip_to(page, title):
    while page.locator(".words h2").inner_text() != title:
        page.keyboard.press("PageDown")


def lit_places(page):
    """The lit pixels, as parts of the picture's width and height."""
    address = page.locator(".stage canvas").evaluate("canvas => canvas.toDataURL()")
    image = Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2]))).convert("RGB")
    down, across = np.nonzero(np.abs(np.asarray(image, int) - channels(LIGHT.glow)).sum(2) < 9)
    return across / image.width, down / image.height


def tap_picture(page, across, down):
    box = page.locator(".stage canvas").bounding_box()
    page.touchscreen.tap(box["x"] + across * box["width"], box["y"] + down * box["height"])


CLOSERS = {
    "its button": lambda page: button(page, "Close").tap(),
    "a tap on it": lambda page: page.locator(".meaning p").tap(),
    "a tap elsewhere": lambda page: page.locator("h1").tap(),
    "Escape": lambda page: page.keyboard.press("Escape"),
    "scrolling": lambda page: page.locator(".words").evaluate("words => words.scrollBy(0, 30)"),
    "answering": lambda page: button(page, "Type A").dispatch_event("click"),
}


@pytest.mark.parametrize("how", CLOSERS)
def test_a_meaning_closes(page, how):
    button(page, "B").tap()
    expect(button(page, "Close")).to_be_visible()
    CLOSERS[how](page)
    expect(button(page, "Close")).to_be_hidden()
    assert page.locator(".meaning p").text_content() == ""
    assert not lit_places(page)[0].size


def test_the_button_leads_to_a_question_that_is_out_of_sight_and_skips_no_words(page):
    words = page.locator(".words")
    expect(button(page, "Skip")).to_be_hidden()
    for _ in range(8):
        before = words.evaluate("pane => pane.scrollTop")
        button(page, "Read on ↓").tap()
        page.wait_for_timeout(200)
        assert (
            0 < words.evaluate("pane => pane.scrollTop") - before < words.bounding_box()["height"]
        )
        if button(page, "Skip").is_visible():
            break
    expect(button(page, "Skip")).to_be_visible()
    expect(page.locator(".question")).to_be_in_viewport(ratio=0.9)
    expect(button(page, "Type B")).to_be_in_viewport(ratio=0.9)


def test_a_term_lights_a_family_only_up_to_the_present(page):
    button(page, "B").tap()
    assert 0 < lit_places(page)[1].max() < 0.25
    button(page, "To the end").tap()
    button(page, "B").tap()
    assert lit_places(page)[1].max() > 0.6


def test_a_term_lights_nothing_until_the_picture_has_been_answered(page):
    skip_to(page, "An arrow")
    button(page, "unused").tap()
    expect(button(page, "Close")).to_be_visible()
    assert not lit_places(page)[0].size
    assert page.get_by_label("Your answer").get_attribute("placeholder").startswith("Tap the arrow")


def test_a_wrong_tap_lights_the_arrow(page):
    skip_to(page, "An arrow")
    for down in np.arange(0.2, 0.4, 0.02):
        tap_picture(page, 0.4, down)
        if page.locator(".feedback").text_content():
            break
    expect(page.locator(".feedback")).to_contain_text("Not quite.")
    assert np.abs(lit_places(page)[1] - down).max() < 0.1


def test_a_wrong_tap_lights_the_line_until_the_next_answer(page):
    skip_to(page, "A line")
    tap_picture(page, 0.87, 0.5)
    expect(page.locator(".feedback")).to_contain_text("Not quite.")
    assert np.abs(lit_places(page)[0] - 0.87).max() < 0.1
    page.get_by_label("Your answer").fill("1")
    button(page, "Check").tap()
    assert not lit_places(page)[0].size


def test_only_a_wrong_answer_is_amber(page):
    feedback, amber = page.locator(".feedback"), "rgb(253, 240, 217)"
    button(page, "Type A").tap()
    expect(feedback).to_have_css("background-color", amber)
    button(page, "Show me").tap()
    expect(feedback).to_contain_text("It was lucky.")
    expect(feedback).not_to_have_css("background-color", amber)


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_back_keeps_a_right_answer(visit, lesson_file, motion):
    page = visit(lesson_file, phone=True, reduced_motion=motion)
    button(page, "Type B").tap()
    skip_to(page, "An arrow")
    button(page, "Back").tap()
    assert page.locator(".feedback").text_content() == "Right: Type B.It was lucky."
    button(page, "Next").tap()
    expect(button(page, "Check")).to_be_visible()


def test_a_picture_without_arrows_fills_the_width(page):
    skip_to(page, "Many lines")
    assert page.locator(".stage canvas").bounding_box()["width"] > 330


def test_the_button_leads_through_words_that_are_out_of_sight(visit, tmp_path):
    without_task = LESSON[: LESSON.index('question = "Who fixes?"')]
    export_lesson(read_lesson(without_task), path := tmp_path / "words.html")
    page = visit(path, phone=True, reduced_motion="reduce")
    expect(button(page, "Read on ↓")).to_be_visible()
    while button(page, "Read on ↓").count():
        button(page, "Read on ↓").tap()
        page.evaluate("new Promise(requestAnimationFrame)")
    expect(button(page, "Next")).to_be_visible()
    assert (
        page.locator(".words").evaluate("e => e.scrollHeight - e.scrollTop - e.clientHeight") < 13
    )


@pytest.fixture
def first_lesson(visit, course_file):
    page = visit(course_file, phone=True, reduced_motion="reduce")
    page.locator("li button").first.tap()
    return page


def test_after_adding_runs_the_way_on_is_in_sight_and_a_tapped_bar_stays_explained(first_lesson):
    page = first_lesson
    skip_to(page, "Let chance draw the arrows")
    for name in ("+1 run", "+10 runs", "+100 runs"):
        button(page, name).tap()
    expect(button(page, "Show the exact values")).to_be_in_viewport(ratio=0.95)
    box = page.locator(".chart canvas").bounding_box()
    page.mouse.move(0, 0)
    page.touchscreen.tap(box["x"] + 0.33 * box["width"], box["y"] + 0.6 * box["height"])
    page.wait_for_timeout(300)
    expect(page.locator(".chart .remark")).to_contain_text("of 111 runs")


def test_a_guess_is_repeated_beside_the_answer(first_lesson):
    button(first_lesson, "About 50%").tap()
    expect(first_lesson.locator(".feedback")).to_contain_text("Your guess: About 50%. The answer")


def test_after_a_wrong_try_the_challenge_is_still_in_sight(first_lesson):
    page = first_lesson
    page.set_viewport_size({"width": 360, "height": 640})
    skip_to(page, "Stop the mutant")
    page.locator(".choice").first.tap()
    expect(page.locator(".feedback")).to_contain_text("Not yet")
    question, reply = (page.locator(name).bounding_box() for name in (".question", ".feedback"))
    assert page.locator(".words").bounding_box()["y"] - 3 <= question["y"]
    assert question["y"] + question["height"] <= reply["y"] + 1
    assert reply["y"] < page.locator(".choice").first.bounding_box()["y"]
    while button(page, "Read on ↓").count():
        button(page, "Read on ↓").tap()
        page.evaluate("new Promise(requestAnimationFrame)")
    expect(page.locator(".choice").last).to_be_in_viewport(ratio=0.85)
    expect(page.locator(".question")).to_be_in_viewport(ratio=0.9)


def test_back_keeps_the_runs_that_were_counted(first_lesson):
    page = first_lesson
    skip_to(page, "Let chance draw the arrows")
    for name in ("+1 run", "+10 runs", "+100 runs", "Show the exact values"):
        button(page, name).tap()
    page.keyboard.press("PageDown")
    button(page, "Back").tap()
    expect(page.locator(".chart .remark")).to_contain_text("111 runs")
    expect(page.locator(".feedback")).to_contain_text("The dots are the exact")
    expect(button(page, "+1,000 runs")).to_be_visible()
