"""The forms in which a teacher writes a step, and the words of a whole lesson."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QPlainTextEdit, QSizePolicy, QWidget

from moran_engine import MoranError
from moran_engine.checks import parse_number, parse_whole_number
from moran_engine.errors import quoted

from ...charts import CHARTS
from ...diagram.details import CHART_DETAILS, COMMON_DETAILS, DETAIL_WORDS, Detail
from ...diagram.options import DEFAULT_VIEW
from ...diagram.request import PictureRequest
from ...lessons.authoring import PICTURE_FIELDS
from ...lessons.facts import facts_on_offer
from ...lessons.schema import CONTROL_WORDS, Controls, Fields, Means
from ...views import VIEWS
from ..widgets.parts import MarkupLabel, column, holder, resize_within_screen
from ..widgets.scene_preview import ScenePreview
from .forms import Form

_NOTE = (
    "Put mathematics between dollar signs, a term between [[ and ]], and a fact such as ancestor "
    "between {{ and }}."
)
_MEANS_WORDS = {
    Means.ADD: "adding an arrow",
    Means.DELETE: "deleting an arrow",
    Means.FLIP: "flipping an arrow",
    Means.SELECTION: "changing s",
    Means.K: "changing k",
    Means.SHIFT: "changing the shift",
    Means.SAMPLE: "choosing the sample",
}
_TASK_WORDS = {
    "": "only reads",
    "question": "answers a question",
    "challenge": "meets a challenge",
    "collect": "adds runs to the chart by hand",
}
_TASK_FIELDS = (*filter(None, _TASK_WORDS), "answer", "choices", "guess", "tolerance", "mistake")
_OUTCOME_HIDDEN = {"moment": 0, "ahead": True, "no_spoilers": True}
# It gives some fields of a step. One that is None is left out of the file.
_Reader = Callable[[], Fields]


def without_line(message: str) -> str:
    """The line of the file means nothing to someone who fills in a form."""
    return re.sub(r"^.*?Line \d+, (?=Step \d)", "", message)


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.split("\n") if line.strip()]


def _pairs(text: str, sign: str, label: str) -> list[tuple[str, str]]:
    parts = [line.partition(sign) for line in _lines(text)]
    for line, found, _ in parts:
        if not found:
            raise MoranError(f"{label}: the line {quoted(line)} lacks its {sign}")
    return [(first.strip(), second.strip()) for first, _, second in parts]


def _pair_lines(pairs: Iterable[tuple[object, object]], sign: str) -> str:
    return "\n".join(f"{first} {sign} {' '.join(str(second).split())}" for first, second in pairs)


def _optional_number(text: str, name: str) -> float | None:
    return parse_number(text, name) if text.strip() else None


def _text_page(form: Form, old: Fields) -> _Reader:
    form.page("Text")
    title, text = (
        form.line("Title", old.get("title", "")),
        form.paragraph("Text", old.get("text", "")),
    )
    formula = form.line("Formula", old.get("formula", ""), "in TeX; optional")
    return lambda: {"title": title(), "text": text(), "formula": formula().strip() or None}


def _fact_list(
    form: Form, label: str, facts: Mapping[str, str], take: Callable[[str], None]
) -> None:
    """A list of the run's facts. The one that is picked goes to `take`."""
    box = QComboBox(placeholderText="Pick a fact of this run…", maxVisibleItems=20)
    box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    for name, words in facts.items():
        box.addItem(f"{name}: {words}", name)
    box.setCurrentIndex(-1)

    def pick(index: int) -> None:
        take(box.itemData(index))
        box.setCurrentIndex(-1)

    box.activated.connect(pick)
    form.add(label, box)


def _question_fields(form: Form, old: Fields, facts: Mapping[str, str]) -> _Reader:
    question = form.line("Question", old.get("question", ""), "Which label fixes?")
    answer = form.line("Answer", str(old.get("answer", "")), "a fact, a number or a choice")
    field = form.fields["Answer"]
    assert isinstance(field, QLineEdit)
    _fact_list(form, "Facts", facts, field.setText)
    choices = form.paragraph(
        "Choices", "\n".join(map(str, old.get("choices", ()))), "one a line; optional", True
    )
    pairs = ((one["answer"], one["hint"]) for one in old.get("mistake", ()))
    mistakes = form.paragraph(
        "Likely mistakes", _pair_lines(pairs, "=>"), "1/2 => You left out s.", True
    )
    tolerance = form.line("Tolerance", str(old.get("tolerance", "")), "0.1 is 10%; optional")
    guess = form.switch("Any guess will do", old.get("guess", False))
    view = old.get("view", {})
    was_hidden = all(view.get(name) == value for name, value in _OUTCOME_HIDDEN.items())
    # The other views are there to explain the outcome, and a question may well need what they mark.
    is_plain = view.get("name", DEFAULT_VIEW) == DEFAULT_VIEW
    shows_outcome = is_plain and not ({"title", "chart"} & old.keys() or "moment" in view)
    hides = form.switch("Hide the outcome until it is answered", was_hidden or shows_outcome)

    def changed_view() -> Fields:
        if hides():
            return {"view": view | _OUTCOME_HIDDEN}
        kept = {name: value for name, value in view.items() if name not in _OUTCOME_HIDDEN}
        return {"view": kept} if was_hidden and not hides() else {}

    def read() -> Fields:
        if not (question().strip() and answer().strip()):
            raise MoranError("A question and its answer go together: fill in both.")
        likely = _pairs(mistakes(), "=>", "Likely mistakes")
        return changed_view() | {
            "question": question().strip(),
            "answer": answer().strip(),
            "choices": _lines(choices()) or None,
            "guess": guess() or None,
            "tolerance": _optional_number(tolerance(), "The tolerance"),
            "mistake": [{"answer": wrong, "hint": hint} for wrong, hint in likely] or None,
        }

    return read


def _challenge_fields(form: Form, old: Fields, facts: Mapping[str, str]) -> _Reader:
    about = old.get("challenge", {})
    task = form.line("Task", about.get("task", ""), "Add one arrow so that label 4 wins.")
    means = form.choice("By", [*_MEANS_WORDS.values()], _MEANS_WORDS[about.get("by", Means.ADD)])
    on_page = MarkupLabel("Students get four tries to choose from, and no slider.", "hint")
    on_page.setWordWrap(False)
    on_page.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    form.add("On a web page", on_page)
    changes = form.line("Most changes", str(about.get("changes", 1)))
    reach = form.paragraph(
        "To reach",
        _pair_lines(about.get("reach", {}).items(), "="),
        "a fact and its value, such as ancestor = 4; one a line",
        True,
    )
    field = form.fields["To reach"]
    assert isinstance(field, QPlainTextEdit)

    def add_fact(name: str) -> None:
        field.appendPlainText(f"{name} = ")
        field.setFocus()

    _fact_list(form, "Facts to reach", facts, add_fact)

    def read() -> Fields:
        wanted = dict(_pairs(reach(), "=", "To reach"))
        if not (task().strip() and wanted):
            raise MoranError("A challenge needs both a task and something to reach.")
        challenge = {
            "task": task(),
            "by": next(str(one) for one, words in _MEANS_WORDS.items() if words == means()),
            "changes": parse_whole_number(changes(), "Most changes"),
            "reach": wanted,
        }
        return {"challenge": challenge}

    return read


def _task_page(form: Form, old: Fields, facts: Mapping[str, str]) -> _Reader:
    """It shows only the fields of the kind of task that is chosen."""
    form.page("Task")
    kinds = {
        words: name for name, words in _TASK_WORDS.items() if name != "collect" or "chart" in old
    }
    first = next((name for name in _TASK_WORDS if old.get(name)), "")
    kind = form.choice("The student", list(kinds), _TASK_WORDS[first])
    readers: dict[str, _Reader] = {"": dict, "collect": lambda: {"collect": True}}
    shown_for: dict[str, tuple[str, ...]] = {}
    for name, add_fields in (("question", _question_fields), ("challenge", _challenge_fields)):
        before = set(form.fields)
        readers[name] = add_fields(form, old, facts)
        shown_for |= dict.fromkeys(form.fields.keys() - before, (name,))
    hint = form.paragraph("Hint", old.get("hint", ""), "for any wrong answer or failed try", True)
    because = form.paragraph("Because", old.get("because", ""), "shown with the answer", True)
    shown_for |= {
        "Hint": ("question", "challenge"),
        "Because": ("question", "challenge", "collect"),
    }

    def show_fields() -> None:
        for label, names in shown_for.items():
            form.show_field(label, kinds[kind()] in names)

    box = form.fields["The student"]
    assert isinstance(box, QComboBox)
    box.currentTextChanged.connect(show_fields)
    show_fields()

    def read() -> Fields:
        words = {"hint": hint().strip() or None, "because": because().strip() or None}
        return dict.fromkeys(_TASK_FIELDS) | readers[kinds[kind()]]() | words

    return read


def _switches(
    form: Form, words: Mapping[Any, str], chosen: Iterable[str], verb: str
) -> Callable[[], list[str]]:
    on = set(chosen)
    boxes = {str(name): form.switch(f"{verb} {text}", name in on) for name, text in words.items()}
    return lambda: [name for name, is_on in boxes.items() if is_on()]


def _pause_line(form: Form, label: str, old: Fields) -> Callable[[], float | None]:
    text = form.line(
        label, str(old.get("until", "")), "0.5 is halfway along the timeline; optional"
    )
    return lambda: _optional_number(text(), label)


def _plot_line(form: Form, label: str, old: Fields) -> Callable[[], int | None]:
    text = form.line(label, str(old.get("plot", "")), "of a chart with several, from 1; optional")
    return lambda: parse_whole_number(text(), label) if text().strip() else None


def _details_of(fields: Fields) -> set[Detail]:
    """Those that a step can show, before or after the answer."""
    details = set(COMMON_DETAILS)
    for picture in (fields, fields.get("reveal", {})):
        view = VIEWS.get(picture.get("view", {}).get("name", DEFAULT_VIEW))
        details |= {*(view.details if view else ()), *(CHART_DETAILS if "chart" in picture else ())}
    return details


def _screen_page(form: Form, old: Fields) -> _Reader:
    form.page("Screen")
    play = form.switch("Play from this moment", old.get("play", False))
    until = _pause_line(form, "Pause at", old)
    speed = form.line("Speed", str(old.get("speed", "")), "1 unless given")
    plot = _plot_line(form, "Only this plot", old)
    beside_label = "Keep the diagram beside the chart"
    beside = form.switch(beside_label, old.get("with_diagram", False))
    show = _switches(form, DETAIL_WORDS, old.get("show", DETAIL_WORDS), "Show")
    controls = _switches(form, CONTROL_WORDS, old.get("controls", CONTROL_WORDS), "Offer")
    for detail in DETAIL_WORDS.keys() - _details_of(old):
        form.show_field(f"Show {DETAIL_WORDS[detail]}", False)
    for label in ("Only this plot", beside_label, f"Offer {CONTROL_WORDS[Controls.CHART]}"):
        form.show_field(label, "chart" in old)
    return lambda: {
        "play": play() or None,
        "until": until(),
        "plot": plot(),
        "speed": _optional_number(speed(), "The speed"),
        "with_diagram": beside() or None,
        "show": show() if len(show()) < len(DETAIL_WORDS) else None,
        "controls": controls() if len(controls()) < len(CONTROL_WORDS) else None,
    }


def _reveal_page(form: Form, old: Fields) -> _Reader:
    form.page("After the answer")
    before = old.get("reveal", {})
    ways = {"if the run waits before its end": None, "yes": True, "no": False}
    chosen = next(words for words, value in ways.items() if value is before.get("play"))
    play = form.choice("Play", list(ways), chosen)
    until, plot = (
        _pause_line(form, "Then pause at", before),
        _plot_line(form, "Then only plot", before),
    )
    kept = before.keys() & PICTURE_FIELDS
    keeps = form.switch("Then show the picture that was set for this", True) if kept else None
    formula = form.line("Formula then", before.get("formula", ""), "in TeX; optional")
    show = _switches(form, DETAIL_WORDS, before.get("show", ()), "Then also show")
    form.show_field("Then only plot", "chart" in old | before)
    details = _details_of(old)

    def show_what_is_held_back() -> None:
        for detail, words in DETAIL_WORDS.items():
            box = form.fields[f"Show {words}"]
            is_held_back = isinstance(box, QCheckBox) and not box.isChecked()
            form.show_field(f"Then also show {words}", detail in details and is_held_back)

    form.tabs.currentChanged.connect(show_what_is_held_back)

    def read() -> Fields:
        typed: Fields = {"play": ways[play()], "until": until(), "plot": plot()}
        typed |= {"formula": formula().strip() or None, "show": show() or None}
        if keeps and not keeps():
            typed |= dict.fromkeys(kept)
        return {"reveal": _given(before | typed) or None}

    return read


def _given(fields: Fields) -> Fields:
    return {name: value for name, value in fields.items() if value is not None}


def _picture_of(fields: Fields, request: PictureRequest) -> QWidget:
    preview = ScenePreview("The step's picture")
    small = replace(request, width=460, height=500, visible=None, hover=None, lit=None, title="")
    preview.show_scene(VIEWS[request.options.name].draw(small).scene)
    chart = CHARTS.get(fields.get("chart", ""))
    caption = f"This run's chart is shown: {chart.title}" if chart else "The step's picture"
    page = column(MarkupLabel(caption, "hint"), preview)
    page.setStretch(1, 1)
    return holder(page)


def step_form(
    parent: QWidget,
    title: str,
    old: Fields,
    request: PictureRequest,
    save: Callable[[Fields], object],
) -> Form:
    """The fields of `old` that the form has no place for, such as its run and view, are kept."""
    form, facts = Form(parent, title, _NOTE), facts_on_offer(request)
    pages: tuple[Callable[[Form, Fields], _Reader], ...] = (
        _text_page,
        partial(_task_page, facts=facts),
        _screen_page,
        _reveal_page,
    )
    readers = [page(form, old) for page in pages]

    def apply() -> None:
        typed = {name: value for read in readers for name, value in read().items()}
        try:
            save(_given(typed | old | typed))
        except MoranError as error:
            raise MoranError(without_line(str(error))) from None

    form.apply = apply
    form.fields["Title"].setFocus()
    form.put_beside_pages(_picture_of(old, request))
    resize_within_screen(form, 1040, 560)
    return form


def lesson_form(parent: QWidget, old: Fields, save: Callable[[Fields], object]) -> Form:
    form = Form(parent, "About the lesson")
    title = form.line("Title", old["title"])
    goal = form.paragraph("Goal", old.get("goal", ""), "the question that the lesson answers")
    recap = form.paragraph("Recap", old.get("recap", ""), "what to take away")
    own = _pair_lines(old.get("terms", {}).items(), "=>")
    terms = form.paragraph("Own terms", own, "allele => One form of a gene.")
    form.apply = lambda: save(
        {
            "title": title(),
            "goal": goal().strip(),
            "recap": recap().strip(),
            "terms": dict(_pairs(terms(), "=>", "Own terms")),
        }
    )
    return form
