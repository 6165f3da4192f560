"""Building the charts on show, all from one state of the count, so that their numbers agree."""

import time
from concurrent.futures import Future
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from ...charts import CHARTS
from ...charts.plot import Figure
from ...charts.statistics import ChartRequest, Source
from ...scene.formula import formula_svg
from ..state import watch
from ..state.app_state import AppState
from .charts import ChartController
from .jobs import Jobs
from .sampler import Sampler

_REFRESH_MILLISECONDS = 160
# While the diagram moves, charts wait until their count has grown by so much, or for so long.
_GROWTH, _LONGEST_WAIT_SECONDS = 2.0, 3.0
# A chart that is drawn this soon after a frame is done before the next.
_AFTER_FRAME_MILLISECONDS = 3
_STILL_SECONDS = 0.3


class Built(NamedTuple):
    request: ChartRequest
    figure: Figure
    formula: str
    formula_svg: bytes


def _look(request: ChartRequest) -> object:
    about = request.model, request.tally.seed, request.run
    return about, request.style, request.log, request.parameters, request.hidden


def _build(name: str, request: ChartRequest) -> Built:
    formula = CHARTS[name].explanation(request.model)[1]
    return Built(request, CHARTS[name].build(request), formula, formula_svg(formula))


class Figures(QObject):
    """`shown` has the charts by name, and `runs` is the number of runs in each of them."""

    changed = Signal()

    def __init__(
        self, state: AppState, charts: ChartController, sampler: Sampler, jobs: Jobs
    ) -> None:
        super().__init__()
        self._current = state.current
        self._charts = charts
        self._sampler = sampler
        self._jobs = jobs
        self.shown: dict[str, Built] = {}
        self.runs = 0
        self._built: dict[str, Built] = {}
        self._built_runs, self._built_time, self._moved_time = 0, 0.0, 0.0
        self._begun = self._building = self._waiting = False
        # It goes up when the count starts again, so that late figures are dropped.
        self._count_number = 0
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._refresh)
        self._after_frame = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._after_frame.timeout.connect(self._publish)
        state.current.watch_look(self._refresh_soon)
        watch(self._refresh_soon, state.charts)
        state.current.watch_playhead(self._moved)
        sampler.progressed.connect(self._refresh_later)
        sampler.restarted.connect(self._restarted)

    def begin(self) -> None:
        """Nothing is built before this."""
        self._begun = True
        self._refresh_soon()

    def _refresh_soon(self) -> None:
        self._timer.start(0)

    def _refresh_later(self) -> None:
        if not self._timer.isActive():
            self._timer.start(_REFRESH_MILLISECONDS)

    def _restarted(self) -> None:
        """Nothing that was counted before may stay on show, or arrive late."""
        self._count_number += 1
        self._built = {
            name: built for name, built in self._built.items() if CHARTS[name].source is Source.RUN
        }
        self._built_runs = self._sampler.count.runs
        self._publish()

    def _moved(self) -> None:
        self._moved_time = time.perf_counter()
        if self._waiting:
            self._after_frame.start(_AFTER_FRAME_MILLISECONDS)
        if self._current.options.no_spoilers or self._current.in_lesson:
            self._refresh_later()

    def _publish(self) -> None:
        self._waiting = False
        self.shown, self.runs = self._built, self._built_runs
        self.changed.emit()

    def _can_wait(self, runs: int) -> bool:
        recent = time.perf_counter() - self._built_time < _LONGEST_WAIT_SECONDS
        moving = time.perf_counter() - self._moved_time < _STILL_SECONDS
        return moving and self._sampler.running and recent and runs < _GROWTH * self._built_runs

    def _refresh(self) -> None:
        if self._building or not self._begun:
            return
        names = [name for name in self._charts.on_show if CHARTS[name].fits(self._current.model)]
        requests = {name: self._charts.request(CHARTS[name]) for name in names}
        alike = {
            name: built
            for name, built in self._built.items()
            if name in requests and _look(built.request) == _look(requests[name])
        }
        kept = {
            name: built
            for name, built in alike.items()
            if not CHARTS[name].source.counts_runs
            or built.request.statistics is requests[name].statistics
        }
        runs, count_number = self._sampler.count.runs, self._count_number
        same_charts = alike.keys() == requests.keys() == self._built.keys()
        if same_charts and len(kept) == len(requests) and runs == self._built_runs:
            return
        if same_charts and self._can_wait(runs):
            self._refresh_later()
            return

        def work() -> dict[str, Built]:
            return {name: kept.get(name) or _build(name, requests[name]) for name in names}

        def finished(future: Future[dict[str, Built]]) -> None:
            self._building = False
            if count_number == self._count_number:
                self._built = future.result()
                self._built_runs, self._built_time = runs, time.perf_counter()
                self._waiting = True
                if not (self._current.playing and same_charts):
                    self._publish()
            self._refresh_later()

        self._building = True
        self._jobs.submit("chart", work, finished)

    def close(self) -> None:
        self._timer.stop()
        self._after_frame.stop()
