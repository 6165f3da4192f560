"""The models by name. Files, flags and forms offer whatever is listed here."""

from dataclasses import MISSING, fields
from typing import Any

from ..errors import MoranError
from .alleles import Alleles
from .base import Model, States
from .labelled import Labelled
from .lookdown import Lookdown
from .parameters import SELECTION, Parameter
from .reduced import Reduced
from .two_type import TwoType

MODELS: dict[str, type[Model]] = {
    model.name: model for model in (Labelled, TwoType, Reduced, Lookdown, Alleles)
}
DEFAULT_MODEL = Labelled.name


def all_parameters() -> dict[str, Parameter]:
    """The parameters that any model has, by name."""
    return {one.name: one for model in MODELS.values() for one in model.parameters}


def model_class(name: str) -> type[Model]:
    if name not in MODELS:
        raise MoranError(f"There is no model {name!r}; choose from {', '.join(MODELS)}.")
    return MODELS[name]


def missing_parameters(name: str, values: dict[str, Any]) -> list[Parameter]:
    """Those that the model needs and that have no value."""
    model = model_class(name)
    needed = {field.name for field in fields(model) if field.default is MISSING}
    return [one for one in model.parameters if one.name in needed and one.name not in values]


def _refusal_of(name: str, parameter: Parameter) -> MoranError:
    other = next(model for model in MODELS.values() if parameter in model.parameters)
    lacked = parameter.noun
    if MODELS[name].states is States.LABELS and parameter.without_mutation is not None:
        lacked = "version with mutation, since a label is a founder's position"
    elif parameter is not SELECTION and other.states is not MODELS[name].states:
        lacked = f"{other.states.value}s, so no {parameter.symbol or parameter.noun}"
    return MoranError(f"The {name} model has no {lacked}; choose the {other.name} model.")


def make_model(name: str, earlier: Model | None = None, /, **values: Any) -> Model:
    """The model of this name. What is None or left out comes from an `earlier` model, if any."""
    model = model_class(name)
    given = {key: value for key, value in values.items() if value is not None}
    for key in list(given):
        parameter = all_parameters()[key]
        idle = 0 if parameter is SELECTION else parameter.without_mutation
        if parameter not in model.parameters and given.pop(key) != idle:
            raise _refusal_of(name, parameter)
    if earlier is not None:
        given |= model.values_kept_from(earlier, given)
    if missing := missing_parameters(name, given):
        raise MoranError(f"The {name} model needs its {missing[0].noun}, {missing[0].name}.")
    return model(**given)
