"""The views, one to a module. A new one is a subclass of `View`, listed in `registry`."""

from .base import View
from .construction import DRAWS
from .cyclic import SHIFT
from .declarations import (
    USUAL_STRENGTH,
    Button,
    Change,
    Command,
    Control,
    Flag,
    Group,
    Playing,
    Situation,
    Slide,
    Slider,
    TextField,
    Tick,
)
from .player import Player, Stretch
from .registry import VIEWS, view_flags, view_of_targets, view_with
from .rereading import (
    model_for,
    nearest_view,
    other_model_for,
    rereading_words,
    run_for,
    shows_as_it_is,
)
from .sampling import SAMPLE, SAMPLE_FLAG, sampled_genealogy
from .saving import (
    load_with_view,
    unfitting_fields,
    usual_view_fields,
    view_fields,
    view_from,
    view_schema,
)
from .warming import draw_every_view

__all__ = [
    "DRAWS",
    "SAMPLE",
    "SAMPLE_FLAG",
    "SHIFT",
    "USUAL_STRENGTH",
    "VIEWS",
    "Button",
    "Change",
    "Command",
    "Control",
    "Flag",
    "Group",
    "Player",
    "Playing",
    "Situation",
    "Slide",
    "Slider",
    "Stretch",
    "TextField",
    "Tick",
    "View",
    "draw_every_view",
    "load_with_view",
    "model_for",
    "nearest_view",
    "other_model_for",
    "rereading_words",
    "run_for",
    "sampled_genealogy",
    "shows_as_it_is",
    "unfitting_fields",
    "usual_view_fields",
    "view_fields",
    "view_flags",
    "view_from",
    "view_of_targets",
    "view_schema",
    "view_with",
]
