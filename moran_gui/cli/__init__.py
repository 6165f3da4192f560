"""The commands. Each loads only what it needs, and only `open` and `export` need Qt."""

import contextlib
import os
import sys
import traceback
from collections.abc import Callable, Sequence
from importlib import import_module

import click

from moran_engine import MoranError, __version__

from .display import check_display

# Each command's module and function, and its line in the help.
_COMMANDS = {
    "ancestry": ("runs", "ancestry", "Trace final positions to the top."),
    "construct": ("laws", "construct", "Build an ancestor and its targets by Algorithm 1."),
    "course": ("exporting", "course", "Write all the lessons as one web page."),
    "export": ("exporting", "export", "Write a picture, a film, a web page or data."),
    "inspect": ("runs", "inspect", "Say what happened in a run, or check a lesson."),
    "open": ("opening", "open_window", "Open the window on a run, a table or a lesson."),
    "sample": ("laws", "sample", "Tally many runs beside the exact laws."),
    "simulate": ("runs", "simulate", "Simulate one run to fixation, and save it."),
    "theory": ("laws", "theory", "Print the exact laws."),
    "transform": ("runs", "transform", "Reflect or shift a run, and save the result."),
}


class _Commands(click.Group):
    """A command's module is loaded only when it runs."""

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary) for name, (*_, summary) in _COMMANDS.items()])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module, function, _ = _COMMANDS[cmd_name]
        command: click.Command = getattr(import_module(f".{module}", __name__), function)
        return command


@click.group(
    cls=_Commands,
    # click suggests one of these stand-ins for a mistyped command.
    commands=[click.Command(name) for name in _COMMANDS],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="moran-animator")
def moran() -> None:
    """The Moran model with selection, animated. Without a command, open the window."""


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
