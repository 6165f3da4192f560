"""The run on show, and the file and the texts that go with it."""

from dataclasses import dataclass, field
from pathlib import Path

from moran_engine import Arrows, Realisation
from moran_engine.models import Model
from moran_engine.origin import Made

from ...diagram.request import RunCache
from .observable import Event, Observable


@dataclass(frozen=True, eq=False)
class _SavedWork:
    arrows: Arrows
    texts: tuple[str, str]


@dataclass(eq=False)
class DocumentState(Observable):
    """`model` and `seed` are those asked for, which a large run takes a moment to catch up with."""

    cache: RunCache
    model: Model
    seed: int
    next_run: int = 0
    busy: bool = False
    # Only a fresh, ordinary run may enter the tally of runs watched.
    countable: bool = False
    title: str = ""
    notes: str = ""
    path: Path | None = None
    saved: _SavedWork | None = None
    replaced: Event[[]] = field(default_factory=Event)

    @property
    def run(self) -> Realisation:
        return self.cache.run

    @property
    def unsaved(self) -> bool:
        """Whether there is work that no seed or file could bring back."""
        run, saved = self.run, self.saved
        if saved is None or (self.title, self.notes) != saved.texts:
            return True
        return run.origin.how == Made.EDITED and run.field_events is not saved.arrows

    def mark_saved(self) -> None:
        self.saved = _SavedWork(self.run.field_events, (self.title, self.notes))

    def mark_unsaved(self) -> None:
        self.saved = None

    def take_run_number(self) -> int:
        self.next_run += 1
        return self.next_run - 1
