"""A realisation: a model and its arrows, and all that follows from them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .checks import MAX_REALISATION_SIZE, MoranError, of_type, real_number, size_within
from .compiled import Array, frozen, indices_where, kernel
from .events import MERGED, NEUTRAL, SELECTIVE, Arrows
from .history import History
from .models.catalogue import Model, TypedModel, checked_model, checked_types
from .origin import Origin
from .roles import ROLE_NAMES, Roles


@kernel
def _read(
    tail: Array, head: Array, kind: Array, rank: Array, needs_weaker_head: bool
) -> tuple[Array, Array, Array, int]:
    size, count = len(rank), len(tail)
    used = np.empty(count, np.bool_)
    parent, replaced = np.empty(count, np.int16), np.empty(count, np.int16)
    founder = np.empty(size, np.int16)
    for line in range(size):
        founder[line] = line + 1
    last_change = 0
    for index in range(count):
        above, below = founder[tail[index] - 1], founder[head[index] - 1]
        tail_rank, head_rank = rank[above - 1], rank[below - 1]
        allowed = tail_rank < head_rank if needs_weaker_head else tail_rank == 0
        acts = (kind[index] == NEUTRAL) | (kind[index] == MERGED) | (
            (kind[index] == SELECTIVE) & allowed
        )  # fmt: skip
        used[index], parent[index], replaced[index] = acts, above, below
        founder[head[index] - 1] = above if acts else below
        last_change = index + 1 if acts & (tail_rank != head_rank) else last_change
    for line in range(size):
        if rank[founder[line] - 1] != rank[founder[0] - 1]:
            return used, parent, replaced, -1
    return used, parent, replaced, last_change


class Reading(NamedTuple):
    """Arrow by arrow: whether it acts, and the founders at its tail and head just before.

    An individual's founder is the initial position that it descends from; in the labelled model
    that is its label. `fixed_after` is the number of arrows up to fixation, if there is one.
    """

    used: Array
    parent: Array
    replaced: Array
    fixed_after: int | None


def read(tail: Array, head: Array, kind: Array, rank: Array, needs_weaker_head: bool) -> Reading:
    """Follow the arrows downwards. A kind that is none of the three never acts."""
    used, parent, replaced, fixed_after = _read(
        frozen(tail, np.int16),
        frozen(head, np.int16),
        frozen(kind, np.uint8),
        frozen(rank, np.int16),
        needs_weaker_head,
    )
    return Reading(
        frozen(used), frozen(parent), frozen(replaced), None if fixed_after < 0 else fixed_after
    )


def ranks_of(size: int, types: str | None) -> Array:
    """Order the initial positions by fitness: the label less one, or 0 for A and 1 for B."""
    if types is None:
        return frozen(np.arange(size), np.int16)
    return frozen(np.frombuffer(types.encode(), np.uint8) - ord("A"), np.int16)


def _starting_types(model: Model, types: object) -> str | None:
    if not isinstance(model, TypedModel):
        if types is not None:
            raise MoranError("The labelled model has no types; choose the two-type model.")
        return None
    if types is None and model.types is None:
        raise MoranError("In the lookdown, k doesn't say where A starts: give the types.")
    letters = checked_types(model.types if types is None else types, model.size)
    if model.types not in (None, letters):
        raise MoranError("The types differ from those of the model.")
    if letters.count("A") != model.k:
        raise MoranError(f"k = {model.k}, but {letters.count('A')} lines start as A.")
    return letters


@dataclass(frozen=True, init=False, repr=False)
class Realisation:
    """One run of a model: its arrows, and all that follows from them. It never changes.

    `simulate` and `load` make one. So does this constructor, from arrows of your own, which may
    stop short of fixation.

    Args:
        model: The model that reads the arrows, with N up to 2,000.
        field_arrows: The arrows as they fell: `Arrows`, or rows (time, tail, head, kind), with
            times in the model's unit and positions from 1. The keyword `arrows` is the same.
        origin: How the run was made.
        types: For a lookdown given by k, the type on each position at the start.

    Example:
        >>> rows = [(0.2, 2, 3, "selective"), (0.9, 3, 1, "neutral")]
        >>> run = Realisation(Labelled(3, 0.5), rows)
        >>> run.ancestor, run.targets, run.fixation_time
        (2, (3,), 0.9)
    """

    model: Model
    field_arrows: Arrows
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
    ) -> None:
        size_within(checked_model(model).size, MAX_REALISATION_SIZE, "a realisation")
        rows = arrows if field_arrows is None else field_arrows
        if rows is None or (arrows is not None and field_arrows is not None):
            raise MoranError("A realisation needs its arrows, given once.")
        origin = Origin() if origin is None else origin
        object.__setattr__(self, "model", model)
        object.__setattr__(self, "field_arrows", Arrows.of(rows))
        object.__setattr__(self, "origin", of_type(origin, Origin, "The origin", "that of a run"))
        object.__setattr__(self, "types", _starting_types(model, types))
        self.field_arrows.check(model.size)

    def __reduce__(self) -> tuple[Any, ...]:
        # What has been worked out is left behind: it is larger than the run itself.
        return Realisation, (self.model, self.field_arrows, self.origin, self.types)

    def __hash__(self) -> int:
        return hash((self.model, self.origin, len(self.field_arrows)))

    def __repr__(self) -> str:
        return f"<Realisation of {self.model!r:.200}: {len(self.field_arrows):,} arrows>"

    @property
    def size(self) -> int:
        """The number N of lines."""
        return self.model.size

    @property
    def seed(self) -> int | None:
        """The seed that the arrows first came from, if any."""
        return self.origin.seed

    @cached_property
    def arrows(self) -> Arrows:
        """The arrows as the model reads them. Only the lookdown turns any."""
        if not self.model.turns_neutral_arrows:
            return self.field_arrows
        time, tail, head, kind = self.field_arrows.columns
        turned = (kind == NEUTRAL) & (tail > head)
        return Arrows(time, np.where(turned, head, tail), np.where(turned, tail, head), kind)

    @cached_property
    def rank(self) -> Array:
        return ranks_of(self.size, self.types)

    @cached_property
    def reading(self) -> Reading:
        _, tail, head, kind = self.arrows.columns
        return read(tail, head, kind, self.rank, self.model.needs_weaker_head)

    @property
    def used(self) -> Array:
        """Whether each arrow acts."""
        return self.reading.used

    @cached_property
    def births(self) -> Array:
        """The indices of the arrows that act between two different lines."""
        return frozen(indices_where(self.used & (self.arrows.tail != self.arrows.head)))

    @cached_property
    def merged(self) -> bool:
        """Whether any arrow is neither neutral nor selective, so that there are no targets."""
        # A transformed run is merged even when it has no arrows to show it.
        return self.origin.how == "transformed" or bool(np.any(self.arrows.kind == MERGED))

    @cached_property
    def descent(self) -> History:
        """The lines of descent: each line's founder over time."""
        used, parent, replaced, _ = self.reading
        changes = indices_where(used & (parent != replaced))
        founders = np.arange(1, self.size + 1)
        return History(founders, changes, self.arrows.head[changes], parent[changes])

    def count_at(self, time: float) -> int:
        """The number of arrows up to and including `time`."""
        time = real_number(time, "The time")
        if math.isnan(time):
            raise MoranError("The time must be a number, not NaN.")
        return int(np.searchsorted(self.arrows.time, time, side="right"))

    def time_after(self, count: int) -> float:
        return float(self.arrows.time[count - 1]) if count else 0.0

    def state_of(self, founder: int) -> int | str:
        """The label or type of a founder's descendants."""
        return int(founder) if self.types is None else self.types[founder - 1]

    def state_at(self, time: float) -> tuple[int | str, ...]:
        """The labels or types on positions 1..N.

        Args:
            time: A moment in the model's time. An arrow at just that time has acted.
        """
        return tuple(map(self.state_of, self.descent.state(self.count_at(time)).tolist()))

    @cached_property
    def final(self) -> tuple[int | str, ...]:
        """The labels or types at the bottom."""
        return self.state_at(np.inf)

    @property
    def fixed(self) -> bool:
        """Whether one label or type holds every line at the bottom."""
        return self.reading.fixed_after is not None

    @property
    def fixation_time(self) -> float | None:
        """When the run fixed, in the model's time; None if it has not."""
        count = self.reading.fixed_after
        return None if count is None else self.time_after(count)

    @property
    def ancestor(self) -> int | None:
        """I, the label that fixes."""
        return int(self.final[0]) if self.fixed and self.types is None else None

    @property
    def winner(self) -> str | None:
        """The type that fixes, "A" or "B"."""
        return str(self.final[0]) if self.fixed and self.types is not None else None

    def roles_between(self, side: Array) -> Roles | None:
        """The roles if `side` splits the initial positions in two. None unless one side wins."""
        if not self.fixed:
            return None
        used, parent, replaced, _ = self.reading
        survivor = self.descent.state(len(used))[0]
        return Roles.of(self.arrows.head, used, parent, replaced, side == side[survivor - 1])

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

    @cached_property
    def target_arrows(self) -> Array:
        """The indices of the selective defining events."""
        if self.ancestor is None or self.merged or self.defining_roles is None:
            return frozen([], np.int64)
        defining = self.defining_roles.defining
        return frozen(defining[self.arrows.kind[defining] == SELECTIVE])

    @cached_property
    def targets(self) -> tuple[int, ...] | None:
        """The positions J₁ < ... < J_Y that selective defining events hit."""
        if self.ancestor is None or self.merged:
            return None
        return tuple(sorted(self.arrows.head[self.target_arrows].tolist()))

    @property
    def selective_count(self) -> int | None:
        """Y, the number of selective defining events."""
        return None if self.targets is None else len(self.targets)


def checked_realisation(run: object) -> Realisation:
    return of_type(run, Realisation, "The run", "a Realisation, as from simulate or load")
