"""The state and its controllers, wired together."""

import functools
from collections.abc import Callable
from typing import Any

from moran_engine import MoranError, Realisation, Tally

from ...charts.statistics import Chart, ChartRequest, Statistics
from ...scene.markup import escaped
from .clicks import Clicks
from .editor import Editor
from .jobs import Jobs
from .lessons import LessonController
from .playback import Playback
from .runs import Runs
from .sampler import Sampler
from .state import State
from .storage import Recovery, Storage


class Bench:
    """What widgets are given. `may_discard` asks the user about unsaved work."""

    def __init__(self, run: Realisation, seed: int, may_discard: Callable[[], bool]) -> None:
        self.storage, self.jobs = Storage(), Jobs()
        self.state = state = State(run, seed, self.storage.preferences)
        self.playback = Playback(state)
        self.runs = Runs(state, self.jobs, self.playback, may_discard)
        self.editor = Editor(state, self.runs, self.playback)
        self.sampler = Sampler(state, self.jobs)
        self.tutor = LessonController(state, self.runs, self.playback)
        self.clicks = Clicks(state, self.runs, self.playback, self.tutor)
        self.recovery = Recovery(state, self.jobs)
        state.replaced.connect(self.editor.forget)
        self.playback.wants_next_run.connect(self.runs.fresh)
        self.jobs.failed.connect(lambda message: state.noticed.emit(escaped(message)))

    def attempt(self, action: Callable[..., object], *arguments: Any) -> None:
        """Do what the user asked for; if it can't be done, say why."""
        try:
            action(*arguments)
        except MoranError as error:
            self.state.noticed.emit(escaped(str(error)))

    def slot(self, action: Callable[..., object], *arguments: Any) -> Callable[[], None]:
        """`attempt`, ready for a signal whose own arguments don't matter."""
        attempt = functools.partial(self.attempt, action, *arguments)
        return lambda: attempt()

    def chart_request(self, chart: Chart) -> ChartRequest:
        state, statistics = self.state, self.sampler.statistics
        run = state.run if state.run.model == state.model and not state.request.secret else None
        if chart.source in ("", "run"):
            statistics, run = (
                Statistics(Tally(state.model, state.seed)),
                state.run if chart.source else None,
            )
        return ChartRequest(
            statistics, state.style, run, chart.name in state.log_charts, state.parameters
        )

    def close(self) -> None:
        self.playback.pause()
        self.sampler.close()
        self.recovery.close()
        self.jobs.close()
        self.storage.keep_preferences(self.state.preferences)
