"""The course and single lessons as pages, in Chromium."""

import json
import math

import pytest

from moran_engine import MoranError
from moran_gui.cli import main
from moran_gui.export.web.lesson_tasks import attempt_words
from moran_gui.export.writing import export_lesson
from moran_gui.lessons.arithmetic import evaluate
from moran_gui.lessons.course import course
from moran_gui.lessons.lesson import load_lesson, read_lesson
from moran_gui.paths import RESOURCES
from moran_gui.scene.markup import as_plain

HOSTILE = "</script><script>alert(1)</script><img src=x onerror=alert(2)>"
LESSON = """
format = "moran-animator-lesson"
format_version = 2
title = {text}
goal = {text}
recap = {text}
terms = {{ odd = {text} }}

[[step]]
title = {text}
text = "See [[line 2]] and [[odd]]."
formula = 'a < b'
run = {{ model = {{ name = "labelled", size = 3, selection = 1.0 }}, seed = 4 }}
view = {{ moment = 0, ahead = true, no_spoilers = true }}
question = "Who fixes?"
answer = "ancestor"
hint = {text}
because = {text}
"""


def words(text):
    """For comparing what a browser shows with what Python has."""
    return "".join(text.split()).replace("\u2060", "").replace("^", "")


class Student:
    """Works a lesson by pointer or by keys, with a likely mistake first wherever there is one."""

    def __init__(self, page, by_keys):
        self.page, self.by_keys = page, by_keys

    def press(self, control):
        if not self.by_keys:
            (control.tap if self.page.viewport_size["width"] < 500 else control.click)()
            return
        control.wait_for()
        for _ in range(60):
            if control.evaluate("control => control === document.activeElement"):
                self.page.keyboard.press("Enter")
                return
            self.page.keyboard.press("Tab")
        raise AssertionError("Tab never reaches it.")

    def button(self, name):
        self.press(self.page.get_by_role("button", name=name, exact=True))

    def go_on(self, name):
        onward = self.page.locator(".onward button").last
        while onward.text_content() == "Read on ↓":
            self.press(onward)
            self.page.evaluate("new Promise(requestAnimationFrame)")
        self.button(name)

    def choose(self, text):
        choices = self.page.locator(".choice")
        shown = [words(one) for one in choices.all_text_contents()]
        self.press(choices.nth(shown.index(words(text))))

    def answer(self, question, text, plain):
        if question.choices:
            self.choose(plain(text))
        elif self.by_keys:
            self.page.keyboard.type(f"{text}\n")
        else:
            self.page.get_by_label("Your answer").fill(text)
            self.button("Check")

    def hears(self, text):
        assert words(text) in words(self.page.locator(".feedback").text_content())

    def work(self, step, plain):
        if question := step.question:
            for wrong, hint in () if question.guess else question.mistakes[:1]:
                self.answer(question, str(wrong.value), plain)
                self.hears(f"Not quite. {plain(hint)}")
            self.answer(question, str(question.answer.value), plain)
            self.hears("Right:")
        elif challenge := step.challenge:
            right = as_plain(attempt_words(challenge, challenge.solution()))
            others = [
                one
                for one in self.page.locator(".choice").all_text_contents()
                if words(one) != words(right)
            ]
            self.choose(others[0])
            self.hears("Not yet:")
            self.choose(right)
            self.hears("You did it.")
        elif step.collect:
            for name in ("+1 run", "+10 runs", "+100 runs", "Show the exact values"):
                self.button(name)
            assert self.page.locator(".remark").text_content().startswith("111 runs")
        self.hears(plain(step.because))


@pytest.mark.parametrize("how", ["clicks", "keys", "touch"])
def test_the_whole_course_can_be_finished(visit, course_file, how):
    page = visit(course_file, phone=how == "touch", reduced_motion="reduce")
    student = Student(page, how == "keys")
    student.press(page.locator("li .primary"))
    for entry in course():
        lesson = load_lesson(entry.path)

        def plain(text, lesson=lesson):
            return as_plain(lesson.terms.unlinked(text))

        for index in range(len(lesson)):
            step = lesson.step(index)
            page.get_by_text(f"step {index + 1} of {len(lesson)}").wait_for()
            assert words(page.locator(".words h2").text_content()) == words(plain(step.title))
            assert page.locator(".pictures canvas:visible").count() >= 1
            assert page.locator(".formula svg").count() == bool(step.setting.formula)
            student.work(step, plain)
            assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
            student.go_on("Next")
        student.go_on("Finish" if entry is course()[-1] else "Next lesson")
    page.reload()
    page.locator("li").first.wait_for()
    assert page.get_by_text("✓ done").count() == len(course())
    assert course_file.stat().st_size < 5_000_000


def hostile_page(visit, folder, **options):
    (folder / "a.toml").write_text(LESSON.format(text=json.dumps(HOSTILE)), "utf-8")
    assert main(["export", str(folder / "a.toml"), "-o", str(folder / "a.html")]) == 0
    return visit(folder / "a.html", **options), load_lesson(folder / "a.toml")


def test_a_click_answers_and_the_reason_waits_for_the_outcome(visit, tmp_path):
    page, lesson = hostile_page(visit, tmp_path)
    box, ancestor = page.locator(".stage canvas").bounding_box(), lesson.step(0).run.ancestor
    page.clock.install()
    page.clock.pause_at("2030-01-01")

    def click(position):
        page.mouse.click(box["x"] + box["width"] * (0.33 + 0.2 * (position - 1)), box["y"] + 30)
        return page.locator(".feedback").text_content()

    assert click(ancestor % 3 + 1).split() == f"Not quite. {HOSTILE}".split()
    assert click(ancestor) == f"Right: {ancestor}."
    page.clock.run_for(20_000)
    assert page.locator(".feedback").text_content() == f"Right: {ancestor}.{HOSTILE}"


def test_a_term_lights_its_thing_and_opens_its_meaning(visit, tmp_path):
    page, _ = hostile_page(visit, tmp_path, reduced_motion="reduce")
    page.get_by_role("button", name="Show me").click()

    def picture():
        return page.locator(".stage canvas").evaluate("canvas => canvas.toDataURL()")

    before = picture()
    page.locator(".term").first.hover()
    assert picture() != before
    page.locator(".term").last.click()
    assert picture() == before
    assert page.locator(".meaning p").text_content() == f"Odd. {HOSTILE}"
    assert page.title() == page.locator(".goal").text_content() == HOSTILE


def test_a_lessons_page_reopens_and_has_a_still(visit, tmp_path):
    page, lesson = hostile_page(visit, tmp_path, java_script_enabled=False)
    assert page.locator("svg .guides").is_visible()
    assert load_lesson(tmp_path / "a.html").text == lesson.text
    text = (tmp_path / "a.html").read_text("utf-8")
    (tmp_path / "b.html").write_text(text[: text.index("-lesson:") + 60], "utf-8")
    with pytest.raises(MoranError, match="truncated or damaged"):
        load_lesson(tmp_path / "b.html")


def test_the_course_page_says_where_its_lessons_are(course_file):
    with pytest.raises(MoranError, match="Lessons menu"):
        load_lesson(course_file)


@pytest.mark.parametrize("name", ["drift", "targets", "every-fact", "added-steps"])
def test_a_released_lesson_plays_to_its_end_with_a_remote(visit, tmp_path, request, name):
    lesson = load_lesson(request.config.rootpath / "tests/release/saved" / f"{name}.toml")
    export_lesson(lesson, tmp_path / "a.html")
    page = visit(tmp_path / "a.html")
    for _ in range(3 * len(lesson)):
        if not page.get_by_text("· done").count():
            page.keyboard.press("PageDown")
    assert page.get_by_text("· done").count() == 1


def test_a_lesson_is_written_only_as_a_page(tmp_path):
    with pytest.raises(MoranError, match=r"end a\.pdf in \.html"):
        export_lesson(read_lesson(LESSON.format(text='"a"')), tmp_path / "a.pdf")


def test_typed_answers_are_read_as_in_the_window(browser):
    texts = ["3/7", "40%", "0,25", "(1/2)(1/3)", "2^-2", "-2^2", "2**3", "½×¾", "= 1e-3", "1 + 2*3"]
    texts += ["[1+1]²", ".5", "1½", "1/0", "abc", "2+", "(1", "1,000", "alert(1)", "1 2", "9^999"]
    source = (RESOURCES / "player" / "answers.js").read_text("utf-8").replace("export ", "")
    page = browser.new_page()
    theirs = page.evaluate(f"texts => {{ {source}; return texts.map(evaluate); }}", texts)
    page.close()

    def ours(text):
        try:
            return evaluate(text)
        except MoranError:
            return math.nan

    assert theirs == pytest.approx([ours(text) for text in texts], nan_ok=True)
