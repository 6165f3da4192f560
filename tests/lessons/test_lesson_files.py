"""Lesson files as their authors type them."""

import gc
import json

import pytest

from moran_engine import Labelled, MoranError, Realisation, simulate
from moran_gui.cli import main
from moran_gui.lessons.authoring import LessonDraft, fields_of_run
from moran_gui.lessons.course import course
from moran_gui.lessons.lesson import load_lesson, read_lesson
from moran_gui.scene.formula import formula_svg
from moran_gui.scene.markup import as_plain

HEADER = 'format = "moran-animator-lesson"\nformat_version = 1\ntitle = "T"\n'
STEP = '[[step]]\ntitle = "a"\nexample = "figure-3"\ntext = "b"\n'
LESSON = HEADER + STEP
NEW_STEP = {"title": "Ещё", "text": "C:\\temp \\times\ttab"}


def append_step(path):
    LessonDraft(path).append(NEW_STEP | {"run": fields_of_run(simulate(Labelled(3, 1), 1))})


def with_text(typed):
    return LESSON.replace('"b"', typed)


def large_steps(count, more=""):
    model = '{ name = "labelled", size = 400, selection = 0.01 }'
    step = '[[step]]\ntitle = "{{ancestor}}"\ntext = ""\nrun = { model = %s, seed = %d }\n'
    return HEADER + "".join(step % (model, seed) for seed in range(count)) + more


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (with_text("“b”"), "Line 7 .* curly quotes. Type straight ones"),
        (with_text('"b”'), "Line 7 .* curly quotes"),
        (with_text("'A's line'"), "Line 7 .* apostrophe .* three single quotes"),
        (with_text('"say "hi" now"'), "Line 7 .* a double quote ends"),
        (with_text("words"), "Line 7 .* needs quotes"),
        (with_text('"two\nlines"'), "Line 7 .* not closed"),
        (LESSON + "play =\u00a0true", "Line 8 .* no-break"),
        (LESSON + "play = True", "Line 8 .* write true"),
        (LESSON + "view = { moment = 1,5 }", "Line 8 .* decimal point"),
        (LESSON + 'title = "c"', r"Line 8 .* given twice. Is the line \[\[step\]\] missing"),
        (LESSON.replace("[[step]]", "[step]"), r"Line 4: each step starts with \[\[step\]\]"),
        (LESSON + STEP.replace("[[step]]", "[step]"), "Line 8: each step starts"),
        (LESSON.replace("[[step]]", "[[steps]]"), "Line 4: each step starts"),
        (HEADER, "has no step"),
        (HEADER + STEP * 201, "Line 804: .* 201 steps, past the limit of 200. Split"),
        (LESSON + "tekst = 'x'", "Step 1: There is no field 'tekst'; is it text"),
        (LESSON + STEP + "view = [{ a = 1 }]", "Line 12, Step 2: Field view: .* not a list"),
        (LESSON + r'formula = "N \times s"', r"Line 8: .*\\times.* single quotes"),
        (LESSON + r'formula = "\frac{1}{2}"', r"\\frac.* single quotes"),
        (LESSON + r'formula = """\nu"""', r"\\nu.* single quotes"),
        (with_text(r'"$\sigma$"'), r"Line 7: .*\\sigma.* single quotes"),
        (with_text(r'"so $\theta = 1$"'), r"\\theta.* single quotes"),
        (LESSON + "formula = '" + "x^{" * 9 + "x" + "}" * 9 + "'", "nested past the limit: 8"),
        (LESSON + "formula = '" + "x^{" * 90 + "x" + "}" * 90 + "'", "nested past the limit"),
        (LESSON + "formula = '" + "{a" * 100 + "}" * 100 + "'", "nested past the limit"),
        (LESSON + "formula = '" + "{a" * 7 + "x" * 300 + "}" * 7 + "'", "nested past the limit"),
        (LESSON + r"formula = '\hspace{9999999em}x'", "too large"),
        (LESSON + "view = " + "[" * 1000 + "]" * 1000, "nested past the limit"),
        (LESSON + "a." * 50_000 + "a = 1", "nested past the limit"),
        (LESSON + "view = [" + "1," * 600_000 + "]", "past the limit, 1,000,000 characters"),
        (large_steps(1, "question = 'q'\nanswer = 'luck'"), "Field answer: 'luck' is not a fact"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_slip_gets_its_line_its_cause_and_its_mend(text, cause):
    with pytest.raises(MoranError, match=cause) as refusal:
        read_lesson(text)
    assert len(str(refusal.value)) < 450
    assert "{'" not in str(refusal.value)


def test_a_formula_as_deep_as_people_write_is_typeset():
    fraction = r"\frac{1}{1+" * 4 + r"e^{-\sigma^{2}}" + "}" * 4
    assert formula_svg(fraction).startswith(b"<svg")


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        (r"'$\sigma \leq 2$'", "σ ≤ 2"),
        (r'"$\\eta_{{size}}$"', "η8"),
        (r"'$7+d \equiv 5 \pmod{8}$, $N-i$'", "7+d ≡ 5 (mod 8), N−i"),
        ("'$5 to $10'", "$5 to $10"),
        ("'$5-$10, or $s$'", "$5-$10, or s"),
        (r"'\$a\$'", "$a$"),
        (r'"a\tb\nc $N$"', "a\tb\nc N"),
        (r"'$\frac{1}{2}$'", r"$\frac{1}{2}$"),
    ],
)
def test_dollar_signs_in_a_text(typed, shown):
    assert as_plain(read_lesson(with_text(typed)).step(0).text) == shown


def test_names_and_choices_in_any_case():
    text = LESSON.replace("title", "Title").replace("figure", "Figure") + "chart = 'Ancestor'"
    assert read_lesson(text).step(0).setting.chart == "ancestor"


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("sliders = { terms = 2 }", "sliders.terms is not used"),
        ("chart = 'series'\nsliders = { k = 99 }", "sliders.k is out of the slider's range"),
        ("view = { sample = [2, 99] }", "view.sample points beyond N = 8"),
        ("view = { moment = 999 }", "view.moment points beyond"),
        ("run = { model = { name = 'labelled', size = 2, selection = 1 } }", "run is not used"),
        ("question = '$\\sqrt 2$'\nanswer = 'size'", r"question: \sqrt is shown as typed"),
    ],
)
def test_a_field_that_is_not_used_is_named(more, words):
    (warning,) = read_lesson(LESSON + more).warnings(0)
    assert "Step 1: " in warning
    assert words in warning


@pytest.mark.parametrize(
    ("title", "encoding"), [("Дрейф", "cp1251"), ("Dryf w Łodzi", "cp1250"), ("Größe", "cp1252")]
)
def test_a_lesson_in_a_code_page_is_never_garbled_or_rewritten(tmp_path, title, encoding):
    path, data = tmp_path / "a.toml", LESSON.replace('"T"', f'"{title}"').encode(encoding)
    path.write_bytes(data)
    if encoding == "cp1252":
        assert load_lesson(path).title == title
    else:
        with pytest.raises(MoranError, match="Line 3 is not in the UTF-8 encoding"):
            load_lesson(path)
    with pytest.raises(MoranError, match="UTF-8"):
        append_step(path)
    assert path.read_bytes() == data


def test_adding_a_step_keeps_the_text_and_its_line_ends(tmp_path):
    path, before = tmp_path / "a.toml", ("# Дрейф\n" + LESSON).replace("\n", "\r\n").encode()
    path.write_bytes(before)
    append_step(path)
    assert path.read_bytes().startswith(before)
    assert path.read_bytes().count(b"\n") == path.read_bytes().count(b"\r\n")
    assert load_lesson(path).step(1).text == NEW_STEP["text"]


def test_large_runs_are_made_when_shown_and_held_one_at_a_time():
    def held():
        gc.collect()
        return sum(type(one) is Realisation and one.size == 400 for one in gc.get_objects())

    others = held()
    lesson = read_lesson(large_steps(5))
    assert held() == others
    for index in range(5):
        assert lesson.step(index).title == str(simulate(Labelled(400, 0.01), index).ancestor)
    assert held() == others + 1


@pytest.mark.parametrize("lesson", course(), ids=lambda lesson: lesson.name)
def test_inspect_lists_the_steps_of_a_shipped_lesson_without_a_warning(capsys, lesson):
    path = lesson.path
    assert main(["inspect", str(path), "--json"]) == 0
    listing = json.loads(capsys.readouterr().out)
    assert len(listing["steps"]) == path.read_text("utf-8").count("[[step]]")
    assert (listing["title"], listing["warnings"]) == (lesson.title, [])


def test_inspect_gives_answers_and_warnings_and_checks_even_large_steps(capsys, tmp_path):
    path = tmp_path / "lesson.txt"
    path.write_text(LESSON + "question = 'N?'\nanswer = 'size'\nsliders = { k = 1 }", "utf-8")
    assert main(["inspect", str(path), "-N", "5"]) == 0
    out, err = capsys.readouterr()
    assert "1. a" in out and out.split()[-2:] == ["answer", "8"]
    assert "sliders.k is not used" in err and "-N has no effect" in err
    path.write_text(large_steps(2, "question = 'q'\nanswer = 'target 399'"), "utf-8")
    assert main(["inspect", str(path)]) == 2
    assert "Line 13, Step 2: Field answer" in capsys.readouterr().err
