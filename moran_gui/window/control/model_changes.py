"""The model that a change of its name or of one parameter leads to."""

from typing import Any

from moran_engine.checks import MAX_REALISATION_SIZE, population_size, size_within
from moran_engine.models import FIT_COUNT, MODELS, Alleles, Model, make_model

from ...views import USUAL_STRENGTH


def _rescaled(k: int, old_size: int, size: int) -> int:
    """About the same share of A's, and still some of each type that there was."""
    least = 1 if k > 0 else 0
    most = size - 1 if k < old_size and size > 1 else size
    return min(max(round(k * size / old_size), least), most)


def _start(old: Model, name: str, size: int, usual_k: int) -> dict[str, Any]:
    k = old.fit_count if old.start_count is not None else min(usual_k, size)
    if size != old.size:
        return {"k": _rescaled(k, old.size, size)}
    types = old.values.get("types")
    # A pattern that was clicked together is kept; in another model, positions 1..k are just "k".
    if types and (name == old.name or "BA" in types):
        return {"types": types}
    return {"k": k}


def changed_model(old: Model, name: str, given: dict[str, Any], usual_k: int) -> Model:
    """`usual_k` is the number of A's for a model of types that follows one without."""
    size = given.get("size", old.size)
    size_within(size, MAX_REALISATION_SIZE, "a realisation")
    if name != old.name and Alleles.name in (name, old.name):
        # The one has no s, and the others mean something else by u.
        lacking = "mutation" if name == Alleles.name else "selection"
        given = {lacking: (old.values.get(lacking) or USUAL_STRENGTH / size)} | given
        given.setdefault("mutation", 0.0)
    mutates = given.get("mutation", old.values.get("mutation"))
    stays_in_equilibrium = old.has_types and old.mutates and old.start_count is None and mutates
    if FIT_COUNT in MODELS[name].parameters and "k" not in given and not stays_in_equilibrium:
        given = given | _start(old, name, population_size(size), usual_k)
    if "k" in given and given["k"] is None:
        # An empty k asks for a start in equilibrium.
        return make_model(name, **(old.values | {"k": None, "types": None}))
    return make_model(name, old, **given)
