"""A run as an exercise: the arrows alone, and on a second page the solution."""

from dataclasses import replace

import numpy as np

from moran_engine import MoranError, Realisation
from moran_engine.models import Feature

from ..diagram import narration
from ..diagram.arrow_field import draw_arrows
from ..diagram.arrows import ArrowEvent, ArrowStyle, plain_arrow_style
from ..diagram.builder import SceneBuilder
from ..diagram.legend import arrow_entries
from ..diagram.options import DEFAULT_VIEW, ViewOptions
from ..diagram.palettes import plain_palette
from ..diagram.request import PictureRequest, RunCache
from ..diagram.states import draw_positions, draw_state_row, has_discs
from ..scene.markup import as_plain
from ..scene.shapes import Layer, Scene, Stroke, circle
from ..scene.style import PAPER
from ..scene.timed import Clock
from ..views import VIEWS, view_of_targets

A4_CM = (21.0, 29.7)
MARGIN_CM = 1.6
MAX_SIZE, MAX_ARROWS = 24, 70


def _exercise(request: PictureRequest) -> Scene:
    run, style = request.run, request.style
    builder = SceneBuilder(request, request.cache.axis(True, True), arrow_entries(request, False))
    if run.has_labels:
        task = "Which label $I$ fixes? Mark the defining events, and name the targets."
    elif run.model.has_alleles:
        task = "Each diamond makes a new allele. Which are left at the bottom, and on which lines?"
    elif run.model.mutates:
        task = "A circle makes its line A, and a cross B. Follow the types. Who is the ancestor?"
    else:
        task = "Follow the types downwards. Which one fixes?"
    rule = f"A neutral arrow always acts. A selective arrow acts if {run.model.rule.condition}."
    rule = "Each arrow is a birth." if run.model.has_alleles else rule
    builder.page.write(rule, builder.page.take_top(20))
    builder.page.write(task, builder.page.take_top(24))
    panel = builder.panel(builder.columns([1], 6)[0])
    palette = plain_palette(run, style)
    thin = Stroke(style.ink)
    for x in panel.xs(np.arange(1, run.size + 1)).tolist():
        builder.scene.line(Layer.LINES, thin, (x, panel.rect.y, x, panel.rect.bottom))
        if has_discs(panel):
            builder.scene.add(Layer.STATES, circle(x, panel.bottom_row, panel.radius, None, thin))

    def style_of(event: ArrowEvent) -> ArrowStyle:
        # Nothing may give away whether an arrow acts, or what it carries.
        alike = event._replace(used=True, replaced=event.parent)
        return plain_arrow_style(alike, palette, style, False)._replace(stroke=thin)

    draw_arrows(builder, panel, style_of)
    draw_state_row(builder, panel, palette, Clock.TOP_EDGE)
    draw_positions(builder.scene, panel, style, panel.bottom_row + panel.radius + 10)
    return builder.finished().picture(request).scene


def check_worksheet(run: Realisation) -> None:
    if run.size > MAX_SIZE or len(run.events) > MAX_ARROWS:
        raise MoranError(
            f"A worksheet has room for N = {MAX_SIZE} and {MAX_ARROWS} arrows; this run has "
            f"N = {run.size} and {len(run.events):,}. Try a smaller N or another run."
        )


def worksheet_pages(run: Realisation, description: str, title: str = "") -> tuple[Scene, Scene]:
    check_worksheet(run)
    has_targets = Feature.TARGETS in run.model.allows
    options = ViewOptions(view_of_targets().name if has_targets else DEFAULT_VIEW, unused=True)
    request = PictureRequest(
        RunCache(run),
        options,
        style=PAPER,
        width=620,
        height=920,
        caption=description,
        for_print=True,
    )
    answer = narration.outcome(run)
    answer += f" {narration.targets_sentence(run)}" if run.ancestor else ""
    solution = VIEWS[options.name].draw(replace(request, title=f"Solution. {as_plain(answer)}"))
    return _exercise(replace(request, title=title or "Worksheet: the Moran model")), solution.scene
