"""A run or a chart as it is to be written: one picture, or one for each step."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..diagram.page import Extra
from ..scene.shapes import Scene


@dataclass(frozen=True)
class Pages:
    """Scenes of one size, made on demand, each with a sentence in markup."""

    count: int
    scene: Callable[[int], Scene]
    sentence: Callable[[int], str] = lambda _page: ""
    omitted: frozenset[Extra] = frozenset()

    @classmethod
    def of(cls, scene: Scene, omitted: frozenset[Extra] = frozenset()) -> "Pages":
        return cls(1, lambda _page: scene, omitted=omitted)

    def __iter__(self) -> Iterator[Scene]:
        return map(self.scene, range(self.count))

    @property
    def last(self) -> Scene:
        return self.scene(self.count - 1)

    @property
    def losses(self) -> frozenset[Extra]:
        """Without its rows, the ledger only says the same more briefly."""
        return self.omitted - {Extra.LEDGER_ROWS}

    @property
    def note(self) -> str:
        """What had no room."""
        names = [extra.value for extra in Extra if extra in self.losses]
        notes = [f"Left out for lack of room: {', '.join(names)}."] if names else []
        if Extra.LEDGER_ROWS in self.omitted and Extra.LEDGER not in self.omitted:
            notes.append("The ledger is written in one line.")
        return " ".join(notes)
