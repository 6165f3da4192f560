"""Strategies and statistical checks that many tests share."""

import json
from pathlib import Path

import numpy as np
from hypothesis import strategies as st
from scipy import stats

from moran_engine import Alleles, load, simulate
from moran_engine.models import MODELS, make_model

DATA = Path(__file__).parent / "data"
CASES = sorted(path.stem for path in (DATA / "cases").glob("*.csv"))
# Seeds are fixed, so these only have to part chance from a real fault.
AGREES, DIFFERS = 1e-3, 1e-8
AWKWARD_TEXT = "=1+1 <b>é & 100% \\input{x} $a_b$ #{~^} Größe"

FIXING_MODELS = tuple(name for name in MODELS if name != "alleles")

seeds = st.integers(0, 2**64 - 1)


@st.composite
def models(draw, names=FIXING_MODELS, largest=9):
    name, size = draw(st.sampled_from(names)), draw(st.integers(1, largest))
    selection = draw(st.sampled_from([0, 1e-12, 0.1, 0.7, 3, 1000]))
    if name == "labelled":
        return make_model(name, size=size, selection=selection)
    if draw(st.booleans()):
        return make_model(name, size=size, selection=selection, k=draw(st.integers(0, size)))
    return make_model(
        name,
        size=size,
        selection=selection,
        types=draw(st.text("AB", min_size=size, max_size=size)),
    )


def runs(*names):
    return st.builds(simulate, models(names or FIXING_MODELS), seeds, st.integers(0, 1000))


allele_models = st.builds(Alleles, st.integers(1, 9), st.sampled_from([0, 1e-12, 0.05, 0.4, 3]))
allele_runs = st.builds(simulate, allele_models, seeds, st.integers(0, 1000))


def case(name):
    """A worked case as a realisation, and its right answers."""
    answers = json.loads((DATA / "cases" / f"{name}.json").read_text("utf-8"))
    words = answers["flags"].split()
    flags = dict(zip(words[::2], words[1::2], strict=True))
    size = int(flags.get("-N") or len(flags["--types"]))
    model = make_model(
        flags["--model"], size=size, selection=float(flags["-s"]), types=flags.get("--types")
    )
    return load(DATA / "cases" / f"{name}.csv", model), answers


def fit(counts, law):
    """The p-value of a chi-square test, with rare outcomes pooled."""
    counts, expected = np.ravel(counts), np.ravel(law) * np.sum(counts)
    rare = expected < 10
    if expected[rare].sum() > 0:
        counts = np.append(counts[~rare], counts[rare].sum())
        expected = np.append(expected[~rare], expected[rare].sum())
    elif counts[rare].sum():
        return 0.0
    else:
        counts, expected = counts[~rare], expected[~rare]
    return stats.chi2.sf(((counts - expected) ** 2 / expected).sum(), len(counts) - 1)


def partitions(total, largest=None):
    """Every way to write a number as a sum, with falling parts."""
    if total == 0:
        yield ()
    for first in range(1, min(total, largest or total) + 1):
        yield from ((first, *rest) for rest in partitions(total - first, first))
