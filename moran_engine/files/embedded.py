"""A run or a lesson, carried inside an exported picture or web page."""

import base64
import binascii
import contextlib
import io
import itertools
import re
import struct
import zlib
from collections.abc import Iterator

from ..checks import MAX_FILE_BYTES
from ..errors import MoranError
from ..realisation import Realisation
from ..simulation import remake
from .document import Document, read_document, write_document
from .kinds import PAGE_CONTENT, PNG_SIGNATURE
from .text import decode, encoding_of

MAX_EMBEDDED_ARROWS = 20_000
# A run's text packs to about a third. One that unpacks to far more is no run.
MAX_UNPACKED_RATIO = 100
_ALWAYS_UNPACKED_BYTES = 32 * 2**20
_MARKER = b"moran-animator-run:"
_PAYLOAD = re.compile(re.escape(_MARKER) + rb"([A-Za-z0-9+/=\s]*+);")
_MOST_TRIED = 8
_LESSON_MARKER, COURSE_MARKER = "moran-animator-lesson:", "moran-animator-course"


def needs_arrows(run: Realisation) -> bool:
    """False only for a long run that its seed remakes exactly."""
    try:
        return len(run.events) <= MAX_EMBEDDED_ARROWS or remake(run.model, run.origin) != run
    except MoranError:
        return True


def payload(document: Document) -> str:
    """The document as one ASCII word. A long run that its seed remakes goes without arrows."""
    file = io.BytesIO()
    write_document(document, file, with_arrows=needs_arrows(document.run))
    return f"moran-animator-run:{base64.b64encode(zlib.compress(file.getvalue(), 3)).decode()};"


def _unpacked(packed: bytes, picture_bytes: int) -> bytes | None:
    """None if the data is damaged."""
    limit = min(max(_ALWAYS_UNPACKED_BYTES, MAX_UNPACKED_RATIO * picture_bytes), MAX_FILE_BYTES)
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(packed, limit)
    except zlib.error:
        return None
    if len(content) == limit:
        raise MoranError(
            f"The run in this picture unpacks past the limit, {MAX_UNPACKED_RATIO} times the "
            "size of the picture."
        )
    return content if inflater.eof else None


def _packed_png_texts(data: bytes) -> Iterator[bytes]:
    """Our text chunks, where another program has compressed them on saving the picture again."""
    start = 8
    while start + 8 <= len(data):
        length, name = struct.unpack_from(">I4s", data, start)
        if name in (b"zTXt", b"iTXt"):
            keyword, _, rest = data[start + 8 : start + 8 + length].partition(b"\0")
            if keyword.lower() == b"moran" and name == b"zTXt":
                yield rest[1:]
            elif keyword.lower() == b"moran" and rest.startswith(b"\1"):
                # A language and a translated keyword stand before the text.
                yield rest[2:].split(b"\0", 2)[-1]
        start += length + 12


def _searchable_text(data: bytes) -> bytes:
    if data.startswith(PNG_SIGNATURE):
        packed = next(_packed_png_texts(data), None)
        return data if packed is None else _unpacked(packed, len(data)) or _MARKER
    encoding = encoding_of(data)
    return data if encoding == "utf-8" else data.decode(encoding, "replace").encode()


def read_picture(data: bytes) -> Document:
    """The document in an SVG or PNG. Both keep the word as it is, so neither is parsed in full."""
    text = _searchable_text(data)
    if _MARKER not in text:
        raise MoranError("This picture holds no run; only those exported by moran-animator do.")
    # A title may hold the same word, and stands before the run's own.
    own_starts = (b"metadata>" + _MARKER, b"moran\0\0\0\0\0" + _MARKER)
    start = max(0, *(text.find(own) for own in own_starts))
    for found in itertools.islice(_PAYLOAD.finditer(text, start), _MOST_TRIED):
        with contextlib.suppress(binascii.Error):
            if content := _unpacked(base64.b64decode(found[1]), len(data)):
                return read_document(decode(content))
    raise MoranError("The run in this picture is truncated or damaged.")


def lesson_payload(text: str) -> str:
    packed = zlib.compress(text.encode(errors="replace"), 9)
    return f"{_LESSON_MARKER}{base64.b64encode(packed).decode()};"


def lesson_text(data: bytes) -> str:
    """A lesson's own text, from its file or from a page that it was exported to."""
    text = decode(data)
    found = PAGE_CONTENT.search(text) if text.lstrip().startswith("<") else None
    if found is None or found[1] == "run":
        return text
    if found[1] == "course":
        raise MoranError("This page holds the whole course, which is in the Lessons menu already.")
    word, ends, _ = text[found.end() + 1 :].partition(";")
    with contextlib.suppress(ValueError):
        if ends and (content := _unpacked(base64.b64decode(word), len(data))):
            return decode(content)
    raise MoranError("The lesson in this page is truncated or damaged.")
