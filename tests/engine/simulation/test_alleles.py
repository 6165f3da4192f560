"""Runs and batches of the alleles model."""

import pickle
import warnings
from collections import Counter
from itertools import islice

import msprime
import numpy as np
import oracle
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from support import AGREES, DATA, DIFFERS, allele_models, allele_runs, fit, partitions, seeds

from moran_engine import (
    AlleleLaws,
    Alleles,
    MoranError,
    Realisation,
    TwoType,
    genealogy,
    haplotypes,
    load,
    sample,
    save,
    simulate,
)
from moran_engine.files.document import Document, read_document, write_document
from moran_engine.models import make_model
from moran_engine.simulation import extended, with_arrow, without_arrow

MODEL = Alleles(6, 1 / 3)


@given(allele_runs)
def test_a_run_is_its_seed_read_upwards_to_the_common_ancestor(run):
    stream = oracle.stream(run.size, 0, run.seed, run.origin.run)
    assert [arrow[1:] for arrow in run.arrows][::-1] == list(islice(stream, len(run.arrows)))
    assert genealogy(run).common_ancestor.time == 0
    assert list(run.final) == oracle.replay(run)[0][-1]
    assert run.chosen_duration is None


@given(allele_runs, st.data())
def test_the_haplotypes_are_those_of_the_plain_simulator(run, data):
    chosen = sorted(data.draw(st.sets(st.integers(1, run.size), min_size=1)))
    sites, carriers = haplotypes(run, chosen), oracle.carriers(run)
    varying = {one: own for one, own in carriers.items() if 0 < len(own & {*chosen}) < len(chosen)}
    assert sites.alleles.tolist() == list(varying)
    assert sites.table.tolist() == [[line in own for own in varying.values()] for line in chosen]
    counts = Counter(sites.table.sum(axis=0).tolist())
    assert sites.spectrum.tolist() == [counts[i] for i in range(1, len(chosen))]


@settings(max_examples=30)
@given(allele_models, seeds, st.sampled_from([None, 0.01, 2.0, 40.0]))
def test_a_batch_holds_the_very_runs_of_simulate(model, seed, duration):
    runs = [simulate(model, seed, run, duration=duration) for run in range(8)]
    tally = sample(model, 8, seed, workers=3, duration=duration)
    counts = Counter(len(set(run.final)) for run in runs)
    assert tally.allele_count.tolist() == [counts[n] for n in range(1, model.size + 1)]
    assert tally.site_spectrum.tolist() == sum(haplotypes(run).spectrum for run in runs).tolist()
    assert tally == sample(model, 8, seed, workers=1, duration=duration)
    if duration is None:
        assert tally.mean_time == pytest.approx(np.mean([run.duration for run in runs]), abs=1e-9)
        ages = [[run.duration - node.time for node in genealogy(run).nodes] for run in runs]
        waits = np.diff(np.mean(ages, axis=0)[model.size - 1 :])[::-1]
        found, _ = tally.wait_moments.estimates(8, model.size - 1)
        np.testing.assert_allclose(found, waits, atol=1e-8)


def test_single_runs_follow_ewens_formula():
    model = Alleles(5, 0.4)
    runs = (simulate(model, 1, run) for run in range(2500))
    seen = Counter(tuple(sorted(Counter(run.final).values(), reverse=True)) for run in runs)
    counts = [seen[one] for one in partitions(5)]
    assert fit(counts, [*map(model.allele_laws.ewens, partitions(5))]) > AGREES
    assert fit(counts, [*map(AlleleLaws(5, 0.3).ewens, partitions(5))]) < DIFFERS


@pytest.mark.parametrize("model", [MODEL, Alleles(40, 0.1)], ids=repr)
def test_a_batch_follows_the_laws_and_not_those_of_another_rate(model):
    tally, laws = sample(model, 40_000, 2), model.allele_laws
    assert fit(tally.allele_count, laws.allele_count) > AGREES
    wrong = AlleleLaws(model.size, 1.1 * model.mutation)
    assert fit(tally.allele_count, wrong.allele_count) < DIFFERS
    sites, errors = tally.site_moments.estimates(tally.runs, model.size - 1)
    assert (abs(sites - laws.site_spectrum) < 4 * errors).all()
    assert (abs(sites - wrong.site_spectrum) > 6 * errors).any()
    waits, errors = tally.wait_moments.estimates(tally.runs, 5)
    assert (abs(waits - laws.waiting_times[:5]) < 4 * errors).all()


def test_it_agrees_in_law_with_msprime():
    """A haploid population of N/2 there has our rate 2/N for a pair, and so our unit of time."""
    model, runs = Alleles(8, 0.3), 2500
    trees = msprime.sim_ancestry(8, ploidy=1, population_size=4, num_replicates=runs, random_seed=1)
    theirs = []
    for seed, tree in enumerate(trees, 1):
        mutated = msprime.sim_mutations(tree, rate=0.3, discrete_genome=False, random_seed=seed)
        table = mutated.genotype_matrix() > 0
        spectrum = np.bincount(table.sum(axis=1), minlength=8)[1:]
        theirs.append([tree.max_root_time, len({*map(bytes, table.T)}), *spectrum])
    ours = [
        [run.duration, len(set(run.final)), *haplotypes(run).spectrum]
        for run in (simulate(model, 1, run) for run in range(runs))
    ]
    for one, other in zip(np.transpose(ours), np.transpose(theirs), strict=True):
        assert stats.ks_2samp(one, other, method="asymp").pvalue > AGREES
    assert stats.ks_2samp(np.transpose(ours)[0], 1.25 * np.transpose(theirs)[0]).pvalue < DIFFERS


@settings(max_examples=40)
@given(allele_runs, st.sampled_from([None, 0.5]), st.booleans())
def test_a_run_comes_back_from_its_file_with_or_without_its_arrows(
    tmp_path_factory, run, duration, whole
):
    run = simulate(run.model, run.seed, run.origin.run, duration=duration)
    path = tmp_path_factory.getbasetemp() / "alleles.moran"
    with path.open("wb") as file:
        write_document(Document(run), file, with_arrows=whole)
    document = read_document(path.read_text())
    assert (document.run, document.warnings) == (run, ())
    assert pickle.loads(pickle.dumps(run)) == run


def test_the_saved_sample_opens_whole():
    with warnings.catch_warnings(action="error"):
        assert load(DATA / "format-2-alleles.moran") == simulate(MODEL, 1)


def test_a_table_is_read_with_its_mutations(tmp_path):
    path = tmp_path / "arrows.csv"
    path.write_text("time,tail,head,kind\n1,,2,Mutation\n2,2,3,neutral\n3,3,3,mutation\n")
    assert load(path, Alleles(3, 1)).final == (0, 1, 2)
    with pytest.raises(MoranError, match="needs the alleles model"):
        load(path, TwoType(3, 1, k=1, mutation=1))
    with pytest.warns(UserWarning, match="without the duration"):
        save(simulate(MODEL, 1), path)


def test_edits_and_a_longer_run_keep_the_present():
    run = simulate(MODEL, 1)
    assert without_arrow(run, 0).duration == run.duration
    assert without_arrow(run, 0).common_ancestor is None
    last = run.events[-1]._replace(time=run.duration, tail=1, head=1, kind="mutation")
    assert with_arrow(run, last).final == (len(run.marks) + 1, *run.final[1:])
    longer = extended(run, 1)
    assert longer.duration == 2 * run.duration
    assert (haplotypes(longer).table == haplotypes(run).table).all()


def test_more_alleles_than_sixteen_bits_hold_keep_their_numbers():
    run = simulate(Alleles(3, 1000), 1, duration=30)
    assert len(run.marks) > 2**16
    assert max(run.final) > len(run.marks) - 10


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: Alleles(5, -1), "can't be negative"),
        (lambda: make_model("alleles", size=5, mutation=1, selection=1), "no selection strength"),
        (lambda: make_model("alleles", size=5, mutation=1, k=1), "no types"),
        (lambda: simulate(MODEL, 1, ancestor=1), "no runs with a chosen outcome"),
        (lambda: Realisation(MODEL, [(1, 1, 2, "selective")]), "kind selective"),
        (lambda: Realisation(MODEL, [(1, 1, 1, "beneficial")]), "kind beneficial"),
        (lambda: haplotypes(simulate(TwoType(3, 1, k=1), 1)), "need the alleles model"),
        (lambda: simulate(Alleles(2000, 1000), 1), "past the limit"),
    ],
)
def test_bad_input_names_the_cause(attempt, cause):
    with pytest.raises(MoranError, match=cause):
        attempt()
