"""The commands. Only `open` and `export` load Qt, and only when they run."""

import contextlib
import os
import sys
import traceback
from collections.abc import Callable, Sequence

import click

from moran_engine import MoranError, __version__

from . import exporting, laws, opening, runs
from .display import check_display


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="moran-animator")
def moran() -> None:
    """The Moran model with selection, animated. Without a command, open the window."""


for _command in (
    opening.open_window,
    runs.simulate,
    runs.inspect,
    runs.transform,
    runs.ancestry,
    exporting.export,
    laws.theory,
    laws.sample,
    laws.construct,
):
    moran.add_command(_command)


def _with_command(arguments: list[str]) -> list[str]:
    """Put "open" before anything that isn't a command or a mistyped one."""
    first = arguments[0] if arguments else "-"
    if first in moran.commands or first in ("-h", "--help", "--version"):
        return arguments
    return arguments if first.isalpha() and not os.access(first, os.F_OK) else ["open", *arguments]


def _run(arguments: list[str], report: Callable[[str], object]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        return int(moran.main(_with_command(arguments), "moran", standalone_mode=False) or 0)
    except (MoranError, click.ClickException) as error:
        report(error.format_message() if isinstance(error, click.ClickException) else str(error))
        return 2
    except click.Abort:
        return 130


def _print_refusal(message: str) -> None:
    click.echo(f"moran: {message}", err=True)


def _show_refusal(message: str) -> None:
    _print_refusal(message)
    with contextlib.suppress(MoranError):
        check_display()
        from ..window.application import show_start_failure

        show_start_failure(message)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status: 2 for bad input, 130 for Ctrl-C."""
    return _run(list(sys.argv[1:] if arguments is None else arguments), _print_refusal)


def main_window() -> int:
    """The entry point without a console, where only a dialog can say what went wrong."""
    try:
        return _run(["open", *sys.argv[1:]], _show_refusal)
    except Exception:
        _show_refusal(f"The window could not open.\n\n{traceback.format_exc(limit=-3)}")
        return 1
