"""The sites at which a sample of the alleles model varies, and who carries each mutation."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..compiled import Array, frozen
from ..errors import MoranError
from ..events import NEW_ALLELE
from ..realisation import Realisation
from .trees import Genealogy, genealogy


@dataclass(frozen=True, eq=False)
class Haplotypes:
    """The mutations that some, but not all, of a sample carry. Each is a site, the oldest first.

    Attributes:
        sample: The sampled positions, rising.
        alleles: For each site, the number of the allele that its mutation made.
        events: For each site, the index of its mark among the run's `events`.
    """

    tree: Genealogy
    nodes: Array
    events: Array
    alleles: Array

    @classmethod
    def of(cls, run: Realisation, tree: Genealogy) -> "Haplotypes":
        above_all = tree.roots[0] if tree.common_ancestor else None
        marks = [mark for mark in reversed(tree.marks) if mark[0] != above_all]
        nodes, events = np.array(marks, np.int64).reshape(-1, 2).T
        alleles = np.flatnonzero(run.events.kind == NEW_ALLELE).searchsorted(events) + 1
        return cls(tree, frozen(nodes), frozen(events), frozen(alleles))

    @cached_property
    def sample(self) -> tuple[int, ...]:
        return tuple(node.position for node in self.tree.nodes if not node.children)

    @cached_property
    def carrier_counts(self) -> Array:
        """For each site, how many of the sample carry its mutation."""
        leaves: list[int] = []
        for node in self.tree.nodes:
            leaves.append(sum(leaves[child] for child in node.children) or 1)
        return frozen(np.array(leaves)[self.nodes])

    @property
    def spectrum(self) -> Array:
        """How many mutations just i of the n sampled carry, for i = 1..n-1."""
        return frozen(np.bincount(self.carrier_counts, minlength=len(self.sample))[1:])

    @property
    def table(self) -> Array:
        """A row for each of the sample and a column for each site: 1 where it has the mutation."""
        table = np.zeros((len(self.sample), len(self.nodes)), np.int8)
        for node in np.unique(self.nodes).tolist():
            table[np.ix_(self.tree.leaves_under(node), self.nodes == node)] = 1
        return frozen(table)


def haplotypes(run: Realisation, sample: int | Iterable[int] | None = None) -> Haplotypes:
    """What sequencing a sample would show, at the bottom of a run of the alleles model.

    Args:
        run: The run.
        sample: One position or several, from 1 to N; all of them unless given.

    Returns:
        The sites, with their `table` of haplotypes and their `spectrum`.

    Example:
        >>> rows = [(0, 1, 2, "neutral"), (1, 2, 2, "mutation"), (2, 2, 3, "neutral")]
        >>> haplotypes(Realisation(Alleles(3, 0.5), rows)).table.tolist()
        [[0], [1], [1]]
    """
    tree = genealogy(run, sample)
    if not run.model.has_alleles:
        raise MoranError(f"Haplotypes need the alleles model, not the {run.model.name} model.")
    return Haplotypes.of(run, tree)
