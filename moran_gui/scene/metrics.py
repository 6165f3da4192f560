"""How wide each character is, as a part of the font size, in Helvetica and its twins."""

import unicodedata


def _by_character(groups: dict[float, str]) -> dict[str, float]:
    return {char: width for width, chars in groups.items() for char in chars}


_REGULAR = _by_character(
    {
        0.22: "ijlι‘’'′",
        0.28: " !,./:;I[\\]ft·|",
        0.335: "()-`r{}“”ℓ",
        0.39: '*"',
        0.5: "Jcksvxyzγκλντζεξ^",
        0.556: "#$0123456789?L_abdeghnopquδηθ–υχΓ≤≥≠≈±",
        0.584: "+<=>~αβμρ×−",
        0.615: "FTZσΣ",
        0.67: "&ABEKPSVXYΔΛφΞ",
        0.722: "CDHNRUwΠπψ∞∑∈∼",
        0.78: "GOQωΘΩ",
        0.835: "MmΦΨ∏",
        0.94: "W%",
    }
)
_BOLD = _REGULAR | _by_character(
    {
        0.28: "ijlι‘’'′",
        0.335: "!:;[]ft",
        0.39: "r{}",
        0.5: '“”"ℓ',
        0.556: "Jcksvxyγκλν",
        0.612: "?Lbdghnopquαβδημρυχ^",
        0.722: "&ABKφΔσ",
        0.78: "wπψ",
        0.89: "mω",
    }
)


def character_width(char: str, bold: bool) -> float:
    """A character that is not listed gets the room of a wide one."""
    widths = _BOLD if bold else _REGULAR
    if char in widths:
        return widths[char]
    if unicodedata.combining(char):
        return 0.0
    letter = unicodedata.normalize("NFD", char)[0]
    return widths.get(letter, 0.7 if char.islower() else 1.02)


def is_ideograph(char: str) -> bool:
    """Whether it is of a script that may break between any two characters."""
    return unicodedata.east_asian_width(char) in "WF"
