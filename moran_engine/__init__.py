"""The Moran model with selection, as a field of arrows. Importing this loads no Qt.

The names below are the public interface. The modules behind them are not part of it.
"""

from .arguments.transforms import reflect, shift
from .checks import MoranError, MoranWarning
from .events import Arrow, Arrows
from .files import load, save
from .laws.diffusion import DiffusionLimit
from .laws.exact import ExactLaws
from .lineages.tracing import ancestry
from .lineages.trees import genealogy
from .models.catalogue import Labelled, Lookdown, Reduced, TwoType
from .realisation import Realisation
from .simulation.batch import Interrupted, sample
from .simulation.construction import construct
from .simulation.single import simulate
from .simulation.tally import Tally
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
