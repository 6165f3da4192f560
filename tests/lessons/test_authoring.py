"""Changing a lesson file: each step keeps its run, and nothing that was typed is lost."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moran_engine import MoranError
from moran_gui.lessons.authoring import LessonDraft
from moran_gui.lessons.lesson import load_lesson

HEADER = '# Über\nformat = "moran-animator-lesson"\nformat_version = 1\ntitle = "T"\n'
STEPS = """
# about a
[[step]]
title = "a"  # in a
text = '''
# no comment
[[step]]
'''
example = "figure-6"

[[step]]
title = 'b'
text = ""

# about c
[[step]]
title = "c"
text = ""
example = "figure-3"

[[step]]
title = "d"
text = ""
"""
NEW = {"title": "new", "text": "", "example": "figure-1"}


def draft_of(folder, text):
    path = folder / "a.toml"
    path.write_bytes(text.encode())
    return LessonDraft(path)


def contents(path):
    lesson = load_lesson(path)
    return [(step.title, step.text, step.run) for step in map(lesson.step, range(len(lesson)))]


@settings(derandomize=True, deadline=None, max_examples=25)
@given(
    st.lists(
        st.tuples(st.sampled_from(["insert", "delete", "swap"]), st.integers(0, 9)), max_size=5
    )
)
def test_steps_keep_their_words_and_runs_through_any_changes(tmp_path_factory, changes):
    draft = draft_of(tmp_path_factory.mktemp("lesson"), HEADER + STEPS)
    expected = contents(draft.path)
    for change, number in changes:
        index = number % len(expected)
        if change == "insert":
            draft.insert(index, NEW)
            expected.insert(index, contents(draft.path)[index])
            assert expected[index][0] == "new"
        elif change == "delete" and len(expected) > 1:
            draft.delete(index)
            del expected[index]
        elif index + 1 < len(expected):
            draft.swap_with_next(index)
            expected[index : index + 2] = expected[index + 1], expected[index]
        assert contents(draft.path) == expected


def test_comments_stay_with_their_step_and_undo_gives_back_the_bytes(tmp_path):
    before = (HEADER + STEPS).replace("\n", "\r\n")
    draft = draft_of(tmp_path, before)
    draft.replace(0, draft.steps[0] | {"title": "A", "because": "b"})
    draft.swap_with_next(1)
    text = draft.path.read_bytes().decode()
    order = [
        "# Über",
        "format_version = 2",
        "# about a",
        "# in a",
        '"A"',
        "# about c",
        '"c"',
        'title = "b"',
    ]
    assert sorted(order, key=text.index) == order
    assert text.count("\n") == text.count("\r\n")
    draft.undo()
    draft.undo()
    assert draft.path.read_bytes() == before.encode()


def test_a_table_of_the_lesson_after_its_last_step_outlives_that_step(tmp_path):
    draft = draft_of(tmp_path, HEADER + STEPS + '[terms]\nallele = "A form."  # mine\n')
    draft.delete(3)
    assert load_lesson(draft.path).terms.own == {"allele": "A form."}
    assert "# mine" in draft.path.read_text("utf-8")


def test_a_faulty_change_leaves_the_file_as_it_was(tmp_path):
    draft = draft_of(tmp_path, HEADER + STEPS)
    with pytest.raises(MoranError, match="Step 2: Field answer"):
        draft.replace(1, NEW | {"question": "q", "answer": "defining_arrow 99"})
    assert draft.path.read_bytes() == (HEADER + STEPS).encode()
    assert [fields["title"] for fields in draft.steps] == list("abcd")


def test_a_change_made_elsewhere_is_not_overwritten(tmp_path):
    draft = draft_of(tmp_path, HEADER + STEPS)
    draft.delete(3)
    changed = (HEADER + STEPS.replace("'b'", "'B'")).encode()
    draft.path.write_bytes(changed)
    for change in (draft.undo, lambda: draft.delete(1)):
        with pytest.raises(MoranError, match="changed elsewhere"):
            change()
    assert draft.path.read_bytes() == changed


def test_a_new_lesson_keeps_a_goal_that_was_given_before_its_first_step(tmp_path):
    draft = LessonDraft(tmp_path / "new.toml")
    draft.describe({"goal": "Why?"})
    draft.append(NEW)
    assert load_lesson(draft.path).goal == "Why?"
