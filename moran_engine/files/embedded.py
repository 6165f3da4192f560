"""A document carried inside an exported SVG or PNG."""

import base64
import binascii
import io
import re
import zlib

from ..checks import MAX_FILE_BYTES, MoranError
from ..realisation import Realisation
from ..simulation import remake
from .document import Document, read_document, write_document
from .text import decode

MAX_EMBEDDED_ARROWS = 20_000
_PAYLOAD = re.compile(rb"moran-animator-run:([A-Za-z0-9+/=\s]*);")


def needs_arrows(run: Realisation) -> bool:
    """False only for a long run that its seed remakes exactly."""
    try:
        return len(run.arrows) <= MAX_EMBEDDED_ARROWS or remake(run.model, run.origin) != run
    except MoranError:
        return True


def payload(document: Document) -> str:
    """The document as one ASCII word. A long run that its seed remakes goes without arrows."""
    file = io.BytesIO()
    write_document(document, file, with_arrows=needs_arrows(document.run))
    return f"moran-animator-run:{base64.b64encode(zlib.compress(file.getvalue(), 3)).decode()};"


def read_picture(data: bytes) -> Document:
    """The document in a picture. Both formats keep the word as it is, so neither is parsed."""
    if b"moran-animator-run:" not in data:
        raise MoranError("This picture holds no run; only those exported by moran-animator do.")
    found = _PAYLOAD.search(data)
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(base64.b64decode(found[1] if found else b""), MAX_FILE_BYTES)
    except (zlib.error, binascii.Error):
        content = b""
    if not inflater.eof:
        raise MoranError("The run in this picture is truncated or damaged.")
    return read_document(decode(content))
