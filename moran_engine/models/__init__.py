"""The models, one to a module. A new one is a subclass of `Model`, listed in `registry`."""

from ..events import A, B
from .alleles import MOST_TIMED_LINEAGES, Alleles
from .base import Feature, Model, States, checked_model
from .labelled import Labelled, count_target
from .lookdown import Lookdown
from .outcomes import MAX_TARGET_SET_SIZE, Outcomes, cancel_flag
from .parameters import BENEFICIAL_SHARE, MUTATION, Parameter
from .reduced import Reduced
from .registry import DEFAULT_MODEL, MODELS, all_parameters, make_model, missing_parameters
from .rule import Rule
from .two_type import TwoType
from .typed import FIT_COUNT, TYPES, TypedModel, starting_states, type_of

__all__ = [
    "BENEFICIAL_SHARE",
    "DEFAULT_MODEL",
    "FIT_COUNT",
    "MAX_TARGET_SET_SIZE",
    "MODELS",
    "MOST_TIMED_LINEAGES",
    "MUTATION",
    "TYPES",
    "A",
    "Alleles",
    "B",
    "Feature",
    "Labelled",
    "Lookdown",
    "Model",
    "Outcomes",
    "Parameter",
    "Reduced",
    "Rule",
    "States",
    "TwoType",
    "TypedModel",
    "all_parameters",
    "cancel_flag",
    "checked_model",
    "count_target",
    "make_model",
    "missing_parameters",
    "starting_states",
    "type_of",
]
