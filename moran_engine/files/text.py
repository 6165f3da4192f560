"""From the bytes of a file to its text, however it was saved."""

import codecs
import os
import re
from pathlib import Path

from ..checks import MAX_FILE_BYTES
from ..errors import MoranError, quoted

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


def checked_path(path: object) -> Path:
    """The path, with a leading ~ as the user's home folder."""
    if not isinstance(path, str | bytes | os.PathLike) or "\0" in os.fsdecode(path):
        raise MoranError(f"The path must be the name of a file, not {quoted(path)}.")
    # Unlike Path.expanduser, this leaves a name such as ~draft.moran alone.
    return Path(os.path.expanduser(os.fsdecode(path)))  # noqa: PTH111


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES, only_first: int = -1) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise MoranError("It is not an ordinary file.")
        if path.stat().st_size > limit:
            size = f"{limit >> 30} GB" if limit >> 30 else f"{limit >> 20} MB"
            raise MoranError(f"It is past the limit for such a file, {size}.")
        with path.open("rb") as file:
            return file.read(only_first)
    except FileNotFoundError:
        raise MoranError("There is no such file.") from None
    except OSError as error:
        raise MoranError(f"It can't be read: {error.strerror}.") from error


def encoding_of(data: bytes) -> str:
    """The Unicode encoding that the first bytes point to."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    odd, even = start[1::2].count(0), start[::2].count(0)
    if max(odd, even) > len(start) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _line_number(data: bytes, offset: int) -> int:
    return 1 + (data.count(b"\n", 0, offset) or data.count(b"\r", 0, offset))


def _reads_alike_in_latin_code_pages(data: bytes) -> bool:
    """Whether each word with a byte past ASCII is a Latin one, the same in West and East Europe."""
    for found in re.finditer(rb"[\x80-\xff]+", data):
        letters = found[0].decode("cp1252", "replace")
        if "\ufffd" in letters or letters != found[0].decode("cp1250", "replace"):
            return False
        neighbours = data[max(0, found.start() - 1) : found.end() + 1]
        within_latin_word = len(letters) <= 3 and re.search(rb"[A-Za-z]", neighbours)
        # Below 0xA0, the letters of Windows are other letters on an old Mac.
        is_letter = [char.isalpha() for char in letters]
        if any(is_letter) and (not within_latin_word or min(found[0]) < 0xA0):
            return False
    return True


def _in_code_page(data: bytes, first_bad_byte: int) -> str:
    if _reads_alike_in_latin_code_pages(data):
        return data.decode("cp1252")
    before = re.search(rb"[A-Za-z]*$", data[max(0, first_bad_byte - 12) : first_bad_byte])
    start = first_bad_byte - len(before[0] if before else b"")
    word = data[start : start + 24].split()[0]
    readings = dict.fromkeys(word.decode(page, "replace") for page in ("1252", "1250", "1251"))
    raise MoranError(
        f"Line {_line_number(data, first_bad_byte)} is not in the UTF-8 encoding, so its letters "
        f"can't be told ({' or '.join(map(repr, readings))}). Save the file again as UTF-8."
    )


def is_unicode(data: bytes) -> bool:
    try:
        data.decode(encoding_of(data))
    except UnicodeDecodeError:
        return False
    return True


def decode(data: bytes, only_ascii_matters: bool = False) -> str:
    """The text, from UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.

    A file in an old code page doesn't say which. It is read only if that makes no difference.
    """
    for signature, what in _FOREIGN.items():
        if data.startswith(signature):
            raise MoranError(f"This is {what}, not a text file of ours.")
    encoding = encoding_of(data)
    if encoding == "utf-8":
        data = data.removeprefix(codecs.BOM_UTF8)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise MoranError(f"The file is truncated, or is not {encoding.upper()} text.") from None
        if only_ascii_matters or b"\0" in data.rstrip(b"\0"):
            text = data.decode("cp1252", errors="replace")
        else:
            text = _in_code_page(data, error.start)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise MoranError("This is a binary file, not a text file of ours.")
    if not text or text.isspace():
        raise MoranError("The file is empty.")
    return text


def with_plain_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def checked_text(text: object, name: str) -> str:
    """A title or notes that can be saved as they are. None is no text."""
    if text is None:
        return ""
    if not isinstance(text, str):
        raise MoranError(f"{name} must be text, not {quoted(text)}.")
    if re.search("[\ud800-\udfff]", text):
        raise MoranError(f"{name} holds letters in an unknown encoding: {text[:60]!a}.")
    return str(text)
