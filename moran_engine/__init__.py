"""The Moran model with selection, as a field of arrows. Importing this loads no Qt.

The names below are the public interface. The modules behind them are not part of it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import MoranError, MoranWarning
from .version import __version__

if TYPE_CHECKING:
    from .arguments import reflect, shift
    from .events import Arrow, Arrows
    from .files import load, save
    from .laws import AlleleLaws, DiffusionLimit, ExactLaws, MutationLaws
    from .lineages import ancestry, genealogy, haplotypes, killed_lines, pruned_levels
    from .models import Alleles, Labelled, Lookdown, Reduced, TwoType
    from .realisation import Realisation
    from .simulation import Interrupted, Tally, construct, sample, simulate

__all__ = [
    "AlleleLaws",
    "Alleles",
    "Arrow",
    "Arrows",
    "DiffusionLimit",
    "ExactLaws",
    "Interrupted",
    "Labelled",
    "Lookdown",
    "MoranError",
    "MoranWarning",
    "MutationLaws",
    "Realisation",
    "Reduced",
    "Tally",
    "TwoType",
    "__version__",
    "ancestry",
    "construct",
    "genealogy",
    "haplotypes",
    "killed_lines",
    "load",
    "pruned_levels",
    "reflect",
    "sample",
    "save",
    "shift",
    "simulate",
]

# Each is loaded when it is first used, so that `moran --help` needn't wait for numpy.
_PACKAGES = {
    "arguments": ("reflect", "shift"),
    "events": ("Arrow", "Arrows"),
    "files": ("load", "save"),
    "laws": ("AlleleLaws", "DiffusionLimit", "ExactLaws", "MutationLaws"),
    "lineages": ("ancestry", "genealogy", "haplotypes", "killed_lines", "pruned_levels"),
    "models": ("Alleles", "Labelled", "Lookdown", "Reduced", "TwoType"),
    "realisation": ("Realisation",),
    "simulation": ("Interrupted", "Tally", "construct", "sample", "simulate"),
}


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for package, names in _PACKAGES.items():
            if name in names:
                globals()[name] = getattr(import_module(f".{package}", __name__), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
