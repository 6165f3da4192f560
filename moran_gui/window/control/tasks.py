"""The task of a lesson's step: taking answers, tries and clicks, and judging them."""

from dataclasses import replace

from moran_engine import MoranError, Realisation

from ...diagram.pointer import Hit, Part
from ...lessons.challenge import Attempt, Challenge
from ...lessons.question import Question
from ...lessons.step import Step, as_asked
from ...scene.markup import escaped
from ..state import watch
from ..state.app_state import AppState
from .challenger import Challenger
from .collector import AMOUNTS, ENOUGH_RUNS, Collector
from .lessons import LessonController, Phase
from .playback import Playback
from .runs import Runs

_RESTORED = (
    "The question is about this step's own picture, which you had changed. "
    "Here it is again: please answer for this one."
)
_ELSEWHERE = "The question is about this step's own picture. Return to this step to answer it."


class TaskController:
    def __init__(
        self,
        state: AppState,
        lessons: LessonController,
        runs: Runs,
        playback: Playback,
        challenger: Challenger,
        collector: Collector,
    ) -> None:
        self._state = state
        self._lessons = lessons
        self._runs = runs
        self._playback = playback
        self._challenger = challenger
        self._collector = collector
        self._judged: Attempt | None = None
        watch(self._withdraw_verdict, state.document, state.viewing)

    def _withdraw_verdict(self) -> None:
        """A verdict on a slider's last value would stand beside the picture of its new one."""
        challenge = self._open_challenge
        if self._judged and challenge and self._challenger.attempt(challenge) != self._judged:
            self._judged = None
            self._lessons.say("")

    def _question_fits_the_screen(self, step: Step, question: Question) -> bool:
        if not question.query:
            return self._lessons.on_step
        current, asked = self._state.current, step.setting.options
        # With types, the window holds k at the run's own, whatever the step says.
        k = asked.k if current.run.types and current.run == step.run else current.options.k
        options = replace(as_asked(current.options), k=k, hidden=asked.hidden)
        return question.is_about(replace(current.request, options=options))

    def _restore(self) -> bool:
        restores = self._lessons.show_again()
        self._lessons.say(_RESTORED if restores else _ELSEWHERE)
        return restores

    def _judge(self, step: Step, question: Question, text: str | None) -> None:
        answer, solution = question.answer, question.solution
        if text is None:
            verdict = f"The answer: {solution}."
        elif question.is_right(text):
            verdict = f"Right: {solution}."
        elif question.guess:
            self._lessons.wrong_choices.add(text)
            guess = f"Your guess: {text if question.choices else escaped(text.strip())}."
            verdict = " ".join(f"{guess} {question.hint_for(text)} The answer: {solution}.".split())
        else:
            self._lessons.wrong_choices.add(text)
            general = f"{question.why_wrong(self._state.current.request, text)} {step.hint}".strip()
            self._lessons.say(f"Not quite. {question.hint_for(text) or general}".strip())
            return
        if answer.kind == "arrow":
            shown = self._state.current.playback_path.axis.shown
            self._state.selection.arrow = int(shown[int(answer.value) - 1])
        self._lessons.answered[self._lessons.number] = verdict, verdict.startswith("Right")
        self._lessons.finish(*self._lessons.answered[self._lessons.number])

    def answer(self, text: str | None) -> None:
        """Check an answer. None gives up, and shows the right one."""
        step = self._lessons.step
        if step is None or step.question is None or self._lessons.phase is not Phase.WORKING:
            return
        if not self._question_fits_the_screen(step, step.question):
            restored = self._restore()
            if text is not None or not restored:
                return
        try:
            self._judge(step, step.question, text)
        except MoranError as error:
            self._lessons.say(escaped(str(error)))

    @property
    def _open_challenge(self) -> Challenge | None:
        is_open = (
            self._lessons.step and self._lessons.phase is Phase.WORKING and self._lessons.on_step
        )
        return self._lessons.step.challenge if self._lessons.step and is_open else None

    def check_challenge(self) -> None:
        if self._lessons.step and (challenge := self._open_challenge):
            attempt = self._challenger.attempt(challenge)
            if not challenge.allows(attempt):
                self._restore()
            elif shortfall := challenge.shortfall(attempt):
                self._judged = None if challenge.means.edits else attempt
                shortfall += self._challenger.remark(challenge)
                self._lessons.say(f"Not yet: {shortfall} {self._lessons.step.hint}".strip())
            else:
                self._lessons.finish("You did it.", True)

    def judge_edit(self, before: Realisation) -> None:
        if (challenge := self._open_challenge) and challenge.means.edits:
            try:
                self._challenger.keep_to_the_rules(challenge, before)
            except MoranError as error:
                self._lessons.say(str(error))
            else:
                self.check_challenge()
        elif self._state.lesson.judges_edits:
            self._state.document.mark_saved()

    def set_selection(self, selection: float) -> None:
        if self._lessons.step and self._lessons.step.challenge and self._lessons.on_step:
            self._challenger.set_selection(self._lessons.step.challenge, selection)

    def show_solution(self) -> None:
        """End the step's task, whatever it is."""
        step = self._lessons.step
        if step is None or step.question:
            self.answer(None)
        elif not (self._lessons.on_step or self._restore()):
            return
        elif step.challenge is None:
            self._lessons.finish("", False)
        elif solution := step.challenge.solution():
            self._challenger.show_solution(step.challenge, solution)
            self._lessons.finish("Here is one way.", False)
        else:
            self._lessons.say("No way to meet this challenge was found.")

    def take_click(self, hit: Hit) -> bool:
        """Use a click for the step's task, if that wants one."""
        if challenge := self._open_challenge:
            return self._challenger.take_click(challenge, hit)
        question, current = (
            self._lessons.step.question if self._lessons.step else None,
            self._state.current,
        )
        if (
            question is None
            or self._lessons.phase is not Phase.WORKING
            or not self._lessons.on_step
        ):
            return False
        if question.answer.kind == "arrow" and hit.part == Part.ARROW:
            self._state.selection.arrow = hit.item
            self.answer(str(current.playback_path.axis.passed(hit.item + 1)))
        elif question.answer.kind == "position" and hit.part in (Part.TOP, Part.LINE, Part.BOTTOM):
            self.answer(str(current.view.shown_position(current.request, hit)))
        else:
            # A stray click would change the picture that the question is about.
            return self._lessons.step is not None and self._lessons.step.controls is not None
        return True

    def advance(self, direction: int) -> None:
        """What a presentation remote does: the task, then the next step; else the next arrow."""
        current, collected = self._state.current, self._collector.asked_for
        if self._lessons.step is None:
            if direction > 0 and current.playback_path.at_end(current.cursor):
                self._runs.fresh()
                self._playback.seek(0)
            else:
                self._playback.step(direction)
        elif direction < 0:
            self._lessons.go_back()
        elif self._lessons.phase is not Phase.WORKING:
            self._lessons.go_on()
        elif self._lessons.step.collect and self._lessons.on_step and collected < ENOUGH_RUNS:
            self._collector.add(next(amount for amount in AMOUNTS if amount > collected))
        else:
            self.show_solution()
