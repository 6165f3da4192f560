import math
import re
import tomllib
from fractions import Fraction

import oracle
import pytest
from support import AWKWARD_TEXT, DATA

from moran_engine import MoranError
from moran_gui.lessons.lesson import load_lesson, read_lesson, shipped_lessons
from moran_gui.scene.markup import as_plain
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
        "kimura": lambda: math.expm1(-s * n) / math.expm1(-s * size),
    }[name]()


def written(value):
    return value if isinstance(value, str) else f"{float(value):.4g}".replace("-", "−")


@pytest.mark.parametrize("number", range(1, len(shipped_lessons()) + 1))
def test_every_step_of_every_lesson(app, number):
    app.menu(f"lesson_{number}")
    panel, path = app.window.lesson, list(shipped_lessons())[number - 1]
    steps = tomllib.loads(path.read_text("utf-8"))["step"]
    assert any("question" in step for step in steps)
    for fields in steps:
        state = app.state
        assert app.controllers.lessons.on_step
        assert (state.current.playing, state.charts.enlarged) == (
            fields.get("play", False),
            fields.get("chart"),
        )
        if state.charts.enlarged:
            app.until(lambda: app.window.centre.cards[app.state.charts.enlarged].figure)
        for name, label in (("text", panel.text), ("question", panel.question)):
            expected = re.sub(
                r"\{\{(.*?)\}\}",
                lambda found: written(worked_out(found[1], app.run, app.state.current.options)),
                fields.get(name, ""),
            )
            assert as_plain(label.markup) == as_plain(expected)
        if "answer" in fields:
            right, kind = (
                worked_out(fields["answer"], app.run, state.current.options),
                app.controllers.lessons.step.answer.kind,
            )
            app.type(panel.entry, "99")
            assert panel.feedback.markup.startswith("Not that one")
            if kind == "arrow":
                app.click(app.arrow(int(state.current.playback_path.axis.shown[right - 1])))
            elif kind == "position":
                app.click(app.top(right, int(state.current.options.name == "cyclic")))
            else:
                app.type(panel.entry, written(right))
            assert panel.feedback.markup.startswith("Right")
        app.press(panel.next)


def test_lesson_format_version_1_opens():
    first, second = map(load_lesson(DATA / "lesson-format-1.toml").step, range(2))
    assert (first.text, first.answer.value, first.highlight) == ("There are 2.", 3, 1)
    assert (first.play, first.options.name, first.cursor.moment) == (True, "defining", 1.4)
    assert (second.chart, second.parameters) == ("series", (("terms", 2),))


def test_the_first_start_offers_the_first_lesson_once(launch):
    app = launch(paused=False)
    assert app.state.current.playing
    app.press(app.window.banner.accept)
    assert app.controllers.lessons.lesson.title.startswith("Drift")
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
    app.menu("lesson_2")
    app.activate()
    app.key("PgDown")
    assert app.window.lesson.feedback.markup.startswith("The answer")
    app.key("PgDown", "Esc")
    assert (app.controllers.lessons.number, app.window.isFullScreen()) == (1, False)


def test_a_teacher_makes_a_lesson_from_the_present_state(app, tmp_path):
    states = []
    for keys in (("2", "Right", "Right"), ("Del", "4")):
        app.activate()
        app.key(*keys)
        states.append((app.run, app.state.current.options, app.state.current.cursor))
        app.key("Ctrl+L")
        app.dialog.fields["Text"].setPlainText(AWKWARD_TEXT + '\n[step]\n"""')
        app.type(app.dialog.fields["Title"], "<img src='x'>")
    app.about_unsaved, app.to_open = "discard", tmp_path / "my-lesson.toml"
    steps = map(load_lesson(app.to_open).step, range(2))
    assert [(step.run, step.options, step.cursor) for step in steps] == states
    app.menu("open_lesson")
    assert app.window.lesson.title.text().startswith("&lt;img")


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
        (HEADER.replace("= 1", "= 2") + STEP, "newer version"),
        (HEADER + "[[step", "not valid TOML"),
    ],
)
def test_a_faulty_lesson_names_the_step_and_the_field(text, cause):
    with pytest.raises(MoranError, match=cause):
        read_lesson(text)
