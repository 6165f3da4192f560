"""Algorithm 1 of Kluth and Baake: the ancestor and the targets, one position at a time."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..checks import MAX_BATCH_SIZE, MoranError, positions_within, size_within
from ..events import Arrows
from ..models.catalogue import Labelled, Model
from ..random.stream import checked_run, chosen_seed
from ..realisation import Realisation
from .batch import cumulative_selective_count
from .outcomes import draw_positions


@dataclass(frozen=True)
class ConstructionStep:
    """The tuple after one draw. In case "a" the draw became a target; in "b", the ancestor."""

    ancestor: int
    targets: tuple[int, ...]
    case: str | None


def random_draws(model: Model, seed: int, run: int = 0) -> tuple[int, ...]:
    """Draw Y from its law, and then Y+1 distinct positions."""
    size_within(model.size, MAX_BATCH_SIZE, "the construction")
    positions = np.empty(model.size, np.int16)
    cumulative = cumulative_selective_count(model.size, model.selection)
    count = draw_positions(np.uint64(chosen_seed(seed)), checked_run(run), cumulative, positions)
    return tuple(positions[: count + 1].tolist())


def step_after(draws: tuple[int, ...]) -> ConstructionStep:
    ancestor, *targets = sorted(draws)
    case = None if len(draws) == 1 else "b" if draws[-1] == ancestor else "a"
    return ConstructionStep(ancestor, tuple(targets), case)


def checked_draws(size: int, draws: int | Iterable[int]) -> tuple[int, ...]:
    size = Labelled(size, 0).size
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
    first, size, so_far = draws[0], model.size, draws[: step + 1]
    ancestors, room = ancestors_so_far(so_far), len(ancestors_so_far(draws)) - 1
    rows = [
        (float(room - jump), ancestors[jump + 1], ancestors[jump], "selective")
        for jump in range(len(ancestors) - 1)
    ]
    selective = set(so_far) - set(ancestors)
    outwards = sorted(range(1, size + 1), key=lambda head: (abs(head - first), -head))[1:]
    for time, head in enumerate(outwards, room + 1):
        tail = head - 1 if head > first else head + 1
        rows.append((float(time), tail, head, "selective" if head in selective else "neutral"))
    return Realisation(Labelled(size, model.selection), Arrows.of(rows))
