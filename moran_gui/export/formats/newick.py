"""Newick trees."""

from typing import BinaryIO

from moran_engine import Realisation
from moran_engine.lineages import Genealogy

from ..settings import Settings
from .base import TreeFormat


class Newick(TreeFormat):
    title = "Newick"
    suffixes = (".nwk", ".newick")
    reads = frozenset({"one_tree"})

    def write(self, run: Realisation, tree: Genealogy, file: BinaryIO, settings: Settings) -> None:
        file.write(tree.newick(settings.one_tree).encode())
