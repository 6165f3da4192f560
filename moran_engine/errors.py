"""The error and the warning that name the cause of bad input."""

import reprlib
import sys
from pathlib import Path


class MoranError(ValueError):
    """Bad input or an impossible request. The message names the cause."""


class MoranWarning(UserWarning):
    """The work was done, but part of the input went unused. The message names that part."""


def missing_extra(extra: str, what: str) -> MoranError:
    command = f'"{sys.executable}" -m pip install ".[{extra}]"'
    if (Path(sys.prefix) / "uv-receipt.toml").exists():
        # Such an installation has no pip, and keeps only the extras that are named.
        command = 'uv tool install --reinstall ".[video,slides,trees]"'
    return MoranError(f'{what} needs the extra "{extra}". In the project\'s folder, run: {command}')


def quoted(value: object) -> str:
    """A value as it stands in a message: short, however long or deeply nested it is."""
    if isinstance(value, str):
        return repr(str(value) if len(value) <= 60 else f"{value[:60]}...")
    if isinstance(value, int) and abs(value) >= 10**40:
        return "a number of more than 40 digits"
    shortener = reprlib.Repr()
    shortener.maxlevel = 2
    return shortener.repr(value)
