"""The TeX commands that may stand between dollar signs, and the character that each one is."""

_GREEK_NAMES = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_SIGN_NAMES = "leq geq neq approx sim times cdot pm to infty in sum prod dots ell"

COMMAND_OF_SYMBOL = {
    **dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK_NAMES.split(), strict=True)),
    **dict(zip("≤≥≠≈∼×·±→∞∈∑∏…ℓ", _SIGN_NAMES.split(), strict=True)),
}
SYMBOL_OF_COMMAND = {command: symbol for symbol, command in COMMAND_OF_SYMBOL.items()} | {
    "epsilon": "ε",
    "phi": "φ",
    "le": "≤",
    "ge": "≥",
    "ne": "≠",
    "rightarrow": "→",
    "ldots": "…",
    "cdots": "…",
    "prime": "′",
    "%": "%",
    ",": " ",
    ";": " ",
    " ": " ",
}
