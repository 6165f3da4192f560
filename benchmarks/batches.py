"""Batches beside a bare C loop and beside other packages, and the exact laws at their limit.

The peers are not dependencies: pip install egttools rebop nashpy
"""

import itertools
import os
import subprocess
import tempfile
from functools import partial
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np
from measuring import in_fresh_process, report, seconds

from moran_engine import ExactLaws, Labelled, TwoType, sample

SIZE, SELECTION, REPEATS = 100, 0.02, 7


def rate(runs, work):
    """Runs a second, at best."""
    return runs / min(seconds(work) for _ in range(REPEATS))


def beside_c():
    model = Labelled(SIZE, SELECTION)
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder) / "bare", Path(__file__).with_name("bare_loop.c")
        subprocess.run(["cc", "-O3", "-march=native", source, "-o", program], check=True)
        line = [program, str(SIZE), str(SELECTION), "30000"]
        # Taking turns, so that a change in the machine's pace reaches all three alike.
        rounds = [
            [
                float(subprocess.check_output(line).split()[0]),
                *(40_000 / seconds(partial(sample, model, 40_000, 1, workers=w)) for w in (1, 2)),
            ]
            for _ in range(REPEATS)
        ]
    bare, one, two = np.array(rounds).T
    for what, ratios in (
        ("One worker over bare C", one / bare),
        ("Two workers over one", two / one),
    ):
        report(what, f"{np.median(ratios):.2f} ({ratios.min():.2f} to {ratios.max():.2f})")
    report("Labelled, one worker", f"{np.median(one):,.0f} runs a second")


def egttools_estimate(runs):
    import egttools

    game = egttools.games.Matrix2PlayerGameHolder(2, np.array([[1.0, 1.0], [0.0, 0.0]]))
    process = egttools.numerical.PairwiseComparisonNumerical(SIZE, game, 100_000)
    return process.estimate_fixation_probability(0, 1, runs, 10**7, np.log1p(SELECTION))


def rebop_estimate(runs, bare=False):
    """Most of rebop's time goes into wrapping results for xarray; `bare` goes round that."""
    import rebop

    system, start = rebop.Gillespie(), {"A": 1, "B": SIZE - 1}
    system.add_reaction((1 + SELECTION) / SIZE, ["A", "B"], ["A", "A"])
    system.add_reaction(1 / SIZE, ["A", "B"], ["B", "B"])
    if bare:
        system.gillespie.set_init(start)
        ends = (system.gillespie.run(1e6, 1, params={}, seed=run)[1]["A"] for run in range(runs))
    else:
        ends = (system.run(start, 1e6, 1, rng=run).A.values for run in range(runs))
    return np.mean([end[-1] == SIZE for end in ends])


def nashpy_rate():
    """A run takes Nashpy many seconds, so time some steps and scale to a run's mean number."""
    import nashpy

    game = nashpy.Game(np.array([[1 + SELECTION] * 2, [1.0, 1.0]]))
    steps = game.moran_process(np.array([0, 1] * (SIZE // 2)))
    per_step = seconds(lambda: list(itertools.islice(steps, 100))) / 100
    return 1 / (per_step * SIZE * ExactLaws(SIZE, SELECTION).mean_time[1])


def timed(name, estimate, runs):
    value = estimate(runs)
    report(f"{name} estimates, from {runs:,} runs", f"{value:.4f}")
    return runs / seconds(lambda: estimate(runs))


def beside_peers():
    model = TwoType(SIZE, SELECTION, k=1)
    ours = rate(500_000, lambda: sample(model, 500_000, 1, workers=1))
    exact = ExactLaws(SIZE, SELECTION).fixation[1]
    report(f"Two-type, one worker (exact probability {exact:.4f})", f"{ours:,.0f} runs a second")
    for name, measure in (
        ("EGTtools", lambda: timed("EGTtools", egttools_estimate, 4000)),
        ("rebop", lambda: timed("rebop", rebop_estimate, 4000)),
        (
            "rebop's inner binding",
            lambda: timed("Its inner binding", partial(rebop_estimate, bare=True), 50_000),
        ),
        ("Nashpy", nashpy_rate),
    ):
        try:
            theirs = measure()
        except ImportError:
            report(name, "not installed")
        else:
            report(name, f"{theirs:,.2f} runs a second; ours {ours / theirs:,.1f} times")


def theory_and_memory():
    names = ["fixation", "loss", "ancestor", "selective_count", "coefficients", "targets"]
    names += ["mean_time", "mean_time_given_fixation"]

    def all_laws(selection):
        laws = ExactLaws(10**6, selection)
        return [getattr(laws, name) for name in names]

    slowest = max(seconds(lambda s=s: all_laws(s)) for s in (0, 1e-12, 1e-5, 0.01, 1, 1000))
    report("All one-dimensional laws at N = 1,000,000, slowest s", f"{slowest:.2f} s")
    command = "from moran_gui.cli import main; main('theory -N 1000000 -s 1e-5 --json'.split())"
    report("The same as `moran theory --json`", f"{in_fresh_process(command)[0]:.2f} s")
    for runs in (10**5, 2 * 10**7):
        code = f"from moran_engine import *; sample(Labelled(8, 0.25), {runs}, 1)"
        report(f"Peak memory of {runs:,} runs", f"{in_fresh_process(code)[1]:.0f} MB")


sample(Labelled(SIZE, SELECTION), 10, 1)
for benchmark in (beside_c, beside_peers, theory_and_memory):
    benchmark()
