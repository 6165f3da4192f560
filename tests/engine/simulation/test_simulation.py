import itertools
import math
import subprocess
import sys

import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from support import AGREES, CASES, case, fit, runs, seeds

from moran_engine import Labelled, Lookdown, MoranError, Reduced, TwoType, simulate
from moran_engine.checks import parse_number, parse_whole_number
from moran_engine.random import arrival, arrivals, portable_log


def test_the_oracle_generators_give_their_published_outputs():
    assert oracle.splitmix(1234567, 0) == 6457827717110365317
    outputs = itertools.islice(oracle.xoshiro([1, 2, 3, 4]), 3)
    assert list(outputs) == [41943041, 58720359, 3588806011781223]


@given(runs())
def test_a_run_is_the_plain_simulators_up_to_fixation(run):
    stream = oracle.stream(run.size, run.model.selection, run.seed, run.origin.run)
    arrows = list(itertools.islice(stream, len(run.arrows)))
    assert [arrow[1:] for arrow in run.field_arrows] == arrows
    states, used = oracle.play(run.model.name, oracle.start_of(run), arrows)
    assert [len(set(state)) == 1 for state in states] == [False] * len(arrows) + [True]
    assert run.used.tolist() == used
    assert list(run.final) == states[-1]
    for arrow, state in zip(run.arrows, states[1:], strict=True):
        assert list(run.state_at(arrow.time)) == state
    assert list(run.roles) == oracle.roles(run)


def test_states_are_right_across_checkpoints():
    run = simulate(Labelled(70, 0.01), 3)
    states, _ = oracle.replay(run)
    assert len(states) > 1000
    assert run.descent.states(np.arange(len(states))).tolist() == states


@pytest.mark.parametrize("name", CASES)
def test_worked_cases(name):
    run, answers = case(name)
    assert list(run.final) == answers["final"]
    assert run.fixation_time == answers["fixation_time"]
    assert run.used.tolist() == answers["used"]
    assert list(run.roles) == answers["role"]
    assert run.ancestor == answers.get("ancestor")
    assert run.winner == answers.get("winner")
    assert run.targets == (tuple(answers["targets"]) if "targets" in answers else None)


@given(seeds, st.integers(1, 7))
def test_one_seed_gives_the_same_arrows_and_types_in_each_model(seed, k):
    labelled = simulate(Labelled(8, 0.5), seed)
    for model in (TwoType, Reduced, Lookdown):
        run = simulate(model(8, 0.5, k=k), seed)
        shared = slice(min(len(run.arrows), len(labelled.arrows)))
        assert run.field_arrows.take(shared) == labelled.arrows.take(shared)
        for time in run.arrows.time if model is not Lookdown else ():
            types = tuple("A" if label <= k else "B" for label in labelled.state_at(time))
            assert run.state_at(time) == types


def test_a_seed_keeps_its_meaning_to_the_last_bit():
    run = simulate(Labelled(8, 0.25), seed=1)
    assert (len(run.arrows), run.ancestor, run.fixation_time) == (22, 3, 1.9578333718498162)


@given(runs("labelled"))
def test_defining_events_count_and_external_arrows_pair_up(run):
    assert run.roles.count("defining") == run.size - run.ancestor
    roles = run.defining_roles
    for index, role in enumerate(run.roles):
        partner = roles.partner(index)
        assert (partner is not None) == (role == "external")
        if partner is not None:
            assert roles.partner(partner) == index
            assert run.arrows[partner].head == run.arrows[index].head
            assert roles.codes[partner] != roles.codes[index]


def test_the_clock_is_a_poisson_process():
    gaps = np.diff(arrivals(np.uint64(5), 400_000), prepend=0)
    assert stats.kstest(gaps, "expon").pvalue > AGREES
    assert abs(np.corrcoef(gaps[1:], gaps[:-1])[0, 1]) < 0.006
    for number in (1, 4, 24, 256, 1000):
        times = [arrival(np.uint64(key), number) for key in range(20_000)]
        assert stats.kstest(times, "gamma", (number,)).pvalue > AGREES


@given(seeds, st.integers(0, 1100))
def test_one_arrival_is_the_same_as_among_all(key, count):
    key = np.uint64(key)
    assert arrivals(key, count).tolist() == [arrival(key, m + 1) for m in range(count)]


@given(st.floats(1e-300, 1e300))
def test_the_portable_logarithm(value):
    assert portable_log(value) == pytest.approx(math.log(value), rel=1e-15, abs=1e-16)


def test_arrows_are_uniform_with_the_right_selective_share():
    arrows = simulate(Labelled(300, 0.002), 2).arrows
    assert fit(np.bincount(arrows.tail)[1:], np.full(300, 1 / 300)) > AGREES
    assert fit(np.bincount(arrows.kind), [1 / 1.002, 0.002 / 1.002]) > AGREES


def test_a_realisation_is_immutable():
    run = simulate(Labelled(5, 1), 1)
    with pytest.raises(ValueError, match="read-only"):
        run.arrows.tail[0] = 1
    with pytest.raises(AttributeError):
        run.model = None


@pytest.mark.parametrize("model", [Labelled(1, 0.5), TwoType(4, 0, k=0), Lookdown(4, 1, k=4)])
def test_a_population_that_starts_fixed(model):
    run = simulate(model, 1)
    assert (len(run.arrows), run.fixation_time) == (0, 0.0)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: Labelled(5, -0.1), "1/r - 1"),
        (lambda: Labelled(5, math.nan), "finite"),
        (lambda: Labelled(5, 1001), "limit"),
        (lambda: Labelled(0, 1), "N must be between"),
        (lambda: Labelled(2.5, 1), "whole number"),
        (lambda: TwoType(5, 1, k=6), "between 0 and 5"),
        (lambda: TwoType(5, 1), "needs k"),
        (lambda: TwoType(5, 1, types="AAB"), "3 types for N = 5"),
        (lambda: TwoType(3, 1, types="AXB"), "letters A and B"),
        (lambda: simulate(Labelled(2001, 1)), "2,000"),
        (lambda: simulate(Labelled(5, 1), seed=-1), "seed"),
        (lambda: parse_number("1,2,3", "s"), "s must be a number"),
        (lambda: parse_whole_number("1.000", "N"), "1 or 1000"),
    ],
)
def test_bad_input_names_the_cause(attempt, cause):
    with pytest.raises(MoranError, match=cause):
        attempt()


def test_the_engine_loads_no_qt():
    code = "import sys, moran_engine; print(any('PySide' in name for name in sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
