"""Playing a lesson in the live window."""

from PySide6.QtCore import QObject, Signal

from moran_engine import MoranError
from moran_engine.files.document import Document

from ...diagram.options import view_fields
from ...diagram.shot import Hit
from ...lessons.lesson import Lesson, Step
from .playback import Playback
from .runs import Runs
from .state import State


class Tutor(QObject):
    changed = Signal()

    def __init__(self, state: State, runs: Runs, playback: Playback) -> None:
        super().__init__()
        self._state, self._runs, self._playback = state, runs, playback
        self.lesson: Lesson | None = None
        self.number, self.feedback, self.answered = 0, "", False

    @property
    def step(self) -> Step | None:
        return self.lesson.steps[self.number] if self.lesson else None

    @property
    def on_step(self) -> bool:
        """False once the user has wandered off."""
        step, state = self.step, self._state
        if step is None:
            return False
        seen = state.run, state.options.name, state.options.unused, state.enlarged
        return seen == (step.run, step.options.name, step.options.unused, step.chart)

    def go_to(self, number: int, lesson: Lesson | None = None) -> None:
        lesson, state = lesson or self.lesson, self._state
        if lesson is None or not 0 <= number < len(lesson.steps) or not self._runs.may_discard():
            return
        self.lesson, self.number, self.feedback, self.answered = lesson, number, "", False
        step = lesson.steps[number]
        self._runs.open(Document(step.run, view=view_fields(step.options, step.cursor)))
        state.update(enlarged=step.chart, selected=step.highlight, knobs=dict(step.knobs))
        if step.play:
            self._playback.play()
        self.changed.emit()

    def close(self) -> None:
        self.lesson = None
        self.changed.emit()

    def answer(self, text: str | None, about_guess: str = "") -> None:
        """Check an answer. None gives up, and shows the right one."""
        if self.step is None or (fact := self.step.answer) is None:
            return
        try:
            right = text is not None and fact.accepts(text)
        except MoranError as error:
            self.feedback = str(error)
        else:
            self.answered = right or text is None
            if self.answered and fact.kind == "arrow" and self.on_step:
                self._state.update(selected=int(self._state.track.axis.shown[int(fact.value) - 1]))
            solution = f"{'Right' if right else 'The answer'}: {fact.text}. {fact.why}"
            self.feedback = solution if self.answered else f"Not that one. {about_guess} Try again."
        self.changed.emit()

    def take_click(self, hit: Hit) -> bool:
        """Use a click as the answer, if one is wanted."""
        fact, state = self.step.answer if self.step else None, self._state
        if fact is None or self.answered or not self.on_step:
            return False
        if fact.kind == "arrow" and hit.part == "arrow":
            state.update(selected=hit.item)
            number = state.track.axis.passed(hit.item + 1)
            self.answer(str(number), state.view.explain(state.shot, hit))
            return True
        if fact.kind == "position" and hit.part in ("top", "line", "bottom"):
            self.answer(str(state.position_as_shown(hit)))
            return True
        return False

    def advance(self, direction: int) -> None:
        """What a presentation remote does: the answer or the next step; else the next arrow."""
        state = self._state
        if self.step is None:
            if direction > 0 and state.track.at_end(state.cursor):
                self._runs.fresh()
                self._playback.seek(0)
            else:
                self._playback.step(direction)
        elif direction > 0 and self.step.answer and not self.answered:
            self.answer(None)
        else:
            self.go_to(self.number + direction)
