"""A challenge: an outcome to reach by editing or by a control. The engine checks and solves it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations, islice, pairwise, permutations
from typing import NamedTuple

from moran_engine import Arrow, MoranError, Realisation
from moran_engine.files import FieldError
from moran_engine.models import make_model
from moran_engine.simulation import flipped, with_arrow, with_model, without_arrow

from ..diagram.fact import Fact
from ..diagram.options import ViewOptions
from ..diagram.request import PictureRequest, RunCache
from ..views import SAMPLE, SHIFT, VIEWS
from .facts import described, fact_of, filled, parse_query
from .question import matches, stated
from .schema import Fields, Means, in_field

MAX_ARROWS, MAX_SIZE = 200, 24
MAX_TRIES = 4000
# The values of s that the slider offers, and the search tries.
SELECTIONS = tuple(step / 100 for step in range(301))
_USUAL_TOLERANCE = 0.02


class Attempt(NamedTuple):
    run: Realisation
    options: ViewOptions

    @property
    def request(self) -> PictureRequest:
        return PictureRequest(RunCache(self.run), replace(self.options, no_spoilers=False))


def _undirected(arrows: Iterable[Arrow]) -> Counter[tuple[object, ...]]:
    """In the lookdown an arrow is flipped as it is seen, which may be turned round."""
    return Counter((time, frozenset((tail, head)), kind) for time, tail, head, kind in arrows)


class Edit(NamedTuple):
    """The arrows that one run lacks of another, and those that it has in addition."""

    removed: tuple[Arrow, ...] = ()
    added: tuple[Arrow, ...] = ()

    @classmethod
    def between(cls, before: Realisation, after: Realisation) -> "Edit":
        old, new = Counter(before.field_events), Counter(after.field_events)
        return cls(tuple((old - new).elements()), tuple((new - old).elements()))

    def count_by(self, means: Means) -> int | None:
        """How many changes of this kind it is. None if it holds any of another kind."""
        is_only = {
            Means.ADD: not self.removed,
            Means.DELETE: not self.added,
            Means.FLIP: _undirected(map(flipped, self.removed)) == _undirected(self.added),
        }
        return max(len(self.added), len(self.removed)) if is_only[means] else None

    def applied_to(self, run: Realisation) -> Realisation:
        for arrow in self.removed:
            run = without_arrow(run, list(run.field_events).index(arrow))
        for arrow in self.added:
            run = with_arrow(run, arrow)
        return run


def _single_edits(run: Realisation, means: Means) -> Iterator[Edit]:
    arrows = list(run.field_events)
    if means is not Means.ADD:
        for arrow, seen in zip(arrows, run.events, strict=True):
            yield Edit((arrow,), (flipped(seen),) if means is Means.FLIP else ())
        return
    times = [0.0, *(arrow.time for arrow in arrows)]
    times.append(times[-1] + 2 / run.model.arrow_rate)
    for kind in ("neutral", "selective"):
        for before, after in pairwise(times):
            for tail, head in permutations(range(1, run.size + 1), 2):
                yield Edit((), (Arrow((before + after) / 2, tail, head, kind),))


def with_selection(run: Realisation, selection: float) -> Realisation:
    return with_model(run, make_model(run.model.name, run.model, selection=selection))


@dataclass(frozen=True)
class Challenge:
    """`reach` pairs the names of facts with the values that they are to have."""

    task: str
    means: Means
    changes: int
    reach: tuple[tuple[str, Fact], ...]
    tolerance: float
    start: Attempt

    def new_arrows(self, run: Realisation) -> list[int]:
        """The indices of those that an attempt has added or changed."""
        added = Edit.between(self.start.run, run).added if self.means.edits else ()
        return [list(run.field_events).index(arrow) for arrow in added]

    def is_met_by(self, attempt: Attempt) -> bool:
        return not self.shortfall(attempt)

    def shortfall(self, attempt: Attempt) -> str:
        """What an attempt has in place of the first thing that it misses. Empty if it is met."""
        request = attempt.request
        for query, wanted in self.reach:
            try:
                found = fact_of(request, query)
            except MoranError:
                lacks_fixation = not (attempt.run.fixed or attempt.run.model.mutates)
                return "now nothing fixes." if lacks_fixation else f"{described(query)} is missing."
            if not matches(wanted, str(found.value), self.tolerance):
                return f"{described(query)} is {found.text}."
        return ""

    def allows(self, attempt: Attempt) -> bool:
        """Whether nothing has been changed but what the challenge leaves free."""
        run, start = attempt.run, self.start.run
        if attempt.options.name != self.start.options.name or run.size != start.size:
            return False
        if self.means is Means.SELECTION:
            return (
                make_model(run.model.name, run.model, selection=start.model.selection)
                == start.model
            )
        if not self.means.edits:
            return run == start
        fits = run.model == start.model and len(run.events) <= 2 * MAX_ARROWS
        return fits and Edit.between(start, run).count_by(self.means) is not None

    def _edited_runs(self) -> Iterator[Realisation]:
        run = self.start.run
        singles = list(_single_edits(run, self.means))
        for count in range(1, self.changes + 1):
            for edits in combinations(singles, count):
                removed = tuple(arrow for edit in edits for arrow in edit.removed)
                added = tuple(arrow for edit in edits for arrow in edit.added)
                yield Edit(removed, added).applied_to(run)

    def attempts(self) -> Iterator[Attempt]:
        """Everything that the student could try, with the fewest changes first."""
        run, options = self.start
        numbers = range(run.size + 1)
        match self.means:
            case Means.SELECTION:
                return (Attempt(with_selection(run, value), options) for value in SELECTIONS)
            case Means.K:
                return (Attempt(run, replace(options, k=k)) for k in numbers)
            case Means.SHIFT:
                return (Attempt(run, options.with_value(SHIFT, d)) for d in numbers)
            case Means.SAMPLE:
                return (Attempt(run, options.with_value(SAMPLE, (one,))) for one in numbers[1:])
        return (Attempt(edited, options) for edited in self._edited_runs())

    def solution(self) -> Attempt | None:
        """One among the first `MAX_TRIES`. Of a range of values of s, the one in the middle."""
        solutions = filter(self.is_met_by, islice(self.attempts(), MAX_TRIES))
        found = list(solutions if self.means is Means.SELECTION else islice(solutions, 1))
        return found[len(found) // 2] if found else None


def _check_means(means: Means, start: Attempt) -> None:
    run, view = start.run, VIEWS[start.options.name]
    if run.size > MAX_SIZE or len(run.events) > MAX_ARROWS:
        raise MoranError(f"its run may have N = {MAX_SIZE} and {MAX_ARROWS} arrows at most")
    option = {Means.SHIFT: SHIFT, Means.SAMPLE: SAMPLE}.get(means)
    if (means.edits and not view.editable) or (option and option not in view.options):
        raise MoranError(f'the view {view.name} has no control for by = "{means}"')
    if means is Means.K and not run.has_labels:
        raise MoranError('by = "k" needs the labelled model')


def _check_kind(query: str, wanted: Fact, request: PictureRequest) -> None:
    try:
        found = fact_of(request, query)
    except MoranError:
        return  # The run may not have it until it is changed.
    if isinstance(found.value, str) and not isinstance(wanted.value, str):
        raise MoranError(
            f"{query} is a letter, such as {found.text}, and can't be {wanted.text}; "
            "the label that fixes is called ancestor"
        )


def make_challenge(fields: Fields, start: Attempt) -> Challenge:
    about, request = fields["challenge"], start.request
    with in_field("challenge"):
        _check_means(means := Means(about["by"]), start)
        for query in about["reach"]:
            parse_query(query)
        challenge = Challenge(
            filled(about["task"], request),
            means,
            int(about.get("changes", 1)),
            tuple((query, stated(value, request)) for query, value in about["reach"].items()),
            fields.get("tolerance", _USUAL_TOLERANCE),
            start,
        )
        for query, wanted in challenge.reach:
            _check_kind(query, wanted, request)
    if challenge.is_met_by(start):
        raise FieldError(["challenge"], "the step already has all that it is to reach")
    return challenge
