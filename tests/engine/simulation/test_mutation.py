"""Runs with marks of mutation, singly and in batches."""

import pickle
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from moran_engine import (
    Arrow,
    Labelled,
    Lookdown,
    MoranError,
    Realisation,
    Reduced,
    TwoType,
    reflect,
    sample,
    simulate,
)
from moran_engine.simulation import (
    continued,
    extended,
    flipped,
    origin_is_true,
    tally_runs,
    with_arrow,
    with_changed_arrow,
    without_arrow,
)

KINDS = (TwoType, Reduced, Lookdown)
MODELS = st.builds(
    lambda kind, size, selection, mutation, beneficial, k: kind(
        size, selection, k if k is None else k % (size + 1), None, mutation, beneficial
    ),
    st.sampled_from(KINDS),
    st.integers(1, 14),
    st.sampled_from([0, 0.5, 3]),
    st.sampled_from([1e-300, 0.02, 0.5, 6]),
    st.sampled_from([0, 0.3, 1]),
    st.none() | st.integers(0, 14),
)
RUNS = 200_000


def largest_deviation(counts, law):
    """In standard errors. With these seeds, anything below 4.5 is chance."""
    law, runs = np.array(law), sum(counts)
    return np.max(abs(np.array(counts) - runs * law) / np.sqrt(runs * law * (1 - law)))


def played_by_hand(run):
    types, founders = list(run.types), list(range(1, run.size + 1))
    for _, tail, head, kind in run.events:
        offered, held = types[tail - 1], types[head - 1]
        if kind in ("beneficial", "deleterious"):
            types[head - 1] = "A" if kind == "beneficial" else "B"
        elif kind == "neutral" or (offered == "A" and (held == "B" or run.model.name != "reduced")):
            types[head - 1], founders[head - 1] = offered, founders[tail - 1]
    return tuple(types), founders


@given(MODELS, st.integers(0, 99))
def test_a_run_ends_just_when_it_has_a_common_ancestor(model, seed):
    run = simulate(model, seed)
    types, founders = played_by_hand(run)
    assert (run.final, {run.common_ancestor}) == (types, set(founders))
    assert run.settled_after == len(run.events) and not run.fixed and run.winner is None
    assert origin_is_true(run) and pickle.loads(pickle.dumps(run)) == run


@given(MODELS, st.integers(0, 99), st.sampled_from([None, 0.3, 70.0]))
def test_a_run_of_a_batch_is_the_run_that_simulate_gives(model, number, duration):
    run = simulate(model, 5, number, duration=duration)
    tally = tally_runs(model, 5, range(number, number + 1), duration=duration)
    if duration:
        assert tally.final_count[run.final.count("A")] == 1 and run.duration == duration
    else:
        assert tally.ancestor_type[run.ancestor_type] == 1
        assert tally.mean_time == pytest.approx(run.duration, abs=1e-8)


@pytest.mark.parametrize("kind", KINDS)
def test_a_seed_keeps_its_arrows_and_its_start_when_mutation_is_switched_on(kind):
    without = simulate(kind(7, 0.5, k=3), 2, duration=9)
    marked = simulate(kind(7, 0.5, k=3, mutation=0.4), 2, duration=9)
    assert (marked.arrows, marked.types) == (without.arrows, without.types)
    assert marked.marks and not without.marks
    assert len(marked.used) == len(marked.roles) == len(marked.arrows)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("k", [None, 2])
def test_the_ancestors_type_follows_its_law_and_not_that_of_a_wrong_rate(kind, k):
    model = kind(6, 1.5, k, mutation=0.5, beneficial=0.2)
    counts = list(sample(model, RUNS, 1).ancestor_type.values())
    assert largest_deviation(counts, model.mutation_laws.ancestor_type(k)) < 4.5
    assert (
        largest_deviation(counts, replace(model, mutation=0.6).mutation_laws.ancestor_type(k)) > 8
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("k", "duration"), [(5, 1.2), (0, 40), (None, 2)])
def test_the_final_count_follows_its_law_and_not_that_of_a_wrong_rate(kind, k, duration):
    model = kind(6, 0.8, k, mutation=0.5, beneficial=0.2)
    counts = sample(model, RUNS, 1, duration=duration).final_count
    wrong = replace(model, mutation=0.6).mutation_laws
    assert largest_deviation(counts, model.mutation_laws.count_after(duration, k)) < 4.5
    assert largest_deviation(counts, wrong.count_after(duration, k)) > 8


def test_a_batch_is_the_same_on_any_executor():
    model = TwoType(6, 1, mutation=0.3)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        elsewhere = sample(model, 300, 4, duration=2, executor=pool, workers=3)
    assert elsewhere == sample(model, 300, 4, duration=2, workers=1)


def test_marks_can_be_added_flipped_moved_and_deleted():
    start = Realisation(TwoType(2, 0, types="AB", mutation=1), [(1.0, 1, 2, "neutral")])
    run = with_arrow(start, Arrow(0.5, 1, 1, "deleterious"))
    assert (run.final, run.common_ancestor, run.ancestor_type) == (("B", "B"), 1, "A")
    assert with_changed_arrow(run, 0, flipped(run.events[0])).marks[0].silent
    assert with_changed_arrow(run, 0, Arrow(2.0, 2, 2, "deleterious")).final == ("A", "B")
    assert without_arrow(run, 0).events == start.events


@pytest.mark.parametrize("duration", [None, 0.5])
def test_a_run_goes_on_with_its_own_events_and_more_marks(duration):
    run = simulate(TwoType(8, 0.5, mutation=1), 3, duration=duration)
    longer = extended(run, 3)
    assert longer.events[: len(run.events)] == run.events and origin_is_true(longer)
    assert len(longer.marks) > len(run.marks)
    assert continued(run, 3).common_ancestor is not None


MUTATING = TwoType(4, 1, k=2, mutation=0.5)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: simulate(MUTATING, winner="A"), "nothing fixes"),
        (lambda: simulate(MUTATING, short=True), "nothing fixes"),
        (lambda: reflect(simulate(MUTATING)), "nothing fixes"),
        (lambda: simulate(MUTATING, duration=1e9), "past the limit of 20,000,000 events"),
        (lambda: simulate(TwoType(2000, 1, mutation=50)), "past the limit"),
        (lambda: sample(MUTATING, 1, duration=1e12), "past the limit"),
        (lambda: simulate(MUTATING, duration=-1), "above 0"),
        (lambda: simulate(Labelled(4, 1), ancestor=1, duration=1), "no duration"),
        (lambda: sample(Labelled(4, 1), 5, duration=1), "choose the two-type"),
        (lambda: Realisation(TwoType(2, 1, k=1), [(1, 1, 1, "beneficial")]), "u above 0"),
        (lambda: Realisation(MUTATING, [(1, 1, 2, "beneficial")]), "a mark has one line"),
        (lambda: Realisation(TwoType(2, 1, mutation=1), []), "give k or types"),
    ],
)
def test_what_has_no_meaning_names_the_cause(attempt, cause):
    with pytest.raises(MoranError, match=cause):
        attempt()
