"""The keywords of `draw` and `chart`: the flags of `moran export`, with their types."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict, get_type_hints

from moran_engine import MoranError
from moran_engine.checks import MAX_RUNS, of_type, real_number, truth_value, whole_number
from moran_engine.errors import quoted

from ..views import view_flags


class PageKeywords(TypedDict, total=False):
    """Lengths are in cm, and times in seconds."""

    title: str
    style: Literal["paper", "colour", "slides", "dark"]
    size: Literal["column", "page", "slide", "wide-slide", "whole-slide"]
    width: float
    height: float
    legend: bool
    caption: bool
    parameters: bool
    dpi: float
    pixels: int
    transparent: bool
    standalone: bool
    seconds: float
    film_size: tuple[int, int]
    end_pause: float
    once: bool


class DrawKeywords(PageKeywords, total=False):
    """`start` is the flag --from. It and `until` are times of the run."""

    view: str
    time: Literal["down", "right"]
    even: bool
    unused: bool
    merged: bool
    marks: bool
    k: int
    shift: int
    of: Sequence[int] | int
    draws: Sequence[int]
    layout: Literal["tangled", "untangled"]
    extent: Literal["whole", "visible", "moment"]
    start: float
    until: float
    one_tree: bool
    steps: bool
    step_by: Literal["arrows", "events"]


class ChartKeywords(PageKeywords, total=False):
    runs: int
    log: bool
    this_run: bool
    verdict: bool
    plot: int
    sliders: Mapping[str, int]


SETTING_OF = {"size": "page_size", "width": "width_cm", "height": "height_cm"}


def as_typed(value: object) -> str:
    """A view's own option as it would follow its flag."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(str, value))
    return str(value)


def _checked(name: str, value: object, kind: object) -> object:
    if kind is bool:
        return truth_value(value, name)
    if kind is float:
        return real_number(value, name)
    if kind is int:
        return whole_number(value, name, 0, MAX_RUNS)
    if name == "sliders":
        return of_type(value, dict, name, 'a dictionary, such as {"terms": 3}')
    if name != "film_size":
        return of_type(value, str, name, "a text")
    if not isinstance(value, tuple | list) or len(value) != 2:
        raise MoranError(f"film_size must be like (1280, 720), not {quoted(value)}.")
    return tuple(whole_number(side, name, 0, MAX_RUNS) for side in value)


def checked_keywords(given: Mapping[str, object], known: type) -> dict[str, Any]:
    """The keywords under the names that `choices` knows. One that is None is left out."""
    kinds = get_type_hints(known)
    own = {flag.keyword for flag in view_flags().values()} if known is DrawKeywords else set()
    choices: dict[str, Any] = {}
    for name, value in given.items():
        if name not in kinds and name not in own:
            close = difflib.get_close_matches(name, [*kinds], 1)
            advice = f" Did you mean {close[0]}?" if close else ""
            raise MoranError(f"There is no option {quoted(name)}.{advice}")
        if value is not None:
            checked = as_typed(value) if name in own else _checked(name, value, kinds[name])
            choices[SETTING_OF.get(name, name)] = checked
    return choices
