"""Reflection and cyclic shift."""

from dataclasses import replace

import numpy as np

from ..checks import whole_number
from ..compiled import Array, frozen
from ..errors import MoranError
from ..events import MERGED, Arrows
from ..models import Feature, Reduced
from ..origin import Made
from ..realisation import Realisation, checked_realisation

_SWAP = str.maketrans("AB", "BA")


def shifted(positions: Array, distance: int, size: int) -> Array:
    return frozen((positions + distance % size - 1) % size + 1)


def checked_shift(distance: int, size: int) -> int:
    return whole_number(distance, "The shift", -(10**9), 10**9) % size


def _merged_acting_arrows(run: Realisation) -> Arrows:
    acting = run.events.take(run.acts)
    return replace(acting, kind=np.full(len(acting), MERGED, np.uint8))


def reflect(run: Realisation) -> Realisation:
    """Swap A and B at the top of a run, and keep its acting arrows.

    Args:
        run: A run of the two-type or the reduced model.

    Returns:
        A run of the reduced model at the same times, in which the other type wins. Its arrows are
        merged: neutral and selective ones are no longer told apart.

    Example:
        >>> run = simulate(TwoType(8, 0.25, k=5), seed=1)
        >>> run.winner, reflect(run).winner
        ('A', 'B')
    """
    run = checked_realisation(run)
    if run.types is None:
        raise MoranError(
            "A labelled run has no types to swap, so it can't be reflected; "
            "reflection needs the two-type or the reduced model."
        )
    if Feature.REFLECTION not in run.model.allows:
        raise MoranError(
            f"Reflection needs the two-type or the reduced model, not the {run.model.name}."
        )
    run.model.require(Feature.REFLECTION)
    size, selection = run.size, run.model.selection
    reduced = Realisation(Reduced(size, selection, types=run.types), run.events)
    model = Reduced(size, selection, types=run.types.translate(_SWAP))
    origin = replace(run.origin, how=Made.TRANSFORMED, condition=None)
    return Realisation(model, _merged_acting_arrows(reduced), origin)


def shift(run: Realisation, distance: int) -> Realisation:
    """Move each acting arrow of a run to the right, cyclically, and leave the labels at the top.

    Args:
        run: A run of the labelled model.
        distance: By how many lines; negative for the left.

    Returns:
        A run at the same times, whose ancestor has moved by as much. Its arrows are merged, so it
        has no targets.

    Example:
        >>> run = simulate(Labelled(8, 0.25), seed=1)
        >>> run.ancestor, shift(run, 3).ancestor
        (3, 6)
    """
    run = checked_realisation(run)
    if Feature.SHIFT not in run.model.allows:
        raise MoranError(f"A cyclic shift needs the labelled model, not the {run.model.name} one.")
    distance = checked_shift(distance, run.size)
    time, tail, head, kind = _merged_acting_arrows(run).columns
    arrows = Arrows(
        time, shifted(tail, distance, run.size), shifted(head, distance, run.size), kind
    )
    return Realisation(run.model, arrows, replace(run.origin, how=Made.TRANSFORMED, condition=None))
