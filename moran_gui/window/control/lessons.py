"""Playing a lesson in the live window: the way through its steps, and the task of each."""

from dataclasses import replace
from enum import Enum

from PySide6.QtCore import QObject, Signal

from moran_engine import MoranError, Realisation

from ...diagram.pointer import Hit, Part
from ...lessons.challenge import Attempt, Challenge
from ...lessons.lesson import Lesson
from ...lessons.question import Question
from ...lessons.step import Setting, Step, as_asked
from ...scene.markup import escaped
from ..state import watch
from ..state.app_state import AppState
from .challenger import Challenger
from .collector import AMOUNTS, ENOUGH_RUNS, Collector
from .playback import Playback
from .runs import Runs
from .staging import Stage
from .storage import Progress, Storage

_RESTORED = (
    "The question is about this step's own picture, which you had changed. "
    "Here it is again: please answer for this one."
)
_ELSEWHERE = "The question is about this step's own picture. Return to this step to answer it."


class Phase(Enum):
    WORKING = "the step's task is open"
    REVEALING = "the answer is being played out"
    DONE = "the reason is on show"
    RECAP = "the lesson is over"


class LessonController(QObject):
    """`course_name` is that of the lesson on show, if it is one of the course."""

    changed = Signal()
    wants_next_lesson = Signal()

    def __init__(
        self,
        state: AppState,
        runs: Runs,
        playback: Playback,
        stage: Stage,
        challenger: Challenger,
        collector: Collector,
        storage: Storage,
    ) -> None:
        super().__init__()
        self._state = state
        self._runs = runs
        self._playback = playback
        self._stage = stage
        self._challenger = challenger
        self._collector = collector
        self._storage = storage
        self.lesson: Lesson | None = None
        self.course_name = ""
        self.step: Step | None = None
        self.number = 0
        self.phase = Phase.DONE
        self.verdict = ""
        self.succeeded = False
        self.wrong_choices: set[str] = set()
        # The verdict on each question of this lesson that has had its answer, and if it was right.
        self._answered: dict[int, tuple[str, bool]] = {}
        self._arranging = self._has_own_document = False
        state.document.replaced.connect(self._notice_document)
        watch(self._notice_wandering, state.document, state.viewing, state.charts)
        watch(self._end_reveal, state.playback)

    @property
    def setting(self) -> Setting | None:
        if self.step is None:
            return None
        return self.step.setting if self.phase is Phase.WORKING else self.step.revealed

    @property
    def reason(self) -> str:
        if self.step is None or self.phase is not Phase.DONE:
            return ""
        return self.step.because or (self.step.question.answer.why if self.step.question else "")

    @property
    def on_step(self) -> bool:
        """False once the user has wandered off."""
        step, setting, state = self.step, self.setting, self._state
        if step is None or setting is None:
            return False
        run, options = state.current.run, state.current.options
        if (options.name, state.charts.enlarged) != (setting.options.name, setting.chart):
            return False
        if step.collect:
            return run.model == step.run.model and not run.origin.how.by_hand
        if step.challenge:
            means = step.challenge.means
            edited = means.edits and self._has_own_document and run.model == step.run.model
            return edited or step.challenge.allows(Attempt(run, options))
        return (run, options.unused) == (step.run, setting.options.unused)

    def _notice_document(self) -> None:
        self._has_own_document = self._arranging

    def _notice_wandering(self) -> None:
        if self.step and not self._arranging and not self.on_step:
            self._collector.stop()
            self._stage.open_up()

    def _show(self, lesson: Lesson, number: int, step: Step) -> None:
        self.lesson, self.number, self.step = lesson, number, step
        self.phase = Phase.WORKING if step.has_task else Phase.DONE
        self.verdict, self.succeeded, self.wrong_choices = "", False, set()
        self._collector.stop()
        self._arranging = True
        self._stage.show(step)
        self._arranging = False
        self._keep_progress(number, False)
        self.changed.emit()

    def _keep_progress(self, number: int, done: bool) -> None:
        if name := self.course_name:
            done |= self._storage.progress(name).done
            self._storage.keep_progress(name, Progress(number, done))

    def start(self, lesson: Lesson, number: int = 0, course_name: str = "") -> None:
        """Show a step. One with a large run is made off the window's thread, and follows later."""
        if not 0 <= number < len(lesson) or not self._runs.may_discard():
            return

        def show(_run: Realisation) -> None:
            if lesson is not self.lesson:
                self._answered.clear()
            self.course_name = course_name
            self._show(lesson, number, lesson.step(number))
            if number in self._answered:
                self._finish(*self._answered[number])
                self._playback.finish()

        self._runs.make(lesson.model(number), lambda: lesson.step(number).run, show)

    def go_to(self, number: int) -> None:
        if self.lesson is not None:
            self.start(self.lesson, number, self.course_name)

    def go_on(self) -> None:
        lesson = self.lesson
        if lesson is None:
            return
        if self.phase is Phase.REVEALING:
            self._playback.finish()
            return
        if self.number + 1 < len(lesson):
            self.go_to(self.number + 1)
            return
        self._keep_progress(0, True)
        if lesson.recap and self.phase is not Phase.RECAP:
            if self.phase is Phase.WORKING and self.on_step:
                self._finish("", False)
            self.phase = Phase.RECAP
            self.changed.emit()
        else:
            self.wants_next_lesson.emit()

    def go_back(self) -> None:
        self.go_to(self.number - (self.phase is not Phase.RECAP))

    def close(self) -> None:
        self._runs.cancel()
        self._collector.stop()
        self.lesson = self.step = None
        self._stage.clear()
        self.changed.emit()

    def _say(self, verdict: str) -> None:
        self.verdict = verdict
        self.changed.emit()

    def _finish(self, verdict: str, succeeded: bool) -> None:
        """Play the outcome out. The reason follows when that is over."""
        assert self.step is not None
        self.phase, self.succeeded = Phase.DONE, succeeded
        self._arranging = True
        self._stage.reveal(self.step)
        self._arranging = False
        if self.step.revealed.play and self.step.because:
            self.phase = Phase.REVEALING
        self._say(verdict)

    def _end_reveal(self) -> None:
        if self.phase is Phase.REVEALING and not self._state.playback.playing:
            self.phase = Phase.DONE
            self.changed.emit()

    def _question_fits_the_screen(self, step: Step, question: Question) -> bool:
        if not question.query:
            return self.on_step
        current, asked = self._state.current, step.setting.options
        # With types, the window holds k at the run's own, whatever the step says.
        k = asked.k if current.run.types and current.run == step.run else current.options.k
        options = replace(as_asked(current.options), k=k, hidden=asked.hidden)
        return question.is_about(replace(current.request, options=options))

    def _restore(self) -> bool:
        """Put the step back on show, unless the user would rather keep their edits."""
        assert self.lesson is not None and self.step is not None
        restores = self._runs.may_discard()
        if restores:
            self._show(self.lesson, self.number, self.step)
        self._say(_RESTORED if restores else _ELSEWHERE)
        return restores

    def _judge(self, step: Step, question: Question, text: str | None) -> None:
        answer, solution = question.answer, question.solution
        if text is None:
            verdict = f"The answer: {solution}."
        elif question.is_right(text):
            verdict = f"Right: {solution}."
        elif question.guess:
            self.wrong_choices.add(text)
            verdict = f"{question.hint_for(text) or 'A fair guess.'} The answer: {solution}."
        else:
            self.wrong_choices.add(text)
            general = f"{question.why_wrong(self._state.current.request, text)} {step.hint}".strip()
            self._say(f"Not quite. {question.hint_for(text) or general}".strip())
            return
        if answer.kind == "arrow":
            shown = self._state.current.playback_path.axis.shown
            self._state.selection.arrow = int(shown[int(answer.value) - 1])
        self._answered[self.number] = verdict, verdict.startswith("Right")
        self._finish(*self._answered[self.number])

    def answer(self, text: str | None) -> None:
        """Check an answer. None gives up, and shows the right one."""
        step = self.step
        if step is None or step.question is None or self.phase is not Phase.WORKING:
            return
        if not self._question_fits_the_screen(step, step.question):
            restored = self._restore()
            if text is not None or not restored:
                return
        try:
            self._judge(step, step.question, text)
        except MoranError as error:
            self._say(escaped(str(error)))

    @property
    def _open_challenge(self) -> Challenge | None:
        is_open = self.step and self.phase is Phase.WORKING and self.on_step
        return self.step.challenge if self.step and is_open else None

    def check_challenge(self) -> None:
        if self.step and (challenge := self._open_challenge):
            attempt = self._challenger.attempt(challenge)
            if not challenge.allows(attempt):
                self._restore()
            elif shortfall := challenge.shortfall(attempt):
                shortfall += self._challenger.remark(challenge)
                self._say(f"Not yet: {shortfall} {self.step.hint}".strip())
            else:
                self._finish("You did it.", True)

    def judge_edit(self, before: Realisation) -> None:
        if (challenge := self._open_challenge) and challenge.means.edits:
            try:
                self._challenger.keep_to_the_rules(challenge, before)
            except MoranError as error:
                self._say(str(error))
            else:
                self.check_challenge()
        elif self._state.lesson.judges_edits:
            self._state.document.mark_saved()

    def set_selection(self, selection: float) -> None:
        if self.step and self.step.challenge and self.on_step:
            self._challenger.set_selection(self.step.challenge, selection)

    def show_solution(self) -> None:
        """End the step's task, whatever it is."""
        step = self.step
        if step is None or step.question:
            self.answer(None)
        elif not (self.on_step or self._restore()):
            return
        elif step.challenge is None:
            self._finish("", False)
        elif solution := step.challenge.solution():
            self._challenger.show_solution(step.challenge, solution)
            self._finish("Here is one way.", False)
        else:
            self._say("No way to meet this challenge was found.")

    def take_click(self, hit: Hit) -> bool:
        """Use a click for the step's task, if that wants one."""
        if challenge := self._open_challenge:
            return self._challenger.take_click(challenge, hit)
        question, current = self.step.question if self.step else None, self._state.current
        if question is None or self.phase is not Phase.WORKING or not self.on_step:
            return False
        if question.answer.kind == "arrow" and hit.part == Part.ARROW:
            self._state.selection.arrow = hit.item
            self.answer(str(current.playback_path.axis.passed(hit.item + 1)))
        elif question.answer.kind == "position" and hit.part in (Part.TOP, Part.LINE, Part.BOTTOM):
            self.answer(str(current.view.shown_position(current.request, hit)))
        else:
            # A stray click would change the picture that the question is about.
            return self.step is not None and self.step.controls is not None
        return True

    def advance(self, direction: int) -> None:
        """What a presentation remote does: the task, then the next step; else the next arrow."""
        current, collected = self._state.current, self._collector.asked_for
        if self.step is None:
            if direction > 0 and current.playback_path.at_end(current.cursor):
                self._runs.fresh()
                self._playback.seek(0)
            else:
                self._playback.step(direction)
        elif direction < 0:
            self.go_back()
        elif self.phase is not Phase.WORKING:
            self.go_on()
        elif self.step.collect and self.on_step and collected < ENOUGH_RUNS:
            self._collector.add(next(amount for amount in AMOUNTS if amount > collected))
        else:
            self.show_solution()
