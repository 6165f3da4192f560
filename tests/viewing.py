"""A run for each view, in tests that go through all the views."""

from moran_engine import Alleles, simulate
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
