"""Short texts with mathematics between dollar signs, such as "$J_{1}$ is hit".

A backslash before a dollar sign makes it an ordinary one.
"""

import html
import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from .metrics import character_width, is_ideograph
from .symbols import OPERATORS, SYMBOL_OF_COMMAND

SCRIPT_SIZE = 0.72
# How far the baseline of a subscript or superscript drops, as a part of the font size.
SCRIPT_DROP = {"": 0.0, "_": 0.22, "^": -0.38}
_SCRIPT = re.compile(r"([_^])(?:\{([^{}]*+)\}|(.))")
# As in pandoc, prices are no mathematics: "$5 to $10" has a space within, "$5-$10" a digit after.
_MATH = re.compile(r"(?<!\\)\$(?=\S)([^$]++)(?<![\s\\])\$(?!\d)")
_COMMAND = re.compile(r"\\([A-Za-z]++|.?)", re.S)
_MODULUS = re.compile(r"\s*\\pmod\s*(?:\{([^{}]*+)\}|(\w))")
# Signs that may not start a line.
_CLOSING = frozenset("，。、；：！？）」』")
_SERIF = ' style="font-family: Georgia, DejaVu Serif, serif"'


class Span(NamedTuple):
    text: str
    italic: bool = False
    script: str = ""


def _letters_italic(text: str, script: str) -> list[Span]:
    parts = enumerate(re.split(r"([^\W\d_]+)", text.replace("-", "−")))
    return [Span(one, n % 2 == 1 and one not in OPERATORS, script) for n, one in parts if one]


def escaped(text: str) -> str:
    """Markup that shows just this text, such as a file's name or an error's message."""
    return text.replace("$", "\\$")


def _with_modulus(math: str) -> str:
    return _MODULUS.sub(lambda found: f" (mod {found[1] or found[2] or ''})", math)


def _unknown_commands(math: str) -> list[str]:
    commands = _COMMAND.finditer(_with_modulus(math))
    return [found[0] for found in commands if found[1] not in SYMBOL_OF_COMMAND]


def unknown_commands(text: str) -> list[str]:
    """The TeX commands between dollar signs that markup can't show."""
    return [command for math in _MATH.findall(text) for command in _unknown_commands(math)]


def title_markup(title: str) -> str:
    """A user's title as markup. One with TeX that can't be typeset is shown wholly as typed."""
    outside = _MATH.sub("", title).replace("\\$", "")
    return escaped(title) if "\\" in outside or unknown_commands(title) else title


def source_parts(text: str) -> list[tuple[str, bool]]:
    """Each piece of the text as typed, and whether it stands between dollar signs."""
    return [(part, bool(index % 2)) for index, part in enumerate(_MATH.split(text)) if part]


def math_parts(text: str) -> list[tuple[str, bool]]:
    """Each piece of the text as it is shown, and whether it is mathematics."""
    parts = []
    for part, is_math in source_parts(text):
        if not is_math:
            parts.append((part.replace("\\$", "$"), False))
        elif _unknown_commands(part):
            parts.append((f"${part}$", False))
        else:
            shown = _COMMAND.sub(lambda found: SYMBOL_OF_COMMAND[found[1]], _with_modulus(part))
            parts.append((shown, True))
    return parts


def math_spans(math: str) -> list[Span]:
    result, start = [], 0
    for found in _SCRIPT.finditer(math):
        result += _letters_italic(math[start : found.start()], "")
        result += _letters_italic(found[2] or found[3] or "", found[1])
        start = found.end()
    return result + _letters_italic(math[start:], "")


@lru_cache(maxsize=4096)
def spans(text: str, literal: bool = False) -> tuple[Span, ...]:
    """Runs of one font. A `literal` text is a user's, and nothing in it is markup."""
    result: list[Span] = []
    for part, is_math in [(text, False)] if literal else math_parts(text):
        result += math_spans(part) if is_math else [Span(part)]
    return tuple(result)


@lru_cache(maxsize=4096)
def width(text: str, size: float, literal: bool = False, bold: bool = False) -> float:
    """In Helvetica and the fonts that share its metrics. The writers keep a text within it."""
    return size * sum(
        (SCRIPT_SIZE if span.script else 1) * character_width(char, bold)
        for span in spans(text, literal)
        for char in span.text
    )


def _words(text: str, literal: bool) -> list[list[str]]:
    """Each word as the pieces that can't be broken: characters, and whole formulas."""
    words: list[list[str]] = [[]]
    for part, is_math in [(text, False)] if literal else source_parts(text):
        for piece in [f"${part}$"] if is_math else re.findall(r"\\\$|.", part, re.S):
            if piece.isspace():
                words.append([])
            elif words[-1] and (piece in _CLOSING or unicodedata.combining(piece[0])):
                words[-1][-1] += piece
            else:
                words[-1].append(piece)
    return [word for word in words if word]


def wrapped(
    text: str, size: float, room: float, literal: bool = False, bold: bool = False
) -> list[str]:
    """Break at spaces and between ideographs, and within a word that no line can hold."""
    if width(text, size, literal, bold) <= room:
        return [" ".join(text.split())]
    lines = [""]
    for pieces in _words(text, literal):
        word, space = "".join(pieces), " "
        breaks = width(word, size, literal, bold) > room or any(map(is_ideograph, word))
        for piece in pieces if breaks else [word]:
            longer = f"{lines[-1]}{space}{piece}".lstrip()
            if lines[-1] and width(longer, size, literal, bold) > room:
                lines.append(piece)
            else:
                lines[-1] = longer
            space = ""
    return lines


def as_html(text: str) -> str:
    pieces = []
    for part, is_math in math_parts(text):
        for span in math_spans(part) if is_math else [Span(part)]:
            piece = html.escape(span.text)
            piece = piece.replace(" ", "&nbsp;") if is_math else piece
            piece = piece.replace("/", "/\N{WORD JOINER}") if is_math else piece
            # Without serifs, an italic I looks like a slash.
            face = _SERIF if span.text == "I" else ""
            piece = f"<i{face}>{piece}</i>" if span.italic else piece
            tag = {"_": "sub", "^": "sup"}.get(span.script)
            pieces.append(f"<{tag}>{piece}</{tag}>" if tag else piece)
    return "".join(pieces)


def as_plain(text: str) -> str:
    pieces, script = [], ""
    for span in spans(text):
        pieces.append(("^" if span.script == "^" != script else "") + span.text)
        script = span.script
    return "".join(pieces)


def without_control_characters(text: str) -> str:
    """With a space for each character that XML can't hold."""
    return re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)


def signed(number: int) -> str:
    return str(number).replace("-", "−")


def from_logarithm(logarithm: float, digits: int = 3) -> str:
    """A positive number of any magnitude, given its natural logarithm, for use in mathematics."""
    decimal = logarithm / math.log(10)
    if -4 <= decimal < 6:
        value = 10**decimal
        return f"{value:.0f}" if value >= 10**digits - 0.5 else f"{value:.{digits}g}"
    power = math.floor(decimal + 1e-9)
    return f"{10 ** (decimal - power):.{digits}g}×10^{{{signed(power)}}}"


def number(value: float, digits: int = 3) -> str:
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    return ("−" if value < 0 else "") + from_logarithm(math.log(abs(value)), digits)


def readable(value: float) -> str:
    """A number as somebody would have typed it, or else to four digits."""
    typed = f"{value:.9g}"
    return typed if math.isclose(float(typed), value, rel_tol=1e-14) else f"{value:.4g}"


def first_sentence(text: str) -> str:
    end = 0
    for part, is_math in source_parts(text):
        if not is_math and (stop := re.search(r"[.?!] ", part)):
            return text[: end + stop.end() - 1]
        end += len(part) + 2 * is_math
    return text


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: tuple[int, ...], most: int = 8) -> str:
    """Positions as "3", "3 and 5" or "3, 4 and 5"."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]])) or "none"
