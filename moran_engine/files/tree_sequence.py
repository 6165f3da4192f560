"""A genealogy as a tskit tree sequence."""

import json
import math
import platform
from collections.abc import Iterator
from typing import Any, BinaryIO

from ..errors import missing_extra
from ..events import BENEFICIAL
from ..lineages import Genealogy, Haplotypes, Node
from ..realisation import Realisation
from ..version import __version__
from .document import run_fields


def _founder_of(run: Realisation, node: Node) -> int:
    return int(run.descent.state(node.count)[node.position - 1])


def _add_site(
    tables: Any, run: Realisation, tree: Genealogy, founders: list[int], ages: list[float]
) -> None:
    """The type as one site, with a mutation for each mark on the tree that is not silent.

    A site has one ancestral state, so a founder of the other type gets a mutation at the top.
    """
    types = [str(run.state_on(founder, 0)) for founder in founders]
    tables.sites.add_row(0, types[0])
    for number, held in enumerate(types):
        if held != types[0]:
            top = len(tree.nodes) + number
            tables.mutations.add_row(0, top, held, time=ages[top])
    marks = [(node, index) for node, index in reversed(tree.marks) if run.acts[index]]
    for (node, index), age in zip(marks, _mark_ages(tables, run, tree, marks, ages), strict=True):
        held = "A" if run.events.kind[index] == BENEFICIAL else "B"
        tables.mutations.add_row(0, node, held, time=age)


def _mark_ages(
    tables: Any, run: Realisation, tree: Genealogy, marks: list[tuple[int, int]], ages: list[float]
) -> Iterator[float]:
    """Each kept within its branch, whose ends may have been nudged."""
    parents = dict(zip(tables.edges.child.tolist(), tables.edges.parent.tolist(), strict=True))
    for node, index in marks:
        age = tree.nodes[0].time - float(run.events.time[index])
        if node in parents:
            age = min(age, math.nextafter(ages[parents[node]], 0))
        yield max(age, ages[node])


def _add_allele_sites(tables: Any, run: Realisation, sites: Haplotypes, ages: list[float]) -> None:
    """Site j lies at position j, and goes from 0 to 1."""
    marks = list(zip(sites.nodes.tolist(), sites.events.tolist(), strict=True))
    times = _mark_ages(tables, run, sites.tree, marks, ages)
    for (node, _), allele, age in zip(marks, sites.alleles.tolist(), times, strict=True):
        site = tables.sites.add_row(len(tables.sites), "0")
        tables.mutations.add_row(site, node, "1", time=age, metadata={"allele": allele})


def write_tree_sequence(run: Realisation, tree: Genealogy, file: BinaryIO) -> None:
    """Node times count backwards from the sample, in the model's time."""
    try:
        import tskit
    except ImportError:
        raise missing_extra("trees", "A .trees file") from None
    sites = Haplotypes.of(run, tree) if run.model.has_alleles else None
    tables = tskit.TableCollection(sequence_length=max(1, len(sites.nodes) if sites else 1))
    tables.time_units = "Moran time"
    tables.nodes.metadata_schema = tskit.MetadataSchema.permissive_json()
    state_name = run.model.states.value
    ages: list[float] = []
    sampled_at = tree.nodes[0].time

    def add(time: float, position: int, state: int | str, children: tuple[int, ...]) -> None:
        # tskit wants each parent strictly older, but the last arrow falls at the sample's time.
        least = max((ages[child] + 4 * math.ulp(1 + ages[child]) for child in children), default=0)
        ages.append(max(sampled_at - time, least))
        parent = tables.nodes.add_row(
            flags=0 if children else tskit.NODE_IS_SAMPLE,
            time=ages[-1],
            metadata={"position": position, state_name: state},
        )
        for child in children:
            tables.edges.add_row(0, tables.sequence_length, parent, child)

    for node in tree.nodes:
        add(node.time, node.position, node.state, node.children)
    founders = [_founder_of(run, tree.nodes[root]) for root in tree.roots]
    if tree.common_ancestor is None:
        for root, founder in zip(tree.roots, founders, strict=True):
            add(0.0, founder, run.state_on(founder, 0), (root,))
    if sites:
        tables.mutations.metadata_schema = tskit.MetadataSchema.permissive_json()
        _add_allele_sites(tables, run, sites, ages)
    elif run.model.mutates:
        _add_site(tables, run, tree, founders, ages)
    record = {
        "schema_version": "1.0.0",
        "software": {"name": "moran-animator", "version": __version__},
        "parameters": run_fields(run),
        "environment": {"os": {"system": platform.system()}},
    }
    tables.provenances.add_row(json.dumps(record))
    tables.sort()
    tables.build_index()
    tables.compute_mutation_parents()
    tables.tree_sequence().dump(file)
