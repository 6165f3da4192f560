"""The command that opens the window."""

from pathlib import Path

import click

from moran_engine import Labelled, TwoType
from moran_engine.checks import MAX_REALISATION_SIZE, size_within
from moran_engine.files.kinds import FileKind, kind_of
from moran_engine.models.catalogue import Model
from moran_engine.random.stream import checked_run, chosen_seed

from ..diagram.options import usual_k
from ..lessons.lesson import load_lesson
from .arguments import (
    MODEL_FLAGS,
    PATH,
    CheckedCommand,
    ModelFlags,
    flag_name,
    given_flags,
    model_options,
    opened,
    run_option,
    seed_option,
)
from .display import check_display
from .output import warn


def _model_to_start_with(flags: ModelFlags) -> Model:
    model = flags.model(Labelled(8, 0.25) if flags.name is None else TwoType(8, 0.25, 1))
    if flags.k is None and flags.types is None and flags.name not in (None, "labelled"):
        model = ModelFlags(k=usual_k(model.size)).model(model)
    size_within(model.size, MAX_REALISATION_SIZE, "a realisation")
    return model


@click.command("open", cls=CheckedCommand)
@click.argument("file", type=PATH, required=False)
@model_options
@seed_option
@run_option
def open_window(file: Path | None, flags: ModelFlags, seed: int | None, run: int) -> int:
    """Open the window on a new run, a saved one, a table of arrows or a lesson."""
    kind = kind_of(file) if file else None
    lesson = document = None
    unread: tuple[str, ...] = ("seed", "run") if file else ()
    if file and kind is FileKind.LESSON:
        lesson = load_lesson(file)
        unread += MODEL_FLAGS
    elif file and (kind is not FileKind.TABLE or flags != ModelFlags()):
        document = opened(file, flags)
    model = _model_to_start_with(ModelFlags() if file else flags)
    run_number = checked_run(run) if seed is not None or run != 0 else None
    seed = chosen_seed(seed)
    warnings = [f"{flag_name(name)} has no effect beside a file." for name in given_flags(unread)]
    warn(*warnings)
    check_display()
    from ..window.application import Start, run_application

    return run_application(Start(model, seed, run_number, document, file, lesson, tuple(warnings)))
