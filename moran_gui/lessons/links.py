"""Terms in a lesson's text: [[words]], or [[words|term]] where the words are not its name."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .glossary import Term, find_term

_LINK = re.compile(r"\[\[([^][|]++)(?:\|([^][|]++))?\]\]")
_UNBROKEN = re.compile(r" (?=× )|(?<=×) |(?<=\b[AB]) (?=[AB]\b)")


def on_one_line(paragraph: str) -> str:
    """Without the author's line breaks. A product, or a row of types, is kept from breaking."""
    return _UNBROKEN.sub("\N{NO-BREAK SPACE}", " ".join(paragraph.split()))


class Piece(NamedTuple):
    """Some markup, and the term that it stands for, if any."""

    text: str
    term: Term | None = None


class Terms(NamedTuple):
    """A lesson's `own` terms. One of format version 1 has no links, so its brackets are text."""

    own: dict[str, str]
    are_linked: bool = True

    def pieces(self, text: str) -> Iterator[Piece]:
        start = 0
        for found in _LINK.finditer(text) if self.are_linked else ():
            if term := find_term(found[2] or found[1], self.own):
                yield Piece(text[start : found.start()])
                yield Piece(found[1], term)
                start = found.end()
        yield Piece(text[start:])

    def unlinked(self, text: str) -> str:
        return "".join(piece.text for piece in self.pieces(text))

    def unknown(self, text: str) -> list[str]:
        links = _LINK.finditer(self.unlinked(text)) if self.are_linked else ()
        return [found[0] for found in links]
