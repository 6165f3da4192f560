"""A step's task for a page: every verdict that the engine could give is worked out beforehand."""

from collections.abc import Callable
from itertools import islice

from moran_engine import Arrow, Realisation

from ...diagram.request import PictureRequest
from ...lessons.challenge import MAX_TRIES, Attempt, Challenge, Edit
from ...lessons.question import Question
from ...lessons.schema import Means
from ...views import SAMPLE, SHIFT, VIEWS
from .archive import Record

_WRONG_TRIES, _MOST_EXPLAINED = 3, 200


def question_record(
    question: Question, hint: str, request: PictureRequest, html: Callable[[str], str]
) -> Record:
    answer = question.answer
    record: Record = {
        "kind": "question",
        "text": html(question.text),
        "solution": html(question.solution),
        "guess": question.guess,
        "hint": html(hint),
    }
    if question.choices:
        record["choices"] = [
            {
                "text": html(one),
                "right": question.is_right(one),
                "hint": html(question.hint_for(one)),
            }
            for one in question.choices
        ]
        return record

    def closeness(value: object) -> float:
        return question.tolerance if isinstance(value, float) else 1e-9

    record["answer"] = {
        "kind": answer.kind,
        "value": answer.value,
        "within": closeness(answer.value),
    }
    record["mistakes"] = [
        {"value": wrong.value, "within": closeness(wrong.value), "hint": html(words)}
        for wrong, words in question.mistakes
    ]
    if answer.kind == "arrow":
        numbers = range(
            1, min(_MOST_EXPLAINED, VIEWS[request.options.name].axis(request).total) + 1
        )
        record["whyNot"] = [
            "" if number == answer.value else html(question.why_wrong(request, str(number)))
            for number in numbers
        ]
    return record


def _number_of(arrow: Arrow, start: Attempt) -> int:
    """How many shown arrows come no later than this one."""
    passed = sum(one.time <= arrow.time for one in start.run.field_events)
    return VIEWS[start.options.name].axis(start.request).passed(passed)


def names_as_offered(challenge: Challenge, run: Realisation) -> tuple[str, ...]:
    """The numbers by which the choices know the events of a try, if they would now differ."""
    start = challenge.start
    shown = VIEWS[start.options.name].axis(start.request).shown.tolist()
    times = start.run.events.time.tolist()
    known = dict.fromkeys(times, "") | {times[one]: str(n) for n, one in enumerate(shown, 1)}
    names = tuple(known.get(time, "new") for time in run.events.time.tolist())
    now = VIEWS[start.options.name].axis(Attempt(run, start.options).request).shown.tolist()
    return () if all(names[one] == str(n) for n, one in enumerate(now, 1)) else names


def _edit_words(challenge: Challenge, run: Realisation) -> str:
    start, edit = challenge.start, Edit.between(challenge.start.run, run)
    if challenge.means is not Means.ADD:
        numbers = " and ".join(str(_number_of(arrow, start)) for arrow in edit.removed)
        noun = "event" if run.model.mutates else "arrow"
        return f"{'Delete' if challenge.means is Means.DELETE else 'Switch'} {noun} {numbers}"
    phrases = []
    for arrow in edit.added:
        kind = "" if start.options.merged or not run.model.selection else f", {arrow.kind}"
        after = _number_of(arrow, start)
        when = f"after arrow {after}" if after else "at the start"
        phrases.append(f"line {arrow.tail} to {arrow.head}{kind}, {when}")
    return "From " + "; and from ".join(phrases)


def attempt_words(challenge: Challenge, attempt: Attempt) -> str:
    match challenge.means:
        case Means.SELECTION:
            return f"$s = {attempt.run.model.selection:g}$"
        case Means.K:
            return f"$k = {attempt.options.k}$"
        case Means.SHIFT:
            return f"Shift by $d = {attempt.options[SHIFT]}$"
        case Means.SAMPLE:
            return f"Line {attempt.options[SAMPLE][0]}"
    return _edit_words(challenge, attempt.run)


def offered_attempts(challenge: Challenge) -> list[Attempt]:
    """A solution, among a few failures that are spread over all that could be tried."""
    solution = challenge.solution()
    has_kinds = challenge.start.run.model.selection > 0 and not challenge.start.options.merged

    def is_telling(attempt: Attempt) -> bool:
        added = Edit.between(challenge.start.run, attempt.run).added
        return has_kinds or all(arrow.kind == "neutral" for arrow in added)

    tries = islice(challenge.attempts(), MAX_TRIES)
    failures = [one for one in tries if is_telling(one) and not challenge.is_met_by(one)]
    count = min(_WRONG_TRIES, len(failures))
    # Off the middle, so that no failure is a near miss of a solution there.
    chosen = [failures[int((place + 0.37) * len(failures) / count)] for place in range(count)]
    offered = [*chosen, *([solution] if solution else [])]
    return sorted(offered, key=lambda attempt: attempt_words(challenge, attempt))
