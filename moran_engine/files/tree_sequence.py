"""A genealogy as a tskit tree sequence."""

import json
import math
import platform
from typing import BinaryIO

from ..errors import missing_extra
from ..lineages import Genealogy
from ..realisation import Realisation
from ..version import __version__
from .document import run_fields


def write_tree_sequence(run: Realisation, tree: Genealogy, file: BinaryIO) -> None:
    """Node times count backwards from the sample, in the model's time."""
    try:
        import tskit
    except ImportError:
        raise missing_extra("trees", "A .trees file") from None
    tables = tskit.TableCollection(sequence_length=1)
    tables.time_units = "Moran time"
    tables.nodes.metadata_schema = tskit.MetadataSchema.permissive_json()
    state_name = run.model.states.value
    ages: list[float] = []

    def add(time: float, position: int, state: int | str, children: tuple[int, ...]) -> None:
        # tskit wants each parent strictly older, but the last arrow falls at the sample's time.
        least = max((ages[child] + 4 * math.ulp(1 + ages[child]) for child in children), default=0)
        ages.append(max(tree.nodes[0].time - time, least))
        parent = tables.nodes.add_row(
            flags=0 if children else tskit.NODE_IS_SAMPLE,
            time=ages[-1],
            metadata={"position": position, state_name: state},
        )
        for child in children:
            tables.edges.add_row(0, 1, parent, child)

    for node in tree.nodes:
        add(node.time, node.position, node.state, node.children)
    if tree.common_ancestor is None:
        for root in tree.roots:
            node = tree.nodes[root]
            add(0.0, int(run.descent.state(node.count)[node.position - 1]), node.state, (root,))
    record = {
        "schema_version": "1.0.0",
        "software": {"name": "moran-animator", "version": __version__},
        "parameters": run_fields(run),
        "environment": {"os": {"system": platform.system()}},
    }
    tables.provenances.add_row(json.dumps(record))
    tables.sort()
    tables.tree_sequence().dump(file)
