"""Batches beside a bare C loop and beside other packages, and the exact laws at their limit.

The peers are not dependencies: pip install egttools rebop nashpy
"""

import os
import subprocess
import tempfile
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np
from measuring import in_fresh_process, report, seconds

from moran_engine import ExactLaws, Labelled, TwoType, sample

SIZE, SELECTION, REPEATS = 100, 0.02, 5


def rate(runs, work):
    """Runs a second, at best."""
    return runs / min(seconds(work) for _ in range(REPEATS))


def beside_c():
    model = Labelled(SIZE, SELECTION)
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder) / "bare", Path(__file__).with_name("bare_loop.c")
        subprocess.run(["cc", "-O3", "-march=native", source, "-o", program], check=True)
        line = [program, str(SIZE), str(SELECTION), "30000"]
        bare = max(float(subprocess.check_output(line).split()[0]) for _ in range(REPEATS))
    one, two = (rate(40_000, lambda w=w: sample(model, 40_000, 1, workers=w)) for w in (1, 2))
    report("Labelled, one worker, over bare C", f"{one:,.0f} / {bare:,.0f} = {one / bare:.2f}")
    report("Two workers over one", f"{two / one:.2f}")


def egttools_estimate(runs):
    import egttools

    game = egttools.games.Matrix2PlayerGameHolder(2, np.array([[1.0, 1.0], [0.0, 0.0]]))
    process = egttools.numerical.PairwiseComparisonNumerical(SIZE, game, 100_000)
    return process.estimate_fixation_probability(0, 1, runs, 10**7, np.log1p(SELECTION))


def rebop_estimate(runs):
    import rebop

    system, generator = rebop.Gillespie(), np.random.default_rng(1)
    system.add_reaction((1 + SELECTION) / SIZE, ["A", "B"], ["A", "A"])
    system.add_reaction(1 / SIZE, ["A", "B"], ["B", "B"])
    ends = (system.run({"A": 1, "B": SIZE - 1}, 1e6, 1, rng=generator) for _ in range(runs))
    return np.mean([end.A.values[-1] == SIZE for end in ends])


def nashpy_estimate(runs):
    import nashpy

    game = nashpy.Game(np.array([[1 + SELECTION] * 2, [1.0, 1.0]]))
    ends = game.fixation_probabilities(np.array([0] + [1] * (SIZE - 1)), runs)
    return ends.get((0,) * SIZE, 0.0)


def beside_peers():
    model = TwoType(SIZE, SELECTION, k=1)
    ours = rate(500_000, lambda: sample(model, 500_000, 1, workers=1))
    exact = ExactLaws(SIZE, SELECTION).fixation[1]
    report(
        f"Two-type, one worker (exact fixation probability {exact:.4f})",
        f"{ours:,.0f} runs a second",
    )
    for name, estimate, runs in (
        ("EGTtools", egttools_estimate, 50_000),
        ("rebop", rebop_estimate, 4000),
        ("Nashpy", nashpy_estimate, 20),
    ):
        try:
            value = estimate(runs)
        except ImportError:
            report(name, "not installed")
        else:
            theirs = runs / seconds(lambda estimate=estimate, runs=runs: estimate(runs))
            report(
                f"{name} (estimate {value:.4f})",
                f"{theirs:,.1f} runs a second; ours {ours / theirs:,.1f} times",
            )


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
