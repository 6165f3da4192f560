"""How a run is being looked at: all that a saved file restores."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any, Generic, NamedTuple, TypeVar, cast

from moran_engine import Realisation
from moran_engine.checks import MAX_REALISATION_SIZE

from .details import Detail


class Cursor(NamedTuple):
    """`moment` counts the arrows passed, with a fraction; one more than all of them is the end.

    `stage` is the step of the construction, or 1 once the selection graph has turned to flow down.
    """

    moment: float = 0.0
    stage: float = 0.0


END = Cursor(float("inf"), float("inf"))


POSITION_SCHEMA = {"type": "integer", "minimum": 1, "maximum": MAX_REALISATION_SIZE}
POSITIONS_SCHEMA = {
    "type": "array",
    "maxItems": MAX_REALISATION_SIZE,
    "items": POSITION_SCHEMA,
    "uniqueItems": True,
}
_Value = TypeVar("_Value")


class Lasts(Enum):
    """How long the value of an option is kept."""

    ALWAYS = "always"
    FOR_THE_RUN = "until a new run starts"
    FOR_THE_ARROWS = "until the arrows change"


@dataclass(frozen=True, eq=False)
class Option(Generic[_Value]):
    """A setting that belongs to one view or a few. It is saved under its `name`.

    `schema` is the JSON Schema of the saved value, in which a tuple is a list. `fit` gives the
    nearest value that a run allows. Esc clears an option that is a `selection`.
    """

    name: str
    default: _Value
    schema: dict[str, Any]
    fit: Callable[[_Value, Realisation], _Value] = lambda value, _run: value
    lasts: Lasts = Lasts.ALWAYS
    selection: bool = False


@dataclass(frozen=True)
class ViewOptions:
    """The view, by name, and the settings that all views share. docs/files.md explains each.

    `own` holds those of the views' own options that differ from their defaults. Only a lesson
    sets `hidden`, and `event_names`, which replace the events' numbers. Neither is saved.
    """

    name: str = "plain"
    even: bool = True
    unused: bool = False
    merged: bool = False
    marks: bool = True
    gather: bool = True
    no_spoilers: bool = False
    ahead: bool = False
    time_right: bool = False
    k: int = 3
    footnotes: tuple[tuple[int, str], ...] = ()
    own: tuple[tuple[Option[Any], Any], ...] = ()
    hidden: frozenset[Detail] = frozenset()
    event_names: tuple[str, ...] = ()

    def __getitem__(self, option: Option[_Value]) -> _Value:
        for known, value in self.own:
            if known is option:
                return cast(_Value, value)
        return option.default

    def _with_own(self, values: dict[Option[Any], Any]) -> "ViewOptions":
        changed = [(option, value) for option, value in values.items() if value != option.default]
        return replace(self, own=tuple(sorted(changed, key=lambda pair: pair[0].name)))

    def with_value(self, option: Option[_Value], value: _Value) -> "ViewOptions":
        return self._with_own(dict(self.own) | {option: value})

    def _without(self, dropped: Callable[[Option[Any]], bool]) -> "ViewOptions":
        return self._with_own({option: value for option, value in self.own if not dropped(option)})

    def fitted(self, run: Realisation) -> "ViewOptions":
        """These options without whatever the run is too small for."""
        options = self._with_own({option: option.fit(value, run) for option, value in self.own})
        footnotes = tuple(note for note in self.footnotes if note[0] <= len(run.events))
        # Without selection there are no two kinds to merge.
        merged = self.merged and not run.model.has_alleles
        return replace(options, k=min(self.k, run.size), footnotes=footnotes, merged=merged)

    def for_other_arrows(self) -> "ViewOptions":
        """These options without whatever points at particular arrows."""
        options = self._without(lambda option: option.lasts is Lasts.FOR_THE_ARROWS)
        return replace(options, footnotes=())

    def for_new_run(self) -> "ViewOptions":
        return self.for_other_arrows()._without(lambda option: option.lasts is Lasts.FOR_THE_RUN)

    def without_selections(self) -> "ViewOptions":
        return self._without(lambda option: option.selection)


DEFAULT_VIEW = ViewOptions.name
# The switches among the shared settings.
LAYERS = ("even", "unused", "merged", "marks", "gather", "no_spoilers", "ahead", "time_right")


def usual_k(size: int) -> int:
    """How many lines are A when nobody has said."""
    return max(1, round(3 * size / 8))
