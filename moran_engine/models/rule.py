"""A model's rule: how it reads arrows, and how to say so."""

from collections.abc import Callable
from dataclasses import dataclass

from ..compiled import kernel
from ..events import SelectiveTest


@dataclass(frozen=True)
class Rule:
    """Neutral arrows always act, and `selective_acts` says which selective ones do.

    `condition` says the same in words, to follow "acts if". `why_used` and `why_unused` get the
    labels or types at one arrow's tail and head, and give the words that follow "because".
    """

    selective_acts: SelectiveTest
    condition: str
    why_used: Callable[[int | str, int | str], str]
    why_unused: Callable[[int | str, int | str], str]
    turns_neutral_arrows: bool = False


@kernel
def tail_is_fitter(tail_state: int, head_state: int) -> bool:
    return tail_state < head_state
