"""The command that opens the window."""

from pathlib import Path

import click

from moran_engine import Labelled, TwoType
from moran_engine.checks import MAX_REALISATION_SIZE, size_within
from moran_engine.stream import checked_run, chosen_seed

from ..diagram.options import usual_k
from ..lessons.lesson import LESSON_SUFFIX, load_lesson
from .arguments import PATH, ModelFlags, model_options, opened, run_option, seed_option
from .display import check_display


@click.command("open")
@click.argument("file", type=PATH, required=False)
@model_options
@seed_option
@run_option
def open_window(file: Path | None, flags: ModelFlags, seed: int | None, run: int) -> int:
    """Open the window on a new run, a saved one, a table of arrows or a lesson."""
    lesson = load_lesson(file) if file and file.suffix.lower() == LESSON_SUFFIX else None
    document = opened(file, flags) if file and not lesson else None
    model = flags.model(Labelled(8, 0.25) if flags.name is None else TwoType(8, 0.25, 1))
    if flags.k is None and flags.types is None and flags.name not in (None, "labelled"):
        model = ModelFlags(k=usual_k(model.size)).model(model)
    size_within(model.size, MAX_REALISATION_SIZE, "a realisation")
    typical = seed is not None or run != 0
    start = chosen_seed(seed), checked_run(run) if typical else None
    check_display()
    from ..window.application import Start, run_application

    return run_application(Start(model, *start, document, file, lesson))
