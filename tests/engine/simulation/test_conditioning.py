import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from support import AGREES, runs, seeds

from moran_engine import ExactLaws, Labelled, Lookdown, MoranError, Reduced, TwoType, simulate
from moran_engine.origin import Condition
from moran_engine.simulation import log_probability, outcome_of


def meets(run, wanted):
    return all(getattr(run, name) == value for name, value in wanted.items())


def features(run):
    """Summaries that would expose wrong marks, wrong unused arrows or wrong positions."""
    return (
        (run.ancestor, run.targets, run.types),
        run.arrows[0][1:],
        min(8, int(np.count_nonzero(~run.used))),
        min(5, int(np.count_nonzero(run.arrows.kind[run.used]))),
        min(6, run.roles.count("external")),
    )


@pytest.mark.parametrize(
    ("model", "wanted"),
    [
        (Labelled(4, 0.7), {"ancestor": 3}),
        (Labelled(4, 0.7), {"ancestor": 1, "targets": (3,)}),
        (Labelled(4, 0.7), {"targets": (4,)}),
        (Labelled(4, 0.7), {"selective_count": 1}),
        (TwoType(4, 0.7, types="BABA"), {"winner": "B"}),
        (Reduced(4, 0.7, k=1), {"winner": "A"}),
        (Lookdown(4, 0.7, k=2), {"winner": "B"}),
    ],
)
def test_conditioned_runs_agree_in_law_with_rejection_sampling(model, wanted):
    kept = [run for r in range(12_000) if meets(run := simulate(model, 1, r), wanted)][:2000]
    made = [simulate(model, 2, r, **wanted) for r in range(2000)]
    assert all(meets(run, wanted) for run in made)
    times = ([run.fixation_time for run in sample] for sample in (kept, made))
    assert stats.ks_2samp(*times).pvalue > AGREES
    columns = (zip(*map(features, sample), strict=True) for sample in (kept, made))
    for first, second in zip(*columns, strict=True):
        first, second = Counter(first), Counter(second)
        table = [[first[value], second[value]] for value in first + second]
        assert stats.chi2_contingency(table).pvalue > AGREES / 5


@given(runs(), seeds, st.booleans())
def test_any_outcome_that_happens_can_be_asked_for(run, seed, short):
    wanted = {name: value for name, value in vars(outcome_of(run)).items() if value is not None}
    again = simulate(run.model, seed, short=short, **wanted)
    assert meets(again, wanted)
    assert again.reading.fixed_after == len(again.arrows)
    assert again.origin.how == ("picked" if short else "conditioned")


def test_a_very_rare_outcome_and_its_probability():
    model = Labelled(60, 1)
    assert simulate(model, 1, ancestor=57, targets=[60]).targets == (60,)
    assert math.exp(log_probability(model, Condition(57))) == pytest.approx(2.0**-57)
    assert log_probability(Labelled(2000, 1), Condition(2000)) == pytest.approx(-2000 * math.log(2))
    assert simulate(Lookdown(60, 1, k=50), 1, winner="B").winner == "B"


def test_probabilities_of_conditions():
    model, laws = Labelled(6, 0.4), ExactLaws(6, 0.4)
    for condition, exact in [
        (Condition(selective_count=2), laws.selective_count[2]),
        (Condition(2, selective_count=2), laws.joint(2)[1]),
        (Condition(2, (3, 5)), 0.4**2 * laws.ancestor[-1]),
        (Condition(targets=(3, 5)), 2 * 0.4**2 * laws.ancestor[-1]),
        (Condition(targets=()), laws.selective_count[0]),
    ]:
        assert math.exp(log_probability(model, condition)) == pytest.approx(exact)
    loss = log_probability(TwoType(6, 0.4, k=2), Condition(winner="B"))
    assert math.exp(loss) == pytest.approx(laws.loss[2])


def test_a_short_run_is_short():
    assert len(simulate(Labelled(8, 0.1), 1, ancestor=2, targets=(3, 5), short=True).arrows) <= 16


@pytest.mark.parametrize(
    ("model", "wanted", "cause"),
    [
        (Labelled(5, 1), {"ancestor": 3, "targets": (2,)}, "right of the ancestor"),
        (Labelled(5, 1), {"targets": (1,)}, "right of the ancestor"),
        (Labelled(5, 0), {"targets": (3,)}, "s = 0"),
        (Labelled(5, 1), {"targets": (3, 3)}, "twice"),
        (Labelled(5, 1), {"ancestor": 6}, "between 1 and 5"),
        (Labelled(5, 1), {"ancestor": 4, "selective_count": 2}, "between 0 and 1"),
        (Labelled(5, 1), {"winner": "A"}, "model of types"),
        (TwoType(5, 1, k=2), {"ancestor": 1}, "labelled model"),
        (TwoType(5, 1, k=0), {"winner": "A"}, "no line starts as A"),
        (Lookdown(3, 1, types="ABB"), {"winner": "B"}, "position 1"),
    ],
)
def test_impossible_requests_name_the_cause(model, wanted, cause):
    with pytest.raises(MoranError, match=cause):
        simulate(model, 1, **wanted)
