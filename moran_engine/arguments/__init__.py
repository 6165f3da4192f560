"""The arguments of Kluth and Baake, carried out on a run: reflection and the cyclic shift."""

from .ledger import Ledger, Transformation
from .transforms import checked_shift, reflect, shift

__all__ = ["Ledger", "Transformation", "checked_shift", "reflect", "shift"]
