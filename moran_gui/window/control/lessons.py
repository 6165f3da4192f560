"""Playing a lesson in the live window."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from moran_engine import MoranError, Realisation
from moran_engine.files import Document

from ...diagram.pointer import Hit, Part
from ...lessons.facts import fact_of
from ...lessons.lesson import Lesson
from ...lessons.step import Step
from ...scene.markup import escaped
from ...views import view_fields
from ..state import together
from ..state.app_state import AppState
from .playback import Playback
from .runs import Runs

_RESTORED = (
    "The question is about this step's own picture, which you had changed. "
    "Here it is again: please answer for this one."
)
_ELSEWHERE = "The question is about this step's own picture. Return to this step to answer it."


class LessonController(QObject):
    changed = Signal()

    def __init__(self, state: AppState, runs: Runs, playback: Playback) -> None:
        super().__init__()
        self._state = state
        self._runs = runs
        self._playback = playback
        self.lesson: Lesson | None = None
        self.step: Step | None = None
        self.number = 0
        self.feedback = ""
        self.answered = False

    @property
    def on_step(self) -> bool:
        """False once the user has wandered off."""
        step, state = self.step, self._state
        if step is None:
            return False
        seen = (
            state.current.run,
            state.current.options.name,
            state.current.options.unused,
            state.charts.enlarged,
        )
        return seen == (step.run, step.options.name, step.options.unused, step.chart)

    def _question_fits_the_screen(self) -> bool:
        """Whether the step's answer, and its reason, are also those of what is on show."""
        step, state = self.step, self._state
        if step is None:
            return False
        # With types, the window holds k at the run's own, whatever the step says.
        k = (
            step.options.k
            if state.current.run.types and state.current.run == step.run
            else state.current.options.k
        )
        try:
            options = replace(state.current.options, no_spoilers=False, k=k)
            return (
                fact_of(replace(state.current.request, options=options), step.asked) == step.answer
            )
        except MoranError:
            return False

    def _show(self, lesson: Lesson, number: int, step: Step) -> None:
        self.lesson = lesson
        self.number = number
        self.step = step
        self.feedback = ""
        self.answered = False
        view = view_fields(step.options, step.cursor)
        with together():
            self._runs.open(Document(step.run, view=view, warnings=step.warnings))
            self._state.charts.enlarged = step.chart
            self._state.charts.parameters = dict(step.parameters)
            self._state.selection.arrow = step.highlight
        if step.play:
            self._playback.play()
        self.changed.emit()

    def go_to(self, number: int, lesson: Lesson | None = None) -> None:
        """Show a step. One with a large run is made off the window's thread, and follows later."""
        chosen = self.lesson if lesson is None else lesson
        if chosen is None or not 0 <= number < len(chosen) or not self._runs.may_discard():
            return

        def show(_run: Realisation) -> None:
            self._show(chosen, number, chosen.step(number))

        self._runs.make(chosen.model(number), lambda: chosen.step(number).run, show)

    def close(self) -> None:
        self._runs.cancel()
        self.lesson = self.step = None
        self.changed.emit()

    def _restore_for_answer(self) -> bool:
        """Put the step back on show, unless the user would rather keep their edits."""
        assert self.lesson is not None and self.step is not None
        restores = self._runs.may_discard()
        if restores:
            self._show(self.lesson, self.number, self.step)
        self.feedback = _RESTORED if restores else _ELSEWHERE
        self.changed.emit()
        return restores

    def answer(self, text: str | None, about_guess: str = "") -> None:
        """Check an answer. None gives up, and shows the right one."""
        if self.step is None or (fact := self.step.answer) is None:
            return
        if not self._question_fits_the_screen():
            restored = self._restore_for_answer()
            if text is not None or not restored:
                return
        try:
            right = text is not None and fact.accepts(text)
        except MoranError as error:
            self.feedback = escaped(str(error))
        else:
            self.answered = right or text is None
            if self.answered and fact.kind == "arrow":
                shown = self._state.current.playback_path.axis.shown
                self._state.selection.arrow = int(shown[int(fact.value) - 1])
            solution = f"{'Right' if right else 'The answer'}: {fact.text}. {fact.why}"
            self.feedback = solution if self.answered else f"Not that one. {about_guess} Try again."
        self.changed.emit()

    def take_click(self, hit: Hit) -> bool:
        """Use a click as the answer, if one is wanted."""
        state = self._state
        fact = self.step.answer if self.step else None
        if fact is None or self.answered or not self.on_step:
            return False
        if fact.kind == "arrow" and hit.part == Part.ARROW:
            state.selection.arrow = hit.item
            number = state.current.playback_path.axis.passed(hit.item + 1)
            self.answer(str(number), state.current.view.explain(state.current.request, hit))
            return True
        if fact.kind == "position" and hit.part in (Part.TOP, Part.LINE, Part.BOTTOM):
            self.answer(str(state.current.view.shown_position(state.current.request, hit)))
            return True
        return False

    def advance(self, direction: int) -> None:
        """What a presentation remote does: the answer or the next step; else the next arrow."""
        state = self._state
        if self.step is None:
            if direction > 0 and state.current.playback_path.at_end(state.current.cursor):
                self._runs.fresh()
                self._playback.seek(0)
            else:
                self._playback.step(direction)
        elif direction > 0 and self.step.answer and not self.answered:
            self.answer(None)
        else:
            self.go_to(self.number + direction)
