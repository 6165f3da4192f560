"""The runs that are counted: in the background, or as they are watched."""

from collections import deque
from concurrent.futures import Future

from PySide6.QtCore import QObject, Signal

from moran_engine import Tally
from moran_engine.simulation.batch import stop_flag

from ...charts.collecting import enough_runs, with_runs, with_side_work
from ...charts.statistics import Statistics
from .jobs import Jobs
from .state import State


class Count:
    """One tally, the runs still to be added to it, and the flag that stops the work on it."""

    def __init__(self, state: State) -> None:
        self.statistics = Statistics(Tally(state.model, state.seed))
        self.queue: deque[range] = deque()
        self.stop = stop_flag()

    @property
    def runs(self) -> int:
        return self.statistics.tally.runs

    @property
    def numbers(self) -> list[range]:
        """The runs that are counted, or waiting to be."""
        return [*self.statistics.tally.run_numbers, *self.queue]

    def interrupt(self) -> None:
        self.stop[0] = 1
        self.stop = stop_flag()


class Sampler(QObject):
    """Each job carries the count that it belongs to, so no old result can reach a new tally."""

    progressed = Signal()
    restarted = Signal()

    def __init__(self, state: State, jobs: Jobs) -> None:
        super().__init__()
        self._state, self._jobs = state, jobs
        self.watched_only = self.paused = self._working = False
        self._sources: frozenset[str] = frozenset()
        self._start_afresh()
        state.changed.connect(self._check_parameters)
        state.moved.connect(self._count_watched_run)

    def _start_afresh(self) -> None:
        self.background, self.watched = Count(self._state), Count(self._state)
        self._seen: set[int] = set()
        self.goal = enough_runs(self._state.model)

    @property
    def count(self) -> Count:
        return self.watched if self.watched_only else self.background

    @property
    def statistics(self) -> Statistics:
        return self.count.statistics

    @property
    def running(self) -> bool:
        return not self.watched_only and not self.paused and self.background.runs < self.goal

    def _check_parameters(self) -> None:
        tally = self.statistics.tally
        if (tally.model, tally.seed) != (self._state.model, self._state.seed):
            self.reset(both=True)

    def reset(self, both: bool = False) -> None:
        self.close()
        if both:
            self._start_afresh()
        elif self.watched_only:
            self.watched = Count(self._state)
        else:
            self.background = Count(self._state)
        self.goal = enough_runs(self._state.model)
        self.restarted.emit()
        self.pump()

    def set_paused(self, paused: bool) -> None:
        self.paused = paused
        if paused:
            self.background.queue.clear()
            self.background.interrupt()
        elif self.background.runs >= self.goal:
            self.goal = 10 * self.background.runs
        self.pump()

    def set_watched_only(self, watched_only: bool) -> None:
        self.watched_only = watched_only
        self.background.interrupt()
        self.restarted.emit()
        self.pump()

    def set_sources(self, sources: frozenset[str]) -> None:
        """Say which side work the charts on show need."""
        if sources != self._sources:
            self._sources = sources
            self.pump()

    def add(self, runs: int) -> None:
        """Count just this many more, and then stop."""
        state, count = self._state, self.count
        if self.watched_only:
            first = max([state.next_run, *(numbers.stop for numbers in count.numbers)])
            state.next_run = first + runs
        else:
            if self.running:
                self.set_paused(True)
            first = count.queue[-1].stop if count.queue else count.runs
        count.queue.append(range(first, first + runs))
        self.pump()

    def _count_watched_run(self) -> None:
        state, origin = self._state, self._state.run.origin
        fair = state.countable and not state.busy and origin.how == "simulated"
        if (
            fair
            and origin.run not in self._seen
            and state.view.shows_run
            and state.request.has_fixed
        ):
            self._seen.add(origin.run)
            if not any(origin.run in numbers for numbers in self.watched.numbers):
                self.watched.queue.append(range(origin.run, origin.run + 1))
                self.pump()

    def pump(self) -> None:
        """Start the next job, if there is one and none is under way."""
        self.progressed.emit()
        if self._working:
            return
        count = self.watched if self.watched.queue else self.count
        statistics, stop, sources = count.statistics, count.stop, self._sources
        runs = (
            count.queue[0] if count.queue else range(count.runs, self.goal if self.running else 0)
        )
        runs = runs[: statistics.next_part()]

        def work() -> Statistics | None:
            if not runs:
                return with_side_work(statistics, sources)
            more = with_runs(statistics, runs, stop)
            return more and (with_side_work(more, sources) or more)

        def finished(future: Future[Statistics | None]) -> None:
            self._working = False
            more = future.result()
            if more is not None and stop is count.stop:
                count.statistics = more
                if runs and count.queue and count.queue[0].start == runs.start:
                    rest = count.queue.popleft()[len(runs) :]
                    count.queue.extendleft([rest] if rest else [])
            unchanged = count is self.count and sources == self._sources and stop is count.stop
            if (
                more is not None
                or not unchanged
                or self.running
                or self.count.queue
                or self.watched.queue
            ):
                self.pump()

        self._working = True
        self._jobs.submit("sample", work, finished)

    def close(self) -> None:
        self.background.interrupt()
        self.watched.interrupt()
