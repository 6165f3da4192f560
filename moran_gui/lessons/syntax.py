"""From a lesson's text to its fields, with the line, the cause and the mend of a slip in TOML."""

import re
import tomllib
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from moran_engine import MoranError
from moran_engine.files import MAX_NESTING, too_deeply_nested

# Outside of its texts and tables of arrows, a lesson of 200 steps has about a twentieth of this.
MAX_STRUCTURE_LENGTH = 1_000_000

_TEXT_OR_COMMENT = re.compile(
    r"""\#[^\n]*+
    | '''(?:[^']++|'(?!''))*+'{0,5}
    | \"\"\"(?:[^"\\]++|\\.|"(?!""))*+"{0,5}
    | '[^'\n]*+'?
    | "(?:[^"\\\n]++|\\[^\n])*+"?""",
    re.X | re.S,
)
_TOML_ESCAPE = re.compile(r"""[btnfr"\\\s]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}""")
_COMMAND_LIKE_ESCAPE = re.compile(r"[tr][a-z]+|nu|neq?|not(in)?|nabla")
_STEP_HEADER = re.compile(r"^[ \t]*+\[\[[ \t]*+step[ \t]*+\]\]", re.I | re.M)


def _line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def structure_of(text: str) -> str:
    """The TOML with each text and comment emptied, on the same lines as before."""
    return _TEXT_OR_COMMENT.sub(lambda found: '""' + "\n" * found[0].count("\n"), text)


def _check_structure(structure: str) -> None:
    if len(structure) - structure.count("\n") > MAX_STRUCTURE_LENGTH:
        raise MoranError(
            f"Apart from its texts it is past the limit, {MAX_STRUCTURE_LENGTH:,} characters."
        )
    depth = 0
    for bracket in re.findall(r"[][{}]", structure):
        depth = depth + 1 if bracket in "[{" else max(0, depth - 1)
        if depth > MAX_NESTING:
            raise too_deeply_nested()
    if any(key.count(".") > MAX_NESTING for key in re.split(r"[=,\n]", structure)):
        raise too_deeply_nested()
    if found := re.search(
        r"^[ \t]*+(\[[ \t]*+steps?[ \t]*+\]|\[\[steps\]\])", structure, re.I | re.M
    ):
        raise MoranError(
            f"Line {_line_at(structure, found.start(1))}: each step starts with [[step]], in "
            f"double brackets, not with {found[1]}."
        )


def _mangled_commands(string: str, is_formula: bool) -> Iterator[re.Match[str]]:
    """The TeX commands in a double-quoted text, which TOML would take for escapes."""
    in_math = is_formula
    last_dollar = string.rfind("$")
    for found in re.finditer(r"\$|\\([A-Za-z]++|.)", string, re.S):
        command = found[1]
        if command is None:
            in_math = is_formula or (not in_math and found.start() < last_dollar)
            continue
        # Nobody means a backspace or a form feed, but a tab or a new line may be meant.
        is_no_escape = not _TOML_ESCAPE.match(string, found.start(1)) or command[0] in "bf"
        if is_no_escape or (in_math and _COMMAND_LIKE_ESCAPE.fullmatch(command)):
            yield found


def _check_backslashes(text: str) -> None:
    for string in _TEXT_OR_COMMENT.finditer(text):
        if string[0].startswith('"') and "\\" in string[0]:
            before = text[max(0, string.start() - 40) : string.start()]
            is_formula = re.search(r"formula[ \t]*=[ \t]*$", before, re.I) is not None
            if found := next(_mangled_commands(string[0], is_formula), None):
                raise MoranError(
                    f"Line {_line_at(text, string.start() + found.start())}: in double quotes, "
                    f"TOML takes the backslash of {found[0][:30]} for an escape. Use single "
                    r"quotes, as in formula = 'N \times s'."
                )


def _likely_slip(line: str) -> str | None:
    value = line.partition("=")[2].strip()
    curly = "“”„‘’«»"
    if re.search(r"[\u00a0\u202f\u200b]", structure_of(line)):
        return "it has a no-break or invisible space, as copying leaves. Type the spaces again"
    if line.startswith("```"):
        return "remove the lines of backquotes around the lesson"
    if value and (value[0] in curly or value[-1] in curly or re.search(f"= *[{curly}]", value)):
        return 'it has curly quotes. Type straight ones, as in title = "Drift"'
    if re.match(r"'(?!'')[^']*'[^#]*'", value):
        return (
            "an apostrophe ends a text in single quotes. Put the text between three single quotes, "
            "as in text = '''A's line'''"
        )
    if re.match(r'"(?!"")[^"]*"[^#]*"', value):
        return "a double quote ends a text in double quotes. Put the text between single quotes"
    if re.match(r"""('(?!'')[^']*|"(?!"")[^"]*)$""", value):
        return "the quote is not closed. A text of several lines stands between three single quotes"
    if value in ("True", "False", "TRUE", "FALSE"):
        return f"write {value.lower()} in small letters"
    if value[:1].isalpha() and value not in ("true", "false"):
        return 'a text needs quotes, as in title = "Drift"'
    if re.search(r"= *\d+,\d", line):
        return "a number needs a decimal point, not a comma"
    return None


def _syntax_refusal(text: str, error: Exception) -> MoranError:
    found = re.search(r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", str(error), re.S)
    lines = text.rstrip("\n").split("\n")
    number = min(int(found[2]), len(lines)) if found and found[2] else len(lines)
    cause = (found[1] if found else "A number is too long")[:200]
    if cause.startswith("Cannot"):
        cause = "a field is given twice. Is the line [[step]] missing above it?"
    else:
        cause = _likely_slip(lines[number - 1][:5000]) or cause[0].lower() + cause[1:]
    return MoranError(f"Line {number} is not valid TOML: {cause}{'' if cause[-1] == '?' else '.'}")


def parse_toml(text: str) -> dict[str, Any]:
    _check_structure(structure_of(text))
    _check_backslashes(text)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise _syntax_refusal(text, error) from None


def comments_in(text: str) -> str:
    """Each comment on a line of its own."""
    found = _TEXT_OR_COMMENT.findall(text)
    return "".join(f"{one}\n" for one in found if one.startswith("#"))


def split_at_steps(text: str) -> list[str]:
    """What stands before the first step, and then each step with the comments right above it."""
    lines = [f"{line}\n" for line in text.removesuffix("\n").split("\n")]
    structure = structure_of(text).split("\n")
    starts = [0]
    for number, line in enumerate(structure):
        if _STEP_HEADER.match(line):
            start = number
            while (
                start
                and structure[start - 1].strip() == '""'
                and lines[start - 1].lstrip().startswith("#")
            ):
                start -= 1
            starts.append(start)
    return ["".join(lines[start:end]) for start, end in pairwise([*starts, len(lines)])]


class StepLines:
    """The line on which each step, and each of its fields, stands."""

    def __init__(self, text: str) -> None:
        self._structure = structure_of(text)
        self._starts = [found.start() for found in _STEP_HEADER.finditer(self._structure)]

    def line(self, step: int, field: str = "") -> int | None:
        """`step` counts from 0. None if the steps are not written under headers."""
        if step >= len(self._starts):
            return None
        start, end = [*self._starts, len(self._structure)][step : step + 2]
        pattern = re.compile(rf"^[ \t]*+(\[+step\.)?{re.escape(field)}\b", re.I | re.M)
        found = pattern.search(self._structure, start, end) if field else None
        return _line_at(self._structure, found.start() if found else start)
