"""A run as an exercise: the arrows alone, and on a second page the solution."""

from dataclasses import replace

import numpy as np

from moran_engine import MoranError, Realisation

from ..diagram import narration
from ..diagram.arrows import Event, Pen, plain_pen
from ..diagram.legend import arrow_entries
from ..diagram.lines import draw_positions, draw_states, has_discs
from ..diagram.looks import plain_look
from ..diagram.markup import as_plain
from ..diagram.options import ViewOptions
from ..diagram.scene import Layer, Scene, Stroke, circle
from ..diagram.sheet import Sheet
from ..diagram.shot import Shot, Study
from ..diagram.style import PAPER
from ..diagram.views import VIEWS

A4_CM = (21.0, 29.7)
MARGIN_CM = 1.6
MAX_SIZE, MAX_ARROWS = 24, 70


def _exercise(shot: Shot) -> Scene:
    run, style = shot.run, shot.style
    sheet = Sheet(shot, shot.study.axis(True, True), arrow_entries(shot, False))
    if run.types is None:
        rule = "its tail's label is below its head's"
        task = "Which label $I$ fixes? Mark the defining events, and name the targets."
    else:
        rule = "it points from A to B" if run.model.needs_weaker_head else "its tail is A"
        task = "Follow the types downwards. Which one fixes?"
    sheet.write(
        f"A neutral arrow always acts. A selective arrow acts if {rule}.", sheet.take_top(20)
    )
    sheet.write(task, sheet.take_top(24))
    frame, look, thin = (
        sheet.frame(sheet.columns([1], 6)[0]),
        plain_look(run, style),
        Stroke(style.ink),
    )
    for x in frame.xs(np.arange(1, run.size + 1)).tolist():
        sheet.scene.line(Layer.LINES, thin, (x, frame.rect.y, x, frame.rect.bottom))
        if has_discs(frame):
            sheet.scene.add(Layer.STATES, circle(x, frame.bottom_row, frame.radius, None, thin))

    def pen_of(event: Event) -> Pen:
        # Nothing may give away whether an arrow acts, or what it carries.
        alike = event._replace(used=True, replaced=event.parent)
        return plain_pen(alike, look, style, False)._replace(stroke=thin)

    sheet.arrows(frame, pen_of)
    draw_states(sheet.scene, frame, look, style, run.descent.initial, frame.top_row)
    draw_positions(sheet.scene, frame, style, frame.bottom_row + frame.radius + 10)
    return sheet.finished().scene


def check_worksheet(run: Realisation) -> None:
    if run.size > MAX_SIZE or len(run.arrows) > MAX_ARROWS:
        raise MoranError(
            f"A worksheet has room for N = {MAX_SIZE} and {MAX_ARROWS} arrows; this run has "
            f"N = {run.size} and {len(run.arrows):,}. Try a smaller N or another run."
        )


def worksheet_pages(run: Realisation, description: str, title: str = "") -> tuple[Scene, Scene]:
    check_worksheet(run)
    options = ViewOptions("plain" if run.types else "defining", unused=True)
    shot = Shot(
        Study(run), options, style=PAPER, width=620, height=920, caption=description, for_print=True
    )
    answer = narration.outcome(run)
    answer += f" {narration.targets_sentence(run)}" if run.ancestor else ""
    solution = VIEWS[options.name].draw(replace(shot, title=f"Solution. {as_plain(answer)}"))
    return _exercise(replace(shot, title=title or "Worksheet: the Moran model")), solution.scene
