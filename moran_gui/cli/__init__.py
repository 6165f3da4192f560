"""The commands. Only `open` and `export` load Qt, and only when they run."""

import os
import sys
from collections.abc import Sequence

import click

from moran_engine import MoranError, __version__

from . import exporting, laws, opening, runs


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


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status: 2 for bad input, 130 for Ctrl-C."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    words = _with_command(list(sys.argv[1:] if arguments is None else arguments))
    try:
        return int(moran.main(words, "moran", standalone_mode=False) or 0)
    except (MoranError, click.ClickException) as error:
        message = error.format_message() if isinstance(error, click.ClickException) else error
        click.echo(f"moran: {message}", err=True)
        return 2
    except click.Abort:
        return 130


def main_window() -> int:
    """The entry point without a console."""
    return main(["open", *sys.argv[1:]])
