import math

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import runs

from moran_engine import Arrow, Labelled, Lookdown, MoranError, Reduced, reflect, shift, simulate
from moran_engine.arguments import Transformation
from moran_engine.simulation import editing as edit


def acting(run):
    return [arrow[:3] for arrow in run.arrows.take(run.used)]


def assert_ledger_is_the_density_ratio(transformation, image, exponent):
    run, ledger = transformation.run, transformation.ledger()
    assert (ledger.exponent, ledger.defining, ledger.open_pairs) == (exponent, abs(exponent), 0)
    ratio = oracle.log_density(image) - oracle.log_density(run)
    assert ratio == pytest.approx(exponent * math.log1p(run.model.selection), abs=1e-8)


@given(runs("two-type", "reduced"))
def test_reflection(run):
    size, k = run.size, run.model.k
    reduced = edit.reread(run, Reduced(size, run.model.selection, types=run.types))
    image = reflect(run)
    assert image.winner != run.winner
    assert image.fixation_time == run.fixation_time
    assert (acting(reflect(image)), reflect(image).types) == (acting(reduced), run.types)
    exponent = k - size if run.winner == "A" else k
    assert_ledger_is_the_density_ratio(Transformation.reflection(reduced), image, exponent)


@given(runs("labelled"), st.integers(-20, 20))
def test_cyclic_shift(run, distance):
    image = shift(run, distance)
    assert image.ancestor == (run.ancestor + distance - 1) % run.size + 1
    assert (image.targets, image.selective_count) == (None, None)
    assert acting(shift(run, run.size)) == acting(shift(image, -distance)) == acting(run)
    transformation = Transformation.cyclic_shift(run, distance)
    assert_ledger_is_the_density_ratio(transformation, image, run.ancestor - image.ancestor)


def test_the_ledger_of_a_long_run_at_any_moment():
    run = simulate(Labelled(600, 0.001), 1)
    transformation, (used, parent, replaced, _) = Transformation.cyclic_shift(run, 77), run.reading
    after = transformation.rank_after
    changes = used * ((after[parent - 1] < after[replaced - 1]).astype(int) - (parent < replaced))
    for count in (0, 2**16 - 1, 2**16, 2**17 + 5, len(used)):
        assert transformation.ledger(count).exponent == changes[:count].sum()


def test_transforms_name_the_model_that_they_need():
    with pytest.raises(MoranError, match="labelled run has no types"):
        reflect(simulate(Labelled(4, 1), 1))
    with pytest.raises(MoranError, match="not the lookdown"):
        reflect(simulate(Lookdown(4, 1, k=2), 1))
    with pytest.raises(MoranError, match="needs the labelled model"):
        shift(simulate(Reduced(4, 1, k=2), 1), 1)


@given(runs())
def test_a_run_without_its_last_arrow_is_unfinished_and_can_go_on(run):
    if len(run.arrows):
        cut = edit.without_arrow(run, len(run.arrows) - 1)
        assert (cut.fixed, cut.fixation_time, cut.ancestor, cut.winner) == (False, None, None, None)
        assert edit.with_arrow(cut, run.field_arrows[-1]).arrows == run.arrows
        finished = edit.continued(cut, 5)
        assert finished.reading.fixed_after == len(finished.arrows)
        assert finished.arrows.take(slice(len(cut.arrows))) == cut.arrows


def test_flipping_keeps_the_order_of_simultaneous_arrows():
    run = edit.blank(Labelled(3, 1), 1)
    for arrow in (Arrow(1, 1, 2, "neutral"), Arrow(1, 2, 3, "neutral")):
        run = edit.with_arrow(run, arrow)
    assert edit.with_changed_arrow(run, 0, edit.flipped(run.arrows[0])).targets == (2,)


def test_an_extended_run_keeps_its_arrows_and_its_fixation():
    run = simulate(Labelled(6, 0.5), 4)
    longer = edit.extended(edit.extended(run, 4), 4)
    assert len(longer.arrows) > 3 * len(run.arrows)
    assert longer.arrows.take(slice(len(run.arrows))) == run.arrows
    assert (longer.fixation_time, longer.targets) == (run.fixation_time, run.targets)
