import math
from fractions import Fraction

import oracle
import pytest
from support import DATA

from moran_engine import MoranError
from moran_gui.lessons.challenge import Edit
from moran_gui.lessons.course import course
from moran_gui.lessons.facts import all_facts
from moran_gui.lessons.lesson import load_lesson, read_lesson
from moran_gui.lessons.schema import Means
from moran_gui.views import DRAWS
from moran_gui.views.cyclic import SHIFT
from moran_gui.views.sampling import SAMPLE

HEADER = 'format = "moran-animator-lesson"\nformat_version = 1\ntitle = "T"\n'
STEP = '[[step]]\ntitle = "a"\ntext = "b"\nexample = "figure-3"\n'


def worked_out(query, run, options):
    """Each fact again, by the plain simulator and by exact fractions."""
    name, n = (*query.split(), 1)[:2]
    n, size, s = int(n), run.size, Fraction(run.model.selection)
    states, used = oracle.replay(run)
    end, roles, rows = states[-1][0], oracle.roles(run), oracle.rows_of(run)
    k = run.types.count("A") if run.types else options.k
    weights = [(1 + s) ** (size - i) for i in range(1, size + 1)]
    law = [math.comb(size, y + 1) * s**y / sum(weights) for y in range(size)]
    events = zip(rows, roles, strict=True)
    targets = sorted(row[1] for row, role in events if (role, row[2]) == ("defining", "selective"))
    shown = [
        i for i, acts in enumerate(used) if acts or options.unused or options.name == "comparison"
    ]

    def arrow(wanted):
        return [number for number, index in enumerate(shown, 1) if wanted(index)][n - 1]

    def moved():
        return (end + options[SHIFT] - 1) % size + 1

    def misses():
        return math.prod(Fraction(size - k - j, size - 1 - j) for j in range(n))

    return {
        "size": lambda: size,
        "selection": lambda: s,
        "sigma": lambda: size * s,
        "k": lambda: k,
        "winner": lambda: end,
        "ancestor": lambda: end,
        "target": lambda: targets[n - 1],
        "selective_count": lambda: len(targets),
        "defining_count": lambda: size - end,
        "defining_arrow": lambda: arrow(lambda i: roles[i] == "defining"),
        "external_arrow": lambda: arrow(lambda i: roles[i] == "external"),
        "selective_arrow": lambda: arrow(lambda i: rows[i][2] == "selective"),
        "unused_arrow": lambda: arrow(lambda i: not used[i]),
        "turned_arrow": lambda: arrow(
            lambda i: rows[i][2] == "neutral" and rows[i][0] > rows[i][1]
        ),
        "exponent": lambda: {"A": k - size, "B": k}[end] if run.types else end - moved(),
        "shifted_ancestor": moved,
        "case": lambda: "a" if options[DRAWS][n] > min(options[DRAWS][:n]) else "b",
        "potential_count": lambda: len(oracle.trace_up(run, options[SAMPLE], True)),
        "sample_state": lambda: states[-1][options[SAMPLE][0] - 1],
        "fixation": lambda: sum(weights[:n]) / sum(weights),
        "loss": lambda: sum(weights[n:]) / sum(weights),
        "ancestor_probability": lambda: weights[n - 1] / sum(weights),
        "coefficient": lambda: sum(law[n:]),
        "series_term": lambda: sum(law[n:]) * k / size * misses(),
        "final_state": lambda: states[-1][n - 1],
        "final_count": lambda: states[-1].count("A"),
        "founder": lambda: min(oracle.trace_up(run, [n], False)),
        "weight": lambda: math.prod(
            1 + s * (acts and state[tail - 1] < state[head - 1])
            for (tail, head, _), state, acts in zip(rows, states, used, strict=False)
        ),
        "selective_count_probability": lambda: law[n],
        "outcome_probability": lambda: law[n] / math.comb(size, n + 1),
        "kimura": lambda: math.expm1(-s * n) / math.expm1(-s * size),
    }[name]()


def say(app, question, text):
    """Answer as the question asks to be answered: by a choice, a click or typing."""
    task, current = app.window.lesson.task, app.state.current
    if question.choices:
        app.press(task.choices[question.choices.index(text)])
    elif question.answer.kind == "arrow":
        app.click(app.arrow(int(current.playback_path.axis.shown[int(text) - 1]), 0.4))
    elif question.answer.kind == "position":
        app.click(app.top(int(text), int(current.options.name == "cyclic")))
    else:
        app.type(task.entry, text)


def meet(app, challenge):
    """Make the engine's solution by hand."""
    task, (run, options) = app.window.lesson.task, challenge.solution()
    arrows, edit = list(challenge.start.run.events), Edit.between(challenge.start.run, run)
    if challenge.means is Means.ADD:
        time, tail, head, _ = edit.added[0]
        level = sum(arrow.time < time for arrow in arrows) + 0.5
        app.drag(app.line(tail, level), app.line(head, level))
    elif challenge.means.edits:
        app.click(app.arrow(arrows.index(edit.removed[0]), 0.4))
    else:
        app.press(task.check)
        assert app.window.lesson.feedback.markup.startswith("Not yet")
        if challenge.means is Means.SELECTION:
            task.slider.setValue(round(100 * run.model.selection))
        elif challenge.means is Means.SHIFT:
            app.click(app.top((run.ancestor + options[SHIFT] - 1) % run.size + 1, 1))
        else:
            app.click(app.line(options[SAMPLE][0], len(arrows) + 1.1))
        app.press(task.check)


@pytest.mark.parametrize("number", range(1, len(course()) + 1))
def test_every_step_of_every_lesson_can_be_done(app, number):
    app.menu(f"lesson_{number}")
    panel, lessons = app.window.lesson, app.controllers.lessons
    for index in range(course()[number - 1].steps):
        app.until(lambda index=index: lessons.step and lessons.number == index)
        step = lessons.step
        assert lessons.on_step
        assert (app.state.current.playing, app.state.charts.enlarged) == (
            step.setting.play,
            step.setting.chart,
        )
        if step.setting.chart:
            app.until(lambda: app.window.centre.cards[app.state.charts.enlarged].figure)
        if question := step.question:
            for wrong, hint in question.mistakes:
                say(app, question, str(wrong.value))
                assert (
                    panel.feedback.markup
                    == f"Not quite. {lessons.lesson.terms.unlinked(hint)}".strip()
                )
            say(app, question, str(question.answer.value))
        elif step.challenge:
            meet(app, step.challenge)
        if step.question or step.challenge:
            if app.state.current.playing:
                app.controllers.playback.advance(1000)
            assert (lessons.succeeded, lessons.on_step) == (True, True), step.title
            assert panel.feedback.markup.endswith(
                lessons.lesson.terms.unlinked(step.because).strip()
            )
        app.press(panel.next)
    assert (panel.title.markup, app.times_asked) == ("To take away", 0)


FACTS = {
    "figure-2": "winner, k, final_count, final_state 3, weight, exponent, external_arrow 2, loss 3",
    "figure-3": "size, selection, sigma, ancestor, founder 2, defining_count, unused_arrow 1, "
    "selective_arrow 1, turned_arrow 2, fixation 3, kimura 2, ancestor_probability 2, "
    "coefficient 2, series_term 1, shifted_ancestor, exponent, weight, potential_count, "
    "sample_state, case 2",
    "figure-6": "target 2, selective_count, defining_arrow 2, outcome_probability 2, "
    "selective_count_probability 1",
}


@pytest.mark.parametrize(
    ("example", "query"), [(name, query) for name in FACTS for query in FACTS[name].split(", ")]
)
def test_a_fact_is_what_the_plain_simulator_finds(example, query):
    fields = "view = { unused = true, sample = [3], draws = [4, 5, 2] }\n"
    fields += f'question = ""\nanswer = "{query}"'
    step = read_lesson(HEADER + STEP.replace("figure-3", example) + fields).step(0)
    expected = worked_out(query, step.run, step.setting.options)
    assert step.question.answer.value == (
        expected if isinstance(expected, str) else pytest.approx(float(expected))
    )


MARKED_STEP = """
[[step]]
title = "Marks"
text = ""
run.model = { name = "two-type", size = 4, selection = 1.0, types = "BABB", mutation = 0.5, beneficial = 0.25 }
run.arrows = "tail,head,kind\\n2,2,deleterious\\n2,1,neutral\\n2,3,neutral\\n2,4,neutral"
question = ""
"""  # noqa: E501
FACTS_OF_MUTATION = {
    "mutation": 0.5,
    "common_ancestor": 2,
    "ancestor_type": "A",
    "stationary 1": 1 / 7,
    "all_unfit 2": 41 / 98,
    "ancestor_fit 1": 74 / 175,
    "ancestor_unfit": 8111 / 17150,
}


@pytest.mark.parametrize(("query", "expected"), FACTS_OF_MUTATION.items())
def test_a_fact_of_mutation_is_that_of_the_worked_case(query, expected):
    step = read_lesson(f'{HEADER}{MARKED_STEP}answer = "{query}"').step(0)
    assert step.question.answer.value == pytest.approx(expected)


ALLELES_STEP = """
[[step]]
title = "Alleles"
text = ""
run.model = { name = "alleles", size = 3, mutation = 0.5 }
run.arrows = "tail,head,kind\\n1,3,neutral\\n1,1,mutation\\n1,2,neutral\\n2,2,mutation\\n2,2,mutation"
view.name = "coalescent"
question = ""
"""  # noqa: E501
FACTS_OF_ALLELES = {"allele_count": 3, "site_count": 3, "sites_with 1": 2, "sites_with 2": 1}


@pytest.mark.parametrize(("query", "expected"), FACTS_OF_ALLELES.items())
def test_a_fact_of_alleles_is_that_of_the_worked_case(query, expected):
    step = read_lesson(f'{HEADER}{ALLELES_STEP}answer = "{query}"').step(0)
    assert step.question.answer.value == expected


def test_every_fact_is_checked():
    queries = [query for listed in FACTS.values() for query in listed.split(", ")]
    queries += [*FACTS_OF_MUTATION, *FACTS_OF_ALLELES]
    assert {query.split()[0] for query in queries} == set(all_facts())


def test_lesson_format_version_1_opens():
    first, second = map(load_lesson(DATA / "lesson-format-1.toml").step, range(2))
    assert (first.text, first.question.answer.value) == ("There are 2.", 3)
    shown = first.setting
    assert (shown.play, shown.options.name, shown.cursor.moment) == (True, "defining", 1.4)
    assert (shown.highlight, shown.options.hidden, first.controls) == (1, frozenset(), None)
    assert (second.setting.chart, second.setting.parameters) == ("series", (("terms", 2),))


def test_the_first_start_offers_the_first_lesson_once(launch):
    app = launch(paused=False)
    assert app.state.current.playing
    app.press(app.window.banner.accept)
    assert app.controllers.lessons.lesson.title.startswith("Will a mutant")
    assert not launch().window.banner.isVisible()


def test_wandering_off_and_coming_back(app):
    app.menu("lesson_3")
    app.activate()
    run = app.run
    app.key("N")
    app.press(app.window.lesson.resume)
    assert app.run == run


def test_a_remote_drives_presenter_mode(app):
    app.key("F5", "PgDown", "PgDown", "PgUp")
    assert app.window.isFullScreen()
    assert not app.window.controls.isVisible()
    assert app.sentence.startswith("Arrow 1 of")
    app.menu("lesson_1")
    app.activate()
    app.key("PgDown")
    assert app.window.lesson.feedback.markup.startswith("The answer")
    app.key("PgDown", "Esc")
    assert (app.controllers.lessons.number, app.window.isFullScreen()) == (1, False)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEADER + STEP + STEP + "chart = 'pie'", "Step 2: Field chart"),
        (HEADER + STEP + "view = { shift = 'x' }", r"Step 1: Field view\.shift"),
        (HEADER + STEP.replace('"b"', '"{{__import__}}"'), "Step 1: Field text"),
        (HEADER + STEP + "question = 'q'\nanswer = 'defining_arrow 40'", "Step 1: Field answer"),
        (HEADER + STEP + r"formula = '\input{secret}'", "Step 1: Field formula"),
        (HEADER + STEP + r"formula = '\frac{'", "Step 1: Field formula"),
        (HEADER + STEP.replace("figure-3", "../../x"), "Step 1: Field example"),
        (HEADER + STEP.replace('example = "figure-3"', ""), "Step 1: Field run"),
        (HEADER.replace("= 1", "= 3") + STEP, "newer version"),
        (HEADER + "[[step", "not valid TOML"),
    ],
)
def test_a_faulty_lesson_names_the_step_and_the_field(text, cause):
    with pytest.raises(MoranError, match=cause):
        read_lesson(text)


def test_a_saved_lesson_page_opens_whole():
    lesson = load_lesson(DATA / "lesson-format-2.html")
    step = lesson.step(0)
    assert (lesson.title, step.text, step.run.ancestor) == ("A saved page", "An [[arrow]].", 2)
