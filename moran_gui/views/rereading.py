"""Reading a run in another model, for a view that can't show its own."""

from typing import Any

from moran_engine import Alleles, Labelled, MoranError, Realisation
from moran_engine.models import Model, States, make_model
from moran_engine.simulation import reread

from ..diagram.options import DEFAULT_VIEW, ViewOptions
from ..scene.markup import counted
from .declarations import USUAL_STRENGTH
from .registry import VIEWS


def model_for(options: ViewOptions, run: Realisation) -> Model:
    """The run's own model if the view can show it, else the one that the view needs."""
    needs = VIEWS[options.name].needs
    if not needs or isinstance(run.model, needs):
        return run.model
    size, selection = run.size, run.model.selection
    start: dict[str, Any] = {}
    if needs[0].states is States.TYPES:
        start = {"types": run.types} if run.types else {"k": min(options.k, size)}
        if run.model.mutates:
            start = {name: run.model.values[name] for name in ("mutation", "beneficial")} | (
                {} if run.model.start_count is None and run.origin.follows_stream else start
            )
    return make_model(needs[0].name, size=size, selection=selection, **start)


def shows_as_it_is(options: ViewOptions, run: Realisation) -> bool:
    """Whether the view can show the run in the run's own model."""
    return not VIEWS[options.name].refusal(run) and model_for(options, run) == run.model


def nearest_view(name: str, run: Realisation) -> str:
    """What to show in place of a view that can't show this run."""
    view = VIEWS[name]
    if view.needs_alleles or run.model.has_alleles:
        return "coalescent" if run.model.has_alleles else "genealogy"
    if run.model.mutates and view.with_mutation:
        nearest = view.with_mutation[1]
        if shows_as_it_is(ViewOptions(nearest), run):
            return nearest
    return DEFAULT_VIEW


def other_model_for(name: str, model: Model, k: int, selection: float | None) -> Model | None:
    """Into the alleles model and out of it, a view needs a new run: of this model.

    `selection` is that of the last model which had one.
    """
    view, size = VIEWS[name], model.size
    if view.needs_alleles and not model.has_alleles:
        return Alleles(size, model.values.get("mutation") or USUAL_STRENGTH / size)
    if not (model.has_alleles and (view.needs or view.with_mutation)):
        return None
    kind, values = view.needs[0] if view.needs else Labelled, dict[str, Any]()
    if kind.states is States.TYPES:
        values = {"k": k, "mutation": model.values["mutation"] * view.about_mutation}
    selection = USUAL_STRENGTH / size if selection is None else selection
    return make_model(kind.name, size=size, selection=selection, **values)


def run_for(options: ViewOptions, run: Realisation) -> Realisation:
    """The same arrows, read in a model that the view can show."""
    if refusal := VIEWS[options.name].refusal(run):
        raise MoranError(f"{refusal} The nearest view is {nearest_view(options.name, run)}.")
    model = model_for(options, run)
    return run if model == run.model else reread(run, model)


def rereading_words(before: Realisation, after: Realisation) -> str:
    """How a run changed when another model read it, as the end of a sentence."""
    count = len(before.arrows)
    more = len(after.arrows) - count
    words = "on the same arrows"
    end = "to the common ancestor" if after.model.mutates else "to fixation"
    if more > 0:
        words = f"on the same {counted(count, 'arrow')} and {more:,} more of the seed, {end}"
    elif more < 0:
        words = f"on the first {count + more:,} of the {counted(count, 'arrow')}, {end}"
    if before.types is None and after.types is not None:
        words += f", with A on labels 1 to {after.types.count('A')}"
    return f"the {after.model.name} model, {words}."
