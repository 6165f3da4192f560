import json

import msprime
import numpy as np
import oracle
import pytest
import tskit
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from support import AGREES, DIFFERS, fit, runs

from moran_engine import ExactLaws, Labelled, MoranError, ancestry, genealogy, simulate
from moran_engine.files import atomic_write, write_tree_sequence
from moran_engine.lineages import LongGraph, descendants, lineages, selection_graph
from moran_engine.origin import Made
from moran_engine.simulation.seeded import seeded_run
from moran_engine.simulation.stopping import AfterDraws


def samples(run):
    return st.sets(st.integers(1, run.size), min_size=1)


@given(runs(), st.data())
def test_an_individual_is_the_least_of_its_potential_ancestors(run, data):
    time, start = data.draw(st.floats(0, run.fixation_time)), oracle.start_of(run)
    for position, state in enumerate(run.state_at(time), 1):
        found = ancestry(run, [position], time)
        assert state == min(start[line - 1] for line in found.potential_ancestors)
        assert set(found.ancestors) <= set(found.potential_ancestors)


@given(runs(), st.data())
def test_tracing_agrees_with_the_plain_simulator(run, data):
    sample = data.draw(samples(run))
    found = ancestry(run, sample)
    assert found.potential_ancestors == oracle.trace_up(run, sample, potential=True)
    assert found.ancestors == oracle.trace_up(run, sample, potential=False)
    for trace in (lineages, selection_graph):
        bottom = trace(run, sample, len(run.arrows)).lines.state(len(run.arrows))
        assert set(np.flatnonzero(bottom) + 1) == sample


@given(runs(), st.data())
def test_descendants_are_those_whose_line_leads_back(run, data):
    position, total = data.draw(st.integers(1, run.size)), len(run.arrows)
    count = data.draw(st.integers(0, total))
    family = descendants(run, position, count).lines.state(total)
    for line in range(1, run.size + 1):
        assert family[line - 1] == lineages(run, [line], total).lines.state(count)[position - 1]


def test_the_line_count_settles_on_the_law_of_w():
    law, graph = ExactLaws(8, 0.5).selective_count, LongGraph.start(Labelled(8, 0.5), 1)
    counts = np.zeros(8, int)
    for _ in range(12_000):
        graph = graph.grown(400)
        counts[graph.traced.sum() - 1] += 1
    assert fit(counts, law) > AGREES
    assert fit(counts, ExactLaws(8, 0.6).selective_count) < DIFFERS
    assert graph.durations / graph.durations.sum() == pytest.approx(law, abs=0.004)


def test_neutral_pair_coalescence_times_agree_with_msprime():
    size, ours = 10, []
    for run in range(1500):
        tree = genealogy(
            seeded_run(Labelled(size, 0), 1, run, AfterDraws(1200), Made.EXTENDED), [2, 7]
        )
        ours.append(tree.nodes[0].time - tree.common_ancestor.time)
    # A pair merges at rate 2/N here, and at rate 1/population_size among msprime's haploids.
    theirs = msprime.sim_ancestry(
        2, ploidy=1, population_size=size / 2, num_replicates=3000, random_seed=1
    )
    theirs = [sequence.max_root_time for sequence in theirs]
    assert stats.ks_2samp(ours, theirs).pvalue > AGREES
    assert stats.ks_2samp(np.multiply(ours, 2), theirs).pvalue < DIFFERS


@settings(max_examples=40)
@given(runs(), st.data())
def test_tskit_finds_the_same_common_ancestor(tmp_path_factory, run, data):
    sample, path = sorted(data.draw(samples(run))), tmp_path_factory.mktemp("trees") / "a.trees"
    ours = genealogy(run, sample)
    with atomic_write(path) as file:
        write_tree_sequence(run, ours, file)
    sequence = tskit.load(path)
    tree = sequence.first()
    assert [sequence.node(node).metadata["position"] for node in sequence.samples()] == sample
    assert tree.num_roots == len(ancestry(run, sample).ancestors) == ours.newick().count(";")
    if common := ours.common_ancestor:
        assert tree.time(tree.root) == pytest.approx(run.fixation_time - common.time, abs=1e-9)
        assert sequence.node(tree.root).metadata["position"] == common.position
    record = json.loads(sequence.provenance(0).record)
    tskit.validate_provenance(record)
    assert record["parameters"]["seed"] == run.seed


def test_newick_is_read_by_another_program():
    tree = genealogy(simulate(Labelled(7, 0.3), 2))
    theirs = msprime.species_trees.parse_newick(tree.newick(), 1)
    assert sorted(leaf.name for leaf in theirs.get_leaves()) == list("1234567")
    assert theirs.time == pytest.approx(tree.nodes[0].time - tree.common_ancestor.time)


@pytest.mark.parametrize(("sample", "cause"), [([], "empty"), ([9], "between 1 and 4")])
def test_a_bad_sample_names_the_cause(sample, cause):
    for trace in (ancestry, genealogy):
        with pytest.raises(MoranError, match=cause):
            trace(simulate(Labelled(4, 1), 1), sample)
