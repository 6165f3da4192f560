"""Tracing individuals through a run: lineages, selection graphs and trees."""

from .long_graph import LongGraph
from .long_pruned_graphs import events_per_graph, level_counts
from .pedigree import Pedigree
from .pruning import (
    CUTS,
    KILLS,
    PRUNES,
    SPARED,
    KilledGraph,
    PrunedGraph,
    killed_graph_after,
    killed_lines,
    pruned_graph_after,
    pruned_levels,
)
from .sites import Haplotypes, haplotypes
from .tracing import (
    BRANCHES,
    COLLIDES,
    MERGES,
    MOVES,
    Trace,
    ancestry,
    checked_sample,
    descendants,
    lineages,
    marks_on,
    selection_graph,
)
from .trees import Genealogy, Node, genealogy, genealogy_after
from .untangling import UntangledGraph

__all__ = [
    "BRANCHES",
    "COLLIDES",
    "CUTS",
    "KILLS",
    "MERGES",
    "MOVES",
    "PRUNES",
    "SPARED",
    "Genealogy",
    "Haplotypes",
    "KilledGraph",
    "LongGraph",
    "Node",
    "Pedigree",
    "PrunedGraph",
    "Trace",
    "UntangledGraph",
    "ancestry",
    "checked_sample",
    "descendants",
    "events_per_graph",
    "genealogy",
    "genealogy_after",
    "haplotypes",
    "killed_graph_after",
    "killed_lines",
    "level_counts",
    "lineages",
    "marks_on",
    "pruned_graph_after",
    "pruned_levels",
    "selection_graph",
]
