import itertools
import math
import pickle
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from scipy import stats
from support import AGREES, DIFFERS, fit, models, seeds

from moran_engine import (
    ExactLaws,
    Interrupted,
    Labelled,
    Lookdown,
    MoranError,
    Reduced,
    TwoType,
    construct,
    sample,
    simulate,
)
from moran_engine.laws import disagrees, interval
from moran_engine.simulation import TIME_BINS, example_run, random_draws, time_bin_width


@settings(max_examples=40)
@given(models(largest=40), seeds)
def test_run_r_of_a_batch_is_run_r_of_simulate(model, seed):
    tally = sample(model, 12, seed)
    single = [simulate(model, seed, run) for run in range(12)]
    assert tally.mean_time == pytest.approx(np.mean([run.fixation_time for run in single]), 1e-10)
    if isinstance(model, Labelled):
        assert tally.joint == Counter((run.ancestor, run.selective_count) for run in single)
        hits = Counter(target for run in single for target in run.targets)
        assert tally.targets.tolist() == [hits[line + 1] for line in range(model.size)]
    else:
        assert tally.wins["A"] == sum(run.winner == "A" for run in single)


def test_any_number_of_workers_gives_the_same_tally():
    tallies = [sample(Labelled(12, 0.3), 100_001, 7, workers=workers) for workers in (1, 2, 7)]
    assert tallies[0] == tallies[1] == tallies[2]


def press_ctrl_c(_runs_done):
    raise KeyboardInterrupt


def test_no_two_batches_submit_equal_tasks():
    class Recording(ThreadPoolExecutor):
        def submit(self, *task):
            tasks.append(pickle.dumps(task[:-1]))
            return super().submit(*task)

    tasks = []
    with Recording(1) as executor:
        for _ in range(2):
            sample(Labelled(5, 1), 10, 1, workers=2, executor=executor)
    assert len(set(tasks)) == len(tasks) == 4


def test_a_dask_cluster_gives_the_same_tally():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(host="127.0.0.1", **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        remote = sample(Labelled(12, 0.3), 50_000, 7, executor=client.get_executor())
        # Ctrl-C cancels tasks that the same batch, asked for again at once, must not inherit.
        batch = partial(sample, Labelled(30, 0.01), 200_000, 7, workers=8)
        with pytest.raises(Interrupted):
            batch(executor=client.get_executor(), progress=press_ctrl_c)
        assert batch(executor=client.get_executor()).runs == 200_000
    assert remote == sample(Labelled(12, 0.3), 50_000, 7)


def labelled_fits(tally, selection):
    model, laws = Labelled(8, selection), ExactLaws(8, selection)
    joint = [[tally.joint.get((i + 1, n), 0) for i in range(8)] for n in range(8)]
    targets = zip(tally.targets[1:], laws.targets[1:], strict=True)
    fits = [
        fit(tally.ancestor, laws.ancestor),
        fit(tally.selective_count, laws.selective_count),
        fit(joint, [laws.joint(n) for n in range(8)]),
        7 * min(fit([hits, tally.runs - hits], [p, 1 - p]) for hits, p in targets),
    ]
    if tally.method == "arrows":
        law = laws.time_histogram(model, time_bin_width(tally.model), TIME_BINS)
        fits.append(fit(tally.time_counts.dense(TIME_BINS + 1), law))
    return fits


@pytest.mark.parametrize("method", ["arrows", "construction"])
def test_labelled_tallies_fit_their_laws_and_not_those_of_another_s(method):
    tally = sample(Labelled(8, 0.5), 600_000, 1, method=method)
    assert min(labelled_fits(tally, 0.5)) > AGREES
    assert max(labelled_fits(tally, 0.5 * 1.05)) < DIFFERS


@pytest.mark.parametrize("kind", [TwoType, Reduced, Lookdown])
def test_type_tallies_fit_their_laws_and_not_those_of_another_s(kind):
    tally = sample(kind(8, 0.5, k=2), 1_000_000, 1)

    def fits(selection):
        laws = ExactLaws(8, selection)
        times = laws.time_histogram(tally.model, time_bin_width(tally.model), TIME_BINS)
        return (
            fit(list(tally.wins.values()), [laws.fixation[2], laws.loss[2]]),
            fit(tally.time_counts.dense(TIME_BINS + 1), times),
        )

    assert min(fits(0.5)) > AGREES
    assert max(fits(0.525)) < DIFFERS
    assert abs(tally.mean_time - ExactLaws(8, 0.5).mean_time[2]) < 4 * tally.mean_time_error


def test_an_interrupted_batch_keeps_its_first_runs():
    with pytest.raises(Interrupted) as caught:
        sample(Labelled(8, 0.5), 10**12, 1, progress=press_ctrl_c)
    tally = caught.value.tally
    assert tally.partial
    assert tally.joint == sample(Labelled(8, 0.5), tally.runs, 1).joint


def test_limits_of_a_batch():
    with pytest.raises(MoranError, match="10,000"):
        sample(Labelled(10_001, 0), 1)
    with pytest.raises(MoranError, match="number of runs"):
        sample(Labelled(5, 0), 0)
    assert sample(Labelled(10_000, 1000), 2, 1).ancestor[0] == 2


def test_a_frequency_path_follows_the_simulated_run():
    model = TwoType(200, 0.01, k=60)
    run, times = simulate(model, 3, 1), np.linspace(0, 400, 300)
    (counts,) = model.fit_counts_at(times, 3, range(1, 2))
    assert [run.state_at(time).count("A") for time in times] == counts.tolist()


def test_intervals_are_clopper_pearson():
    low, high = interval([0, 3, 50], 50)
    exact = [stats.binomtest(hits, 50).proportion_ci() for hits in (0, 3, 50)]
    assert np.column_stack([low, high]) == pytest.approx(np.array(exact))


def test_watching_continuously_raises_no_alarm_but_a_wrong_law_does():
    law, generator = ExactLaws(8, 0.25).ancestor, np.random.default_rng(1)
    for _ in range(30):
        counts = np.zeros(8, int)
        for step in range(80):
            counts += generator.multinomial(int(1.18**step), law)
            assert not disagrees(counts, counts.sum(), law)
    assert disagrees(counts, counts.sum(), ExactLaws(8, 0.25 * 1.05).ancestor)


def test_the_steps_of_algorithm_1():
    steps = [(step.ancestor, step.targets, step.case) for step in construct(9, (6, 8, 3))]
    assert steps == [(6, (), None), (6, (8,), "a"), (3, (6, 8), "b")]


def test_the_tuples_of_algorithm_1_have_the_law_of_the_forward_model():
    model, last = Labelled(5, 0.8), ExactLaws(5, 0.8).ancestor[-1]
    seen = Counter(tuple(sorted(random_draws(model, 1, run))) for run in range(30_000))
    tuples = [some for n in range(5) for some in itertools.combinations(range(1, 6), n + 1)]
    law = [0.8 ** (len(some) - 1) * last for some in tuples]
    assert math.fsum(law) == pytest.approx(1)
    assert fit([seen[some] for some in tuples], law) > AGREES


@given(seeds)
def test_each_step_is_shown_by_a_run_that_differs_in_one_arrow(seed):
    model = Labelled(9, 1)
    draws, before = random_draws(model, seed), None
    for number, step in enumerate(construct(9, draws)):
        run = example_run(model, draws, number)
        assert (run.ancestor, run.targets, run.used.all()) == (step.ancestor, step.targets, True)
        assert before is None or len(set(run.arrows) - set(before.arrows)) == 1
        before = run


def test_a_small_tally_counts_each_ancestor_with_its_targets():
    model = Labelled(4, 0.8)
    runs = (simulate(model, 3, number) for number in range(300))
    expected = Counter(
        sum(2 ** (line - 1) for line in (run.ancestor, *run.targets)) for run in runs
    )
    seen = sample(model, 300, 3).position_sets
    assert dict(zip(seen.keys.tolist(), seen.counts.tolist(), strict=True)) == expected
