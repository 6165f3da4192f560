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
    def note(self) -> str:
        """What had no room."""
        omitted = self.omitted
        if Extra.LEDGER in omitted:
            omitted -= {Extra.LEDGER_ROWS}
        names = [extra.value for extra in Extra if extra in omitted]
        return f"Left out for lack of room: {', '.join(names)}." if names else ""
