"""Putting a lesson's step on the screen, whole, so that nothing of what was there before stays."""

from dataclasses import replace

from ...charts import CHARTS
from ...lessons.schema import Controls, Means
from ...lessons.step import Setting, Step
from ..state import together
from ..state.app_state import AppState
from .playback import Playback
from .runs import Runs
from .sampler import Sampler


class Stage:
    def __init__(self, state: AppState, runs: Runs, playback: Playback, sampler: Sampler) -> None:
        self._state = state
        self._runs = runs
        self._playback = playback
        self._sampler = sampler
        # Whether the count was paused, and of watched runs only, before the lesson.
        self._counting_before = False, False

    def _show_chart(self, setting: Setting) -> None:
        charts = self._state.charts
        charts.enlarged = setting.chart
        charts.parameters = dict(setting.parameters)
        charts.log_scales = frozenset()
        charts.beside = setting.with_diagram
        charts.plot = setting.plot

    def _count_for(self, setting: Setting, by_hand: bool) -> None:
        counts = setting.chart is not None and CHARTS[setting.chart].source.counts_runs
        self._sampler.count_as(paused=by_hand or not counts, watched_only=False)

    def show(self, step: Step) -> None:
        """Whoever calls this has asked about unsaved work."""
        state, setting, run = self._state, step.setting, step.run
        if not state.lesson.active:
            self._counting_before = self._sampler.paused, self._sampler.watched_only
        state.notices.withdrawn.emit()
        means = step.challenge.means if step.challenge else None
        with together():
            self._runs.cancel()
            self._playback.pause()
            state.begin(run, setting.options, setting.cursor)
            state.document.seed = step.seed
            state.document.next_run = run.origin.run + 1
            state.viewing.editing = means is Means.ADD
            state.selection.arrow = setting.highlight
            state.selection.picked = None
            state.pointer.lit = None
            state.pointer.chart_text = ""
            state.lesson.active = True
            state.lesson.course_shown = False
            state.lesson.speed = step.speed
            state.lesson.controls = step.controls
            state.lesson.judges_edits = means is not None and means.edits
            self._show_chart(setting)
        self._count_for(setting, step.collect)
        if step.collect:
            self._sampler.reset()
        if setting.play:
            self._playback.play(setting.until)
        if step.warnings:
            state.notices.quote(" ".join(step.warnings))

    def reveal(self, step: Step) -> None:
        """Change what the step changes once its task is done, and leave the student's work."""
        state, before, after = self._state, step.setting, step.revealed
        changes = {
            name: value
            for name, value in vars(after.options).items()
            if value != getattr(before.options, name)
        }
        options = replace(state.current.options, **changes)
        with together():
            state.set_options(options)
            state.viewing.editing = False
            if after.play or after.cursor != before.cursor:
                self._playback.pause()
                state.move_to(after.cursor)
            if after.highlight is not None:
                state.selection.arrow = after.highlight
            if after.chart != before.chart or after.parameters != before.parameters:
                self._show_chart(after)
            if after.play:
                self._playback.play(after.until)
                if step.controls is not None:
                    state.lesson.controls = step.controls | {Controls.PLAYBACK}
        if after.chart != before.chart:
            self._count_for(after, step.collect)

    def open_up(self) -> None:
        """Give back all that the step has held back, to a student who has gone elsewhere."""
        state = self._state
        with together():
            state.viewing.options = replace(state.viewing.options, hidden=frozenset())
            state.lesson.controls = None
            state.lesson.judges_edits = False
            state.charts.beside = False
            state.charts.plot = None

    def clear(self) -> None:
        state = self._state
        if state.lesson.active:
            with together():
                self.open_up()
                state.pointer.lit = None
                state.lesson.active = False
            self._sampler.count_as(*self._counting_before)
