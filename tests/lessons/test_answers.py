"""Typed answers, questions and challenges, without a window."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moran_engine import Arrow, Lookdown, MoranError, Realisation
from moran_engine.simulation import flipped, with_arrow, with_changed_arrow, without_arrow
from moran_gui.export.web.lesson_tasks import names_as_offered
from moran_gui.lessons.arithmetic import evaluate
from moran_gui.lessons.challenge import Edit
from moran_gui.lessons.lesson import read_lesson
from moran_gui.lessons.links import Terms, on_one_line
from moran_gui.lessons.schema import Means

LESSON = """
format = "moran-animator-lesson"
format_version = 2
title = "T"
[runs.small]
model = { name = "labelled", size = 3, selection = 1 }
arrows = "time,tail,head,kind\\n1,2,3,neutral\\n2,3,1,neutral"
[[step]]
title = "a"
text = "b"
run = "small"
"""


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("0.84*(6/8)*(2/7)", 0.18),
        ("0,84 × 6/8 · 2/7", 0.18),
        ("(7/19)(2/3)(1/2)", 7 / 57),
        ("2 x 2", 4),
        ("= 1 − 1.01^-1", 1 - 1 / 1.01),
        ("2**3", 8),
        ("2³", 8),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("8/2/2", 2),
        ("1-2-3", -4),
        ("12.5 %", 0.125),
        ("½", 0.5),
        ("1e-3", 0.001),
        (".5", 0.5),
    ],
)
def test_a_calculation_is_read_as_on_paper(typed, value):
    assert evaluate(typed) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("__import__('os').getcwd()", "can't be read"),
        ("1+s", "can't be read"),
        ("(1", "can't be read"),
        ("1 1/2", "can't be read"),
        ("1½", "sum or a product"),
        ("1,500", "could mean 1.5 or 1500"),
        ("1/0", "divides by zero"),
        ("9^9^9^9", "no finite value"),
        ("(-1)^0.5", "no finite value"),
        ("(" * 200, "longer than 100"),
    ],
)
def test_anything_else_is_refused_with_its_cause(typed, cause):
    with pytest.raises(MoranError, match=cause):
        evaluate(typed)


def _combined(parts):
    (left, first), sign, (right, second) = parts
    value = {"+": first + second, "*": first * second, "/": first / second}[sign]
    return f"({left}{sign}{right})", value


_NUMBERS = st.integers(1, 99).map(lambda number: (str(number), Fraction(number)))


@settings(derandomize=True)
@given(
    st.recursive(
        _NUMBERS,
        lambda inner: st.tuples(inner, st.sampled_from("+*/"), inner).map(_combined),
        max_leaves=8,
    )
)
def test_calculations_agree_with_fractions(calculation):
    assert evaluate(calculation[0]) == pytest.approx(float(calculation[1]), rel=1e-12)


@settings(derandomize=True, max_examples=500)
@given(st.text("0123456789.,e+-*/^()% x½²", max_size=100))
def test_any_typing_gives_a_number_or_a_refusal(typed):
    try:
        assert isinstance(evaluate(typed), float)
    except MoranError as error:
        assert str(error)


def step_with(fields):
    return read_lesson(LESSON + fields).step(0)


@pytest.mark.parametrize("typed", ["2", "Label 2", " 2. ", "4/2"])
def test_a_position_may_be_typed_in_several_ways(typed):
    assert step_with('question = "q"\nanswer = "ancestor"').question.is_right(typed)


def test_a_fact_picks_its_choice_and_a_mistake_its_hint():
    question = step_with(
        'question = "q"\nanswer = "fixation 1"\nchoices = ["1/3", "$4/7$", "most"]\n'
        'mistake = [{ answer = "1/3", hint = "N is {{size}}." }]'
    ).question
    assert [question.is_right(choice) for choice in question.choices] == [False, True, False]
    assert (question.hint_for("1/3"), question.hint_for("most")) == ("N is 3.", "")


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ('question = "q"\nanswer = "x y"\nchoices = ["a", "b"]', "neither one of the choices"),
        ('question = "q"\nanswer = "size"\nchoices = [1, 2]', "the answer is 3, and just one"),
        ('question = "q"\nanswer = "a"\nchoices = ["a", "A"]', "two of them are the same"),
        (
            'question = "q"\nanswer = "fixation 1"\n[[step.mistake]]\nanswer = 0.55\nhint = "h"',
            "Line 14, Step 1: Field mistake: .* would be taken as the right answer",
        ),
        ('question = "q"\nanswer = 1\nmistake = [{ answer = "A", hint = "" }]', "not the kind"),
        ('question = "q"\nanswer = 1\ncollect = true', "has a question already"),
        ("collect = true", "needs a chart that counts runs"),
        ('challenge = { task = "t", by = "add", reach = { ancestor = 2 } }', "already has all"),
        ('challenge = { task = "t", by = "add", reach = { luck = 2 } }', "'luck' is not a fact"),
        ('challenge = { task = "t", by = "shift", reach = { exponent = 2 } }', "has no control"),
        ('show = ["ledgers"]', r"Field show\.0: it must be one of"),
        (
            'question = "q"\nanswer = 1\nreveal = { view = { name = "reflection" } }',
            "another model",
        ),
    ],
)
def test_a_faulty_task_is_refused_on_opening(fields, cause):
    with pytest.raises(MoranError, match=cause):
        step_with(fields)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ('because = "b"', "because is not used, since the step has no question"),
        ("plot = 1", "plot is not used"),
        ('question = "[[lable]]?"\nanswer = 1', "[[lable]] is shown as typed"),
        ('challenge = { task = "t", by = "flip", reach = { ancestor = 3 } }', "no way to meet it"),
    ],
)
def test_an_author_is_warned(fields, words):
    (warning,) = read_lesson(LESSON + fields).warnings(0)
    assert words in warning


@pytest.mark.parametrize(
    ("by", "reach", "arrows"),
    [
        ('"add"', "ancestor = 1", 3),
        ('"delete", changes = 2', '"final_state 1" = 1, "final_state 3" = 3', 0),
        ('"flip"', "selective_count = 1", 2),
    ],
)
def test_the_engine_solves_a_challenge(by, reach, arrows):
    challenge = step_with(
        f'challenge = {{ task = "t", by = {by}, reach = {{ {reach} }} }}'
    ).challenge
    solution = challenge.solution()
    assert (len(solution.run.arrows), challenge.allows(solution)) == (arrows, True)
    assert challenge.is_met_by(solution)
    assert challenge.shortfall(challenge.start)


def test_links_name_terms_in_any_number_and_are_plain_text_in_version_1():
    text = "[[Targets]], [[it|label 2]], [[alleles]] and [[step]]"
    pieces = Terms({"allele": "A form of a gene."}).pieces(text)
    assert [term.name for _, term in pieces if term] == ["target", "label", "allele"]
    first = read_lesson(LESSON.replace("version = 2", "version = 1"))
    assert first.terms.unlinked(text) == text


def test_an_arrow_that_the_lookdown_turns_can_be_flipped_as_it_is_seen():
    run = Realisation(Lookdown(2, 1, types="AB"), [(1, 2, 1, "neutral")])
    edited = with_changed_arrow(run, 0, flipped(run.events[0]))
    assert Edit.between(run, edited).count_by(Means.FLIP) == 1


@pytest.mark.parametrize(
    ("change", "names"),
    [
        (lambda run: with_arrow(run, Arrow(0.5, 1, 2, "neutral")), ("new", "1", "2")),
        (lambda run: without_arrow(run, 0), ("2",)),
        (lambda run: without_arrow(run, 1), ()),
    ],
)
def test_a_try_on_a_page_keeps_the_numbers_that_its_choices_use(change, names):
    step = step_with('challenge = { task = "t", by = "add", reach = { ancestor = 1 } }')
    assert names_as_offered(step.challenge, change(step.run)) == names


def test_a_product_and_a_row_of_types_stay_on_one_line():
    text = on_one_line("From A A B\nit is 2 × 2. A birth").replace("\N{NO-BREAK SPACE}", "~")
    assert text == "From A~A~B it is 2~×~2. A birth"
