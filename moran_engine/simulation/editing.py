"""Changes by hand. Each gives a new realisation and leaves the old one as it was."""

from dataclasses import replace

import numpy as np

from ..checks import MoranError
from ..events import Arrow, Arrows
from ..models.catalogue import Lookdown, Model, Reduced, TwoType
from ..origin import Origin
from ..random.stream import CONTINUATION, RandomStream
from ..realisation import Realisation
from .seeded import arrows_at, long_run, ordinary_run, starting_types

MAX_EXTENDED_ARROWS = 20_000_000


def _edited(run: Realisation, arrows: Arrows) -> Realisation:
    return replace(
        run, field_arrows=arrows, origin=replace(run.origin, how="edited", condition=None)
    )


def blank(model: Model, seed: int) -> Realisation:
    """Lines without arrows."""
    return Realisation(model, Arrows.of([]), Origin("given", seed), starting_types(model, seed, 0))


def with_arrow(run: Realisation, arrow: Arrow) -> Realisation:
    if arrow.tail == arrow.head:
        raise MoranError("An arrow from a line to itself changes nothing: choose two lines.")
    return _edited(run, run.field_arrows.joined(Arrows.of([arrow])))


def without_arrow(run: Realisation, index: int) -> Realisation:
    return _edited(run, run.field_arrows.take(np.arange(len(run.arrows)) != index))


def with_changed_arrow(run: Realisation, index: int, arrow: Arrow) -> Realisation:
    if arrow.time != run.arrows.time[index] or arrow.tail == arrow.head:
        return with_arrow(without_arrow(run, index), arrow)
    # Staying in place keeps the order among arrows of equal time.
    before, after = (
        run.field_arrows.take(slice(index)),
        run.field_arrows.take(slice(index + 1, None)),
    )
    return _edited(run, before.joined(Arrows.of([arrow]), after))


def flipped(arrow: Arrow) -> Arrow:
    return arrow._replace(kind="neutral" if arrow.kind == "selective" else "selective")


def _further_arrows(run: Realisation, count: int, chance: RandomStream) -> Arrows:
    start, model = run.time_after(len(run.arrows)), run.model
    time = start + np.cumsum(chance.exponentials(count)) / model.arrow_rate
    more = arrows_at(time, chance.key(), model.size, model.selective_share)
    return run.field_arrows.joined(more)


def continued(run: Realisation, seed: int, attempt: int = 0) -> Realisation:
    """Add random arrows until the run fixes."""
    chance = RandomStream(seed, attempt, CONTINUATION)
    while not run.fixed:
        run = _edited(run, _further_arrows(run, run.size * (run.size // 2 + 8), chance))
        if run.fixed:
            return _edited(run, run.field_arrows.take(slice(run.reading.fixed_after)))
    return run


def extended(run: Realisation, seed: int) -> Realisation:
    """Let about as many arrows again fall, past fixation if need be."""
    count, origin = max(len(run.arrows), 4 * run.size), run.origin
    if 2 * count > MAX_EXTENDED_ARROWS:
        raise MoranError(f"A run can be extended to {MAX_EXTENDED_ARROWS:,} arrows at most.")
    if origin.seed is not None and (origin.follows_stream or origin.how == "extended"):
        # Self-arrows take up one draw in N.
        draws = 2 * count * run.size // max(1, run.size - 1)
        return long_run(run.model, origin.seed, origin.run, draws)
    return _edited(run, _further_arrows(run, count, RandomStream(seed, count, CONTINUATION)))


def reread(run: Realisation, model: Model) -> Realisation:
    """The same arrows in another model. An ordinary run goes on, or stops, at its new fixation."""
    origin = run.origin
    if origin.follows_stream and origin.seed is not None:
        return ordinary_run(model, origin.seed, origin.run, origin.how)
    return with_model(run, model)


def _same_process(first: Model, second: Model) -> bool:
    """Whether the same arrows give the same types in both, at the same rates."""
    return (
        isinstance(first, TwoType | Reduced)
        and isinstance(second, TwoType | Reduced)
        and (first.types, first.selection) == (second.types, second.selection)
    )


def _origin_in(run: Realisation, model: Model) -> Origin:
    """What remains true of how the run was made, once another model reads its arrows."""
    origin = run.origin
    if origin.how in ("given", "edited", "transformed"):
        return origin
    if origin.how == "extended":
        still_true = (model.size, model.selection) == (run.size, run.model.selection)
    else:
        still_true = origin.condition is not None and _same_process(run.model, model)
    return origin if still_true else replace(origin, how="given", condition=None)


def with_model(run: Realisation, model: Model) -> Realisation:
    """Exactly these arrows in another model, whether or not they reach fixation there."""
    if model == run.model:
        return run
    types = starting_types(model, run.seed or 0, run.origin.run)
    placed_by_chance = isinstance(model, Lookdown) and model.types is None
    if placed_by_chance and isinstance(run.model, Lookdown) and model.size == run.size:
        types = run.types if types and run.model.k == types.count("A") else types
    return Realisation(model, run.field_arrows, _origin_in(run, model), types)
