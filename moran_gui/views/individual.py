"""Lighting up one individual's ancestors and descendants, which several views offer."""

from moran_engine import Realisation

from ..diagram.legend import Entry
from ..diagram.options import POSITION_SCHEMA, Lasts, Option
from ..diagram.pointer import Hit
from ..diagram.request import PictureRequest
from .declarations import Change, Situation

Individual = tuple[int, int] | None


def _within(individual: Individual, run: Realisation) -> Individual:
    if individual and individual[0] <= run.size and individual[1] <= len(run.events):
        return individual
    return None


# A position, and the number of arrows above the individual on it.
INDIVIDUAL = Option[Individual](
    "individual",
    None,
    {
        "type": "array",
        "prefixItems": [POSITION_SCHEMA, {"type": "integer", "minimum": 0}],
        "minItems": 2,
        "maxItems": 2,
    },
    _within,
    Lasts.FOR_THE_ARROWS,
    selection=True,
)


def individual_entries(request: PictureRequest) -> list[Entry]:
    style = request.style
    if request.options[INDIVIDUAL] is None:
        return []
    return [Entry("its ancestors and descendants", style.bold(style.ink))]


def toggle_individual(situation: Situation, hit: Hit) -> Change | None:
    if situation.editing:
        return None
    options = situation.request.options
    clicked = hit.position, int(min(hit.moment, situation.request.count))
    return Change(
        options.with_value(INDIVIDUAL, None if clicked == options[INDIVIDUAL] else clicked)
    )
