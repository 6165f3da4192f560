"""How a run is being looked at: all that a saved file restores."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, fields, replace
from enum import Enum
from typing import Any, Generic, NamedTuple, TypeVar

from moran_engine import Realisation
from moran_engine.checks import MAX_REALISATION_SIZE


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
    """The view, by name, and its settings. docs/files.md explains each."""

    name: str = "plain"
    even: bool = True
    unused: bool = False
    merged: bool = False
    marks: bool = True
    gather: bool = True
    no_spoilers: bool = False
    split: bool = False
    k: int = 3
    shift: int = 1
    draws: tuple[int, ...] = ()
    sample: tuple[int, ...] = ()
    sample_after: int | None = None
    individual: tuple[int, int] | None = None
    footnotes: tuple[tuple[int, str], ...] = ()

    def __getitem__(self, option: Option[_Value]) -> _Value:
        return getattr(self, option.name)  # type: ignore[no-any-return]

    def with_value(self, option: Option[_Value], value: _Value) -> "ViewOptions":
        return replace(self, **{option.name: value})  # type: ignore[arg-type]

    def fitted(self, run: Realisation) -> "ViewOptions":
        """These options without whatever the run is too small for."""
        size, count = run.size, len(run.arrows)
        individual, after = self.individual, self.sample_after
        return replace(
            self,
            k=min(self.k, size),
            shift=min(self.shift, size),
            draws=self.draws if all(draw <= size for draw in self.draws) else (),
            sample=tuple(position for position in self.sample if position <= size),
            sample_after=after if after is not None and after < count else None,
            individual=individual
            if individual and individual[0] <= size and individual[1] <= count
            else None,
            footnotes=tuple(note for note in self.footnotes if note[0] <= count),
        )

    def for_other_arrows(self) -> "ViewOptions":
        """These options without whatever points at particular arrows."""
        return replace(self, sample_after=None, individual=None, footnotes=())


def usual_k(size: int) -> int:
    """How many lines are A when nobody has said."""
    return max(1, round(3 * size / 8))


def _nested(value: Any, sequence: type) -> Any:
    if isinstance(value, list | tuple):
        return sequence(_nested(item, sequence) for item in value)
    return int(value) if isinstance(value, float) else value


def view_fields(options: ViewOptions, cursor: Cursor) -> dict[str, Any]:
    """What a file stores. Only the name, k and what differs from the defaults is written."""
    defaults = asdict(ViewOptions())
    changed = {name: value for name, value in asdict(options).items() if value != defaults[name]}
    stored = {"name": options.name, "k": options.k}
    stored |= {key: _nested(value, list) for key, value in changed.items()}
    if cursor != END:
        stored["moment"] = cursor.moment
        stored |= {"stage": cursor.stage} if cursor.stage else {}
    return stored


def view_from(stored: dict[str, Any], run: Realisation) -> tuple[ViewOptions, Cursor | None]:
    """The reverse of `view_fields`, for fields that the schema has passed."""
    stored = {"k": usual_k(run.size) if run.types is None else run.types.count("A")} | stored
    names = {field.name for field in fields(ViewOptions)} & stored.keys()
    options = ViewOptions(**{name: _nested(stored[name], tuple) for name in names})
    placed = "moment" in stored or "stage" in stored
    return options, Cursor(stored.get("moment", 0.0), stored.get("stage", 0.0)) if placed else None


def unfitting_fields(
    stored: dict[str, Any], options: ViewOptions, run: Realisation
) -> Iterator[str]:
    """A warning for each field of a saved view that points beyond the run."""
    fitted, count = options.fitted(run), len(run.arrows)
    names = [field.name for field in fields(options) if field.name in stored]
    beyond = [name for name in names if getattr(fitted, name) != getattr(options, name)]
    if options.sample_after == count:
        beyond.remove("sample_after")
    if stored.get("moment", 0) > count + 1:
        beyond.append("moment")
    for name in beyond:
        yield f"Field view.{name} points beyond N = {run.size} or the run's {count:,} arrows."
