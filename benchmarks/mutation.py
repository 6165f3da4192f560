"""Batches with mutation beside a bare C loop, and the laws with mutation at their limit."""

import subprocess
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from measuring import report, seconds

from moran_engine import MutationLaws, TwoType, sample

SIZE, SELECTION, RUNS, REPEATS = 100, 0.02, 5000, 5


def beside_c(program, mutation):
    model = TwoType(SIZE, SELECTION, k=SIZE // 2, mutation=mutation)
    sample(model, 100, 1)
    line = [program, *map(str, (SIZE, SELECTION, mutation, RUNS))]
    ratios = []
    for _ in range(REPEATS):
        bare = float(subprocess.check_output(line).split()[0])
        ratios.append(RUNS / seconds(partial(sample, model, RUNS, 1, workers=1)) / bare)
    spread = f"{np.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
    report(f"One worker over bare C, θ = {SIZE * mutation:g}", spread)


def all_laws(selection, mutation):
    laws = MutationLaws(10**6, selection, mutation, 0.3)
    return laws.stationary, laws.all_unfit, laws.coefficients, laws.ancestor_unfit


with tempfile.TemporaryDirectory() as folder:
    built, source = Path(folder) / "bare", Path(__file__).with_name("bare_mutation_loop.c")
    subprocess.run(["cc", "-O3", "-march=native", source, "-o", built], check=True)
    for rate in (0.001, 0.01, 0.1):
        beside_c(built, rate)
slowest = max(
    seconds(partial(all_laws, *one)) for one in ((0, 1e-6), (1e-5, 1e-6), (1, 1), (1, 99))
)
report("All laws with mutation at N = 1,000,000, slowest", f"{slowest:.2f} s")
