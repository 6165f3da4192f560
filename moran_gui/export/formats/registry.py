"""The formats, by their usual suffix. The dialog and the command offer whatever is listed here."""

from collections.abc import Iterable
from pathlib import Path

from moran_engine import MoranError

from .base import Format
from .gif import Gif
from .html import Html
from .mp4 import Mp4
from .newick import Newick
from .pdf import Pdf
from .png import Png
from .powerpoint import PowerPoint
from .run_file import RunFile
from .svg import Svg
from .table import Csv, Tsv
from .tikz import Tikz
from .tree_sequence import TreeSequence

FORMATS: dict[str, Format] = {
    one.suffixes[0]: one
    for one in (
        Pdf(),
        Svg(),
        Png(),
        Tikz(),
        PowerPoint(),
        Gif(),
        Mp4(),
        Html(),
        Csv(),
        Tsv(),
        RunFile(),
        Newick(),
        TreeSequence(),
    )
}


def format_of(path: Path, among: Iterable[Format] | None = None) -> Format:
    """The format that a file's name asks for."""
    formats = FORMATS.values() if among is None else among
    by_suffix = {suffix: one for one in formats for suffix in one.suffixes}
    if path.suffix.lower() not in by_suffix:
        raise MoranError(
            f"Can't tell the format of {path.name}: end it in one of {', '.join(by_suffix)}."
        )
    return by_suffix[path.suffix.lower()]


def chart_formats() -> list[Format]:
    return [one for one in FORMATS.values() if one.takes_charts]


def file_filter(*formats: Format) -> str:
    """The formats as a file dialog lists them."""
    return ";;".join(f"{one.title} (*{one.suffixes[0]})" for one in formats)
