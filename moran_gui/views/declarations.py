"""What a view declares besides its picture: controls, commands, flags, and what they change.

All of it is plain Python. The window and the command line make widgets, menus and flags of it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from moran_engine import Realisation
from moran_engine.models import Model
from moran_engine.origin import Condition

from ..diagram.options import Cursor, Option, ViewOptions
from ..diagram.request import PictureRequest

# σ or θ, where a model has to be chosen for the user.
USUAL_STRENGTH = 2.0


class Group(Enum):
    """The menus that the views are sorted into."""

    FORWARDS = "Forwards"
    SYMMETRIES = "Symmetries"
    BACKWARDS = "Backwards"


class Situation(NamedTuple):
    """What is on show when the user acts. `unused_run` is a run number that is not yet taken."""

    request: PictureRequest
    editing: bool = False
    seed: int = 0
    unused_run: int = 0
    playing: bool = False


class Playing(Enum):
    """What a change does to playback."""

    GOES_ON = "goes on"
    PAUSES = "pauses"
    RESTARTS = "restarts"


@dataclass(frozen=True)
class Change:
    """What a click, a control or a command asks of the window. What is None stays as it is.

    `model` reads the same arrows in another model. `condition` asks for a new run, and
    `run_number` picks one of the seed, in the `model` if there is one.
    """

    options: ViewOptions | None = None
    cursor: Cursor | None = None
    playing: Playing = Playing.GOES_ON
    model: Model | None = None
    condition: Condition | None = None
    short_run: bool = False
    run_number: int | None = None
    takes_run_number: bool = False
    replays_animation: bool = False
    notice: str = ""


def _always(_request: PictureRequest) -> bool:
    return True


@dataclass(frozen=True)
class Slider:
    """A slider over whole numbers from 0, labelled with its `symbol` and value."""

    name: str
    symbol: str
    read: Callable[[ViewOptions], int]
    write: Callable[[ViewOptions, int], ViewOptions]
    largest: Callable[[PictureRequest], int] = lambda request: request.run.size
    shown: Callable[[PictureRequest], bool] = _always

    @classmethod
    def of(cls, option: Option[int], name: str, symbol: str) -> "Slider":
        """A slider from 0 to N for one of the view's own options."""
        return cls(
            name,
            symbol,
            lambda options: options[option],
            lambda options, value: options.with_value(option, value),
        )


@dataclass(frozen=True)
class TextField:
    """A labelled field. `write` may raise `MoranError`."""

    name: str
    label: str
    read: Callable[[PictureRequest], str]
    write: Callable[[PictureRequest, str], Change]
    shown: Callable[[PictureRequest], bool] = _always


@dataclass(frozen=True)
class Button:
    """A button for one of the view's commands, or for any action of the window, by its name."""

    action: str
    shown: Callable[[PictureRequest], bool] = _always


Control = Slider | TextField | Button


@dataclass(frozen=True)
class Command:
    """An entry of the View menu, which first switches to its view.

    One that can be `checked` stands among the layers. `short` is the text of its button.
    """

    name: str
    title: str
    run: Callable[[Situation], Change]
    keys: tuple[str, ...] = ()
    icon: str = ""
    short: str = ""
    checked: Callable[[PictureRequest], bool] | None = None


@dataclass(frozen=True)
class Flag:
    """A flag of `moran export`. `apply` gets its text, and may raise `MoranError`."""

    name: str
    metavar: str
    help: str
    apply: Callable[[ViewOptions, str, Realisation], ViewOptions]

    @property
    def keyword(self) -> str:
        return self.name.removeprefix("--").replace("-", "_")


class Tick(NamedTuple):
    """One frame of a view's animation, in seconds. `slide` is what the frame before showed."""

    slide: float | None
    since_start: float
    since_last_frame: float
    reduced_motion: bool


class Slide(NamedTuple):
    """How far a view's animation has come, for `PictureRequest.slide`, and whether it goes on."""

    value: float | None = None
    moving: bool = False
