"""Tree sequences, for tskit."""

from typing import BinaryIO

from moran_engine import Realisation
from moran_engine.files import write_tree_sequence
from moran_engine.lineages import Genealogy

from ..settings import Settings
from .base import TreeFormat


class TreeSequence(TreeFormat):
    title = "tskit tree sequence"
    suffixes = (".trees",)

    def write(self, run: Realisation, tree: Genealogy, file: BinaryIO, settings: Settings) -> None:
        write_tree_sequence(run, tree, file)
