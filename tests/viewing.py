"""A run and a request for each view, and the words of a picture."""

from moran_engine import Alleles, simulate
from moran_gui.diagram.request import PictureRequest, RunCache
from moran_gui.scene.shapes import Text
from moran_gui.views import VIEWS, run_for

_FEW_EVENTS = 100


def run_shown_in(options, run):
    """The run as the view reads it, or for a view of alleles one of its size, seed and length."""
    if VIEWS[options.name].needs_alleles:
        model = Alleles(run.size, 1.5 / run.size)
        whole = simulate(model, run.seed or 0)
        if len(whole.events) <= max(len(run.events), _FEW_EVENTS):
            return whole
        return simulate(model, run.seed or 0, duration=len(run.events) / (run.size + 1.5))
    return run_for(options, run)


def request_of(run, options, **more):
    run = run_shown_in(options, run)
    return PictureRequest(RunCache(run), options.fitted(run), **more)


def texts_of(scene):
    return [shape.text for shape in scene.shapes() if isinstance(shape, Text)]
