"""The command that opens the window."""

from pathlib import Path

import click

from moran_engine import Alleles, Labelled, TwoType
from moran_engine.checks import MAX_REALISATION_SIZE, size_within
from moran_engine.files import FileKind, kind_of
from moran_engine.models import Model, make_model
from moran_engine.random import checked_run, chosen_seed

from ..diagram.options import usual_k
from ..lessons.lesson import load_lesson
from .arguments import PATH, CheckedCommand, flag_name, given_flags, run_option, seed_option
from .display import check_display
from .model_flags import ModelFlags, model_flag_names, model_options, opened
from .output import warn


def _model_to_start_with(flags: ModelFlags) -> Model:
    usual = Alleles(8, 0.25) if flags.name == Alleles.name else TwoType(8, 0.25, k=1)
    model = flags.model(usual if flags.name else Labelled(8, 0.25))
    if model.has_types and not {"k", "types"} & flags.values.keys():
        model = make_model(model.name, model, k=usual_k(model.size))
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
    unread = ["seed", "run"] if file else []
    if file and kind is FileKind.LESSON:
        lesson = load_lesson(file)
        unread += model_flag_names()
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
