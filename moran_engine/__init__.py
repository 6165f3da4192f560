"""The Moran model with selection, as a field of arrows. Importing this loads no Qt.

The names below are the public interface. The modules behind them are not part of it.
"""

from .arrows import Arrow, Arrows
from .batch import Interrupted, sample
from .checks import MoranError, MoranWarning
from .construction import construct
from .diffusion import DiffusionLimit
from .files import load, save
from .models import Labelled, Lookdown, Reduced, TwoType
from .realisation import Realisation
from .simulation import simulate
from .tally import Tally
from .theory import ExactLaws
from .tracing import ancestry
from .transforms import reflect, shift
from .trees import genealogy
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
