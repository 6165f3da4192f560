"""The event log: all that happens in a run, and when the run ends."""

from dataclasses import dataclass
from functools import cached_property

from ..errors import MoranError
from .arrows import BENEFICIAL, MAX_TIME, Arrows


@dataclass(frozen=True)
class EventLog:
    """The arrows and marks between time 0 and `end_time`, before any model has read them."""

    events: Arrows
    end_time: float

    @classmethod
    def ending_at_last_event(cls, arrows: Arrows) -> "EventLog":
        return cls(arrows, _last_time(arrows))

    @property
    def ends_at_last_event(self) -> bool:
        return self.end_time == _last_time(self.events)

    @cached_property
    def has_marks(self) -> bool:
        return bool(self.events.kind.max(initial=0) >= BENEFICIAL)

    def reversed(self) -> "EventLog":
        """The same events, with each time counted back from the end."""
        time, *others = (column[::-1] for column in self.events.columns)
        return EventLog(Arrows(self.end_time - time, *others), self.end_time)

    def check(self, size: int) -> None:
        """Refuse a log that a population of this size can't have."""
        self.events.check(size)
        last = _last_time(self.events)
        if not last <= self.end_time <= MAX_TIME:
            raise MoranError(
                f"The end time must lie between the last arrow, at {last:g}, and {MAX_TIME:g}, "
                f"not at {self.end_time:g}."
            )


def _last_time(arrows: Arrows) -> float:
    return float(arrows.time[-1]) if len(arrows) else 0.0
