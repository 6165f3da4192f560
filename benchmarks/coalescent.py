"""Batches of the alleles model beside msprime, for the same statistics, on one thread."""

from functools import partial

import msprime
import numpy as np
from measuring import report, seconds

from moran_engine import Alleles, sample

THETA, REPEATS = 2.0, 5


def with_msprime(size, runs, mutations=True):
    """A haploid population of N/2 has our unit of time."""
    trees = msprime.sim_ancestry(
        size, ploidy=1, population_size=size / 2, num_replicates=runs, random_seed=1
    )
    alleles, spectrum, time = np.zeros(size + 1), np.zeros(size), 0.0
    for seed, tree in enumerate(trees, 1):
        time += tree.max_root_time
        if mutations:
            rate = THETA / size
            mutated = msprime.sim_mutations(tree, rate, discrete_genome=False, random_seed=seed)
            table = mutated.genotype_matrix() > 0
            alleles[len({*map(bytes, table.T)})] += 1
            spectrum += np.bincount(table.sum(axis=1), minlength=size)
    return alleles, spectrum, time


for size, runs in ((10, 100_000), (100, 10_000)):
    ours = partial(sample, Alleles(size, THETA / size), runs, 1, workers=1)
    ours()
    rates = np.array(
        [
            [
                runs / seconds(ours),
                1000 / seconds(partial(with_msprime, size, 1000)),
                3000 / seconds(partial(with_msprime, size, 3000, mutations=False)),
            ]
            for _ in range(REPEATS)
        ]
    )
    whole, trees_only = np.median(rates[:, :1] / rates[:, 1:], axis=0)
    figures = f"{whole:.1f}; over its trees alone {trees_only:.1f}"
    report(f"N = {size}, {np.median(rates[:, 0]):,.0f} runs a second, over msprime", figures)
