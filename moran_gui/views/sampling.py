"""The sample of individuals that the selection graph and the genealogy trace upwards."""

from abc import ABC
from typing import Any

from moran_engine import Realisation
from moran_engine.checks import parse_positions
from moran_engine.lineages import Genealogy, checked_sample, genealogy_after

from ..diagram.axis import TimeAxis
from ..diagram.options import POSITIONS_SCHEMA, Lasts, Option, ViewOptions
from ..diagram.pointer import Hit, Part
from ..diagram.request import PictureRequest
from .base import View
from .declarations import Change, Flag, Group, Playing, Situation, TextField

SAMPLE = Option[tuple[int, ...]](
    "sample",
    (),
    POSITIONS_SCHEMA,
    lambda sample, run: tuple(position for position in sample if position <= run.size),
)
# The number of arrows above the sample; None for all of them.
SAMPLE_AFTER = Option[int | None](
    "sample_after",
    None,
    {"type": "integer", "minimum": 0},
    lambda count, run: count if count is not None and count <= len(run.events) else None,
    Lasts.FOR_THE_ARROWS,
)


def sample_count(request: PictureRequest) -> int:
    """The number of arrows above the sample."""
    count = request.options[SAMPLE_AFTER]
    return len(request.run.events) if count is None else count


def sample_moment(request: PictureRequest, axis: TimeAxis) -> float:
    passed = axis.passed(sample_count(request))
    return axis.rest_after(passed) if passed else axis.moment_after(0)


def sample_or_everyone(request: PictureRequest) -> tuple[int, ...]:
    return request.options[SAMPLE] or tuple(range(1, request.run.size + 1))


def sampled_genealogy(request: PictureRequest) -> Genealogy:
    return genealogy_after(request.run, sample_or_everyone(request), sample_count(request))


def _with_sample(
    options: ViewOptions, run: Realisation, sample: tuple[int, ...], count: int | None
) -> ViewOptions:
    checked = checked_sample(sample, run.size)
    at_bottom = count == len(run.events)
    return options.with_value(SAMPLE, checked).with_value(
        SAMPLE_AFTER, None if at_bottom else count
    )


SAMPLE_FLAG = Flag(
    "--of",
    "LIST",
    "The sample, for the graph and the genealogy.",
    lambda options, text, run: _with_sample(options, run, parse_positions(text, "--of"), None),
)


class SamplingView(View, ABC):
    """A view in which a click on a line samples it."""

    group = Group.BACKWARDS
    editable = False
    options: tuple[Option[Any], ...] = (SAMPLE, SAMPLE_AFTER)
    flags: tuple[Flag, ...] = (SAMPLE_FLAG,)
    playing_after_sampling = Playing.GOES_ON

    def sample(self, request: PictureRequest) -> tuple[int, ...]:
        return sample_or_everyone(request)

    def flag_values(self, request: PictureRequest) -> dict[str, object]:
        return {"of": list(request.options[SAMPLE])} if request.options[SAMPLE] else {}

    def _sampled(
        self, request: PictureRequest, sample: tuple[int, ...], count: int | None
    ) -> Change:
        options = _with_sample(request.options, request.run, sample, count)
        return Change(options, playing=self.playing_after_sampling)

    def sample_field(self) -> TextField:
        def read(request: PictureRequest) -> str:
            sample = self.sample(request)
            return "all" if len(sample) == request.run.size else ", ".join(map(str, sample))

        def write(request: PictureRequest, text: str) -> Change:
            if text.strip().lower() == "all":
                sample = tuple(range(1, request.run.size + 1))
            else:
                sample = parse_positions(text, "A position")
            return self._sampled(request, sample, request.options[SAMPLE_AFTER])

        return TextField("The sampled positions, such as 2, 5", "Sample", read, write)

    def click(self, situation: Situation, hit: Hit, extend: bool) -> Change | None:
        request = situation.request
        if extend:
            sample = tuple(sorted(set(self.sample(request)) ^ {hit.position}))
            if not sample:
                return Change(notice="The sample needs at least one line, so this one stays.")
            return self._sampled(request, sample, request.options[SAMPLE_AFTER])
        count = None if hit.part == Part.BOTTOM else int(min(hit.moment, len(request.run.events)))
        return self._sampled(request, (hit.position,), count)
