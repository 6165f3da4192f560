"""All that has been counted for one model and seed, and what a chart is asked to show of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from moran_engine import ExactLaws, MoranError, MutationLaws, Realisation, Tally
from moran_engine.checks import whole_number
from moran_engine.compiled import Array
from moran_engine.errors import quoted
from moran_engine.laws import shared_mutation_laws
from moran_engine.lineages import LongGraph
from moran_engine.models import Feature, Model
from moran_engine.simulation import chunk_runs

from ..diagram.details import Detail
from ..scene.style import Style
from .experiments import LARGEST_SIZE, Experiment
from .paths import Paths
from .plot import Figure


class Source(Enum):
    """What a chart shows beside exact laws."""

    NOTHING = "nothing"
    RUN = "the run on show"
    TALLY = "runs counted"
    CONSTRUCTION = "runs counted, and as many by Algorithm 1"
    GRAPH = "runs counted, and a long selection graph"
    TIMES = "runs of several durations"
    EQUILIBRIUM = "runs long enough to forget their start"
    LEVELS = "pruned graphs, traced far back"
    STARTS = "runs from several k"
    RATES = "runs at several u"
    PATHS = "the number of A's along runs"

    @property
    def counts_runs(self) -> bool:
        return self not in (Source.NOTHING, Source.RUN)

    @property
    def may_count_fewer(self) -> bool:
        """Whether its runs are so long that it may stop short of the tally's number."""
        return self in (*_OWN_RUNS, Source.PATHS)


_OWN_RUNS = (Source.TIMES, Source.EQUILIBRIUM, Source.LEVELS, Source.STARTS, Source.RATES)


class About(Enum):
    """What a chart is about, and so which models have it."""

    ANY_RUN = "any run"
    FIXATION = "fixation"
    LABELS = "labels"
    MUTATION = "mutation"
    TYPES = "types"
    ALLELES = "alleles"

    def refusal(self, model: Model) -> str | None:
        if (self is About.ALLELES) != model.has_alleles and self is not About.ANY_RUN:
            needs = "isn't about" if model.has_alleles else "needs"
            return f"This chart {needs} the alleles model."
        if self is About.TYPES and not model.has_types:
            return "This chart follows the number of A's, so it needs a model with types."
        if self is About.MUTATION and not model.mutates:
            return "This chart is about mutation, so it needs a model with types and u above 0."
        if self in (About.FIXATION, About.LABELS) and model.mutates:
            return "With mutation nothing fixes. The nearest chart is the common ancestor's type."
        if self is About.LABELS and Feature.TARGETS not in model.allows:
            return "This chart is about labels, so it needs the labelled model."
        return None


def fixations(tally: Tally) -> Array:
    """For k = 0..N, the runs in which A fixed from k. With types, only the model's own k counts."""
    if tally.model.mutates:
        return np.zeros(tally.model.size + 1, np.int64)
    if tally.model.has_types:
        return np.full(tally.model.size + 1, tally.wins["A"])
    return np.append(0, np.cumsum(tally.ancestor))


@dataclass(frozen=True)
class Statistics:
    """`trail` keeps `fixations` at ever wider intervals, for the chart of convergence."""

    tally: Tally
    trail: tuple[tuple[int, Array], ...] = ()
    constructed: Tally | None = None
    graph: LongGraph | None = None
    experiments: Mapping[Experiment, Tally] = field(default_factory=dict)
    # How many pruned graphs had 1..N levels.
    levels: Array | None = None
    paths: Paths = field(default_factory=Paths)

    def of(self, experiment: Experiment) -> Tally:
        empty = Tally(experiment.model, self.tally.seed, duration=experiment.duration)
        return self.experiments.get(experiment, empty)

    def plus(self, part: Tally) -> "Statistics":
        tally = self.tally + part
        trail = self.trail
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
    hidden: frozenset[Detail] = frozenset()

    def shows(self, detail: Detail) -> bool:
        return detail not in self.hidden

    @property
    def tally(self) -> Tally:
        return self.statistics.tally

    @property
    def model(self) -> Model:
        return self.tally.model

    @property
    def laws(self) -> ExactLaws:
        return self.model.required_laws()

    @property
    def mutation_laws(self) -> MutationLaws:
        """They hold for any start by chance, whatever the model's own."""
        model = self.model
        return shared_mutation_laws(
            model.size, model.selection, model.values["mutation"], model.beneficial_share
        )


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
    if model.has_types:
        return (model.fit_count,) * 3
    return 1, max(1, model.size // 4), model.size


K = ChartParameter("k", "$k$", _k_span)


@dataclass(frozen=True)
class Chart:
    """A kind of chart. `formula` is TeX; `for_types` is the sentence and formula with types."""

    name: str
    title: str
    sentence: str
    formula: str
    build: Callable[[ChartRequest], Figure]
    parameters: tuple[ChartParameter, ...] = ()
    about: About = About.LABELS
    source: Source = Source.TALLY
    has_tails: bool = True
    for_types: tuple[str, str] | None = None
    for_mutation: tuple[str, str] | None = None
    for_alleles: tuple[str, str] | None = None
    largest_size: int | None = None
    plots: int = 1
    # Whether it shows how the count came about, which a finished tally can't tell.
    needs_trail: bool = False
    # What it is called while a lesson holds the limit back.
    title_without_limit: str = ""
    further_refusal: Callable[[Model], str | None] = lambda _: None

    def heading(self, hidden: frozenset[Detail]) -> str:
        return (Detail.LIMIT in hidden and self.title_without_limit) or self.title

    def explanation(self, model: Model) -> tuple[str, str]:
        """The sentence and the formula that suit the model."""
        if model.has_alleles and self.for_alleles:
            return self.for_alleles
        if model.mutates and self.for_mutation:
            return self.for_mutation
        if model.laws is None and self.about in (About.FIXATION, About.LABELS):
            return model.why_no_laws, ""
        if model.has_types and self.for_types:
            return self.for_types
        return self.sentence, self.formula

    def refusal(self, model: Model) -> str | None:
        """Why this model has no such chart."""
        if refusal := self.about.refusal(model):
            return refusal
        if self.source in _OWN_RUNS and model.size > LARGEST_SIZE:
            return f"This chart needs many long runs, so it needs N ≤ {LARGEST_SIZE}."
        if self.largest_size and model.size > self.largest_size:
            return f"This chart has a bar for every outcome, so it needs N ≤ {self.largest_size}."
        if model.laws is None and self.source is Source.NOTHING:
            return f"This chart shows only exact laws. {model.why_no_laws}"
        if model.laws is None and model.has_labels and self.source.counts_runs:
            return f"This chart sets labels beside their exact law. {model.why_no_laws}"
        return self.further_refusal(model)

    def fits(self, model: Model) -> bool:
        return self.refusal(model) is None

    def checked_sliders(self, model: Model, sliders: Mapping[str, object]) -> dict[str, int]:
        known, values = {one.name: one for one in self.parameters}, {}
        for name, value in sliders.items():
            if name not in known:
                has = f"; it has {' and '.join(known)}" if known else ""
                raise MoranError(f"The chart {self.name} has no slider {quoted(name)}{has}.")
            least, _, most = known[name].span(model)
            values[name] = whole_number(value, f"The slider {name}", least, most)
        return values

    def check_fits(self, model: Model) -> None:
        if refusal := self.refusal(model):
            raise MoranError(refusal)
