"""What happens in a run: its event log, and what is read from that."""

from .arrows import (
    BENEFICIAL,
    DELETERIOUS,
    KIND_CODES,
    KINDS,
    MARK_KINDS,
    MAX_TIME,
    MERGED,
    NEUTRAL,
    NEW_ALLELE,
    SELECTIVE,
    Arrow,
    Arrows,
    Mark,
)
from .history import History
from .log import EventLog
from .reading import (
    A,
    B,
    Reading,
    SelectiveTest,
    descent_history,
    read_alleles,
    read_arrows,
    state_history,
)
from .roles import DEFINING, LOST, NO_ROLE, REGAINED, ROLE_NAMES, WITHIN, Roles

__all__ = [
    "BENEFICIAL",
    "DEFINING",
    "DELETERIOUS",
    "KINDS",
    "KIND_CODES",
    "LOST",
    "MARK_KINDS",
    "MAX_TIME",
    "MERGED",
    "NEUTRAL",
    "NEW_ALLELE",
    "NO_ROLE",
    "REGAINED",
    "ROLE_NAMES",
    "SELECTIVE",
    "WITHIN",
    "A",
    "Arrow",
    "Arrows",
    "B",
    "EventLog",
    "History",
    "Mark",
    "Reading",
    "Roles",
    "SelectiveTest",
    "descent_history",
    "read_alleles",
    "read_arrows",
    "state_history",
]
