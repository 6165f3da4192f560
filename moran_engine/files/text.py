"""From the bytes of a file to its text, however it was saved."""

import codecs
from pathlib import Path

from ..checks import MAX_FILE_BYTES, MoranError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FOREIGN = {
    b"PK\x03\x04": "a spreadsheet or zip archive (save the sheet as CSV)",
    b"\xd0\xcf\x11\xe0": "an Office document (save the sheet as CSV)",
    b"%PDF": "a PDF document",
    b"GIF8": "a GIF picture",
    b"\x89PNG": "a PNG picture",
    b"\xff\xd8\xff": "a JPEG picture",
    b"\x1f\x8b": "a compressed archive",
    b"{\\rtf": "a rich-text document (save it as plain text)",
}


def read_bytes(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise MoranError("It is not an ordinary file.")
        if path.stat().st_size > MAX_FILE_BYTES:
            raise MoranError(f"It is past the limit for a file, {MAX_FILE_BYTES >> 30} GB.")
        return path.read_bytes()
    except FileNotFoundError:
        raise MoranError("There is no such file.") from None
    except OSError as error:
        raise MoranError(f"It can't be read: {error.strerror}.") from error


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    odd, even = start[1::2].count(0), start[::2].count(0)
    if max(odd, even) > len(start) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def decode(data: bytes) -> str:
    """The text, from UTF-8, UTF-16 or UTF-32 with or without a mark, or a Windows code page."""
    for signature, what in _FOREIGN.items():
        if data.startswith(signature):
            raise MoranError(f"This is {what}, not a text file of ours.")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise MoranError(f"The file is truncated, or is not {encoding.upper()} text.") from None
        # Code pages agree on ASCII, and all that we interpret is ASCII.
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise MoranError("This is a binary file, not a text file of ours.")
    if not text or text.isspace():
        raise MoranError("The file is empty.")
    return text
