"""Algorithm 1 of Kluth and Baake: the ancestor and the targets, one position at a time."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..checks import MAX_BATCH_SIZE, population_size, positions_within, size_within
from ..compiled import Array, frozen, kernel, kernel_of
from ..errors import MoranError
from ..events import NEUTRAL, SELECTIVE, Arrows
from ..models import Feature, Labelled, Model, Outcomes, count_target
from ..random import (
    CONSTRUCTION,
    Word,
    checked_run,
    chosen_seed,
    key_of,
    shuffle_front,
    uniform_at,
    word_at,
)
from ..realisation import Realisation


@dataclass(frozen=True)
class ConstructionStep:
    """The tuple after one draw. In case "a" the draw became a target; in "b", the ancestor."""

    ancestor: int
    targets: tuple[int, ...]
    case: str | None


@lru_cache(maxsize=8)
def _cumulative_selective_count(model: Model) -> Array:
    model.require(Feature.CONSTRUCTION)
    return frozen(np.cumsum(model.required_laws().selective_count))


@kernel
def _draw_positions(seed: Word, run: int, cumulative: Array, positions: Array) -> int:
    """Return Y, with the Y+1 positions drawn at the front of `positions`."""
    key = key_of(seed, run, CONSTRUCTION)
    uniform = uniform_at(key, 0) * cumulative[-1]
    selective_count = 0
    while cumulative[selective_count] < uniform:
        selective_count += 1
    for line in range(len(positions)):
        positions[line] = line + 1
    shuffle_front(positions, selective_count + 1, word_at(key, 1))
    return selective_count


@kernel_of(lambda _seed, _first, cumulative, ancestors, *_: (len(cumulative) + 12) * len(ancestors))
def _construct_runs(
    seed: Word, first: int, cumulative: Array, ancestors: Array, counts: Array, targets: Array
) -> None:
    positions = np.empty(len(cumulative), np.int16)
    for index in range(len(ancestors)):
        counts[index] = _draw_positions(seed, first + index, cumulative, positions)
        ancestor = positions[0]
        for step in range(1, counts[index] + 1):
            count_target(targets, int(max(ancestor, positions[step])) - 1, first + index)
            ancestor = min(ancestor, positions[step])
        ancestors[index] = ancestor


def constructed_outcomes(model: Model, seed: int, runs: range) -> Outcomes:
    """The ancestors and targets of consecutive runs. The algorithm has no arrows and no clock."""
    outcomes = Outcomes.empty(len(runs), model.size)
    columns = outcomes.state, outcomes.selective_count, outcomes.targets
    _construct_runs(np.uint64(seed), runs.start, _cumulative_selective_count(model), *columns)
    return outcomes


def random_draws(model: Model, seed: int, run: int = 0) -> tuple[int, ...]:
    """Draw Y from its law, and then Y+1 distinct positions."""
    size_within(model.size, MAX_BATCH_SIZE, "the construction")
    positions = np.empty(model.size, np.int16)
    cumulative = _cumulative_selective_count(model)
    count = _draw_positions(np.uint64(chosen_seed(seed)), checked_run(run), cumulative, positions)
    return tuple(positions[: count + 1].tolist())


def step_after(draws: tuple[int, ...]) -> ConstructionStep:
    ancestor, *targets = sorted(draws)
    if not targets:
        return ConstructionStep(ancestor, (), None)
    return ConstructionStep(ancestor, tuple(targets), "b" if draws[-1] == ancestor else "a")


def checked_draws(size: int, draws: int | Iterable[int]) -> tuple[int, ...]:
    size = population_size(size)
    size_within(size, MAX_BATCH_SIZE, "the construction")
    positions = positions_within(draws, "A draw", size)
    if not positions:
        raise MoranError("The construction needs at least one draw.")
    return positions


def construct(size: int, draws: int | Iterable[int]) -> tuple[ConstructionStep, ...]:
    """Build an ancestor and its targets by Algorithm 1 of Kluth and Baake.

    Args:
        size: The number N of positions, up to 10,000.
        draws: Distinct positions from 1 to N, in the order drawn.

    Returns:
        For each draw, the `ancestor`, the `targets` and the `case` after it.

    Example:
        >>> construct(9, [6, 8, 3])[-1]
        ConstructionStep(ancestor=3, targets=(6, 8), case='b')
    """
    positions = checked_draws(size, draws)
    return tuple(step_after(positions[: step + 1]) for step in range(len(positions)))


def ancestors_so_far(draws: tuple[int, ...]) -> list[int]:
    """The former ancestors, and last the present one."""
    return sorted(set(np.minimum.accumulate(draws).tolist()), reverse=True)


def example_run(model: Model, draws: tuple[int, ...], step: int) -> Realisation:
    """A short realisation with just the ancestor and targets of a step.

    It differs from the step before in one arrow: case (a) makes an arrow selective, and case (b)
    adds a selective arrow at the top. Times leave room for all later steps.
    """
    size = model.size
    first = draws[0]
    so_far = draws[: step + 1]
    ancestors = ancestors_so_far(so_far)
    room = len(ancestors_so_far(draws)) - 1
    jumps = np.arange(len(ancestors) - 1)[::-1]
    others = np.delete(np.arange(size, 0, -1), size - first)
    outwards = others[np.argsort(abs(others - first), kind="stable")]
    selective = np.isin(outwards, [*set(so_far) - set(ancestors)])
    arrows = Arrows(
        np.append(room - jumps, room + 1.0 + np.arange(size - 1)),
        np.append(np.array(ancestors)[jumps + 1], outwards - np.sign(outwards - first)),
        np.append(np.array(ancestors)[jumps], outwards),
        np.append(np.full(len(jumps), SELECTIVE), np.where(selective, SELECTIVE, NEUTRAL)),
    )
    return Realisation(Labelled(size, model.selection), arrows)
