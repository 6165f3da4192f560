"""A student may change the model in the middle of a lesson, so every term must suit every run."""

from dataclasses import replace

import pytest

from moran_engine import Alleles, Labelled, Lookdown, TwoType, simulate
from moran_gui.diagram.options import ViewOptions
from moran_gui.diagram.request import PictureRequest, RunCache
from moran_gui.lessons.glossary import GLOSSARY, find_term
from moran_gui.scene.shapes import Layer
from moran_gui.views import VIEWS, shows_as_it_is

NUMBERED = [f"{noun} {number}" for noun in ("label", "line", "arrow") for number in (1, 5, 999)]
MODELS = [Labelled(5, 1), Lookdown(5, 1, k=2), TwoType(5, 1, mutation=0.4), Alleles(5, 0.1)]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_term_has_a_colour_and_can_be_lit_in_every_view(model):
    cache = RunCache(simulate(model, 1))
    for name, view in VIEWS.items():
        request = PictureRequest(cache, ViewOptions(name).fitted(cache.run))
        if not shows_as_it_is(request.options, cache.run):
            continue
        for term in (find_term(words, {}) for words in (*GLOSSARY, *NUMBERED)):
            assert term.look(request).colour.startswith("#")
            assert view.draw(replace(request, lit=term.lights(request))).scene.layers[Layer.LEGEND]
