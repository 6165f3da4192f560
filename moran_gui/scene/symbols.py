"""The TeX commands that may stand between dollar signs, and the character that each one is."""

_GREEK_NAMES = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_SIGN_NAMES = (
    "leq geq neq approx sim equiv propto ll gg times cdot pm to leftarrow mapsto Rightarrow infty "
    "in notin subset subseteq cup cap emptyset sum prod int partial dots ell"
)
# These are set upright.
OPERATORS = ("mod", "log", "exp", "min", "max", "lim")

COMMAND_OF_SYMBOL = {
    **dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK_NAMES.split(), strict=True)),
    **dict(zip("≤≥≠≈∼≡∝≪≫×·±→←↦⇒∞∈∉⊂⊆∪∩∅∑∏∫∂…ℓ", _SIGN_NAMES.split(), strict=True)),
}
SYMBOL_OF_COMMAND = {command: symbol for symbol, command in COMMAND_OF_SYMBOL.items()} | {
    **{name: name for name in OPERATORS},
    "bmod": "mod",
    "mid": "|",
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
