"""Tracing individuals through a run: lineages, selection graphs and trees."""

from .long_graph import LongGraph
from .pedigree import Pedigree
from .tracing import (
    BRANCHES,
    MERGES,
    MOVES,
    Trace,
    ancestry,
    checked_sample,
    descendants,
    lineages,
    selection_graph,
)
from .trees import Genealogy, genealogy, genealogy_after
from .untangling import UntangledGraph

__all__ = [
    "BRANCHES",
    "MERGES",
    "MOVES",
    "Genealogy",
    "LongGraph",
    "Pedigree",
    "Trace",
    "UntangledGraph",
    "ancestry",
    "checked_sample",
    "descendants",
    "genealogy",
    "genealogy_after",
    "lineages",
    "selection_graph",
]
