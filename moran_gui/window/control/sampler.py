"""The runs that are counted: in the background, or as they are watched."""

from collections import deque
from concurrent.futures import Future

from PySide6.QtCore import QObject, Signal

from moran_engine import Tally
from moran_engine.models import Model, cancel_flag
from moran_engine.origin import Made

from ...charts.collecting import enough_runs, with_runs, with_side_work
from ...charts.statistics import Source, Statistics
from ..state import DocumentState, watch
from ..state.app_state import AppState
from .jobs import Jobs

# The counts of so many other models and seeds are kept, for a user who comes back to them.
_MOST_KEPT = 16


class Count:
    """One tally, the runs still to be added to it, and the flag that stops the work on it."""

    def __init__(self, document: DocumentState) -> None:
        self.statistics = Statistics(Tally(document.model, document.seed))
        self.queue: deque[range] = deque()
        self.cancel = cancel_flag()

    @property
    def runs(self) -> int:
        return self.statistics.tally.runs

    @property
    def numbers(self) -> list[range]:
        """The runs that are counted, or waiting to be."""
        return [*self.statistics.tally.run_numbers, *self.queue]

    def take(self, statistics: Statistics, added: range) -> None:
        """Take over statistics to which these runs have been added."""
        self.statistics = statistics
        if added and self.queue and self.queue[0].start == added.start:
            rest = self.queue.popleft()[len(added) :]
            if rest:
                self.queue.appendleft(rest)

    def interrupt(self) -> None:
        self.cancel[0] = 1
        self.cancel = cancel_flag()


class _Counts:
    """All that has been counted of one model and seed. `seen` are the runs watched to their end."""

    def __init__(self, document: DocumentState) -> None:
        self.background, self.watched = Count(document), Count(document)
        self.seen: set[int] = set()
        self.goal = enough_runs(document.model)


class Sampler(QObject):
    """Each job carries the count that it belongs to, so no old result can reach a new tally."""

    progressed = Signal()
    restarted = Signal()

    def __init__(self, state: AppState, jobs: Jobs) -> None:
        super().__init__()
        self._state = state
        self._jobs = jobs
        self.watched_only = False
        self.paused = False
        self._working = False
        self._begun = False
        self._sources: frozenset[Source] = frozenset()
        self._counts = _Counts(state.document)
        self._kept: dict[tuple[Model, int], _Counts] = {}
        watch(self._check_parameters, state.document)
        state.current.watch_playhead(self._count_watched_run)

    def begin(self) -> None:
        """Nothing is counted before this."""
        self._begun = True
        self.start_next_job()

    @property
    def background(self) -> Count:
        return self._counts.background

    @property
    def watched(self) -> Count:
        return self._counts.watched

    @property
    def goal(self) -> int:
        return self._counts.goal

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
        document, tally = self._state.document, self.statistics.tally
        old, new = (tally.model, tally.seed), (document.model, document.seed)
        if old != new:
            self.close()
            self._kept[old] = self._counts
            self._counts = self._kept.pop(new) if new in self._kept else _Counts(document)
            if len(self._kept) > _MOST_KEPT:
                # The smallest is the quickest to count again.
                del self._kept[min(self._kept, key=lambda key: self._kept[key].background.runs)]
            self.restarted.emit()
            self.start_next_job()

    def reset(self) -> None:
        self.close()
        if self.watched_only:
            self._counts.watched = Count(self._state.document)
        else:
            self._counts.background = Count(self._state.document)
        self._counts.goal = enough_runs(self._state.current.model)
        self.restarted.emit()
        self.start_next_job()

    def count_as(self, paused: bool, watched_only: bool) -> None:
        """Unlike `set_paused`, it never aims at more runs than before."""
        if watched_only != self.watched_only:
            self.set_watched_only(watched_only)
        if paused:
            self.set_paused(True)
        else:
            self.paused = False
            self.start_next_job()

    def set_paused(self, paused: bool) -> None:
        self.paused = paused
        if paused:
            self.background.queue.clear()
            self.background.interrupt()
        elif self.background.runs >= self.goal:
            self._counts.goal = 10 * self.background.runs
        self.start_next_job()

    def set_watched_only(self, watched_only: bool) -> None:
        self.watched_only = watched_only
        self.background.interrupt()
        self.restarted.emit()
        self.start_next_job()

    def set_sources(self, sources: frozenset[Source]) -> None:
        """Say which side work the charts on show need."""
        if sources != self._sources:
            self._sources = sources
            self.start_next_job()

    def add(self, runs: int) -> None:
        """Count just this many more, and then stop."""
        state, count = self._state, self.count
        if self.watched_only:
            first = max([state.document.next_run, *(numbers.stop for numbers in count.numbers)])
            state.document.next_run = first + runs
        else:
            if self.running:
                self.set_paused(True)
            first = count.queue[-1].stop if count.queue else count.runs
        count.queue.append(range(first, first + runs))
        self.start_next_job()

    def _count_watched_run(self) -> None:
        state, origin = self._state, self._state.current.run.origin
        fair = state.document.countable and not state.document.busy and origin.how == Made.SIMULATED
        if (
            fair
            and origin.run not in self._counts.seen
            and state.current.view.shows_run
            and state.current.request.has_fixed
        ):
            self._counts.seen.add(origin.run)
            if not any(origin.run in numbers for numbers in self.watched.numbers):
                self.watched.queue.append(range(origin.run, origin.run + 1))
                self.start_next_job()

    def start_next_job(self) -> None:
        """Do so if there is one, and none is under way."""
        self.progressed.emit()
        if self._working or not self._begun:
            return
        count = self.watched if self.watched.queue else self.count
        statistics, cancel, sources = count.statistics, count.cancel, self._sources
        runs = range(count.runs, self.goal) if self.running else range(0)
        runs = (count.queue[0] if count.queue else runs)[: statistics.next_part()]

        def work() -> Statistics | None:
            if not runs:
                return with_side_work(statistics, sources)
            more = with_runs(statistics, runs, cancel)
            return None if more is None else with_side_work(more, sources) or more

        def finished(future: Future[Statistics | None]) -> None:
            self._working = False
            more = future.result()
            if more is not None and cancel is count.cancel:
                count.take(more, runs)
            changed = (
                count is not self.count or sources != self._sources or cancel is not count.cancel
            )
            runs_wait = self.running or self.count.queue or self.watched.queue
            if more is not None or changed or runs_wait:
                self.start_next_job()

        self._working = True
        self._jobs.submit("sample", work, finished)

    def close(self) -> None:
        self.background.interrupt()
        self.watched.interrupt()
