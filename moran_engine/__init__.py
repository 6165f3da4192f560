"""The Moran model with selection, as a field of arrows. Importing this loads no Qt.

The names below are the public interface. The modules behind them are not part of it.
"""

from .arguments import reflect, shift
from .errors import MoranError, MoranWarning
from .events import Arrow, Arrows
from .files import load, save
from .laws import DiffusionLimit, ExactLaws
from .lineages import ancestry, genealogy
from .models import Labelled, Lookdown, Reduced, TwoType
from .realisation import Realisation
from .simulation import Interrupted, Tally, construct, sample, simulate
from .version import __version__

__all__ = [
    "Arrow",
    "Arrows",
    "DiffusionLimit",
    "ExactLaws",
    "Interrupted",
    "Labelled",
    "Lookdown",
    "MoranError",
    "MoranWarning",
    "Realisation",
    "Reduced",
    "Tally",
    "TwoType",
    "__version__",
    "ancestry",
    "construct",
    "genealogy",
    "load",
    "reflect",
    "sample",
    "save",
    "shift",
    "simulate",
]
