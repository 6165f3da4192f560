"""When a run stops is a value, and ancestry and state are two histories of one log."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import models, seeds

from moran_engine import MoranError, Realisation, TwoType, simulate
from moran_engine.events import EventLog
from moran_engine.simulation.stopping import AfterDraws, AtFixation, AtTime


@given(models(), seeds, st.floats(0, 3))
def test_every_stop_cuts_the_same_arrows(model, seed, part):
    whole = AtFixation().log_of(model, seed, 0)
    time = part * whole.end_time
    cut = AtTime(time).log_of(model, seed, 0)
    assert cut.end_time == time
    assert np.all(cut.events.time <= time)
    shared = int(np.sum(whole.events.time <= time))
    assert list(cut.events)[:shared] == list(whole.events)[:shared]
    assert len(cut.events) == shared or time > whole.end_time
    few = list(AfterDraws(3).log_of(model, seed, 0).events)
    assert few[: len(whole.events)] == list(whole.events)[: len(few)]


def test_a_log_cannot_end_before_its_last_arrow():
    run = simulate(TwoType(4, 0.5, k=2), 1)
    with pytest.raises(MoranError, match="end time"):
        Realisation(run.model, log=EventLog(run.arrows, run.fixation_time / 2))


def test_an_arrow_within_a_type_changes_the_ancestry_but_not_the_state():
    run = Realisation(TwoType(3, 0.5, k=2), [(1, 1, 2, "neutral"), (2, 2, 3, "neutral")])
    assert (run.descent.arrow.tolist(), run.states.arrow.tolist()) == ([0, 1], [1])
    assert (run.descent.state(2).tolist(), run.final) == ([1, 1, 1], ("A", "A", "A"))
