"""When a simulated run stops."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ..events import Arrows, EventLog
from ..models import Model, cancel_flag
from .arrow_stream import stream_arrows


class Stop(ABC):
    """A rule that cuts the endless arrows of (seed, run) down to one event log."""

    @abstractmethod
    def log_of(self, model: Model, seed: int, run: int) -> EventLog: ...


@dataclass(frozen=True)
class AtFixation(Stop):
    """With the arrow after which one state holds every line; with mutation, one family."""

    def log_of(self, model: Model, seed: int, run: int) -> EventLog:
        outcomes = model.play(seed, range(run, run + 1), cancel_flag())
        assert outcomes is not None
        return AfterDraws(int(outcomes.arrows[0])).log_of(model, seed, run)


@dataclass(frozen=True)
class AfterDraws(Stop):
    """After so many arrows have been drawn, counting those from a line to itself."""

    count: int

    def log_of(self, model: Model, seed: int, run: int) -> EventLog:
        return EventLog.ending_at_last_event(stream_arrows(model, seed, run, self.count))


@dataclass(frozen=True)
class AtTime(Stop):
    """At a time, whatever has happened by then."""

    time: float

    def log_of(self, model: Model, seed: int, run: int) -> EventLog:
        if model.size == 1:
            return EventLog(Arrows.of([]), self.time)
        mean = self.time * model.arrow_rate
        draws = int(mean + 4 * math.sqrt(mean)) + 16
        arrows = stream_arrows(model, seed, run, draws)
        while not len(arrows) or arrows.time[-1] <= self.time:
            draws *= 2
            arrows = stream_arrows(model, seed, run, draws)
        count = np.searchsorted(arrows.time, self.time, side="right")
        return EventLog(arrows.take(slice(count)), self.time)
