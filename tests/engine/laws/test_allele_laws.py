"""The laws of the alleles model, against fractions and against each other."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.linalg import expm
from support import partitions

from moran_engine import AlleleLaws, MoranError


@pytest.mark.parametrize("size", [1, 2, 7, 128, 129, 300])
@pytest.mark.parametrize("theta", [Fraction(0), Fraction(1, 1000), Fraction(2), Fraction(500)])
def test_the_number_of_alleles_is_a_sum_of_indicators(size, theta):
    law = [Fraction(1)]
    for earlier in range(1, size):
        new = theta / (theta + earlier)
        law = [a * (1 - new) + b * new for a, b in zip([*law, 0], [0, *law], strict=True)]
    found = AlleleLaws(size, float(theta) / size).allele_count
    np.testing.assert_allclose(found, np.array(law, float), rtol=1e-9, atol=1e-140)


def test_ewens_formula_sums_to_the_law_of_the_number_of_alleles():
    laws, by_count = AlleleLaws(8, 0.3), np.zeros(8)
    for counts in partitions(8):
        by_count[len(counts) - 1] += laws.ewens(counts)
    np.testing.assert_allclose(by_count, laws.allele_count, rtol=1e-12)
    assert laws.ewens([1, 1]) == pytest.approx(laws.heterozygosity) == pytest.approx(2.4 / 3.4)
    assert AlleleLaws(6, 1 / 3).allele_count @ range(1, 7) == pytest.approx(3.19, abs=0.005)


@pytest.mark.parametrize("size", [1, 2, 5, 80, 81, 200])
def test_the_time_to_the_ancestor_is_that_of_the_chain_of_lineages(size):
    lineages = np.arange(1, size + 1)
    rates = lineages * (lineages - 1) / size
    generator = np.diag(-rates) + np.diag(rates[1:], -1)
    times = size * np.array([0, 0.01, 0.016, 0.1, 0.5, 1, 4])
    laws = AlleleLaws(size, 1)
    exact = [expm(generator * time)[-1, 0] for time in times]
    np.testing.assert_allclose(laws.ancestor_within(times), exact, atol=1e-11)
    assert laws.waiting_times.sum() == pytest.approx(laws.mean_time)


def test_a_million_lines_keep_their_digits():
    laws = AlleleLaws(10**6, 0.01)
    mean = math.fsum(laws.theta / (laws.theta + np.arange(10**6)))
    assert laws.allele_count @ np.arange(1, 10**6 + 1) == pytest.approx(mean, rel=1e-10)


@pytest.mark.parametrize("counts", [[], [0, 2], [3, 3], 4, ["a"]])
def test_counts_that_are_no_sample_are_refused(counts):
    with pytest.raises(MoranError):
        AlleleLaws(5, 1).ewens(counts)
