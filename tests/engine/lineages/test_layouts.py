"""Pedigrees and untangled graphs rearrange a run, and stay true to it."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from support import runs

from moran_engine.lineages import MOVES, Pedigree, UntangledGraph, lineages, selection_graph


@given(runs(), st.integers(1, 6))
def test_a_pedigree_joins_each_individual_to_its_ancestor_without_crossings(run, rows):
    counts = np.linspace(0, len(run.arrows), rows + 1).astype(int)
    pedigree = Pedigree.of(run, counts, np.arange(run.size, 0, -1))
    for row in range(1, rows + 1):
        assert sorted(pedigree.position[row]) == list(range(1, run.size + 1))
        assert np.all(np.diff(pedigree.parent[row]) >= 0)
        for position, parent in zip(pedigree.position[row], pedigree.parent[row], strict=True):
            line = lineages(run, [int(position)], counts[row]).lines.state(counts[row - 1])
            assert line[pedigree.position[row - 1, parent] - 1] == 1


@given(runs(), st.data())
def test_each_line_of_an_untangled_graph_has_a_column_to_itself(run, data):
    sample = data.draw(st.sets(st.integers(1, run.size), min_size=1))
    after = data.draw(st.integers(0, len(run.arrows)))
    graph, truth = selection_graph(run, sample, after), lineages(run, sample, after)
    untangled, most = UntangledGraph.of(run, graph), 0
    for count in range(len(run.arrows) + 1):
        columns = untangled.columns.state(count)
        taken = columns[columns > 0]
        most = max(most, len(taken))
        assert np.array_equal(columns > 0, graph.lines.state(count) > 0)
        assert len(set(taken)) == len(taken)
        for trace in (graph, truth):
            packed = np.flatnonzero(untangled.packed(trace.lines).state(count)) + 1
            assert set(packed) == set(columns[trace.lines.state(count) > 0])
    assert untangled.width == most
    moves = graph.events[untangled.arrows] == MOVES
    assert np.array_equal(untangled.tails == untangled.heads, moves)
