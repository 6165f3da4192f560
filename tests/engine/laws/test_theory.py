import json

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA

from moran_engine import DiffusionLimit, ExactLaws, Labelled, TwoType

mpmath.mp.dps = 60
REFERENCE = json.loads((DATA / "theory.json").read_text("utf-8"))


def close(value, exact):
    return value == pytest.approx(float(exact), rel=1e-9, abs=1e-320)


@pytest.mark.parametrize("entry", REFERENCE, ids=lambda e: f"{e['size']}-{e['selection']}")
def test_reference_values(entry):
    laws = ExactLaws(entry["size"], entry["selection"])
    for name, values in entry.items():
        for index, exact in values.items() if isinstance(values, dict) else ():
            assert close(getattr(laws, name)[int(index)], exact), (name, index)


@pytest.mark.parametrize("selection", [1e-300, 1e-12, 1e-5, 0.05, 1, 1000])
def test_a_million_lines_against_sixty_digits(selection):
    size, s = 10**6, mpmath.mpf(selection)
    laws = ExactLaws(size, selection)
    last = s / mpmath.expm1(size * mpmath.log1p(s))
    possible = np.flatnonzero(laws.selective_count > 1e-305)
    for n in {possible[0], possible[-1], laws.selective_count.argmax()}:
        assert close(
            laws.selective_count[n], mpmath.binomial(size, int(n) + 1) * s ** int(n) * last
        )
    for i in (1, 2, 90, 14_000, size):
        assert close(laws.ancestor[i - 1], (1 + s) ** (size - i) * last)
    # The mean times solve the first-step equations of the A-count.
    for k in (1, size - 1):
        time, down = laws.mean_time, k * (size - k) / size
        step = (1 + selection) * (time[k + 1] - time[k]) + time[k - 1] - time[k]
        assert down * step == pytest.approx(-1, rel=1e-9)
    assert np.isfinite(laws.mean_time_given_fixation[1:]).all()


@given(st.integers(1, 40), st.sampled_from([0, 1e-12, 0.05, 1, 1000]), st.data())
def test_the_laws_fit_together(size, selection, data):
    laws, k = ExactLaws(size, selection), data.draw(st.integers(0, size))
    joint = np.array([laws.joint(n) for n in range(size)])
    assert joint.sum(axis=0) == pytest.approx(laws.ancestor, rel=1e-9, abs=1e-300)
    assert laws.series_terms(k).sum() == pytest.approx(laws.fixation[k], rel=1e-9)
    assert laws.targets.sum() == pytest.approx(laws.coefficients[1:].sum(), rel=1e-9)
    given_ancestor = laws.selective_count_given(k or 1) * laws.ancestor[(k or 1) - 1]
    assert given_ancestor == pytest.approx(joint[:, (k or 1) - 1], rel=1e-9, abs=1e-300)


@pytest.mark.parametrize("model", [Labelled(10, 1), TwoType(10, 0.2, k=3)])
def test_the_law_of_the_time_has_the_right_mean(model):
    laws = ExactLaws(model.size, model.selection)
    law = laws.time_histogram(model, 0.01, 12_000)
    assert law @ (np.arange(12_001) + 0.5) * 0.01 == pytest.approx(laws.mean_time_of(model), 1e-4)


@pytest.mark.parametrize("sigma", [1e-12, 0.5, 30, 800, 10**6])
def test_the_diffusion_limit_against_sixty_digits(sigma):
    limit, exact = DiffusionLimit(sigma), mpmath.mpf(sigma)
    fixation = mpmath.expm1(-exact / 4) / mpmath.expm1(-exact)
    assert close(limit.fixation(0.25), fixation)
    assert close(limit.loss(0.25), mpmath.expm1(exact * 3 / 4) / mpmath.expm1(exact))
    n = int(sigma + 10 * sigma**0.5) + 3
    law = exact ** (n + 1) / mpmath.factorial(n + 1) / mpmath.expm1(exact)
    assert close(limit.selective_count(n + 1)[n], law)
    series = limit.coefficients(2000) @ (0.25 * 0.75 ** np.arange(2000))
    assert close(series, fixation)


def test_the_neutral_limit_and_convergence():
    assert DiffusionLimit(0).fixation(0.3) == 0.3
    assert DiffusionLimit(0).coefficients(3).tolist() == [1, 0, 0]
    laws, limit = ExactLaws(100_000, 2e-5), DiffusionLimit(2)
    assert laws.selective_count[:9] == pytest.approx(limit.selective_count(9), abs=1e-4)
    given_ancestor = laws.selective_count_given(25_000)[:9]
    assert given_ancestor == pytest.approx(limit.selective_count_given(0.25, 9), abs=1e-4)
    assert laws.ancestor[24_999] * 100_000 == pytest.approx(limit.ancestor_density(0.25), abs=1e-4)
