"""All that has been counted for one model and seed, and what a chart is asked to show of it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from moran_engine import ExactLaws, MoranError, Realisation, Tally
from moran_engine.compiled import Array
from moran_engine.lineages.tracing import LongGraph
from moran_engine.models.catalogue import Model, TypedModel, has_moran_law
from moran_engine.simulation.batch import chunk_runs

from ..scene.style import Style
from .plot import Figure

NO_LAW = "No exact law is known for a lookdown from given types; with k, its start is random."


@lru_cache(maxsize=4)
def laws_of(model: Model) -> ExactLaws:
    return ExactLaws(model.size, model.selection)


def fixations(tally: Tally) -> Array:
    """For k = 0..N, the runs in which A fixed from k. With types, only the model's own k counts."""
    if isinstance(tally.model, TypedModel):
        return np.full(tally.model.size + 1, tally.wins["A"])
    return np.append(0, np.cumsum(tally.ancestor))


@dataclass(frozen=True)
class Statistics:
    """`trail` keeps `fixations` at ever wider intervals, for the chart of convergence."""

    tally: Tally
    trail: tuple[tuple[int, Array], ...] = ()
    constructed: Tally | None = None
    graph: LongGraph | None = None

    def plus(self, part: Tally) -> "Statistics":
        tally, trail = self.tally + part, self.trail
        if not trail or tally.runs >= 1.06 * trail[-1][0]:
            trail = (*trail, (tally.runs, fixations(tally)))
        return replace(self, tally=tally, trail=trail)

    def next_part(self) -> int:
        """How many runs to add next: few at first, so that the trail shows the early wandering."""
        return min(chunk_runs(self.tally.model), max(1, self.tally.runs // 5))


@dataclass(frozen=True)
class ChartRequest:
    """`run` is the one being watched, or None while its outcome is secret."""

    statistics: Statistics
    style: Style
    run: Realisation | None = None
    log: bool = False
    parameters: dict[str, int] = field(default_factory=dict)

    @property
    def tally(self) -> Tally:
        return self.statistics.tally

    @property
    def model(self) -> Model:
        return self.tally.model

    @property
    def laws(self) -> ExactLaws:
        return laws_of(self.model)


class ChartParameter(NamedTuple):
    """A slider of a chart. `span` gives its least, its usual and its greatest value."""

    name: str
    label: str
    span: Callable[[Model], tuple[int, int, int]]
    log: bool = False

    def value(self, model: Model, parameters: dict[str, int]) -> int:
        least, usual, most = self.span(model)
        return min(max(parameters.get(self.name, usual), least), most)


def _k_span(model: Model) -> tuple[int, int, int]:
    if isinstance(model, TypedModel):
        return (model.fit_count,) * 3
    return 1, max(1, model.size // 4), model.size


K = ChartParameter("k", "$k$", _k_span)


@dataclass(frozen=True)
class Chart:
    """`formula` is TeX. `source` feeds it: "tally", "constructed", "graph", "run" or nothing."""

    name: str
    title: str
    sentence: str
    formula: str
    build: Callable[[ChartRequest], Figure]
    parameters: tuple[ChartParameter, ...] = ()
    needs_labels: bool = True
    source: str = "tally"
    has_tails: bool = True
    for_types: tuple[str, str] | None = None

    def explanation(self, model: Model) -> tuple[str, str]:
        """The sentence and the formula that suit the model."""
        if not has_moran_law(model):
            return NO_LAW, ""
        typed = isinstance(model, TypedModel)
        return self.for_types if typed and self.for_types else (self.sentence, self.formula)

    def refusal(self, model: Model) -> str | None:
        """Why this model has no such chart."""
        if self.needs_labels and isinstance(model, TypedModel):
            return "This chart is about labels, so it needs the labelled model."
        if not self.source and not has_moran_law(model):
            return f"This chart shows only exact laws. {NO_LAW}"
        return None

    def fits(self, model: Model) -> bool:
        return self.refusal(model) is None

    def check_fits(self, model: Model) -> None:
        if refusal := self.refusal(model):
            raise MoranError(refusal)
