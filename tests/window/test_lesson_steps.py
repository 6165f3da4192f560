"""What a step of a lesson sets up, and which answers it takes."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QSlider

HEADER = """
format = "moran-animator-lesson"
format_version = 1
title = "T"
[[step]]
title = "a"
text = "b"
run = { model = { name = "labelled", size = 4, selection = 1 }, seed = 1 }
"""


def open_step(app, folder, fields, header=HEADER):
    app.to_open = folder / "lesson.toml"
    app.to_open.write_text(header + fields, "utf-8")
    app.menu("open_lesson")
    return app.window.lesson


@pytest.mark.parametrize(
    ("answer", "right"),
    [
        *((text, True) for text in ("0.533", "0.5", "0,57", "53%", "8/15")),
        *((text, False) for text in ("0.47", "0.6", "53", "0.53%", "15/8")),
    ],
)
def test_a_probability_is_right_within_a_tenth_however_it_is_written(app, tmp_path, answer, right):
    # h_1 = 8/15 for N = 4 and s = 1.
    panel = open_step(app, tmp_path, 'question = "q"\nanswer = "fixation 1"')
    app.type(panel.task.entry, answer)
    assert panel.feedback.markup.startswith("Right" if right else "Not quite")


def test_a_step_points_at_the_arrow_that_it_highlights(app, tmp_path):
    open_step(app, tmp_path, "highlight = 2")
    assert app.sentence.startswith("Arrow 2 of")


def test_a_step_sets_its_charts_sliders(app, tmp_path):
    open_step(app, tmp_path, 'chart = "series"\nsliders = { terms = 1, k = 2 }')
    card = app.window.centre.cards["series"]
    app.until(lambda: card.figure)
    assert card.remark.markup == "With 1 term: $0.5$ of $h_{2} = 0.8$."


def test_a_challenge_by_k_is_met_at_the_views_slider(app, tmp_path):
    challenge = 'challenge = { task = "t", by = "k", reach = { winner = "A" } }'
    fields = f'view = {{ name = "comparison", k = 0 }}\n{challenge}'
    panel = open_step(app, tmp_path, fields, HEADER.replace("version = 1", "version = 2"))
    slider = next(
        one for one in app.window.centre.view_bar.findChildren(QSlider) if one.isVisible()
    )
    for _ in range(app.run.ancestor):
        app.press(panel.task.check)
        assert panel.feedback.markup == "Not yet: the winner is B."
        QTest.keyClick(slider, Qt.Key.Key_Right)
        assert panel.feedback.markup == ""
    app.press(panel.task.check)
    assert panel.feedback.markup == "You did it."
