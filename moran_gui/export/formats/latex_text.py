"""A label as LaTeX, in which nothing that a user has typed acts as a command."""

import itertools
import re
import unicodedata

from ...scene.markup import math_parts, math_spans
from ...scene.symbols import COMMAND_OF_SYMBOL, OPERATORS

_SYMBOLS = {"−": "-", "′": "'"} | {
    symbol: f"\\{name} " for symbol, name in COMMAND_OF_SYMBOL.items()
}
_ESCAPES = {char: f"\\{char}" for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    "-": "-{}",
}
# Marks that pdflatex can put on any letter, whatever the font encoding.
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_OPERATOR = re.compile(rf"(?<![A-Za-z\\])(?:{'|'.join(OPERATORS)})(?![A-Za-z])")
_LETTERS = "ßæÆœŒøØłŁı–—‘’“”¡¿§©°·"


def _character(char: str) -> str:
    if char in _SYMBOLS:
        return f"${_SYMBOLS[char]}$"
    if (char.isascii() and char.isprintable()) or char in _LETTERS:
        return _ESCAPES.get(char, char)
    letter, *marks = list(unicodedata.normalize("NFD", char))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    # Whether any other letter can be set depends on the document, so TeX decides.
    return f"\\moranletter{{{char}}}" if char.isprintable() else " "


def _math_character(char: str) -> str:
    if char in _SYMBOLS:
        return _SYMBOLS[char]
    if char.isascii() and (char.isalnum() or char in " +-*/=<>()[]|!?.,:;'"):
        return char
    return f"\\mbox{{{_character(char)}}}"


def _math(markup: str) -> str:
    """Built from the spans, so that nothing in a user's title reaches TeX as it was typed."""
    spans, source, used_scripts = math_spans(markup), "", ""
    for script, group in itertools.groupby(spans, lambda span: span.script):
        text = "".join(span.text for span in group)
        text = "".join(map(_math_character, text)).replace("' ", "'")
        text = _OPERATOR.sub(r"\\mathop{\\mathrm{\g<0>}}\\nolimits ", text)
        # An operator typed without spaces is set without them, as the layout expects.
        text = re.sub(r"(?<=[\w)])[+-](?=\w)", r"{\g<0>}", text)
        if not script:
            # To TeX a prime is a superscript, and a symbol can have only one.
            source += ("{}" if used_scripts and text.startswith("'") else "") + text
            used_scripts = "^" if text.endswith("'") else ""
        elif script in used_scripts:
            source += f"{{}}{script}{{{text}}}"
            used_scripts = script
        else:
            source += f"{script}{{{text}}}"
            used_scripts += script
    return f"${source}$" if source.strip() else source


def latex(text: str, literal: bool) -> str:
    """A label as LaTeX. Only its scripts and symbols are TeX; all else is escaped."""
    pieces, text = [], unicodedata.normalize("NFC", text)
    for part, is_math in [(text, False)] if literal else math_parts(text):
        if is_math:
            pieces.append(_math(part))
        else:
            pieces.append("".join(map(_character, part)))
    return re.sub(r"-\{\}(?!-)", "-", "".join(pieces))
