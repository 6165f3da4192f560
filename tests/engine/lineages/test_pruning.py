"""The killed and the pruned lookdown graph, against forward play from every start."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from moran_engine import (
    Labelled,
    Lookdown,
    MoranError,
    Realisation,
    Reduced,
    TwoType,
    ancestry,
    killed_lines,
    pruned_levels,
    simulate,
)
from moran_engine.lineages import pruned_graph_after

SIZE = 4
POSITIONS = st.integers(1, SIZE)
KINDS = st.sampled_from(["neutral", "selective", "selective", "beneficial", "deleterious"])
EVENTS = st.lists(st.tuples(POSITIONS, POSITIONS, KINDS), max_size=25).map(
    lambda rows: [
        (time, head if kind in ("beneficial", "deleterious") else tail, head, kind)
        for time, (tail, head, kind) in enumerate(rows, 1)
    ]
)


def from_every_start(kind, events):
    for types in itertools.product("AB", repeat=SIZE):
        yield Realisation(kind(SIZE, 1, types=types, mutation=1), events)


@given(st.sampled_from([TwoType, Reduced, Lookdown]), EVENTS, st.sets(POSITIONS, min_size=1))
def test_the_killed_graph_says_whether_the_sample_is_all_b(kind, events, sample):
    for run in from_every_start(kind, events):
        lines = killed_lines(run, sample)
        foretold = lines is not None and all(run.types[line - 1] == "B" for line in lines)
        assert foretold == all(run.final[position - 1] == "B" for position in sample)


@given(st.sampled_from([TwoType, Lookdown]), EVENTS, POSITIONS)
def test_the_pruned_graph_finds_the_true_ancestor(kind, events, position):
    for run in from_every_start(kind, events):
        levels, immune = pruned_levels(run, position)
        foretold = next((line for line in levels if run.types[line - 1] == "A"), immune)
        assert (foretold,) == ancestry(run, position).ancestors


@given(EVENTS, POSITIONS)
def test_at_every_moment_the_graph_is_that_of_the_events_below(events, position):
    model = TwoType(SIZE, 1, k=1, mutation=1)
    graph = pruned_graph_after(Realisation(model, events), position, len(events))
    for count in range(len(events) + 1):
        levels, immune = pruned_levels(Realisation(model, events[count:]), position)
        assert (graph.levels(count), graph.immune[count]) == (levels, immune)
        present = graph.unordered.lines.state(count)
        assert [line for line in range(1, SIZE + 1) if present[line - 1]] == sorted(levels)


def test_without_marks_both_have_the_lines_of_the_selection_graph():
    run = simulate(TwoType(60, 2, k=1), 1, duration=60)
    potential = ancestry(run, 7).potential_ancestors
    assert killed_lines(run, 7) == potential == tuple(sorted(pruned_levels(run, 7)[0]))


def test_models_without_such_a_graph_name_one_that_has_it():
    with pytest.raises(MoranError, match="two-type model has the pruned"):
        pruned_levels(simulate(Reduced(4, 1, k=2), 1), 1)
    with pytest.raises(MoranError, match="has the genealogy and the selection graph"):
        killed_lines(simulate(Labelled(4, 1), 1), 1)
