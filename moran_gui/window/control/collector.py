"""Runs that the student adds by hand: each is seen to end, and then lands in the chart."""

from PySide6.QtCore import QObject, QTimer, Signal

from moran_engine import simulate
from moran_engine.simulation import is_quick

from ...diagram.options import END, Cursor
from ..state import together, watch
from ..state.app_state import AppState
from .playback import Playback
from .sampler import Sampler

AMOUNTS = (1, 10, 100, 1000)
# So many runs have to be in before the law may be seen.
ENOUGH_RUNS = 100
# Any number of runs lands in at most so many beats.
_BEATS, _BEAT_MILLISECONDS = 10, 260


class Collector(QObject):
    changed = Signal()

    def __init__(self, state: AppState, playback: Playback, sampler: Sampler) -> None:
        super().__init__()
        self._state = state
        self._playback = playback
        self._sampler = sampler
        self.landed = 0
        self._due = self._per_beat = 0
        self._in_flight = False
        self._beat = QTimer(self, interval=_BEAT_MILLISECONDS)
        self._beat.timeout.connect(self._land_some)
        watch(self._land_watched_run, state.playback)

    @property
    def asked_for(self) -> int:
        return self.landed + self._due + self._in_flight

    def stop(self) -> None:
        self._beat.stop()
        self.landed = self._due = 0
        self._in_flight = False

    def _show_run(self, number: int, cursor: Cursor) -> bool:
        state, document = self._state, self._state.document
        if not is_quick(document.model):
            return False
        run = simulate(document.model, document.seed, number)
        state.begin(run, state.current.options.for_new_run(), cursor)
        return True

    def _land(self, runs: int) -> None:
        self.landed += runs
        self._sampler.add(runs)
        self.changed.emit()

    def _land_watched_run(self) -> None:
        if self._in_flight and not self._state.playback.playing:
            self._in_flight = False
            self._state.move_to(END)
            self._land(1)

    def _land_some(self) -> None:
        runs = min(self._due, self._per_beat)
        self._due -= runs
        if not self._due:
            self._beat.stop()
        self._show_run(self.landed + runs - 1, END)
        self._land(runs)

    def add(self, runs: int) -> None:
        """A single run is played. Of more, one after another is shown at its end."""
        self._playback.pause()
        if runs == 1 and not self._due:
            with together():
                if self._show_run(self.landed, Cursor()):
                    self._in_flight = True
                    self._playback.play()
                    return
        self._due += runs
        self._per_beat = -(-self._due // _BEATS)
        self._beat.start()
        self._land_some()
