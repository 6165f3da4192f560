"""The kinds of arrow that a question can ask for, and why another arrow is not the answer."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from moran_engine import MoranError, Realisation
from moran_engine.compiled import Array
from moran_engine.events import DEFINING, LOST, NEUTRAL, SELECTIVE, WITHIN

from ..diagram import narration
from ..diagram.fact import Fact
from ..diagram.pointer import Hit, Part
from ..diagram.request import PictureRequest
from ..scene.markup import capitalised
from ..views import VIEWS


class ArrowKind(NamedTuple):
    """`indices` finds those of a run. `why_other` says why some arrow is none of them."""

    noun: str
    indices: Callable[[Realisation], Array]
    why_other: Callable[[Realisation, int], str]

    def _shown(self, request: PictureRequest) -> list[int]:
        axis = VIEWS[request.options.name].axis(request)
        shown: list[int] = np.intersect1d(self.indices(request.run), axis.shown).tolist()
        return shown

    def fact(self, request: PictureRequest, n: int) -> Fact:
        """The nth such arrow, numbered as the sentence under the picture numbers it."""
        view, shown = VIEWS[request.options.name], self._shown(request)
        if not 1 <= n <= len(shown):
            raise MoranError(f"this step shows {len(shown)} such arrows, so there is no number {n}")
        why = view.explain(request, Hit(Part.ARROW, item=shown[n - 1]))
        return Fact("arrow", view.axis(request).passed(shown[n - 1] + 1), why)

    def why_not(self, request: PictureRequest, n: int, number: int) -> str:
        """Why the arrow with this number, counted from the top, is not the nth of the kind."""
        axis = VIEWS[request.options.name].axis(request)
        if not 1 <= number <= axis.total:
            return f"The picture has arrows 1 to {axis.total:,}, counted from the top."
        index, shown = int(axis.shown[number - 1]), self._shown(request)
        if index not in shown:
            return self.why_other(request.run, index)
        way = "down" if shown.index(index) < n - 1 else "up"
        return (
            f"That is {self.noun}, but number {shown.index(index) + 1} of them. Look further {way}."
        )


def _role_codes(run: Realisation) -> Array:
    return np.zeros(0) if run.defining_roles is None else run.defining_roles.codes


def _about_role(run: Realisation, index: int) -> str:
    """In words that need no term to have been taught."""
    if not run.acts[index]:
        return _about_use(run, index)
    parent, replaced = (narration.state_name(run, state) for state in run.states_at_ends(index))
    code, head = _role_codes(run)[index], run.events[index].head
    birth = f"There {parent} replaces {replaced}"
    if code == WITHIN:
        return f"{birth}. They are on the same side, so neither side gains a position."
    if code == DEFINING:
        return f"{birth}: the winning side reaches position {head} for the first time."
    if code == LOST:
        return f"{birth}: it is the losing side that takes position {head}, for a while."
    return f"{birth}, but the winning side had position {head} before, and only takes it back."


def _about_use(run: Realisation, index: int) -> str:
    if run.events.kind[index] != SELECTIVE:
        return "That arrow has one head: it is neutral, and always acts."
    if not run.acts[index]:
        return capitalised(narration.what_happens(run, index))
    return (
        f"That arrow acts, because by then {run.model.rule.why_used(*run.states_at_ends(index))}."
    )


def _turned(run: Realisation) -> Array:
    _, tail, head, kind = run.field_events.columns
    return np.flatnonzero((kind == NEUTRAL) & (tail > head))


def _about_direction(run: Realisation, index: int) -> str:
    if run.events.kind[index] == SELECTIVE:
        return "That arrow is selective, and the lookdown turns only neutral ones."
    return "That arrow points to the right already."


ARROW_KINDS = {
    "defining_arrow": ArrowKind(
        "a first takeover", lambda run: np.flatnonzero(_role_codes(run) == DEFINING), _about_role
    ),
    "external_arrow": ArrowKind(
        "an arrow of such a pair", lambda run: np.flatnonzero(_role_codes(run) >= LOST), _about_role
    ),
    "selective_arrow": ArrowKind(
        "a selective arrow", lambda run: np.flatnonzero(run.events.kind == SELECTIVE), _about_use
    ),
    "unused_arrow": ArrowKind("an unused arrow", lambda run: np.flatnonzero(~run.acts), _about_use),
    "turned_arrow": ArrowKind("an arrow that is turned", _turned, _about_direction),
}
