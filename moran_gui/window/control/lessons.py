"""Playing a lesson in the live window: the way through its steps."""

from enum import Enum

from PySide6.QtCore import QObject, Signal

from moran_engine import Realisation

from ...lessons.challenge import Attempt
from ...lessons.lesson import Lesson
from ...lessons.step import Setting, Step
from ..state import watch
from ..state.app_state import AppState
from .collector import Collector
from .playback import Playback
from .runs import Runs
from .staging import Stage
from .storage import Progress, Storage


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
        collector: Collector,
        storage: Storage,
    ) -> None:
        super().__init__()
        self._state = state
        self._runs = runs
        self._playback = playback
        self._stage = stage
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
        self.answered: dict[int, tuple[str, bool]] = {}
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
                self.answered.clear()
            self.course_name = course_name
            self._show(lesson, number, lesson.step(number))
            if number in self.answered:
                self.finish(*self.answered[number])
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
                self.finish("", False)
            self.phase = Phase.RECAP
            self.changed.emit()
        else:
            self.wants_next_lesson.emit()

    def go_back(self) -> None:
        if self.phase is Phase.RECAP and self.on_step:
            self.phase = Phase.DONE
            self.changed.emit()
        else:
            self.go_to(self.number - (self.phase is not Phase.RECAP))

    def close(self) -> None:
        self._runs.cancel()
        self._collector.stop()
        self.lesson = self.step = None
        self._stage.clear()
        self.changed.emit()

    def show_again(self) -> bool:
        """Put the step back on show, unless the user would rather keep their edits."""
        assert self.lesson is not None and self.step is not None
        if restores := self._runs.may_discard():
            self._show(self.lesson, self.number, self.step)
        return restores

    def say(self, verdict: str) -> None:
        self.verdict = verdict
        self.changed.emit()

    def finish(self, verdict: str, succeeded: bool) -> None:
        """Play the outcome out. The reason follows when that is over."""
        assert self.step is not None
        self.phase, self.succeeded = Phase.DONE, succeeded
        self._arranging = True
        self._stage.reveal(self.step)
        self._arranging = False
        if self.step.revealed.play and self.step.because:
            self.phase = Phase.REVEALING
        self.say(verdict)

    def _end_reveal(self) -> None:
        if self.phase is Phase.REVEALING and not self._state.playback.playing:
            self.phase = Phase.DONE
            self.changed.emit()
