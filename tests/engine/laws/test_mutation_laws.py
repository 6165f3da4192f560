"""The laws with mutation, against stored values, exact fractions and brute force."""

import itertools
import json
from fractions import Fraction
from math import perm

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA

from moran_engine import ExactLaws, MoranError, MutationLaws

STORED = json.loads((DATA / "mutation-theory.json").read_text())
ARRAYS = ("stationary", "all_unfit", "coefficients", "ancestor_fit")


@pytest.mark.parametrize("case", STORED, ids=lambda case: f"N={case['size']}")
def test_stored_values_agree_to_a_relative_1e_9(case):
    laws = MutationLaws(case["size"], case["selection"], case["mutation"], case["beneficial"])
    for name in ARRAYS:
        for index, value in case[name].items():
            assert getattr(laws, name)[int(index)] == pytest.approx(value, rel=1e-9, abs=1e-300)
    assert laws.ancestor_unfit == pytest.approx(case["ancestor_unfit"], rel=1e-9, abs=0)


def test_the_worked_case_in_fractions():
    laws = MutationLaws(4, 1, 0.5, 0.25)
    fractions = {
        "stationary": "9/28 1/7 15/98 9/49 39/196",
        "all_unfit": "1 27/49 41/98 5/14 9/28",
        "coefficients": "1 89/175 4/25 4/175",
        "ancestor_fit": "0 74/175 731/1050 307/350 1",
    }
    for name, text in fractions.items():
        exact = [float(Fraction(one)) for one in text.split()]
        np.testing.assert_allclose(getattr(laws, name), exact, rtol=1e-13)
    assert laws.ancestor_unfit == pytest.approx(8111 / 17150, rel=1e-13)


def brute_force_ancestor_fit(size, selection, mutation, beneficial):
    """Solve the chain in which each line holds its type and whether its founder was A."""
    kinds = list(itertools.product((True, False), repeat=2))
    states = list(itertools.combinations_with_replacement(kinds, size))
    number = {tuple(sorted(state)): index for index, state in enumerate(states)}
    rates, wins = np.zeros((len(states), len(states))), np.zeros(len(states))
    for row, state in enumerate(states):
        if len({founder for _, founder in state}) == 1:
            rates[row, row], wins[row] = 1, state[0][1]
            continue
        for line, (_, founder) in enumerate(state):
            arrivals = [(parent, (1 + selection * parent[0]) / size) for parent in state]
            arrivals += [((True, founder), mutation * beneficial)]
            arrivals += [((False, founder), mutation * (1 - beneficial))]
            for new, rate in arrivals:
                rates[row, number[tuple(sorted((*state[:line], new, *state[line + 1 :])))]] += rate
                rates[row, row] -= rate
    solved = np.linalg.solve(rates, wins)
    starts = ([(True, True)] * k + [(False, False)] * (size - k) for k in range(size + 1))
    return [solved[number[tuple(sorted(start))]] for start in starts]


@pytest.mark.parametrize("given", [(2, 1, 1, 0.5), (5, 0.7, 0.3, 0.1), (6, 3, 2, 0), (4, 2, 1, 1)])
def test_the_ancestors_type_agrees_with_brute_force(given):
    exact = brute_force_ancestor_fit(*given)
    np.testing.assert_allclose(MutationLaws(*given).ancestor_fit, exact, atol=1e-11)


@given(
    st.integers(1, 25),
    st.sampled_from([0, 0.01, 0.5, 4, 1000]),
    st.sampled_from([1e-12, 0.01, 0.5, 30, 1000]),
    st.sampled_from([0, 1e-6, 0.3, 1]),
)
def test_the_forward_and_the_backward_laws_agree(size, selection, mutation, beneficial):
    laws = MutationLaws(size, selection, mutation, beneficial)
    pi, a, b, counts = laws.stationary, laws.coefficients, laws.all_unfit, range(size + 1)
    sampled = [sum(pi[k] * perm(size - k, n) / perm(size, n) for k in counts) for n in counts]
    series = [
        sum(a[n] * k * perm(size - k, n) / perm(size, n + 1) for n in range(size)) for k in counts
    ]
    np.testing.assert_allclose(b, sampled, rtol=1e-9, atol=1e-300)
    np.testing.assert_allclose(laws.ancestor_fit, series, rtol=1e-9)
    assert laws.ancestor_unfit == pytest.approx(-np.diff(a, append=0) @ b[1:], abs=1e-12)
    assert laws.ancestor_unfit <= b[1] + 1e-12


def test_a_tiny_rate_gives_back_the_laws_without_mutation():
    laws, without = MutationLaws(30, 0.4, 1e-13), ExactLaws(30, 0.4)
    np.testing.assert_allclose(laws.coefficients, without.coefficients, rtol=1e-9)
    np.testing.assert_allclose(laws.ancestor_fit, without.fixation, rtol=1e-9)


def test_the_count_at_a_time_relaxes_as_one_line_does_without_selection():
    laws = MutationLaws(12, 0, 0.3, 0.2)
    mean = laws.count_after(2.5, 9) @ np.arange(13) / 12
    assert mean == pytest.approx(0.2 + (0.75 - 0.2) * np.exp(-0.3 * 2.5), rel=1e-12)
    np.testing.assert_allclose(laws.count_after(1e12, 9), laws.stationary, rtol=1e-9)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ((-0.1, 0.5), "can't be negative"),
        ((np.nan, 0.5), "finite"),
        ((1001, 0.5), "past the limit"),
        ((0, 0.5), "no equilibrium"),
        ((1, 1.5), "from 0 to 1"),
        ((1, np.nan), "from 0 to 1"),
    ],
)
def test_bad_rates_name_the_cause(values, cause):
    with pytest.raises(MoranError, match=cause):
        MutationLaws(4, 1, *values)
