"""A realisation: a model and an event log, and all that follows from them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .checks import MAX_REALISATION_SIZE, of_type, real_number, size_within
from .compiled import Array, frozen, indices_where
from .errors import MoranError
from .events import (
    BENEFICIAL,
    KINDS,
    MERGED,
    NEUTRAL,
    ROLE_NAMES,
    SELECTIVE,
    Arrows,
    EventLog,
    History,
    Mark,
    Reading,
    Roles,
    descent_history,
    read_alleles,
    read_arrows,
    state_history,
)
from .models import Feature, Model, checked_model, starting_states, type_of
from .origin import Made, Origin


@dataclass(frozen=True, init=False, repr=False)
class Realisation:
    """One run of a model: its arrows, and all that follows from them. It never changes.

    `simulate` and `load` make one. So does this constructor, from arrows of your own, which may
    stop short of fixation.

    Args:
        model: The model that reads the arrows, with N up to 2,000.
        field_arrows: The arrows as they fell: `Arrows`, or rows (time, tail, head, kind), with
            times in the model's unit and positions from 1. The keyword `arrows` is the same.
            A mark of mutation is a row such as (0.4, 2, 2, "deleterious").
        origin: How the run was made.
        types: If the model leaves them to chance, the type on each position at the start.
        log: In place of the arrows, an event log, which also says when the run ends.

    Example:
        >>> rows = [(0.2, 2, 3, "selective"), (0.9, 3, 1, "neutral")]
        >>> run = Realisation(Labelled(3, 0.5), rows)
        >>> run.ancestor, run.targets, run.fixation_time
        (2, (3,), 0.9)
    """

    model: Model
    log: EventLog
    origin: Origin
    types: str | None

    def __init__(
        self,
        model: Model,
        field_arrows: Iterable[Any] | None = None,
        origin: Origin | None = None,
        types: str | None = None,
        *,
        arrows: Iterable[Any] | None = None,
        log: EventLog | None = None,
    ) -> None:
        size_within(checked_model(model).size, MAX_REALISATION_SIZE, "a realisation")
        given = [one for one in (field_arrows, arrows) if one is not None]
        if len(given) != (1 if log is None else 0):
            raise MoranError("A realisation needs its arrows, given once.")
        if log is None:
            log = EventLog.ending_at_last_event(Arrows.of(given[0]))
        origin = Origin() if origin is None else origin
        object.__setattr__(self, "model", model)
        object.__setattr__(self, "log", of_type(log, EventLog, "The log", "that of a run"))
        object.__setattr__(self, "origin", of_type(origin, Origin, "The origin", "that of a run"))
        object.__setattr__(self, "types", model.checked_start(types))
        log.check(model.size)
        model.check_events(log)

    def __reduce__(self) -> tuple[Any, ...]:
        # What has been worked out is left behind: it is larger than the run itself.
        return _rebuilt, (self.model, self.log, self.origin, self.types)

    def __hash__(self) -> int:
        return hash((self.model, self.origin, len(self.field_events)))

    def __repr__(self) -> str:
        return f"<Realisation of {self.model!r:.200}: {len(self.field_arrows):,} arrows>"

    @property
    def size(self) -> int:
        """The number N of lines."""
        return self.model.size

    def with_arrows(self, arrows: Arrows, origin: Origin) -> "Realisation":
        """Other arrows, from the same start. A chosen duration is kept, as far as it can be."""
        log = EventLog.ending_at_last_event(Arrows.of(arrows))
        log = EventLog(log.events, max(log.end_time, self.stated_duration or 0))
        return Realisation(self.model, None, origin, self.types, log=log)

    @property
    def duration(self) -> float:
        """When the run ends, in the model's time."""
        return self.log.end_time

    @property
    def stated_duration(self) -> float | None:
        """The duration, unless the run just ends with its last event."""
        return None if self.log.ends_at_last_event else self.duration

    @property
    def chosen_duration(self) -> float | None:
        """The duration, unless the run has stopped by itself."""
        time = self.field_events.time
        stopped_at_top = self.model.drawn_upwards and len(time) and time[0] == 0
        return None if stopped_at_top else self.stated_duration

    @property
    def seed(self) -> int | None:
        """The seed that the arrows first came from, if any."""
        return self.origin.seed

    @property
    def has_labels(self) -> bool:
        return self.model.has_labels

    @property
    def field_events(self) -> Arrows:
        """The arrows and marks as they fell."""
        return self.log.events

    @cached_property
    def _arrow_rows(self) -> Array:
        return frozen(self.field_events.kind < BENEFICIAL)

    def _without_marks(self, events: Arrows) -> Arrows:
        return events.take(self._arrow_rows) if self.log.has_marks else events

    @cached_property
    def field_arrows(self) -> Arrows:
        """The arrows as they fell."""
        return self._without_marks(self.field_events)

    @cached_property
    def arrows(self) -> Arrows:
        """The arrows as the model reads them. Only the lookdown turns any."""
        return self._without_marks(self.events)

    @cached_property
    def marks(self) -> tuple[Mark, ...]:
        """The marks of mutation, each with its `time`, `line`, `kind` and whether `silent`."""
        rows = ~self._arrow_rows
        time, _, line, kind = (column.tolist() for column in self.events.take(rows).columns)
        silent = (~self.acts[rows]).tolist()
        return tuple(map(Mark, time, line, map(KINDS.__getitem__, kind), silent))

    def is_mark(self, index: int) -> bool:
        return bool(self.field_events.kind[index] >= BENEFICIAL)

    @cached_property
    def events(self) -> Arrows:
        """`arrows`, with the marks among them. An index or a count refers to these."""
        if not self.model.rule.turns_neutral_arrows:
            return self.field_events
        time, tail, head, kind = self.field_events.columns
        turned = (kind == NEUTRAL) & (tail > head)
        return Arrows(time, np.where(turned, head, tail), np.where(turned, tail, head), kind)

    @cached_property
    def rank(self) -> Array:
        """The founders in order of fitness: the label less one, or 0 for A and 1 for B."""
        return frozen(starting_states(self.size, self.types) - 1)

    @cached_property
    def reading(self) -> Reading:
        start = starting_states(self.size, self.types)
        reading = read_arrows(self.events, start, self.model.rule.selective_acts)
        return reading._replace(fixed_after=None) if self.model.mutates else reading

    @property
    def acts(self) -> Array:
        """Whether each event acts: an arrow that is used, or a mark that is not silent."""
        return self.reading.used

    @property
    def used(self) -> Array:
        """Whether each arrow acts."""
        return frozen(self.acts[self._arrow_rows]) if self.log.has_marks else self.acts

    @property
    def births(self) -> Array:
        """The indices of the arrows that act between two different lines."""
        return frozen(indices_where(self.acts & (self.events.tail != self.events.head)))

    @cached_property
    def merged(self) -> bool:
        """Whether any arrow is neither neutral nor selective, so that there are no targets."""
        # A transformed run is merged even when it has no arrows to show it.
        return (
            self.origin.how == Made.TRANSFORMED or self.arrows.kind.max(initial=0).item() == MERGED
        )

    @cached_property
    def descent(self) -> History:
        """The history of ancestry: each line's founder over time."""
        return descent_history(self.events, self.reading, self.size)

    @cached_property
    def _alleles(self) -> tuple[History, Array]:
        return read_alleles(self.events, self.size)

    @property
    def allele_parents(self) -> Array:
        """In the alleles model, the allele that each arose from; -1 for the ancestor's, 0."""
        return self._alleles[1]

    @cached_property
    def states(self) -> History:
        """The history of state: each line's label, 1 for A and 2 for B, or its allele plus 1."""
        if self.model.has_alleles:
            return self._alleles[0]
        if self.has_labels:
            # A label is its founder's position, so one history serves for both.
            return self.descent
        return state_history(self.events, self.reading, starting_states(self.size, self.types))

    def count_at(self, time: float) -> int:
        """The number of events up to and including `time`."""
        time = real_number(time, "The time")
        if math.isnan(time):
            raise MoranError("The time must be a number, not NaN.")
        return int(np.searchsorted(self.events.time, time, side="right"))

    def time_after(self, count: int) -> float:
        return float(self.events.time[count - 1]) if count else 0.0

    def _named(self, state: int) -> int | str:
        if self.model.has_alleles:
            return state - 1
        return state if self.has_labels else type_of(state)

    def state_on(self, position: int, count: int) -> int | str:
        """The label or type on a position after the first `count` arrows."""
        return self._named(int(self.states.state(count)[position - 1]))

    def states_at_ends(self, index: int) -> tuple[int | str, int | str]:
        """The labels or types at an arrow's tail and head, just before it falls."""
        before = self.states.state(index)
        _, tail, head, _ = self.events[index]
        return self._named(int(before[tail - 1])), self._named(int(before[head - 1]))

    def state_at(self, time: float) -> tuple[int | str, ...]:
        """The labels, types or alleles on positions 1..N.

        Args:
            time: A moment in the model's time. An arrow at just that time has acted.
        """
        return tuple(map(self._named, self.states.state(self.count_at(time)).tolist()))

    @cached_property
    def final(self) -> tuple[int | str, ...]:
        """The labels, types or alleles at the bottom."""
        return self.state_at(np.inf)

    @property
    def fixed(self) -> bool:
        """Whether one label or type holds every line at the bottom. With mutation none fixes."""
        return self.reading.fixed_after is not None

    @property
    def fixation_time(self) -> float | None:
        """When the run fixed, in the model's time; None if it has not."""
        count = self.reading.fixed_after
        return None if count is None else self.time_after(count)

    @property
    def ancestor(self) -> int | None:
        """I, the label that fixes."""
        return int(self.final[0]) if self.fixed and self.has_labels else None

    @property
    def winner(self) -> str | None:
        """The type that fixes, "A" or "B"."""
        return str(self.final[0]) if self.fixed and self.model.has_types else None

    @cached_property
    def common_ancestor(self) -> int | None:
        """The initial position from which everyone at the bottom descends, if there is one."""
        founders = self.descent.state(len(self.events))
        return int(founders[0]) if (founders == founders[0]).all() else None

    @property
    def ancestor_type(self) -> str | None:
        """The type that the common ancestor had at the start, "A" or "B"."""
        return self.types[self.common_ancestor - 1] if self.types and self.common_ancestor else None

    @property
    def settled_after(self) -> int | None:
        """The number of events to fixation, or with mutation to the common ancestor's takeover."""
        if not self.model.mutates:
            return self.reading.fixed_after
        if self.model.drawn_upwards:
            return len(self.events) if self.common_ancestor else None
        changes = self.descent.arrow
        return (int(changes[-1]) + 1 if len(changes) else 0) if self.common_ancestor else None

    @property
    def settled(self) -> bool:
        return self.settled_after is not None

    def roles_between(self, side: Array) -> Roles | None:
        """The roles if `side` splits the initial positions in two. None unless one side wins."""
        if not self.fixed:
            return None
        used, parent, replaced, _ = self.reading
        survivor = self.descent.state(len(used))[0]
        return Roles.of(self.events.head, used, parent, replaced, side == side[survivor - 1])

    @cached_property
    def defining_roles(self) -> Roles | None:
        """The roles between labels up to I and those above it, or between A and B."""
        return self.roles_between(self.rank < (self.ancestor or 1))

    @property
    def roles(self) -> tuple[str | None, ...]:
        """Each arrow's role: "within", "defining", "external", or None if unused or unknown."""
        if self.defining_roles is None:
            return (None,) * len(self.arrows)
        return tuple(ROLE_NAMES[code] for code in self.defining_roles.codes.tolist())

    @property
    def _has_targets(self) -> bool:
        return Feature.TARGETS in self.model.allows and self.fixed and not self.merged

    @cached_property
    def target_arrows(self) -> Array:
        """The indices of the selective defining events."""
        if not self._has_targets or self.defining_roles is None:
            return frozen([], np.int64)
        defining = self.defining_roles.defining
        return frozen(defining[self.events.kind[defining] == SELECTIVE])

    @cached_property
    def targets(self) -> tuple[int, ...] | None:
        """The positions J₁ < ... < J_Y that selective defining events hit."""
        if not self._has_targets:
            return None
        return tuple(sorted(self.events.head[self.target_arrows].tolist()))

    @property
    def selective_count(self) -> int | None:
        """Y, the number of selective defining events."""
        return None if self.targets is None else len(self.targets)


def _rebuilt(model: Model, log: EventLog, origin: Origin, types: str | None) -> Realisation:
    return Realisation(model, None, origin, types, log=log)


def checked_realisation(run: object) -> Realisation:
    return of_type(run, Realisation, "The run", "a Realisation, as from simulate or load")
