"""The laws in exact fractions and mpmath, from their definitions and without the engine."""

from fractions import Fraction
from functools import cache
from math import comb, prod

import mpmath
import numpy as np
from scipy import stats


class Laws:
    """Each law is a dictionary from the value to its probability."""

    def __init__(self, size, selection):
        self.size, self.selection = size, Fraction(selection).limit_denominator(10**6)
        s, lines = self.selection, range(1, size + 1)
        powers = [(1 + s) ** j for j in range(size)]
        total = sum(powers)
        self.fixation = {k: sum(powers[size - k :]) / total for k in range(size + 1)}
        self.ancestor = {i: self.fixation[i] - self.fixation[i - 1] for i in lines}
        self.count = {n: comb(size, n + 1) * s**n / total for n in range(size)}
        self.coefficients = {n: sum(self.count[y] for y in range(n, size)) for n in range(size)}
        self.targets = {j: self.fixation[j - 1] * s / (1 + s) for j in lines}

    def joint(self, i, n):
        return comb(self.size - i, n) * self.selection**n * self.ancestor[self.size]

    def ancestor_given(self, n):
        """The least of n + 1 positions drawn at random."""
        subsets = comb(self.size, n + 1)
        return {i: Fraction(comb(self.size - i, n), subsets) for i in self.ancestor}

    def entry(self, k, n):
        """The factor beside a_n in the series for h_k."""
        size = self.size
        return Fraction(k, size) * prod(Fraction(size - k - j, size - 1 - j) for j in range(n))

    def term(self, k, n):
        return self.coefficients[n] * self.entry(k, n)

    def rates(self, k):
        """Up and down, for the A-count."""
        down = Fraction(k * (self.size - k), self.size)
        return (1 + self.selection) * down, down

    def mean_time(self, k):
        """From k A's by the first-step equations; for None, from one A given that it fixes."""

        def times(first):
            values = [0, first]
            for i in range(1, self.size):
                up, down = self.rates(i)
                gain = self.fixation[i] if k is None else 1
                values.append(values[i] + (down * (values[i] - values[i - 1]) - gain) / up)
            return values

        # The last value is linear in the first, and has to be 0.
        at_zero, at_one = times(0)[-1], times(1)[-1]
        solved = times(at_zero / (at_zero - at_one))
        return solved[1] / self.fixation[1] if k is None else solved[k]

    def fixed_by(self, k, times):
        """The distribution function of that time, with the chain stepped at Poisson times."""
        up, down = np.array([self.rates(i) for i in range(self.size + 1)], float).T
        rate = (up + down).max()
        law, absorbed = np.eye(self.size + 1)[1 if k is None else k], []
        for _ in range(int(stats.poisson.isf(1e-14, rate * max(times))) + 1):
            absorbed.append(law[-1] / float(self.fixation[1]) if k is None else law[0] + law[-1])
            rising, falling = law * up / rate, law * down / rate
            law = law - rising - falling + np.roll(rising, 1) + np.roll(falling, -1)
        steps = np.arange(len(absorbed))
        return np.array([stats.poisson.pmf(steps, rate * time) @ absorbed for time in times])


laws_for = cache(Laws)


def limit_fixation(sigma, x):
    return float(mpmath.expm1(-sigma * x) / mpmath.expm1(-sigma)) if sigma else x


def limit_density(sigma, x):
    return float(sigma * mpmath.exp(-sigma * x) / -mpmath.expm1(-sigma)) if sigma else 1


def limit_count(sigma, n):
    if not sigma:
        return 1 if n == 0 else 0
    return float(mpmath.mpf(sigma) ** (n + 1) / mpmath.factorial(n + 1) / mpmath.expm1(sigma))


def interval(count, runs):
    """Clopper and Pearson's, at 95%."""
    low = stats.beta.ppf(0.025, count, runs - count + 1) if count else 0.0
    high = stats.beta.ppf(0.975, count + 1, runs - count) if count < runs else 1.0
    return low, high
