"""The plain view: lines and arrows."""

from dataclasses import replace

from moran_engine import Labelled, MoranError

from ..diagram.arrows import ArrowEvent, ArrowStyle, plain_arrow_style
from ..diagram.builder import SceneBuilder
from ..diagram.legend import arrow_entries, state_entries, type_entries
from ..diagram.options import Option
from ..diagram.palettes import LineagePalette, plain_palette, split_palette
from ..diagram.pointer import Hit
from ..diagram.request import PictureRequest
from ..diagram.traces import draw_run_with_individual
from .base import View
from .declarations import Button, Change, Command, Situation, Slider
from .individual import INDIVIDUAL, individual_entries, toggle_individual
from .listing import LISTING, draw_listing

SPLIT = Option("split", False, {"type": "boolean"})
K_SLIDER = Slider(
    "Labels up to k count as A",
    "k",
    lambda options: options.k,
    lambda options, k: replace(options, k=k),
)


def _has_labels(request: PictureRequest) -> bool:
    return request.run.has_labels


def _is_split(request: PictureRequest) -> bool:
    return request.options[SPLIT] and _has_labels(request)


def _toggle_split(situation: Situation) -> Change:
    request = situation.request
    if request.run.model.has_alleles:
        raise MoranError("The alleles model has no labels. Choose the labelled model.")
    if request.run.model.mutates:
        raise MoranError("Labels don't mutate, so they can't stand for these types. Set u to 0.")
    labelled = (
        None if _has_labels(request) else Labelled(request.run.size, request.run.model.selection)
    )
    return Change(request.options.with_value(SPLIT, not request.options[SPLIT]), model=labelled)


class PlainView(View):
    name = "plain"
    title = "Plain"
    tip = "Lines and arrows"
    options = (SPLIT, INDIVIDUAL, LISTING)
    controls = (Button("split", _has_labels), replace(K_SLIDER, shown=_is_split))
    commands = (
        Command(
            "split",
            "Colour labels up to k as A",
            _toggle_split,
            ("B",),
            "types",
            "Labels as types",
            checked=lambda request: request.options[SPLIT],
        ),
    )
    gives_way_to_targets = True
    has_events = False

    def palette(self, request: PictureRequest) -> LineagePalette:
        if _is_split(request):
            return split_palette(request.run.size, request.options.k, request.style)
        return plain_palette(request.run, request.style)

    def compose(self, request: PictureRequest) -> SceneBuilder:
        options, style = request.options, request.style
        palette = self.palette(request)
        if _is_split(request):
            entries = type_entries(
                style, f"A: labels $≤ {options.k}$", f"B: labels $> {options.k}$"
            )
        else:
            entries = state_entries(request)
        entries += arrow_entries(request, options.merged) + individual_entries(request)
        builder = SceneBuilder(request, self.axis(request), entries)
        if options[LISTING]:
            draw_listing(builder, palette)
            return builder
        panel = builder.panel(builder.columns([1])[0], may_gather=options[INDIVIDUAL] is None)

        def style_of(event: ArrowEvent) -> ArrowStyle:
            return plain_arrow_style(event, palette, style, options.merged)

        draw_run_with_individual(builder, panel, palette, style_of, options[INDIVIDUAL])
        return builder

    def click(self, situation: Situation, hit: Hit, extend: bool) -> Change | None:
        return toggle_individual(situation, hit)

    def lights_lineages(self, request: PictureRequest) -> bool:
        return not request.options[LISTING]

    def summary(self, request: PictureRequest) -> str:
        colour = "its family" if _has_labels(request) and not _is_split(request) else "its type"
        marks = " A circle mutates its line to A, and a cross to B."
        if request.run.model.has_alleles:
            colour, marks = "its allele", " A diamond mutates its line to a new allele."
        return (
            f"Each line holds one individual, coloured by {colour}, and time runs "
            f"{request.directions.forwards}. An arrow is a birth: the offspring of the one at its "
            f"tail replaces the one at its head.{marks if request.run.model.mutates else ''}"
        )

    def hint(self, request: PictureRequest) -> str:
        if not request.run.model.has_types:
            return "Click a line to follow its descent."
        return "Click where a line starts to flip its type."
