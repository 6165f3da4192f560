"""The views. A new one is a subclass of `View`, listed here."""

from moran_engine import Realisation
from moran_engine.models.catalogue import Model, TypedModel
from moran_engine.simulation.editing import reread

from ..diagram.options import ViewOptions
from ..scene.markup import counted
from .base import View
from .comparison import ComparisonView
from .construction import ConstructionView
from .cyclic import CyclicView
from .defining import DefiningView
from .genealogy import GenealogyView
from .plain import PlainView
from .reflection import ReflectionView
from .selection_graph import SelectionGraphView

VIEWS: dict[str, View] = {
    view.name: view
    for view in (
        PlainView(),
        DefiningView(),
        ReflectionView(),
        CyclicView(),
        ConstructionView(),
        SelectionGraphView(),
        GenealogyView(),
        ComparisonView(),
    )
}


def model_for(options: ViewOptions, run: Realisation) -> Model:
    """The run's own model if the view can show it, else the one that the view needs."""
    needs = VIEWS[options.name].needs
    if not needs or isinstance(run.model, needs):
        return run.model
    size, selection = run.size, run.model.selection
    if issubclass(needs[0], TypedModel):
        return needs[0](size, selection, None if run.types else min(options.k, size), run.types)
    return needs[0](size, selection)


def run_for(options: ViewOptions, run: Realisation) -> Realisation:
    """The same arrows, read in a model that the view can show."""
    model = model_for(options, run)
    return run if model == run.model else reread(run, model)


def rereading_words(before: Realisation, after: Realisation) -> str:
    """How a run changed when another model read it, as the end of a sentence."""
    count, more = len(before.arrows), len(after.arrows) - len(before.arrows)
    words = "on the same arrows"
    if more > 0:
        words = f"on the same {counted(count, 'arrow')} and {more:,} more of the seed, to fixation"
    elif more < 0:
        words = f"on the first {count + more:,} of the {counted(count, 'arrow')}, to fixation"
    if before.types is None and after.types is not None:
        words += f", with A on labels 1 to {after.types.count('A')}"
    return f"the {after.model.name} model, {words}."


__all__ = ["VIEWS", "View", "model_for", "rereading_words", "run_for"]
