"""The views by name. Menus, keys, flags, files and lessons offer whatever is listed here."""

from typing import Any

from ..diagram.options import Option
from .base import View
from .coalescent import CoalescentView
from .comparison import ComparisonView
from .construction import ConstructionView
from .cut_graphs import KilledGraphView, PrunedGraphView
from .cyclic import CyclicView
from .declarations import Flag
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
        KilledGraphView(),
        PrunedGraphView(),
        CoalescentView(),
    )
}


def view_options() -> dict[str, Option[Any]]:
    """The options that any view has, by name."""
    return {option.name: option for view in VIEWS.values() for option in view.options}


def view_flags() -> dict[str, Flag]:
    return {flag.name: flag for view in VIEWS.values() for flag in view.flags}


def view_with(option: Option[Any]) -> View:
    return next(view for view in VIEWS.values() if option in view.options)


def view_of_targets() -> View:
    return next(view for view in VIEWS.values() if view.shows_targets)
