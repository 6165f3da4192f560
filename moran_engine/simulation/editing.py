"""Changes by hand. Each gives a new realisation and leaves the old one as it was."""

from dataclasses import replace

import numpy as np

from ..checks import MAX_KEPT_EVENTS
from ..errors import MoranError
from ..events import MARK_KINDS, Arrow, Arrows
from ..models import Model
from ..origin import Made, Origin
from ..random import CONTINUATION, RandomStream
from ..realisation import Realisation
from .arrow_stream import arrows_at
from .mark_stream import marks_between
from .seeded import ordinary_run, seeded_run
from .stopping import AfterDraws


def _edited(run: Realisation, arrows: Arrows) -> Realisation:
    return run.with_arrows(arrows, replace(run.origin, how=Made.EDITED, condition=None))


def blank(model: Model, seed: int) -> Realisation:
    """Lines without arrows."""
    types = model.starting_types(seed, 0)
    return Realisation(model, Arrows.of([]), Origin(Made.GIVEN, seed), types)


def with_arrow(run: Realisation, arrow: Arrow) -> Realisation:
    if arrow.tail == arrow.head and arrow.kind not in MARK_KINDS:
        raise MoranError("An arrow from a line to itself changes nothing: choose two lines.")
    return _edited(run, run.field_events.joined(Arrows.of([arrow])))


def without_arrow(run: Realisation, index: int) -> Realisation:
    return _edited(run, run.field_events.take(np.arange(len(run.events)) != index))


def with_changed_arrow(run: Realisation, index: int, arrow: Arrow) -> Realisation:
    is_loop = arrow.tail == arrow.head and arrow.kind not in MARK_KINDS
    if arrow.time != run.events.time[index] or is_loop:
        return with_arrow(without_arrow(run, index), arrow)
    # Staying in place keeps the order among arrows of equal time.
    before, after = run.field_events[:index], run.field_events[index + 1 :]
    return _edited(run, before.joined(Arrows.of([arrow]), after))


def flipped(arrow: Arrow) -> Arrow:
    others = {"selective": "neutral", "beneficial": "deleterious", "deleterious": "beneficial"}
    return arrow._replace(kind=others.get(arrow.kind, "selective"))


def _further_arrows(run: Realisation, count: int, stream: RandomStream) -> Arrows:
    model = run.model
    time = run.log.end_time + np.cumsum(stream.exponentials(count)) / model.arrow_rate
    end = float(time[-1])
    more = arrows_at(time, stream.key(), model.size, model.selective_share)
    if model.mutates:
        model.check_length(end - run.duration, MAX_KEPT_EVENTS)
        more = more.joined(marks_between(model, stream.key(), run.duration, end))
    return run.field_events.joined(more)


def continued(run: Realisation, seed: int, attempt: int = 0) -> Realisation:
    """Add random arrows until the run fixes, or with mutation has a common ancestor."""
    stream = RandomStream(seed, attempt, CONTINUATION)
    while not run.settled:
        run = _edited(run, _further_arrows(run, run.size * (run.size // 2 + 8), stream))
        if run.settled:
            return _edited(run, run.field_events.take(slice(run.settled_after)))
    return run


def extended(run: Realisation, seed: int) -> Realisation:
    """Let about as many arrows again fall, past fixation if need be."""
    count = max(len(run.arrows), 4 * run.size)
    origin = run.origin
    if 2 * count * (1 + 1 / run.model.arrows_per_mark) > MAX_KEPT_EVENTS:
        raise MoranError(f"A run can be extended to {MAX_KEPT_EVENTS:,} arrows at most.")
    if origin.follows_stream and origin.seed is not None and run.stated_duration:
        return ordinary_run(run.model, origin.seed, origin.run, origin.how, 2 * run.duration)
    if (
        origin.seed is not None
        and not run.model.drawn_upwards
        and (origin.follows_stream or origin.how == Made.EXTENDED)
    ):
        # Self-arrows take up one draw in N.
        draws = 2 * count * run.size // max(1, run.size - 1)
        return seeded_run(run.model, origin.seed, origin.run, AfterDraws(draws), Made.EXTENDED)
    return _edited(run, _further_arrows(run, count, RandomStream(seed, count, CONTINUATION)))


def reread(run: Realisation, model: Model) -> Realisation:
    """The same arrows in another model. An ordinary run goes on, or stops, at its new fixation."""
    origin = run.origin
    if origin.follows_stream and origin.seed is not None:
        return ordinary_run(model, origin.seed, origin.run, origin.how, run.chosen_duration)
    return with_model(run, model)


def _same_process(first: Model, second: Model) -> bool:
    """Whether the same arrows give the same types in both, under the same laws."""
    for model in (first, second):
        if not model.has_types or model.laws is None or model.rule.turns_neutral_arrows:
            return False
    return first.values == second.values


def _origin_in(run: Realisation, model: Model) -> Origin:
    """What remains true of how the run was made, once another model reads its arrows."""
    origin = run.origin
    if origin.how.by_hand:
        return origin
    if origin.how == Made.EXTENDED:
        still_true = model.has_arrows_of(run.model) and not (model.mutates or run.model.mutates)
    else:
        still_true = origin.condition is not None and _same_process(run.model, model)
    return origin if still_true else replace(origin, how=Made.GIVEN, condition=None)


def with_model(run: Realisation, model: Model) -> Realisation:
    """Exactly these arrows in another model, whether or not they reach fixation there."""
    if model == run.model:
        return run
    types = model.starting_types(run.seed or 0, run.origin.run)
    if model.mutates and model.start_count is None and model.size == run.size:
        # Equilibrium can give any start.
        types = run.types or types
    elif model.starts_by_chance and type(model) is type(run.model):
        # A start that chance could have given is kept.
        same_counts = (model.size, model.fit_count) == (run.size, (run.types or "").count("A"))
        types = run.types if same_counts else types
    return Realisation(model, None, _origin_in(run, model), types, log=run.log)
