"""A kernel gives the same result as plain Python, so a small job needs no compiler."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from support import models, seeds

from moran_engine import Labelled, TwoType, ancestry, genealogy, simulate
from moran_engine.arguments import Transformation
from moran_engine.compiled import compiled, uncompiled
from moran_engine.lineages import LongGraph
from moran_engine.simulation import random_draws, tally_runs
from moran_gui.diagram.options import ViewOptions
from moran_gui.diagram.request import PictureRequest, RunCache
from moran_gui.scene.shapes import Layer
from moran_gui.views import VIEWS


def assert_alike(work):
    with compiled():
        fast = work()
    with uncompiled():
        plain = work()
    np.testing.assert_equal(plain, fast)


@settings(max_examples=60)
@given(models(), seeds, st.integers(0, 2**40), st.booleans())
def test_a_run_and_all_that_follows_from_it(model, seed, number, short):
    def work():
        run = simulate(model, seed, number, short=short)
        tally = tally_runs(model, seed, range(number, number + 3))
        found = run.types, run.roles, run.targets, run.final, ancestry(run, 1)
        return run.arrows.columns, run.used, found, genealogy(run).newick(), tally

    assert_alike(work)


@settings(max_examples=15)
@given(seeds)
def test_conditions_constructions_and_long_paths(seed):
    model = Labelled(7, 0.6)

    def work():
        run = simulate(model, seed, ancestor=3, targets=(5, 7))
        return (
            run.arrows.columns,
            Transformation.cyclic_shift(run, 2).ledger(),
            random_draws(model, seed),
            tally_runs(model, seed, range(20), "construction"),
            LongGraph.start(model, seed).grown(300).durations,
            TwoType(6, 0.3, k=3).fit_counts_at(np.arange(3.0), seed, range(2)),
        )

    assert_alike(work)


def test_the_images_of_dense_runs():
    def work():
        images = []
        for size, gather in ((25, True), (25, False), (60, True)):
            cache = RunCache(simulate(Labelled(size, 0.1), 1))
            request = PictureRequest(cache, ViewOptions(gather=gather), width=230, height=200)
            images.append(VIEWS["plain"].draw(request).scene.layers[Layer.MAP][0].pixels)
        return images

    assert_alike(work)
