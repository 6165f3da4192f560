"""What happens in a run: its event log, and what is read from that."""

from .arrows import KIND_CODES, KINDS, MAX_TIME, MERGED, NEUTRAL, SELECTIVE, Arrow, Arrows
from .history import History
from .log import EventLog
from .reading import Reading, SelectiveTest, descent_history, read_arrows, state_history
from .roles import DEFINING, LOST, NO_ROLE, REGAINED, ROLE_NAMES, WITHIN, Roles

__all__ = [
    "DEFINING",
    "KINDS",
    "KIND_CODES",
    "LOST",
    "MAX_TIME",
    "MERGED",
    "NEUTRAL",
    "NO_ROLE",
    "REGAINED",
    "ROLE_NAMES",
    "SELECTIVE",
    "WITHIN",
    "Arrow",
    "Arrows",
    "EventLog",
    "History",
    "Reading",
    "Roles",
    "SelectiveTest",
    "descent_history",
    "read_arrows",
    "state_history",
]
