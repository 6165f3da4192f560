"""Every outcome of a small population: which label fixes, and which positions are targets."""

from itertools import combinations
from math import comb

import numpy as np

from moran_engine.models import MAX_TARGET_SET_SIZE
from moran_engine.origin import Condition

from ..scene.markup import listed
from .colours import label_colours
from .comparison import Outcomes, compare, watching
from .outcomes import at_values
from .plot import Axis, Figure, RunRequest
from .statistics import Chart, ChartRequest

# The room between the groups of sets of one size, in bars.
_GAP = 0.6


def _position_sets(request: ChartRequest) -> Figure:
    model, run, seen = request.model, request.run, request.tally.position_sets
    positions = range(1, model.size + 1)
    sets = [chosen for count in positions for chosen in combinations(positions, count)]
    masks = [sum(1 << (position - 1) for position in chosen) for chosen in sets]
    target_counts = np.array([len(chosen) - 1 for chosen in sets])
    left = np.arange(len(sets)) + _GAP * target_counts
    separator = ", " if model.size <= 3 else ""
    names = [separator.join(map(str, chosen)) for chosen in sets]
    ticks = tuple(zip((left + 0.5).tolist(), names, strict=True))
    outcomes = Outcomes(
        Axis("the ancestor and its targets, grouped by $Y$", 0, left[-1] + 1, names=ticks),
        left,
        left + 1,
        [f"Ancestor {chosen[0]}, targets: {listed(chosen[1:])}" for chosen in sets],
        [
            RunRequest(seen.first_run(seen.keys == mask), Condition(chosen[0], targets=chosen[1:]))
            for chosen, mask in zip(sets, masks, strict=True)
        ],
        seen.dense(2**model.size)[masks],
        request.tally.runs,
        np.array(
            [request.laws.joint(n)[0] / comb(model.size - 1, n) for n in target_counts.tolist()]
        ),
        label_colours(request.style, (chosen[0] for chosen in sets), model.size),
    )
    if run and run.ancestor and run.targets is not None:
        outcomes = watching(outcomes, left[sets.index((run.ancestor, *run.targets))] + 0.5)
    in_braces = [f"{{{', '.join(map(str, chosen))}}}" for chosen in sets]
    return at_values(compare(request, outcomes), "positions", np.array(in_braces))


POSITION_SETS = Chart(
    "outcomes",
    "Ancestor and targets together",
    "Outcomes with equally many targets are equally likely, wherever they lie.",
    r"P(I = i, J_1 = j_1, \dots, J_n = j_n) = s^n\, \eta_N",
    _position_sets,
    largest_size=MAX_TARGET_SET_SIZE,
)
