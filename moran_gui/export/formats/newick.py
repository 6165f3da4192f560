"""Newick trees."""

from typing import BinaryIO

from moran_engine import Realisation
from moran_engine.lineages import Genealogy

from .base import TreeFormat


class Newick(TreeFormat):
    title = "Newick"
    suffixes = (".nwk", ".newick")

    def write(self, run: Realisation, tree: Genealogy, file: BinaryIO) -> None:
        file.write(tree.newick().encode())
